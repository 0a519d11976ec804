// Makes a graph of as much of an attempt's forest as lies within its reach.
#include "base/tuning.h"
#include "forest/instantiate.h"
#include "forest/prune.h"
#include "query/attempt.h"

Cost attempt_narrow_forest(const Query *query, Attempt *attempt) {
  Bounds bounds = bound_forest(attempt->forest);
  Cost frontier = chart_frontier(attempt->chart);
  frontier = judge_affords(&query->judge, frontier) ? frontier : COST_INFINITE;
  attempt->least = cost_max(least_cost(&bounds), attempt->relaxed_cost);
  attempt->reach =
      attempt->has_listed ? cost_max(attempt->reach, attempt->least) : guess_cost(&bounds);
  Cost horizon = -1;
  if (frontier > attempt->reach || isinf(frontier))
    horizon =
        cost_min(frontier, prune_forest(attempt->forest, &bounds, attempt->reach)) * (1 - 1e-9);
  else if (!attempt->has_listed)
    attempt->effort = 2 * attempt->chart->effort;
  pool_close(bounds.pool);
  return horizon;
}

static uint64_t count_leaves(const Forest *forest) {
  uint64_t count = 0;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    count += edge_is_leaf(forest_edge(forest, id));
  return count;
}

// The merges grow with the square of the copies, and a relaxed graph needs none. But it gives only
// the first solution, and perhaps not that.
static bool is_worth_relaxing(const Query *query, const Attempt *attempt, uint64_t leaves) {
  return !attempt->needs_merges && !judge_has_begun(&query->judge) &&
         !judge_defers(&query->judge) && query->judge.precedents.pattern == NO_TERM &&
         count_leaves(attempt->forest) >= leaves * COPIES_BEFORE_RELAXING;
}

Frozen *attempt_freeze(const Query *query, Attempt *attempt, Freezing purpose) {
  Forest *forest = attempt->forest;
  Reach reach = {FIRST_TURNS << attempt->deepenings, attempt->separates_choices};
  if (!forest_is_ground(forest))
    instantiate_forest(forest);
  bool is_ground = forest_is_ground(forest);
  Frozen *frozen = is_ground && !reach.separates_choices ? freeze(forest, purpose) : NULL;
  if (frozen)
    return frozen;
  Edge *top = forest->top;
  uint64_t leaves = count_leaves(forest);
  Unfolding *unfolding = unfold(forest, reach);
  if (!is_ground && is_worth_relaxing(query, attempt, unfolding ? leaves : 0)) {
    forest_replace_top(forest, top);
    return freeze_relaxed(forest);
  }
  if (!unfolding)
    return NULL;
  if (is_ground && reach.separates_choices && !unfolding->is_cut_off)
    frozen = freeze(forest, purpose);
  return frozen
             ? frozen
             : freeze_with_merges(forest, unfolding, purpose | (is_ground ? FREEZE_NO_CHECKS : 0));
}
