// A tree that uses a rule has a path from a true atom down to that rule, and on to a leaf. If each
// atom has one rule in the tree, no rule lies on the path twice. So the tree pays for the unpaid
// weights along it, of those assumables that only one rule has.
#include "solve/ascent.h"

typedef struct {
  Pool *pool;
  const Model *model;
  const Graph *graph;
  Cost headroom;
  Cost *tolls;       // by rule; COST_INFINITE if no tree can use it
  uint32_t *lacking; // by rule: its derived literals that have no distance yet
  Cost *rests;       // by rule: the greatest distance of those from the leaves
  Heap frontier;
} Detours;

static void find_tolls(Detours *detours, const Cost *unpaid) {
  const Problem *problem = detours->model->problem;
  const uint32_t *starts = problem->index.use_starts;
  for (RuleId rule = 0; rule < detours->graph->rules.count; rule++) {
    detours->rests[rule] = COST_INFINITE;
    if (!rule_may_prove(detours->model, rule)) {
      detours->tolls[rule] = COST_INFINITE;
      continue;
    }
    EACH_LITERAL(literal, detours->graph, rule) {
      AtomId atom = atom_of(*literal);
      if (is_negative(*literal))
        continue;
      if (atom >= problem->assumable_count)
        detours->lacking[rule]++;
      else if (starts[atom + 1] == starts[atom] + 1)
        detours->tolls[rule] += unpaid[atom];
    }
  }
}

static Cost *no_distances(const Detours *detours) {
  Cost *distances = pool_take(detours->pool, detours->graph->atoms.count * sizeof(Cost));
  for (AtomId atom = 0; atom < detours->graph->atoms.count; atom++)
    distances[atom] = COST_INFINITE;
  return distances;
}

static void approach(Detours *detours, Cost *distance, Cost cost) {
  if (cost >= *distance || cost > detours->headroom)
    return;
  *distance = cost;
  heap_push(detours->pool, &detours->frontier, cost, distance);
}

// NO_ATOM after the last.
static AtomId nearest(Detours *detours, const Cost *distances) {
  while (detours->frontier.slots.count > 0) {
    Cost cost = heap_least(&detours->frontier);
    const Cost *distance = heap_pop(&detours->frontier);
    sat_spend(detours->model->sat, 32);
    if (cost == *distance)
      return (AtomId)(distance - distances);
  }
  return NO_ATOM;
}

static void complete(Detours *detours, Cost *distances, RuleId rule, Cost rest) {
  detours->rests[rule] = rest;
  approach(detours, &distances[head_of(detours->graph, rule)], detours->tolls[rule] + rest);
}

static void measure_from_leaves(Detours *detours) {
  Cost *distances = no_distances(detours);
  for (RuleId rule = 0; rule < detours->graph->rules.count; rule++)
    if (detours->lacking[rule] == 0)
      complete(detours, distances, rule, 0);
  for (AtomId atom; (atom = nearest(detours, distances)) != NO_ATOM;)
    EACH_USE(rule, &detours->model->problem->index, atom)
      if (!isinf(detours->tolls[*rule]) && --detours->lacking[*rule] == 0)
        complete(detours, distances, *rule, distances[atom]);
}

static const Cost *measure_from_truths(Detours *detours) {
  const Graph *graph = detours->graph;
  Cost *distances = no_distances(detours);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (kind_of(graph, atom) == ATOM_DERIVED && model_holds(detours->model, atom))
      approach(detours, &distances[atom], 0);
  for (AtomId head; (head = nearest(detours, distances)) != NO_ATOM;)
    EACH_RULE(rule, graph, head)
      EACH_LITERAL(literal, graph, rule)
        if (kind_of(graph, atom_of(*literal)) == ATOM_DERIVED)
          approach(detours, &distances[atom_of(*literal)], distances[head] + detours->tolls[rule]);
  return distances;
}

void refuse_detours(Pool *pool, Model *model, const Cost *unpaid, Cost headroom) {
  const Graph *graph = &model->problem->graph;
  Detours detours = {pool,
                     model,
                     graph,
                     headroom,
                     POOL_ARRAY(pool, Cost, graph->rules.count),
                     POOL_ARRAY(pool, uint32_t, graph->rules.count),
                     .rests = POOL_ARRAY(pool, Cost, graph->rules.count)};
  find_tolls(&detours, unpaid);
  measure_from_leaves(&detours);
  const Cost *above = measure_from_truths(&detours);
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    AtomId head = head_of(graph, rule);
    if (kind_of(graph, head) == ATOM_DERIVED && !model_borrows_pick(model, rule) &&
        above[head] + detours.tolls[rule] + detours.rests[rule] > headroom &&
        sat_is_open(model->sat, model->picks[rule]))
      sat_imply(model->sat, negated(model->picks[rule]));
  }
  sat_spend(model->sat, 2 * graph_size(graph));
}
