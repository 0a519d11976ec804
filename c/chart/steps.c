// Runs a clause's steps for as long as each has one outcome, and hands the others their items.
#include "chart/deduce.h"

typedef enum { STEP_FAILED, STEP_DONE, STEP_WAITS } StepResult;

static StepResult done_if(bool succeeded) { return succeeded ? STEP_DONE : STEP_FAILED; }

// To explain a failure, a step that the user wrote leaves an item where it fails. Such a step is
// followed by a STEP_SHOW, which the compiler's own unifications lack.
static StepResult failure_of(const Chart *chart, const Step *step) {
  const Clause *clause = chart->work.plan->clause;
  bool is_written = step + 1 < clause->steps + clause->step_count && step[1].kind == STEP_SHOW &&
                    term_is_compound(step[1].goal);
  return chart_has(chart, MODE_SHOWS_FAILURES) && is_written ? STEP_WAITS : STEP_FAILED;
}

static StepResult unify_step(Chart *chart, const Step *step) {
  Checkpoint before = unifier_checkpoint(&chart->unifier);
  if (unify(&chart->unifier, work_operand(chart, step, 0), work_operand(chart, step, 1)))
    return STEP_DONE;
  unifier_undo(&chart->unifier, before);
  return failure_of(chart, step);
}

// When the chart is inspected, a clause stops before each word, so that the user sees an item
// there. But a cut has to be reached before the next clause is tried, so a clause with a cut stops
// only at a word that does not match.
static StepResult show_word(Chart *chart, const Step *step) {
  Checkpoint before = unifier_checkpoint(&chart->unifier);
  Term position = chart->work.position;
  if (chart->work.plan->clause->cuts && match_word(chart, step))
    return STEP_DONE;
  unifier_undo(&chart->unifier, before);
  chart->work.position = position;
  return STEP_WAITS;
}

static StepResult take_word(Chart *chart, const Step *step) {
  const Clause *clause = chart->work.plan->clause;
  bool chained = plan_chains(chart->work.plan, step);
  if (chained && !is_straight(chart->work.position)) {
    // An edit can make any word, so each mended string needs a parse of its own.
    if (clause->cuts && position_is_in(chart->work.position, INPUT_EDITED))
      chart_give_up(chart, MODE_LITERAL);
    return STEP_WAITS;
  }
  if (chart_has(chart, MODE_INSPECTS) && (chained || clause->predicate->non_terminal))
    return show_word(chart, step);
  return done_if(match_word(chart, step));
}

// Merging may yet decide a dif, so the search has to see it as a leaf.
static StepResult post_dif(Chart *chart, const Step *step) {
  Dif dif = {work_operand(chart, step, 0), work_operand(chart, step, 1)};
  Likeness likeness = unifier_compare(&chart->unifier, dif.left, dif.right);
  if (likeness != TERMS_UNIFIABLE)
    return likeness == TERMS_APART ? STEP_DONE : failure_of(chart, step);
  if (chart_has(chart, MODE_ASSUMES) && chart_has(chart, MODE_WIRES))
    return STEP_WAITS;
  VECTOR_PUSH(chart->pool, chart->difs, dif);
  return STEP_DONE;
}

static StepResult check_list(Chart *chart, const Step *step) {
  if (term_may_be_list(deref(&chart->unifier, work_operand(chart, step, 0)).term))
    return STEP_DONE;
  refuse_non_list(chart, step);
  return STEP_FAILED;
}

static StepResult pay(Chart *chart, const Step *step) {
  Term price = deref(&chart->unifier, work_ref(chart, step->price)).term;
  if (!chart_pays(chart))
    return done_if(step->kind != STEP_MISSING && price != TERM_NIL);
  if (price == TERM_NIL || price_is_name(price))
    return price == TERM_NIL ? STEP_FAILED : STEP_WAITS;
  chart->work.cost += term_number(price);
  chart->may_pay_floats |= !term_is_integer(price);
  Term paid = chart->work.paid;
  if (may_change(chart, price) && term_is_variable(step->price))
    chart->work.paid = paid == NO_TERM ? price : store_pair(&chart->setting->store, price, paid);
  if (isinf(chart->work.cost))
    control_fail(chart->setting->control, FAULT_COST_RANGE);
  return STEP_DONE;
}

