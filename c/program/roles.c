// The roles of arguments: which build ever deeper terms, and which reach something impure.
// The first only steers the chart's choices. The second says what it may not leave open or reorder.
#include "program/link.h"

// Feature structures stay below this depth; trees do not.
enum { ENDLESS_DEPTH = 5, DEPTH = 0xFF, SENSITIVE = 0x100 };

static uint32_t deeper(uint32_t depth, uint32_t by) {
  return depth + by < ENDLESS_DEPTH ? depth + by : ENDLESS_DEPTH;
}

static uint32_t shallower(uint32_t depth, uint32_t by) {
  if (depth == ENDLESS_DEPTH)
    return depth;
  return depth > by ? depth - by : 0;
}

static void raise_role(uint32_t *role, uint32_t depth, bool sensitive) {
  if (depth > (*role & DEPTH))
    *role = (*role & SENSITIVE) | depth;
  if (sensitive)
    *role |= SENSITIVE;
}

// An accumulator is as deep as it came in, and what the callee adds.
static void fill_outlets(uint32_t *roles, const Step *step, Occurrence at) {
  uint32_t given = deeper(roles[at.variable] & DEPTH, at.depth);
  ArgumentMask outlets = step_outlets(step, at.argument);
  for (uint32_t i = 0; outlets >> i; i++) {
    Term outlet = term_arg(step->operands, i);
    if (mask_has(outlets, i) && term_is_variable(outlet))
      raise_role(&roles[term_variable(outlet)], deeper(step->callee->depths[i], given), false);
  }
}

static void learn_from_flow(uint32_t *roles, const Step *step) {
  for (uint32_t i = 0; i < step->occurrences.count; i++)
    if (mask_has(step_dispensable(step), step->occurrences.at[i].argument))
      fill_outlets(roles, step, step->occurrences.at[i]);
}

static void learn_from_call(uint32_t *roles, const Step *step) {
  const Predicate *callee = step->callee;
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    Occurrence at = step->occurrences.at[i];
    if (step_is_indirect(step))
      raise_role(&roles[at.variable], ENDLESS_DEPTH, true);
    else if (callee && at.argument < callee->arity)
      raise_role(&roles[at.variable], shallower(callee->depths[at.argument], at.depth),
                 mask_has(callee->sensitive, at.argument));
  }
}

static void learn_from_unification(uint32_t *roles, const Step *step) {
  uint32_t sides[2] = {0, 0};
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    Occurrence at = step->occurrences.at[i];
    uint32_t role = roles[at.variable];
    raise_role(&sides[at.argument], deeper(role & DEPTH, at.depth), role & SENSITIVE);
  }
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    Occurrence at = step->occurrences.at[i];
    uint32_t other = sides[1 - at.argument];
    raise_role(&roles[at.variable], shallower(other & DEPTH, at.depth), other & SENSITIVE);
  }
}

static void learn_from_body(uint32_t *roles, const Clause *clause) {
  for (uint32_t i = 0; i < clause->step_count; i++) {
    const Step *step = &clause->steps[i];
    if (step->kind == STEP_CALL)
      learn_from_call(roles, step);
    if (step->kind == STEP_PROLOG || step->kind == STEP_GUARD || step->kind == STEP_NEGATION)
      for (uint32_t j = 0; j < step->occurrences.count; j++)
        roles[step->occurrences.at[j].variable] |= SENSITIVE;
  }
  for (uint32_t i = 0; i < 2 * clause->step_count; i++) {
    const Step *step = &clause->steps[there_and_back(clause, i)];
    if (step->kind == STEP_UNIFY)
      learn_from_unification(roles, step);
    else if (step->kind == STEP_CALL)
      learn_from_flow(roles, step);
  }
}

static bool update_roles(Linker *linker, Predicate *predicate) {
  ArgumentMask was_sensitive = predicate->sensitive;
  bool deepened = false;
  for (uint32_t i = 0; i < predicate->clause_count && !predicate->undefined; i++) {
    const Clause *clause = &predicate->clauses[i];
    uint32_t *roles = link_variable_table(linker, clause);
    learn_from_body(roles, clause);
    if (clause->cuts)
      predicate->sensitive = ALL_ARGUMENTS;
    for (uint32_t j = 0; j < clause->occurrences.count; j++) {
      Occurrence at = clause->occurrences.at[j];
      uint32_t depth = deeper(roles[at.variable] & DEPTH, at.depth);
      if (roles[at.variable] & SENSITIVE)
        predicate->sensitive |=
            at.argument < MASKED_ARGUMENTS ? argument_bit(at.argument) : ALL_ARGUMENTS;
      if (depth > predicate->depths[at.argument]) {
        predicate->depths[at.argument] = (uint8_t)depth;
        predicate->builders |= depth == ENDLESS_DEPTH ? argument_bit(at.argument) : 0;
        deepened = true;
      }
    }
  }
  if (predicate->untrusted && predicate->sensitive)
    predicate->sensitive = ALL_ARGUMENTS;
  return deepened || predicate->sensitive != was_sensitive;
}

void find_argument_roles(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    linker->predicates[i].depths = POOL_ARRAY(linker->pool, uint8_t, linker->predicates[i].arity);
  link_until_stable(linker, update_roles);
}
