// Runs the search of a part on one thread or several. Each takes the best shelved node, and dives
// from it, shelving the branches that it passes.
#ifndef ABDUCE_GROUND_TEAM_H
#define ABDUCE_GROUND_TEAM_H

#include "ground/relaxation.h"

enum { GROUND_MOST_HELPERS = 15 };

typedef struct {
  bool any_solution_will_do;
  uint64_t most_work;
  Workspace *helper_spaces; // one for each helper thread, or NULL for none
} SearchTerms;

// Returns the bound of the solutions left unseen, and raises the incumbent's to it even if it
// escapes. A helper that cannot have memory or a thread is done without. None outlives the call.
Cost ground_run_team(Relaxation *relaxation, SearchTerms terms);

#endif
