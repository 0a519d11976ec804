// Lower bounds on the cost of the solutions that use each link of a forest.
//
// Penalties add up, so each link is left with its surcharge: what it costs above the cheapest
// derivation of its edge. Prices do not, since assumptions are paid once. But a derivation pays for
// the dearest way from its top to one leaf.
#ifndef ABDUCE_BOUNDS_H
#define ABDUCE_BOUNDS_H

#include "forest/forest.h"

typedef struct {
  EdgeId left; // the number of edges, if there is no such child
  EdgeId right;
  Cost surcharge;
} Branch;

typedef struct {
  Pool *pool;
  const Forest *forest;
  Branch *branches;  // one for each link, in the order of the edges and of their lists
  uint32_t *starts;  // by edge: its first branch
  uint32_t *best;    // by edge: the branch that gives its height
  Cost *height;      // by edge: the dearest way down to a leaf, where that is cheapest
  Cost *depth;       // by edge: the least surcharges on a way down to it
  Cost *least_price; // by leaf: what it is paid at least, whatever it merges with
  Cost base;         // the least penalties of a derivation
} Bounds;

// Close its pool when done.
Bounds bound_forest(const Forest *forest);

static inline Cost least_cost(const Bounds *bounds) {
  return bounds->base + bounds->height[edge_id(bounds->forest->top)];
}

static inline Cost branch_height(const Bounds *bounds, uint32_t branch) {
  const Branch *at = &bounds->branches[branch];
  return at->surcharge + cost_max(bounds->height[at->left], bounds->height[at->right]);
}

// No solution that uses this branch of the edge costs less.
static inline Cost cost_through(const Bounds *bounds, EdgeId edge, uint32_t branch) {
  return bounds->base + bounds->depth[edge] + branch_height(bounds, branch);
}

// At least the cost of the derivation that first links give. It needs no forest.
Cost first_cost(const Edge *top, Control *control);
// The cost of one promising derivation, if all its assumptions could merge.
Cost guess_cost(const Bounds *bounds);

#endif
