// Leaves out of a forest what only dear solutions need. A proof costs at least as much as any one
// of its penalties, and as the least price of any one of its assumptions.
#ifndef ABDUCE_PRUNE_H
#define ABDUCE_PRUNE_H

#include "forest/forest.h"

typedef struct Bottlenecks Bottlenecks;

// It lives in the forest's pool.
Bottlenecks *find_bottlenecks(Forest *forest);
// The cost of one derivation that avoids dear steps, if all its assumptions could merge.
Cost guess_cost(const Bottlenecks *bottlenecks);
// No derivation does without a step of this cost.
Cost least_bottleneck(const Bottlenecks *bottlenecks);
// Drops the derivations with a step dearer than `reach`, and gives the least cost of those.
Cost prune_forest(const Bottlenecks *bottlenecks, Cost reach);

#endif
