// A hash map from two words to one, which can be emptied in constant time. All zeroes is empty.
#ifndef ABDUCE_MAP_H
#define ABDUCE_MAP_H

#include "base/pool.h"

typedef union {
  uint64_t number;
  void *pointer;
} MapValue;

typedef struct {
  struct MapSlot *slots;
  uint32_t mask;
  uint32_t count;
  uint64_t era;
} Map;

// The value is zero for a new key. The pointer holds until the next key is added.
MapValue *map_at(Pool *pool, Map *map, uint64_t first, uint64_t second);
MapValue map_get(const Map *map, uint64_t first, uint64_t second);

static inline uint64_t map_key(const void *pointer) { return (uint64_t)(uintptr_t)pointer; }

static inline void map_clear(Map *map) {
  map->era++;
  map->count = 0;
}

#endif
