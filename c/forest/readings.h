// The derivations of a lattice's forest in order of cost, but only the cheapest of those that the
// user cannot tell apart (May and Knight 2006). One string may have millions of paths and parses.
#ifndef ABDUCE_READINGS_H
#define ABDUCE_READINGS_H

#include "forest/forest.h"

typedef struct Readings Readings;

// It lives in the forest's pool.
Readings *readings_open(Forest *forest);
// The cost of the next derivation; COST_INFINITE after the last.
Cost readings_peek(Readings *readings);
// Whether that gave up, since a cycle may be making readings without end.
bool readings_are_flooded(const Readings *readings);
const Derivation *readings_take(Readings *readings);

#endif
