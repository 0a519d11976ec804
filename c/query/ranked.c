// Hands over the derivations of a forest whose costs only add, as far as the chart has them all.
#include "query/attempt.h"

#include <float.h>

static bool reads_paths(const Chart *chart) {
  return chart->parsed & (INPUT_LATTICE | INPUT_EDITED);
}

void ranked_open(Query *query, Attempt *attempt) {
  attempt->ranking = ranking_open(attempt->forest);
  if (chart_has(attempt->chart, MODE_SHOWS_PATHS) && reads_paths(attempt->chart))
    attempt->readings = readings_open(attempt->forest);
  // Repeats use the quota up too, and every round meets them again.
  attempt->quota = LEAST_QUOTA + 2 * (query->judge.given + query->judge.taken) +
                   query->setting.control->tally[TALLY_RANKED];
  judge_new_round(&query->judge);
}

static Advance widen(Query *query, Attempt *attempt) {
  Chart *chart = attempt->chart;
  Cost frontier = chart_frontier(chart);
  if (!judge_affords(&query->judge, frontier))
    return attempt_widen_beam(query, attempt) ? ATTEMPT_BUSY : ATTEMPT_DONE;
  if (!attempt->is_full && !chart_has_reached(chart, chart->beyond)) {
    attempt->reach = chart_has(chart, MODE_WIRES) ? cost_max(2 * attempt->reach, frontier) : 0;
    attempt_close_forest(attempt);
    attempt->effort = 2 * chart->effort + LEAST_WIDENING;
    return ATTEMPT_BUSY;
  }
  if (chart->selection)
    return attempt_select_more(query, attempt, 0);
  attempt->path_margin = cost_max(attempt->path_margin * (1 + MARGIN_GROWTH_PERCENT / 100.0),
                                  frontier - chart->path_base);
  return attempt_restart_wider(query, attempt);
}

// Whether each derivation is a solution, and another than the rest.
static bool are_all_solutions(const Query *query) {
  const Setting *setting = &query->setting;
  return query->judge.distinct == DISTINCT_PROOF && query->strategy != STRATEGY_BEAM &&
         setting->max_depth == UNBOUNDED && !setting->scope.has_leaves && !query->mending_goal &&
         (setting->scope.traits & (TRAIT_PENALTIES | TRAIT_CONSTRAINED | TRAIT_INDIRECT |
                                   TRAIT_TESTS | TRAIT_DIFFERS | TRAIT_READS_LATTICE)) ==
             TRAIT_PENALTIES;
}

// The forest has all the derivations of this cost, and they are given before it is closed. So a
// later forest tells them by their cost, and they need no keys. A cost that is no integer needs no
// replay either, unless bindings or a proof are wanted.
static Advance give_without_key(Query *query, Attempt *attempt, Cost cost) {
  Judge *judge = &query->judge;
  const Derivation *next = ranking_take(attempt->ranking);
  query->setting.control->tally[TALLY_RANKED]++;
  judge->is_certain = true;
  if (query->is_flat && query->goal->arity == 0 && cost_is_fractional(cost)) {
    judge_begin_set(judge);
    judge->proof->cost = cost;
    judge->proof->has_floats = true;
  } else if (judge_checked(judge, attempt->forest, next, (Classes){0}) != VERDICT_NEW) {
    return ATTEMPT_BUSY;
  }
  if (cost >= attempt->past_ties)
    attempt->past_ties = cost * (1 + 1e-11) + DBL_MIN;
  return ATTEMPT_FOUND;
}

static bool admits(Query *query, const Attempt *attempt, const Derivation *next, Cost cost) {
  Judge *judge = &query->judge;
  if (!query_may_skim(query, attempt->chart, cost) || !chart_pays(attempt->chart) ||
      chart_has(attempt->chart, MODE_SETS) || query->setting.scope.constraints.count > 0 ||
      judge_defers(judge))
    return judge_admits(judge, attempt->forest, next);
  judge->is_certain = false;
  judge_begin_set(judge);
  bool holds = proof_skim(judge->proof, attempt->forest, next);
  judge->proof->cost = cost;
  judge->proof->has_floats = cost_is_fractional(cost);
  return holds && judge_finds_new(judge);
}

static Advance judge_next(Query *query, Attempt *attempt, Cost cost) {
  Judge *judge = &query->judge;
  const Chart *chart = attempt->chart;
  attempt->quota -= attempt->quota > 0;
  query->setting.control->tally[TALLY_RANKED]++;
  const Derivation *next =
      attempt->readings ? readings_take(attempt->readings) : ranking_take(attempt->ranking);
  // A later chart may keep what the beam of an earlier one dropped.
  if (admits(query, attempt, next, cost) &&
      !(query->strategy == STRATEGY_BEAM && judge_is_past(judge, judge->proof->cost))) {
    query->lower_bound =
        cost_min(judge->given > 0 ? query->lower_bound : COST_INFINITE, chart->off_beam);
    return ATTEMPT_FOUND;
  }
  if (chart_leaves_out_terms(chart) &&
      judge_is_flooded(judge, REPEATS_BEFORE_LITERAL + REPEATS_PER_EDGE * chart->edge_count))
    return attempt_restart(query, attempt, MODE_LITERAL);
  return ATTEMPT_BUSY;
}

Advance ranked_advance(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  const Chart *chart = attempt->chart;
  // The first solution needs only the cheapest link of each edge.
  if (judge_has_begun(judge) && reads_paths(chart) &&
      !chart_has(chart, MODE_SHOWS_PATHS | MODE_ALL_LINKS))
    return attempt_restart(query, attempt, MODE_SHOWS_PATHS);
  Cost cost = attempt->readings ? readings_peek(attempt->readings) : ranking_peek(attempt->ranking);
  if (attempt->readings && readings_are_flooded(attempt->readings))
    return attempt_restart(query, attempt, MODE_LITERAL);
  Cost frontier = chart_frontier(chart);
  Cost of_links = chart_link_frontier(chart);
  attempt->lower_bound = cost_min(cost_min(cost, frontier), cost_min(of_links, chart->off_beam));
  // A listing of leaves may have raised the floor too, but only the judge knows what that gave.
  bool has_given_keyless = attempt->past_ties > 0;
  if (has_given_keyless && cost < judge->floor) {
    (void)ranking_take(attempt->ranking);
    return ATTEMPT_BUSY;
  }
  bool is_keyless =
      judge->given == 0 ? are_all_solutions(query) : has_given_keyless && judge->is_certain;
  if (is_keyless && !chart->hides_trees && judge_affords(judge, cost) &&
      (cost < attempt->past_ties || cost * (1 + 1e-9) < cost_min(frontier, of_links)))
    return give_without_key(query, attempt, cost);
  if (is_keyless)
    judge->floor = attempt->past_ties;
  if (cost_min(cost, frontier) > of_links && judge_affords(judge, of_links)) {
    attempt->link_margin = 2 * chart->link_margin;
    return attempt_restart_wider(query, attempt);
  }
  // A forest with a cycle has endless derivations, so the chart gets its turn again after a quota
  // of them.
  if (!judge_affords(judge, cost) || cost > frontier + cost_slack(frontier) ||
      (attempt->quota == 0 && !attempt->is_full && judge_affords(judge, frontier)))
    return widen(query, attempt);
  return judge_next(query, attempt, cost);
}
