// Chooses the assumable to branch on, by what branching on each has gained so far. One with little
// history is tried both ways first (reliability branching: Achterberg, Koch and Martin 2005).
#ifndef ABDUCE_GROUND_BRANCH_H
#define ABDUCE_GROUND_BRANCH_H

#include "ground/relaxation.h"

// What branching has gained so far. Threads share it.
typedef struct History History;

History *ground_history(Workspace *space, const GroundProblem *problem);

typedef struct {
  Relaxation *relaxation;
  History *history;
} Brancher;

typedef struct {
  GroundAtom atom; // GROUND_NONE if no assumable is open
  Truth truth;
  bool forced;  // the opposite leads to nothing better
  double share; // before branching
} Branch;

// `saved` is the simplex to go back to after a trial. If it is empty there are no trials.
Branch ground_choose_branch(const Brancher *brancher, Cost bound, SavedSimplex saved);

void ground_record_gain(const Brancher *brancher, Branch branch, Cost from, Cost to);

#endif
