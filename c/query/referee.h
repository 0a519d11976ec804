// Constraints and negations over assumptions with variables have too many ground instances to list.
// The optimiser shows each candidate to the referee instead, which runs the checks, and says in
// the most general terms why one refuses.
#ifndef ABDUCE_REFEREE_H
#define ABDUCE_REFEREE_H

#include "graph/merges.h"

// Whether more assumptions can only keep each check refusing, and each binds every proof.
bool referee_suits(const Forest *forest);
// NULL if there is nothing to check.
Referee *referee_open(Merges *merges);

#endif
