#include "survey/survey.h"

#include "check/check.h"

static Forest *full_forest(Query *query, Mode mode, Mode refused) {
  Chart *chart = query_fill_chart(query, mode, refused);
  if (!chart)
    return NULL;
  Forest *forest = forest_open(chart, true);
  if (check_refuses_for_good(&query->setting, query->setting.store.empty_tuple))
    forest->top->links = NULL;
  forest_walk(forest);
  return forest;
}

static bool some_constraint_holds(Setting *setting) {
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    if (check_proves(setting, setting->scope.constraints.at[i], TERM_NIL,
                     setting->store.empty_tuple))
      return true;
  return false;
}

static Term count(Query *query) {
  const Forest *forest = full_forest(query, 0, 0);
  if (forest->has_leaves || (forest->top->links && some_constraint_holds(&query->setting)))
    return NO_TERM;
  return survey_count(forest);
}

// The prefix, and then the word that is asked for.
static Term open_prefix(Setting *setting, Term prefix) {
  VECTOR(Term) words = {0};
  for (; prefix != TERM_NIL; prefix = term_arg(prefix, 1))
    VECTOR_PUSH(setting->pool, words, term_arg(prefix, 0));
  Term position = open_list_end(&setting->open_lists, TERM_NEXT_WORD);
  while (words.count > 0)
    position = open_list_before(&setting->open_lists, VECTOR_POP(words), position);
  return position;
}

static Term next_words(Query *query) {
  query->setting.input = open_prefix(&query->setting, query->prefix);
  Mode assuming = query->purpose & MODE_ASSUMES ? MODE_ASSUMES | MODE_UNORDERED : 0;
  const Forest *forest =
      full_forest(query, MODE_WIRES | MODE_PREFIX | assuming, MODE_LITERAL | MODE_SETS);
  if (!forest)
    return NO_TERM;
  return forest->top->links ? survey_next_words(forest) : TERM_NIL;
}

Term survey_query(Query *query, Survey survey) {
  switch (survey) {
  case SURVEY_COUNT:
    return count(query);
  case SURVEY_NEXT_WORDS:
    return next_words(query);
  case SURVEY_RULES:
    return survey_rules(full_forest(query, MODE_WHOLE_RULES, 0));
  case SURVEY_PROBABILITIES:
    return survey_probabilities(query);
  case SURVEY_POSTERIORS:
    return survey_posteriors(query);
  case SURVEY_TOTAL:
    return survey_total(query);
  default:
    return survey_edges(query, survey == SURVEY_FAILURES);
  }
}
