// A way to search one problem. Any method finds every solution in the end, but each is fast only
// where its own bound is strong.
#ifndef ABDUCE_METHOD_H
#define ABDUCE_METHOD_H

#include "solve/model.h"

typedef enum {
  STAGE_SEARCHING,
  STAGE_PREPARING, // it has nothing to show until it can list
  STAGE_LISTING    // it gives each further solution with no search
} MethodStage;

typedef struct Method {
  Model *model;
  // Searches until the round is over, or the effort of its clause learner has reached `until`.
  void (*run)(struct Method *method, Effort until);
  Cost bound; // the best that it has shown by itself
  MethodStage stage;
} Method;

static inline void method_raise(Method *method, Cost bound) {
  method->bound = cost_max(method->bound, bound);
  ledger_raise(method->model->ledger, bound);
}

// departures.c: trees in order, with no search. NULL unless costs only add.
Method *departures_open(Pool *pool, Ledger *ledger);
// cores.c: sets of assumables of which every solution pays for one.
Method *cores_open(Pool *pool, Ledger *ledger);
// relaxation.c: the linear relaxation.
Method *relaxation_open(Pool *pool, Ledger *ledger);
// paths.c: dual ascent. NULL if there is no cycle.
Method *paths_open(Pool *pool, Ledger *ledger);
// families.c: a diagram of all minimal sets. NULL unless just those are wanted.
Method *families_open(Pool *pool, Ledger *ledger);
// buckets.c: variable elimination. NULL if too few assumptions exclude each other.
Method *buckets_open(Pool *pool, Ledger *ledger);

// True if there is more to do, and then the clause learner has settled. Where the ledger's ceiling
// binds the search, a refutation ends the round.
static inline bool method_goes_on(Method *method, Effort until) {
  Ledger *ledger = method->model->ledger;
  Sat *sat = method->model->sat;
  if (ledger_round_is_over(ledger) || sat->effort >= until)
    return false;
  if (model_settle(method->model))
    return true;
  method_raise(method, sat->is_unsatisfiable ? COST_INFINITE : ledger->aim);
  return false;
}

#endif
