// Once the least cost of every entry and node is known, the best assignment is a series of choices
// from the top down, and the cost of departing from any one is known too.
#include "base/lawler.h"
#include "worlds/tables.h"

struct Likeliest {
  Pool *pool;
  const Circuit *circuit;
  Pass pass;
  Lawler lawler;
  uint32_t *values; // by variable of the tables
  VECTOR(Cost) costs;
  // The rest is for whole worlds.
  const RandomVariable *variables;
  const Cost *const *outcome_costs;
  uint32_t variable_count;
  Cost *least;    // by signal, above the cost of the best outcomes
  Signal *tossed; // by coin: the side that it shows, or SIGNAL_TRUE if it is not tested
  Signals duties; // that have to hold
};

static uint32_t choose(Likeliest *likeliest, const Cost *costs, uint32_t count) {
  Lawler *lawler = &likeliest->lawler;
  const Departure *made = lawler_choose(lawler);
  uint32_t best = 0;
  control_tick(likeliest->pool->control);
  if (made)
    return made->option;
  for (uint32_t option = 1; option < count; option++)
    best = costs[option] < costs[best] ? option : best;
  for (uint32_t option = 0; option < count; option++)
    if (option != best)
      lawler_branch(lawler, lawler->present, option, costs[option] - costs[best]);
  return best;
}

static void choose_value(Likeliest *likeliest, const Bucket *bucket) {
  uint32_t size = likeliest->circuit->tree.sizes[bucket->variable];
  VECTOR_RESERVE(likeliest->pool, likeliest->costs, size);
  memset(likeliest->costs.at, 0, size * sizeof(Cost));
  pass_add_costs(&likeliest->pass, bucket, likeliest->values, likeliest->costs.at);
  likeliest->values[bucket->variable] = choose(likeliest, likeliest->costs.at, size);
}

static void branch_costs(const Cost *least, DiagramNode node, Signal sign, Cost costs[2]) {
  costs[0] = least[node.test] + least[node.high ^ sign];
  costs[1] = least[signal_not(node.test)] + least[node.low ^ sign];
}

static void toss_coins(Likeliest *likeliest) {
  const Diagram *diagram = &likeliest->circuit->diagram;
  while (likeliest->duties.count > 0) {
    Signal duty = VECTOR_POP(likeliest->duties);
    if (signal_number(duty) <= diagram->coin_count) {
      likeliest->tossed[signal_number(duty)] = duty;
      continue;
    }
    DiagramNode node = diagram->decisions.at[signal_number(duty) - diagram->coin_count - 1];
    Cost costs[2];
    branch_costs(likeliest->least, node, signal_is_negated(duty), costs);
    uint32_t branch = choose(likeliest, costs, 2);
    VECTOR_PUSH(likeliest->pool, likeliest->duties,
                signal_signed(branch ? node.low : node.high, duty));
    VECTOR_PUSH(likeliest->pool, likeliest->duties, node.test ^ branch);
  }
}

// A variable may take any outcome that its tossed coins leave.
static void choose_outcomes(Likeliest *likeliest, uint32_t *chosen) {
  const Circuit *circuit = likeliest->circuit;
  memset(likeliest->tossed, 0, (circuit->diagram.coin_count + 1) * sizeof(Signal));
  for (FactorId factor = 0; factor < circuit->entries.count; factor++)
    VECTOR_PUSH(likeliest->pool, likeliest->duties,
                circuit->entries.at[factor][index_in(&circuit->tree, factor, likeliest->values)]);
  toss_coins(likeliest);
  for (uint32_t i = 0; i < likeliest->variable_count; i++) {
    RandomVariable variable = likeliest->variables[i];
    const Signal *tossed = likeliest->tossed + signal_number(variable.first_coin);
    uint32_t first = 0;
    while (first + 1 < variable.outcomes && signal_is_negated(tossed[first]))
      first++;
    bool is_free = first + 1 < variable.outcomes && tossed[first] == SIGNAL_TRUE;
    chosen[i] = first + (is_free ? choose(likeliest, likeliest->outcome_costs[i] + first,
                                          variable.outcomes - first)
                                 : 0);
  }
}

