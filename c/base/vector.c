#include "base/vector.h"

#include <stdlib.h>

void *vector_grow(Pool *pool, void *at, uint32_t *capacity, size_t wanted, size_t element_bytes) {
  size_t grown = *capacity < 8 ? 16 : (size_t)*capacity * 2;
  if (grown < wanted)
    grown = wanted;
  if (grown > INT32_MAX)
    control_fail(pool->control, FAULT_MEMORY);
  void *moved = pool_borrow(pool, grown * element_bytes);
  if (at) {
    memcpy(moved, at, *capacity * element_bytes);
    pool_give_back(pool, at, *capacity * element_bytes);
  }
  *capacity = (uint32_t)grown;
  return moved;
}

static int ascending(const void *a, const void *b) {
  return (*(const uint32_t *)a > *(const uint32_t *)b) -
         (*(const uint32_t *)a < *(const uint32_t *)b);
}

void sort_numbers(uint32_t *numbers, uint32_t count) {
  if (count > 1)
    qsort(numbers, count, sizeof *numbers, ascending);
}

uint32_t sort_distinct(uint32_t *numbers, uint32_t count) {
  sort_numbers(numbers, count);
  uint32_t kept = count > 0;
  for (uint32_t i = 1; i < count; i++)
    if (numbers[i] != numbers[kept - 1])
      numbers[kept++] = numbers[i];
  return kept;
}
