// Lists the solutions of one problem in order of cost, by sharing the work between the methods.
#ifndef ABDUCE_OPTIMISER_H
#define ABDUCE_OPTIMISER_H

#include "solve/method.h"

typedef enum { BY_DEPARTURES, BY_BUCKETS, BY_CORES, BY_RELAXATION, METHOD_KINDS } MethodKind;

typedef struct {
  Method *method;
  bool is_opened;
  Effort spent;      // since the last solution was given
  uint32_t handicap; // its share of the effort is halved so many times
} Runner;

typedef struct {
  Pool *pool;
  Ledger *ledger;
  Runner runners[METHOD_KINDS];
  Effort earlier;    // spent in all before the last solution was given
  MethodKind leader; // it ended the last round
} Optimiser;

Optimiser optimiser_open(Pool *pool, const Problem *problem, bool is_minimal);
// The solution of this rank, from 0. NULL if there is none that costs at most `most`.
const Solution *optimiser_solution(Optimiser *optimiser, uint32_t rank, Cost most);
// Searches for the next solution with about this much effort. True if that has settled it.
bool optimiser_try(Optimiser *optimiser, Cost most, Effort effort);
// Searches until some solution is known, or there is none.
void optimiser_find_any(Optimiser *optimiser, Cost most);

#endif
