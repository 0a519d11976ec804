// Atoms on a cycle are solved together by Newton's method, which rises from 0 to the least solution
// and needs one step where the cycle is linear (Etessami and Yannakakis 2009).
#include "fold/inside.h"

#include "base/linear.h"

// Equations count as solved when their sides differ by no more than rounding does.
#define ROUNDING 1e-15

Sums sums_open(Pool *pool, const Graph *graph, const GraphIndex *index) {
  Sums sums = {graph, index, POOL_ARRAY(pool, Wide, graph->rules.count),
               POOL_ARRAY(pool, uint32_t, graph->atoms.count)};
  const Components *components = &index->components;
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    Cost penalty = graph->rules.at[rule].penalty;
    sums.weights[rule] = penalty == 0 ? WIDE_ONE : wide_of_cost(penalty);
  }
  for (uint32_t i = 0; i < graph->atoms.count; i++) {
    AtomId atom = components->members[i];
    sums.places[atom] = i - components->starts[components->of_node[atom]];
  }
  return sums;
}

static inline Wide product_without(const Sums *sums, const Wide *inside, RuleId rule,
                                   const Literal *left_out) {
  Wide product = sums->weights[rule];
  EACH_LITERAL(literal, sums->graph, rule) {
    assert(!is_negative(*literal));
    if (literal != left_out)
      product = wide_times(product, inside[atom_of(*literal)]);
  }
  return product;
}

static inline Wide sum_of_rules(const Sums *sums, const Wide *inside, AtomId atom) {
  Wide sum = WIDE_ZERO;
  EACH_RULE(rule, sums->graph, atom)
    sum = wide_plus(sum, product_without(sums, inside, rule, NULL));
  return sum;
}

typedef struct {
  const Sums *sums;
  Pool *pool;
  const AtomId *members;
  uint32_t count;
  Coefficients system;
  VECTOR(Wide) vector;
  bool is_linear;
} Cycle;

static void cycle_begin(Cycle *cycle, uint32_t component) {
  const Components *components = &cycle->sums->index->components;
  cycle->members = components->members + components->starts[component];
  cycle->count = components->starts[component + 1] - components->starts[component];
  VECTOR_RESERVE(cycle->pool, cycle->vector, cycle->count);
}

static bool linearise(Cycle *cycle, const Wide *inside) {
  const Sums *sums = cycle->sums;
  const uint32_t *component_of = sums->index->components.of_node;
  cycle->system.count = 0;
  cycle->is_linear = true;
  for (uint32_t i = 0; i < cycle->count; i++) {
    EACH_RULE(rule, sums->graph, cycle->members[i]) {
      uint32_t before = cycle->system.count;
      EACH_LITERAL(literal, sums->graph, rule)
        if (component_of[atom_of(*literal)] == component_of[cycle->members[i]])
          VECTOR_PUSH(cycle->pool, cycle->system,
                      (Coefficient){i,
                                    sums->places[atom_of(*literal)],
                                    {product_without(sums, inside, rule, literal)}});
      cycle->is_linear &= cycle->system.count <= before + 1;
    }
  }
  return linear_eliminate(cycle->pool, cycle->count, &cycle->system);
}

// Gives the largest share of an equation's right side that its left side lacks.
static double find_residuals(Cycle *cycle, const Wide *inside) {
  double largest = 0;
  for (uint32_t i = 0; i < cycle->count; i++) {
    Wide sum = sum_of_rules(cycle->sums, inside, cycle->members[i]);
    double share = wide_is_zero(sum) ? 0 : 1 - wide_ratio(inside[cycle->members[i]], sum);
    cycle->vector.at[i] = wide_times(sum, wide_of(share));
    largest = fmax(largest, share);
  }
  return largest;
}

static bool solve_cycle(Cycle *cycle, Wide *inside) {
  for (uint32_t i = 0; i < cycle->count; i++)
    inside[cycle->members[i]] = WIDE_ZERO;
  for (uint32_t step = 1; find_residuals(cycle, inside) > ROUNDING * (1 + step / 16.0); step++) {
    if (!linearise(cycle, inside))
      return false;
    linear_solve(&cycle->system, cycle->vector.at);
    for (uint32_t i = 0; i < cycle->count; i++)
      inside[cycle->members[i]] = wide_plus(inside[cycle->members[i]], cycle->vector.at[i]);
    if (cycle->is_linear)
      break;
  }
  return true;
}

bool sums_inside(const Sums *sums, Pool *scratch, Wide *inside) {
  const Components *components = &sums->index->components;
  Cycle cycle = {sums, .pool = scratch};
  for (uint32_t component = 0; component < components->count; component++) {
    AtomId first = components->members[components->starts[component]];
    control_tick(scratch->control);
    if (sums->index->is_cyclic[first]) {
      cycle_begin(&cycle, component);
      if (!solve_cycle(&cycle, inside))
        return false;
    } else if (!is_assumable(sums->graph, first)) {
      inside[first] = sum_of_rules(sums, inside, first);
    }
  }
  return true;
}

// The inside values stop just short of the solution, so this has a solution even where that is a
// double root.
static void go_round_cycle(Cycle *cycle, const Wide *inside, Wide *outside) {
  if (!linearise(cycle, inside))
    return;
  for (uint32_t i = 0; i < cycle->count; i++)
    cycle->vector.at[i] = outside[cycle->members[i]];
  linear_solve_transposed(&cycle->system, cycle->vector.at);
  for (uint32_t i = 0; i < cycle->count; i++)
    outside[cycle->members[i]] = cycle->vector.at[i];
}

void sums_outside(const Sums *sums, Pool *scratch, const Wide *inside, Wide *outside) {
  const Graph *graph = sums->graph;
  const Components *components = &sums->index->components;
  Cycle cycle = {sums, .pool = scratch};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    outside[atom] = WIDE_ZERO;
  outside[graph->goal] = wide_over(WIDE_ONE, inside[graph->goal]);
  for (uint32_t component = components->count; component-- > 0;) {
    control_tick(scratch->control);
    if (sums->index->is_cyclic[components->members[components->starts[component]]]) {
      cycle_begin(&cycle, component);
      go_round_cycle(&cycle, inside, outside);
    }
    EACH_MEMBER(head, components, component)
      EACH_RULE(rule, graph, *head)
        EACH_LITERAL(literal, graph, rule)
          if (components->of_node[atom_of(*literal)] != component)
            wide_add(&outside[atom_of(*literal)], outside[*head],
                     product_without(sums, inside, rule, literal));
  }
}
