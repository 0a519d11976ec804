#include "survey/events.h"

#include "query/attempt.h"
#include "worlds/modules.h"

// Alternatives that are meant to sum to 1 miss it by rounding, or by the digits that were written.
#define ROUNDING 1e-12
#define MOST_EXCESS 1e-6

Grounding *ground_query(Query *query, Mode purpose) {
  Mode mode = purpose | MODE_UNORDERED;
  if (purpose & MODE_WORLDS) {
    mode |= MODE_ASSUMES | MODE_WIRES;
    scope_mark_all(&query->setting.scope);
  }
  if (query->setting.scope.traits & (TRAIT_NEGATES | TRAIT_INDIRECT))
    mode |= MODE_WIRES;
  for (;;) {
    Chart *chart =
        query_fill_chart(query, mode, query->main.mode & MODE_SELECTS ? 0 : MODE_SELECTS);
    Grounding *grounding = chart ? ground(chart, query->evidence) : NULL;
    if (grounding || !chart) {
      attempt_close(&query->main);
      return grounding;
    }
    (void)attempt_restart(query, &query->main, chart->wanted);
  }
}

typedef struct {
  VECTOR(const Event *) events;
} Group;
typedef VECTOR(Group) Groups;

static Groups group_events(const Setting *setting, const Grounding *grounding, Pool *pool) {
  Groups groups = {0};
  Map by_key = {0};
  for (uint32_t i = 0; i < grounding->events.count; i++) {
    const Event *event = &grounding->events.at[i];
    if (event->price == NO_TERM)
      continue;
    bool is_choice = event->mark->module == setting->host->choice_module;
    MapValue *known = map_at(pool, &by_key, is_choice ? term_arg(event->literal, 0) : i, is_choice);
    if (known->number == 0) {
      VECTOR_PUSH(pool, groups, (Group){0});
      known->number = groups.count;
    }
    VECTOR_PUSH(pool, groups.at[known->number - 1].events, event);
  }
  return groups;
}

static Lottery make_lottery(Setting *setting, const Group *group) {
  Lottery lottery = {.listed = POOL_ARRAY(setting->pool, EventOutcome, group->events.count),
                     .count = group->events.count,
                     .rest = 1};
  bool has_params = false;
  for (uint32_t i = 0; i < lottery.count; i++) {
    const Event *event = group->events.at[i];
    EventOutcome *outcome = &lottery.listed[i];
    *outcome = (EventOutcome){event->literal, event->mark, WIDE_ZERO, NO_PARAM};
    if (price_is_name(event->price)) {
      outcome->param = param_id(&setting->params, event->price);
      has_params = true;
      continue;
    }
    Cost price = term_number(event->price);
    outcome->probability = wide_of_cost(price);
    lottery.rest = lottery.count == 1 ? -expm1(-price) : lottery.rest - exp(-price);
  }
  if (lottery.rest < -MOST_EXCESS) {
    Term culprits[] = {term_arg(lottery.listed->literal, 0),
                       store_float(&setting->store, 1 - lottery.rest)};
    (void)setting->host->ask(setting->host, "excess",
                             store_compound(&setting->store, TERM_TUPLE, 2, culprits));
  }
  lottery.rest = lottery.count > 1 && lottery.rest < ROUNDING ? 0 : lottery.rest;
  lottery.variable.outcomes = lottery.count + (has_params || lottery.rest > 0);
  return lottery;
}

static void add_lotteries(Setting *setting, const Grounding *grounding, Worlds *worlds,
                          Formula *formula, Signal *signals) {
  Groups groups = group_events(setting, grounding, formula->pool);
  Signals outcomes = {0};
  for (uint32_t i = 0; i < groups.count; i++) {
    Lottery lottery = make_lottery(setting, &groups.at[i]);
    lottery.variable.first_coin = signal_of(1 + worlds->coin_count);
    worlds->coin_count += lottery.variable.outcomes - 1;
    if (lottery.variable.outcomes > worlds->most_outcomes)
      worlds->most_outcomes = lottery.variable.outcomes;
    VECTOR_PUSH(setting->pool, worlds->lotteries, lottery);
    VECTOR_RESERVE(formula->pool, outcomes, lottery.variable.outcomes);
    formula_add_variable(formula, lottery.variable, outcomes.at);
    for (uint32_t j = 0; j < lottery.count; j++)
      signals[groups.at[i].events.at[j]->atom] = outcomes.at[j];
  }
}

Worlds *worlds_open(Setting *setting, const Grounding *grounding) {
  const Graph *graph = &grounding->graph;
  if (grounding->has_penalties)
    (void)setting->host->ask(setting->host, "penalty_in_world", TERM_NIL);
  Pool *scratch = grounding->pool;
  Worlds *worlds = POOL_NEW(setting->pool, Worlds);
  Formula *formula = formula_open(scratch);
  size_t bytes = graph->atoms.count * sizeof(Signal);
  Signal *signals = memset(pool_take(scratch, bytes), 0xFF, bytes);
  add_lotteries(setting, grounding, worlds, formula, signals);
  formula_add_graph(formula, graph, &grounding->index, signals);
  worlds->formula = formula;
  worlds->allowed = signal_not(signals[graph->conflict]);
  worlds->given = worlds_both(
      worlds, grounding->evidence == NO_ATOM ? SIGNAL_TRUE : signals[grounding->evidence],
      worlds->allowed);
  worlds->goal = signals[graph->goal];
  for (uint32_t i = 0; i < grounding->instances.count; i++)
    VECTOR_PUSH(scratch, worlds->instances, signals[grounding->instances.at[i].atom]);
  return worlds;
}

double lottery_rest(const Lottery *lottery, const double *values) {
  double rest = lottery->rest;
  for (uint32_t i = 0; i < lottery->count; i++)
    rest -= lottery->listed[i].param == NO_PARAM ? 0 : values[lottery->listed[i].param];
  return lottery->count > 1 && rest < ROUNDING ? 0 : rest;
}

Wide *signal_array(const Circuit *circuit, Pool *pool) {
  return pool_take(pool, diagram_signals(circuit_diagram(circuit)) * sizeof(Wide));
}

Wide *worlds_weights(const Worlds *worlds, const Circuit *circuit, Pool *pool,
                     const double *values) {
  Wide *weights = signal_array(circuit, pool);
  Wide *probabilities = POOL_ARRAY(pool, Wide, worlds->most_outcomes + 1);
  for (uint32_t i = 0; i < worlds->lotteries.count; i++) {
    const Lottery *lottery = &worlds->lotteries.at[i];
    for (uint32_t j = 0; j < lottery->count; j++) {
      const EventOutcome *outcome = &lottery->listed[j];
      probabilities[j] =
          outcome->param == NO_PARAM ? outcome->probability : wide_of(values[outcome->param]);
    }
    probabilities[lottery->count] = wide_of(lottery_rest(lottery, values));
    diagram_set_outcomes(lottery->variable, probabilities, weights);
  }
  return weights;
}
