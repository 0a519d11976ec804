// Finds the variables among the conflicts of two hypotheses. Those that such conflicts connect make
// a variable if they fall into values, so that any two of different values conflict.
#include "base/partition.h"
#include "solve/network.h"

typedef struct {
  Pool *pool;
  const Model *model;
  Network *network;
  Atoms *rivals;    // by hypothesis
  Atoms *groups;    // by the least member
  uint32_t *stamps; // by hypothesis: one past the last one whose rival it was found to be
} Grouping;

// The hypotheses that each make the literal true alone, after the checked atoms on the way to them.
static void list_causes(const Grouping *grouping, Literal literal, Atoms *causes) {
  const Graph *graph = &grouping->model->problem->graph;
  causes->count = 0;
  if (!is_negative(literal))
    VECTOR_PUSH(grouping->pool, *causes, atom_of(literal));
  for (uint32_t i = 0; i < causes->count && causes->count < MOST_CAUSES; i++) {
    EACH_RULE(rule, graph, causes->at[i]) {
      const Literal *body = graph->bodies.at + graph->rules.at[rule].start;
      if (body_length(graph, rule) == 1 && !is_negative(*body))
        VECTOR_PUSH(grouping->pool, *causes, atom_of(*body));
    }
  }
}

static void note_rivals(Grouping *grouping, Partition partition, const Atoms sides[2]) {
  uint32_t count = grouping->model->problem->assumable_count;
  for (uint32_t i = 0; i < sides[0].count; i++) {
    for (uint32_t j = 0; j < sides[1].count; j++) {
      AtomId first = sides[0].at[i];
      AtomId second = sides[1].at[j];
      if (first >= count || second >= count || first == second)
        continue;
      partition_join(partition, first, second);
      VECTOR_PUSH(grouping->pool, grouping->rivals[first], second);
      VECTOR_PUSH(grouping->pool, grouping->rivals[second], first);
    }
    control_tick(grouping->pool->control);
  }
}

static void gather_groups(Grouping *grouping) {
  const Problem *problem = grouping->model->problem;
  const Graph *graph = &problem->graph;
  Partition partition = partition_open(grouping->pool, problem->assumable_count);
  Atoms sides[2] = {{0}};
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    if (kind_of(graph, head_of(graph, rule)) != ATOM_CHECKED ||
        !sat_denies(grouping->model->sat, positive(head_of(graph, rule))))
      continue;
    uint32_t open = 0;
    EACH_LITERAL(literal, graph, rule)
      if (!sat_holds(grouping->model->sat, *literal) && open++ < 2)
        list_causes(grouping, *literal, &sides[open - 1]);
    if (open == 2)
      note_rivals(grouping, partition, sides);
  }
  for (AtomId atom = 0; atom < problem->assumable_count; atom++)
    if (grouping->rivals[atom].count > 0 && !sat_denies(grouping->model->sat, positive(atom)))
      VECTOR_PUSH(grouping->pool, grouping->groups[partition_find(partition, atom)], atom);
}

static void stamp_rivals(Grouping *grouping, AtomId atom) {
  for (uint32_t i = 0; i < grouping->rivals[atom].count; i++)
    grouping->stamps[grouping->rivals[atom].at[i]] = atom + 1;
}

// Each member that has no value yet starts one, with all the others that are not its rivals.
static uint32_t assign_values(Grouping *grouping, Atoms group, uint32_t *populations) {
  Label *labels = grouping->network->labels;
  uint32_t count = 0;
  for (uint32_t i = 0; i < group.count; i++) {
    if (labels[group.at[i]].variable != NO_VARIABLE)
      continue;
    stamp_rivals(grouping, group.at[i]);
    for (uint32_t j = i; j < group.count; j++) {
      AtomId other = group.at[j];
      if (labels[other].variable == NO_VARIABLE && grouping->stamps[other] != group.at[i] + 1) {
        labels[other] = (Label){grouping->network->sizes.count, count};
        populations[count]++;
      }
    }
    count++;
    control_tick(grouping->pool->control);
  }
  return count;
}

static uint32_t count_rivals_of_other_values(Grouping *grouping, AtomId atom) {
  const Label *labels = grouping->network->labels;
  uint32_t count = 0;
  stamp_rivals(grouping, atom);
  for (uint32_t i = 0; i < grouping->rivals[atom].count; i++) {
    AtomId rival = grouping->rivals[atom].at[i];
    count += grouping->stamps[rival] > 0 && labels[rival].variable != NO_VARIABLE &&
             labels[rival].value != labels[atom].value;
    grouping->stamps[rival] = 0;
  }
  return count;
}

static void make_variable(Grouping *grouping, Atoms group, Pool *lasting) {
  Label *labels = grouping->network->labels;
  uint32_t *populations = POOL_ARRAY(grouping->pool, uint32_t, group.count);
  uint32_t size = assign_values(grouping, group, populations);
  bool is_variable = true;
  for (uint32_t i = 0; i < group.count && is_variable; i++)
    is_variable = count_rivals_of_other_values(grouping, group.at[i]) ==
                  group.count - populations[labels[group.at[i]].value];
  if (is_variable)
    VECTOR_PUSH(lasting, grouping->network->sizes, size);
  for (uint32_t i = 0; i < group.count && !is_variable; i++)
    labels[group.at[i]].variable = NO_VARIABLE;
}

void find_variables(Pool *pool, const Model *model, Network *network) {
  const Problem *problem = model->problem;
  Pool *scratch = pool_open(pool->control);
  uint32_t count = problem->assumable_count;
  Grouping grouping = {scratch,
                       model,
                       network,
                       POOL_ARRAY(scratch, Atoms, count),
                       POOL_ARRAY(scratch, Atoms, count),
                       POOL_ARRAY(scratch, uint32_t, count)};
  network->labels = POOL_ARRAY(pool, Label, problem->graph.atoms.count);
  for (AtomId atom = 0; atom < problem->graph.atoms.count; atom++)
    network->labels[atom].variable = NO_VARIABLE;
  gather_groups(&grouping);
  for (AtomId atom = 0; atom < count; atom++)
    if (grouping.groups[atom].count > 0)
      make_variable(&grouping, grouping.groups[atom], pool);
  network->choice_count = network->sizes.count;
  pool_close(scratch);
}
