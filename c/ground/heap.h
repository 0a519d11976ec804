// A binary heap of atoms by cost, in which an atom's cost can change.
#ifndef ABDUCE_GROUND_HEAP_H
#define ABDUCE_GROUND_HEAP_H

#include "ground/workspace.h"

typedef struct {
  Cost key;
  GroundAtom atom;
} AtomHeapEntry;

typedef struct {
  AtomHeapEntry *entries; // from 1
  uint32_t *place;        // by atom; 0 if absent
  uint32_t count;
} AtomHeap;

AtomHeap ground_heap(Workspace *space, uint32_t atom_count);
void ground_heap_set(AtomHeap *heap, GroundAtom atom, Cost key);
// Returns the atom's key.
Cost ground_heap_remove(AtomHeap *heap, GroundAtom atom);

static inline bool atom_heap_has(const AtomHeap *heap, GroundAtom atom) {
  return heap->place[atom] != 0;
}

static inline GroundAtom atom_heap_least(const AtomHeap *heap) { return heap->entries[1].atom; }

#endif
