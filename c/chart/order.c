// Which literal runs next, where the written order might never end: the head of a chain rule first
// (Den 1994), and in generation whatever has a meaning to work from (Hasida 1994).
#include "chart/deduce.h"

static uint32_t kept_before(ArgumentMask unpassed, uint32_t argument) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < argument; i++)
    kept += !mask_has(unpassed, i);
  return kept;
}

static bool is_open_list(const Call *call, uint32_t argument) {
  return mask_has(call->unpassed, argument) ||
         !term_is_list(term_arg(call->arguments, kept_before(call->unpassed, argument)));
}

static bool is_unbound(const Call *call, uint32_t argument) {
  return mask_has(call->unpassed, argument) ||
         term_is_variable(term_arg(call->arguments, kept_before(call->unpassed, argument)));
}

Order order_for(const Chart *chart, const Call *call, const Predicate *predicate) {
  if (call->drops_features)
    return ORDER_HEAD_LAST;
  if (call == chart->root || call_precision(chart, call).keeps_order)
    return ORDER_WRITTEN;
  if (call->position != NO_TERM)
    return position_is_endless(call->position) ? ORDER_BY_BINDING : ORDER_WRITTEN;
  bool is_grammar =
      predicate->non_terminal || (predicate->threadable && chart->parsed & INPUT_OPEN);
  if (is_grammar && is_open_list(call, predicate->arity - 2))
    return ORDER_BY_BINDING;
  if (predicate->threadable && !is_open_list(call, predicate->arity - 2))
    return ORDER_WRITTEN;
  if (predicate->chain_key > 0 && !is_unbound(call, predicate->chain_key - 1))
    return ORDER_CHAIN_FIRST;
  return ORDER_WRITTEN;
}

static bool is_done(StepsDone done, uint32_t index) { return (done >> index & 1) != 0; }

static bool assumes(const Step *step) {
  return step_assumes(step) || step_is_indirect(step) ||
         (step->callee && step->callee->traits & (TRAIT_ASSUMES | TRAIT_INDIRECT));
}

static bool reuses(const Scope *scope, const Step *step) {
  return scope->has_reuse &&
         (step_is_indirect(step) || (step->callee && scope_reaches_reuse(scope, step->callee)));
}

// Whether the step could bind a variable that `resolve` has numbered so far.
static bool shares_numbered(Chart *chart, const Step *step, uint32_t numbered) {
  Unifier *unifier = &chart->unifier;
  for (uint32_t i = 0; i < step->occurrences.count && numbered > 0; i++) {
    Ref value = deref(unifier, slot_ref(chart->work.frame + step->occurrences.at[i].variable));
    Checkpoint before = unifier_checkpoint(unifier);
    for (uint32_t j = 0; j < numbered; j++)
      (void)unify(unifier, slot_ref(unifier->numbered.at[j]), (Ref){TERM_ANY_WORD, 0});
    Term with_them_bound = resolve(unifier, value);
    unifier_undo(unifier, before);
    if (with_them_bound != resolve(unifier, value))
      return true;
  }
  return false;
}

static bool is_impure(const Step *step) {
  return step->kind == STEP_PROLOG || step->kind == STEP_GUARD || step->kind == STEP_NEGATION ||
         step->kind == STEP_ENTER || step->kind == STEP_LEAVE;
}

// Numbers the variables whose binding the step can tell.
static void resolve_sensitive(Chart *chart, const Step *step) {
  uint32_t width = term_arity(step->operands) - (plan_chains(chart->work.plan, step) ? 2 : 0);
  for (uint32_t i = 0; i < width; i++)
    if (is_impure(step) || mask_has(step->callee->sensitive, i))
      (void)resolve(&chart->unifier, work_operand(chart, step, i));
}

// Whether the step could bind a variable that one which it would overtake commits on. Generation
// has to allow that, since in a parse the words bind such a variable.
static bool binds_too_early(Chart *chart, StepsDone done, uint32_t index) {
  const Step *steps = chart->work.plan->clause->steps;
  for (uint32_t i = 0; i < index && chart->work.plan->order == ORDER_CHAIN_FIRST; i++)
    if (!is_done(done, i) && step_may_commit(&steps[i]))
      resolve_sensitive(chart, &steps[i]);
  bool binds = shares_numbered(chart, &steps[index], chart->unifier.numbered.count);
  resolve_end(&chart->unifier);
  return binds;
}

