// The probabilities of a goal's instances, and the posteriors of its events.
#include "survey/events.h"
#include "survey/survey.h"

Term weighed_term(Store *store, Term subject, Wide weight) {
  Cost cost = cost_max(wide_cost(weight), 0);
  return store_compound(store, TERM_TUPLE, 3,
                        (Term[]){subject, store_float(store, fmin(wide_value(weight), 1)),
                                 isinf(cost) ? TERM_NIL : store_float(store, cost)});
}

Term answer_term(Store *store, Term answer) {
  uint32_t width = tuple_width(answer);
  return store_pair(store, store_compound(store, TERM_TUPLE, width, term_compound(answer)->args),
                    width < term_arity(answer) ? term_arg(answer, width) : store->empty_tuple);
}

Wide weigh_request(Setting *setting, const Worlds *worlds, Request request, Wide *asked) {
  if (request.given == SIGNAL_TRUE && request.asked.count == 0)
    return WIDE_ONE;
  Pool *pool = pool_open(setting->control);
  const Circuit *circuit = compile_circuit(pool, worlds->formula, worlds->coin_count, request);
  Wide total = circuit_weigh(circuit, setting->control, worlds_weights(worlds, circuit, pool, NULL),
                             request.asked.count > 0 ? asked : NULL, NULL);
  pool_close(pool);
  return total;
}

// False if what is given is impossible. One goal is best given too, since that cuts its circuit.
static bool weigh_goals(Setting *setting, const Worlds *worlds, Signal given, Signals goals,
                        Wide *shares) {
  Wide total = weigh_request(
      setting, worlds, (Request){given, .asked = goals.count == 1 ? (Signals){0} : goals}, shares);
  if (goals.count == 1 && !wide_is_zero(total))
    shares[0] =
        wide_over(weigh_request(setting, worlds,
                                (Request){.given = worlds_both(worlds, goals.at[0], given)}, NULL),
                  total);
  return !wide_is_zero(total);
}

Term survey_probabilities(Query *query) {
  Setting *setting = &query->setting;
  Store *store = &setting->store;
  const Grounding *grounding =
      ground_query(query, MODE_WORLDS | (query->goal->arity > 0 ? MODE_GOAL_ANSWERS : 0));
  const Worlds *worlds = worlds_open(setting, grounding);
  uint32_t count = worlds->instances.count;
  Wide *shares = POOL_ARRAY(setting->pool, Wide, count);
  if (!weigh_goals(setting, worlds, worlds->given, worlds->instances, shares))
    return NO_TERM;
  // An instance that the evidence rules out is still given, if some world proves it.
  Signals doubted = {0};
  for (uint32_t i = 0; i < count && worlds->given != worlds->allowed && query->goal->arity > 0; i++)
    if (wide_is_zero(shares[i]))
      VECTOR_PUSH(setting->pool, doubted, worlds->instances.at[i]);
  Wide *priors = POOL_ARRAY(setting->pool, Wide, doubted.count);
  if (doubted.count > 0)
    (void)weigh_goals(setting, worlds, worlds->allowed, doubted, priors);
  Term found = TERM_NIL;
  for (uint32_t i = count; i-- > 0;)
    if (!wide_is_zero(shares[i]) || (doubted.count > 0 && !wide_is_zero(priors[--doubted.count])))
      found = store_cons(
          store,
          weighed_term(store, answer_term(store, grounding->instances.at[i].answer), shares[i]),
          found);
  return found;
}

// The flow that skips a variable is found by subtraction, which leaves nothing of a share that is
// far below the outcome's own probability. Such a share is weighed by itself.
static Wide weight_with(const Worlds *worlds, const Circuit *circuit, const Lottery *lottery,
                        uint32_t outcome, Control *control) {
  Pool *scratch = pool_open(control);
  Wide *clamped = worlds_weights(worlds, circuit, scratch, NULL);
  for (uint32_t coin = 0; coin + 1 < lottery->variable.outcomes; coin++) {
    Signal heads = lottery->variable.first_coin + signal_of(coin);
    clamped[heads] = coin == outcome ? WIDE_ONE : WIDE_ZERO;
    clamped[signal_not(heads)] = coin == outcome ? WIDE_ZERO : WIDE_ONE;
  }
  Wide weight = circuit_weigh(circuit, control, clamped, NULL, NULL);
  pool_close(scratch);
  return wide_times(weight, lottery->listed[outcome].probability);
}

Term event_term(Store *store, const EventOutcome *outcome) {
  return store_pair(store, outcome->mark->module, outcome->literal);
}

Term survey_posteriors(Query *query) {
  Setting *setting = &query->setting;
  Store *store = &setting->store;
  const Worlds *worlds = worlds_open(setting, ground_query(query, MODE_WORLDS));
  const Circuit *circuit = compile_circuit(
      setting->pool, worlds->formula, worlds->coin_count,
      (Request){worlds_both(worlds, worlds->goal, worlds->given), .goes_back = true});
  Wide *weights = worlds_weights(worlds, circuit, setting->pool, NULL);
  Wide *derivatives = signal_array(circuit, setting->pool);
  Wide total = circuit_weigh(circuit, setting->control, weights, NULL, derivatives);
  if (wide_is_zero(total))
    return NO_TERM;
  double *shares = POOL_ARRAY(setting->pool, double, worlds->most_outcomes);
  Term pairs = TERM_NIL;
  for (uint32_t i = worlds->lotteries.count; i-- > 0;) {
    const Lottery *lottery = &worlds->lotteries.at[i];
    diagram_share_flow(lottery->variable, weights, derivatives, 1, shares);
    for (uint32_t j = lottery->count; j-- > 0;) {
      if (shares[j] * SURE_SHARE_DIVISOR < wide_value(lottery->listed[j].probability))
        shares[j] = wide_ratio(weight_with(worlds, circuit, lottery, j, setting->control), total);
      pairs = store_cons(store,
                         store_pair(store, event_term(store, &lottery->listed[j]),
                                    store_float(store, fmin(shares[j], 1))),
                         pairs);
    }
  }
  return pairs;
}
