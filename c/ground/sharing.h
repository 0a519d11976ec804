// Finds the assumables that no derivation uses twice, such as those tied to one place in a
// sentence. For them the cost of a tree is the cost of a set.
#ifndef ABDUCE_GROUND_SHARING_H
#define ABDUCE_GROUND_SHARING_H

#include "ground/cycles.h"

// By assumable. NULL if there are none, or if it would take too long to tell.
const bool *ground_unshared(Workspace *space, const Assignment *assignment, const Cycles *cycles);

#endif
