// From rules to gates. A cycle in which each rule has at most one literal of the cycle, as in a
// network, is also solved by elimination, since tables cannot have loops.
#include "base/linear.h"
#include "worlds/formula.h"

typedef struct {
  Formula *formula;
  const Graph *graph;
  const GraphIndex *index;
  Signal *signals;
  uint32_t *places; // by atom, among the members of its component
  bool *is_used;    // by atom: outside its component
  bool *has_choice; // by family: some member has several rules, or is shared and draws an event
  Signals body;
  Signals rules;
  Atoms waiting;
} Translation;

// Without the literals whose signals are not known yet.
static Signal conjoin_body(Translation *translation, RuleId rule) {
  translation->body.count = 0;
  EACH_LITERAL(literal, translation->graph, rule)
    if (translation->signals[atom_of(*literal)] != NO_SIGNAL)
      VECTOR_PUSH(translation->formula->pool, translation->body,
                  translation->signals[atom_of(*literal)] ^ is_negative(*literal));
  return formula_and(translation->formula, translation->body.at, translation->body.count);
}

static Signal disjoin_rules(Translation *translation, AtomId head) {
  Formula *formula = translation->formula;
  translation->rules.count = 0;
  EACH_RULE(rule, translation->graph, head) {
    Signal holds = conjoin_body(translation, rule);
    VECTOR_PUSH(formula->pool, translation->rules, signal_not(holds));
  }
  uint32_t family =
      translation->index->is_cyclic[head] ? 0 : translation->graph->atoms.at[head].family;
  return signal_not(formula_conjoin(formula, ROLE_RULES,
                                    translation->has_choice[family] ? family : 0,
                                    translation->rules.at, translation->rules.count));
}

// A cycle has an atom with several rules, since each atom has a finite proof. So once those are
// loops, this descent ends.
static void translate(Translation *translation, AtomId first) {
  Pool *pool = translation->formula->pool;
  VECTOR_PUSH(pool, translation->waiting, first);
  while (translation->waiting.count > 0) {
    AtomId head = VECTOR_LAST(translation->waiting);
    uint32_t before = translation->waiting.count;
    EACH_RULE(rule, translation->graph, head)
      EACH_LITERAL(literal, translation->graph, rule)
        if (translation->signals[head] == NO_SIGNAL &&
            translation->signals[atom_of(*literal)] == NO_SIGNAL)
          VECTOR_PUSH(pool, translation->waiting, atom_of(*literal));
    if (translation->waiting.count > before)
      continue;
    translation->waiting.count--;
    if (translation->signals[head] == NO_SIGNAL)
      translation->signals[head] = disjoin_rules(translation, head);
  }
}

static bool is_loop(const Translation *translation, AtomId atom) {
  const Atom *rules = &translation->graph->atoms.at[atom];
  return translation->index->is_cyclic[atom] && rules->end_rule > rules->first_rule + 1;
}

// `equals` has a signal for each member, or is NULL.
static void add_with_loops(Translation *translation, uint32_t component,
                           const SemiringValue *equals) {
  Formula *formula = translation->formula;
  const Components *components = &translation->index->components;
  EACH_MEMBER(atom, components, component)
    if (is_loop(translation, *atom))
      translation->signals[*atom] = formula_add(
          formula, GATE_LOOP, equals ? equals[translation->places[*atom]].formula : NO_SIGNAL,
          (Signal[]){SIGNAL_FALSE}, 1);
  EACH_MEMBER(atom, components, component)
    translate(translation, *atom);
  EACH_MEMBER(atom, components, component) {
    if (!is_loop(translation, *atom))
      continue;
    Signal definition = disjoin_rules(translation, *atom);
    formula->inputs.at[formula->gates.at[signal_number(translation->signals[*atom])].start] =
        definition;
  }
}

static SemiringValue both(const Semiring *semiring, SemiringValue a, SemiringValue b) {
  return (SemiringValue){.formula =
                             formula_and(semiring->context, (Signal[]){a.formula, b.formula}, 2)};
}

static SemiringValue either(const Semiring *semiring, SemiringValue a, SemiringValue b) {
  Signal neither[] = {signal_not(a.formula), signal_not(b.formula)};
  return (SemiringValue){
      .formula = signal_not(formula_conjoin(semiring->context, ROLE_PART, 0, neither, 2))};
}

// The star of the Boolean semiring is always true, since going round a cycle proves nothing new.
static bool always(SemiringValue *loop) {
  loop->formula = SIGNAL_TRUE;
  return true;
}

// An atom of its cycle that the rule needs, or NO_ATOM.
static AtomId inner_atom(const Translation *translation, RuleId rule, bool *is_linear) {
  AtomId inner = NO_ATOM;
  EACH_LITERAL(literal, translation->graph, rule) {
    if (translation->signals[atom_of(*literal)] != NO_SIGNAL)
      continue;
    *is_linear &= inner == NO_ATOM;
    inner = atom_of(*literal);
  }
  return inner;
}

