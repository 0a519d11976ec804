// The foreign predicates of a parser, whose session is in a keeper.
#ifndef ABDUCE_SWI_PARSER_H
#define ABDUCE_SWI_PARSER_H

void parser_install(void);

#endif
