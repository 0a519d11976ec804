// A depth-first walk of a formula from its roots, with a stack of its own.
#ifndef ABDUCE_WALK_H
#define ABDUCE_WALK_H

#include "worlds/formula.h"

typedef enum { VISIT_FIRST, VISIT_AGAIN, VISIT_LEAVE } VisitKind;

typedef struct {
  VisitKind kind;
  GateId gate;
} GateVisit;

typedef struct {
  GateId gate;
  uint32_t next; // into the inputs
} WalkPlace;

typedef struct {
  const Formula *formula;
  Pool *pool;
  const Signal *inputs; // the formula's, or the same in another order within each gate
  const Signal *roots;
  uint32_t root_count;
  bool *is_met;
  VECTOR(WalkPlace) path;
} GateWalk;

static inline GateWalk walk_open(const Formula *formula, Pool *pool) {
  return (GateWalk){formula,
                    pool,
                    formula->inputs.at,
                    formula->roots.at,
                    formula->roots.count,
                    .is_met = POOL_ARRAY(pool, bool, formula->gates.count)};
}

static inline bool walk_next(GateWalk *walk, GateVisit *visit) {
  control_tick(walk->pool->control);
  if (walk->path.count == 0) {
    if (walk->root_count == 0)
      return false;
    walk->root_count--;
    visit->gate = signal_number(*walk->roots++);
  } else if (VECTOR_LAST(walk->path).next ==
             walk->formula->gates.at[VECTOR_LAST(walk->path).gate].end) {
    *visit = (GateVisit){VISIT_LEAVE, VECTOR_POP(walk->path).gate};
    return true;
  } else {
    visit->gate = signal_number(walk->inputs[VECTOR_LAST(walk->path).next++]);
  }
  visit->kind = walk->is_met[visit->gate] ? VISIT_AGAIN : VISIT_FIRST;
  walk->is_met[visit->gate] = true;
  if (visit->kind == VISIT_FIRST)
    VECTOR_PUSH(walk->pool, walk->path,
                (WalkPlace){visit->gate, walk->formula->gates.at[visit->gate].start});
  return true;
}

// By gate: how often it is a root, or the input of a gate that the walk reaches.
static inline uint32_t *walk_count_uses(GateWalk walk) {
  uint32_t *uses = POOL_ARRAY(walk.pool, uint32_t, walk.formula->gates.count);
  for (GateVisit visit; walk_next(&walk, &visit);)
    uses[visit.gate] += visit.kind != VISIT_LEAVE;
  return uses;
}

#endif
