// Finds sets of open assumables that derive a false atom, and that the shares nearly hold in full.
#ifndef ABDUCE_GROUND_NOGOODS_H
#define ABDUCE_GROUND_NOGOODS_H

#include "ground/cycles.h"
#include "ground/simplex.h"

typedef struct NogoodFinder NogoodFinder;

NogoodFinder *ground_nogood_finder(Workspace *space, const Assignment *assignment,
                                   const Cycles *cycles);

// Returns the number of rows added.
uint32_t ground_add_nogoods(NogoodFinder *finder, Simplex *simplex);

// Returns a member of one such set, or GROUND_NONE.
GroundAtom ground_threatening(NogoodFinder *finder, const double *shares);

#endif
