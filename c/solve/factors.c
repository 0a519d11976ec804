// A family is a set of rules of which every tree uses one: those of an atom that is needed, or
// those that assume some value of a variable that is. Each family gives a table.
#include "solve/network.h"

typedef struct {
  RuleId *at;
  uint32_t count;
  uint32_t capacity;
  VariableId variable; // NO_VARIABLE if they are the rules of one atom
} Family;

typedef struct {
  Pool *pool;
  Pool *scratch;
  const Model *model;
  const Graph *graph;
  Network *network;
  Family *of_variable;
  VECTOR(Family) families; // that are needed
  bool *is_needed;         // by atom
  Atoms waiting;
  Atoms body;       // of one rule, with what its atoms of one rule stand for
  uint32_t *counts; // by variable; scratch
  uint32_t *owners; // by assumable: one past the family that has its weight
} Reading;

static bool has_one_rule(const Graph *graph, AtomId atom) {
  return graph->atoms.at[atom].end_rule == graph->atoms.at[atom].first_rule + 1;
}

static Label label_of_member(const Reading *reading, Literal literal) {
  bool is_member = !is_negative(literal) && is_assumable(reading->graph, atom_of(literal));
  return is_member ? reading->network->labels[atom_of(literal)] : (Label){NO_VARIABLE, 0};
}

static bool all_rules_take(const Reading *reading, AtomId atom, Label label) {
  EACH_RULE(rule, reading->graph, atom) {
    bool takes = !rule_is_live(reading->model, rule);
    EACH_LITERAL(literal, reading->graph, rule) {
      Label own = label_of_member(reading, *literal);
      takes |= own.variable == label.variable && own.value == label.value;
    }
    if (!takes)
      return false;
  }
  return true;
}

// Of several labels it takes the last, since a rule names its causes before its effect.
static void label_atom(Reading *reading, AtomId atom) {
  bool is_first = true;
  EACH_RULE(rule, reading->graph, atom) {
    if (!rule_is_live(reading->model, rule))
      continue;
    EACH_LITERAL(literal, reading->graph, rule) {
      Label own = label_of_member(reading, *literal);
      if (own.variable == NO_VARIABLE)
        continue;
      VECTOR_PUSH(reading->scratch, reading->of_variable[own.variable], rule);
      if (is_first && atom != reading->graph->goal &&
          (has_one_rule(reading->graph, atom) || all_rules_take(reading, atom, own)))
        reading->network->labels[atom] = own;
    }
    is_first = false;
  }
}

static void open_rule(Reading *reading, RuleId rule) {
  EACH_LITERAL(literal, reading->graph, rule)
    if (!is_negative(*literal) && !reading->model->marks[atom_of(*literal)]++)
      VECTOR_PUSH(reading->scratch, reading->body, atom_of(*literal));
}

static void read_body(Reading *reading, RuleId rule) {
  Atoms *body = &reading->body;
  body->count = 0;
  open_rule(reading, rule);
  for (uint32_t i = 0; i < body->count && body->count < LONGEST_READ_BODY; i++)
    if (reading->network->labels[body->at[i]].variable == NO_VARIABLE &&
        has_one_rule(reading->graph, body->at[i]))
      open_rule(reading, reading->graph->atoms.at[body->at[i]].first_rule);
  for (uint32_t i = 0; i < body->count; i++)
    reading->model->marks[body->at[i]] = 0;
  control_tick(reading->pool->control);
}

static void need_variable(Reading *reading, VariableId variable) {
  if (reading->network->is_needed[variable])
    return;
  reading->network->is_needed[variable] = true;
  reading->of_variable[variable].variable = variable;
  VECTOR_PUSH(reading->scratch, reading->families, reading->of_variable[variable]);
}

// A variable that every rule of a needed family gives a value is needed too.
static void follow_family(Reading *reading, Family family) {
  const Label *labels = reading->network->labels;
  Variables met = {0};
  for (uint32_t done = 0; done < family.count; done++) {
    read_body(reading, family.at[done]);
    for (uint32_t i = 0; i < reading->body.count; i++) {
      VariableId variable = labels[reading->body.at[i]].variable;
      if (variable != NO_VARIABLE && reading->counts[variable] == done &&
          reading->counts[variable]++ == 0)
        VECTOR_PUSH(reading->scratch, met, variable);
    }
  }
  for (uint32_t i = 0; i < met.count; i++) {
    if (reading->counts[met.at[i]] == family.count)
      need_variable(reading, met.at[i]);
    reading->counts[met.at[i]] = 0;
  }
}

static void need_atom(Reading *reading, AtomId atom) {
  Family family = {.variable = NO_VARIABLE};
  if (reading->network->labels[atom].variable != NO_VARIABLE) {
    need_variable(reading, reading->network->labels[atom].variable);
    return;
  }
  EACH_RULE(rule, reading->graph, atom)
    if (rule_is_live(reading->model, rule))
      VECTOR_PUSH(reading->scratch, family, rule);
  if (family.count > 1)
    VECTOR_PUSH(reading->scratch, reading->families, family);
  if (family.count != 1)
    return;
  EACH_LITERAL(literal, reading->graph, family.at[0]) {
    if (is_negative(*literal) || reading->is_needed[atom_of(*literal)])
      continue;
    reading->is_needed[atom_of(*literal)] = true;
    VECTOR_PUSH(reading->scratch, reading->waiting, atom_of(*literal));
  }
}

