// Leaves out of a forest what only dear solutions need.
#ifndef ABDUCE_PRUNE_H
#define ABDUCE_PRUNE_H

#include "forest/bounds.h"

// Drops the links whose solutions all cost more than `reach`, and gives the least cost of those.
Cost prune_forest(Forest *forest, const Bounds *bounds, Cost reach);

#endif
