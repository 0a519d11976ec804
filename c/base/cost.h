// Costs are doubles. Integers up to COST_EXACT_LIMIT are exact in them, and so are their sums.
#ifndef ABDUCE_COST_H
#define ABDUCE_COST_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef double Cost;

#define COST_INFINITE ((Cost)INFINITY)
#define COST_EXACT_LIMIT 9007199254740992.0

// How far two sums of the same floats, added in different orders, may lie apart. Among exact
// integers it is below 1, so that different ones are never taken for equal.
static inline Cost cost_slack(Cost cost) {
  return cost < 1e11 || (cost > COST_EXACT_LIMIT && cost < COST_INFINITE) ? cost * 1e-12 : 0.1;
}

// Sums of the same weights in another order may come out a little higher.
static inline Cost surely_below(Cost bound) {
  return isinf(bound) ? bound : bound - cost_slack(bound) / 2;
}

// Whether it is surely no sum of integers.
static inline bool cost_is_fractional(Cost cost) { return fabs(remainder(cost, 1)) > cost * 1e-9; }

static inline Cost cost_min(Cost a, Cost b) { return a < b ? a : b; }
static inline Cost cost_max(Cost a, Cost b) { return a > b ? a : b; }

// Under `minimal`, a set must come before its supersets of the same cost. So the search charges
// this for each member: always more than rounding, and small beside 1 for as long as it can be.
static inline Cost cost_nudge(Cost cost) {
  return cost_max(cost_min(cost * 1e-10, 1e-4), cost_max(4 * cost_slack(cost), DBL_MIN));
}

#endif
