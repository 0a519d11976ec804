// Splits a rewritten problem into parts that share no atom, and so can be solved one by one.
#ifndef ABDUCE_GROUND_SPLIT_H
#define ABDUCE_GROUND_SPLIT_H

#include "ground/subproblem.h"

typedef struct {
  Subproblem *parts;
  uint32_t count;
} Split;

// Parts that the goal does not need are left out: assuming nothing solves them.
Split ground_split(Workspace *space, const Subproblem *whole);

#endif
