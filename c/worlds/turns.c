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

struct Contest {
  Pool *pool;
  Contender contenders[VARIABLE_ORDERS];
  uint64_t least_turn;
};

static void take_turn(void *argument) {
  Contender *contender = argument;
  if (!contender->builder)
    contender->builder = builder_open(contender->module, contender->pool, contender->order);
  contender->is_done = builder_run(contender->builder, contender->effort);
}

// The order that is made for loops leads among equals.
static uint64_t progress_of(const Contender *one) {
  return one->builder ? 2 * builder_progress(one->builder) + (one->order == VARIABLES_BY_LOOPS) : 0;
}

// The next turn goes to the order with the least effort so far. Effort counts for more in one that
// has made fewer gates than the best.
static Contender *whose_turn(Contender *contenders, uint64_t least_turn) {
  uint64_t furthest = 0;
  for (Contender *one = contenders; one < contenders + VARIABLE_ORDERS; one++)
    if (!one->is_out && progress_of(one) > furthest)
      furthest = progress_of(one);
  Contender *next = NULL;
  uint64_t least = UINT64_MAX;
  for (Contender *one = contenders; one < contenders + VARIABLE_ORDERS; one++) {
    if (one->is_out)
      continue;
    bool lags = one->builder && progress_of(one) < furthest;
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

Contest *contest_open(const Formula *module, Pool *pool) {
  Contest *contest = POOL_NEW(pool, Contest);
  *contest = (Contest){pool, .least_turn = LEAST_COMPILING_TURN +
                                           (uint64_t)TURN_PER_INPUT * module->inputs.count};
  for (VariableOrder order = 0; order < VARIABLE_ORDERS; order++)
    contest->contenders[order] =
        (Contender){module, .order = order, .is_out = !(DIAGRAM_ORDERS >> order & 1)};
  contest->contenders[VARIABLES_BY_LOOPS].is_out |= !formula_has_loop(module);
  return contest;
}

static void drop_all_but(Contest *contest, const Contender *kept) {
  for (Contender *one = contest->contenders; one < contest->contenders + VARIABLE_ORDERS; one++)
    if (one != kept)
      drop(one);
}

// One that reaches the memory limit is dropped, which frees its memory for the others.
Builder *contest_run(Contest *contest, uint64_t *effort_left) {
  Control *control = contest->pool->control;
  for (Contender *next;
       *effort_left > 0 && (next = whose_turn(contest->contenders, contest->least_turn));) {
    uint64_t turn = contest->least_turn + next->effort / TURN_GROWTH_DIVISOR;
    turn = turn < *effort_left ? turn : *effort_left;
    next->pool = next->pool ? next->pool : pool_open_under(contest->pool);
    next->effort += turn;
    Fault fault = control_run(control, take_turn, next);
    control->fault = FAULT_NONE;
    if (fault == FAULT_MEMORY_LIMIT)
      drop(next);
    else if (fault != FAULT_NONE)
      control_fail(control, fault);
    if (next->is_done) {
      drop_all_but(contest, next);
      return next->builder;
    }
    *effort_left -= turn;
  }
  return NULL;
}
