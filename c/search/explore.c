#include "search/explore.h"

static void offer(Explorer *explorer) {
  Partial *partial = explorer->partial;
  Cost cost = partial_cost(partial);
  assert(cost >= partial->penalties + partial->price_bounds - 4 * cost_slack(cost));
  if (cost >= explorer->judge->threshold)
    return;
  VECTOR_RESERVE(partial->pool, explorer->scratch, partial->decisions.count);
  const Derivation *derivation = partial_derivation(partial, explorer->scratch.at);
  if (!judge_shortlists(explorer->judge, partial->forest, derivation, cost))
    return;
  Derivation *kept =
      pool_take(partial->forest->chart->pool, partial->decisions.count * sizeof *kept);
  (void)partial_derivation(partial, kept);
  judge_add(explorer->judge, partial->forest, kept, cost);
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
  Cost useless = explorer->judge->threshold;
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
    Cost useless = explorer->judge->threshold;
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

bool explore(Explorer *explorer, uint64_t decisions) {
  Decision decision;
  explorer->forks.count = 0;
  for (bool is_alive = true; decisions > 0; decisions--) {
    control_tick(explorer->partial->pool->control);
    if (!(is_alive && go_down(explorer, &decision)) && !go_back(explorer, &decision))
      return true;
    explorer->partial->pool->control->tally[TALLY_DECISIONS]++;
    is_alive = partial_decide(explorer->partial, decision) && !stops_here(explorer, decision);
  }
  return false;
}
