// Takes the root that is cheapest to prove, counts its assumables as free, and goes on to the next
// (Takahashi and Matsuyama 1980). Costs only fall, so one run of Knuth's algorithm serves them all.
#include "solve/ascent.h"

typedef struct {
  Pool *pool;
  const Model *model;
  const Graph *graph;
  Cost *costs;     // by atom
  RuleId *reasons; // by derived atom: the rule of that cost
  bool *is_taken;
  Heap lowered;
  Atoms waiting;
  GreedyTree tree;
} Greed;

static void lower(Greed *greed, AtomId atom, Cost cost) {
  greed->costs[atom] = cost;
  heap_push(greed->pool, &greed->lowered, cost, &greed->costs[atom]);
}

// The goal's body may be long, and is looked at only in the end.
static void offer(Greed *greed, RuleId rule) {
  AtomId head = head_of(greed->graph, rule);
  greed->model->sat->effort += 4;
  if (greed->is_taken[head] || head == greed->graph->goal || !rule_may_prove(greed->model, rule))
    return;
  Cost cost = price_body(greed->graph, rule, greed->costs);
  // A reuse is free once some other root has taken what it needs, so it comes last.
  if (cost > 0 && greed->graph->atoms.at[head].is_reuse)
    cost += greed->model->problem->total;
  if (cost < greed->costs[head]) {
    greed->reasons[head] = rule;
    lower(greed, head, cost);
  }
}

static void take(Greed *greed, AtomId root) {
  VECTOR_PUSH(greed->pool, greed->waiting, root);
  while (greed->waiting.count > 0) {
    AtomId atom = VECTOR_POP(greed->waiting);
    if (greed->is_taken[atom])
      continue;
    greed->is_taken[atom] = true;
    lower(greed, atom, 0);
    if (is_assumable(greed->graph, atom)) {
      greed->tree.cost += greed->model->problem->weights[atom];
      continue;
    }
    EACH_LITERAL(literal, greed->graph, greed->reasons[atom]) {
      greed->tree.uses[atom_of(*literal)] += !is_negative(*literal);
      if (!is_negative(*literal))
        VECTOR_PUSH(greed->pool, greed->waiting, atom_of(*literal));
    }
  }
}

static void spread(Greed *greed) {
  while (greed->lowered.slots.count > 0) {
    Cost cost = heap_least(&greed->lowered);
    AtomId atom = (AtomId)((Cost *)heap_pop(&greed->lowered) - greed->costs);
    sat_spend(greed->model->sat, 16);
    if (cost > greed->costs[atom])
      continue;
    if (!greed->is_taken[atom] && is_root(greed->model, atom))
      take(greed, atom);
    else
      EACH_USE(rule, &greed->model->problem->index, atom)
        offer(greed, *rule);
  }
}

GreedyTree grow_greedily(Pool *pool, const Model *model, const Cost *unpaid) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  Greed greed = {pool,
                 model,
                 graph,
                 POOL_ARRAY(pool, Cost, graph->atoms.count),
                 POOL_ARRAY(pool, RuleId, graph->atoms.count),
                 POOL_ARRAY(pool, bool, graph->atoms.count),
                 .tree = {problem->base, POOL_ARRAY(pool, uint32_t, graph->atoms.count)}};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    bool is_free = atom < problem->assumable_count && model_holds(model, atom);
    bool is_paid = atom < problem->assumable_count && unpaid[atom] == 0;
    greed.costs[atom] = is_free ? 0 : is_paid ? problem->weights[atom] : COST_INFINITE;
  }
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    offer(&greed, rule);
  spread(&greed);
  greed.reasons[graph->goal] = graph->atoms.at[graph->goal].first_rule;
  if (isinf(price_body(graph, greed.reasons[graph->goal], greed.costs)))
    greed.tree.cost = COST_INFINITE;
  else
    take(&greed, graph->goal);
  return greed.tree;
}
