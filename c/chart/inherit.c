// Weighted abduction (Hobbs and others 1993). A call that can reach a use of `inherited` has a
// legacy in its key: the cost of its literal, the cost that its caller hands on, and then the
// heads above it that may not come again, each as a predicate and a literal. Those are the ones
// whose variables are all the call's own, and they share its numbering.
#include "chart/deduce.h"
#include "chart/values.h"

enum { OWN_COST, HANDED_COST, FIRST_HEAD };

// Most checks only ask whether a goal holds. Costs matter in one that looks for defences.
static bool follows_costs(const Chart *chart) { return !chart->facts || chart->client->suppose; }

static bool may_inherit(const Chart *chart, const Predicate *callee) {
  uint32_t traits = callee->traits & TRAIT_INDIRECT ? chart->setting->scope.traits : callee->traits;
  return traits & TRAIT_INHERITS && follows_costs(chart);
}

static bool is_declaration(const Clause *clause) {
  return clause->step_count > 0 && clause->steps[clause->step_count - 1].declared;
}

Term cost_for_clause(const Call *call, const Clause *clause) {
  if (call->legacy == NO_TERM)
    return TERM_NIL;
  return term_arg(call->legacy, is_declaration(clause) ? HANDED_COST : OWN_COST);
}

static Term cost_from_above(const Chart *chart) {
  return cost_for_clause(chart->work.owner, chart->work.plan->clause);
}

// A check needs a true cost only where an assumption would help it. Elsewhere any will do.
static bool makes_up_cost(const Chart *chart) {
  return chart->facts && chart->work.owner->polarity != POLARITY_ODD &&
         cost_from_above(chart) == TERM_NIL;
}

Term inherited_cost(const Chart *chart) {
  return makes_up_cost(chart) ? integer_term(1) : cost_from_above(chart);
}

Term price_of_step(Chart *chart, const Step *step) {
  const Clause *clause = chart->work.plan->clause;
  bool may_be_made_up = term_is_variable(step->price) && makes_up_cost(chart);
  for (const Step *before = clause->steps; may_be_made_up && before < step; before++)
    if (before->kind == STEP_INHERIT)
      return TERM_NIL;
  return resolve_alone(&chart->unifier, work_ref(chart, step->price));
}

// The legacy of the loaded clause, under its present bindings.
static Ref bound_legacy(Chart *chart) {
  const Call *owner = chart->work.owner;
  if (term_is_ground(owner->legacy))
    return (Ref){owner->legacy, 0};
  Ref arguments = ref_new(&chart->unifier, owner->arguments);
  for (uint32_t i = 0; i < tuple_width(owner->arguments); i++)
    (void)unify(&chart->unifier, ref_arg(arguments, i),
                work_ref(chart, term_arg(chart->work.plan->clause->head, i)));
  return (Ref){owner->legacy, arguments.frame};
}

static Term predicate_term(const Predicate *predicate) {
  return integer_term((int64_t)map_key(predicate));
}

static bool is_above(Chart *chart, const Predicate *predicate, Ref literal) {
  if (chart->work.owner->legacy == NO_TERM)
    return false;
  Ref legacy = bound_legacy(chart);
  for (uint32_t i = FIRST_HEAD; i < term_arity(legacy.term); i++)
    if (term_arg(term_arg(legacy.term, i), 0) == predicate_term(predicate) &&
        unifier_compare(&chart->unifier, ref_arg(ref_arg(legacy, i), 1), literal) ==
            TERMS_IDENTICAL)
      return true;
  return false;
}

static bool guards_own_head(const Chart *chart) {
  return follows_costs(chart) && clause_may_explain_itself(chart->work.plan->clause);
}

bool may_meet_heads(const Chart *chart, const Predicate *callee) {
  Term legacy = chart->work.owner->legacy;
  return callee->traits & TRAIT_INHERITS && callee->height == UNBOUNDED &&
         (callee->traits & TRAIT_NAMES_INHERITED || guards_own_head(chart) ||
          (legacy != NO_TERM && term_arity(legacy) > FIRST_HEAD));
}

bool literal_explains_itself(Chart *chart, Edge *item) {
  const Step *step = ((const Node *)item->node)->step;
  if (!step->callee || step->callee->height != UNBOUNDED ||
      !(step->callee->traits & TRAIT_INHERITS))
    return false;
  work_load(chart, item);
  const Clause *clause = chart->work.plan->clause;
  Ref literal = work_ref(chart, step->operands);
  return is_above(chart, step->callee, literal) ||
         (step->callee == clause->predicate && guards_own_head(chart) &&
          unifier_compare(&chart->unifier, work_ref(chart, clause->head), literal) ==
              TERMS_IDENTICAL);
}

bool head_explains_itself(Chart *chart) {
  const Clause *clause = chart->work.plan->clause;
  return is_above(chart, clause->predicate, work_ref(chart, clause->head));
}

