#include "ground/heap.h"

AtomHeap ground_heap(Workspace *space, uint32_t atom_count) {
  AtomHeap heap = {0};
  heap.entries = GROUND_TAKE(space, AtomHeapEntry, (size_t)atom_count + 1);
  heap.place = GROUND_TAKE(space, uint32_t, atom_count);
  return heap;
}

static void put(AtomHeap *heap, size_t place, AtomHeapEntry entry) {
  heap->entries[place] = entry;
  heap->place[entry.atom] = (uint32_t)place;
}

static void sift(AtomHeap *heap, size_t place, AtomHeapEntry entry) {
  for (; place > 1 && entry.key < heap->entries[place / 2].key; place /= 2)
    put(heap, place, heap->entries[place / 2]);
  for (size_t child = 2 * place; child <= heap->count; place = child, child *= 2) {
    child += child < heap->count && heap->entries[child + 1].key < heap->entries[child].key;
    if (heap->entries[child].key >= entry.key)
      break;
    put(heap, place, heap->entries[child]);
  }
  put(heap, place, entry);
}

void ground_heap_set(AtomHeap *heap, GroundAtom atom, Cost key) {
  const uint32_t place = atom_heap_has(heap, atom) ? heap->place[atom] : ++heap->count;
  sift(heap, place, (AtomHeapEntry){key, atom});
}

Cost ground_heap_remove(AtomHeap *heap, GroundAtom atom) {
  const uint32_t place = heap->place[atom];
  const Cost key = heap->entries[place].key;
  const AtomHeapEntry last = heap->entries[heap->count--];
  heap->place[atom] = 0;
  if (last.atom != atom)
    sift(heap, place, last);
  return key;
}