// The atoms of a cycle are made of parts. Those that are used outside it keep their families.
static Signal as_atom(Translation *translation, AtomId atom, Signal signal) {
  Formula *formula = translation->formula;
  uint32_t family = translation->graph->atoms.at[atom].family;
  bool is_used = family > 0 && translation->is_used[atom];
  if (!is_disjunction(formula, signal_number(signal)) || !signal_is_negated(signal))
    return is_used ? signal_not(formula_conjoin(formula, ROLE_RULES, family,
                                                (Signal[]){signal_not(signal)}, 1))
                   : signal;
  Gate *gate = &formula->gates.at[signal_number(signal)];
  gate->number = family > 0 ? ROLE_RULES : gate->number;
  gate->family = is_used ? family : gate->family;
  return signal;
}

// Gives the value of each member. NULL if the cycle is not linear.
static const SemiringValue *eliminate(Translation *translation, const AtomId *members,
                                      uint32_t count) {
  Pool *pool = translation->formula->pool;
  const Semiring gates = {either, both, always, translation->formula};
  SemiringValue *values = POOL_ARRAY(pool, SemiringValue, count);
  bool *is_wanted = POOL_ARRAY(pool, bool, count);
  Coefficients system = {0};
  bool is_linear = true;
  for (uint32_t i = 0; i < count; i++)
    translation->places[members[i]] = i;
  for (uint32_t i = 0; i < count; i++) {
    values[i].formula = SIGNAL_FALSE;
    is_wanted[i] = translation->is_used[members[i]];
    EACH_RULE(rule, translation->graph, members[i]) {
      AtomId inner = inner_atom(translation, rule, &is_linear);
      SemiringValue rest = {.formula = conjoin_body(translation, rule)};
      if (inner == NO_ATOM)
        values[i] = either(&gates, values[i], rest);
      else
        VECTOR_PUSH(pool, system, (Coefficient){i, translation->places[inner], rest});
    }
  }
  if (!is_linear || !semiring_eliminate(&gates, pool, count, is_wanted, &system))
    return NULL;
  for (uint32_t i = 0; i < system.count; i++) {
    Coefficient step = system.at[i];
    if (step.to != step.from)
      values[step.to] =
          either(&gates, values[step.to], both(&gates, step.factor, values[step.from]));
  }
  for (uint32_t i = 0; i < count; i++)
    values[i].formula = as_atom(translation, members[i], values[i].formula);
  return values;
}

// A family whose members each have one rule and one use, as a wrapper's do, is part of its users.
static bool *find_own_families(Pool *pool, const Graph *graph, const GraphIndex *index,
                               uint32_t families) {
  bool *is_own = POOL_ARRAY(pool, bool, families + 1);
  bool *is_shared = POOL_ARRAY(pool, bool, graph->atoms.count);
  for (uint32_t i = graph->atoms.count; i-- > 0;) {
    AtomId id = index->components.members[i];
    const Atom *atom = &graph->atoms.at[id];
    is_shared[id] = index->use_starts[id + 1] != index->use_starts[id] + 1;
    EACH_USE(rule, index, id)
      is_shared[id] |=
          is_shared[head_of(graph, *rule)] && !graph->atoms.at[head_of(graph, *rule)].family;
    is_own[atom->family] |=
        atom->family > 0 && (is_shared[id] || atom->end_rule != atom->first_rule + 1);
  }
  return is_own;
}

static bool *find_choices(Pool *pool, const Graph *graph, const GraphIndex *index) {
  uint32_t families = 0;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    families = graph->atoms.at[atom].family > families ? graph->atoms.at[atom].family : families;
  const bool *is_own = find_own_families(pool, graph, index, families);
  bool *has_choice = POOL_ARRAY(pool, bool, families + 1);
  bool *chooses = POOL_ARRAY(pool, bool, graph->atoms.count);
  EACH_BETWEEN(member, index->components.members, index->components.members + graph->atoms.count) {
    const Atom *atom = &graph->atoms.at[*member];
    bool does = atom->end_rule != atom->first_rule + 1;
    if (!does)
      EACH_LITERAL(literal, graph, atom->first_rule)
        does |= chooses[atom_of(*literal)];
    if (is_own[atom->family])
      has_choice[atom->family] |= does;
    else
      chooses[*member] = does;
  }
  return has_choice;
}

void formula_add_graph(Formula *formula, const Graph *graph, const GraphIndex *index,
                       Signal *signals) {
  const Components *components = &index->components;
  Translation translation = {formula, graph, index,
                             .places = POOL_ARRAY(formula->pool, uint32_t, graph->atoms.count),
                             .is_used = POOL_ARRAY(formula->pool, bool, graph->atoms.count)};
  translation.signals = signals;
  translation.has_choice = find_choices(formula->pool, graph, index);
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    EACH_LITERAL(literal, graph, rule)
      translation.is_used[atom_of(*literal)] |=
          components->of_node[atom_of(*literal)] != components->of_node[head_of(graph, rule)];
  for (uint32_t component = 0; component < components->count; component++) {
    const AtomId *members = components->members + components->starts[component];
    uint32_t count = components->starts[component + 1] - components->starts[component];
    add_with_loops(&translation, component,
                   index->is_cyclic[*members] ? eliminate(&translation, members, count) : NULL);
  }
}
