// An order in which to eliminate variables, which is a tree decomposition. The next variable is the
// one whose neighbours have the fewest pairs that are not yet joined (Kjaerulff 1990).
#ifndef ABDUCE_ORDERING_H
#define ABDUCE_ORDERING_H

#include "base/vector.h"

typedef uint32_t VariableId;
typedef VECTOR(VariableId) Variables;
#define NO_VARIABLE UINT32_MAX

typedef struct {
  uint32_t variable_count;
  const uint32_t *sizes; // those of one value are left out
  const bool *goes_last; // may be NULL
  VECTOR(Variables) scopes;
  uint32_t widest; // a variable with more neighbours is taken not to join them
} Hypergraph;

typedef struct {
  Variables order;
  double entries; // of the tables over each variable and its neighbours
  double largest;
  uint64_t effort;
} Decomposition;

// Tries further orders for as long as that costs little beside filling the tables, or `filled` of
// their entries. It stops early once `entries` passes `most`.
Decomposition decompose(Pool *pool, const Hypergraph *graph, double most, double filled);

#endif
