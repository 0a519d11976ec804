// Finds the arguments of non-terminals that a parse can do without (after Leuschel and Sørensen
// 1996). An inert argument is only handed down, or built into a tree. While nothing looks at those
// trees, nothing need look at it either.
#include "program/link.h"

static bool is_void(const uint32_t *uses, Term term) {
  return term_is_variable(term) && uses[term_variable(term)] == 1;
}

static bool are_void(const uint32_t *uses, const Step *step, ArgumentMask arguments) {
  for (uint32_t i = 0; arguments >> i; i++)
    if (mask_has(arguments, i) && !is_void(uses, term_arg(step->operands, i)))
      return false;
  return true;
}

static void count_uses(uint32_t *uses, Occurrences occurrences, ArgumentMask arguments, int by) {
  for (uint32_t i = 0; i < occurrences.count; i++)
    if (mask_has(arguments, occurrences.at[i].argument))
      uses[occurrences.at[i].variable] += (uint32_t)by;
}

static uint32_t *uses_in(Linker *linker, const Clause *clause, ArgumentMask of_head) {
  uint32_t *uses = link_variable_table(linker, clause);
  count_uses(uses, clause->occurrences, of_head, 1);
  for (uint32_t i = 0; i < clause->step_count; i++)
    count_uses(uses, clause->steps[i].occurrences, ALL_ARGUMENTS, 1);
  return uses;
}

// Going backwards, a tree is handed only to later calls. So none can come to hold itself.
static bool update_inert(Linker *linker, Predicate *predicate) {
  ArgumentMask before = predicate->inert;
  for (const Clause *clause = predicate->clauses;
       predicate->inert && clause < predicate->clauses + predicate->clause_count; clause++) {
    uint32_t *uses = uses_in(linker, clause, ~trees_of(predicate));
    for (const Step *step = clause->steps + clause->step_count; step-- > clause->steps;)
      if (step_inert(step) && are_void(uses, step, trees_of(step->callee)))
        count_uses(uses, step->occurrences, step_inert(step), -1);
    for (uint32_t i = 0; before >> i; i++)
      predicate->inert &=
          is_void(uses, term_arg(clause->head, i)) ? ALL_ARGUMENTS : ~argument_bit(i);
  }
  return predicate->inert != before;
}

bool calls_blindly(Linker *linker, const Clause *clause) {
  uint32_t *uses = uses_in(linker, clause, 0);
  for (const Step *step = clause->steps + clause->step_count; step-- > clause->steps;) {
    if (step->kind != STEP_CALL || step->callee->arity == 2)
      continue;
    if (!step->callee->is_blind || !step->grammar ||
        !are_void(uses, step, own_arguments(step->callee) & ~step->callee->inert))
      return false;
    count_uses(uses, step->occurrences, step->callee->inert, -1);
  }
  return true;
}

// A head that may be assumed, or may not come again, has to be known whole. The update only takes
// away from what is first supposed.
void find_inert_arguments(Linker *linker) {
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++) {
    predicate->is_blind = predicate->non_terminal && predicate->threadable && !predicate->gapped &&
                          !predicate->assumable && !(predicate->traits & TRAIT_NAMES_INHERITED);
    if (predicate->is_blind)
      predicate->inert = own_arguments(predicate) & ~predicate->builders;
  }
  link_until_stable(linker, update_inert);
  // Without an argument that a solution may show, each derivation of a set would be a candidate.
  for (Predicate *predicate = linker->predicates; predicate < linker->predicates + linker->count;
       predicate++)
    if (predicate->is_blind && predicate->traits & TRAIT_ASSUMES)
      predicate->is_blind = !(own_arguments(predicate) & ~(predicate->inert | predicate->builders));
}