// A chart that ignores costs needs no value for the parameter.
static StepResult look_up_param(Chart *chart, const Step *step) {
  Params *params = &chart->setting->params;
  Term name = term_arg(step->operands, PARAM_NAME);
  Term price = integer_term(0);
  if (chart->only_computes && param_is_faulty(params, name)) {
    chart->has_erred = true;
    return STEP_FAILED;
  }
  if (chart_pays(chart) || chart->client->suppose)
    price = param_price(params, name);
  else if (param_is_zero(params, name))
    price = TERM_NIL;
  return done_if(unify(&chart->unifier, work_operand(chart, step, PARAM_PRICE), (Ref){price, 0}));
}

// Such a goal leaves no link, and replay decides it again. Whoever reads the links of a chart for
// their own sake needs one, and so does a rule whose steps run in another order.
static StepResult decide_goal(Chart *chart, const Step *step) {
  if (chart->facts || chart->hides_trees || chart->work.plan->order != ORDER_WRITTEN ||
      chart_has(chart, MODE_WHOLE_RULES))
    return STEP_WAITS;
  Checkpoint before = unifier_checkpoint(&chart->unifier);
  chart->unifier.met_cycle = false;
  Decision decision = builtins_decide(&chart->setting->host->builtins, &chart->unifier,
                                      work_ref(chart, step->goal));
  if (decision != GOAL_UNDECIDED && !chart->unifier.met_cycle) // Prolog has no occurs check
    return done_if(decision == GOAL_HOLDS);
  unifier_undo(&chart->unifier, before);
  return STEP_WAITS;
}

static StepResult try_step(Chart *chart, const Step *step) {
  bool chained = plan_chains(chart->work.plan, step);
  switch (step->kind) {
  case STEP_WORD:
    return take_word(chart, step);
  case STEP_PASS:
  case STEP_UNIFY:
    return chained ? STEP_DONE : unify_step(chart, step);
  case STEP_DIF:
    return post_dif(chart, step);
  case STEP_INHERIT:
    return done_if(
        unify(&chart->unifier, work_operand(chart, step, 0), (Ref){inherited_cost(chart), 0}));
  case STEP_PARAM:
    return look_up_param(chart, step);
  case STEP_ENTER:
    return done_if(enter_input(chart, step));
  case STEP_GUESS:
    hold_guess(chart, work_operand(chart, step, 0));
    return STEP_DONE;
  case STEP_PROLOG:
    if (step->chooses && chart_has(chart, MODE_WORLDS))
      add_alternatives(chart, step);
    return decide_goal(chart, step);
  case STEP_LIST:
    return check_list(chart, step);
  case STEP_PENALTY:
  case STEP_MISSING:
    return pay(chart, step);
  case STEP_CUT:
  case STEP_SHOW:
    return STEP_DONE;
  default:
    return STEP_WAITS;
  }
}

// Only input that is known and intact has a real list to show.
static bool open_list(Chart *chart) {
  if (term_is_state(chart->work.position)) {
    chart_give_up(chart, MODE_LITERAL);
    return false;
  }
  Ref list = {chart->work.position, 0};
  chart->work.position = NO_TERM;
  return unify(&chart->unifier, work_ref(chart, chart->work.plan->clause->cursor), list);
}

static void suspend(Chart *chart, StepsDone done, uint32_t index) {
  const Work *work = &chart->work;
  const Plan *plan = work->plan;
  if (plan->threaded && plan->order == ORDER_WRITTEN && work->position != NO_TERM &&
      !clause_may_go_on(chart, plan->clause, index, work->position, work_priority(chart)))
    return;
  work_suspend(chart, plan_node(chart->setting, plan, done, index));
}

// Whether a guard commits has to be known before the next clause is tried.
static bool guard_commits(Chart *chart, StepsDone done, uint32_t index) {
  if (!difs_hold(&chart->unifier, &chart->difs))
    return false;
  bool may_commit = guesses_are_free(chart);
  suspend(chart, done, index);
  return prolog_call(chart, &chart->work.plan->clause->steps[index])->committed && may_commit;
}

