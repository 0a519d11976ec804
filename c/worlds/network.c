#include "worlds/network.h"

#include <stdlib.h>

static const Finding NEVER = {NO_VARIABLE, 0, true};

typedef struct {
  VECTOR(const Cube *) cubes;
  uint32_t level;
  uint32_t number;
  uint32_t family;
  TableRows rows;
  Variables parents;
  double size; // of their combinations
} Group;

static uint32_t new_head(BeliefNetwork *network) {
  VECTOR_PUSH(network->pool, network->heads, NEVER);
  return network->heads.count - 1;
}

static TableRow *new_row(const BeliefNetwork *network, RandomVariable draw) {
  TableRow *row = POOL_NEW(network->pool, TableRow);
  row->draw = draw;
  row->heads = memset(pool_take(network->pool, draw.outcomes * sizeof(uint32_t)), 0xFF,
                      draw.outcomes * sizeof(uint32_t));
  return row;
}

static TableRow *sure_row(const BeliefNetwork *network, uint32_t head) {
  TableRow *row = new_row(network, (RandomVariable){.outcomes = 1});
  row->heads[0] = head;
  return row;
}

// For rows that cannot meet, or have one head and one draw.
static void add_variable(BeliefNetwork *network, TableRows rows) {
  Variables parents = {0};
  double size = find_parents(network, rows, &parents);
  Draft draft = draft_open(network, parents, size);
  bool fits = draft_add(network, &draft, rows);
  assert(fits);
  (void)fits;
  draft_finish(network, &draft);
}

static uint32_t first_outcome(BeliefNetwork *network, uint32_t variable) {
  if (network->first_outcomes[variable] == 0) {
    TableRow *row = new_row(network, network->cubes->formula->variables.at[variable]);
    for (uint32_t outcome = 0; outcome < row->draw.outcomes; outcome++)
      row->heads[outcome] = new_head(network);
    network->first_outcomes[variable] = row->heads[0];
    add_variable(network, (TableRows){&row, 1, 1});
  }
  return network->first_outcomes[variable];
}

static Finding finding_of_head(const BeliefNetwork *network, uint32_t head, bool is_negated) {
  Finding finding = network->heads.at[head];
  if (finding.variable != NO_VARIABLE && network->sizes.at[finding.variable] == 1)
    finding.variable = NO_VARIABLE;
  finding.is_negated ^= is_negated;
  return finding;
}

Finding network_finding(BeliefNetwork *network, Signal signal) {
  const Formula *formula = network->cubes->formula;
  GateId gate = signal_number(signal);
  if (!is_outcome(formula, signal))
    return finding_of_head(network, gate,
                           signal_is_negated(signal) != is_disjunction(formula, gate));
  uint32_t first = first_outcome(network, variable_of(formula, signal));
  return finding_of_head(network, first + outcome_number(formula, signal),
                         signal_is_negated(signal) && gate_kind(formula, gate) == GATE_OUTCOME);
}

// False if it can never hold.
static bool add_condition(const BeliefNetwork *network, TableRow *row, Finding finding) {
  if (finding.variable != NO_VARIABLE)
    VECTOR_PUSH(network->pool, row->conditions, finding);
  return finding.variable != NO_VARIABLE || !finding.is_negated;
}

// The cubes of a private variable share one row, which `shared` holds. NULL if there is no new one.
static TableRow *row_of_cube(BeliefNetwork *network, const Cube *cube, TableRow **shared) {
  const Cubes *cubes = network->cubes;
  const Formula *formula = cubes->formula;
  uint32_t variable =
      cube->outcome == NO_SIGNAL ? NO_VARIABLE : variable_of(formula, cube->outcome);
  bool draws = variable != NO_VARIABLE && !cubes->is_public[variable];
  TableRow *row = draws ? shared[variable] : sure_row(network, cube->head);
  bool is_new = !draws || !row;
  if (draws) {
    row = shared[variable] = row ? row : new_row(network, formula->variables.at[variable]);
    row->heads[outcome_number(formula, cube->outcome)] = cube->head;
  } else if (variable != NO_VARIABLE) {
    is_new = add_condition(network, row, network_finding(network, cube->outcome));
  }
  for (uint32_t i = cube->start; i < cube->end && is_new; i++)
    is_new = add_condition(network, row, network_finding(network, cubes->literals.at[i]));
  return is_new ? row : NULL;
}

// Leaves the row two conditions at most.
static void fold_conditions(BeliefNetwork *network, TableRow *row) {
  Findings all = row->conditions;
  uint32_t next = 1;
  for (; next + 1 < all.count; next++) {
    TableRow *both = sure_row(network, new_head(network));
    bool may_hold = add_condition(network, both, all.at[next - 1]) &&
                    add_condition(network, both, all.at[next]);
    add_variable(network, (TableRows){&both, may_hold, 1});
    all.at[next] = finding_of_head(network, both->heads[0], false);
  }
  row->conditions = (Findings){0};
  for (next--; next < all.count; next++)
    if (!add_condition(network, row, all.at[next]))
      memset(row->heads, 0xFF, row->draw.outcomes * sizeof(uint32_t));
}

