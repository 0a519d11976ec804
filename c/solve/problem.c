#include "solve/problem.h"

#include <float.h>

// Euclid's algorithm, which takes remainders up to `noise` for zero.
static Cost common_divisor(Cost a, Cost b, Cost noise) {
  while (b > noise) {
    Cost rest = fabs(remainder(a, b));
    a = b;
    b = rest;
  }
  return a;
}

static Cost payment(const Problem *problem, uint32_t number) {
  const Graph *graph = &problem->graph;
  return number < problem->assumable_count
             ? graph->atoms.at[number].price
             : graph->rules.at[number - problem->assumable_count].penalty;
}

// Prices such as 0.1 and 0.25, or equal logarithms, have a grain too, up to rounding.
static Cost find_grain(const Problem *problem) {
  uint32_t count = problem->assumable_count + problem->graph.rules.count;
  Cost total = 0;
  bool is_integral = true;
  for (uint32_t i = 0; i < count; i++) {
    total += payment(problem, i);
    is_integral &= payment(problem, i) == floor(payment(problem, i));
  }
  Cost noise = is_integral && total < COST_EXACT_LIMIT ? 0 : total * 1e-9;
  Cost grain = 0;
  for (uint32_t i = 0; i < count; i++) {
    Cost paid = payment(problem, i);
    if (paid <= noise)
      continue;
    grain = common_divisor(grain, paid, noise);
    grain = paid / round(paid / grain);
  }
  for (uint32_t i = 0; i < count && grain > 0; i++) {
    Cost paid = payment(problem, i);
    if (fabs(paid - grain * round(paid / grain)) > 8 * DBL_EPSILON * paid)
      return 0;
  }
  return grain;
}

static void survey_rules(Problem *problem) {
  const Graph *graph = &problem->graph;
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    const Atom *head = &graph->atoms.at[head_of(graph, rule)];
    problem->has_penalties |= graph->rules.at[rule].penalty > 0;
    problem->has_reuse |= head->is_reuse;
    EACH_LITERAL(literal, graph, rule) {
      problem->is_monotone &= head->kind != ATOM_CHECKED || !is_negative(*literal);
      problem->needs_exactness |= kind_of(graph, atom_of(*literal)) == ATOM_SURCHARGE &&
                                  problem->is_shared[head_of(graph, rule)];
    }
  }
}

void problem_finish(Pool *pool, Problem *problem) {
  const Graph *graph = &problem->graph;
  assert(graph_is_sound(graph));
  problem->index = graph_index(pool, graph);
  problem->estimates = POOL_ARRAY(pool, Cost, graph->atoms.count);
  problem->is_monotone = true;
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    assert(is_assumable(graph, atom) && problem->weights[atom] >= 0);
    problem->total += problem->estimates[atom] = problem->weights[atom];
    problem->has_prices |= only_sets_cost(graph, atom);
  }
  survey_rules(problem);
  problem->needs_exactness |= problem->has_prices || problem->has_reuse || !problem->is_monotone ||
                              problem->referee || graph->pairs.count > 0;
  problem->grain = find_grain(problem);
  price_trees(pool, graph, &problem->index, false, problem->estimates);
}