bool run_steps(Chart *chart, StepsDone done) {
  const Plan *plan = chart->work.plan;
  const Clause *clause = plan->clause;
  for (bool committed = false;;) {
    uint32_t index = plan->order == ORDER_WRITTEN ? (uint32_t)done : next_step(chart, done);
    if (plan->threaded && index == clause->opening && !open_list(chart))
      return committed;
    if (index == clause->step_count) {
      if (chart->work.owner->legacy == NO_TERM || !head_explains_itself(chart))
        work_finish(chart);
      return committed;
    }
    const Step *step = &clause->steps[index];
    if (step->kind == STEP_GUARD)
      return guard_commits(chart, done, index);
    committed |= step->kind == STEP_CUT && difs_hold(&chart->unifier, &chart->difs) &&
                 guesses_are_free(chart);
    StepResult outcome = plan->idle[index] ? STEP_DONE : try_step(chart, step);
    if (outcome == STEP_WAITS)
      suspend(chart, done, index);
    if (outcome != STEP_DONE)
      return committed;
    done = plan_after(plan, done, index);
  }
}

Commitment foresee_cut(Chart *chart, Term promise) {
  const Plan *plan = chart->work.plan;
  for (uint32_t index = 0; index < plan->clause->step_count; index++) {
    const Step *step = &plan->clause->steps[index];
    if (index == plan->clause->opening) {
      chart_give_up(chart, MODE_LITERAL);
      break;
    }
    if (step->kind == STEP_CUT || step->kind == STEP_GUARD)
      return difs_hold(&chart->unifier, &chart->difs) &&
                     (step->kind == STEP_CUT || prolog_call(chart, step)->committed)
                 ? CUT_REACHED
                 : CUT_MISSED;
    if (step->kind != STEP_WORD || !step->chained) {
      if (!plan->idle[index] && try_step(chart, step) != STEP_DONE)
        break;
    } else if (promise == TERM_ANY_WORDS) {
      return CUT_UNDECIDED;
    } else if (promise != TERM_NIL && unify(&chart->unifier, work_operand(chart, step, 0),
                                            (Ref){term_arg(promise, 0), 0})) {
      promise = term_arg(promise, 1);
    } else {
      break;
    }
  }
  return CUT_MISSED;
}

static void process_prolog(Chart *chart, Edge *item) {
  work_load(chart, item);
  const Step *step = ((const Node *)item->node)->step;
  if (chart->only_computes && !is_computation(&chart->setting->host->builtins, &chart->unifier,
                                              work_ref(chart, step->goal))) {
    chart->has_erred = true;
    return;
  }
  Call *call = prolog_call(chart, step);
  wait_for(chart, call, &(Waiter){.item = item, .owner = item->call});
}

static void process_unknown_penalty(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Term name = resolve_alone(&chart->unifier, work_ref(chart, node->step->price));
  chart->work.right = leaf_for(chart, EDGE_PARAM, NULL, name, name);
  (void)run_steps(chart, node->after);
}

static void process_literal(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Step *step = node->step;
  if (chart->setting->scope.traits & TRAIT_INHERITS && literal_explains_itself(chart, item))
    return;
  if (chart_has(chart, MODE_ASSUMES) && step_assumes(step))
    process_assumption(chart, item);
  else if (node->mark &&
           (chart->facts || (may_reuse(chart, node->mark) &&
                             (!step->grammar || chart->setting->scope.reuses_phrases))))
    process_reuse(chart, item);
  const Predicate *callee = step->callee;
  // What a constraint mentions may yet be assumed through call/N.
  bool may_be_assumed =
      node->mark || (chart->facts && chart->setting->scope.traits & TRAIT_INDIRECT);
  if (callee ? !(callee->undefined && may_be_assumed) : step_is_indirect(step))
    process_call(chart, item);
}

void process_item(Chart *chart, Edge *item) {
  const Step *step = ((const Node *)item->node)->step;
  switch (step->kind) {
  case STEP_CALL:
    process_literal(chart, item);
    break;
  case STEP_WORD:
    process_word(chart, item);
    break;
  case STEP_LEAVE:
    process_end_of_input(chart, item);
    break;
  case STEP_DIF:
    process_dif(chart, item);
    break;
  case STEP_PASS:
  case STEP_UNIFY: // it has failed
    break;
  case STEP_PENALTY:
  case STEP_MISSING:
    process_unknown_penalty(chart, item);
    break;
  default:
    (step->callee ? process_denial : process_prolog)(chart, item);
  }
}
