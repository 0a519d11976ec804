// Finds the arguments that a call can do without (after Leuschel and Sørensen 1996). Their values
// are only handed down, or built into other arguments, which are their outlets. While the outlets
// are free variables that nothing looks at, no unification with such a value can fail.
#include "program/link.h"

// The outlets of a value that something looks at.
#define INSPECTED ALL_ARGUMENTS

// A variable of the clause.
typedef struct {
  ArgumentMask heads;   // the arguments that hold it
  ArgumentMask outlets; // of its later uses in the body
  uint32_t uses;        // in the steps that are still to be read, which are the earlier ones
} Flow;

static ArgumentMask outlets_of_fresh(const Flow *flows, Term operand) {
  if (!term_is_variable(operand) || flows[term_variable(operand)].uses != 1)
    return INSPECTED;
  return flows[term_variable(operand)].heads | flows[term_variable(operand)].outlets;
}

static ArgumentMask outlets_of_operand(const Flow *flows, const Step *step, uint32_t operand) {
  if (step->kind == STEP_UNIFY)
    return outlets_of_fresh(flows, term_arg(step->operands, 1 - operand));
  if (!step_calls_plainly(step) || !mask_has(step->callee->dispensable, operand))
    return INSPECTED;
  ArgumentMask outlets = 0;
  for (uint32_t i = 0; step->callee->outlets[operand] >> i; i++)
    if (mask_has(step->callee->outlets[operand], i))
      outlets |= outlets_of_fresh(flows, term_arg(step->operands, i));
  return outlets;
}

// Going backwards, a value is handed only to later steps. So none can come to hold itself.
static void read_step(Pool *pool, Flow *flows, const Step *step) {
  const Occurrence *at = step->occurrences.at;
  ArgumentMask *found = POOL_ARRAY(pool, ArgumentMask, step->occurrences.count);
  for (uint32_t i = 0; i < step->occurrences.count; i++)
    found[i] = outlets_of_operand(flows, step, at[i].argument);
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    flows[at[i].variable].outlets |= found[i];
    flows[at[i].variable].uses--;
  }
}

static Flow *follow_flows(Pool *pool, const Clause *clause) {
  Flow *flows = POOL_ARRAY(pool, Flow, clause->variable_count);
  for (uint32_t i = 0; i < clause->occurrences.count; i++) {
    Occurrence at = clause->occurrences.at[i];
    bool is_list = clause->predicate->non_terminal && at.argument + 2U >= clause->predicate->arity;
    flows[at.variable].heads |= is_list ? INSPECTED : argument_bit(at.argument);
  }
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++)
    for (uint32_t i = 0; i < step->occurrences.count; i++)
      flows[step->occurrences.at[i].variable].uses++;
  for (uint32_t i = clause->step_count; i-- > 0; control_tick(pool->control))
    read_step(pool, flows, &clause->steps[i]);
  return flows;
}

static ArgumentMask outlets_of_argument(const Flow *flows, const Clause *clause,
                                        uint32_t argument) {
  Term value = term_arg(clause->head, argument);
  if (!term_is_variable(value))
    return INSPECTED;
  Flow flow = flows[term_variable(value)];
  return flow.heads == INSPECTED || mask_has(flow.outlets, argument)
             ? INSPECTED
             : (flow.heads & ~argument_bit(argument)) | flow.outlets;
}

// It only takes away from what is first supposed.
static bool update_outlets(Linker *linker, Predicate *predicate) {
  bool has_changed = false;
  for (uint32_t i = 0; i < predicate->clause_count && predicate->dispensable; i++) {
    Pool *pool = pool_open_small(linker->scratch->control);
    const Flow *flows = follow_flows(pool, &predicate->clauses[i]);
    for (uint32_t j = 0; j < predicate->arity; j++) {
      ArgumentMask more = outlets_of_argument(flows, &predicate->clauses[i], j);
      has_changed |= (more & ~predicate->outlets[j]) != 0;
      predicate->outlets[j] |= more;
      predicate->dispensable &= more == INSPECTED ? ~argument_bit(j) : ALL_ARGUMENTS;
    }
    pool_close(pool);
  }
  return has_changed;
}

// A head that may be assumed, or may not come again, has to be known whole.
static bool may_ignore_arguments(const Predicate *predicate) {
  return (predicate->threadable || !predicate->non_terminal) && !predicate->gapped &&
         !predicate->assumable && !(predicate->traits & TRAIT_NAMES_INHERITED) &&
         predicate->arity < MASKED_ARGUMENTS;
}

void find_outlets(Linker *linker) {
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++) {
    bool has_rules = predicate->clause_count > 0 && !predicate->undefined;
    bool may = may_ignore_arguments(predicate) && (predicate->non_terminal || has_rules);
    predicate->outlets = POOL_ARRAY(linker->pool, ArgumentMask, may ? predicate->arity : 0);
    predicate->dispensable = may ? argument_bit(predicate->arity) - 1 : 0;
  }
  link_until_stable(linker, update_outlets);
}

void find_inert_arguments(Linker *linker) {
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++) {
    ArgumentMask own = predicate->threadable ? own_arguments(predicate) : ALL_ARGUMENTS;
    for (uint32_t i = 0; predicate->dispensable >> i; i++)
      if (mask_has(predicate->dispensable & own & ~predicate->builders, i) &&
          !(predicate->outlets[i] & ~(predicate->builders & own)))
        predicate->inert |= argument_bit(i);
    // Without an argument that a solution may show, each derivation of a set would be a candidate.
    predicate->is_blind =
        predicate->non_terminal && may_ignore_arguments(predicate) &&
        !(predicate->traits & TRAIT_ASSUMES && own & ~(predicate->inert | predicate->builders));
  }
}

static bool are_void(const uint32_t *uses, const Step *step, ArgumentMask arguments) {
  for (uint32_t i = 0; arguments >> i; i++) {
    Term operand = term_arg(step->operands, i);
    if (mask_has(arguments, i) && !(term_is_variable(operand) && uses[term_variable(operand)] == 1))
      return false;
  }
  return true;
}

static void count_uses(uint32_t *uses, const Step *step, ArgumentMask arguments, int by) {
  for (uint32_t i = 0; i < step->occurrences.count; i++)
    if (mask_has(arguments, step->occurrences.at[i].argument))
      uses[step->occurrences.at[i].variable] += (uint32_t)by;
}

bool calls_blindly(Linker *linker, const Clause *clause) {
  uint32_t *uses = link_variable_table(linker, clause);
  for (uint32_t i = 0; i < clause->step_count; i++)
    count_uses(uses, &clause->steps[i], ALL_ARGUMENTS, 1);
  for (const Step *step = clause->steps + clause->step_count; step-- > clause->steps;) {
    if (step->kind != STEP_CALL || step->callee->arity == 2)
      continue;
    if (!step->callee->is_blind || !step->grammar ||
        !are_void(uses, step, own_arguments(step->callee) & ~step->callee->inert))
      return false;
    count_uses(uses, step, step->callee->inert, -1);
  }
  return true;
}
