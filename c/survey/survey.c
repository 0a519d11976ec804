#include "survey/survey.h"

#include "check/check.h"
#include "survey/next_words.h"

// Without any assumption.
static bool some_constraint_holds(Setting *setting, bool may_be_avoidable) {
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    if ((may_be_avoidable || check_always_binds(setting, setting->scope.constraints.at[i])) &&
        check_proves(setting, setting->scope.constraints.at[i], TERM_NIL,
                     setting->store.empty_tuple))
      return true;
  return false;
}

static Forest *full_forest(Query *query, Mode mode) {
  Forest *forest = forest_open(query_fill_chart(query, mode, 0), true);
  if (some_constraint_holds(&query->setting, false))
    forest->top->links = NULL;
  forest_walk(forest);
  return forest;
}

static Term count(Query *query) {
  const Forest *forest = full_forest(query, 0);
  if (forest->has_leaves || (forest->top->links && some_constraint_holds(&query->setting, true)))
    return NO_TERM;
  return survey_count(forest);
}

// The prefix, and then the word that is asked for.
static Term open_prefix(Setting *setting, Term prefix, Term position) {
  VECTOR(Term) words = {0};
  for (; prefix != TERM_NIL; prefix = term_arg(prefix, 1))
    VECTOR_PUSH(setting->pool, words, term_arg(prefix, 0));
  while (words.count > 0)
    position = open_list_before(&setting->open_lists, VECTOR_POP(words), position);
  return position;
}

static Term next_words(Query *query) {
  Setting *setting = &query->setting;
  Term asking = open_list_end(&setting->open_lists, TERM_NEXT_WORD);
  setting->input = open_prefix(setting, query->prefix, asking);
  Chart *chart = query_fill_chart(query, prefix_mode(query), MODE_LITERAL | MODE_SETS);
  if (!chart)
    return NO_TERM;
  WordOffer offer = find_offer(finder_open(chart), asking);
  Term words = offered_words(&(WordLister){.setting = setting}, &offer);
  return words == TERM_NIL ? words : draft_intern(&setting->store, words);
}

static Term residual_rules(Query *query) {
  const Forest *forest = full_forest(query, MODE_WHOLE_RULES);
  Host *host = query->setting.host;
  if ((forest->chart->parsed | forest->chart->spelt) & INPUT_LATTICE)
    (void)host->ask(host, "residual_lattice", TERM_NIL);
  return survey_rules(forest);
}

Term survey_query(Query *query, Survey survey) {
  switch (survey) {
  case SURVEY_COUNT:
    return count(query);
  case SURVEY_NEXT_WORDS:
    return next_words(query);
  case SURVEY_RULES:
    return residual_rules(query);
  case SURVEY_PROBABILITIES:
    return survey_probabilities(query);
  case SURVEY_POSTERIORS:
    return survey_posteriors(query);
  case SURVEY_TOTAL:
    return survey_total(query, MODE_SUMS);
  case SURVEY_SENTENCES:
    return survey_total(query, MODE_SUMS | MODE_SENTENCES);
  default:
    return survey_edges(query, survey == SURVEY_FAILURES);
  }
}
