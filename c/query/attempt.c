// Takes turns between one chart and the search of its forest.
#include "query/attempt.h"

#include "query/groups.h"

void attempt_close_forest(Attempt *attempt) {
  if (attempt->forest)
    forest_close(attempt->forest);
  attempt->forest = NULL;
  attempt->ranking = NULL;
  attempt->readings = NULL;
  attempt->listing = NULL;
  attempt->is_focused = false;
}

void attempt_close(Attempt *attempt) {
  attempt_close_forest(attempt);
  if (attempt->chart)
    chart_close(attempt->chart);
  attempt->chart = NULL;
  attempt->groups = NULL;
  attempt->effort = 0;
  attempt->is_full = false;
}

void attempt_forget_search(Attempt *attempt) {
  attempt_close_forest(attempt);
  *attempt = (Attempt){attempt->mode, .precisions = attempt->precisions, .chart = attempt->chart,
                       .is_full = attempt->is_full, .groups = attempt->groups};
}

// What a search of the whole goal has shown would not hold of one group.
static bool has_groups(const Query *query, Attempt *attempt) {
  Chart *chart = attempt->chart;
  if (!query->keeps_groups || !attempt->is_full || !chart_has(chart, MODE_WIRES) ||
      !isinf(chart->beyond) || (attempt->has_listed && !attempt->is_focused))
    return false;
  if (!attempt->groups) {
    attempt->groups = POOL_NEW(chart->pool, Groups);
    attempt->groups->chart = chart;
  }
  return groups_follow_goal(attempt->groups, attempt->forest->pool);
}

static Advance keep_explanation(Query *query, Attempt *attempt) {
  bool is_whole = groups_keep_explanation(attempt->groups, &query->judge, attempt->forest);
  attempt->forest = NULL;
  attempt_forget_search(attempt);
  query->judge.floor = 0;
  return is_whole ? ATTEMPT_FOUND : ATTEMPT_BUSY;
}

Advance attempt_open_forest(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  attempt->forest = forest_open(attempt->chart, judge->distinct == DISTINCT_PROOF);
  if (has_groups(query, attempt)) {
    if (groups_explain(attempt->groups, query, attempt->forest))
      return judge_affords(judge, judge->proof->cost) ? ATTEMPT_FOUND : ATTEMPT_DONE;
    attempt->is_focused = attempt->groups->unsettled != NULL;
  }
  if (chart_has(attempt->chart, MODE_WIRES))
    forest_walk(attempt->forest);
  bool chooses_modules = chart_has(attempt->chart, MODE_WIRES) && attempt->forest->top->links &&
                         chart_has(attempt->chart, MODE_SHOWS_MODULES);
  if (attempt->forest->has_leaves || attempt->is_focused || chooses_modules)
    return listing_open(query, attempt);
  ranked_open(query, attempt);
  return ATTEMPT_BUSY;
}

Advance attempt_advance(Query *query, Attempt *attempt) {
  control_tick(query->setting.control);
  if (query->judge.wanted & ~attempt->mode)
    return attempt_restart(query, attempt, query->judge.wanted & ~attempt->mode);
  if (attempt->ranking)
    return ranked_advance(query, attempt);
  if (attempt->listing) {
    Advance result = listing_advance(query, attempt);
    return result == ATTEMPT_FOUND && attempt->is_focused ? keep_explanation(query, attempt)
                                                          : result;
  }
  assert(!attempt->forest);
  return attempt_grow_chart(query, attempt) ? attempt_open_forest(query, attempt) : ATTEMPT_BUSY;
}
