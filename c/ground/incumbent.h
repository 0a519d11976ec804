// The best solution of a part so far, which all threads share.
#ifndef ABDUCE_GROUND_INCUMBENT_H
#define ABDUCE_GROUND_INCUMBENT_H

#include <pthread.h>
#include <stdatomic.h>

#include "ground/subproblem.h"

typedef struct {
  const Subproblem *part;
  bool *chosen; // in the caller's numbers
  bool found;
  _Atomic Cost cost;     // until one is found, more than any solution costs
  Cost grain;            // all prices are multiples of this; 0 if there is none
  Cost lower_bound;      // on the optimum
  pthread_mutex_t *lock; // NULL while there is one thread
} Incumbent;

void ground_incumbent_init(Workspace *space, Incumbent *incumbent, const Subproblem *part,
                           bool *chosen);

// Keeps a solution, given by assumable of the part, if it is cheaper.
void ground_offer(Incumbent *incumbent, const bool *holds, Cost cost);

static inline Cost incumbent_cost(const Incumbent *incumbent) {
  return atomic_load_explicit(&incumbent->cost, memory_order_relaxed);
}

// How far a lower bound may rise before it rules out any better solution. Negative if it does.
Cost ground_headroom(const Incumbent *incumbent, Cost bound);

// Whether it is optimal, or if none is found, whether there is no solution.
static inline bool incumbent_is_proved(const Incumbent *incumbent) {
  return ground_headroom(incumbent, incumbent->lower_bound) < 0;
}

// The lower bound, rounded up to a cost that a solution can have.
Cost ground_reported_bound(const Incumbent *incumbent);

#endif
