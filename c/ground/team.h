// Finishes a search on several threads. A busy one gives its largest open branch to an idle one.
#ifndef ABDUCE_GROUND_TEAM_H
#define ABDUCE_GROUND_TEAM_H

#include "ground/search.h"

enum { GROUND_MOST_HELPERS = 15 };

// The calling thread goes on with `search`. Each helper takes its memory from one of `spaces`, and
// one that cannot have memory or a thread is done without. No thread outlives the call, which never
// escapes. Sets `bound` to that of the solutions left unseen.
GroundOutcome ground_search_together(Search *search, const Relaxation *relaxation,
                                     Workspace *spaces, uint32_t helper_count, Cost *bound);

#endif
