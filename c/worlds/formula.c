#include "worlds/formula.h"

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
  VECTOR_PUSH(formula->pool, formula->gates, (Gate){kind, start, start + count, number});
  control_tick(formula->pool->control);
  return signal_of(formula->gates.count - 1);
}

Signal formula_and(Formula *formula, Signal *inputs, uint32_t count) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (inputs[i] == SIGNAL_FALSE)
      return SIGNAL_FALSE;
    if (inputs[i] != SIGNAL_TRUE && (kept == 0 || inputs[i] != inputs[kept - 1]))
      inputs[kept++] = inputs[i];
  }
  if (kept < 2)
    return kept == 0 ? SIGNAL_TRUE : inputs[0];
  return formula_add(formula, GATE_AND, 0, inputs, kept);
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
