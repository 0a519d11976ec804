// search/ is a branch and bound search over the derivations of a forest with assumptions, for the
// cases that the optimiser in solve/ cannot take or would be slow to start on. No bound here
// exceeds the cost of any completion, so only a beam can miss the optimum, and it reports a bound
// on what it missed. The folder also holds the judge (judge.h), which decides for every kind of
// search whether a derivation is a new solution.
//
// Searches over partial derivations, which put what they find on the judge's shortlist.
#ifndef ABDUCE_EXPLORE_H
#define ABDUCE_EXPLORE_H

#include "search/judge.h"
#include "search/partial.h"

typedef struct {
  Snapshot before;
  uint32_t first_choice;
} Fork;

typedef struct Explorer {
  Partial *partial;
  Judge *judge;
  Pool *keep; // for the derivations on the shortlist
  VECTOR(Fork) forks;
  VECTOR(Derivation) scratch;
  bool weighs_part; // a finished derivation only lowers `cutoff` and `cheapest`
  Cost cheapest;
  // For a beam: the search stops at states with no more pending edges than this, and hands them
  // over.
  uint32_t stop_depth;
  void (*stop)(struct Explorer *explorer);
  struct Beam *beam;
  Cost cutoff;
  Cost least_cut; // of the bounds that `cutoff` refused
} Explorer;

typedef enum { EXPLORED_ALL, EXPLORED_SOME, EXPLORED_IN_VAIN } Explored;

// Branch and bound below the present state, for at most `decisions`.
Explored explore(Explorer *explorer, uint64_t decisions);

// Makes the bound. A part of the forest that shares no assumption with the rest is solved by
// itself, and its cost then simply adds.
void explore_parts(Explorer *explorer);

// Goes through the goal a part at a time, and keeps the best `width` states at each point.
// No solution that it misses costs less than the result.
Cost explore_by_beam(Explorer *explorer, uint32_t width);

#endif
