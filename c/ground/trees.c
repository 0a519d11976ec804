#include "ground/trees.h"

// Costs double with each level of sharing, and must stay finite.
static const Cost LARGEST_COST = 1e305;

Trees ground_trees(Workspace *space, const Assignment *assignment, const Cycles *cycles) {
  const GroundProblem *problem = &assignment->graph->problem;
  Trees trees = {.space = space, .assignment = assignment, .cycles = cycles};
  trees.costs = GROUND_TAKE(space, Cost, problem->atom_count);
  if (cycles->any) {
    trees.rank = GROUND_TAKE(space, uint32_t, problem->atom_count);
    trees.ranked_in_body = GROUND_TAKE(space, uint32_t, problem->rule_count);
    trees.heap = ground_heap(space, problem->atom_count);
  }
  return trees;
}

static Cost body_cost(const Trees *trees, RuleIndex rule) {
  const IndexRange body = graph_body(trees->assignment->graph, rule);
  Cost sum = 0;
  GROUND_EACH(atom, body)
    sum += trees->true_is_free && trees->assignment->truth[*atom] == TRUTH_TRUE
               ? 0
               : trees->costs[*atom];
  ground_spend(trees->space, 1 + body.end - body.begin);
  return cost_min(sum, LARGEST_COST);
}

static void price_in_order(Trees *trees) {
  for (uint32_t i = 0; i < trees->cycles->count; i++) {
    const GroundAtom head = trees->cycles->order[i];
    Cost least = COST_INFINITE;
    GROUND_EACH(rule, graph_rules(trees->assignment->graph, head))
      if (rule_is_live(trees->assignment, *rule))
        least = cost_min(least, body_cost(trees, *rule));
    trees->costs[head] = least;
  }
}

static void rank_atom(Trees *trees, GroundAtom atom, uint32_t rank) {
  trees->rank[atom] = rank;
  GROUND_EACH(rule, graph_uses(trees->assignment->graph, atom)) {
    const GroundRule *use = &trees->assignment->graph->problem.rules[*rule];
    if (++trees->ranked_in_body[*rule] != use->body_length ||
        !rule_is_live(trees->assignment, *rule) || trees->rank[use->head] != GROUND_NONE)
      continue;
    const Cost cost = body_cost(trees, *rule);
    if (cost < trees->costs[use->head]) {
      trees->costs[use->head] = cost;
      ground_heap_set(&trees->heap, use->head, cost);
    }
  }
  ground_spend(trees->space, 8);
}

static void price_cheapest_first(Trees *trees) {
  const Graph *graph = trees->assignment->graph;
  const GroundProblem *problem = &graph->problem;
  ground_clear(trees->space, trees->ranked_in_body,
               problem->rule_count * sizeof *trees->ranked_in_body);
  for (GroundAtom atom = problem->assumable_count; atom < problem->atom_count; atom++) {
    trees->costs[atom] = COST_INFINITE;
    trees->rank[atom] = GROUND_NONE;
    ground_spend(trees->space, 1);
  }
  for (uint32_t i = 0; i < graph->fact_count; i++) {
    trees->costs[graph->facts[i]] = 0;
    ground_heap_set(&trees->heap, graph->facts[i], 0);
  }
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    rank_atom(trees, atom, 0);
  for (uint32_t rank = 1; trees->heap.count > 0; rank++) {
    const GroundAtom atom = atom_heap_least(&trees->heap);
    ground_heap_remove(&trees->heap, atom);
    rank_atom(trees, atom, rank);
  }
}

void ground_price_trees(Trees *trees, bool true_is_free) {
  trees->true_is_free = true_is_free;
  if (trees->cycles->any)
    price_cheapest_first(trees);
  else
    price_in_order(trees);
}

static bool may_go_in_circles(const Trees *trees, RuleIndex rule) {
  if (!trees->cycles->any)
    return false;
  const GroundAtom head = graph_head(trees->assignment->graph, rule);
  GROUND_EACH(atom, graph_body(trees->assignment->graph, rule))
    if (trees->cycles->component[*atom] == trees->cycles->component[head] &&
        trees->rank[*atom] >= trees->rank[head])
      return true;
  return false;
}

RuleIndex ground_best_rule(const Trees *trees, GroundAtom head) {
  RuleIndex best = GROUND_NONE;
  Cost least = COST_INFINITE;
  GROUND_EACH(rule, graph_rules(trees->assignment->graph, head)) {
    if (!rule_is_live(trees->assignment, *rule))
      continue;
    const Cost cost =
        body_cost(trees, *rule) + (may_go_in_circles(trees, *rule) ? 4 * LARGEST_COST : 0);
    if (cost < least) {
      least = cost;
      best = *rule;
    }
  }
  return best;
}
