// Searches a forest with assumptions in rounds. Each round shortlists as many solutions as have
// been given, so the first costs no more than an optimum, and n of them take log n rounds.
#include "query/attempt.h"
#include "search/regroup.h"

enum {
  LEAST_SHORTLIST = THRESHOLD(8, 2),
  FIRST_DECISIONS = THRESHOLD(20000, 6),
  DIVES = THRESHOLD(8, 0),
  FIRST_WIDTH = THRESHOLD(4, 1),
  WIDTH_GROWTH = 4,
  MOST_WIDTH = 1 << 16,
  MOST_OPTIMA = THRESHOLD(64, 2)
};

#define FIRST_BAND 0.005
#define BAND_GROWTH 1.5

static bool open_explorer(Query *query, Attempt *attempt) {
  Partial *partial = partial_open(attempt->forest);
  if (partial && regroup(attempt->forest, &partial->hypotheses))
    partial = partial_open(attempt->forest);
  if (!partial)
    return false;
  partial_find_conflicts(partial);
  Explorer *explorer = POOL_NEW(partial->pool, Explorer);
  *explorer = (Explorer){partial, &query->judge, pool_open(query->setting.control),
                         .cutoff = COST_INFINITE};
  attempt->explorer = explorer;
  explore_parts(explorer, NULL);
  partial_restart(partial, attempt->forest->top);
  attempt->goal_bound = cost_max(partial_bound(partial), partial_goal_bound(partial));
  attempt->lower_bound = cost_max(attempt->lower_bound, attempt->goal_bound);
  return true;
}

static uint64_t work_of(const Attempt *attempt) {
  return (uint64_t)attempt->explorer->partial->facts[edge_id(attempt->forest->top)].work;
}

static Explored explore_from_top(Explorer *explorer, uint64_t decisions) {
  partial_restart(explorer->partial, explorer->partial->forest->top);
  return explore(explorer, decisions);
}

static void run_beam(Attempt *attempt, uint32_t width) {
  Cost missed = explore_by_beam(attempt->explorer, width);
  Cost threshold = attempt->explorer->judge->threshold;
  attempt->lower_bound = cost_max(attempt->lower_bound, cost_min(missed, threshold));
}

// Constraints may refuse all that a beam has kept, but failure must mean that there is no solution.
static Explored run_beam_until_found(Query *query, Attempt *attempt) {
  const Judge *judge = &query->judge;
  uint64_t width = query->beam_width;
  do {
    run_beam(attempt, (uint32_t)width);
    if (judge->given + judge->candidates.count > 0 || attempt->lower_bound >= judge->threshold)
      return EXPLORED_ALL;
    width *= WIDTH_GROWTH;
  } while (width <= MOST_WIDTH);
  return explore_from_top(attempt->explorer, UINT64_MAX);
}

static bool has_time_for_more(const Query *query, Seconds began) {
  Seconds now = control_now();
  return query->deadline > 0 && now + (now - began) * WIDTH_GROWTH < query->deadline;
}

static uint64_t first_decisions(const Attempt *attempt) {
  return FIRST_DECISIONS + DIVES * work_of(attempt);
}

// Where the goal falls into parts the bound is exact, and nothing dearer needs a look.
static bool meets_bound(Query *query, Attempt *attempt) {
  Explorer *explorer = attempt->explorer;
  Cost cutoff =
      nextafter(attempt->lower_bound + 2 * cost_slack(attempt->lower_bound), COST_INFINITE);
  explorer->cutoff = cutoff;
  (void)explore_from_top(explorer, first_decisions(attempt));
  explorer->cutoff = COST_INFINITE;
  return query->judge.candidates.count > 0 && query->judge.threshold < cutoff;
}

// An early good solution prunes the exact search, and is there if time runs out.
static Explored find_optimum(Query *query, Attempt *attempt) {
  if (meets_bound(query, attempt))
    return EXPLORED_ALL;
  Explored explored = explore_from_top(attempt->explorer, first_decisions(attempt));
  if (explored != EXPLORED_SOME)
    return explored;
  if (query->deadline > 0)
    run_beam(attempt, 1);
  Seconds began = control_now();
  uint32_t width = FIRST_WIDTH;
  do {
    run_beam(attempt, width);
    if (attempt->lower_bound >= query->judge.threshold)
      return EXPLORED_ALL;
    width *= WIDTH_GROWTH;
  } while (width <= MOST_WIDTH && has_time_for_more(query, began));
  return explore_from_top(attempt->explorer, UINT64_MAX);
}

// States with the same classes may still differ in what they bind, or in being another proof.
static bool repeats_are_useless(const Query *query, const Attempt *attempt) {
  const Judge *judge = &query->judge;
  bool only_cost_counts = judge->given == 0 && judge->wanted == 1 && !judge->is_wary;
  return attempt->explorer->partial->is_ground && !judge->met_avoidable_refusal &&
         (only_cost_counts || (query->goal->arity == 0 && judge->distinct != DISTINCT_PROOF));
}

static uint32_t shortlist_length(const Query *query) {
  uint64_t given = query->judge.given;
  if (query->strategy == STRATEGY_BEAM)
    return query->beam_width;
  if (given == 0)
    return 1;
  return given < LEAST_SHORTLIST ? LEAST_SHORTLIST
                                 : (uint32_t)(given < INT32_MAX / 2 ? given : INT32_MAX / 2);
}

