// The cheapest tree under each atom, where every use of an assumable is paid (Knuth 1977).
#include "base/heap.h"
#include "solve/problem.h"

typedef struct {
  Pool *pool;
  const Graph *graph;
  const GraphIndex *index;
  bool with_penalties;
  Cost *costs;
  Heap offers; // of rules
} Pricing;

Cost price_body(const Graph *graph, RuleId rule, const Cost *costs) {
  Cost sum = 0;
  EACH_LITERAL(literal, graph, rule)
    sum += is_negative(*literal) ? 0 : costs[atom_of(*literal)];
  return sum;
}

static Cost price_rule(const Pricing *pricing, RuleId rule) {
  control_tick(pricing->pool->control);
  return price_body(pricing->graph, rule, pricing->costs) +
         (pricing->with_penalties ? pricing->graph->rules.at[rule].penalty : 0);
}

static void offer(Pricing *pricing, RuleId rule) {
  Cost cost = price_rule(pricing, rule);
  if (!isinf(cost))
    heap_push(pricing->pool, &pricing->offers, cost, (void *)&pricing->graph->rules.at[rule]);
}

static void price_cycle(Pricing *pricing, uint32_t component) {
  const Graph *graph = pricing->graph;
  const Components *components = &pricing->index->components;
  EACH_MEMBER(atom, components, component)
    EACH_RULE(rule, graph, *atom)
      offer(pricing, rule);
  while (pricing->offers.slots.count > 0) {
    Cost cost = heap_least(&pricing->offers);
    AtomId head = ((const Rule *)heap_pop(&pricing->offers))->head;
    if (!isinf(pricing->costs[head]))
      continue;
    pricing->costs[head] = cost;
    EACH_USE(use, pricing->index, head)
      if (components->of_node[head_of(graph, *use)] == component)
        offer(pricing, *use);
  }
}

void price_trees(Pool *pool, const Graph *graph, const GraphIndex *index, bool with_penalties,
                 Cost *costs) {
  Pricing pricing = {pool, graph, index, with_penalties, .costs = costs};
  const Components *components = &index->components;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (!is_assumable(graph, atom))
      costs[atom] = COST_INFINITE;
  for (uint32_t component = 0; component < components->count; component++) {
    AtomId first = components->members[components->starts[component]];
    if (kind_of(graph, first) != ATOM_DERIVED)
      continue;
    if (index->is_cyclic[first])
      price_cycle(&pricing, component);
    else
      EACH_RULE(rule, graph, first)
        costs[first] = cost_min(costs[first], price_rule(&pricing, rule));
  }
}
