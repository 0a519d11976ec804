#include "worlds/compiler.h"

enum { SWEEP = VARIABLE_ORDERS, CONTENDERS };

typedef struct {
  const Formula *module;
  Pool *pool;
  Compiler *compiler;
  uint64_t effort;
  uint32_t method; // an order of the variables, or SWEEP
  bool is_out;
  bool is_done;
} Contender;

static void take_turn(void *argument) {
  Contender *contender = argument;
  if (!contender->compiler)
    contender->compiler =
        contender->method == SWEEP
            ? sweep_open(contender->module, contender->pool)
            : bottom_up_open(contender->module, contender->pool, (VariableOrder)contender->method);
  contender->is_done = contender->compiler->run(contender->compiler, contender->effort);
}

static double handicap_of(const Contender *contender, uint64_t furthest) {
  const Compiler *compiler = contender->compiler;
  if (compiler && compiler->is_narrow)
    return 1.0 / (LAGGARD_HANDICAP * LAGGARD_HANDICAP);
  return compiler && compiler->progress < furthest ? LAGGARD_HANDICAP : 1;
}

// The next turn goes to the contender with the least effort so far. Effort counts for more in an
// order that has made fewer gates than the best, and for less in a narrow sweep.
static Contender *whose_turn(Contender *contenders, uint64_t least_turn) {
  uint64_t furthest = 0;
  for (Contender *one = contenders; one < contenders + SWEEP; one++)
    if (!one->is_out && one->compiler && one->compiler->progress > furthest)
      furthest = one->compiler->progress;
  Contender *next = NULL;
  double least = INFINITY;
  for (Contender *one = contenders; one < contenders + CONTENDERS; one++) {
    double due = one->is_out ? 0 : (double)(one->effort + least_turn) * handicap_of(one, furthest);
    if (!one->is_out && due <= least) {
      least = due;
      next = one;
    }
  }
  return next;
}

static void drop(Contender *contender) {
  if (contender->pool && !contender->is_out)
    pool_close(contender->pool);
  contender->is_out = true;
}

static bool has_loop(const Formula *module) {
  for (GateId gate = 0; gate < module->gates.count; gate++)
    if (gate_kind(module, gate) == GATE_LOOP)
      return true;
  return false;
}

// The compilers take turns until one is done. One that reaches the memory limit is dropped, which
// frees its memory for the others.
void compile_by_turns(const Formula *module, Pool *pool, Diagram *diagram, Signal *roots) {
  Control *control = pool->control;
  Contender contenders[CONTENDERS];
  for (uint32_t method = 0; method < CONTENDERS; method++)
    contenders[method] =
        (Contender){module, .method = method, .is_out = !(DIAGRAM_COMPILERS >> method & 1)};
  if (has_loop(module))
    contenders[SWEEP].is_out = true, contenders[0].is_out = false;
  uint64_t least_turn = LEAST_COMPILING_TURN + (uint64_t)TURN_PER_INPUT * module->inputs.count;
  for (Contender *next; (next = whose_turn(contenders, least_turn));) {
    next->pool = next->pool ? next->pool : pool_open(control);
    next->effort += least_turn + next->effort / TURN_GROWTH_DIVISOR;
    Fault fault = control_run(control, take_turn, next);
    control->fault = FAULT_NONE;
    if (fault == FAULT_MEMORY_LIMIT)
      drop(next);
    else if (fault != FAULT_NONE)
      control_fail(control, fault);
    if (!next->is_done)
      continue;
    for (Contender *other = contenders; other < contenders + CONTENDERS; other++)
      if (other != next)
        drop(other);
    control->tally[next->method == SWEEP ? TALLY_SWEEPS : TALLY_DIAGRAMS]++;
    next->compiler->deliver(next->compiler, pool, diagram, roots);
    drop(next);
    return;
  }
  control_fail(control, FAULT_DIAGRAM_LIMIT);
}
