// fold/ adds over all the derivations of a ground program in which nothing is shared: each use of a
// rule or a parameter is paid. It reads graphs and never changes them, and it knows of no chart.
// Values are `Wide` numbers, so long products do not underflow. Sums over cycles are solved as
// equations, and a sum that diverges is reported.
//
// The inside value of an atom is the sum, over its derivations, of the product of their weights
// (Baker 1979). The outside value is the derivative of the goal's inside value by the atom's.
#ifndef ABDUCE_INSIDE_H
#define ABDUCE_INSIDE_H

#include "base/wide.h"
#include "graph/graph.h"

typedef struct {
  const Graph *graph;
  const GraphIndex *index;
  Wide *weights;    // by rule
  uint32_t *places; // by atom, among the members of its component
} Sums;

Sums sums_open(Pool *pool, const Graph *graph, const GraphIndex *index);
// `inside` has the values of the hypotheses, and gets the rest. False if a sum diverges.
bool sums_inside(const Sums *sums, Pool *scratch, Wide *inside);
// The values are divided by the goal's inside value, which must not be 0.
void sums_outside(const Sums *sums, Pool *scratch, const Wide *inside, Wide *outside);

#endif
