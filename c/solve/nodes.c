// A network may have a choice for each row of a table. The atoms that those rows prove are then the
// values of one node, and they exclude each other because their parents' values do. The atoms of a
// family, and those that draw on the same choices, are put to that test, parents first.
#include <stdlib.h>

#include "base/map.h"
#include "base/partition.h"
#include "solve/network.h"

// A rule, with the labels of its body.
typedef struct {
  AtomId head;
  uint32_t key; // for sorting
  VECTOR(Label) labels;
} LabelledRule;

typedef struct {
  uint32_t start; // into the rules
  uint32_t end;
} RuleRange;

typedef struct {
  Pool *pool;
  const Model *model;
  const Graph *graph;
  Network *network;
  Atoms body;
  VECTOR(LabelledRule) rules;
  VECTOR(RuleRange) ranges; // whose rules have agreed on each variable so far
} NodeFinder;

static void list_rules(NodeFinder *finder, Atoms heads) {
  finder->rules.count = 0;
  for (uint32_t i = 0; i < heads.count; i++) {
    EACH_RULE(rule, finder->graph, heads.at[i]) {
      if (!rule_is_live(finder->model, rule))
        continue;
      LabelledRule read = {.head = heads.at[i]};
      read_body(finder->pool, finder->model, finder->network, rule, &finder->body);
      for (uint32_t j = 0; j < finder->body.count; j++)
        if (finder->network->labels[finder->body.at[j]].variable != NO_VARIABLE)
          VECTOR_PUSH(finder->pool, read.labels, finder->network->labels[finder->body.at[j]]);
      VECTOR_PUSH(finder->pool, finder->rules, read);
    }
  }
}

// Makes the values of the variable their keys. False unless all have one, and not all the same.
static bool tells_apart(NodeFinder *finder, RuleRange range, VariableId variable) {
  bool differs = false;
  for (uint32_t i = range.start; i < range.end; i++, control_tick(finder->pool->control)) {
    LabelledRule *rule = &finder->rules.at[i];
    uint32_t place = 0;
    while (place < rule->labels.count && rule->labels.at[place].variable != variable)
      place++;
    if (place == rule->labels.count)
      return false;
    rule->key = rule->labels.at[place].value;
    differs |= rule->key != finder->rules.at[range.start].key;
  }
  return differs;
}

static int by_key(const void *a, const void *b) {
  const LabelledRule *left = a;
  const LabelledRule *right = b;
  return (left->key > right->key) - (left->key < right->key);
}

// False if two of the rules have different heads, and no variable tells them all apart.
static bool split(NodeFinder *finder, RuleRange range) {
  LabelledRule *rules = finder->rules.at;
  bool has_one_head = true;
  for (uint32_t i = range.start; i < range.end; i++)
    has_one_head &= rules[i].head == rules[range.start].head;
  if (has_one_head)
    return true;
  uint32_t place = 0;
  while (place < rules[range.start].labels.count &&
         !tells_apart(finder, range, rules[range.start].labels.at[place].variable))
    place++;
  if (place == rules[range.start].labels.count)
    return false;
  qsort(rules + range.start, range.end - range.start, sizeof *rules, by_key);
  for (uint32_t start = range.start, end = start + 1; end <= range.end; end++) {
    if (end < range.end && rules[end].key == rules[start].key)
      continue;
    VECTOR_PUSH(finder->pool, finder->ranges, (RuleRange){start, end});
    start = end;
  }
  return true;
}

static bool exclude_each_other(NodeFinder *finder, Atoms heads) {
  bool holds = true;
  list_rules(finder, heads);
  finder->ranges.count = 0;
  VECTOR_PUSH(finder->pool, finder->ranges, (RuleRange){0, finder->rules.count});
  while (holds && finder->ranges.count > 0)
    holds = split(finder, VECTOR_POP(finder->ranges));
  return holds;
}

static void try_node(NodeFinder *finder, Atoms heads, Pool *lasting) {
  Network *network = finder->network;
  bool is_known = true;
  for (uint32_t i = 0; i < heads.count; i++)
    is_known &= network->labels[heads.at[i]].variable != NO_VARIABLE &&
                network->labels[heads.at[i]].variable == network->labels[heads.at[0]].variable;
  if (is_known || !exclude_each_other(finder, heads))
    return;
  for (uint32_t value = 0; value < heads.count; value++)
    network->labels[heads.at[value]] = (Label){network->sizes.count, value};
  VECTOR_PUSH(lasting, network->sizes, heads.count);
}

// The choices are numbered after the atoms. Each rule draws on the last that it names.
static Partition join_by_choices(const NodeFinder *finder) {
  const Graph *graph = finder->graph;
  Partition partition =
      partition_open(finder->pool, graph->atoms.count + finder->network->sizes.count);
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    VariableId choice = NO_VARIABLE;
    EACH_LITERAL(literal, graph, rule)
      if (label_of_member(graph, finder->network, *literal).variable != NO_VARIABLE)
        choice = finder->network->labels[atom_of(*literal)].variable;
    if (choice != NO_VARIABLE && may_have_a_label(finder->model, head_of(graph, rule)))
      partition_join(partition, head_of(graph, rule), graph->atoms.count + choice);
  }
  return partition;
}

static Partition join_by_families(const NodeFinder *finder) {
  const Graph *graph = finder->graph;
  Partition partition = partition_open(finder->pool, graph->atoms.count);
  Map firsts = {0};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    if (!may_have_a_label(finder->model, atom) || graph->atoms.at[atom].family == 0)
      continue;
    MapValue *first = map_at(finder->pool, &firsts, graph->atoms.at[atom].family, 0);
    first->number = first->number > 0 ? first->number : atom + 1;
    partition_join(partition, atom, (AtomId)first->number - 1);
  }
  return partition;
}

// By the last atom of each.
static const Atoms *list_groups(const NodeFinder *finder, Partition partition) {
  uint32_t count = finder->graph->atoms.count;
  Atoms *groups = POOL_ARRAY(finder->pool, Atoms, count);
  AtomId *lasts = POOL_ARRAY(finder->pool, AtomId, count);
  for (AtomId atom = 0; atom < count; atom++)
    lasts[partition_find(partition, atom)] = atom;
  for (AtomId atom = 0; atom < count; atom++)
    if (may_have_a_label(finder->model, atom) &&
        lasts[partition_find(partition, atom)] != partition_find(partition, atom))
      VECTOR_PUSH(finder->pool, groups[lasts[partition_find(partition, atom)]], atom);
  return groups;
}

void find_nodes(Pool *pool, const Model *model, Network *network) {
  const Graph *graph = &model->problem->graph;
  NodeFinder finder = {pool_open(pool->control), model, graph, .network = network};
  const Atoms *families = list_groups(&finder, join_by_families(&finder));
  const Atoms *choosers = list_groups(&finder, join_by_choices(&finder));
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    try_node(&finder, families[atom], pool);
    try_node(&finder, choosers[atom], pool);
  }
  pool_close(finder.pool);
}
