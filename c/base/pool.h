// All memory comes from pools, is counted against its control, and is freed a pool at a time.
// Running out is a fault, so no caller tests for NULL.
#ifndef ABDUCE_POOL_H
#define ABDUCE_POOL_H

#include <string.h>

#include "base/control.h"

typedef struct Pool {
  Control *control;
  char *free;
  size_t room;
  size_t chunk_bytes;
  struct Block *blocks;
  struct Pool *next;
} Pool;

Pool *pool_open(Control *control);
void pool_close(Pool *pool);
void pool_close_all(Control *control);

void *pool_refill(Pool *pool, size_t bytes);

static inline void *pool_take(Pool *pool, size_t bytes) {
  bytes = (bytes + 7) & ~(size_t)7;
  if (bytes > pool->room)
    return pool_refill(pool, bytes);
  void *memory = pool->free;
  pool->free += bytes;
  pool->room -= bytes;
  return memory;
}

static inline void *pool_zeroed(Pool *pool, size_t bytes) {
  return memset(pool_take(pool, bytes), 0, bytes);
}

#define POOL_NEW(pool, Type) ((Type *)pool_zeroed(pool, sizeof(Type)))
#define POOL_ARRAY(pool, Type, count) ((Type *)pool_zeroed(pool, sizeof(Type) * (size_t)(count)))

// For what grows: large pieces go back to the system when they are given back.
void *pool_borrow(Pool *pool, size_t bytes);
void pool_give_back(Pool *pool, void *memory, size_t bytes);

// For the tests: fails this thread's `countdown`th request from now, and counts all bytes held.
void pool_fail_after(uint64_t countdown);
size_t pool_bytes_held(void);

#endif
