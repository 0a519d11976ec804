// Reads the steps that compile/emit.pl writes.
#include "swi/symbols.h"

const Predicate *read_reference(Term reference) {
  if (term_is_integer(reference))
    return symbol_at((SymbolId)term_integer(reference))->linked;
  return term_is_compound(reference) ? batch_predicate(reference) : NULL;
}

static Step read_assumption(Term step) {
  Term origin = term_arg(step, 5);
  bool declared = term_name(origin) == names.declared;
  return (Step){STEP_CALL,
                .callee = read_reference(term_arg(step, 0)),
                .operands = term_arg(step, 1),
                .module = term_arg(step, 2),
                .goal = term_arg(step, 3),
                .price = term_arg(step, 4),
                .declared = declared,
                .fixed = term_arg(origin, 0) == names.fixed};
}

static Step read_call(Term step) {
  Term name = term_name(step);
  Step call = {STEP_CALL, .grammar = name == names.phrase || name == names.phrase_via,
               .keeps_place = name == names.call_first, .operands = term_arg(step, 1)};
  if (name == names.call_via || name == names.phrase_via)
    call.goal = term_arg(step, 0);
  else
    call.callee = read_reference(term_arg(step, 0));
  return call;
}

static void find_sides(Step *step) {
  Term goal = step->goal;
  while (term_name(goal) == names.colon && term_arity(goal) == 2)
    goal = term_arg(goal, 1);
  step->equates = term_name(goal) == names.identical;
  bool differs = term_name(goal) == names.not_identical || term_name(goal) == names.not_unifiable;
  step->sides = (differs || step->equates) && term_arity(goal) == 2 ? goal : NO_TERM;
}

// False unless the step is its own operands.
static bool read_plain_step(Term step, Step *read) {
  const struct {
    Term name;
    StepKind kind;
  } kinds[] = {{names.word, STEP_WORD},   {names.pass, STEP_PASS},       {names.unify, STEP_UNIFY},
               {names.dif, STEP_DIF},     {names.inherit, STEP_INHERIT}, {names.enter, STEP_ENTER},
               {names.leave, STEP_LEAVE}, {names.param, STEP_PARAM},     {names.guess, STEP_GUESS}};
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
    if (kinds[i].name == term_name(step)) {
      *read = (Step){kinds[i].kind, .operands = step};
      return true;
    }
  }
  return false;
}

static Step read_step(Term step, Term origin) {
  Term name = term_name(step);
  Step plain;
  if (read_plain_step(step, &plain))
    return plain;
  if (name == names.hint)
    return (Step){STEP_UNIFY, .is_hint = true, .operands = step};
  if (name == names.show || name == names.aside)
    return (Step){STEP_SHOW, .is_aside = name == names.aside, .goal = term_arg(step, 0)};
  if (name == names.penalty || name == names.missing)
    return (Step){name == names.penalty ? STEP_PENALTY : STEP_MISSING, .price = term_arg(step, 0)};
  if (name == names.cut)
    return (Step){.kind = STEP_CUT};
  if (name == names.assume)
    return read_assumption(step);
  Step goal = {STEP_PROLOG,
               .operands = term_arg(step, 0),
               .goal = term_arg(step, 1),
               .is_logical = name == names.logical || name == names.choice,
               .chooses = name == names.choice,
               .origin = origin};
  if (name == names.negation || name == names.test)
    goal.callee = read_reference(term_arg(step, 2));
  if (name == names.negation || name == names.guard)
    goal.kind = name == names.guard ? STEP_GUARD : STEP_NEGATION;
  else if (name == names.list)
    goal.kind = STEP_LIST;
  else if (name != names.prolog && name != names.test && !goal.is_logical)
    return read_call(step);
  else
    find_sides(&goal);
  return goal;
}

void read_steps(Pool *pool, Clause *clause, Term steps, Term origin) {
  for (Term rest = steps; rest != TERM_NIL; rest = term_arg(rest, 1))
    clause->step_count++;
  clause->steps = pool_take(pool, clause->step_count * sizeof(Step));
  for (Step *step = clause->steps; steps != TERM_NIL; steps = term_arg(steps, 1))
    *step++ = read_step(term_arg(steps, 0), origin);
}
