// Finds good solutions quickly, with no promise: it dives from the goal along the cheapest trees,
// and drops what proves redundant.
#ifndef ABDUCE_GROUND_GREEDY_H
#define ABDUCE_GROUND_GREEDY_H

#include "ground/incumbent.h"
#include "ground/trees.h"

typedef struct Greedy Greedy;

Greedy *ground_greedy(Workspace *space, Assignment *assignment, Trees *trees, Incumbent *incumbent);

// Dives as if the open assumables had these prices. Leaves the assignment as it was.
void ground_dive(Greedy *greedy, const Cost *prices);

// Sets to 1 the shares of what a dive would take if nothing were forbidden, if that costs less than
// `to_beat`. Returns the lower of the two costs.
Cost ground_sketch(Greedy *greedy, const Cost *prices, Cost to_beat, double *shares);

// Offers the assumables with a share above one half, if they are a solution. Returns whether so.
bool ground_round(Greedy *greedy, const double *shares);

#endif
