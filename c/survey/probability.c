#include "survey/events.h"
#include "survey/survey.h"

static Term pair_of(Store *store, Term subject, double probability) {
  return store_compound(store, TERM_TUPLE, 2,
                        (Term[]){subject, store_float(store, fmin(probability, 1))});
}

// Gives a pair of the answer's arguments and its pending difs, each as a tuple.
static Term split_answer(Store *store, Term answer) {
  uint32_t width = tuple_width(answer);
  Term parts[] = {store_compound(store, TERM_TUPLE, width, term_compound(answer)->args),
                  width < term_arity(answer) ? term_arg(answer, width) : store->empty_tuple};
  return store_compound(store, TERM_TUPLE, 2, parts);
}

Term survey_probabilities(Query *query) {
  Setting *setting = &query->setting;
  const Grounding *grounding =
      ground_query(query, MODE_WORLDS | (query->goal->arity > 0 ? MODE_GOAL_ANSWERS : 0));
  const Worlds *worlds = worlds_compile(setting, grounding, true);
  const Wide *weights = worlds_weigh(worlds, setting->pool, NULL);
  if (wide_is_zero(weights[worlds->given]))
    return NO_TERM;
  Term pairs = TERM_NIL;
  for (uint32_t i = grounding->instances.count; i-- > 0;)
    if (!wide_is_zero(weights[worlds->proved[i]]))
      pairs = store_cons(&setting->store,
                         pair_of(&setting->store,
                                 split_answer(&setting->store, grounding->instances.at[i].answer),
                                 wide_ratio(weights[worlds->joint[i]], weights[worlds->given])),
                         pairs);
  return pairs;
}

// The flow that skips a variable is found by subtraction, which leaves nothing of a share that is
// far below the outcome's own probability. Such a share is weighed by itself.
static double exact_share(const Worlds *worlds, const Lottery *lottery, uint32_t outcome,
                          const Wide *weights, Control *control) {
  Pool *scratch = pool_open(control);
  size_t bytes = diagram_signals(&worlds->diagram) * sizeof *weights;
  Wide *clamped = memcpy(pool_take(scratch, bytes), weights, bytes);
  for (uint32_t coin = 0; coin + 1 < lottery->variable.outcomes; coin++) {
    Signal heads = lottery->variable.first_coin + signal_of(coin);
    clamped[heads] = coin == outcome ? WIDE_ONE : WIDE_ZERO;
    clamped[signal_not(heads)] = coin == outcome ? WIDE_ZERO : WIDE_ONE;
  }
  diagram_weigh(&worlds->diagram, control, clamped);
  Wide joint = wide_times(clamped[*worlds->joint], lottery->listed[outcome].probability);
  pool_close(scratch);
  return wide_ratio(joint, weights[*worlds->joint]);
}

Term survey_posteriors(Query *query) {
  Setting *setting = &query->setting;
  Store *store = &setting->store;
  const Worlds *worlds = worlds_compile(setting, ground_query(query, MODE_WORLDS), false);
  const Wide *weights = worlds_weigh(worlds, setting->pool, NULL);
  if (wide_is_zero(weights[*worlds->joint]))
    return NO_TERM;
  Wide *derivatives = worlds_no_derivatives(worlds, setting->pool);
  derivatives[*worlds->joint] = wide_over(WIDE_ONE, weights[*worlds->joint]);
  diagram_derive(&worlds->diagram, setting->control, weights, derivatives);
  double *shares = POOL_ARRAY(setting->pool, double, worlds->most_outcomes);
  Term pairs = TERM_NIL;
  for (uint32_t i = worlds->lotteries.count; i-- > 0;) {
    const Lottery *lottery = &worlds->lotteries.at[i];
    diagram_share_flow(lottery->variable, weights, derivatives, 1, shares);
    for (uint32_t j = lottery->count; j-- > 0;) {
      if (shares[j] * SURE_SHARE_DIVISOR < wide_value(lottery->listed[j].probability))
        shares[j] = exact_share(worlds, lottery, j, weights, setting->control);
      Term event[] = {lottery->listed[j].mark->module, lottery->listed[j].literal};
      pairs = store_cons(
          store, pair_of(store, store_compound(store, TERM_TUPLE, 2, event), shares[j]), pairs);
    }
  }
  return pairs;
}
