// Depth-first branch and cut over the assumables of one part, a node at a time.
#ifndef ABDUCE_GROUND_SEARCH_H
#define ABDUCE_GROUND_SEARCH_H

#include "ground/relaxation.h"

typedef struct Search Search;

// A new search has nothing to do until it is started, or given work.
Search *ground_search(Relaxation *relaxation);
void ground_search_start(Search *search, Cost bound);

// Returns false when it has nothing left to do.
bool ground_search_step(Search *search);

// Of the solutions that it has yet to see. Sound whenever a step is stopped.
Cost ground_search_bound(const Search *search);

// Moves the largest unexplored branch, if any, to an idle search of the same part. Never escapes.
bool ground_hand_over(Search *from, Search *to);

#endif
