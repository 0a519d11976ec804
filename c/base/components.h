// The strongly connected components of a directed graph (Tarjan 1972).
#ifndef ABDUCE_COMPONENTS_H
#define ABDUCE_COMPONENTS_H

#include "base/vector.h"

// The arcs from node n lead to `targets[starts[n]]` up to, but without, `targets[starts[n + 1]]`.
typedef struct {
  uint32_t node_count;
  const uint32_t *starts;
  const uint32_t *targets;
} Digraph;

// No arc leads to a component with a higher number.
typedef struct {
  uint32_t count;
  uint32_t *of_node;
  uint32_t *starts; // into `members`, as for arcs
  uint32_t *members;
} Components;

Components find_components(Pool *pool, Digraph graph);

#endif
