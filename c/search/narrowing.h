// Most hypotheses of a hard ground problem occur in none of its cheap solutions. The ground
// optimiser proves that, so that the search for the next best can leave them out.
#ifndef ABDUCE_NARROWING_H
#define ABDUCE_NARROWING_H

#include "search/translation.h"

typedef struct {
  Translation *translation;
  uint32_t threads;
  bool *is_allowed; // by hypothesis
  Cost beyond;      // no solution with any other hypothesis costs less
  bool *cheapest;   // a set that has another, and costs that much
  uint32_t solves;
  uint64_t most_polls; // for one of them
} Narrowing;

// At first it allows nothing. The forest is propositional.
Narrowing *narrowing_open(const Forest *forest, uint32_t threads);
// Allows what solutions below `cutoff` may use. True if that is more than before.
bool narrowing_widen(Narrowing *narrowing, const Exclusion **exclusions, Cost cutoff);

#endif
