// When the outcome of a dive may stand for that of a chart.
#include "query/attempt.h"

static void start_dive(Query *query) {
  query->setting.control->tally[TALLY_DIVES]++;
  judge_drop_proof(&query->judge);
  query->judge.proof = proof_open(&query->setting);
  query->dive = dive_open(query->judge.proof, query->goal, query->has_dived_deep);
}

static bool may_dive(const Query *query) {
  return (query->strategy == STRATEGY_BEST_FIRST || query->strategy == STRATEGY_BEAM) &&
         query->purpose == MODE_ASSUMES && dive_may_run(&query->setting);
}

// Where nothing costs anything, the first solution is to be Prolog's.
void shortcut_start(Query *query) {
  if (may_dive(query) && (!(query->setting.scope.traits & TRAIT_PENALTIES) ||
                          has_long_input(&query->setting, query->goal)))
    start_dive(query);
}

// A chart that grows large with no answer and shares nothing is most likely one long recursion.
void shortcut_if_deep(Query *query) {
  const Chart *chart = query->main.chart;
  if (query->setting.control->bytes < LARGE_CHART || query->has_dived_deep || !chart ||
      chart->has_answer || chart->shares_recursion || chart->link_count > chart->edge_count ||
      query->judge.given > 0 || query->mending_goal || !may_dive(query) ||
      has_long_input(&query->setting, query->goal))
    return;
  query->has_dived_deep = true;
  start_dive(query);
}

// The first proof that a dive finds is a cheapest one if it is free, or if there is no other.
static bool dive_found_cheapest(Query *query) {
  dive_build_proof(query->dive);
  Cost cost = query->judge.proof->cost;
  if (cost > cost_min(query->judge.max_cost, cheapest_edit(&query->setting)))
    return false;
  if (cost == 0 || !dive_can_go_on(query->dive))
    return true;
  if (dive_next(query->dive) != DIVE_EXHAUSTED)
    return false;
  start_dive(query);
  if (dive_next(query->dive) != DIVE_FOUND) // a Prolog goal may answer otherwise this time
    return false;
  dive_build_proof(query->dive);
  return query->judge.proof->cost == cost;
}

// A dive gives one solution at most. Any other is left to the charts.
Advance shortcut_advance(Query *query) {
  Judge *judge = &query->judge;
  judge_new_round(judge, 1);
  DiveState state = dive_next(query->dive);
  if (state == DIVE_FOUND && judge->given == 0 && dive_found_cheapest(query)) {
    query->setting.edges += judge->proof->instances.count;
    query->lower_bound = COST_INFINITE;
    query->is_over = !query->mending_goal && !dive_can_go_on(query->dive);
    return ATTEMPT_FOUND;
  }
  query->dive = NULL;
  judge_drop_proof(judge);
  return state == DIVE_EXHAUSTED && !query->mending_goal ? ATTEMPT_DONE : ATTEMPT_BUSY;
}
