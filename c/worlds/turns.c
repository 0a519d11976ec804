// No test tells beforehand which order of the variables gives a small diagram. So the orders take
// turns until one is done.
#include "worlds/compiler.h"

typedef struct {
  const Formula *module;
  Pool *pool;
  Builder *builder;
  uint64_t effort;
  VariableOrder order;
  bool is_out;
  bool is_done;
} Contender;

static void take_turn(void *argument) {
  Contender *contender = argument;
  if (!contender->builder)
    contender->builder = builder_open(contender->module, contender->pool, contender->order);
  contender->is_done = builder_run(contender->builder, contender->effort);
}

// The next turn goes to the order with the least effort so far. Effort counts for more in one that
// has made fewer gates than the best.
static Contender *whose_turn(Contender *contenders, uint64_t least_turn) {
  uint64_t furthest = 0;
  for (Contender *one = contenders; one < contenders + VARIABLE_ORDERS; one++)
    if (!one->is_out && one->builder && builder_progress(one->builder) > furthest)
      furthest = builder_progress(one->builder);
  Contender *next = NULL;
  uint64_t least = UINT64_MAX;
  for (Contender *one = contenders; one < contenders + VARIABLE_ORDERS; one++) {
    if (one->is_out)
      continue;
    bool lags = one->builder && builder_progress(one->builder) < furthest;
    uint64_t due = (one->effort + least_turn) * (lags ? LAGGARD_HANDICAP : 1);
    next = due <= least ? one : next;
    least = due <= least ? due : least;
  }
  return next;
}

static void drop(Contender *contender) {
  if (contender->pool && !contender->is_out)
    pool_close(contender->pool);
  contender->is_out = true;
}

// One that reaches the memory limit is dropped, which frees its memory for the others.
bool compile_by_turns(const Formula *module, Pool *pool, Diagram *diagram, Signal *roots,
                      uint64_t *effort_left) {
  Control *control = pool->control;
  Contender contenders[VARIABLE_ORDERS];
  for (VariableOrder order = 0; order < VARIABLE_ORDERS; order++)
    contenders[order] =
        (Contender){module, .order = order, .is_out = !(DIAGRAM_ORDERS >> order & 1)};
  uint64_t least_turn = LEAST_COMPILING_TURN + (uint64_t)TURN_PER_INPUT * module->inputs.count;
  Contender *next;
  while ((next = *effort_left > 0 ? whose_turn(contenders, least_turn) : NULL)) {
    uint64_t turn = least_turn + next->effort / TURN_GROWTH_DIVISOR;
    next->pool = next->pool ? next->pool : pool_open(control);
    next->effort += turn;
    Fault fault = control_run(control, take_turn, next);
    control->fault = FAULT_NONE;
    if (fault == FAULT_MEMORY_LIMIT)
      drop(next);
    else if (fault != FAULT_NONE)
      control_fail(control, fault);
    if (next->is_done)
      break;
    *effort_left -= turn < *effort_left ? turn : *effort_left;
  }
  for (Contender *other = contenders; other < contenders + VARIABLE_ORDERS; other++)
    if (other != next)
      drop(other);
  if (next) {
    builder_deliver(next->builder, pool, diagram, roots);
    drop(next);
  }
  return next != NULL;
}
