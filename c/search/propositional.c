// Has the ground optimiser pick the cheapest set, and reads a derivation off it. Where the
// translation is relaxed, that derivation is the cheapest only if it replays at the cost found.
#include "search/explore.h"
#include "search/translation.h"

typedef struct Waiting {
  uint32_t rule;
  struct Waiting *next;
} Waiting;

typedef struct {
  Translation *translation;
  Derivation *of_atom;
  bool *holds;
  uint32_t *missing;
  VECTOR(GroundAtom) fresh;
} Support;

static void fire(Support *support, uint32_t number) {
  const Translation *translation = support->translation;
  const GroundRule *rule = &translation->rules.at[number];
  const Link *link = translation->links.at[number];
  if (support->holds[rule->head])
    return;
  Derivation *derivation = &support->of_atom[rule->head];
  const GroundAtom *body = translation->bodies.at;
  derivation->link = link;
  if (link->left && translation->forest->leafy[edge_id(link->left)])
    derivation->left = &support->of_atom[body[rule->body_start]];
  if (link->right && translation->forest->leafy[edge_id(link->right)])
    derivation->right = &support->of_atom[body[rule->body_start + rule->body_length - 1]];
  support->holds[rule->head] = true;
  VECTOR_PUSH(translation->pool, support->fresh, rule->head);
}

// Forward chaining from the chosen set, where each atom keeps the first rule that gives it.
static const Derivation *derive(Translation *translation, bool *holds) {
  Pool *pool = translation->pool;
  Support support = {translation,
                     POOL_ARRAY(translation->forest->pool, Derivation, translation->atom_count),
                     .missing = POOL_ARRAY(pool, uint32_t, translation->links.count)};
  support.holds = holds;
  Waiting **waiting = POOL_ARRAY(pool, Waiting *, translation->atom_count);
  for (GroundAtom id = 0; id < translation->prices.count; id++) {
    support.of_atom[id].joins = id;
    if (holds[id])
      VECTOR_PUSH(pool, support.fresh, id);
  }
  for (uint32_t number = 0; number < translation->links.count; number++) {
    const GroundRule *rule = &translation->rules.at[number];
    support.missing[number] = rule->body_length;
    for (uint32_t i = 0; i < rule->body_length; i++) {
      Waiting **list = &waiting[translation->bodies.at[rule->body_start + i]];
      Waiting *added = pool_take(pool, sizeof *added);
      *added = (Waiting){number, *list};
      *list = added;
    }
    if (rule->body_length == 0)
      fire(&support, number);
  }
  for (uint32_t i = 0; i < support.fresh.count; i++)
    for (const Waiting *rule = waiting[support.fresh.at[i]]; rule; rule = rule->next)
      if (--support.missing[rule->rule] == 0)
        fire(&support, rule->rule);
  return &support.of_atom[translation->goal];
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
  if (!forest_is_propositional(forest))
    return false;
  Control *control = forest->pool->control;
  Translation *translation = translation_open(forest, pool_open(control));
  bool *chosen = POOL_ARRAY(translation->pool, bool, translation->atom_count);
  Optimisation optimisation = {threads, .most_polls = UINT64_MAX};
  GroundResult result = translation->has_choice ? translation_solve(translation, translation->goal,
                                                                    &optimisation, chosen)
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
