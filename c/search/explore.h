// search/ builds derivations of a forest with assumptions from the goal down, and needs no graph.
// It is the beam, and the depth-first probe that finds a first solution under merging. It lists no
// later solutions exactly; that is the optimiser's work. No bound here exceeds the cost of any
// completion, so a search that ends has the optimum, and a beam can bound what it missed. What they
// find goes on the judge's shortlist.
#ifndef ABDUCE_EXPLORE_H
#define ABDUCE_EXPLORE_H

#include "judge/judge.h"
#include "search/partial.h"

typedef struct {
  Snapshot before;
  uint32_t first_choice;
} Fork;

typedef struct Explorer {
  Partial *partial;
  Judge *judge;
  VECTOR(Fork) forks;
  VECTOR(Derivation) scratch;
  // For a beam: the search stops at states with no more pending edges than this, and hands them
  // over.
  uint32_t stop_depth;
  void (*stop)(struct Explorer *explorer);
  struct Beam *beam;
  Cost cutoff;
  Cost least_cut; // of the bounds that `cutoff` refused
} Explorer;

// Branch and bound below the present state. False if it needs more than `decisions`.
bool explore(Explorer *explorer, uint64_t decisions);

// Goes through the goal a part at a time, and keeps the best `width` states at each point.
// No solution that it misses costs less than the result.
Cost explore_by_beam(Explorer *explorer, uint32_t width);

#endif
