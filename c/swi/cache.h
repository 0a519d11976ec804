// The foreign predicates by which compile/cache.pl works on symbols and sources.
#ifndef ABDUCE_CACHE_H
#define ABDUCE_CACHE_H

#include "swi/symbols.h"

void cache_install(void);

#endif
