// Finds what an assignment still lacks, and turns a finished one into a solution.
#include "solve/equality.h"

bool model_settle(Model *model) {
  while (sat_settle(model->sat))
    if (!model->equality || equality_follow(model->equality))
      return true;
  return false;
}

static Cost estimate_of(const Model *model, RuleId rule) {
  const Problem *problem = model->problem;
  Cost sum = 0;
  EACH_LITERAL(literal, &problem->graph, rule)
    if (!is_negative(*literal) && !sat_holds(model->sat, *literal))
      sum += problem->estimates[atom_of(*literal)] + 1e-9;
  return sum;
}

// NO_LITERAL if the atom has a rule already.
static Literal best_pick(Model *model, AtomId head) {
  const Graph *graph = &model->problem->graph;
  Literal best = NO_LITERAL;
  Cost least = COST_INFINITE;
  EACH_RULE(rule, graph, head) {
    model->sat->effort += 2;
    if (sat_holds(model->sat, model->picks[rule]))
      return NO_LITERAL;
  }
  EACH_RULE(rule, graph, head) {
    if (!rule_is_live(model, rule))
      continue;
    Cost estimate = estimate_of(model, rule);
    if (best == NO_LITERAL || estimate < least) {
      best = model->picks[rule];
      least = estimate;
    }
    model->sat->effort += 4;
  }
  assert(best != NO_LITERAL);
  return best;
}

// NO_LITERAL if a picked rule uses the atom already.
static Literal open_use(const Model *model, AtomId atom) {
  const Graph *graph = &model->problem->graph;
  Literal open = NO_LITERAL;
  EACH_USE(rule, &model->problem->index, atom) {
    if (kind_of(graph, head_of(graph, *rule)) != ATOM_DERIVED || !rule_is_live(model, *rule))
      continue;
    if (sat_holds(model->sat, model->picks[*rule]))
      return NO_LITERAL;
    open = model->picks[*rule];
  }
  return open;
}

static Literal lack_of(Model *model, AtomId atom) {
  const Problem *problem = model->problem;
  AtomKind kind = kind_of(&problem->graph, atom);
  if (kind == ATOM_CHECKED)
    return problem->is_monotone || problem->graph.atoms.at[atom].is_sameness
               ? NO_LITERAL
               : best_pick(model, atom);
  Literal use = model->is_exact ? open_use(model, atom) : NO_LITERAL;
  return use == NO_LITERAL && kind == ATOM_DERIVED ? best_pick(model, atom) : use;
}

Literal model_next_lack(Model *model) {
  Sat *sat = model->sat;
  for (; sat->cursor < sat->trail.count; sat->cursor++) {
    Literal literal = sat->trail.at[sat->cursor];
    if (is_negative(literal) || atom_of(literal) >= model->problem->graph.atoms.count)
      continue;
    Literal lack = lack_of(model, atom_of(literal));
    if (lack != NO_LITERAL)
      return lack;
  }
  return NO_LITERAL;
}

// A clause that rules out one set exactly has positive literals, so falsity has to be decided.
static Literal next_open(Model *model) {
  const Problem *problem = model->problem;
  if (model->sat->trail.count == model->sat->vars.count)
    return NO_LITERAL;
  uint32_t count = problem->is_monotone ? problem->assumable_count : problem->graph.atoms.count;
  for (uint32_t left = count; left > 0; left--) {
    AtomId atom = model->scanned;
    model->scanned = atom + 1 < count ? atom + 1 : 0;
    if (sat_is_open(model->sat, positive(atom)) && kind_of(&problem->graph, atom) != ATOM_DERIVED)
      return negative(atom);
  }
  model->sat->effort += count / 2;
  return NO_LITERAL;
}

void model_demand(Model *model) {
  Sat *sat = model->sat;
  for (uint32_t i = 0; i < model->clause.count; i++) {
    assert(!sat_holds(sat, model->clause.at[i]));
    if (sat_is_open(sat, model->clause.at[i])) {
      sat_decide(sat, model->clause.at[i]);
      return;
    }
  }
  sat_add(sat, model->clause.at, model->clause.count);
}

static void block_set(Model *model, bool with_prices) {
  const Problem *problem = model->problem;
  model->clause.count = 0;
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    AtomKind kind = kind_of(&problem->graph, atom);
    if (kind != ATOM_SURCHARGE &&
        (!only_sets_cost(&problem->graph, atom) || (with_prices && model_holds(model, atom))))
      VECTOR_PUSH(model->sat->pool, model->clause, positive(atom) + model_holds(model, atom));
  }
  sat_add(model->sat, model->clause.at, model->clause.count);
}

