// Mini-bucket elimination (Dechter and Rish 2003). Each variable has a bucket, with the tables in
// which it is the first to be eliminated. The bucket sends their least sum over its values on to a
// later one. Where that table would be too large it sends several, and the bound is not exact.
#ifndef ABDUCE_ELIMINATION_H
#define ABDUCE_ELIMINATION_H

#include "solve/network.h"

typedef struct {
  Factor *held;
  Factor *sent;
} Bucket;

typedef struct {
  Pool *pool;      // its own
  Bucket *buckets; // by variable
  Cost bound;
  Effort effort;
  bool is_exact;
} Elimination;

Elimination eliminate_variables(Pool *pool, const Network *network, Variables order,
                                uint64_t most_entries);

// The sum of a list of tables, where `values` holds those of their variables.
static inline Cost factors_cost(const Network *network, const Factor *factor,
                                const uint32_t *values) {
  Cost sum = 0;
  for (; factor; factor = factor->next) {
    uint64_t index = 0;
    for (uint32_t i = 0; i < factor->width; i++)
      index = index * network->sizes.at[factor->scope[i]] + values[factor->scope[i]];
    sum += factor->costs[index];
  }
  return sum;
}

#endif
