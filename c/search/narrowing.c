#include "search/narrowing.h"

// Asking for one more hypothesis ties together parts that the optimiser would solve apart, so a
// solve may take far longer than the first. Past these, everything is allowed.
enum { MOST_SOLVES = THRESHOLD(200, 5), LEAST_POLLS = 200, POLL_GROWTH = 16 };

Narrowing *narrowing_open(const Forest *forest, uint32_t threads) {
  Translation *translation = translation_open(forest, forest->pool);
  Narrowing *narrowing = POOL_NEW(forest->pool, Narrowing);
  *narrowing = (Narrowing){translation, threads,
                           POOL_ARRAY(forest->pool, bool, translation->hypotheses.all.count),
                           .cheapest = POOL_ARRAY(forest->pool, bool, translation->prices.count),
                           .most_polls = UINT64_MAX};
  return narrowing;
}

// A goal that also needs a hypothesis which is not allowed. At first, the plain goal will do.
static GroundAtom add_novel_goal(const Narrowing *narrowing) {
  Translation *translation = narrowing->translation;
  if (narrowing->solves == 0)
    return translation->goal;
  GroundAtom novelty = translation->atom_count++;
  GroundAtom goal = translation->atom_count++;
  translation_add_rule(translation, goal, (GroundAtom[]){translation->goal, novelty}, 2);
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++)
    if (!narrowing->is_allowed[id])
      translation_add_rule(translation, novelty, &id, 1);
  return goal;
}

// False if that takes too long.
static bool find_cheapest(Narrowing *narrowing, const Exclusion **exclusions) {
  Translation *translation = narrowing->translation;
  Translation plain = *translation;
  translation_exclude(translation, exclusions);
  Optimisation optimisation = {narrowing->threads, .most_polls = narrowing->most_polls};
  GroundResult result =
      translation_solve(translation, add_novel_goal(narrowing), &optimisation, narrowing->cheapest);
  translation->rules.count = plain.rules.count;
  translation->bodies.count = plain.bodies.count;
  translation->atom_count = plain.atom_count;
  if (optimisation.fault != FAULT_NONE)
    control_fail(translation->setting->control, optimisation.fault);
  if (narrowing->solves++ == 0)
    narrowing->most_polls = LEAST_POLLS + POLL_GROWTH * optimisation.polls;
  narrowing->beyond =
      result.found ? cost_max(result.cost - 4 * cost_slack(result.cost), 0) : COST_INFINITE;
  return result.outcome == GROUND_FINISHED;
}

// What fits into the cutoff beside the cheapest set would cost a solve each to find.
static void allow(Narrowing *narrowing, Cost room) {
  const Translation *translation = narrowing->translation;
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++)
    narrowing->is_allowed[id] |= narrowing->cheapest[id] || translation->prices.at[id] < room;
}

bool narrowing_widen(Narrowing *narrowing, const Exclusion **exclusions, Cost cutoff) {
  bool is_wider = narrowing->beyond < cutoff;
  while (narrowing->beyond < cutoff) {
    allow(narrowing, narrowing->solves > 0 ? cutoff - narrowing->beyond : 0);
    if (narrowing->solves == MOST_SOLVES || !find_cheapest(narrowing, exclusions)) {
      allow(narrowing, COST_INFINITE);
      narrowing->beyond = COST_INFINITE;
    }
  }
  return is_wider;
}
