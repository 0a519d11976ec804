#include "survey/total.h"

#include "fold/inside.h"
#include "survey/events.h"
#include "survey/survey.h"

bool weigh_rules(SumGrammar *grammar, Params *params, const double *values) {
  for (uint32_t rule = 0; rule < grammar->dense->rules.count; rule++) {
    const Clause *clause = grammar->dense->rules.at[rule];
    double value =
        clause_pays_unknown(params, clause) ? values[param_id(params, clause->param)] : 1;
    grammar->weights[rule] = value * exp(-clause_penalty(params, clause));
  }
  return sum_grammar_close_unary(grammar);
}

// False if the arrays cannot give the sum. That includes a cycle that diverges, since it may be no
// part of any parse.
static bool sum_in_arrays(Query *query, Wide *total) {
  Setting *setting = &query->setting;
  const Step *step = query_lone_phrase(query);
  Term words = term_arg(step->operands, 0);
  Pool *pool = pool_open(setting->control);
  Dense *dense = dense_open(pool, &setting->params, step->callee, words, (Informant){0});
  SumGrammar *grammar =
      dense && dense->is_exact && dense_suits(dense, words) ? sum_grammar_open(dense) : NULL;
  bool is_known = grammar && weigh_rules(grammar, &setting->params, NULL) &&
                  dense_total(grammar, pool, words, total, NULL);
  pool_close(pool);
  return is_known;
}

Term survey_total(Query *query, Mode purpose) {
  Setting *setting = &query->setting;
  Wide total;
  const Grounding *grounding = ground_query(query, purpose);
  // With real lists, the chart cannot tell which variables are words.
  if (purpose & MODE_SENTENCES && query->main.mode & MODE_LITERAL &&
      setting->scope.proof_traits & TRAIT_IMPURE)
    (void)setting->host->ask(setting->host, "unread_word", TERM_NIL);
  if (grounding || !sum_in_arrays(query, &total)) {
    grounding = grounding ? grounding : ground_query(query, purpose);
    Sums sums = sums_open(setting->pool, &grounding->graph, &grounding->index);
    Wide *inside = POOL_ARRAY(setting->pool, Wide, grounding->graph.atoms.count);
    if (!sums_inside(&sums, setting->pool, inside))
      return NO_TERM;
    total = inside[grounding->graph.goal];
  }
  return wide_is_zero(total) ? TERM_NIL : store_float(&setting->store, wide_cost(total));
}
