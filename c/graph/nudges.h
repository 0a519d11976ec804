// Under `minimal`, a set has to come before its supersets, also where they cost the same.
#ifndef ABDUCE_NUDGES_H
#define ABDUCE_NUDGES_H

#include "graph/freeze.h"

// Marks the hypotheses that match the pattern, and where ties are possible raises their prices by
// a nudge that suits costs near `scale`. Gives the cost past which rounding could hide the nudges.
Cost prefer_subsets(Frozen *frozen, Term pattern, Cost scale);

#endif
