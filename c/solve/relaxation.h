// Branch and bound on the linear relaxation, as its files share it. The rows are found as they are
// needed, and hold only below the node that found them.
#ifndef ABDUCE_RELAXATION_H
#define ABDUCE_RELAXATION_H

#include "lp/simplex.h"
#include "solve/method.h"

typedef struct {
  Level level;
  size_t start; // into the copies
} SavedBasis;

typedef struct {
  Method method;
  Model *model;
  Sat *sat;
  Simplex simplex;
  struct Ascent *ascent; // finds the first rows
  bool has_ascended;
  struct LandmarkFinder *landmarks;
  struct Nogoods *nogoods;
  struct History *history;
  VECTOR(SavedBasis) saved;
  VECTOR(char) copies;
  uint32_t root_rounds; // of new rows, still allowed before the ceiling binds
  Cost bound;           // of the last node
  Level solved_at;
  uint32_t agreed; // the shares agree with so much of the trail
  bool is_solved;
  bool is_saved; // the last copy is of the simplex as it is
  Cost centre;   // the cost of the last solution whose neighbourhood was searched
  Level fixed;   // the decisions that make that neighbourhood; 0 outside one
  uint64_t nodes;
  uint64_t nodes_at_centre;
  Effort diving; // spent on the diving heuristic
  VECTOR(Weighted) dive_order;
} Relaxation;

// relaxation.c: a bound for the present assignment, after up to so many rounds of new rows.
Cost relax(Relaxation *relaxation, uint32_t rounds);
void relaxation_restore(Relaxation *relaxation);

// Each gives the number of rows that it has added.
uint32_t add_landmarks(Relaxation *relaxation);
uint32_t add_nogoods(Relaxation *relaxation);

// branch.c. False if no share is a fraction. Otherwise it has decided or implied a literal.
bool branch_on_fraction(Relaxation *relaxation);
// The last decision has led to this bound.
void note_gain(Relaxation *relaxation, Cost bound);

#endif
