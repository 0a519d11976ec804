// A family is a set of rules of which every tree uses one: those of an atom that is needed, or
// those that assume some value of a variable that is. Each family gives a table.
#include "solve/network.h"

typedef struct {
  RuleId *at;
  uint32_t count;
  uint32_t capacity;
  VariableId variable; // NO_VARIABLE if they are the rules of one atom
} RuleFamily;

typedef struct {
  Pool *pool;
  Pool *scratch;
  const Model *model;
  const Graph *graph;
  Network *network;
  RuleFamily *of_variable;
  VECTOR(RuleFamily) families; // that are needed
  bool *is_needed;             // by atom
  Atoms waiting;
  Atoms body;       // of one rule, with what its atoms of one rule stand for
  uint32_t *counts; // by variable; scratch
  uint32_t *owners; // by assumable: one past the family that has its weight
} FactorFinder;

// The rule's only derived atom, if no other rule has it and it has no label. Otherwise NO_ATOM.
static AtomId delegate_of(const FactorFinder *finder, RuleId rule) {
  const uint32_t *starts = finder->model->problem->index.use_starts;
  AtomId only = NO_ATOM;
  uint32_t count = 0;
  EACH_LITERAL(literal, finder->graph, rule) {
    if (kind_of(finder->graph, atom_of(*literal)) == ATOM_DERIVED) {
      only = atom_of(*literal);
      count++;
    }
  }
  bool is_own = count == 1 && starts[only + 1] == starts[only] + 1 &&
                finder->network->labels[only].variable == NO_VARIABLE;
  return is_own && finder->graph->atoms.at[only].end_rule >
                       finder->graph->atoms.at[only].first_rule + 1
             ? only
             : NO_ATOM;
}

// A value may be assumed only after the choice among its rules.
static void add_to_family(FactorFinder *finder, RuleId rule, Label label) {
  AtomId delegate = delegate_of(finder, rule);
  if (delegate == NO_ATOM) {
    VECTOR_PUSH(finder->scratch, finder->of_variable[label.variable], rule);
    return;
  }
  finder->network->labels[delegate] = label;
  EACH_RULE(own, finder->graph, delegate)
    if (rule_is_live(finder->model, own))
      VECTOR_PUSH(finder->scratch, finder->of_variable[label.variable], own);
}

static void list_rules(FactorFinder *finder, AtomId atom) {
  const Network *network = finder->network;
  EACH_RULE(rule, finder->graph, atom) {
    if (!rule_is_live(finder->model, rule))
      continue;
    if (is_a_value(finder->graph, network, atom))
      VECTOR_PUSH(finder->scratch, finder->of_variable[network->labels[atom].variable], rule);
    EACH_LITERAL(literal, finder->graph, rule) {
      Label own = label_of_member(finder->graph, network, *literal);
      if (own.variable != NO_VARIABLE)
        add_to_family(finder, rule, own);
    }
  }
}

// A tree that uses the rule has all these atoms.
static void read_rule(FactorFinder *finder, RuleId rule) {
  AtomId head = head_of(finder->graph, rule);
  read_body(finder->scratch, finder->model, finder->network, rule, &finder->body);
  if (finder->network->labels[head].variable != NO_VARIABLE)
    VECTOR_PUSH(finder->scratch, finder->body, head);
}

static void need_variable(FactorFinder *finder, VariableId variable) {
  if (finder->network->is_needed[variable])
    return;
  finder->network->is_needed[variable] = true;
  finder->of_variable[variable].variable = variable;
  VECTOR_PUSH(finder->scratch, finder->families, finder->of_variable[variable]);
}

// A variable that every rule of a needed family gives a value is needed too.
static void follow_family(FactorFinder *finder, RuleFamily family) {
  const Label *labels = finder->network->labels;
  Variables met = {0};
  for (uint32_t done = 0; done < family.count; done++) {
    read_rule(finder, family.at[done]);
    for (uint32_t i = 0; i < finder->body.count; i++) {
      VariableId variable = labels[finder->body.at[i]].variable;
      if (variable != NO_VARIABLE && finder->counts[variable] == done &&
          finder->counts[variable]++ == 0)
        VECTOR_PUSH(finder->scratch, met, variable);
    }
  }
  for (uint32_t i = 0; i < met.count; i++) {
    if (finder->counts[met.at[i]] == family.count)
      need_variable(finder, met.at[i]);
    finder->counts[met.at[i]] = 0;
  }
}

static void need_atom(FactorFinder *finder, AtomId atom) {
  RuleFamily family = {.variable = NO_VARIABLE};
  if (finder->network->labels[atom].variable != NO_VARIABLE) {
    need_variable(finder, finder->network->labels[atom].variable);
    return;
  }
  EACH_RULE(rule, finder->graph, atom)
    if (rule_is_live(finder->model, rule))
      VECTOR_PUSH(finder->scratch, family, rule);
  if (family.count > 1)
    VECTOR_PUSH(finder->scratch, finder->families, family);
  if (family.count != 1)
    return;
  EACH_LITERAL(literal, finder->graph, family.at[0]) {
    if (is_negative(*literal) || finder->is_needed[atom_of(*literal)])
      continue;
    finder->is_needed[atom_of(*literal)] = true;
    VECTOR_PUSH(finder->scratch, finder->waiting, atom_of(*literal));
  }
}

static bool is_in_tables(const Network *network, VariableId variable) {
  return variable != NO_VARIABLE && network->is_needed[variable] && network->sizes.at[variable] > 1;
}

