// Searches a forest with assumptions in rounds. Each round shortlists as many solutions as have
// been given, so the first costs no more than an optimum, and n of them take log n rounds.
#include "query/attempt.h"
#include "search/regroup.h"

static bool open_explorer(Query *query, Attempt *attempt) {
  Partial *partial = partial_open(attempt->forest);
  if (partial && regroup(attempt->forest, &partial->hypotheses))
    partial = partial_open(attempt->forest);
  if (!partial)
    return false;
  Explorer *explorer = POOL_NEW(partial->pool, Explorer);
  *explorer = (Explorer){partial, &query->judge, pool_open(query->setting.control),
                         .cutoff = COST_INFINITE};
  attempt->explorer = explorer;
  explore_parts(explorer);
  partial_restart(partial, attempt->forest->top);
  attempt->lower_bound =
      cost_max(attempt->lower_bound, cost_max(partial_bound(partial), partial_goal_bound(partial)));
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
  attempt->chart->pool->control->tally[TALLY_BEAMS]++;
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
  return FIRST_DECISIONS + DECISIONS_PER_PROOF_STEP * work_of(attempt);
}

// Where the goal falls into parts the bound is exact, and nothing dearer needs a look.
static bool meets_bound(Query *query, Attempt *attempt, uint64_t decisions) {
  Explorer *explorer = attempt->explorer;
  Cost cutoff =
      nextafter(attempt->lower_bound + 2 * cost_slack(attempt->lower_bound), COST_INFINITE);
  explorer->cutoff = cutoff;
  (void)explore_from_top(explorer, decisions);
  explorer->cutoff = COST_INFINITE;
  return query->judge.candidates.count > 0 && query->judge.threshold < cutoff;
}

// An early good solution prunes the exact search, and is there if time runs out.
static Explored find_optimum(Query *query, Attempt *attempt) {
  if (meets_bound(query, attempt, first_decisions(attempt)))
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

static uint32_t shortlist_length(const Query *query) {
  uint64_t given = query->judge.given;
  if (query->strategy == STRATEGY_BEAM)
    return query->beam_width;
  if (given == 0)
    return 1;
  return given < LEAST_SHORTLIST ? LEAST_SHORTLIST
                                 : (uint32_t)(given < INT32_MAX / 2 ? given : INT32_MAX / 2);
}

static Explored run_round(Query *query, Attempt *attempt) {
  Explorer *explorer = attempt->explorer;
  Pool *stale = explorer->keep;
  explorer->keep = pool_open(query->setting.control);
  pool_close(stale);
  explorer->partial->exclusions =
      minimal_exclusions(&query->judge.minimal, &explorer->partial->hypotheses, explorer->keep);
  if (query->strategy == STRATEGY_BEAM) {
    if (attempt->forest->regrouping && query->judge.distinct != DISTINCT_PROOF)
      (void)meets_bound(query, attempt, first_decisions(attempt));
    Explored explored = run_beam_until_found(query, attempt);
    query->lower_bound = attempt->lower_bound;
    return explored;
  }
  return query->judge.given == 0 ? find_optimum(query, attempt)
                                 : explore_from_top(explorer, UINT64_MAX);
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
  // If the chart keeps the goal's answers apart, the search can skip each answer once its cheapest
  // proof is known.
  if (judge->distinct == DISTINCT_ANSWER && judge->given > 0 &&
      !(attempt->mode & MODE_GOAL_ANSWERS))
    return MODE_GOAL_ANSWERS;
  judge_new_round(judge, shortlist_length(query));
  query->lower_bound = COST_INFINITE;
  if ((!attempt->explorer && !open_explorer(query, attempt)) ||
      run_round(query, attempt) == EXPLORED_IN_VAIN) {
    judge->candidates.count = 0;
    note_least_prices(attempt->forest);
    return MODE_SETS;
  }
  judge_sort(judge);
  attempt->is_last_round = is_beam || judge->candidates.count < judge->wanted;
  return 0;
}

static double count_unfolded_leaves(const Forest *forest) {
  double *counts = POOL_ARRAY(forest->pool, double, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    double before = 0;
    counts[id] = edge_is_leaf(forest->edges.at[id]);
    for (const Link *link = forest->edges.at[id]->links; link; link = link->next) {
      double left = link->left ? counts[edge_id(link->left)] : 0;
      before = forest->edges.at[id]->kind == EDGE_ANSWER ? before + left : fmax(before, left);
      counts[id] += link->right ? counts[edge_id(link->right)] : 0;
    }
    counts[id] += before;
  }
  return counts[edge_id(forest->top)];
}

bool attempt_search_briefly(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  if (judge->given > 0 || judge->must_replay ||
      query->setting.scope.traits & (TRAIT_NEGATES | TRAIT_CONSTRAINED | TRAIT_DIFFERS))
    return false;
  judge_new_round(judge, 1);
  query->lower_bound = COST_INFINITE;
  double leaves = count_unfolded_leaves(attempt->forest);
  if (!open_explorer(query, attempt))
    return false;
  uint64_t decisions = (uint64_t)fmin(
      BRIEF_DECISIONS + leaves * leaves * leaves / LEAF_TRIPLES_PER_DECISION, MOST_BRIEF_DECISIONS);
  if (!meets_bound(query, attempt, decisions) &&
      explore_from_top(attempt->explorer, decisions) != EXPLORED_ALL)
    return false;
  judge_sort(judge);
  attempt->is_last_round = judge->candidates.count == 0;
  return true;
}
