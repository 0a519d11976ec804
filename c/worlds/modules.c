#include "worlds/modules.h"

#include <stdlib.h>

#include "worlds/compiler.h"
#include "worlds/walk.h"

typedef struct {
  uint32_t first; // the moments at which a walk comes to a gate
  uint32_t last;
} Dates;

typedef struct {
  Formula *formula;
  Pool *pool;
  const uint32_t *uses;
  VECTOR(bool) is_module;
  Signal *compiled; // by module, in the diagram
  Signal *local;    // by gate, in the module that it belongs to
  Components components;
  uint64_t effort_left;
} Cutting;

// A conjunction takes over the inputs of each conjunction that only it uses.
static void flatten(Formula *formula, const uint32_t *uses) {
  Signals inputs = {0};
  Signals waiting = {0};
  bool *is_taken = POOL_ARRAY(formula->pool, bool, formula->gates.count);
  VECTOR_RESERVE(formula->pool, inputs, formula->inputs.count + 1);
  for (GateId id = formula->gates.count; id-- > 0; control_tick(formula->pool->control)) {
    Gate *gate = &formula->gates.at[id];
    uint32_t start = inputs.count;
    for (uint32_t i = gate->end; i-- > gate->start && uses[id] > 0 && !is_taken[id];)
      VECTOR_PUSH(formula->pool, waiting, formula->inputs.at[i]);
    while (waiting.count > 0) {
      Signal input = VECTOR_POP(waiting);
      Gate part = formula->gates.at[signal_number(input)];
      if (gate->kind != GATE_AND || part.kind != GATE_AND || signal_is_negated(input) ||
          uses[signal_number(input)] > 1) {
        VECTOR_PUSH(formula->pool, inputs, input);
        continue;
      }
      is_taken[signal_number(input)] = true;
      for (uint32_t i = part.end; i-- > part.start;)
        VECTOR_PUSH(formula->pool, waiting, formula->inputs.at[i]);
    }
    gate->start = start;
    gate->end = inputs.count;
  }
  formula->inputs = inputs;
}

static void widen(Dates *dates, Dates more) {
  dates->first = more.first < dates->first ? more.first : dates->first;
  dates->last = more.last > dates->last ? more.last : dates->last;
}

static void find_modules(Cutting *cutting) {
  const Formula *formula = cutting->formula;
  Dates *visits = POOL_ARRAY(cutting->pool, Dates, formula->gates.count);
  uint32_t *exits = POOL_ARRAY(cutting->pool, uint32_t, formula->gates.count);
  GateWalk walk = walk_open(formula, cutting->pool);
  uint32_t now = 0;
  for (GateVisit visit; walk_next(&walk, &visit);) {
    visits[visit.gate].last = ++now;
    visits[visit.gate].first = visit.kind == VISIT_FIRST ? now : visits[visit.gate].first;
    exits[visit.gate] = visit.kind == VISIT_LEAVE ? now : exits[visit.gate];
  }
  Components components = formula_components(formula, cutting->pool);
  Dates *below = POOL_ARRAY(cutting->pool, Dates, components.count);
  for (GateId gate = 0; gate < formula->gates.count; gate++)
    VECTOR_PUSH(cutting->pool, cutting->is_module, false);
  for (uint32_t component = 0; component < components.count; component++) {
    Dates *dates = &below[component];
    *dates = (Dates){UINT32_MAX, 0};
    EACH_MEMBER(gate, &components, component) {
      EACH_INPUT(input, formula, *gate) {
        widen(dates, visits[signal_number(*input)]);
        widen(dates, below[components.of_node[signal_number(*input)]]);
      }
    }
    EACH_MEMBER(gate, &components, component)
      cutting->is_module.at[*gate] = gate_kind(formula, *gate) == GATE_AND && dates->last > 0 &&
                                     visits[*gate].first < dates->first &&
                                     dates->last < exits[*gate];
  }
}

static bool is_independent(const Cutting *cutting, Signal input) {
  GateId gate = signal_number(input);
  return cutting->uses[gate] == 1 &&
         (cutting->is_module.at[gate] || gate_kind(cutting->formula, gate) == GATE_VARIABLE);
}

// The independent inputs of a gate make one more module.
static void group_inputs(Cutting *cutting) {
  Formula *formula = cutting->formula;
  Signals group = {0};
  for (GateId id = 1, count = formula->gates.count; id < count; id++) {
    Gate gate = formula->gates.at[id];
    group.count = 0;
    EACH_INPUT(input, formula, id)
      if (gate.kind == GATE_AND && is_independent(cutting, *input))
        VECTOR_PUSH(cutting->pool, group, *input);
    if (group.count < 2 || group.count == gate.end - gate.start)
      continue;
    Signal module = formula_add(formula, GATE_AND, 0, group.at, group.count);
    VECTOR_PUSH(cutting->pool, cutting->is_module, true);
    uint32_t end = gate.start;
    for (uint32_t i = gate.start; i < gate.end; i++) {
      Signal input = formula->inputs.at[i];
      if (input == group.at[0] || !is_independent(cutting, input))
        formula->inputs.at[end++] = input == group.at[0] ? module : input;
    }
    formula->gates.at[id].end = end;
  }
}