// False if the cost is a probability of 0.
static bool evaluate(Chart *chart, const Step *step, Frame frame) {
  Unifier *unifier = &chart->unifier;
  Decision decision =
      builtins_decide(&chart->setting->host->builtins, unifier, (Ref){step->goal, frame});
  if (decision != GOAL_UNDECIDED)
    return decision == GOAL_HOLDS;
  Ref operands = {step->operands, frame};
  PrologJob job = {step, resolve_alone(unifier, operands), chart->setting->store.empty_tuple,
                   .wanted = 1};
  job.variable_count = term_variable_count(job.values);
  chart->prolog.solutions.count = 0;
  chart->setting->host->solve(chart->setting->host, &job, chart->pool, &chart->prolog);
  if (chart->prolog.solutions.count == 0)
    return false;
  Term found = instance_of(unifier, job.values, term_arg(chart->prolog.solutions.at[0], 0));
  return unify(unifier, operands, ref_new(unifier, found));
}

static bool run_price_step(Chart *chart, const Step *step, Frame frame, Term handed) {
  Ref operands = {step->operands, frame};
  if (step->kind == STEP_PARAM)
    return unify(
        &chart->unifier, ref_arg(operands, PARAM_PRICE),
        (Ref){param_price(&chart->setting->params, term_arg(operands.term, PARAM_NAME)), 0});
  return step->kind == STEP_INHERIT ? unify(&chart->unifier, ref_arg(operands, 0), (Ref){handed, 0})
                                    : evaluate(chart, step, frame);
}

// NO_TERM if the declaration does not cover the literal.
static Term declared_cost(Chart *chart, const Clause *clause, Ref literal, Term handed) {
  Unifier *unifier = &chart->unifier;
  Checkpoint before = unifier_checkpoint(unifier);
  Frame frame = frame_new(unifier, clause->variable_count);
  const Step *last = &clause->steps[clause->step_count - 1];
  bool holds = true;
  for (uint32_t i = 0; i < term_arity(literal.term); i++)
    holds = holds && unify(unifier, (Ref){term_arg(clause->head, i), frame}, ref_arg(literal, i));
  for (const Step *step = clause->steps; holds && step < last; step++)
    holds = run_price_step(chart, step, frame, handed);
  Term cost = holds ? resolve_alone(unifier, (Ref){last->price, frame}) : NO_TERM;
  unifier_undo(unifier, before);
  return cost == TERM_NIL ? NO_TERM : cost;
}

// The declarations of a predicate are its first clauses.
static void push_costs(Chart *chart, const Step *step, const Predicate *callee) {
  Term handed = cost_from_above(chart);
  Term own = NO_TERM;
  bool needs_handed = false;
  for (const Clause *clause = callee->clauses;
       clause < callee->clauses + callee->clause_count && is_declaration(clause); clause++) {
    Term cost = step_assumes(step) || (handed == TERM_NIL && chart->facts &&
                                       clause->steps[0].kind == STEP_INHERIT)
                    ? NO_TERM
                    : declared_cost(chart, clause, work_ref(chart, step->operands), handed);
    chart->has_compared_prices |=
        cost != NO_TERM && own != NO_TERM && (may_change(chart, cost) || may_change(chart, own));
    if (cost != NO_TERM && (own == NO_TERM || term_number(cost) < term_number(own)))
      own = cost;
    needs_handed |= clause->steps[0].kind == STEP_INHERIT;
  }
  if (step_assumes(step))
    own = price_of_step(chart, step);
  cell_push(&chart->unifier, own != NO_TERM ? own : handed);
  cell_push(&chart->unifier, needs_handed ? handed : TERM_NIL);
}

// Numbers the variables as the call's key has them. False if the key leaves out some of its terms.
static bool number_as_in_key(Chart *chart, const Step *step, const Call *key) {
  bool is_same = key->unpassed == 0;
  for (uint32_t i = 0; is_same && i < tuple_width(key->arguments); i++)
    is_same = resolve(&chart->unifier, work_operand(chart, step, i)) == term_arg(key->arguments, i);
  return is_same;
}

static void push_head(Chart *chart, uint32_t base, Term predicate, Ref literal) {
  Unifier *unifier = &chart->unifier;
  uint32_t known = unifier->numbered.count;
  Term parts[] = {predicate, resolve(unifier, literal)};
  chart->has_open_heads |= !term_is_ground(parts[1]);
  if (unifier->numbered.count == known)
    cell_insert(unifier, base, store_compound(unifier->store, TERM_TUPLE, 2, parts));
  while (unifier->numbered.count > known)
    unifier->slots.at[VECTOR_POP(unifier->numbered)].number = 0;
}

static void push_heads(Chart *chart, const Step *step, const Call *key) {
  const Clause *clause = chart->work.plan->clause;
  uint32_t base = chart->unifier.cells.count;
  Ref legacy = chart->work.owner->legacy == NO_TERM ? (Ref){TERM_NIL, 0} : bound_legacy(chart);
  if (!number_as_in_key(chart, step, key))
    resolve_end(&chart->unifier);
  for (uint32_t i = FIRST_HEAD; i < term_arity(legacy.term); i++)
    push_head(chart, base, term_arg(term_arg(legacy.term, i), 0), ref_arg(ref_arg(legacy, i), 1));
  if (guards_own_head(chart))
    push_head(chart, base, predicate_term(clause->predicate), work_ref(chart, clause->head));
  resolve_end(&chart->unifier);
}

Term legacy_for(Chart *chart, const Step *step, const Call *key) {
  const Predicate *callee = key->subject;
  if (!may_inherit(chart, callee))
    return NO_TERM;
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  push_costs(chart, step, callee);
  if (callee->height == UNBOUNDED)
    push_heads(chart, step, key);
  return cells_close(unifier, TERM_TUPLE, base);
}
