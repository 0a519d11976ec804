// The optimiser for propositional abduction: the cheapest set of assumables from which Horn rules
// derive the goal and do not derive the conflict. It knows nothing of terms, charts or Prolog.
#ifndef ABDUCE_GROUND_H
#define ABDUCE_GROUND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/cost.h"

typedef uint32_t GroundAtom;

typedef struct {
  GroundAtom head;
  uint32_t body_start; // into GroundProblem.bodies
  uint32_t body_length;
} GroundRule;

// Atoms below `assumable_count` are assumables and head no rule. Rules may be cyclic or bodiless.
typedef struct {
  uint32_t atom_count;
  uint32_t assumable_count;
  const Cost *prices;
  uint32_t rule_count;
  const GroundRule *rules;
  const GroundAtom *bodies;
  GroundAtom goal;
  GroundAtom conflict; // heads no rule where nothing is forbidden
} GroundProblem;

// The callbacks run on the calling thread only.
typedef struct {
  void *context;
  void *(*allocate)(void *context, size_t bytes); // zeroed, or NULL; the caller frees it all later
  bool (*should_stop)(void *context);             // asked every millisecond or so
  uint32_t threads;
} GroundHost;

typedef enum { GROUND_FINISHED, GROUND_STOPPED, GROUND_OUT_OF_MEMORY } GroundOutcome;

typedef struct {
  GroundOutcome outcome;
  bool found; // if so, `chosen` holds the best set seen, which is optimal once finished
  Cost cost;
  Cost lower_bound;
} GroundResult;

GroundResult ground_solve(const GroundProblem *problem, const GroundHost *host, bool *chosen);

#endif
