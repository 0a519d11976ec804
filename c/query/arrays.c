// Bounds the phrases of a dense chart by arrays, so that it builds only those of cheap parses.
#include "query/attempt.h"
#include "query/quotes.h"

typedef struct {
  Query *query;
  Quoter *quoter;
} Inquiry;

static const Quotes *quotes(void *context, const Clause *clause, Term pattern) {
  return quotes_for_rule(((Inquiry *)context)->quoter, clause, pattern);
}

// The arrays see no goals, so a real chart says what an empty phrase costs at least. Its answer
// holds for any arguments, and anywhere in the input, only if nothing commits or comes from
// outside.
static Cost least_when_empty(void *context, const Predicate *predicate) {
  Query *query = ((Inquiry *)context)->query;
  Setting *setting = &query->setting;
  if (!(predicate->traits & TRAIT_BEYOND_GRAMMAR) ||
      scope_reaches_reuse(&setting->scope, predicate) || setting->input != NO_TERM ||
      predicate->traits & (TRAIT_COMMITS | TRAIT_INDIRECT | TRAIT_INHERITS))
    return 0;
  Precisions precisions = {.pool = setting->pool};
  Chart *chart = chart_open(setting, query->client, &precisions, MODE_ASSUMES | MODE_WIRES);
  chart->mixes_proofs = true;
  chart_start_without_words(chart, predicate);
  bool is_known = chart_run(chart, CHART_SLICE, true) != CHART_GAVE_UP && !chart->has_erred;
  Cost least = !is_known ? 0 : chart->has_answer ? chart->now : chart_frontier(chart);
  chart_close(chart);
  return surely_below(surely_below(least));
}

bool attempt_fill_arrays(Query *query, const Attempt *attempt) {
  Setting *setting = &query->setting;
  if (!(attempt->mode & MODE_SELECTS))
    return true;
  if (!setting->dense) {
    Sentence sentence = setting->sentence;
    Pool *scratch = pool_open(setting->control);
    Inquiry inquiry = {query, quoter_open(scratch, query, sentence.words)};
    Informant informant = {attempt->needs_empties ? NULL : least_when_empty, quotes, &inquiry};
    Dense *dense =
        dense_open(setting->pool, &setting->params, sentence.start, sentence.words, informant);
    pool_close(scratch);
    setting->dense = dense && dense_suits(dense, sentence.words) ? dense : NULL;
  }
  return !setting->dense || dense_fill_row(setting->dense);
}

void attempt_select_phrases(Query *query, Attempt *attempt) {
  Setting *setting = &query->setting;
  Chart *chart = attempt->chart;
  if (attempt != &query->main || chart_has(chart, MODE_LITERAL | MODE_SETS | MODE_DEPTHS) ||
      !(setting->scope.traits & (TRAIT_PENALTIES | TRAIT_INDIRECT)))
    return;
  chart->may_select = !chart_has(chart, MODE_SELECTS);
  if (chart->may_select)
    setting->sentence = (Sentence){0};
  if (!chart_has(chart, MODE_SELECTS) || !setting->dense)
    return;
  chart->selection = dense_select(chart->pool, setting->dense, attempt->path_margin);
  chart->link_margin = COST_INFINITE;
}

Advance attempt_select_more(Query *query, Attempt *attempt, Cost reach) {
  Setting *setting = &query->setting;
  Cost beyond = attempt->chart->beyond;
  if (cost_max(reach, beyond) >= setting->dense->horizon) {
    attempt->needs_empties = true;
    setting->dense = NULL;
  } else {
    attempt->path_margin +=
        FIRST_PARSE_MARGIN +
        cost_max(attempt->path_margin * MARGIN_GROWTH_PERCENT / 100, reach - beyond);
  }
  return attempt_restart_wider(query, attempt);
}
