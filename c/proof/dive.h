// A goal without costs, or on long input, is first run as Prolog would run it: depth first, with no
// chart. Where the grammar is deterministic, that is all the work there is. Effort has to be earned
// by progress, so on left recursion or ambiguity the dive soon gives up, and the chart starts
// afresh.
//
// Until it gives up, it meets every proof of the goal.
#ifndef ABDUCE_DIVE_H
#define ABDUCE_DIVE_H

#include "proof/proof.h"

typedef enum { DIVE_FOUND, DIVE_EXHAUSTED, DIVE_GAVE_UP } DiveState;

typedef struct Dive Dive;

// Whether nothing in the goal's scope assumes or constrains.
bool dive_may_run(const Setting *setting);
bool has_long_input(const Setting *setting, const Predicate *goal);
// The dive lives in the proof's pool, and makes its bindings there. If `is_deep`, each call is
// progress, as it is in a long recursion over anything but words.
Dive *dive_open(Proof *proof, const Predicate *goal, bool is_deep);
DiveState dive_next(Dive *dive);
// Makes the proof of what was found. It holds until the dive goes on.
void dive_build_proof(Dive *dive);
bool dive_can_go_on(const Dive *dive);

#endif