// Reuse looks only to the left, and Prolog must see just what the literals before it bind.
static bool may_overtake(Chart *chart, StepsDone done, uint32_t index) {
  const Scope *scope = &chart->setting->scope;
  const Step *steps = chart->work.plan->clause->steps;
  const Step *step = &steps[index];
  bool may = !binds_too_early(chart, done, index);
  resolve_sensitive(chart, step);
  uint32_t sensitive = chart->unifier.numbered.count;
  for (uint32_t i = 0; i < index && may; i++) {
    const Step *other = &steps[i];
    may = is_done(done, i) ||
          (other->kind != STEP_GUARD && other->kind != STEP_ENTER && other->kind != STEP_LEAVE &&
           !(assumes(step) && reuses(scope, other)) && !(reuses(scope, step) && assumes(other)) &&
           !shares_numbered(chart, other, sensitive));
  }
  resolve_end(&chart->unifier);
  return may;
}

static bool is_chain_literal(Chart *chart, const Step *step) {
  const Clause *clause = chart->work.plan->clause;
  uint32_t head_key = clause->predicate->chain_key;
  if (head_key == 0 || step->callee->chain_key == 0)
    return false;
  Ref key = work_ref(chart, term_arg(clause->head, head_key - 1));
  return !term_is_variable(deref(&chart->unifier, key).term) &&
         unifier_compare(&chart->unifier, key,
                         work_operand(chart, step, step->callee->chain_key - 1)) == TERMS_IDENTICAL;
}

typedef uint64_t Promise;
#define PROMISE_OF(rank) ((Promise)(rank) << 40)
enum { UNGUIDED, HINTED, PARTLY_GUIDED, FINITE, GUIDED, FINITE_AND_BOUND, CHAIN_HEAD };

// Ranks a literal for running next. Those that are sure to end come first. Among recursive ones,
// the one with the largest meaning comes first.
static Promise promise_of(Chart *chart, const Step *step) {
  const Predicate *callee = step->callee;
  if (is_chain_literal(chart, step))
    return PROMISE_OF(CHAIN_HEAD);
  if (chart->work.plan->order == ORDER_CHAIN_FIRST)
    return PROMISE_OF(UNGUIDED);
  bool finite = callee->height != UNBOUNDED;
  Promise best = PROMISE_OF(finite ? FINITE : UNGUIDED);
  for (uint32_t i = callee->gapped; i < callee->arity - (callee->threadable ? 2 : 0); i++) {
    Term argument = resolve_alone(&chart->unifier, work_operand(chart, step, i));
    if (term_is_variable(argument))
      continue;
    Promise promise = PROMISE_OF(term_is_ground(argument) ? HINTED : UNGUIDED);
    if (finite)
      promise = PROMISE_OF(FINITE_AND_BOUND);
    else if (mask_has(callee->builders, i) || i + 1 == callee->chain_key ||
             (term_is_ground(argument) && term_is_compound(argument)))
      promise = PROMISE_OF(term_is_ground(argument) ? GUIDED : PARTLY_GUIDED) + term_size(argument);
    best = promise > best ? promise : best;
  }
  return best;
}

static bool is_plain_call(const Step *step) {
  return step->kind == STEP_CALL && step->callee && !step_assumes(step) && !step->keeps_place;
}

// Finds a unification that can run early, because no impure step waits before it. Gives UNBOUNDED
// if there is none.
static uint32_t early_unification(const Clause *clause, StepsDone done, uint32_t first) {
  for (uint32_t i = first; i < clause->step_count; i++) {
    if (!is_done(done, i) && clause->steps[i].kind == STEP_UNIFY)
      return i;
    if (!is_done(done, i) && is_impure(&clause->steps[i]))
      break;
  }
  return UNBOUNDED;
}

uint32_t next_step(Chart *chart, StepsDone done) {
  const Plan *plan = chart->work.plan;
  const Clause *clause = plan->clause;
  uint32_t first = 0;
  while (first < clause->step_count && is_done(done, first))
    first++;
  if (first == clause->step_count || !is_plain_call(&clause->steps[first]))
    return first;
  uint32_t chosen = early_unification(clause, done, first);
  if (plan->order == ORDER_BY_BINDING && chosen != UNBOUNDED)
    return chosen;
  chosen = first;
  Promise best = promise_of(chart, &clause->steps[first]);
  for (uint32_t i = first + 1; i < clause->step_count; i++) {
    if (is_done(done, i) || !is_plain_call(&clause->steps[i]))
      continue;
    Promise promise = promise_of(chart, &clause->steps[i]);
    if (promise > best && may_overtake(chart, done, i)) {
      best = promise;
      chosen = i;
    }
  }
  chart->reordered |= chosen != first;
  return chosen;
}
