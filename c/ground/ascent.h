// A lower bound in near-linear time, by dual ascent (Wong 1984) over landmarks: sets of assumables
// of which every solution holds one. It is exact for trees and for shortest paths.
#ifndef ABDUCE_GROUND_ASCENT_H
#define ABDUCE_GROUND_ASCENT_H

#include "ground/assignment.h"

typedef struct Ascent Ascent;

Ascent *ground_ascent(Workspace *space, const Assignment *assignment);

// What the open assumables of any solution cost at least, at the given prices, which it lowers by
// what it has counted of each. Infinite if the goal cannot be derived.
Cost ground_ascend(Ascent *ascent, Cost *prices);

// Prices that favour what the last ascent paid off first, given what it left of the real ones.
void ground_ascent_guide(const Ascent *ascent, const Cost *left, Cost *guide);

#endif