static bool is_in_tables(const Network *network, VariableId variable) {
  return variable != NO_VARIABLE && network->is_needed[variable] && network->sizes.at[variable] > 1;
}

// A variable that would make the table too large is left out, which only weakens the bound.
static Factor *new_factor(Reading *reading, Family family) {
  const Network *network = reading->network;
  Factor *factor = POOL_NEW(reading->pool, Factor);
  for (uint32_t done = 0; done < family.count; done++) {
    read_body(reading, family.at[done]);
    for (uint32_t i = 0; i < reading->body.count; i++) {
      VariableId variable = network->labels[reading->body.at[i]].variable;
      if (is_in_tables(network, variable))
        (void)factor_widen(network, factor, variable, (uint64_t)ENTRIES_PER_RULE * family.count);
    }
  }
  uint64_t size = factor_size(network, factor);
  factor->costs = pool_take(reading->pool, size * sizeof(Cost));
  for (uint64_t i = 0; i < size; i++)
    factor->costs[i] = COST_INFINITE;
  return factor;
}

// `counts` holds one past the value that the rule gives each variable, or 0 if it gives none.
static void lower_entries(const Reading *reading, Factor *factor, uint32_t place, uint64_t index,
                          Cost cost) {
  if (place == factor->width) {
    factor->costs[index] = cost_min(factor->costs[index], cost);
    control_tick(reading->pool->control);
    return;
  }
  uint32_t size = reading->network->sizes.at[factor->scope[place]];
  uint32_t given = reading->counts[factor->scope[place]];
  for (uint32_t value = given > 0 ? given - 1 : 0; value < (given > 0 ? given : size); value++)
    lower_entries(reading, factor, place + 1, index * size + value, cost);
}

static Cost claim_weight(Reading *reading, AtomId atom, uint32_t family) {
  const Problem *problem = reading->model->problem;
  if (atom >= problem->assumable_count)
    return 0;
  if (reading->owners[atom] == 0) {
    reading->owners[atom] = family + 1;
    reading->network->charged += problem->weights[atom];
  }
  return reading->owners[atom] == family + 1 ? problem->weights[atom] : 0;
}

// A weight is lost in a family that has a cheaper way round it, so it waits for the one that it
// belongs to.
static bool belongs_to(const Reading *reading, const Family *family, RuleId rule, AtomId atom) {
  const Network *network = reading->network;
  VariableId variable = network->labels[atom].variable;
  if (variable != NO_VARIABLE && network->is_needed[variable])
    return variable == family->variable;
  return family->variable == network->labels[head_of(reading->graph, rule)].variable;
}

static void enter_rule(Reading *reading, Factor *factor, uint32_t family, RuleId rule) {
  const Label *labels = reading->network->labels;
  Cost cost = 0;
  read_body(reading, rule);
  for (uint32_t i = 0; i < reading->body.count; i++) {
    Label label = labels[reading->body.at[i]];
    if (belongs_to(reading, &reading->families.at[family], rule, reading->body.at[i]))
      cost += claim_weight(reading, reading->body.at[i], family);
    if (label.variable != NO_VARIABLE)
      reading->counts[label.variable] = label.value + 1;
  }
  lower_entries(reading, factor, 0, 0, cost);
  for (uint32_t i = 0; i < reading->body.count; i++)
    if (labels[reading->body.at[i]].variable != NO_VARIABLE)
      reading->counts[labels[reading->body.at[i]].variable] = 0;
}

static void make_factors(Reading *reading) {
  const Problem *problem = reading->model->problem;
  Network *network = reading->network;
  network->constant = problem->base;
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    if (!sat_is_open(reading->model->sat, positive(atom))) {
      Cost weight = claim_weight(reading, atom, reading->families.count);
      network->constant += model_holds(reading->model, atom) ? weight : 0;
    }
  }
  for (uint32_t number = 0; number < reading->families.count; number++) {
    Family family = reading->families.at[number];
    Factor *factor = new_factor(reading, family);
    for (uint32_t i = 0; i < family.count; i++)
      enter_rule(reading, factor, number, family.at[i]);
    VECTOR_PUSH(reading->pool, network->factors, factor);
  }
}

void find_factors(Pool *pool, const Model *model, Network *network) {
  const Graph *graph = &model->problem->graph;
  Pool *scratch = pool_open(pool->control);
  Reading reading = {pool,
                     scratch,
                     model,
                     graph,
                     network,
                     POOL_ARRAY(scratch, Family, network->sizes.count),
                     .is_needed = POOL_ARRAY(scratch, bool, graph->atoms.count),
                     .counts = POOL_ARRAY(scratch, uint32_t, network->sizes.count),
                     .owners = POOL_ARRAY(scratch, uint32_t, model->problem->assumable_count)};
  network->is_needed = POOL_ARRAY(pool, bool, network->sizes.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (kind_of(graph, atom) == ATOM_DERIVED && !sat_denies(model->sat, positive(atom)))
      label_atom(&reading, atom);
  need_atom(&reading, graph->goal);
  while (reading.waiting.count > 0)
    need_atom(&reading, VECTOR_POP(reading.waiting));
  for (uint32_t i = 0; i < reading.families.count; i++)
    follow_family(&reading, reading.families.at[i]);
  make_factors(&reading);
  pool_close(scratch);
}
