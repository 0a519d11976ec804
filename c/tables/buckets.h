// tables/ eliminates variables from a product of tables, for the circuits and for the optimiser
// alike. It knows nothing of what the variables stand for.
//
// Each variable has a bucket with the factors in which it goes first. The bucket combines them,
// takes the variable out, and sends the result on as one more factor (Dechter 1999). Where that
// would be too large there are several mini-buckets, whose least costs give a lower bound (Dechter
// and Rish 2003). A tree holds only the shapes, so one plan serves any values.
#ifndef ABDUCE_BUCKETS_H
#define ABDUCE_BUCKETS_H

#include "tables/ordering.h"

typedef uint32_t FactorId;
#define NO_FACTOR UINT32_MAX

enum { LARGEST_BLOCK = 256, WIDEST_FACTOR = 32 };

// The last variable of the scope moves fastest. Each has two values or more.
typedef struct {
  Variables scope;
  size_t size;
} Factor;

// How a bucket reads a factor. Its result is made in blocks, over its last few variables.
typedef struct {
  FactorId factor;
  size_t own_stride;
  const size_t *strides;   // by place in the result's scope
  const uint32_t *offsets; // by place in a block; NULL if they are `step` apart
  uint32_t step;           // 0 or 1
} Operand;

typedef struct {
  VariableId variable;
  VECTOR(Operand) operands;
  FactorId result;
  uint32_t outer_width; // the variables that a block holds fixed
  uint32_t block;
  // With more than 1, the last operand of each is a factor by which they shift costs among them.
  uint32_t siblings;
} Bucket;

typedef struct {
  Pool *pool;
  const uint32_t *sizes; // by variable
  Variables order;
  uint32_t *turns;        // by variable: its place in the order
  VECTOR(Factor) factors; // first those that were given
  uint32_t given_count;
  VECTOR(Bucket) buckets; // in the order
  uint64_t reads;         // of entries, in one pass
} BucketTree;

BucketTree tree_open(Pool *pool, const uint32_t *sizes, uint32_t variable_count, Variables order);
FactorId tree_add_factor(BucketTree *tree, Variables scope);
// After the last factor. No bucket sends more than `most_entries`, unless one operand makes it.
void tree_plan(BucketTree *tree, double most_entries);

// Keeps a scope in the order of elimination, which makes its factor the fastest to read.
void tree_insert_in_order(const BucketTree *tree, Variables *scope, VariableId variable);

static inline bool tree_is_exact(const BucketTree *tree) {
  return tree->buckets.count == tree->order.count;
}

// 0 if the scope lacks the variable.
static inline size_t stride_in(const uint32_t *sizes, Variables scope, VariableId variable) {
  size_t stride = 1;
  for (uint32_t i = scope.count; i-- > 0; stride *= sizes[scope.at[i]])
    if (scope.at[i] == variable)
      return stride;
  return 0;
}

static inline double scope_entries(const uint32_t *sizes, Variables scope) {
  double entries = 1;
  for (uint32_t i = 0; i < scope.count; i++)
    entries *= sizes[scope.at[i]];
  return entries;
}

// `values` is by variable.
static inline size_t index_in(const BucketTree *tree, FactorId factor, const uint32_t *values) {
  Variables scope = tree->factors.at[factor].scope;
  size_t index = 0;
  for (uint32_t i = 0; i < scope.count; i++)
    index = index * tree->sizes[scope.at[i]] + values[scope.at[i]];
  return index;
}

// Each index so far is followed by those of a further variable's values. NULL values are 0, 1 and
// so on. Gives the new count.
uint32_t spread_indexes(uint32_t *indexes, uint32_t count, const uint32_t *values,
                        uint32_t value_count, size_t stride);

#endif
