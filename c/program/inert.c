// Finds the arguments that a call can do without (after Leuschel and Sørensen 1996). Their values
// are only handed down, or built into other arguments, which are their outlets. While the outlets
// are free variables that nothing looks at, no unification with such a value can fail.
#include "program/link.h"

// The outlets of a value that something looks at.
#define INSPECTED ALL_ARGUMENTS

// A variable of the clause.
typedef struct {
  ArgumentMask heads;   // the arguments that hold it
  ArgumentMask outlets; // of its uses that have been dropped
  uint32_t uses;        // in the body, that have not
} Flow;

typedef struct {
  Flow *flows;
  ArgumentMask *dropped; // by step
} Flows;

static bool is_void(const Flow *flows, Term term) {
  return term_is_variable(term) && flows[term_variable(term)].uses == 1;
}

static ArgumentMask outlets_in_head(const Flow *flows, const Step *step, uint32_t operand) {
  ArgumentMask own = step_outlets(step, operand);
  ArgumentMask outlets = 0;
  for (uint32_t i = 0; own >> i && outlets != INSPECTED; i++) {
    Term outlet = term_arg(step->operands, i);
    if (mask_has(own, i))
      outlets |= is_void(flows, outlet)
                     ? flows[term_variable(outlet)].heads | flows[term_variable(outlet)].outlets
                     : INSPECTED;
  }
  return outlets;
}

// An operand goes only after all other uses of its outlets. So no value can come to hold itself.
static bool drop_operands(Flow *flows, const Step *step, ArgumentMask *dropped) {
  ArgumentMask outlets[MASKED_ARGUMENTS];
  ArgumentMask left = step_dispensable(step) & ~*dropped;
  ArgumentMask more = 0;
  for (uint32_t i = 0; left >> i; i++) {
    outlets[i] = mask_has(left, i) ? outlets_in_head(flows, step, i) : INSPECTED;
    more |= outlets[i] != INSPECTED ? argument_bit(i) : 0;
  }
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    Occurrence at = step->occurrences.at[i];
    if (!mask_has(more, at.argument))
      continue;
    flows[at.variable].outlets |= outlets[at.argument];
    flows[at.variable].uses--;
  }
  *dropped |= more;
  return more != 0;
}

static Flows follow_flows(Pool *pool, const Clause *clause) {
  Flow *flows = POOL_ARRAY(pool, Flow, clause->variable_count);
  ArgumentMask *dropped = POOL_ARRAY(pool, ArgumentMask, clause->step_count);
  for (uint32_t i = 0; i < clause->occurrences.count; i++) {
    Occurrence at = clause->occurrences.at[i];
    bool is_input = clause->predicate->non_terminal && at.argument + 2U >= clause->predicate->arity;
    flows[at.variable].heads |= is_input ? INSPECTED : argument_bit(at.argument);
  }
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++)
    for (uint32_t i = 0; i < step->occurrences.count; i++)
      flows[step->occurrences.at[i].variable].uses++;
  for (bool has_dropped = true; has_dropped; control_tick(pool->control)) {
    has_dropped = false;
    for (uint32_t i = 0; i < 2 * clause->step_count; i++) {
      uint32_t index = there_and_back(clause, i);
      has_dropped |= drop_operands(flows, &clause->steps[index], &dropped[index]);
    }
  }
  return (Flows){flows, dropped};
}

static ArgumentMask outlets_of_argument(const Flow *flows, const Clause *clause,
                                        uint32_t argument) {
  Term value = term_arg(clause->head, argument);
  if (!term_is_variable(value))
    return INSPECTED;
  Flow flow = flows[term_variable(value)];
  return flow.uses > 0 || flow.heads == INSPECTED
             ? INSPECTED
             : (flow.heads & ~argument_bit(argument)) | flow.outlets;
}

// It only takes away from what is first supposed.
static bool update_outlets(Linker *linker, Predicate *predicate) {
  bool has_changed = false;
  for (uint32_t i = 0; i < predicate->clause_count && predicate->dispensable; i++) {
    Pool *pool = pool_open_small(linker->scratch->control);
    const Flow *flows = follow_flows(pool, &predicate->clauses[i]).flows;
    for (uint32_t j = 0; j < predicate->arity; j++) {
      ArgumentMask more = outlets_of_argument(flows, &predicate->clauses[i], j);
      has_changed |= (more & ~predicate->outlets[j]) != 0;
      predicate->outlets[j] |= more;
      predicate->dispensable &= more == INSPECTED ? ~argument_bit(j) : ALL_ARGUMENTS;
      predicate->inert &= more != 0 ? ~argument_bit(j) : ALL_ARGUMENTS;
    }
    pool_close(pool);
  }
  return has_changed;
}

// A head that may be assumed, or may not come again, has to be known whole.
static bool may_ignore_arguments(const Predicate *predicate) {
  bool has_rules = predicate->clause_count > 0 && !predicate->undefined;
  return (predicate->non_terminal ? predicate->threadable : has_rules) && !predicate->gapped &&
         !predicate->assumable && !(predicate->traits & TRAIT_NAMES_INHERITED) &&
         predicate->arity < MASKED_ARGUMENTS;
}

void find_outlets(Linker *linker) {
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++) {
    if (!may_ignore_arguments(predicate))
      continue;
    predicate->outlets = POOL_ARRAY(linker->pool, ArgumentMask, predicate->arity);
    predicate->inert = predicate->dispensable =
        predicate->non_terminal ? own_arguments(predicate) : argument_bit(predicate->arity) - 1;
  }
  link_until_stable(linker, update_outlets);
}

// Without an argument that a solution may show, each derivation of a set would be a candidate.
void find_blind_grammars(Linker *linker) {
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++)
    predicate->is_blind =
        predicate->non_terminal && may_ignore_arguments(predicate) &&
        !(predicate->traits & TRAIT_ASSUMES &&
          own_arguments(predicate) & ~(predicate->dispensable | predicate->builders));
}

static bool is_blind_call(const Flow *flows, const Step *step, ArgumentMask dropped) {
  bool is_blind = step->callee->is_blind && step->grammar;
  for (uint32_t i = 0; is_blind && i + 2 < step->callee->arity; i++)
    is_blind = mask_has(dropped, i) || is_void(flows, term_arg(step->operands, i));
  return is_blind;
}

bool calls_blindly(Linker *linker, const Clause *clause) {
  Pool *pool = NULL;
  Flows found = {0};
  bool is_blind = true;
  for (uint32_t i = 0; is_blind && i < clause->step_count; i++) {
    const Step *step = &clause->steps[i];
    if (step->kind != STEP_CALL || step->callee->arity == 2)
      continue;
    if (!pool) {
      pool = pool_open_small(linker->scratch->control);
      found = follow_flows(pool, clause);
    }
    is_blind = is_blind_call(found.flows, step, found.dropped[i]);
  }
  if (pool)
    pool_close(pool);
  return is_blind;
}