// A variable that would make the table too large is left out, which only weakens the bound.
static CostTable new_table(FactorFinder *finder, RuleFamily family) {
  const Network *network = finder->network;
  const uint32_t *sizes = network->sizes.at;
  CostTable table = {0};
  size_t size = 1;
  for (uint32_t done = 0; done < family.count; done++) {
    read_rule(finder, family.at[done]);
    for (uint32_t i = 0; i < finder->body.count; i++) {
      VariableId variable = network->labels[finder->body.at[i]].variable;
      if (!is_in_tables(network, variable) || stride_in(sizes, table.scope, variable) > 0 ||
          table.scope.count == WIDEST_FACTOR ||
          (uint64_t)size * sizes[variable] > (uint64_t)ENTRIES_PER_RULE * family.count)
        continue;
      VECTOR_PUSH(finder->pool, table.scope, variable);
      size *= sizes[variable];
    }
  }
  table.costs = pool_take(finder->pool, size * sizeof(Cost));
  for (size_t i = 0; i < size; i++)
    table.costs[i] = COST_INFINITE;
  return table;
}

// `counts` holds one past the value that the rule gives each variable, or 0 if it gives none.
static void lower_entries(const FactorFinder *finder, const CostTable *table, uint32_t place,
                          uint64_t index, Cost cost) {
  if (place == table->scope.count) {
    table->costs[index] = cost_min(table->costs[index], cost);
    control_tick(finder->pool->control);
    return;
  }
  uint32_t size = finder->network->sizes.at[table->scope.at[place]];
  uint32_t given = finder->counts[table->scope.at[place]];
  for (uint32_t value = given > 0 ? given - 1 : 0; value < (given > 0 ? given : size); value++)
    lower_entries(finder, table, place + 1, index * size + value, cost);
}

static Cost claim_weight(FactorFinder *finder, AtomId atom, uint32_t family) {
  const Problem *problem = finder->model->problem;
  if (atom >= problem->assumable_count)
    return 0;
  if (finder->owners[atom] == 0) {
    finder->owners[atom] = family + 1;
    finder->network->charged += problem->weights[atom];
  }
  return finder->owners[atom] == family + 1 ? problem->weights[atom] : 0;
}

// A weight is lost in a family that has a cheaper way round it, so it waits for the one that it
// belongs to.
static bool belongs_to(const FactorFinder *finder, const RuleFamily *family, RuleId rule,
                       AtomId atom) {
  const Network *network = finder->network;
  VariableId variable = network->labels[atom].variable;
  if (variable != NO_VARIABLE && network->is_needed[variable])
    return variable == family->variable;
  return family->variable == network->labels[head_of(finder->graph, rule)].variable;
}

static void enter_rule(FactorFinder *finder, const CostTable *table, uint32_t family, RuleId rule) {
  const Label *labels = finder->network->labels;
  Cost cost = 0;
  read_rule(finder, rule);
  for (uint32_t i = 0; i < finder->body.count; i++) {
    Label label = labels[finder->body.at[i]];
    if (belongs_to(finder, &finder->families.at[family], rule, finder->body.at[i]))
      cost += claim_weight(finder, finder->body.at[i], family);
    if (label.variable != NO_VARIABLE)
      finder->counts[label.variable] = label.value + 1;
  }
  lower_entries(finder, table, 0, 0, cost);
  for (uint32_t i = 0; i < finder->body.count; i++)
    if (labels[finder->body.at[i]].variable != NO_VARIABLE)
      finder->counts[labels[finder->body.at[i]].variable] = 0;
}

static void make_factors(FactorFinder *finder) {
  const Problem *problem = finder->model->problem;
  Network *network = finder->network;
  network->constant = problem->base;
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    if (!sat_is_open(finder->model->sat, positive(atom))) {
      Cost weight = claim_weight(finder, atom, finder->families.count);
      network->constant += model_holds(finder->model, atom) ? weight : 0;
    }
  }
  for (uint32_t number = 0; number < finder->families.count; number++) {
    RuleFamily family = finder->families.at[number];
    CostTable table = new_table(finder, family);
    for (uint32_t i = 0; i < family.count; i++)
      enter_rule(finder, &table, number, family.at[i]);
    VECTOR_PUSH(finder->pool, network->tables, table);
  }
}

void find_factors(Pool *pool, const Model *model, Network *network) {
  const Graph *graph = &model->problem->graph;
  Pool *scratch = pool_open(pool->control);
  FactorFinder finder = {pool,
                         scratch,
                         model,
                         graph,
                         network,
                         POOL_ARRAY(scratch, RuleFamily, network->sizes.count),
                         .is_needed = POOL_ARRAY(scratch, bool, graph->atoms.count),
                         .counts = POOL_ARRAY(scratch, uint32_t, network->sizes.count),
                         .owners = POOL_ARRAY(scratch, uint32_t, model->problem->assumable_count)};
  network->is_needed = POOL_ARRAY(pool, bool, network->sizes.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (kind_of(graph, atom) == ATOM_DERIVED && !sat_denies(model->sat, positive(atom)))
      list_rules(&finder, atom);
  need_atom(&finder, graph->goal);
  while (finder.waiting.count > 0)
    need_atom(&finder, VECTOR_POP(finder.waiting));
  for (uint32_t i = 0; i < finder.families.count; i++)
    follow_family(&finder, finder.families.at[i]);
  make_factors(&finder);
  pool_close(scratch);
}
