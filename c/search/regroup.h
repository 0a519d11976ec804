// The conjuncts of a goal may be written in any order, but parts are solved apart only where they
// lie side by side. So the forest gets a new top, in which those that could share an assumption are
// grouped, each group in written order. Replay needs the goal as it was written.
#ifndef ABDUCE_REGROUP_H
#define ABDUCE_REGROUP_H

#include "search/bound.h"

// False if the forest stays as it is. Otherwise it has been numbered anew. No open edge lies on a
// cycle.
bool regroup(Forest *forest, const Hypotheses *hypotheses);

// The same derivation, of the forest as it was before. Any other is given back.
const Derivation *regroup_undo(const Forest *forest, const Derivation *derivation, Pool *pool);

#endif
