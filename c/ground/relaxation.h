// The lower bound at a node of the search, with shares that show where to branch and dive.
#ifndef ABDUCE_GROUND_RELAXATION_H
#define ABDUCE_GROUND_RELAXATION_H

#include "ground/ascent.h"
#include "ground/greedy.h"
#include "ground/landmarks.h"
#include "ground/nogoods.h"

typedef struct {
  Workspace *space;
  Incumbent *incumbent;
  Assignment assignment;
  Cycles cycles;
  Greedy *greedy;
  Ascent *ascent;
  Cost *guide; // prices for a dive

  bool linear; // whether the simplex method gives the bounds; if not, dual ascent does
  Simplex simplex;
  LandmarkFinder *landmarks;
  NogoodFinder *nogoods;

  // Of the last bound, by assumable. To take an open one raises the bound by its reduced price.
  double *shares;
  Cost *reduced_prices;
} Relaxation;

// Starts with dual ascent. Returns NULL if propagation alone shows that there is no solution.
Relaxation *ground_relaxation(Workspace *space, const Graph *graph, Incumbent *incumbent);
// Makes room for the simplex method, which `linear` may then turn on.
void ground_prepare_linear(Relaxation *relaxation);

// Bounds the solutions that agree with the assignment, after up to so many rounds of new rows.
Cost ground_relax(Relaxation *relaxation, uint32_t rounds);

// Looks for better solutions near the last bound.
void ground_improve(Relaxation *relaxation);

static inline bool relaxation_rules_out(const Relaxation *relaxation, Cost bound) {
  return ground_headroom(relaxation->incumbent, bound) < 0;
}

#endif
