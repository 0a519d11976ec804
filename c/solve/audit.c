#include "solve/problem.h"

enum { MOST_TRIED_ASSUMABLES = 12 };

// A negative literal is of a checked atom, which comes earlier and is monotone here.
static void derive_all(const Problem *problem, bool *holds) {
  const Graph *graph = &problem->graph;
  const Components *components = &problem->index.components;
  for (uint32_t component = 0; component < components->count; component++) {
    for (bool changed = true; changed;) {
      changed = false;
      EACH_MEMBER(atom, components, component) {
        EACH_RULE(rule, graph, *atom) {
          bool fires = !holds[*atom];
          EACH_LITERAL(literal, graph, rule)
            fires &= holds[atom_of(*literal)] != is_negative(*literal);
          holds[*atom] |= fires;
          changed |= fires;
        }
      }
    }
  }
}

Cost least_cost_by_trial(Pool *pool, const Problem *problem) {
  const Graph *graph = &problem->graph;
  Cost least = COST_INFINITE;
  if (problem->needs_exactness || problem->assumable_count > MOST_TRIED_ASSUMABLES)
    return least;
  bool *holds = POOL_ARRAY(pool, bool, graph->atoms.count);
  for (uint32_t set = 0; set < 1U << problem->assumable_count; set++) {
    Cost cost = problem->base;
    for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
      holds[atom] = atom < problem->assumable_count && set >> atom & 1;
      cost += holds[atom] ? problem->weights[atom] : 0;
    }
    derive_all(problem, holds);
    least = holds[graph->goal] && !holds[graph->conflict] ? cost_min(least, cost) : least;
  }
  return least;
}
