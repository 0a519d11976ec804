// The lower bound at a node of the search, with shares that show where to branch and dive.
#ifndef ABDUCE_GROUND_RELAXATION_H
#define ABDUCE_GROUND_RELAXATION_H

#include "ground/ascent.h"
#include "ground/greedy.h"
#include "ground/landmarks.h"
#include "ground/nogoods.h"

typedef enum {
  BY_ASCENT,
  BY_TREES, // cheapest trees for the unshared assumables, plus ascent for the others
  BY_SIMPLEX
} BoundMethod;

typedef struct {
  Workspace *space;
  Incumbent *incumbent;
  Assignment assignment;
  Cycles cycles;
  Trees trees;
  Greedy *greedy;
  Cost *guide; // prices for a dive

  BoundMethod method;
  Ascent *ascent;
  Cost *unpaid; // what ascent leaves of the prices
  double *guessed_shares;
  const bool *unshared;
  Simplex simplex;
  LandmarkFinder *landmarks;
  NogoodFinder *nogoods;

  // Of the last bound, by assumable. To take an open one raises the bound by its reduced price.
  Cost *reduced_prices;
  double *shares;
} Relaxation;

// Starts with ascent. Returns NULL if propagation alone shows that there is no solution.
Relaxation *ground_relaxation(Workspace *space, const Graph *graph, Incumbent *incumbent);

// Makes room for the simplex method and for branching, which most parts never need.
void ground_prepare_search(Relaxation *relaxation);
void ground_use_method(Relaxation *relaxation, BoundMethod method);

enum { ROUNDS_AT_THE_ROOT = 100 };

// Bounds the solutions that agree with the assignment, after up to so many rounds of new rows.
Cost ground_relax(Relaxation *relaxation, uint32_t rounds);

// Looks for better solutions near the last bound.
void ground_improve(Relaxation *relaxation);

// Sets the shares, where the method of the last bound has none of its own.
void ground_guess_shares(Relaxation *relaxation);

static inline bool relaxation_rules_out(const Relaxation *relaxation, Cost bound) {
  return ground_headroom(relaxation->incumbent, bound) < 0;
}

#endif