typedef struct {
  uint64_t rank;
  GateId gate;
} RankedGate;

static int by_rank(const void *a, const void *b) {
  uint64_t left = ((const RankedGate *)a)->rank;
  uint64_t right = ((const RankedGate *)b)->rank;
  return (left > right) - (left < right);
}

// Within a cycle, a loop comes just after its input.
static RankedGate rank_gate(const Cutting *cutting, GateId gate) {
  uint64_t place = 2 * (uint64_t)gate;
  if (gate_kind(cutting->formula, gate) == GATE_LOOP)
    place = 2 * (uint64_t)signal_number(first_input(cutting->formula, gate)) + 1;
  return (RankedGate){(uint64_t)cutting->components.of_node[gate] << 32 | place, gate};
}

typedef VECTOR(RankedGate) RankedGates;

static void meet(const Cutting *cutting, Pool *pool, RankedGates *members, GateId gate) {
  if (cutting->local[gate] != NO_SIGNAL)
    return;
  cutting->local[gate] = SIGNAL_TRUE;
  VECTOR_PUSH(pool, *members, rank_gate(cutting, gate));
}

static Signal local_signal(const Cutting *cutting, Signal signal) {
  return signal_signed(cutting->local[signal_number(signal)], signal);
}

static void copy_gate(const Cutting *cutting, Formula *module, GateId id) {
  const Formula *formula = cutting->formula;
  Gate gate = formula->gates.at[id];
  if (cutting->compiled[id] != NO_SIGNAL) {
    VECTOR_PUSH(module->pool, module->variables, (RandomVariable){2, cutting->compiled[id]});
    gate = (Gate){.kind = GATE_VARIABLE};
  } else if (gate.kind == GATE_VARIABLE) {
    VECTOR_PUSH(module->pool, module->variables, formula->variables.at[gate.number]);
  }
  (void)formula_add(module, gate.kind,
                    gate.kind == GATE_VARIABLE ? module->variables.count - 1 : gate.number,
                    formula->inputs.at + gate.start, gate.end - gate.start);
  for (uint32_t i = VECTOR_LAST(module->gates).start; i < module->inputs.count; i++)
    module->inputs.at[i] = local_signal(cutting, module->inputs.at[i]);
}

// Copies what the roots reach, down to the modules that have been compiled.
static bool compile_module(Cutting *cutting, Signal *roots, uint32_t count, Pool *keep,
                           Diagram *diagram) {
  Pool *pool = pool_open(keep->control);
  Formula *module = formula_open(pool);
  RankedGates members = {0};
  VECTOR_RESERVE(pool, members, 1);
  for (uint32_t i = 0; i < count; i++)
    meet(cutting, pool, &members, signal_number(roots[i]));
  for (uint32_t i = 0; i < members.count; i++)
    EACH_INPUT(input, cutting->formula, members.at[i].gate)
      if (cutting->compiled[members.at[i].gate] == NO_SIGNAL)
        meet(cutting, pool, &members, signal_number(*input));
  qsort(members.at, members.count, sizeof *members.at, by_rank);
  for (uint32_t i = 0; i < members.count; i++)
    cutting->local[members.at[i].gate] = signal_of(i + 1);
  for (uint32_t i = 0; i < members.count; i++)
    copy_gate(cutting, module, members.at[i].gate);
  for (uint32_t i = 0; i < count; i++)
    VECTOR_PUSH(pool, module->roots, local_signal(cutting, roots[i]));
  Builder *winner = contest_run(contest_open(module, pool), &cutting->effort_left);
  if (winner)
    builder_deliver(winner, keep, diagram, roots);
  for (uint32_t i = 0; i < members.count; i++)
    cutting->local[members.at[i].gate] = NO_SIGNAL;
  pool_close(pool);
  return winner != NULL;
}

static Signal *no_signals(Pool *pool, uint32_t count) {
  return memset(pool_take(pool, count * sizeof(Signal)), 0xFF, count * sizeof(Signal));
}

bool compile_formula(Formula *formula, Pool *pool, Diagram *diagram, uint64_t effort) {
  Cutting cutting = {formula, formula->pool, .effort_left = effort,
                     .uses = walk_count_uses(walk_open(formula, formula->pool))};
  flatten(formula, cutting.uses);
  find_modules(&cutting);
  group_inputs(&cutting);
  cutting.components = formula_components(formula, cutting.pool);
  cutting.compiled = no_signals(cutting.pool, formula->gates.count);
  cutting.local = no_signals(cutting.pool, formula->gates.count);
  cutting.local[0] = SIGNAL_TRUE;
  for (uint32_t i = 0; i < formula->gates.count; i++) {
    GateId gate = cutting.components.members[i];
    Signal root = signal_of(gate);
    if (!cutting.is_module.at[gate])
      continue;
    if (!compile_module(&cutting, &root, 1, pool, diagram))
      return false;
    cutting.compiled[gate] = root;
  }
  return compile_module(&cutting, formula->roots.at, formula->roots.count, pool, diagram);
}
