// Pools, faults and the containers of c/base.
#include "base/heap.h"
#include "base/map.h"
#include "base/table.h"
#include "base/vector.h"
#include "unit.h"

enum { MANY = 100000, MEGABYTE = 1 << 20 };

// Pools

static void pieces_are_aligned_and_apart(Pool *pool) {
  enum { PIECES = 3000 };
  unsigned char *pieces[PIECES];
  size_t sizes[PIECES];
  uint64_t seed = 1;
  for (size_t i = 0; i < PIECES; i++) {
    sizes[i] = 1 + random_below(&seed, i % 500 == 0 ? 4 * MEGABYTE : 3000);
    pieces[i] = memset(pool_take(pool, sizes[i]), (int)(i % 251), sizes[i]);
    EXPECT((uintptr_t)pieces[i] % 8 == 0);
  }
  for (size_t i = 0; i < PIECES; i++)
    EXPECT(pieces[i][0] == i % 251 && pieces[i][sizes[i] - 1] == i % 251);
}

static void arrays_start_as_zeroes(Pool *pool) {
  pool_give_back(pool, memset(pool_borrow(pool, MANY), 1, MANY), MANY);
  const char *array = POOL_ARRAY(pool, char, MANY);
  EXPECT(memchr(array, 1, MANY) == NULL);
}

static void large_pieces_go_back_in_any_order(Pool *pool) {
  size_t before = pool->control->bytes;
  void *pieces[] = {pool_borrow(pool, MANY), pool_borrow(pool, MANY), pool_borrow(pool, MANY)};
  EXPECT(pool->control->bytes >= before + COUNT_OF(pieces) * MANY);
  pool_give_back(pool, pieces[1], MANY);
  pool_give_back(pool, pieces[2], MANY);
  pool_give_back(pool, pieces[0], MANY);
  EXPECT(pool->control->bytes == before);
}

static void pools_close_one_by_one(Pool *pool) {
  Control *control = pool->control;
  size_t before = control->bytes;
  Pool *older = pool_open(control);
  Pool *younger = pool_open(control);
  pool_take(older, MEGABYTE);
  EXPECT(pool_bytes_held() == control->bytes);
  pool_close(older);
  EXPECT(control->bytes < MEGABYTE);
  pool_close(younger);
  EXPECT(control->bytes == before);
}

// Faults

static void fill_every_container(Pool *pool) {
  VECTOR(uint64_t) vector = {0};
  Map map = {0};
  Table table = {0};
  Heap heap = {0};
  for (uint32_t i = 0; i < MANY / 5; i++) {
    VECTOR_PUSH(pool, vector, i);
    map_at(pool, &map, i, 0);
    table_add(pool, &table, hash_finish(i), pool_take(pool, 8));
    heap_push(pool, &heap, i, NULL);
    EXPECT(pool->control->bytes <= pool->control->byte_limit);
  }
}

static void the_byte_limit_holds(Pool *pool) {
  (void)pool;
  for (size_t limit = 1; limit <= MEGABYTE; limit *= 4)
    EXPECT(fault_of((Control){.byte_limit = limit}, fill_every_container) == FAULT_MEMORY_LIMIT);
}

#ifdef ABDUCE_FAILING_ALLOCATIONS
static void every_allocation_can_fail(Pool *pool) {
  size_t held = pool->control->bytes;
  uint64_t request = 0;
  Fault fault;
  do {
    pool_fail_after(++request);
    fault = fault_of(unlimited(), fill_every_container);
    EXPECT(pool_bytes_held() == held);
  } while (fault == FAULT_MEMORY);
  pool_fail_after(0);
  EXPECT(fault == FAULT_NONE && request > 10);
}
#endif

static void reserve_too_much(Pool *pool) {
  VECTOR(char) vector = {0};
  size_t wanted = (size_t)UINT32_MAX + 1;
  VECTOR_RESERVE(pool, vector, wanted);
}

static void a_count_never_wraps(Pool *pool) {
  (void)pool;
  EXPECT(fault_of(unlimited(), reserve_too_much) == FAULT_MEMORY);
}

static void tick_many_times(Pool *pool) {
  for (uint32_t i = 0; i < MANY; i++)
    control_tick(pool->control);
}

static bool always(void) { return true; }
static bool never(void) { return false; }

static void ticks_notice_interrupts_and_deadlines(Pool *pool) {
  (void)pool;
  Control control = unlimited();
  control.interrupted = always;
  EXPECT(fault_of(control, tick_many_times) == FAULT_HOST);
  control.interrupted = never;
  control.deadline = control_now() + 3600;
  EXPECT(fault_of(control, tick_many_times) == FAULT_NONE);
  control.deadline = control_now();
  EXPECT(fault_of(control, tick_many_times) == FAULT_TIME);
}

static void fail_by_nesting(void *control) { control_fail(control, FAULT_NESTING); }

