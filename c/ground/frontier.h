// The shelved nodes of a part, lowest bound first, in a bounded amount of memory.
#ifndef ABDUCE_GROUND_FRONTIER_H
#define ABDUCE_GROUND_FRONTIER_H

#include "ground/search.h"

typedef struct {
  size_t node_bytes;
  ShelvedNode **slots;
  uint32_t slot_count, most_slots;
  uint32_t *vacant; // slots
  uint32_t vacant_count;
  AtomHeap open; // of slots
} Frontier;

Frontier ground_frontier(Workspace *space, size_t node_bytes);

static inline bool frontier_wants_slot(const Frontier *frontier, uint32_t searches) {
  return frontier->vacant_count < 2 * searches && frontier->slot_count < frontier->most_slots;
}

// `slot` has `node_bytes` bytes.
void ground_add_slot(Frontier *frontier, ShelvedNode *slot);

// Moves the search's open nodes here, while there is room. What stays is searched depth first.
void ground_collect(Frontier *frontier, Search *search);

// Gives an idle search the best node that can still lead to a better solution, if there is one.
bool ground_hand_out(Frontier *frontier, Search *search, const Incumbent *incumbent);

static inline Cost frontier_bound(const Frontier *frontier) {
  return frontier->open.count > 0 ? frontier->open.entries[1].key : COST_INFINITE;
}

#endif
