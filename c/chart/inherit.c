// Weighted abduction (Hobbs and others 1993). A call that can reach a use of `inherited` has a
// legacy in its key: the cost of its literal, the cost that its caller hands on, and then the
// ground heads above it that may not come again, each as a predicate and a literal.
#include "chart/deduce.h"

enum { OWN_COST, HANDED_COST, FIRST_HEAD };

static bool may_inherit(const Chart *chart, const Predicate *callee) {
  uint32_t traits = callee->traits & TRAIT_INDIRECT ? chart->setting->scope.traits : callee->traits;
  return traits & TRAIT_INHERITS && !chart->facts;
}

static bool is_declaration(const Clause *clause) {
  return clause->step_count > 0 && clause->steps[clause->step_count - 1].declared;
}

// In a check the cost is 0, since only whether the goal holds matters there.
Term inherited_cost(const Chart *chart) {
  Term legacy = chart->work.owner->legacy;
  if (chart->facts)
    return integer_term(0);
  if (legacy == NO_TERM)
    return TERM_NIL;
  return term_arg(legacy, is_declaration(chart->work.plan->clause) ? HANDED_COST : OWN_COST);
}

static bool names_inherited(const Clause *clause) {
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++)
    if (step->kind == STEP_INHERIT ||
        (step->callee && step->callee->helper && step->callee->traits & TRAIT_NAMES_INHERITED))
      return clause->number > 0;
  return false;
}

// NO_TERM unless it is ground.
static Term head_of_literal(Chart *chart, const Predicate *predicate, Ref literal) {
  Term parts[] = {integer_term((int64_t)map_key(predicate)),
                  resolve_alone(&chart->unifier, literal)};
  return term_is_ground(parts[1]) ? store_compound(&chart->setting->store, TERM_TUPLE, 2, parts)
                                  : NO_TERM;
}

static Term own_head(Chart *chart) {
  const Clause *clause = chart->work.plan->clause;
  if (clause->predicate->height != UNBOUNDED || !names_inherited(clause) || chart->facts)
    return NO_TERM;
  return head_of_literal(chart, clause->predicate, work_ref(chart, clause->head));
}

static bool is_above(Term legacy, Term head) {
  for (uint32_t i = FIRST_HEAD; legacy != NO_TERM && i < term_arity(legacy); i++)
    if (term_arg(legacy, i) == head)
      return true;
  return false;
}

bool literal_explains_itself(Chart *chart, Edge *item) {
  const Step *step = ((const Node *)item->node)->step;
  if (!step->callee || step->callee->height != UNBOUNDED ||
      !(step->callee->traits & TRAIT_INHERITS))
    return false;
  work_load(chart, item);
  Term head = head_of_literal(chart, step->callee, work_ref(chart, step->operands));
  return head != NO_TERM && (is_above(item->call->legacy, head) || head == own_head(chart));
}

bool head_explains_itself(Chart *chart) {
  const Clause *clause = chart->work.plan->clause;
  Term legacy = chart->work.owner->legacy;
  return term_arity(legacy) > FIRST_HEAD &&
         is_above(legacy, head_of_literal(chart, clause->predicate, work_ref(chart, clause->head)));
}

// False if the cost is a probability of 0.
static bool evaluate(Chart *chart, const Step *step, Frame frame) {
  Unifier *unifier = &chart->unifier;
  Ref operands = {step->operands, frame};
  PrologJob job = {step, resolve_alone(unifier, operands), chart->setting->store.empty_tuple,
                   .wanted = 1};
  job.variable_count = term_variable_count(job.values);
  chart->prolog.solutions.count = 0;
  chart->setting->host->solve(chart->setting->host, &job, chart->pool, &chart->prolog);
  if (chart->prolog.solutions.count == 0)
    return false;
  Ref values = ref_new(unifier, job.values);
  Ref found = ref_arg(ref_new(unifier, chart->prolog.solutions.at[0]), 0);
  for (Variable v = 0; v < job.variable_count; v++)
    slot_set(unifier, values.frame + v, ref_arg(found, v));
  return unify(unifier, operands, values);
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
  Term handed = inherited_cost(chart);
  Term own = NO_TERM;
  bool needs_handed = false;
  for (const Clause *clause = callee->clauses;
       clause < callee->clauses + callee->clause_count && is_declaration(clause); clause++) {
    Term cost = step_assumes(step)
                    ? NO_TERM
                    : declared_cost(chart, clause, work_ref(chart, step->operands), handed);
    if (cost != NO_TERM && (own == NO_TERM || term_number(cost) < term_number(own)))
      own = cost;
    needs_handed |= clause->steps[0].kind == STEP_INHERIT;
  }
  if (step_assumes(step))
    own = resolve_alone(&chart->unifier, work_ref(chart, step->price));
  cell_push(&chart->unifier, own != NO_TERM ? own : handed);
  cell_push(&chart->unifier, needs_handed ? handed : TERM_NIL);
}

Term legacy_for(Chart *chart, const Step *step, const Predicate *callee) {
  if (!may_inherit(chart, callee))
    return NO_TERM;
  Unifier *unifier = &chart->unifier;
  Term legacy = chart->work.owner->legacy;
  Term head = own_head(chart);
  uint32_t base = unifier->cells.count;
  push_costs(chart, step, callee);
  if (callee->height == UNBOUNDED) {
    for (uint32_t i = FIRST_HEAD; legacy != NO_TERM && i < term_arity(legacy); i++)
      cell_push(unifier, term_arg(legacy, i));
    if (head != NO_TERM)
      cell_insert(unifier, base + FIRST_HEAD, head);
  }
  return cells_close(unifier, TERM_TUPLE, base);
}
