// Chooses the assumable to branch on, by what branching on each has gained so far. One with no
// history is tried both ways first (reliability branching: Achterberg, Koch and Martin 2005).
#ifndef ABDUCE_GROUND_BRANCH_H
#define ABDUCE_GROUND_BRANCH_H

#include "ground/relaxation.h"

typedef struct Brancher Brancher;

Brancher *ground_brancher(Workspace *space, Relaxation *relaxation);
// Fills the gaps in one's history from another's.
void ground_share_history(Brancher *to, const Brancher *from);

typedef struct {
  GroundAtom atom; // GROUND_NONE if no assumable is open
  Truth truth;
  bool forced;  // the opposite leads to nothing better
  double share; // before branching
} Branch;

// `saved` is a copy of the simplex to go back to after a trial, or NULL.
Branch ground_choose_branch(Brancher *brancher, Cost bound, char *saved);

void ground_record_gain(Brancher *brancher, Branch branch, Cost from, Cost to);

#endif
