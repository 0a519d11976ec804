// A negation that can see assumptions waits for the finished proof, unless its facts are known.
#include "chart/check.h"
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
  Setting *setting = chart->setting;
  work_load(chart, item);
  Term arguments = resolve_alone(&chart->unifier, work_ref(chart, step->operands));
  if (!sees_assumptions(&setting->scope, step->callee, arguments))
    return false;
  if (!is_in_full_view(chart, arguments))
    return true;
  bool none_assumed = !chart_has(chart, MODE_ASSUMES) || setting->scope.marks.count == 0;
  if (chart_has(chart, MODE_GROUNDS))
    check_ask(chart, (Question){step->callee, arguments});
  if (chart_has(chart, MODE_WORLDS) && term_is_ground(arguments))
    (void)check_call(chart, (Question){step->callee, arguments});
  if (!chart_has(chart, MODE_GROUNDS | MODE_WORLDS) &&
      (chart_has(chart, MODE_CHECKS) || (none_assumed && term_is_ground(arguments)))) {
    if (check_refutes(chart, node->plan->clause->predicate, (Question){step->callee, arguments}))
      return true;
  } else {
    work_take_leaf(chart, leaf_for(chart, EDGE_NEGATION, step->callee, arguments, NO_TERM),
                   work_ref(chart, step->operands));
    if (chart_has(chart, MODE_SETS))
      hold_negation(chart, step);
  }
  (void)run_steps(chart, node->after);
  return true;
}
