// No cycle goes through a negation, so each of its gates is met with one sign. With that sign a
// conjunction is one rule, and a negated conjunction is one rule for each input.
#include "worlds/sweep.h"

typedef struct {
  Pool *pool;
  const Formula *formula;
  GateId first;
  Bdd *bdd;
  const Signal *values;
  const uint32_t *uses;
  AtomId *atoms; // by gate of the cycle: one past its atom
  HornProgram program;
} CycleReader;

static bool is_inner(const CycleReader *reader, Signal signal) {
  return signal_number(signal) >= reader->first;
}

static bool is_own_conjunction(const CycleReader *reader, Signal signal) {
  return is_inner(reader, signal) && reader->uses[signal_number(signal)] == 1 &&
         gate_kind(reader->formula, signal_number(signal)) == GATE_AND;
}

static AtomId atom_for(CycleReader *reader, Signal signal) {
  AtomId *known = &reader->atoms[signal_number(signal) - reader->first];
  if (*known == 0) {
    VECTOR_PUSH(reader->pool, reader->program.signals, signal);
    *known = ++reader->program.atom_count;
  }
  assert(reader->program.signals.at[*known - 1] == signal);
  return *known - 1;
}

static void add_condition(CycleReader *reader, HornRule *rule, Signal signal) {
  if (is_inner(reader, signal)) {
    AtomId atom = atom_for(reader, signal);
    VECTOR_PUSH(reader->pool, rule->body, atom);
  } else {
    rule->guard = bdd_and(reader->bdd, rule->guard,
                          signal_signed(reader->values[signal_number(signal)], signal), UINT64_MAX);
  }
}

static void add_rule(CycleReader *reader, AtomId head, Signal body, bool opens) {
  HornRule rule = {head, .guard = SIGNAL_TRUE};
  if (opens)
    EACH_INPUT(input, reader->formula, signal_number(body))
      add_condition(reader, &rule, *input);
  else
    add_condition(reader, &rule, body);
  if (rule.guard != SIGNAL_FALSE)
    VECTOR_PUSH(reader->pool, reader->program.rules, rule);
  control_tick(reader->pool->control);
}

static void add_rules(CycleReader *reader, AtomId head) {
  Signal signal = reader->program.signals.at[head];
  bool opens = true;
  if (gate_kind(reader->formula, signal_number(signal)) == GATE_LOOP) {
    signal = first_input(reader->formula, signal_number(signal));
    opens = is_own_conjunction(reader, signal);
  }
  if (!opens || !signal_is_negated(signal)) {
    add_rule(reader, head, signal, opens);
    return;
  }
  EACH_INPUT(input, reader->formula, signal_number(signal))
    add_rule(reader, head, signal_not(*input),
             signal_is_negated(*input) && is_own_conjunction(reader, *input));
}

HornProgram read_cycle(Pool *pool, const Formula *formula, GateId first, GateId end, Bdd *bdd,
                       const Signal *values, const uint32_t *uses) {
  CycleReader reader = {
      pool, formula, first, bdd, values, uses, .atoms = POOL_ARRAY(pool, AtomId, end - first)};
  for (GateId gate = first; gate < end; gate++)
    if (gate_kind(formula, gate) == GATE_LOOP)
      (void)atom_for(&reader, signal_of(gate));
  for (AtomId atom = 0; atom < reader.program.atom_count; atom++)
    add_rules(&reader, atom);
  merge_like_atoms(pool, &reader.program);
  return reader.program;
}
