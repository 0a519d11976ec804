// The derivations of a forest in order of cost, lazily, where costs only add. Each is the cheapest
// one with some links swapped for dearer ones (Lawler's method), so cycles need no special care.
#ifndef ABDUCE_RANKING_H
#define ABDUCE_RANKING_H

#include "forest/forest.h"

typedef struct Ranking Ranking;

// It lives in the forest's pool.
Ranking *ranking_open(Forest *forest);
// The cost of the next derivation; COST_INFINITE after the last.
Cost ranking_peek(Ranking *ranking);
// Of the forest's top. It holds until the next call to either function.
const Derivation *ranking_take(Ranking *ranking);

#endif
