// A typed growable array in a pool. All zeroes is an empty one.
#ifndef ABDUCE_VECTOR_H
#define ABDUCE_VECTOR_H

#include "base/pool.h"

#define VECTOR(Type)                                                                               \
  struct {                                                                                         \
    Type *at;                                                                                      \
    uint32_t count;                                                                                \
    uint32_t capacity;                                                                             \
  }

void *vector_grow(Pool *pool, void *at, uint32_t *capacity, size_t wanted, size_t element_bytes);

#define VECTOR_RESERVE(pool, vector, wanted)                                                       \
  ((size_t)(wanted) > (vector).capacity                                                            \
       ? (void)((vector).at = vector_grow(pool, (void *)(vector).at, &(vector).capacity, wanted,   \
                                          sizeof *(vector).at))                                    \
       : (void)0)

// The element must not be computed by code that changes the vector.
#define VECTOR_PUSH(pool, vector, ...)                                                             \
  (VECTOR_RESERVE(pool, vector, (size_t)(vector).count + 1),                                       \
   (vector).at[(vector).count] = (__VA_ARGS__), (void)(vector).count++)
#define VECTOR_POP(vector) ((vector).at[--(vector).count])
#define VECTOR_LAST(vector) ((vector).at[(vector).count - 1])

void sort_numbers(uint32_t *numbers, uint32_t count);
// Sorts them, and gives how many are left without repeats.
uint32_t sort_distinct(uint32_t *numbers, uint32_t count);

#endif
