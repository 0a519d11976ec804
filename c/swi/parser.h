// The foreign predicates of a parser, whose session outlives each call. A blob owns it.
#ifndef ABDUCE_SWI_PARSER_H
#define ABDUCE_SWI_PARSER_H

void parser_install(void);

#endif
