#include "learn/learner.h"

static const SharedGrammar *share_grammar(Learner *learner, const Predicate *start) {
  Setting *setting = learner->setting;
  Dense *dense = dense_open(setting->pool, &setting->params, start, NO_TERM, (Informant){0});
  SharedGrammar *grammar = POOL_NEW(setting->pool, SharedGrammar);
  *grammar =
      (SharedGrammar){start, .sums = dense && dense->is_exact ? sum_grammar_open(dense) : NULL};
  for (uint32_t rule = 0; grammar->sums && rule < dense->rules.count; rule++)
    if (clause_pays_unknown(&setting->params, dense->rules.at[rule]))
      (void)param_id(&setting->params, dense->rules.at[rule]->param);
  VECTOR_PUSH(setting->pool, learner->grammars, grammar);
  return grammar;
}

// A grammar that one example has shown to be dense is taken to be so for the rest.
static Example example_in_arrays(Learner *learner, const Query *query, bool is_dense) {
  const Step *step = query->setting.scope.constraints.count == 0 ? query_lone_phrase(query) : NULL;
  const SharedGrammar *grammar = NULL;
  for (uint32_t i = 0; step && i < learner->grammars.count; i++)
    grammar = learner->grammars.at[i]->start == step->callee ? learner->grammars.at[i] : grammar;
  if (step && !grammar && is_dense)
    grammar = share_grammar(learner, step->callee);
  if (!grammar || !grammar->sums || !dense_suits(grammar->sums->dense, term_arg(step->operands, 0)))
    return (Example){0};
  return (Example){.grammar = grammar, .words = term_arg(step->operands, 0)};
}

static Example example_of_derivations(Learner *learner, Query *query, bool may_use_arrays) {
  Setting *setting = learner->setting;
  const Grounding *grounding = NULL;
  for (bool is_dense = false; !grounding; is_dense = true) {
    Example in_arrays = may_use_arrays ? example_in_arrays(learner, query, is_dense) : (Example){0};
    if (in_arrays.grammar)
      return in_arrays;
    grounding = ground_query(query, MODE_SUMS);
  }
  Example example = {.grounding = grounding,
                     .sums = sums_open(grounding->pool, &grounding->graph, &grounding->index),
                     .params = POOL_ARRAY(grounding->pool, ParamId, grounding->events.count)};
  for (uint32_t i = 0; i < grounding->events.count; i++)
    example.params[i] = param_id(&setting->params, grounding->events.at[i].price);
  return example;
}

static const Circuit *circuit_for(const Learner *learner, const Worlds *worlds, Signal given) {
  return compile_circuit(learner->setting->pool, worlds->formula, worlds->coin_count,
                         (Request){given, .goes_back = true});
}

// The example's `worlds` is NULL if the goal turns out to reach no event.
static Example example_of_worlds(Learner *learner, Query *query) {
  const Grounding *grounding = ground_query(query, MODE_WORLDS);
  Example example = {0};
  if (grounding->own_events > 0) {
    const Worlds *worlds = example.worlds = worlds_open(learner->setting, grounding);
    example.seen = circuit_for(learner, worlds, worlds_both(worlds, worlds->goal, worlds->allowed));
    if (worlds->allowed != SIGNAL_TRUE) {
      example.allowed = circuit_for(learner, worlds, worlds->allowed);
      example.refused = circuit_for(learner, worlds, signal_not(worlds->allowed));
    }
  }
  pool_close(grounding->pool);
  return example;
}

void learner_add_example(Learner *learner, Query *query, bool may_use_arrays) {
  const Scope *scope = &query->setting.scope;
  Example example = {0};
  if (scope->marks.count > 0 || scope->traits & (TRAIT_INDIRECT | TRAIT_ASSUMABLE))
    example = example_of_worlds(learner, query);
  if (!example.worlds)
    example = example_of_derivations(learner, query, may_use_arrays);
  VECTOR_PUSH(learner->setting->pool, learner->examples, example);
}

