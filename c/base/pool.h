// base/ holds what every other folder needs: memory, containers, limits, threads and the tuning
// numbers. It knows nothing of terms or of Prolog. A container grows in a pool and is never freed
// by itself. A pool belongs to one control (control.h), which only one thread uses at a time.
//
// All memory comes from pools, is counted against its control, and is freed a pool at a time.
// Running out is a fault, so no caller tests for NULL.
#ifndef ABDUCE_POOL_H
#define ABDUCE_POOL_H

#include <string.h>

#include "base/control.h"
#include "base/tuning.h"

// Under AddressSanitizer a poisoned gap follows each piece, so that an overrun into the next is
// seen.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define POOL_GAP 8
#define POOL_POISON ASAN_POISON_MEMORY_REGION
#define POOL_UNPOISON ASAN_UNPOISON_MEMORY_REGION
#else
#define POOL_GAP 0
#define POOL_POISON(memory, bytes) (void)0
#define POOL_UNPOISON(memory, bytes) (void)0
#endif

typedef struct Pool {
  Control *control;
  char *free;
  size_t room;
  size_t chunk_bytes;
  struct Block *blocks;
  struct Pool *next;
  const struct Pool *owner; // whose closing closes it too; may be NULL
  bool is_owner;
} Pool;

Pool *pool_open(Control *control);
// For a pool of which there are thousands, most of them nearly empty.
Pool *pool_open_small(Control *control);
Pool *pool_open_under(Pool *owner);
void pool_put_under(Pool *pool, Pool *owner);
void pool_close(Pool *pool);
void pool_close_all(Control *control);

void *pool_refill(Pool *pool, size_t bytes);

static inline void *pool_take(Pool *pool, size_t bytes) {
  size_t taken = ((bytes + 7) & ~(size_t)7) + POOL_GAP;
  if (taken > pool->room)
    return pool_refill(pool, taken);
  void *memory = pool->free;
  pool->free += taken;
  pool->room -= taken;
  POOL_UNPOISON(memory, bytes);
  return memory;
}

static inline void *pool_zeroed(Pool *pool, size_t bytes) {
  return memset(pool_take(pool, bytes), 0, bytes);
}

static inline void *pool_copy(Pool *pool, const void *memory, size_t bytes) {
  return bytes > 0 ? memcpy(pool_take(pool, bytes), memory, bytes) : NULL;
}

#define POOL_NEW(pool, Type) ((Type *)pool_zeroed(pool, sizeof(Type)))
#define POOL_ARRAY(pool, Type, count) ((Type *)pool_zeroed(pool, sizeof(Type) * (size_t)(count)))

// These are for arrays that grow. A large piece is freed as soon as it is given back.
void *pool_borrow(Pool *pool, size_t bytes);
void pool_give_back(Pool *pool, void *memory, size_t bytes);

#ifdef ABDUCE_FAILING_ALLOCATIONS
// Fails this thread's `countdown`th request from now. Only builds for the tests have it.
void pool_fail_after(uint64_t countdown);
#endif
// By all pools, so that the tests can find leaks.
size_t pool_bytes_held(void);

#endif
