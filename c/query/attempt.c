// Takes turns between one chart and the search of its forest.
#include "query/attempt.h"

void attempt_close_forest(Attempt *attempt) {
  if (attempt->forest)
    forest_close(attempt->forest);
  attempt->forest = NULL;
  attempt->ranking = NULL;
  attempt->readings = NULL;
  attempt->listing = NULL;
}

void attempt_close(Attempt *attempt) {
  attempt_close_forest(attempt);
  if (attempt->chart)
    chart_close(attempt->chart);
  attempt->chart = NULL;
  attempt->effort = 0;
  attempt->is_full = false;
}

static Advance open_forest(Query *query, Attempt *attempt) {
  attempt->forest = forest_open(attempt->chart, query->judge.distinct == DISTINCT_PROOF);
  if (chart_has(attempt->chart, MODE_WIRES))
    forest_walk(attempt->forest);
  if (attempt->forest->has_leaves ||
      (chart_has(attempt->chart, MODE_WIRES) && chart_has(attempt->chart, MODE_SHOWS_MODULES)))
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
  if (attempt->listing)
    return listing_advance(query, attempt);
  assert(!attempt->forest);
  return attempt_grow_chart(query, attempt) ? open_forest(query, attempt) : ATTEMPT_BUSY;
}
