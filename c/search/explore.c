#include "search/explore.h"

static void offer(Explorer *explorer) {
  Partial *partial = explorer->partial;
  Cost cost = partial_cost(partial);
  assert(cost >= partial->penalties + partial->price_bounds - 4 * cost_slack(cost));
  if (explorer->weighs_part && cost < explorer->cutoff) {
    explorer->cheapest = cost;
    explorer->cutoff = cost - cost_slack(cost);
  }
  if (explorer->weighs_part || cost >= explorer->judge->threshold)
    return;
  // A price may be above its lower bound, so the cost may pass the cutoff. Something cheaper may
  // then have been cut.
  if (cost >= explorer->cutoff && !explorer->stop)
    return;
  VECTOR_RESERVE(partial->pool, explorer->scratch, partial->decisions.count);
  const Derivation *derivation = partial_derivation(partial, explorer->scratch.at);
  if (!judge_shortlists(explorer->judge, partial->forest, derivation, cost))
    return;
  Derivation *kept = pool_take(explorer->keep, partial->decisions.count * sizeof *kept);
  judge_add(explorer->judge, partial->forest, partial_derivation(partial, kept), cost);
}

// Gives the cost from which a solution is of no use. That may depend on the goal's answer, which
// the first of the `decisions` has picked.
static Cost useless_from(const Explorer *explorer, uint32_t decisions) {
  const Partial *partial = explorer->partial;
  if (explorer->judge->by_answer.count == 0 || explorer->weighs_part || decisions == 0)
    return explorer->judge->threshold;
  return judge_threshold_for(explorer->judge, partial->decisions.at[0].link->right);
}

// A beam reports the least of what its cutoff refused.
static void note_cut(Explorer *explorer, Cost bound, Cost useless) {
  if (bound < useless)
    explorer->least_cut = cost_min(explorer->least_cut, bound);
}

// Opens the next choice, unless the state is at an end.
static bool go_down(Explorer *explorer, Decision *only) {
  Partial *partial = explorer->partial;
  if (partial->top == 0) {
    offer(explorer);
    return false;
  }
  uint32_t first = partial->choices.count;
  Cost useless = useless_from(explorer, partial->decisions.count);
  note_cut(explorer, partial_branch(partial, cost_min(useless, explorer->cutoff)), useless);
  if (partial->choices.count == first)
    return false;
  *only = VECTOR_POP(partial->choices);
  if (partial->choices.count > first)
    VECTOR_PUSH(partial->pool, explorer->forks, (Fork){partial_snapshot(partial), first});
  return true;
}

static bool go_back(Explorer *explorer, Decision *next) {
  Partial *partial = explorer->partial;
  while (explorer->forks.count > 0) {
    const Fork *fork = &VECTOR_LAST(explorer->forks);
    *next = VECTOR_POP(partial->choices);
    explorer->forks.count -= partial->choices.count == fork->first_choice;
    Cost useless = useless_from(explorer, fork->before.decision_count);
    if (next->bound < cost_min(useless, explorer->cutoff)) {
      partial_restore(partial, &fork->before);
      return true;
    }
    note_cut(explorer, next->bound, useless);
  }
  return false;
}

static bool stops_here(Explorer *explorer, Decision taken) {
  const Partial *partial = explorer->partial;
  if (!explorer->stop || taken.link || partial->top == 0 ||
      partial_top(partial)->depth > explorer->stop_depth)
    return false;
  explorer->stop(explorer);
  return true;
}

// Whether the search should give way to a chart of sets. Each round meets the earlier solutions
// again, and those repeats can far outnumber the new ones.
static bool is_in_vain(const Explorer *explorer) {
  return !explorer->stop && judge_is_flooded(explorer->judge, REPEATS_BEFORE_SETS);
}

Explored explore(Explorer *explorer, uint64_t decisions) {
  Decision decision;
  explorer->forks.count = 0;
  for (bool is_alive = true; decisions > 0; decisions--) {
    control_tick(explorer->partial->pool->control);
    if (!(is_alive && go_down(explorer, &decision)) && !go_back(explorer, &decision))
      return EXPLORED_ALL;
    explorer->partial->pool->control->tally[TALLY_DECISIONS]++;
    if (is_in_vain(explorer))
      return EXPLORED_IN_VAIN;
    is_alive = partial_decide(explorer->partial, decision) && !stops_here(explorer, decision);
  }
  return EXPLORED_SOME;
}
