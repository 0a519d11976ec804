#include "worlds/bdd.h"

#include "base/table.h"

enum { FIRST_CAPACITY = 64, MOST_CAPACITY = 1 << 30 };

static inline uint32_t slot_of(const Bdd *bdd, Signal first, Signal second, BddLevel level) {
  uint64_t key = ((uint64_t)first << 32 | second) + level * 0xBF58476D1CE4E5B9ULL;
  return hash_finish(key ^ key >> 29) & (bdd->capacity - 1);
}

static void fill_buckets(Bdd *bdd) {
  memset(bdd->buckets, 0, bdd->capacity * sizeof *bdd->buckets);
  for (uint32_t number = 1; number < bdd->count; number++) {
    BddNode *node = &bdd->nodes[number];
    uint32_t *bucket = &bdd->buckets[slot_of(bdd, node->high, node->low, node->level)];
    node->next = *bucket;
    *bucket = number;
  }
}

static void *enlarged(Pool *pool, void *old, size_t old_bytes, size_t bytes) {
  void *moved = pool_borrow(pool, bytes);
  if (old)
    memcpy(moved, old, old_bytes);
  pool_give_back(pool, old, old_bytes);
  return moved;
}

// Doubles the capacity. A cache entry then belongs either in its old slot or in the same slot of
// the new half, so copying the cache into both halves keeps every entry.
static void grow(Bdd *bdd) {
  size_t old = bdd->capacity;
  if (old == MOST_CAPACITY)
    control_fail(bdd->pool->control, FAULT_MEMORY_LIMIT);
  bdd->nodes = enlarged(bdd->pool, bdd->nodes, old * sizeof(BddNode), 2 * old * sizeof(BddNode));
  bdd->cache =
      enlarged(bdd->pool, bdd->cache, old * sizeof(Conjunction), 2 * old * sizeof(Conjunction));
  memcpy(bdd->cache + old, bdd->cache, old * sizeof(Conjunction));
  pool_give_back(bdd->pool, bdd->buckets, old * sizeof(uint32_t));
  bdd->buckets = pool_borrow(bdd->pool, 2 * old * sizeof(uint32_t));
  bdd->capacity *= 2;
  fill_buckets(bdd);
}

void bdd_open(Bdd *bdd, Pool *pool, BddLevel levels) {
  *bdd = (Bdd){pool,
               POOL_ARRAY(pool, BddNode, FIRST_CAPACITY),
               1,
               FIRST_CAPACITY,
               POOL_ARRAY(pool, uint32_t, FIRST_CAPACITY),
               POOL_ARRAY(pool, Conjunction, FIRST_CAPACITY),
               .stack = POOL_ARRAY(pool, OpenConjunction, levels + 1)};
  bdd->nodes[0].level = levels;
}

Signal bdd_node(Bdd *bdd, BddLevel level, Signal high, Signal low) {
  if (high == low)
    return high;
  assert(level < bdd_level(bdd, high) && level < bdd_level(bdd, low));
  BddNode wanted = {level, signal_signed(high, high), signal_signed(low, high), 0};
  if (bdd->count == bdd->capacity)
    grow(bdd);
  uint32_t *bucket = &bdd->buckets[slot_of(bdd, wanted.high, wanted.low, level)];
  for (uint32_t number = *bucket; number > 0; number = bdd->nodes[number].next) {
    const BddNode *node = &bdd->nodes[number];
    if (node->low == wanted.low && node->high == wanted.high && node->level == level)
      return signal_signed(signal_of(number), high);
  }
  wanted.next = *bucket;
  bdd->nodes[bdd->count] = wanted;
  *bucket = bdd->count++;
  return signal_signed(signal_of(*bucket), high);
}

// Gives the conjunction if it is trivial or in the cache, and else NO_SIGNAL. `first` must not be
// greater than `second`.
static inline Signal known_conjunction(const Bdd *bdd, Signal first, Signal second) {
  if (first == SIGNAL_TRUE || first == second)
    return second;
  if (first == SIGNAL_FALSE || first == signal_not(second))
    return SIGNAL_FALSE;
  const Conjunction *entry = &bdd->cache[slot_of(bdd, first, second, 0)];
  return entry->first == first && entry->second == second ? entry->result : NO_SIGNAL;
}

// Gives the high branch, and leaves the low one in `low`.
static inline Signal split(const Bdd *bdd, Signal signal, BddLevel level, Signal *low) {
  const BddNode *node = &bdd->nodes[signal_number(signal)];
  *low = node->level == level ? signal_signed(node->low, signal) : signal;
  return node->level == level ? signal_signed(node->high, signal) : signal;
}

Signal bdd_and(Bdd *bdd, Signal first, Signal second, uint64_t most) {
  for (OpenConjunction *top = bdd->stack;;) {
    Signal lesser = first < second ? first : second;
    Signal greater = first < second ? second : first;
    Signal result = known_conjunction(bdd, lesser, greater);
    if (result == NO_SIGNAL) {
      if (++bdd->effort >= most)
        return NO_SIGNAL;
      control_tick(bdd->pool->control);
      BddLevel level = bdd_level(bdd, lesser) < bdd_level(bdd, greater) ? bdd_level(bdd, lesser)
                                                                        : bdd_level(bdd, greater);
      *++top = (OpenConjunction){lesser, greater, level, .high = NO_SIGNAL};
      first = split(bdd, lesser, level, &top->low_first);
      second = split(bdd, greater, level, &top->low_second);
      continue;
    }
    for (; top > bdd->stack && top->high != NO_SIGNAL; top--) {
      result = bdd_node(bdd, top->level, top->high, result);
      bdd->cache[slot_of(bdd, top->first, top->second, 0)] =
          (Conjunction){top->first, top->second, result};
    }
    if (top == bdd->stack)
      return result;
    top->high = result;
    first = top->low_first;
    second = top->low_second;
  }
}

// While it runs, the buckets mark the live nodes, and then hold their new numbers.
void bdd_collect(Bdd *bdd, Signal *kept, uint32_t count) {
  uint32_t *moved = memset(bdd->buckets, 0, bdd->count * sizeof *moved);
  for (uint32_t i = 0; i < count; i++)
    if (kept[i] != NO_SIGNAL)
      moved[signal_number(kept[i])] = true;
  for (uint32_t number = bdd->count; number-- > 1;)
    if (moved[number])
      moved[signal_number(bdd->nodes[number].high)] = moved[signal_number(bdd->nodes[number].low)] =
          true;
  uint32_t live = 1;
  moved[0] = 0;
  for (uint32_t number = 1; number < bdd->count; number++) {
    BddNode node = bdd->nodes[number];
    if (!moved[number])
      continue;
    bdd->nodes[live] =
        (BddNode){node.level, signal_of(moved[signal_number(node.high)]),
                  signal_signed(signal_of(moved[signal_number(node.low)]), node.low), 0};
    moved[number] = live++;
  }
  for (uint32_t i = 0; i < count; i++)
    if (kept[i] != NO_SIGNAL)
      kept[i] = signal_signed(signal_of(moved[signal_number(kept[i])]), kept[i]);
  bdd->count = live;
  memset(bdd->cache, 0, bdd->capacity * sizeof *bdd->cache);
  fill_buckets(bdd);
}
