// The values of all the factors of a tree, from those that were given.
#ifndef ABDUCE_PASS_H
#define ABDUCE_PASS_H

#include "base/cost.h"
#include "tables/buckets.h"

// As costs, no product underflows, but sums are slower. Only least costs may have mini-buckets.
typedef enum { AS_WEIGHTS, AS_COSTS, AS_LEAST_COSTS } Arithmetic;

typedef struct {
  const BucketTree *tree;
  Pool *pool;
  Arithmetic arithmetic;
  const bool *is_chosen; // by variable, or NULL: under costs, it takes its least and not its sum
  double **values;       // by factor. The caller sets those that were given.
  double *scales;        // by result: what its values have been divided by, or lowered by
} Pass;

Pass pass_open(Pool *pool, const BucketTree *tree, Arithmetic arithmetic);
// The whole is then the product of the scales and of the factors without a scope. Unless the values
// are kept, they are given back to the pool as soon as they have been read.
void pass_forward(Pass *pass, bool keeps_values);
// Adds what the bucket's operands cost for each value of its variable. `values` has those of the
// variables that come after it.
void pass_add_costs(const Pass *pass, const Bucket *bucket, uint32_t *values, Cost *costs);

#endif
