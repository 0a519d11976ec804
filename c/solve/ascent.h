// Dual ascent (Wong 1984), on rules. It finds one landmark after another, and each takes the least
// unpaid weight of its members from them all. An assumable that is paid in full counts as taken.
// What has been paid is a lower bound, which is exact for a path. In the end the taken assumables
// derive the goal, and that tree is a good first solution.
#ifndef ABDUCE_ASCENT_H
#define ABDUCE_ASCENT_H

#include "solve/model.h"

typedef struct Ascent Ascent;

// The model has settled, and has made no decision.
Ascent *ascent_open(const Model *model);
// Pays for one more landmark, and gives its members. There are none once the goal is derived.
Atoms ascend(Ascent *ascent);
Cost ascent_bound(const Ascent *ascent);
// By assumable: whether that tree uses it.
const bool *ascent_tree(const Ascent *ascent);

#endif