// Whatever one table cannot hold becomes a chain of small ones, which each add a cube to an atom.
static void add_as_chains(BeliefNetwork *network, const Group *group, TableRow **shared) {
  const Formula *formula = network->cubes->formula;
  for (uint32_t i = 0; i < group->cubes.count; i++) {
    Signal outcome = group->cubes.at[i]->outcome;
    if (outcome != NO_SIGNAL && !shared[variable_of(formula, outcome)])
      network->cubes->is_public[variable_of(formula, outcome)] = true;
    if (outcome != NO_SIGNAL)
      shared[variable_of(formula, outcome)] = NULL;
  }
  for (uint32_t i = 0; i < group->cubes.count; i++) {
    Cube cube = *group->cubes.at[i];
    GateId atom = cube.head;
    cube.head = new_head(network);
    TableRow *rows[] = {row_of_cube(network, &cube, shared), sure_row(network, cube.head)};
    if (!rows[0])
      continue;
    fold_conditions(network, rows[0]);
    bool may_hold = add_condition(network, rows[1], finding_of_head(network, atom, false));
    add_variable(network, (TableRows){rows, 1U + may_hold, 2});
    network->heads.at[atom] = network->heads.at[cube.head];
  }
}

static void read_group(BeliefNetwork *network, Group *group, TableRow **shared) {
  for (uint32_t i = 0; i < group->cubes.count; i++) {
    TableRow *row = row_of_cube(network, group->cubes.at[i], shared);
    if (row)
      VECTOR_PUSH(network->pool, group->rows, row);
  }
  group->size = find_parents(network, group->rows, &group->parents);
  group->family = network->cubes->formula->gates.at[group->number].family;
}

// 0 for siblings, which have one family and the same parents.
static int compare_kin(const Group *left, const Group *right) {
  if (left->family != right->family)
    return left->family < right->family ? -1 : 1;
  if (left->parents.count != right->parents.count)
    return left->parents.count < right->parents.count ? -1 : 1;
  return left->parents.count == 0 ? 0
                                  : memcmp(left->parents.at, right->parents.at,
                                           left->parents.count * sizeof(VariableId));
}

static int by_level_and_parents(const void *a, const void *b) {
  const Group *left = a;
  const Group *right = b;
  if (left->level != right->level)
    return left->level < right->level ? -1 : 1;
  int order = compare_kin(left, right);
  return order != 0 ? order : (left->number > right->number) - (left->number < right->number);
}

// Gives the first group of another family, or with other parents.
static Group *add_siblings(BeliefNetwork *network, Group *first, const Group *last,
                           TableRow **shared) {
  Group *end = first;
  double rows = 0;
  for (; end < last && compare_kin(first, end) == 0; end++)
    rows += end->rows.count;
  VECTOR(Draft) drafts = {0};
  for (const Group *group = first; group < end; group++) {
    bool is_placed = false;
    for (uint32_t i = drafts.count; !is_placed && i-- > 0 && drafts.count - i <= MOST_DRAFTS_TRIED;)
      is_placed = draft_add(network, &drafts.at[i], group->rows);
    if (!is_placed && group->size <= CELLS_PER_ROW * rows && group->size < INT32_MAX) {
      Draft draft = draft_open(network, group->parents, group->size);
      is_placed = draft_add(network, &draft, group->rows);
      if (is_placed)
        VECTOR_PUSH(network->pool, drafts, draft);
    }
    if (!is_placed)
      add_as_chains(network, group, shared);
  }
  for (uint32_t i = 0; i < drafts.count; i++)
    draft_finish(network, &drafts.at[i]);
  return end;
}

BeliefNetwork *make_network(Pool *scratch, const Cubes *cubes, Pool *lasting, Diagram *diagram) {
  const Formula *formula = cubes->formula;
  BeliefNetwork *network = POOL_NEW(scratch, BeliefNetwork);
  *network =
      (BeliefNetwork){scratch, lasting, diagram, cubes,
                      .first_outcomes = POOL_ARRAY(scratch, uint32_t, formula->variables.count)};
  while (network->heads.count < formula->gates.count)
    (void)new_head(network);
  network->heads.at[0].is_negated = false;
  VECTOR(Group) groups = {0};
  VECTOR_RESERVE(scratch, groups, 1);
  uint32_t *places = POOL_ARRAY(scratch, uint32_t, formula->gates.count);
  for (const Cube *cube = cubes->all.at; cube < cubes->all.at + cubes->all.count; cube++) {
    GateId group = cubes->groups[cube->head];
    if (places[group] == 0) {
      VECTOR_PUSH(scratch, groups, (Group){.level = cubes->levels[group], .number = group});
      places[group] = groups.count;
    }
    VECTOR_PUSH(scratch, groups.at[places[group] - 1].cubes, cube);
  }
  qsort(groups.at, groups.count, sizeof(Group), by_level_and_parents);
  TableRow **shared = POOL_ARRAY(scratch, TableRow *, formula->variables.count);
  for (Group *group = groups.at, *end = group; group < groups.at + groups.count;) {
    for (; end < groups.at + groups.count && end->level == group->level; end++)
      read_group(network, end, shared);
    qsort(group, (size_t)(end - group), sizeof(Group), by_level_and_parents);
    while (group < end)
      group = add_siblings(network, group, end, shared);
  }
  return network;
}
