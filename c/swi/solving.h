// The foreign predicates that list the solutions of a goal, once or again at other prices.
#ifndef ABDUCE_SWI_SOLVING_H
#define ABDUCE_SWI_SOLVING_H

void solving_install(void);

#endif
