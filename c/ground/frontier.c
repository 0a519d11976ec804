#include "ground/frontier.h"

enum { MOST_BYTES = 1 << 25, FEWEST_SLOTS = 2, MOST_SLOTS = 1 << 12 };

Frontier ground_frontier(Workspace *space, size_t node_bytes) {
  const size_t fitting = FEWEST_SLOTS + (size_t)MOST_BYTES / node_bytes;
  Frontier frontier = {.node_bytes = node_bytes,
                       .most_slots = fitting < MOST_SLOTS ? (uint32_t)fitting : MOST_SLOTS};
  frontier.slots = GROUND_TAKE(space, ShelvedNode *, frontier.most_slots);
  frontier.vacant = GROUND_TAKE(space, uint32_t, frontier.most_slots);
  frontier.open = ground_heap(space, frontier.most_slots);
  return frontier;
}

void ground_add_slot(Frontier *frontier, ShelvedNode *slot) {
  frontier->slots[frontier->slot_count] = slot;
  frontier->vacant[frontier->vacant_count++] = frontier->slot_count++;
}

void ground_collect(Frontier *frontier, Search *search) {
  while (frontier->vacant_count > 0 && ground_can_shelve(search)) {
    const uint32_t slot = frontier->vacant[--frontier->vacant_count];
    ground_heap_set(&frontier->open, slot, ground_shelve(search, frontier->slots[slot]));
  }
}

bool ground_hand_out(Frontier *frontier, Search *search, const Incumbent *incumbent) {
  if (ground_headroom(incumbent, frontier_bound(frontier)) < 0)
    return false;
  const uint32_t slot = atom_heap_least(&frontier->open);
  ground_heap_remove(&frontier->open, slot);
  ground_take_up(search, frontier->slots[slot]);
  frontier->vacant[frontier->vacant_count++] = slot;
  return true;
}
