// The cheapest derivation tree of each atom, where an assumable is paid for at each use. With
// cycles this is the method of Knuth (1977).
#ifndef ABDUCE_GROUND_TREES_H
#define ABDUCE_GROUND_TREES_H

#include "ground/cycles.h"
#include "ground/heap.h"

typedef struct {
  Workspace *space;
  const Assignment *assignment;
  const Cycles *cycles;
  Cost *costs; // by atom; the caller sets those of the assumables
  bool true_is_free;
  uint32_t *rank; // with cycles: the order in which the atoms got their costs
  uint32_t *ranked_in_body;
  AtomHeap heap;
} Trees;

Trees ground_trees(Workspace *space, const Assignment *assignment, const Cycles *cycles);

// With `true_is_free`, a body pays nothing for its true atoms.
void ground_price_trees(Trees *trees, bool true_is_free);

// The cheapest live rule under the present assignment; if possible, one that leads into no cycle.
RuleIndex ground_best_rule(const Trees *trees, GroundAtom head);

#endif
