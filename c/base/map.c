#include "base/map.h"

#include "base/table.h"

enum { FIRST_SLOTS = 8, QUADRUPLE_BELOW = 1 << 12 };

// A slot is in use if its era is one past the map's.
typedef struct MapSlot {
  uint64_t first;
  uint64_t second;
  uint64_t era;
  MapValue value;
} MapSlot;

static bool in_use(const Map *map, const MapSlot *slot) { return slot->era == map->era + 1; }

static MapSlot *find(const Map *map, uint64_t first, uint64_t second) {
  for (uint32_t at = hash_pair(first, second);; at++) {
    MapSlot *slot = &map->slots[at & map->mask];
    if (!in_use(map, slot) || (slot->first == first && slot->second == second))
      return slot;
  }
}

static void grow(Pool *pool, Map *map) {
  size_t old_slots = map->slots ? (size_t)map->mask + 1 : 0;
  size_t slots = old_slots == 0 ? FIRST_SLOTS : old_slots * (old_slots < QUADRUPLE_BELOW ? 4 : 2);
  if (slots > INT32_MAX)
    control_fail(pool->control, FAULT_MEMORY);
  Map grown = {pool_borrow(pool, slots * sizeof(MapSlot)), (uint32_t)slots - 1, map->count,
               map->era};
  memset(grown.slots, 0, slots * sizeof(MapSlot));
  for (size_t i = 0; i < old_slots; i++) {
    if (in_use(map, &map->slots[i]))
      *find(&grown, map->slots[i].first, map->slots[i].second) = map->slots[i];
    control_tick(pool->control);
  }
  pool_give_back(pool, map->slots, old_slots * sizeof(MapSlot));
  *map = grown;
}

MapValue *map_at(Pool *pool, Map *map, uint64_t first, uint64_t second) {
  if (!map->slots || map->count >= map->mask - map->mask / 3)
    grow(pool, map);
  MapSlot *slot = find(map, first, second);
  if (!in_use(map, slot)) {
    *slot = (MapSlot){first, second, map->era + 1, {0}};
    map->count++;
  }
  return &slot->value;
}

MapValue map_get(const Map *map, uint64_t first, uint64_t second) {
  const MapSlot *slot = map->slots ? find(map, first, second) : NULL;
  return slot && in_use(map, slot) ? slot->value : (MapValue){0};
}
