// Searches a forest with assumptions without making a graph of it: for the beam, and for a first
// solution. The optimiser's time under merging grows about as the cube of the leaves, so the first
// solution is looked for depth first for about that long, which proves most small goals.
#include "query/attempt.h"

static bool open_explorer(Query *query, Attempt *attempt) {
  Partial *partial = partial_open(attempt->forest);
  if (!partial)
    return false;
  attempt->explorer = POOL_NEW(partial->pool, Explorer);
  *attempt->explorer = (Explorer){partial, &query->judge, .cutoff = COST_INFINITE};
  partial_restart(partial, attempt->forest->top);
  attempt->lower_bound =
      cost_max(attempt->lower_bound, cost_max(partial_bound(partial), partial_goal_bound(partial)));
  return true;
}

static void run_beam(Attempt *attempt, uint32_t width) {
  attempt->chart->pool->control->tally[TALLY_BEAMS]++;
  Cost missed = explore_by_beam(attempt->explorer, width);
  Cost threshold = attempt->explorer->judge->threshold;
  attempt->lower_bound = cost_max(attempt->lower_bound, cost_min(missed, threshold));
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

// The search's bound knows nothing of checks or difs, and takes the least of all inherited prices.
// It is then too weak to be worth a try.
static uint64_t decisions_to_try(const Query *query, const Forest *forest) {
  if (query->setting.scope.traits &
      (TRAIT_NEGATES | TRAIT_CONSTRAINED | TRAIT_DIFFERS | TRAIT_INHERITS))
    return 0;
  double leaves = count_unfolded_leaves(forest);
  return (uint64_t)fmin(BRIEF_DECISIONS + leaves * leaves * leaves / LEAF_TRIPLES_PER_DECISION,
                        MOST_BRIEF_DECISIONS);
}

static Advance look_for_optimum(Query *query, Attempt *attempt, uint64_t decisions) {
  Judge *judge = &query->judge;
  if (judge->given > 0 || (decisions == 0 && query->deadline == 0))
    return ATTEMPT_BUSY;
  judge_new_shortlist(judge, 1);
  if (!open_explorer(query, attempt))
    return ATTEMPT_BUSY;
  // What a narrow beam finds stays on the shortlist, for when time runs out.
  if (query->deadline > 0)
    run_beam(attempt, 1);
  partial_restart(attempt->explorer->partial, attempt->forest->top);
  if (!explore(attempt->explorer, decisions))
    return ATTEMPT_BUSY;
  if (judge->candidates.count == 0)
    return ATTEMPT_DONE;
  query->lower_bound = COST_INFINITE;
  return attempt_give_shortlisted(query) ? ATTEMPT_FOUND : ATTEMPT_BUSY;
}

// A beam is short-sighted even where the optimiser has an easy job, as on a goal of many small
// parts.
static void second_the_beam(Query *query, Attempt *attempt) {
  const Judge *judge = &query->judge;
  if (judge->candidates.count == 0 || attempt->lower_bound >= VECTOR_LAST(judge->candidates).cost)
    return;
  double most =
      fmin(MERGES_BESIDE_BEAM + (double)query->beam_width * MERGES_PER_WIDTH, MOST_MERGES);
  struct Listing *listing =
      listing_open(query, attempt->forest, (Reach){FIRST_TURNS, false, (uint32_t)most});
  if (!listing)
    return;
  uint64_t effort = (uint64_t)query->beam_width * LEAST_SLICE;
  attempt->lower_bound = cost_max(attempt->lower_bound, listing_shortlist(query, listing, effort));
  judge_sort(&query->judge);
}

// Constraints may refuse all that a beam has kept, but failure must mean that there is no solution.
static Advance search_by_beam(Query *query, Attempt *attempt) {
  judge_new_shortlist(&query->judge, query->beam_width);
  if (!open_explorer(query, attempt))
    return ATTEMPT_BUSY;
  run_beam(attempt, query->beam_width);
  judge_sort(&query->judge);
  second_the_beam(query, attempt);
  query->lower_bound = attempt->lower_bound;
  attempt->is_shortlist_final = attempt_give_shortlisted(query);
  if (attempt->is_shortlist_final)
    return ATTEMPT_FOUND;
  attempt_reopen_forest(query, attempt);
  return ATTEMPT_BUSY;
}

Advance attempt_probe(Query *query, Attempt *attempt) {
  if (query->strategy == STRATEGY_BEAM)
    return search_by_beam(query, attempt);
  if (forest_is_ground(attempt->forest))
    return ATTEMPT_BUSY;
  return look_for_optimum(query, attempt, decisions_to_try(query, attempt->forest));
}

Advance attempt_probe_to_the_end(Query *query, Attempt *attempt) {
  return look_for_optimum(query, attempt, UINT64_MAX);
}
