// A negation that can see assumptions is for the chart's client to decide, or to leave as a leaf.
#include "chart/deduce.h"

// What call/N reaches is not known yet, so it may be an assumption. A ground negation loses nothing
// by waiting, since nothing can bind it later.
static bool sees_assumptions(const Scope *scope, const Predicate *callee, Term arguments) {
  return scope_reaches_assumable(scope, callee) ||
         (callee->traits & TRAIT_INDIRECT && scope->has_leaves && term_is_ground(arguments));
}

// The item is loaded.
static void leave_to_prolog(Chart *chart, Edge *item, Question denied) {
  const Node *node = item->node;
  Call *call = prolog_call(chart, node->step);
  if (!call->loops) {
    wait_for(chart, call, &(Waiter){.item = item, .owner = item->call});
  } else if (!chart->client->proves(chart, node->plan->clause->predicate, denied)) {
    work_load(chart, item);
    (void)run_steps(chart, node->after);
  }
}

Term arguments_under_difs(Unifier *unifier, Ref operands, const Difs *difs) {
  uint32_t base = unifier->cells.count;
  Term none = unifier->store->empty_tuple;
  for (uint32_t i = 0; i < term_arity(operands.term); i++)
    cell_push(unifier, resolve(unifier, ref_arg(operands, i)));
  Conditions conditions = {unifier->numbered.count > 0 ? difs_resolve(unifier, difs) : none, none,
                           none};
  resolve_end(unifier);
  return close_conditional_tuple(unifier, base, conditions);
}

static void take_negation(Chart *chart, const Step *step) {
  Unifier *unifier = &chart->unifier;
  Term term = arguments_under_difs(unifier, work_ref(chart, step->operands), &chart->difs);
  Ref copy = ref_new(unifier, term);
  for (uint32_t i = 0; i < tuple_width(term); i++)
    (void)unify(unifier, ref_arg(copy, i), work_operand(chart, step, i));
  chart->work.right = leaf_for(chart, EDGE_NEGATION, step->callee, term, NO_TERM);
  chart->work.right_frame = copy.frame;
}

void process_denial(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Step *step = node->step;
  Scope *scope = &chart->setting->scope;
  work_load(chart, item);
  Ref operands = work_ref(chart, step->operands);
  Question denied = {step->callee, resolve_alone(&chart->unifier, operands)};
  if (!chart->guesses && has_held_variable(chart, operands)) {
    scope->traits |= TRAIT_NEGATES;
  } else if (step->kind != STEP_NEGATION || !sees_assumptions(scope, step->callee, denied.term)) {
    leave_to_prolog(chart, item, denied);
    return;
  }
  if (!is_in_full_view(chart, denied.term))
    return;
  NegationOutcome outcome = chart->client->negate(chart, node->plan->clause->predicate, denied);
  if (outcome == NEGATION_FAILS)
    return;
  if (outcome == NEGATION_WAITS) {
    take_negation(chart, step);
    if (chart_has(chart, MODE_SETS))
      hold_negation(chart, step);
  }
  (void)run_steps(chart, node->after);
}
