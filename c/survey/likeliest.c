// The likeliest answers or worlds, one at a time.
#include "survey/events.h"
#include "survey/survey.h"

typedef VECTOR(Term) Answers;

struct Ranked {
  Setting *setting;
  const Worlds *worlds;
  Likeliest *likeliest;
  Answers *answers; // by part of the goal; NULL for worlds
  uint32_t count;   // of those parts, or of the lotteries
  uint32_t *chosen;
  Wide total;
};

static Ranked *ranked_new(Query *query, Mode mode, const Grounding **grounding) {
  Ranked *ranked = POOL_NEW(query->setting.pool, Ranked);
  *grounding = ground_query(query, MODE_WORLDS | mode);
  *ranked = (Ranked){&query->setting, .worlds = worlds_open(&query->setting, *grounding)};
  ranked->total = weigh_request(&query->setting, ranked->worlds,
                                (Request){.given = ranked->worlds->given}, NULL);
  return ranked;
}

Ranked *survey_best_answers(Query *query, uint32_t parts) {
  Pool *pool = query->setting.pool;
  const Grounding *grounding;
  Ranked *ranked = ranked_new(query, MODE_GOAL_ANSWERS, &grounding);
  const Worlds *worlds = ranked->worlds;
  Request request = {worlds->given, .options = {POOL_ARRAY(pool, Signals, parts), parts, parts},
                     .goes_back = true};
  ranked->answers = POOL_ARRAY(pool, Answers, parts);
  ranked->chosen = POOL_ARRAY(pool, uint32_t, parts);
  ranked->count = parts;
  for (uint32_t i = 0; i < grounding->instances.count; i++) {
    Term answer = grounding->instances.at[i].answer;
    int64_t part = term_integer(term_arg(answer, 0));
    assert(part >= 0 && part < parts);
    VECTOR_PUSH(pool, request.options.at[part], worlds->instances.at[i]);
    VECTOR_PUSH(pool, ranked->answers[part], answer);
  }
  const Circuit *circuit = compile_circuit(pool, worlds->formula, worlds->coin_count, request);
  if (circuit)
    ranked->likeliest = rank_options(pool, circuit, worlds_weights(worlds, circuit, pool, NULL));
  return ranked;
}

Ranked *survey_best_worlds(Query *query) {
  Pool *pool = query->setting.pool;
  const Grounding *grounding;
  Ranked *ranked = ranked_new(query, 0, &grounding);
  const Worlds *worlds = ranked->worlds;
  ranked->count = worlds->lotteries.count;
  ranked->chosen = POOL_ARRAY(pool, uint32_t, ranked->count);
  RandomVariable *variables = POOL_ARRAY(pool, RandomVariable, ranked->count);
  Cost **costs = POOL_ARRAY(pool, Cost *, ranked->count);
  for (uint32_t i = 0; i < ranked->count; i++) {
    const Lottery *lottery = &worlds->lotteries.at[i];
    variables[i] = lottery->variable;
    costs[i] = POOL_ARRAY(pool, Cost, lottery->count + 1);
    for (uint32_t j = 0; j <= lottery->count; j++)
      costs[i][j] =
          wide_cost(j < lottery->count ? lottery->listed[j].probability : wide_of(lottery->rest));
  }
  const Circuit *circuit = compile_circuit(
      pool, worlds->formula, worlds->coin_count,
      (Request){worlds_both(worlds, worlds->goal, worlds->given), .goes_back = true});
  ranked->likeliest =
      rank_worlds(pool, circuit, variables, (const Cost *const *)costs, ranked->count);
  return ranked;
}

Term ranked_next(Ranked *ranked) {
  Store *store = &ranked->setting->store;
  if (wide_is_zero(ranked->total) || !ranked->likeliest)
    return wide_is_zero(ranked->total) ? NO_TERM : store->empty_tuple;
  Cost cost = likeliest_next(ranked->likeliest, ranked->chosen);
  if (isinf(cost))
    return TERM_NIL;
  Term list = TERM_NIL;
  for (uint32_t i = ranked->count; i-- > 0;) {
    if (ranked->answers)
      list = store_cons(store, answer_term(store, ranked->answers[i].at[ranked->chosen[i]]), list);
    else if (ranked->chosen[i] < ranked->worlds->lotteries.at[i].count)
      list = store_cons(
          store, event_term(store, &ranked->worlds->lotteries.at[i].listed[ranked->chosen[i]]),
          list);
  }
  return weighed_term(store, list,
                      wide_over(wide_of_cost(cost), ranked->answers ? ranked->total : WIDE_ONE));
}
