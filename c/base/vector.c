#include "base/vector.h"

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
