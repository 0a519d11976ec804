// What predicates inherit from those that they call: traits and height.
#include "program/link.h"

static uint32_t step_traits(const Step *step) {
  switch (step->kind) {
  case STEP_CALL:
    if (step_is_indirect(step))
      return TRAIT_INDIRECT | TRAIT_IMPURE | TRAIT_BEYOND_GRAMMAR;
    if (step_assumes(step))
      return TRAIT_ASSUMES | TRAIT_BEYOND_GRAMMAR;
    return step->chained ? 0 : TRAIT_BEYOND_GRAMMAR;
  case STEP_NEGATION:
    return TRAIT_NEGATES | TRAIT_TESTS | TRAIT_COMMITS | TRAIT_IMPURE | TRAIT_BEYOND_GRAMMAR;
  case STEP_PROLOG:
    return (step->callee ? TRAIT_TESTS : 0) | (step->is_logical ? 0 : TRAIT_COMMITS) |
           TRAIT_IMPURE | TRAIT_BEYOND_GRAMMAR;
  case STEP_GUARD:
  case STEP_CUT:
    return TRAIT_COMMITS | TRAIT_IMPURE | TRAIT_BEYOND_GRAMMAR;
  case STEP_DIF:
    return TRAIT_DIFFERS | TRAIT_BEYOND_GRAMMAR;
  case STEP_INHERIT:
    return TRAIT_INHERITS | TRAIT_NAMES_INHERITED | TRAIT_BEYOND_GRAMMAR;
  case STEP_ENTER:
    return TRAIT_READS_LATTICE | TRAIT_PENALTIES | TRAIT_BEYOND_GRAMMAR;
  case STEP_PARAM:
    return TRAIT_BEYOND_TRIES;
  case STEP_PENALTY:
  case STEP_MISSING:
    return TRAIT_PENALTIES;
  default:
    return 0;
  }
}

bool clause_may_explain_itself(const Clause *clause) {
  if (clause->predicate->height != UNBOUNDED || clause->number == 0)
    return false;
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++)
    if (step->kind == STEP_INHERIT ||
        (step->callee && step->callee->helper && step->callee->traits & TRAIT_NAMES_INHERITED))
      return true;
  return false;
}

static void find_own_traits(Predicate *predicate) {
  if (predicate->constraint)
    predicate->traits |= TRAIT_CONSTRAINED;
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    const Clause *clause = &predicate->clauses[i];
    if (!predicate->threadable || clause->opening != UNBOUNDED)
      predicate->traits |= TRAIT_BEYOND_GRAMMAR;
    for (uint32_t j = 0; j < clause->step_count && !predicate->undefined; j++)
      predicate->traits |= step_traits(&clause->steps[j]);
  }
}

static bool inherit_traits(Linker *linker, Predicate *predicate) {
  (void)linker;
  uint32_t before = predicate->traits;
  for (uint32_t i = 0; i < predicate->callee_count; i++)
    predicate->traits |= predicate->callees[i]->traits &
                         ~(predicate->callees[i]->helper ? 0U : TRAIT_NAMES_INHERITED);
  return predicate->traits != before;
}

void find_traits(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    find_own_traits(&linker->predicates[i]);
  link_until_stable(linker, inherit_traits);
}

void find_closed_grammars(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    if (!fits_a_trie(linker, &linker->predicates[i]))
      linker->predicates[i].traits |= TRAIT_BEYOND_TRIES;
  link_until_stable(linker, inherit_traits);
}

// Heights settle from the leaves up. Those on a cycle never do.
static bool settle_height(Linker *linker, Predicate *predicate) {
  (void)linker;
  if (predicate->height != UNBOUNDED || predicate->traits & TRAIT_INDIRECT)
    return false;
  uint32_t below = 0;
  for (uint32_t i = 0; i < predicate->callee_count && below != UNBOUNDED; i++)
    below = predicate->callees[i]->height > below ? predicate->callees[i]->height : below;
  if (below == UNBOUNDED)
    return false;
  predicate->height = below + (predicate->clause_count > 0 && !predicate->undefined);
  return true;
}

void find_heights(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    linker->predicates[i].height = UNBOUNDED;
  link_until_stable(linker, settle_height);
}
