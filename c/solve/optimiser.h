// Lists the solutions of one problem in order of cost, by sharing the work between the methods.
#ifndef ABDUCE_OPTIMISER_H
#define ABDUCE_OPTIMISER_H

#include "solve/method.h"

typedef enum {
  BY_DEPARTURES,
  BY_BUCKETS,
  BY_CORES,
  BY_PATHS,
  BY_RELAXATION,
  BY_FAMILIES, // only once many solutions have been wanted
  METHOD_KINDS
} MethodKind;

typedef struct {
  Method *method; // NULL if it does not suit the problem
  Effort spent;
  Effort due;        // the least goes next; effort counts for more in a method that gains less
  uint32_t handicap; // its share of the effort is halved so many times
  uint32_t losses;   // of rounds, since it last ended one
  Effort idle;       // since then
  Effort lap;        // from the end of the round before
} Runner;

typedef struct {
  Pool *pool;
  Ledger *ledger;
  Runner runners[METHOD_KINDS];
  MethodKind opened; // so many have been tried
  MethodKind last;   // that has had a turn
  Effort spent;
} Optimiser;

Optimiser optimiser_open(Pool *pool, const Problem *problem, bool is_minimal);
// The solution of this rank, from 0. NULL if there is none that costs at most `most`.
const Solution *optimiser_solution(Optimiser *optimiser, uint32_t rank, Cost most);
// Searches for the next solution with about this much effort. True if that has settled it.
bool optimiser_try(Optimiser *optimiser, Cost most, Effort effort);
// Searches until some solution is known, or there is none.
void optimiser_find_any(Optimiser *optimiser, Cost most);
void optimiser_take_turn(Optimiser *optimiser, Cost most);
// Whether the next solution is known, or that there is none.
bool optimiser_is_settled(const Optimiser *optimiser, Cost most);

// parallel.c, for the first solution of a problem without a referee. This searches until that is
// settled, and gives false, or until the search is long and has a tree that threads can share.
bool optimiser_await_team(Optimiser *optimiser, Cost most);
void optimiser_call_team(Optimiser *optimiser, Cost most, uint32_t threads);

#endif
