// Writes out what an assignment leaves open, without the chains of helper atoms that a chart has.
#ifndef ABDUCE_GROUND_REWRITE_H
#define ABDUCE_GROUND_REWRITE_H

#include "ground/assignment.h"
#include "ground/subproblem.h"

// `possible` derives every atom that is not false, by live rules. Returns whether some rules turned
// out repeated or circular, so that more may now follow by propagation.
bool ground_rewrite(Workspace *space, const Subproblem *from, const Assignment *assignment,
                    const Closure *possible, SubproblemStore *to);

#endif
