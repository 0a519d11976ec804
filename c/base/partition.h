// Disjoint sets of small numbers, which can be joined.
#ifndef ABDUCE_PARTITION_H
#define ABDUCE_PARTITION_H

#include "base/pool.h"

typedef struct {
  uint32_t *parents;
} Partition;

static inline Partition partition_open(Pool *pool, uint32_t count) {
  Partition partition = {POOL_ARRAY(pool, uint32_t, count)};
  for (uint32_t i = 0; i < count; i++)
    partition.parents[i] = i;
  return partition;
}

// The least member of the set.
static inline uint32_t partition_find(Partition partition, uint32_t member) {
  uint32_t *parents = partition.parents;
  while (parents[member] != member)
    member = parents[member] = parents[parents[member]];
  return member;
}

static inline void partition_join(Partition partition, uint32_t first, uint32_t second) {
  first = partition_find(partition, first);
  second = partition_find(partition, second);
  if (first < second)
    partition.parents[second] = first;
  else
    partition.parents[first] = second;
}

#endif