static void fail_after_an_inner_fault(Pool *pool) {
  EXPECT(control_run(pool->control, fail_by_nesting, pool->control) == FAULT_NESTING);
  control_fail(pool->control, FAULT_EDGE_LIMIT);
}

static void a_fault_ends_the_innermost_job(Pool *pool) {
  (void)pool;
  EXPECT(fault_of(unlimited(), fail_after_an_inner_fault) == FAULT_EDGE_LIMIT);
}

// Containers

static void a_vector_keeps_its_order(Pool *pool) {
  VECTOR(uint32_t) vector = {0};
  for (uint32_t i = 0; i < MANY; i++) {
    VECTOR_PUSH(pool, vector, i);
    EXPECT(VECTOR_LAST(vector) == i);
  }
  VECTOR_RESERVE(pool, vector, 10 * (size_t)MANY);
  EXPECT(vector.capacity >= 10 * MANY && vector.count == MANY);
  for (uint32_t i = MANY; i-- > 0;)
    EXPECT(VECTOR_POP(vector) == i);
}

static void a_map_agrees_with_an_array(Pool *pool) {
  enum { SIDE = 60 };
  Map map = {0};
  uint64_t seed = 2;
  EXPECT(map_get(&map, 0, 0).number == 0);
  for (int era = 0; era < 3; era++) {
    uint64_t expected[SIDE][SIDE] = {{0}};
    for (int i = 0; i < 1000 << era; i++) {
      uint32_t row = random_below(&seed, SIDE);
      uint32_t column = random_below(&seed, SIDE);
      EXPECT(map_at(pool, &map, row, column)->number++ == expected[row][column]++);
    }
    for (uint32_t i = 0; i < SIDE * SIDE; i++)
      EXPECT(map_get(&map, i / SIDE, i % SIDE).number == expected[i / SIDE][i % SIDE]);
    map_clear(&map);
  }
}

static void a_probe_gives_all_entries_of_its_hash(Pool *pool) {
  enum { ALIKE = 4, HASHES = MANY / ALIKE };
  Table table = {0};
  Probe nothing = table_probe(&table, 0);
  EXPECT(probe_next(&nothing) == NULL);
  uint32_t *entries = POOL_ARRAY(pool, uint32_t, MANY);
  for (uint32_t i = 0; i < MANY; i++) {
    entries[i] = i % HASHES;
    table_add(pool, &table, hash_finish(entries[i]), &entries[i]);
  }
  for (uint32_t key = 0; key <= HASHES; key++) {
    uint32_t found = 0;
    const uint32_t *entry;
    for (Probe probe = table_probe(&table, hash_finish(key)); (entry = probe_next(&probe));)
      found += *entry == key;
    EXPECT(found == (key < HASHES ? ALIKE : 0));
  }
}

static void a_heap_is_cheapest_first_and_fair(Pool *pool) {
  Heap heap = {0};
  uint64_t seed = 3;
  Cost *costs = POOL_ARRAY(pool, Cost, MANY);
  const Cost *last = NULL;
  // As in a search, nothing is added below the cost last taken.
  for (uint32_t added = 0, taken = 0; taken < MANY;) {
    if (added < MANY && (added == taken || random_below(&seed, 3) > 0)) {
      costs[added] = (last ? *last : 0) + random_below(&seed, 20);
      heap_push(pool, &heap, costs[added], &costs[added]);
      added++;
      continue;
    }
    Cost least = heap_least(&heap);
    const Cost *next = heap_pop(&heap);
    EXPECT(*next == least);
    EXPECT(!last || *last < *next || (*last == *next && last < next));
    last = next;
    taken++;
  }
  EXPECT(heap_least(&heap) == COST_INFINITE);
}

static void slack_covers_rounding_but_no_integer(Pool *pool) {
  (void)pool;
  Cost sum = 0.1 + 0.2;
  EXPECT(sum - 0.3 <= cost_slack(sum));
  EXPECT(cost_slack(1e11 - 1) < 1 && cost_slack(COST_EXACT_LIMIT) < 1);
}

int main(void) {
  const Test tests[] = {
      TEST(pieces_are_aligned_and_apart),
      TEST(arrays_start_as_zeroes),
      TEST(large_pieces_go_back_in_any_order),
      TEST(pools_close_one_by_one),
      TEST(the_byte_limit_holds),
#ifdef ABDUCE_FAILING_ALLOCATIONS
      TEST(every_allocation_can_fail),
#endif
      TEST(a_count_never_wraps),
      TEST(ticks_notice_interrupts_and_deadlines),
      TEST(a_fault_ends_the_innermost_job),
      TEST(a_vector_keeps_its_order),
      TEST(a_map_agrees_with_an_array),
      TEST(a_probe_gives_all_entries_of_its_hash),
      TEST(a_heap_is_cheapest_first_and_fair),
      TEST(slack_covers_rounding_but_no_integer),
  };
  return run_tests(tests, COUNT_OF(tests));
}
