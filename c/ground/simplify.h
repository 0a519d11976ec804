// Settles what needs no search, and leaves a smaller problem. Takes near-linear time.
#ifndef ABDUCE_GROUND_SIMPLIFY_H
#define ABDUCE_GROUND_SIMPLIFY_H

#include "ground/rewrite.h"

// Marks in `chosen` the assumables that it settles on. Returns false if there can be no solution.
bool ground_simplify(Workspace *space, const GroundProblem *problem, Subproblem *rest,
                     bool *chosen);

#endif