Cost likeliest_next(Likeliest *likeliest, uint32_t *chosen) {
  const Circuit *circuit = likeliest->circuit;
  if (!lawler_next(&likeliest->lawler))
    return COST_INFINITE;
  for (uint32_t turn = circuit->tree.buckets.count; turn-- > 0;)
    if (likeliest->least || circuit->is_chosen[circuit->tree.order.at[turn]])
      choose_value(likeliest, &circuit->tree.buckets.at[turn]);
  if (likeliest->least)
    choose_outcomes(likeliest, chosen);
  for (uint32_t i = 0; i < circuit->selectors.count; i++)
    chosen[i] =
        circuit->selectors.at[i].options[likeliest->values[circuit->selectors.at[i].variable]];
  return likeliest->lawler.present->cost;
}

static Likeliest *likeliest_open(Pool *pool, const Circuit *circuit, Arithmetic arithmetic,
                                 const Cost *costs, Cost base) {
  Likeliest *likeliest = POOL_NEW(pool, Likeliest);
  *likeliest = (Likeliest){pool, circuit, circuit_open_pass(pool, circuit, arithmetic),
                           .lawler = {.pool = pool},
                           .values = POOL_ARRAY(pool, uint32_t, circuit->variable_count)};
  for (FactorId factor = 0; factor < circuit->entries.count; factor++)
    for (size_t i = 0; i < circuit->tree.factors.at[factor].size; i++)
      likeliest->pass.values[factor][i] = costs[circuit->entries.at[factor][i]];
  lawler_offer(&likeliest->lawler,
               (Departure){.cost = base + wide_cost(circuit_run_pass(&likeliest->pass, true))});
  return likeliest;
}

Likeliest *rank_options(Pool *pool, const Circuit *circuit, Wide *weights) {
  Cost *costs = POOL_ARRAY(pool, Cost, diagram_signals(&circuit->diagram));
  diagram_weigh(&circuit->diagram, pool->control, weights);
  for (size_t i = 0; i < diagram_signals(&circuit->diagram); i++)
    costs[i] = wide_cost(weights[i]);
  return likeliest_open(pool, circuit, AS_COSTS, costs, 0);
}

// The cheaper side of each coin is free, so a path may skip it. Gives the cheapest outcome's cost.
static Cost price_coins(RandomVariable variable, const Cost *costs, Cost *least) {
  Cost later = costs[variable.outcomes - 1];
  for (uint32_t outcome = variable.outcomes - 1; outcome-- > 0;) {
    Cost best = cost_min(later, costs[outcome]);
    Signal coin = variable.first_coin + signal_of(outcome);
    least[coin] = isinf(best) ? best : costs[outcome] - best;
    least[signal_not(coin)] = isinf(best) ? 0 : later - best;
    later = best;
  }
  return later;
}

Likeliest *rank_worlds(Pool *pool, const Circuit *circuit, const RandomVariable *variables,
                       const Cost *const *costs, uint32_t count) {
  const Diagram *diagram = &circuit->diagram;
  Cost *least = POOL_ARRAY(pool, Cost, diagram_signals(diagram));
  Cost base = 0;
  least[SIGNAL_FALSE] = COST_INFINITE;
  for (uint32_t i = 0; i < count; i++)
    base += price_coins(variables[i], costs[i], least);
  for (Signal i = 0; i < signal_of(diagram->decisions.count); i++, control_tick(pool->control)) {
    Cost branches[2];
    branch_costs(least, diagram->decisions.at[signal_number(i)], signal_is_negated(i), branches);
    least[signal_of(1 + diagram->coin_count) + i] = cost_min(branches[0], branches[1]);
  }
  Likeliest *likeliest = likeliest_open(pool, circuit, AS_LEAST_COSTS, least, base);
  likeliest->variables = variables;
  likeliest->outcome_costs = costs;
  likeliest->variable_count = count;
  likeliest->least = least;
  likeliest->tossed = POOL_ARRAY(pool, Signal, diagram->coin_count + 1);
  return likeliest;
}