// No solution that the explorer then lacks the hypotheses for costs less than the result.
static Cost narrow(Query *query, Attempt *attempt, Cost cutoff) {
  if (!attempt->narrowing && !attempt->is_split && forest_is_propositional(attempt->forest))
    attempt->narrowing = narrowing_open(attempt->forest, query->threads);
  Narrowing *narrowing = attempt->narrowing;
  if (narrowing && narrowing_widen(narrowing, attempt->explorer->partial->exclusions, cutoff))
    explore_parts(attempt->explorer, narrowing->is_allowed);
  return narrowing && narrowing->beyond < query->judge.threshold ? narrowing->beyond
                                                                 : COST_INFINITE;
}

// On a hard problem, a search that knows no good solution wanders. Then it is kept to a band of
// costs just above the last solution's, which widens until it holds one.
static Explored find_next(Query *query, Attempt *attempt) {
  Explorer *explorer = attempt->explorer;
  Judge *judge = &query->judge;
  uint64_t decisions = FIRST_DECISIONS + DIVES * (judge->given + judge->wanted) * work_of(attempt);
  attempt->is_split |= attempt->forest->regrouping &&
                       attempt->goal_bound >= judge->last_cost - 2 * cost_slack(judge->last_cost);
  Explored explored = attempt->band > 0 || attempt->is_split
                          ? EXPLORED_SOME
                          : explore_from_top(explorer, decisions);
  if (explored != EXPLORED_SOME)
    return explored;
  Cost reached = judge->last_cost;
  do {
    attempt->band = cost_max(attempt->band * BAND_GROWTH, (reached + 1e-9) * FIRST_BAND);
    judge_new_round(judge, judge->wanted);
    explorer->least_cut = narrow(query, attempt, reached + attempt->band);
    explorer->cutoff = reached + attempt->band;
    explored = explore_from_top(explorer, UINT64_MAX);
    reached = explorer->least_cut;
  } while (explored == EXPLORED_ALL && judge->candidates.count == 0 && !isinf(reached));
  attempt->is_cut = !isinf(reached);
  explorer->cutoff = COST_INFINITE;
  return explored;
}

static Explored run_round(Query *query, Attempt *attempt) {
  Explorer *explorer = attempt->explorer;
  Pool *stale = explorer->keep;
  explorer->keep = pool_open(query->setting.control);
  pool_close(stale);
  explorer->partial->exclusions =
      minimal_exclusions(&query->judge.minimal, &explorer->partial->hypotheses, explorer->keep);
  explorer->skips_visited = repeats_are_useless(query, attempt);
  if (query->strategy == STRATEGY_BEAM) {
    if (attempt->forest->regrouping && query->judge.distinct != DISTINCT_PROOF)
      (void)meets_bound(query, attempt);
    Explored explored = run_beam_until_found(query, attempt);
    query->lower_bound = attempt->lower_bound;
    return explored;
  }
  return query->judge.given == 0 ? find_optimum(query, attempt) : find_next(query, attempt);
}

// A full chart has met every price, so the chart of sets that follows it need not guess.
static void note_least_prices(const Forest *forest) {
  Setting *setting = forest->chart->setting;
  Hypotheses hypotheses = {0};
  hypotheses_find(&hypotheses, forest);
  for (HypothesisId id = 0; id < hypotheses.all.count; id++)
    if (!term_is_ground(hypotheses.all.at[id].literal))
      return;
  for (HypothesisId id = 0; id < hypotheses.all.count; id++) {
    const Hypothesis *hypothesis = &hypotheses.all.at[id];
    Term price = store_float(&setting->store, hypothesis->least_price);
    map_at(setting->pool, &setting->least_prices, map_key(hypothesis->mark), hypothesis->literal)
        ->number = price;
  }
}

Mode attempt_search_leaves(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  bool is_beam = query->strategy == STRATEGY_BEAM;
  // With the answers in the chart, each can be left as soon as its cheapest proof is known.
  if (judge->distinct == DISTINCT_ANSWER && judge->given > 0 &&
      !(attempt->mode & MODE_GOAL_ANSWERS))
    return MODE_GOAL_ANSWERS;
  // Once each earlier solution rules itself out, the next is a plain optimum again.
  bool is_optimum = judge->given == judge->minimal.set_count && judge->given <= MOST_OPTIMA &&
                    !judge->is_wary && !is_beam && !attempt->explorer &&
                    forest_is_propositional(attempt->forest);
  judge_new_round(judge, is_optimum ? 1 : shortlist_length(query));
  query->lower_bound = COST_INFINITE;
  bool solved =
      is_optimum && explore_ground(judge, attempt->forest, query->threads, &attempt->lower_bound);
  if (!solved && ((!attempt->explorer && !open_explorer(query, attempt)) ||
                  run_round(query, attempt) == EXPLORED_IN_VAIN)) {
    judge->candidates.count = 0;
    note_least_prices(attempt->forest);
    return MODE_SETS;
  }
  judge_sort(judge);
  attempt->is_last_round = is_beam || (judge->candidates.count < judge->wanted && !attempt->is_cut);
  return 0;
}
