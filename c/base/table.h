// A hash set of pointers, by open addressing. The caller compares the entries that a probe gives.
// All zeroes is an empty table.
#ifndef ABDUCE_TABLE_H
#define ABDUCE_TABLE_H

#include "base/pool.h"

typedef uint32_t Hash;

static inline uint64_t hash_step(uint64_t state, uint64_t value) {
  state = (state ^ value) * 0x9E3779B97F4A7C15ULL;
  return state ^ (state >> 29);
}

// This is slower, but every bit of the result depends on every bit of both arguments. Use it for
// hashes that are added up, or that stand for a thing with no comparison behind them.
static inline uint64_t hash_thoroughly(uint64_t state, uint64_t value) {
  for (int round = 0; round < 2; round++) {
    state = (state ^ state >> 31) * 0xBF58476D1CE4E5B9ULL + 0x9E3779B97F4A7C15ULL;
    state = (state ^ state >> 29) * 0x94D049BB133111EBULL;
    state = (state ^ state >> 32) ^ (round == 0 ? value : 0);
  }
  return state;
}

static inline Hash hash_finish(uint64_t state) {
  return (Hash)((state * 0xD6E8FEB86659FD93ULL) >> 32);
}

static inline Hash hash_pair(uint64_t a, uint64_t b) {
  return hash_finish(hash_step(hash_step(0, a), b));
}

typedef struct {
  void *entry;
  Hash hash;
} TableSlot;

typedef struct {
  TableSlot *slots;
  uint32_t mask;
  uint32_t count;
} Table;

typedef struct {
  const Table *table;
  Hash hash;
  uint32_t at;
} Probe;

static inline Probe table_probe(const Table *table, Hash hash) {
  return (Probe){table, hash, hash};
}

static inline void *probe_next(Probe *probe) {
  const Table *table = probe->table;
  if (!table->slots)
    return NULL;
  for (;;) {
    const TableSlot *slot = &table->slots[probe->at++ & table->mask];
    if (!slot->entry || slot->hash == probe->hash)
      return slot->entry;
  }
}

static inline uint32_t table_size(const Table *table) { return table->slots ? table->mask + 1 : 0; }

void table_grow(Pool *pool, Table *table);
// Takes out the entries that `keeps` refuses. It sees each entry once.
void table_filter(Pool *pool, Table *table, bool (*keeps)(void *entry));

static inline void table_place(Table *table, Hash hash, void *entry) {
  uint32_t at = hash & table->mask;
  while (table->slots[at].entry)
    at = (at + 1) & table->mask;
  table->slots[at] = (TableSlot){entry, hash};
}

static inline void table_add(Pool *pool, Table *table, Hash hash, void *entry) {
  if (table->count >= table->mask - table->mask / 3)
    table_grow(pool, table);
  table_place(table, hash, entry);
  table->count++;
}

#endif
