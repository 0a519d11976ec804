// Has the ground optimiser pick the cheapest set, and reads a derivation off it. Where the
// translation is relaxed, that derivation is the cheapest only if it replays at the cost found.
#include "search/chaining.h"
#include "search/explore.h"

static const Derivation *derive(const Translation *translation, const bool *chosen) {
  const Forest *forest = translation->forest;
  Chaining *chaining = chaining_open(translation, translation->pool, 0, translation->links.count);
  Derivation *of_atom = POOL_ARRAY(forest->pool, Derivation, translation->atom_count);
  for (GroundAtom atom = 0; atom < translation->prices.count; atom++) {
    of_atom[atom].joins = atom;
    if (chosen[atom])
      chaining_assume(chaining, atom);
  }
  for (GroundAtom atom = translation->prices.count; atom < translation->atom_count; atom++) {
    if (!chaining_holds(chaining, atom))
      continue;
    const GroundRule *rule = &translation->rules.at[chaining->reasons[atom] - 1];
    const Link *link = of_atom[atom].link = translation->links.at[chaining->reasons[atom] - 1];
    const GroundAtom *bodies = translation->bodies.at;
    if (link->left && forest->leafy[edge_id(link->left)])
      of_atom[atom].left = &of_atom[bodies[rule->body_start]];
    if (link->right && forest->leafy[edge_id(link->right)])
      of_atom[atom].right = &of_atom[bodies[rule->body_start + rule->body_length - 1]];
  }
  return &of_atom[translation->goal];
}

// True if it is the cheapest solution, as far as costs go.
static bool shortlist(const Translation *translation, Judge *judge, const Derivation *derivation,
                      Cost least, Fault fault) {
  const Forest *forest = translation->forest;
  if (!translation->is_relaxed || (fault == FAULT_TIME && isinf(judge->max_cost))) {
    judge_add(judge, forest, derivation, least);
    return true;
  }
  if (fault != FAULT_NONE || !judge_replays(judge, forest, derivation))
    return false;
  Cost cost = judge->proof->cost;
  if (cost < judge->threshold)
    judge_add(judge, forest, derivation, cost);
  return cost <= least + cost_slack(least);
}

// With one derivation there is nothing to optimise, and a long one spares much memory.
static GroundResult choose_all(const Translation *translation, bool *chosen) {
  Cost cost = 0;
  for (GroundAtom atom = 0; atom < translation->prices.count; atom++) {
    chosen[atom] = true;
    cost += translation->prices.at[atom];
  }
  return (GroundResult){GROUND_FINISHED, true, cost, cost};
}

bool explore_ground(Judge *judge, const Forest *forest, uint32_t threads, Cost *lower_bound) {
  Control *control = forest->pool->control;
  Translation *translation = translation_open(forest, pool_open(control));
  const Exclusion **exclusions =
      minimal_exclusions(&judge->minimal, &translation->hypotheses, translation->pool);
  translation_exclude(translation, exclusions);
  bool *chosen = POOL_ARRAY(translation->pool, bool, translation->atom_count);
  Optimisation optimisation = {threads, .most_polls = UINT64_MAX};
  GroundResult result =
      translation->has_choice || exclusions
          ? translation_solve(translation, translation->goal, &optimisation, chosen)
          : choose_all(translation, chosen);
  *lower_bound = result.lower_bound;
  Fault fault = optimisation.fault;
  bool solved = true;
  if (result.found && result.cost < judge->threshold &&
      (fault == FAULT_NONE || fault == FAULT_TIME))
    solved = shortlist(translation, judge, derive(translation, chosen), result.cost, fault);
  if (fault != FAULT_NONE)
    control_fail(control, fault);
  pool_close(translation->pool);
  return solved;
}
