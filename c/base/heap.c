#include "base/heap.h"

// Which child comes first cannot be predicted, so this has no branch.
static bool precedes(const HeapSlot *a, const HeapSlot *b) {
  return (a->cost < b->cost) | ((a->cost == b->cost) & (a->arrival < b->arrival));
}

void heap_push_ranked(Pool *pool, Heap *heap, Cost cost, uint32_t rank, void *entry) {
  HeapSlot added = {cost, ((uint64_t)(rank < 1 << 23 ? rank : 1 << 23) << 40) + heap->arrivals++,
                    entry};
  VECTOR_PUSH(pool, heap->slots, added);
  HeapSlot *slots = heap->slots.at;
  uint32_t at = heap->slots.count - 1;
  for (; at > 0 && precedes(&added, &slots[(at - 1) / 2]); at = (at - 1) / 2)
    slots[at] = slots[(at - 1) / 2];
  slots[at] = added;
}

void *heap_pop(Heap *heap) {
  assert(heap->slots.count > 0);
  HeapSlot *slots = heap->slots.at;
  void *least = slots[0].entry;
  HeapSlot moved = VECTOR_POP(heap->slots);
  uint32_t at = 0;
  for (uint32_t child = 1; child < heap->slots.count; at = child, child = 2 * at + 1) {
    child += child + 1 < heap->slots.count && precedes(&slots[child + 1], &slots[child]);
    if (!precedes(&slots[child], &moved))
      break;
    slots[at] = slots[child];
  }
  slots[at] = moved;
  return least;
}
