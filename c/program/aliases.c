// Which arguments a test may see through another variable, as in `same(X, Y), var(Y)`.
#include "program/link.h"

enum { IN_HEAD = 1, ALIASED = 2, SEEN = 4, TESTED = 8 };

static bool may_alias(const Step *step, Occurrence at) {
  if (step->chained && at.argument + 2U >= term_arity(step->operands))
    return false;
  if (step->kind == STEP_CALL)
    return !step->callee || step_assumes(step) || mask_has(step->callee->aliased, at.argument);
  return step->kind != STEP_SHOW && step->sides == NO_TERM && !step->callee;
}

static uint32_t marks_from(const Step *step, Occurrence at) {
  const Predicate *callee = step->kind == STEP_CALL ? step->callee : NULL;
  bool is_seen = callee ? callee->traits & TRAIT_COMMITS && mask_has(callee->sensitive, at.argument)
                        : step_commits(step) || step_is_indirect(step);
  return (is_seen ? SEEN : 0U) | (may_alias(step, at) ? ALIASED : 0U) |
         (callee && mask_has(callee->tested, at.argument) ? TESTED : 0U);
}

// What a test sees of the head's own variables depends on how far the call has bound them.
static void mark_step(uint32_t *marks, const Step *step) {
  const Occurrence *first = step->occurrences.at;
  uint32_t count = step->occurrences.count;
  bool spreads = false;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t own = marks[first[i].variable] |= marks_from(step, first[i]);
    spreads |= may_alias(step, first[i]) && (own & TESTED || (own & (SEEN | IN_HEAD)) == SEEN);
  }
  for (uint32_t i = 0; i < count && spreads; i++)
    marks[first[i].variable] |= may_alias(step, first[i]) ? TESTED : 0U;
}

static bool update_aliases(Linker *linker, Predicate *predicate) {
  ArgumentMask was_aliased = predicate->aliased;
  ArgumentMask was_tested = predicate->tested;
  for (uint32_t i = 0; i < predicate->clause_count && !predicate->undefined; i++) {
    const Clause *clause = &predicate->clauses[i];
    const Occurrence *head = clause->occurrences.at;
    uint32_t *marks = link_variable_table(linker, clause);
    for (uint32_t j = 0; j < clause->occurrences.count; j++)
      marks[head[j].variable] |= marks[head[j].variable] ? ALIASED : IN_HEAD;
    for (uint32_t j = clause->step_count; j-- > 0;)
      mark_step(marks, &clause->steps[j]);
    for (uint32_t j = 0; j < clause->occurrences.count; j++) {
      predicate->aliased |= marks[head[j].variable] & ALIASED ? argument_bit(head[j].argument) : 0;
      predicate->tested |= marks[head[j].variable] & TESTED ? argument_bit(head[j].argument) : 0;
    }
  }
  return predicate->aliased != was_aliased || predicate->tested != was_tested;
}

void find_aliases(Linker *linker) { link_until_stable(linker, update_aliases); }
