#include "worlds/formula.h"

#include "base/table.h"

Formula *formula_open(Pool *pool) {
  Formula *formula = POOL_NEW(pool, Formula);
  formula->pool = pool;
  VECTOR_RESERVE(pool, formula->inputs, 1);
  (void)formula_add(formula, GATE_AND, 0, NULL, 0);
  return formula;
}

Signal formula_add(Formula *formula, GateKind kind, uint32_t number, const Signal *inputs,
                   uint32_t count) {
  uint32_t start = formula->inputs.count;
  for (uint32_t i = 0; i < count; i++)
    VECTOR_PUSH(formula->pool, formula->inputs, inputs[i]);
  VECTOR_PUSH(formula->pool, formula->gates, (Gate){kind, start, start + count, number, 0});
  control_tick(formula->pool->control);
  return signal_of(formula->gates.count - 1);
}

// The other inputs are distinct, and have the present stamp.
static bool has_stamped_inputs(const Formula *formula, GateId gate, uint32_t count) {
  bool has = formula->gates.at[gate].end - formula->gates.at[gate].start == count;
  EACH_INPUT(input, formula, gate)
    has &= formula->stamps.at[*input] == formula->stamp;
  return has;
}

Signal formula_conjoin(Formula *formula, uint32_t role, uint32_t family, Signal *inputs,
                       uint32_t count) {
  uint32_t kept = 0;
  uint64_t hash = 0;
  while (formula->stamps.count < signal_of(formula->gates.count))
    VECTOR_PUSH(formula->pool, formula->stamps, 0);
  formula->stamps.at[SIGNAL_TRUE] = ++formula->stamp;
  for (uint32_t i = 0; i < count; i++) {
    if (formula->stamps.at[signal_not(inputs[i])] == formula->stamp)
      return SIGNAL_FALSE;
    if (formula->stamps.at[inputs[i]] == formula->stamp)
      continue;
    formula->stamps.at[inputs[i]] = formula->stamp;
    hash += hash_thoroughly(inputs[i], 0);
    inputs[kept++] = inputs[i];
  }
  if (kept == 0 || (kept == 1 && family == 0))
    return kept == 0 ? SIGNAL_TRUE : inputs[0];
  MapValue *known =
      map_at(formula->pool, &formula->conjunctions, hash, (uint64_t)family << 32 | role);
  if (known->number == 0 || !has_stamped_inputs(formula, (GateId)known->number, kept))
    known->number = signal_number(formula_add(formula, GATE_AND, role, inputs, kept));
  formula->gates.at[known->number].family = family;
  return signal_of((GateId)known->number);
}

Formula *formula_copy(Pool *pool, const Formula *formula) {
  Formula *copy = formula_open(pool);
  for (const Gate *gate = formula->gates.at + 1; gate < formula->gates.at + formula->gates.count;
       gate++)
    (void)formula_add(copy, gate->kind, gate->number, formula->inputs.at + gate->start,
                      gate->end - gate->start);
  copy->variables = formula->variables;
  return copy;
}

bool formula_has_loop(const Formula *formula) {
  for (GateId gate = 0; gate < formula->gates.count; gate++)
    if (gate_kind(formula, gate) == GATE_LOOP)
      return true;
  return false;
}

Formula *formula_unroll(Pool *pool, const Formula *formula, Signal **signals) {
  Formula *copy = formula_open(pool);
  Signal *known = *signals = POOL_ARRAY(pool, Signal, formula->gates.count);
  Signals inputs = {0};
  copy->variables = formula->variables;
  for (GateId id = 1; id < formula->gates.count; id++) {
    Gate gate = formula->gates.at[id];
    if (gate.kind == GATE_LOOP && gate.number == NO_SIGNAL)
      return NULL;
    inputs.count = 0;
    EACH_INPUT(input, formula, id)
      VECTOR_PUSH(pool, inputs, signal_signed(known[signal_number(*input)], *input));
    if (gate.kind == GATE_LOOP)
      known[id] = signal_signed(known[signal_number(gate.number)], gate.number);
    else if (gate.kind == GATE_AND)
      known[id] = formula_conjoin(copy, gate.number, gate.family, inputs.at, inputs.count);
    else
      known[id] = formula_add(copy, gate.kind, gate.number, inputs.at, inputs.count);
  }
  return copy;
}

void formula_add_variable(Formula *formula, RandomVariable variable, Signal *outcomes) {
  Signal own = SIGNAL_TRUE;
  if (variable.outcomes > 1) {
    own = formula_add(formula, GATE_VARIABLE, formula->variables.count, NULL, 0);
    VECTOR_PUSH(formula->pool, formula->variables, variable);
  }
  for (uint32_t i = 0; i < variable.outcomes; i++)
    outcomes[i] = variable.outcomes > 2 ? formula_add(formula, GATE_OUTCOME, i, &own, 1) : own + i;
}

Components formula_components(const Formula *formula, Pool *pool) {
  uint32_t *starts = POOL_ARRAY(pool, uint32_t, formula->gates.count + 1);
  uint32_t *targets = POOL_ARRAY(pool, uint32_t, formula->inputs.count);
  uint32_t count = 0;
  for (GateId gate = 0; gate < formula->gates.count; gate++) {
    EACH_INPUT(input, formula, gate)
      targets[count++] = signal_number(*input);
    starts[gate + 1] = count;
  }
  return find_components(pool, (Digraph){formula->gates.count, starts, targets});
}
