// Holds the optimiser's candidates to what a graph with merges cannot state: the constraints and
// negations, whose instances are too many, and the solutions that have been given. A refusal is put
// in its most general form, so that one objection rules out all candidates with the same fault.
#ifndef ABDUCE_REFEREE_H
#define ABDUCE_REFEREE_H

#include "graph/merges.h"
#include "judge/given.h"

// `given` is NULL if earlier solutions rule out no later ones. NULL if there is nothing to check.
Referee *referee_open(Merges *merges, const Given *given);
// Lets it judge parts alone, where its checks allow that.
void referee_allow_parts(Referee *referee);

#endif
