// A negation that can see assumptions is for the chart's client to decide, or to leave as a leaf.
#include "chart/deduce.h"

// What call/N reaches is not known yet, so it may be an assumption. A ground negation loses nothing
// by waiting, since nothing can bind it later.
static bool sees_assumptions(const Scope *scope, const Predicate *callee, Term arguments) {
  return scope_reaches_assumable(scope, callee) ||
         (callee->traits & TRAIT_INDIRECT && scope->has_leaves && term_is_ground(arguments));
}

bool process_negation(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Step *step = node->step;
  work_load(chart, item);
  Term arguments = resolve_alone(&chart->unifier, work_ref(chart, step->operands));
  if (!sees_assumptions(&chart->setting->scope, step->callee, arguments))
    return false;
  if (!is_in_full_view(chart, arguments))
    return true;
  NegationOutcome outcome = chart->client->negate(chart, node->plan->clause->predicate,
                                                  (Question){step->callee, arguments});
  if (outcome == NEGATION_FAILS)
    return true;
  if (outcome == NEGATION_WAITS) {
    work_take_leaf(chart, leaf_for(chart, EDGE_NEGATION, step->callee, arguments, NO_TERM),
                   work_ref(chart, step->operands));
    if (chart_has(chart, MODE_SETS))
      hold_negation(chart, step);
  }
  (void)run_steps(chart, node->after);
  return true;
}
