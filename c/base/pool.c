#include "base/pool.h"

#include <stdatomic.h>
#include <stdlib.h>
#ifndef _WIN32
#include <sys/mman.h>
#endif

enum { FIRST_CHUNK = 8 << 10, SMALL_CHUNK = 512, HUGE_PAGE = 2 << 20, OWN_BLOCK = 2 << 10 };

typedef struct Block {
  struct Block *next;
  struct Block **back;
  size_t bytes;
  size_t padding;
} Block;

static atomic_size_t bytes_held;

size_t pool_bytes_held(void) { return atomic_load(&bytes_held); }

#ifdef ABDUCE_FAILING_ALLOCATIONS
static _Thread_local uint64_t requests_until_failure;

void pool_fail_after(uint64_t countdown) { requests_until_failure = countdown; }
#endif

// Page faults cost more than the work done on a large chart, so large blocks ask for huge pages.
static void *system_memory(size_t bytes) {
#ifdef ABDUCE_FAILING_ALLOCATIONS
  if (requests_until_failure > 0 && --requests_until_failure == 0)
    return NULL;
#endif
#ifdef MADV_HUGEPAGE
  if (bytes >= HUGE_PAGE) {
    void *memory = NULL;
    if (posix_memalign(&memory, HUGE_PAGE, bytes) != 0)
      return NULL;
    (void)madvise(memory, bytes & ~(size_t)(HUGE_PAGE - 1), MADV_HUGEPAGE);
    return memory;
  }
#endif
  return malloc(bytes);
}

static Block *new_block(Control *control, size_t payload) {
  size_t bytes = payload + sizeof(Block);
  if (bytes > control->byte_limit - control->bytes)
    control_fail(control, FAULT_MEMORY_LIMIT);
  Block *block = system_memory(bytes);
  if (!block)
    control_fail(control, FAULT_MEMORY);
  block->bytes = bytes;
  control->bytes += bytes;
  atomic_fetch_add_explicit(&bytes_held, bytes, memory_order_relaxed);
  return block;
}

static void free_block(Control *control, Block *block) {
  assert(control->bytes >= block->bytes);
  control->bytes -= block->bytes;
  atomic_fetch_sub_explicit(&bytes_held, block->bytes, memory_order_relaxed);
  free(block);
}

static void *adopt(Pool *pool, Block *block) {
  block->next = pool->blocks;
  block->back = &pool->blocks;
  if (block->next)
    block->next->back = &block->next;
  pool->blocks = block;
  return block + 1;
}

static Pool *open_with(Control *control, size_t bytes) {
  Block *block = new_block(control, bytes);
  Pool *pool = (Pool *)(block + 1);
  *pool = (Pool){.control = control,
                 .free = (char *)(pool + 1),
                 .room = bytes - sizeof(Pool),
                 .chunk_bytes = bytes,
                 .next = control->pools};
  control->pools = pool;
  adopt(pool, block);
  POOL_POISON(pool->free, pool->room);
  return pool;
}

Pool *pool_open(Control *control) { return open_with(control, FIRST_CHUNK); }
Pool *pool_open_small(Control *control) { return open_with(control, SMALL_CHUNK); }

// The pool itself lies in one of its blocks.
static void free_blocks(Control *control, Block *block) {
  for (Block *next; block; block = next) {
    next = block->next;
    free_block(control, block);
  }
}

void pool_put_under(Pool *pool, Pool *owner) {
  pool->owner = owner;
  owner->is_owner = true;
}

Pool *pool_open_under(Pool *owner) {
  Pool *pool = pool_open(owner->control);
  pool_put_under(pool, owner);
  return pool;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than the code nests its owners
void pool_close(Pool *pool) {
  for (Pool *other = pool->control->pools; pool->is_owner && other;) {
    bool is_owned = other->owner == pool;
    if (is_owned)
      pool_close(other);
    other = is_owned ? pool->control->pools : other->next;
  }
  Pool **place = &pool->control->pools;
  while (*place != pool)
    place = &(*place)->next;
  *place = pool->next;
  free_blocks(pool->control, pool->blocks);
}

void pool_close_all(Control *control) {
  for (Pool *pool = control->pools, *next; pool; pool = next) {
    next = pool->next;
    free_blocks(control, pool->blocks);
  }
  control->pools = NULL;
}

void *pool_refill(Pool *pool, size_t bytes) {
  if (bytes > pool->chunk_bytes / 2)
    return adopt(pool, new_block(pool->control, bytes));
  if (pool->chunk_bytes < HUGE_PAGE)
    pool->chunk_bytes *= 2;
  size_t payload = pool->chunk_bytes - sizeof(Block);
  char *memory = adopt(pool, new_block(pool->control, payload));
  pool->free = memory + bytes;
  pool->room = payload - bytes;
  POOL_POISON(pool->free - POOL_GAP, pool->room + POOL_GAP);
  return memory;
}

void *pool_borrow(Pool *pool, size_t bytes) {
  return bytes <= OWN_BLOCK ? pool_take(pool, bytes) : adopt(pool, new_block(pool->control, bytes));
}

void pool_give_back(Pool *pool, void *memory, size_t bytes) {
  if (bytes <= OWN_BLOCK)
    return;
  Block *block = (Block *)memory - 1;
  *block->back = block->next;
  if (block->next)
    block->next->back = block->back;
  free_block(pool->control, block);
}
