// Branch and bound, with a new dual ascent at each node (Pajor, Uchoa and Werneck 2018). On cycles
// that is nearly as strong as the linear relaxation, whose rows come slowly there.
#include "solve/ascent.h"
#include "solve/method.h"

static bool is_paid(const Model *model, RuleId rule, const Cost *unpaid) {
  bool is_paid = rule_may_prove(model, rule);
  EACH_LITERAL(literal, &model->problem->graph, rule)
    is_paid &=
        atom_of(*literal) >= model->problem->assumable_count || unpaid[atom_of(*literal)] == 0;
  return is_paid;
}

// The open atom of the tree that has the most uses there, and paid rules around it; or NO_ATOM.
static AtomId busiest_atom(const Model *model, GreedyTree tree, const Cost *unpaid) {
  const Problem *problem = model->problem;
  AtomId best = NO_ATOM;
  uint32_t most = 0;
  for (AtomId atom = 0; atom < problem->graph.atoms.count; atom++) {
    if (tree.uses[atom] == 0 || !sat_is_open(model->sat, positive(atom)))
      continue;
    uint32_t score = 2 * tree.uses[atom];
    EACH_RULE(rule, &problem->graph, atom)
      score += is_paid(model, rule, unpaid);
    EACH_USE(rule, &problem->index, atom)
      score += is_paid(model, *rule, unpaid);
    best = score >= most ? atom : best;
    most = score >= most ? score : most;
  }
  return best;
}

// Each of these two is false if the node has changed, and needs a new ascent. A cheaper solution
// lets the root refuse more, so the search begins again there.
static bool try_tree(Model *model, GreedyTree tree) {
  Sat *sat = model->sat;
  Cost cheapest = model->ledger->cheapest;
  Level level = sat_level(sat);
  uint32_t assigned = sat->trail.count;
  if (tree.cost > sat->bound || !(tree.cost + cost_slack(tree.cost) < cheapest))
    return true;
  sat->lowest = UINT32_MAX;
  model_try_tree(model, tree.uses);
  if (model->ledger->cheapest < cheapest)
    sat_backtrack(sat, 1);
  return model->ledger->cheapest == cheapest && sat->lowest >= level &&
         sat->trail.count == assigned;
}

static bool narrow(Pool *pool, Model *model, const Ascent *ascent) {
  Sat *sat = model->sat;
  uint32_t assigned = sat->trail.count;
  if (!(model->is_exact && model->problem->index.has_cycle) && !isinf(sat->bound))
    refuse_detours(pool, model, ascent_unpaid(ascent), sat->bound - ascent_bound(ascent));
  sat->lowest = UINT32_MAX;
  return (uint64_t)(sat->trail.count - assigned) * NARROWING_DIVISOR <=
             sat->vars.count - assigned &&
         model_settle(model) && sat->lowest == UINT32_MAX;
}

static void solve_node(Pool *pool, Method *method) {
  Model *model = method->model;
  Sat *sat = model->sat;
  Ascent *ascent = ascent_open(pool, model);
  while (ascent_bound(ascent) <= sat->bound && ascend(ascent).count > 0)
    continue;
  Cost bound = ascent_bound(ascent);
  sat->pool->control->tally[TALLY_NODES]++;
  if (sat_level(sat) == 1)
    method_raise(method, cost_min(bound, model->ledger->aim));
  if (bound > sat->bound || isinf(bound)) {
    sat_refute_decisions(sat);
    return;
  }
  GreedyTree tree = grow_greedily(pool, model, ascent_unpaid(ascent));
  if (!try_tree(model, tree) || !narrow(pool, model, ascent))
    return;
  AtomId atom = busiest_atom(model, tree, ascent_unpaid(ascent));
  if (atom != NO_ATOM)
    sat_decide(sat, positive(atom));
  else
    model_dive(model);
}

static void run(Method *method, Effort until) {
  (void)model_bind(method->model);
  while (method_goes_on(method, until)) {
    Pool *pool = pool_open(method->model->sat->pool->control);
    solve_node(pool, method);
    pool_close(pool);
  }
}

Method *paths_open(Pool *pool, Ledger *ledger) {
  if (!ledger->problem->index.has_cycle)
    return NULL;
  Method *method = POOL_NEW(pool, Method);
  *method = (Method){model_open(pool, ledger), .run = run};
  return method;
}
