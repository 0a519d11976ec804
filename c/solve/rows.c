// A network may have a choice for each row of a table, of which a solution makes only one. Rows
// that prove the same atoms become one variable, whose values are those atoms, if no two of them
// can apply at once.
#include "base/map.h"
#include "base/partition.h"
#include "solve/network.h"

typedef struct {
  Pool *pool;
  const Model *model;
  const Graph *graph;
  Network *network;
  RuleId *rules;    // by hypothesis: the one rule that it serves, or NO_RULE
  Partition tables; // of the rows
  uint32_t *stamps; // by variable: one past the last rule that has read it
  Atoms body;
} Joining;

#define NO_RULE UINT32_MAX

typedef struct {
  uint64_t scope;  // a hash of the variables that it reads
  uint64_t values; // and one of their values
  AtomId own;      // the hypothesis that only it has
} RowRule;

static RuleId only_use(const Joining *joining, AtomId atom) {
  RuleId only = NO_RULE;
  EACH_USE(rule, &joining->model->problem->index, atom) {
    if (kind_of(joining->graph, head_of(joining->graph, *rule)) != ATOM_DERIVED)
      continue;
    if (only != NO_RULE)
      return NO_RULE;
    only = *rule;
  }
  return only;
}

static bool is_link(const Graph *graph, AtomId atom) {
  return kind_of(graph, atom) == ATOM_DERIVED &&
         graph->atoms.at[atom].end_rule == graph->atoms.at[atom].first_rule + 1;
}

static RuleId rule_served(const Joining *joining, AtomId hypothesis) {
  RuleId rule = only_use(joining, hypothesis);
  for (uint32_t step = 0; rule != NO_RULE && step < LONGEST_READ_BODY; step++) {
    AtomId head = head_of(joining->graph, rule);
    RuleId outer = is_link(joining->graph, head) ? only_use(joining, head) : NO_RULE;
    if (outer == NO_RULE)
      return rule;
    rule = outer;
  }
  return NO_RULE;
}

static bool is_row_of(Joining *joining, Label label, uint32_t table) {
  return label.variable < joining->network->row_count &&
         partition_find(joining->tables, label.variable) == table;
}

static RowRule read_rule(Joining *joining, RuleId first, uint32_t table) {
  const Label *labels = joining->network->labels;
  RowRule read = {.own = NO_ATOM};
  Atoms *rules = &joining->body;
  rules->count = 0;
  VECTOR_PUSH(joining->pool, *rules, first);
  for (uint32_t i = 0; i < rules->count && i < LONGEST_READ_BODY; i++) {
    EACH_LITERAL(literal, joining->graph, rules->at[i]) {
      AtomId atom = atom_of(*literal);
      Label label = labels[atom];
      bool is_own =
          kind_of(joining->graph, atom) == ATOM_HYPOTHESIS && joining->rules[atom] == first;
      if (is_negative(*literal))
        continue;
      if (is_own && (is_row_of(joining, label, table) ||
                     (label.variable == NO_VARIABLE && read.own == NO_ATOM))) {
        read.own = atom;
      } else if (label.variable == NO_VARIABLE && is_link(joining->graph, atom)) {
        VECTOR_PUSH(joining->pool, *rules, joining->graph->atoms.at[atom].first_rule);
      } else if (label.variable != NO_VARIABLE && joining->stamps[label.variable] != first + 1) {
        joining->stamps[label.variable] = first + 1;
        read.scope += hash_thoroughly(label.variable + 1, 0);
        read.values += hash_thoroughly(label.variable + 1, label.value + 1);
      }
    }
  }
  return read;
}

// Rules with the same condition must be different outcomes of one row.
static bool exclude_each_other(Joining *joining, Atoms heads, uint32_t table, Atoms *owns) {
  const Label *labels = joining->network->labels;
  Map firsts = {0};
  uint64_t scope = 0;
  EACH_BETWEEN(head, heads.at, heads.at + heads.count) {
    EACH_RULE(rule, joining->graph, *head) {
      RowRule read = read_rule(joining, rule, table);
      scope = owns->count == 0 ? read.scope : scope;
      if (read.own == NO_ATOM || read.scope != scope)
        return false;
      Label label = labels[read.own];
      MapValue *row = map_at(joining->pool, &firsts, read.values, UINT64_MAX);
      if (row->number > 0 && (label.variable == NO_VARIABLE || row->number != label.variable + 2))
        return false;
      row->number = label.variable == NO_VARIABLE ? 1 : label.variable + 2;
      if (map_at(joining->pool, &firsts, read.values, label.value)->number++ > 0)
        return false;
      VECTOR_PUSH(joining->pool, *owns, read.own);
      control_tick(joining->pool->control);
    }
  }
  return true;
}

static void join_table(Joining *joining, Pool *lasting, Atoms heads, uint32_t table) {
  Network *network = joining->network;
  Atoms owns = {0};
  if (heads.count < 2 || !exclude_each_other(joining, heads, table, &owns))
    return;
  for (uint32_t value = 0; value < heads.count; value++)
    network->labels[heads.at[value]] = (Label){network->sizes.count, value};
  EACH_BETWEEN(own, owns.at, owns.at + owns.count)
    network->labels[*own] = network->labels[head_of(joining->graph, joining->rules[*own])];
  VECTOR_PUSH(lasting, network->sizes, heads.count);
}

void join_rows(Pool *pool, const Model *model, Network *network) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  uint32_t count = network->row_count = network->sizes.count;
  if (problem->index.has_cycle)
    return;
  Pool *scratch = pool_open(pool->control);
  Joining joining = {scratch,
                     model,
                     graph,
                     network,
                     POOL_ARRAY(scratch, RuleId, problem->assumable_count),
                     partition_open(scratch, count),
                     .stamps = POOL_ARRAY(scratch, uint32_t, 2 * (size_t)count)};
  uint32_t *rows = POOL_ARRAY(scratch, uint32_t, graph->atoms.count); // by head: one past its first
  bool *has_several = POOL_ARRAY(scratch, bool, count);
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    VariableId row = network->labels[atom].variable;
    joining.rules[atom] = rule_served(&joining, atom);
    if (row == NO_VARIABLE || joining.rules[atom] == NO_RULE)
      continue;
    uint32_t *first = &rows[head_of(graph, joining.rules[atom])];
    *first = *first > 0 ? *first : row + 1;
    partition_join(joining.tables, *first - 1, row);
  }
  Atoms *heads = POOL_ARRAY(scratch, Atoms, count);
  uint32_t *left = POOL_ARRAY(scratch, uint32_t, count);
  for (VariableId row = 0; row < count; row++)
    has_several[partition_find(joining.tables, row)] |= partition_find(joining.tables, row) != row;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (rows[atom] > 0)
      left[partition_find(joining.tables, rows[atom] - 1)]++;
  EACH_BETWEEN(atom, problem->index.components.members,
               problem->index.components.members + graph->atoms.count) {
    if (rows[*atom] == 0)
      continue;
    uint32_t table = partition_find(joining.tables, rows[*atom] - 1);
    VECTOR_PUSH(scratch, heads[table], *atom);
    if (--left[table] == 0 && has_several[table])
      join_table(&joining, pool, heads[table], table);
  }
  pool_close(scratch);
}
