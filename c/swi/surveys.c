// Fills the kind of chart that each survey needs. `undecided` leaves the question to Prolog, which
// then lists solutions.
#include "chart/check.h"
#include "search/survey.h"
#include "swi/session.h"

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
                     setting->store.empty_tuple, 0))
      return true;
  return false;
}

static Term count(Query *query) {
  const Forest *forest = full_forest(query, 0, 0);
  if (forest->has_leaves || (forest->top->links && some_constraint_holds(&query->setting)))
    return names.undecided;
  return survey_count(forest);
}

static Term next_words(Session *session) {
  Setting *setting = &session->query.setting;
  Unifier *unifier = &session->bridge.unifier;
  for (Term rest = setting->input; rest != TERM_NIL; rest = term_arg(rest, 1))
    cell_push(unifier, term_is_variable(term_arg(rest, 0)) ? TERM_ANY_WORD : term_arg(rest, 0));
  for (setting->input = TERM_NEXT_WORD; unifier->cells.count > 0;)
    setting->input = store_cons(&setting->store, VECTOR_POP(unifier->cells), setting->input);
  const Forest *forest = full_forest(&session->query, MODE_WIRES | MODE_PREFIX, MODE_LITERAL);
  if (!forest)
    return names.undecided;
  return forest->top->links ? survey_next_words(forest) : TERM_NIL;
}

Term session_survey(Session *session) {
  Query *query = &session->query;
  if (session->survey == names.count)
    return count(query);
  if (session->survey == names.next_words)
    return next_words(session);
  if (session->survey == names.rules)
    return survey_rules(full_forest(query, MODE_WHOLE_RULES, 0));
  Mode mode = MODE_ASSUMES | MODE_INSPECTS | MODE_WHOLE_RULES;
  mode |= session->survey == names.edges ? MODE_SETS : MODE_FULL_CALLS;
  return chart_describe_edges(query_fill_chart(query, mode, 0));
}