// The picks give the cheapest tree of the set if they use all of it, and pay no needless penalty.
static const Solution *cheapest_of_set(Model *model, Atoms set) {
  const Problem *problem = model->problem;
  const Misuse *misuse;
  const Solution *solution = realize_picks(model, &misuse);
  uint32_t used = 0;
  for (uint32_t i = 0; i < solution->assumables.count; i++)
    used += solution->assumables.at[i] >= problem->surcharge_count;
  bool may_overpay = problem->has_penalties && used < solution->assumables.count;
  return !misuse && used == set.count && !may_overpay ? solution : realize_set(model, set);
}

static bool passes_referee(Model *model, Atoms set) {
  const Problem *problem = model->problem;
  Objections *objections = &model->ledger->objections;
  uint32_t known = objections->all.count;
  Atoms *origins = &model->origins;
  origins->count = 0;
  for (uint32_t i = 0; i < set.count; i++)
    VECTOR_PUSH(model->sat->pool, *origins, problem->origins[set.at[i]]);
  model->sat->effort += EFFORT_PER_REVIEW;
  model->sat->pool->control->tally[TALLY_REVIEWS]++;
  if (!problem->referee->refuses(problem->referee, *origins,
                                 model->equality ? equality_values(model->equality) : NULL,
                                 objections))
    return true;
  if (objections->all.count == known)
    block_set(model, true);
  return false;
}

// The decisions behind a set make a shorter clause than the set does, but other picks can bring the
// same set again.
static bool record_exactly(Model *model) {
  const Problem *problem = model->problem;
  Atoms *set = &model->atoms;
  const Truth *truth = model->sat->truth.at;
  uint32_t count = 0;
  VECTOR_RESERVE(model->sat->pool, *set, problem->assumable_count + 1);
  for (AtomId atom = problem->surcharge_count; atom < problem->assumable_count; atom++) {
    set->at[count] = atom;
    count += truth[positive(atom)] == TRUTH_TRUE;
  }
  set->count = count;
  Novelty novelty = ledger_look_up(model->ledger, *set);
  if (novelty == SET_IS_NEW && problem->referee && !passes_referee(model, *set))
    return false;
  const Solution *solution = novelty == SET_IS_NEW ? cheapest_of_set(model, *set) : NULL;
  if (solution)
    ledger_add(model->ledger, solution, model->ledger->given.count);
  if (!solution || !sat_reject(model->sat, problem->assumable_count))
    block_set(model, novelty != SET_IS_GIVEN);
  return solution != NULL;
}

static bool record(Model *model) {
  bool is_found = true;
  Sat *sat = model->sat;
  const Misuse *misuse;
  if (model->is_exact) {
    is_found = record_exactly(model);
  } else {
    ledger_add(model->ledger, realize_picks(model, &misuse), model->ledger->given.count);
    if (!model->ledger->is_minimal && sat_is_guarded(sat))
      sat_refute_decisions(sat);
  }
  model_update(model);
  return is_found;
}

bool model_advance(Model *model) {
  Literal next = model_next_lack(model);
  if (next == NO_LITERAL && model->is_exact)
    next = next_open(model);
  if (next != NO_LITERAL) {
    sat_decide(model->sat, next);
    return false;
  }
  if (model->problem->index.has_cycle &&
      !(model_is_founded(model) && (!model->is_exact || model_is_connected(model))))
    return false;
  if (model->problem->has_reuse && !model_is_in_order(model))
    return false;
  return (!model->equality || equality_is_complete(model->equality)) && record(model);
}

void model_dive(Model *model) {
  for (bool goes_on = true; goes_on;) {
    Level reached = sat_level(model->sat);
    goes_on = !model_advance(model) && model_settle(model) && sat_level(model->sat) > reached;
  }
}

void model_try_tree(Model *model, const uint32_t *uses) {
  Sat *sat = model->sat;
  const Problem *problem = model->problem;
  Level level = sat_level(sat);
  bool goes_on = true;
  for (AtomId atom = 0; atom < problem->assumable_count && goes_on; atom++)
    if (uses[atom] == 0 && problem->weights[atom] > 0 && sat_is_open(sat, positive(atom)))
      goes_on = sat_try(sat, negative(atom)) || sat_try(sat, positive(atom));
  if (goes_on && model_settle(model))
    model_dive(model);
  sat_backtrack(sat, level);
}