// If none of the listed outcomes was drawn, another member of their family was. This shares the
// count among those members by their present values.
static void count_rest(const Learner *learner, const Lottery *lottery, ParamId any, double count,
                       double *counts) {
  const Family *family = &learner->families.at[learner->family_of[any]];
  double share = count / lottery_rest(lottery, learner->values);
  for (uint32_t i = 0; i < family->members.count; i++) {
    ParamId member = family->members.at[i];
    uint32_t place = 0;
    while (place < lottery->count && lottery->listed[place].param != member)
      place++;
    counts[member] += place == lottery->count ? share * learner->values[member] : 0;
  }
}

static void count_outcomes(const Learner *learner, const Lottery *lottery, const double *shares,
                           double *counts) {
  ParamId any = NO_PARAM;
  for (uint32_t i = 0; i < lottery->count; i++) {
    if (lottery->listed[i].param != NO_PARAM) {
      any = lottery->listed[i].param;
      counts[any] += shares[i];
    }
  }
  if (any != NO_PARAM && shares[lottery->count] > 0)
    count_rest(learner, lottery, any, shares[lottery->count], counts);
}

// The counts are for one world of the circuit, or else for so many as there are for each `per`.
static Wide count_draws(const Learner *learner, const Worlds *worlds, const Circuit *circuit,
                        const Wide *per, Pool *scratch, double *counts) {
  Wide *weights = worlds_weights(worlds, circuit, scratch, learner->values);
  Wide *derivatives = signal_array(circuit, scratch);
  Wide total = circuit_weigh(circuit, scratch->control, weights, NULL, derivatives);
  double *shares = POOL_ARRAY(scratch, double, worlds->most_outcomes + 1);
  for (uint32_t i = 0; i < worlds->lotteries.count && !wide_is_zero(total); i++) {
    const Lottery *lottery = &worlds->lotteries.at[i];
    diagram_share_flow(lottery->variable, weights, derivatives, 0, shares);
    for (uint32_t j = 0; per && j < lottery->variable.outcomes; j++)
      shares[j] *= wide_ratio(total, *per);
    count_outcomes(learner, lottery, shares, counts);
  }
  return total;
}

// Worlds that break a constraint count as draws that were made and thrown away unseen.
static Wide expect_worlds(const Learner *learner, const Example *example, Pool *scratch,
                          double *counts) {
  const Worlds *worlds = example->worlds;
  Wide seen = count_draws(learner, worlds, example->seen, NULL, scratch, counts);
  if (wide_is_zero(seen) || !example->allowed)
    return seen;
  Wide allowed =
      circuit_weigh(example->allowed, scratch->control,
                    worlds_weights(worlds, example->allowed, scratch, learner->values), NULL, NULL);
  (void)count_draws(learner, worlds, example->refused, &allowed, scratch, counts);
  return wide_over(seen, allowed);
}

static bool expect_derivations(const Learner *learner, const Example *example, Pool *scratch,
                               double *counts, Wide *likelihood) {
  const Grounding *grounding = example->grounding;
  Wide *inside = pool_take(scratch, 2 * sizeof(Wide) * grounding->graph.atoms.count);
  Wide *outside = inside + grounding->graph.atoms.count;
  for (uint32_t i = 0; i < grounding->events.count; i++)
    inside[grounding->events.at[i].atom] = wide_of(learner->values[example->params[i]]);
  if (!sums_inside(&example->sums, scratch, inside))
    return false;
  *likelihood = inside[grounding->graph.goal];
  if (wide_is_zero(*likelihood))
    return true;
  sums_outside(&example->sums, scratch, inside, outside);
  for (uint32_t i = 0; i < grounding->events.count; i++) {
    AtomId atom = grounding->events.at[i].atom;
    counts[example->params[i]] += wide_value(wide_times(inside[atom], outside[atom]));
  }
  return true;
}

bool example_expect(const Learner *learner, const Example *example, Pool *scratch, double *counts,
                    Wide *likelihood) {
  if (example->grounding)
    return expect_derivations(learner, example, scratch, counts, likelihood);
  if (example->worlds)
    *likelihood = expect_worlds(learner, example, scratch, counts);
  else if (!dense_total(example->grammar->sums, scratch, example->words, likelihood,
                        counts + example->grammar->first_rule))
    *likelihood = WIDE_ZERO;
  return true;
}
