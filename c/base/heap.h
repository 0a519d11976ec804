// A priority queue, cheapest first, and first in first out within one cost.
#ifndef ABDUCE_HEAP_H
#define ABDUCE_HEAP_H

#include "base/cost.h"
#include "base/vector.h"

typedef struct {
  Cost cost;
  uint64_t arrival;
  void *entry;
} HeapSlot;

typedef struct {
  VECTOR(HeapSlot) slots;
  uint64_t arrivals;
} Heap;

// Within one cost, a lower rank goes before an earlier arrival.
void heap_push_ranked(Pool *pool, Heap *heap, Cost cost, uint32_t rank, void *entry);
static inline void heap_push(Pool *pool, Heap *heap, Cost cost, void *entry) {
  heap_push_ranked(pool, heap, cost, 0, entry);
}
void *heap_pop(Heap *heap);

static inline Cost heap_least(const Heap *heap) {
  return heap->slots.count ? heap->slots.at[0].cost : COST_INFINITE;
}

#endif
