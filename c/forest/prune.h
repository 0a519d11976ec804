// Leaves out of a forest what only dear solutions need.
#ifndef ABDUCE_PRUNE_H
#define ABDUCE_PRUNE_H

#include "forest/bounds.h"

// The forest becomes a copy of itself with only those links. Each edge must keep a derivation.
typedef bool (*LinkFilter)(const void *context, const Edge *edge, const Link *link, uint32_t place);
void keep_links(Forest *forest, LinkFilter keeps, const void *context);

// Drops the links whose solutions all cost more than `reach`, and gives the least cost of those.
Cost prune_forest(Forest *forest, const Bounds *bounds, Cost reach);

#endif
