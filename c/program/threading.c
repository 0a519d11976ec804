// Finds how far each clause passes a difference list along with nothing else looking at it.
#include "program/link.h"

enum { MET = 1 << 30, USES = MET - 1 };

static Term from_end(Term compound, uint32_t places) {
  return term_arg(compound, term_arity(compound) - places);
}

static void count_uses(uint32_t *table, Occurrences occurrences) {
  for (uint32_t i = 0; i < occurrences.count; i++)
    table[occurrences.at[i].variable]++;
}

static void meet_all_but(uint32_t *table, Occurrences occurrences, uint32_t argument) {
  for (uint32_t i = 0; i < occurrences.count; i++)
    if (occurrences.at[i].argument != argument)
      table[occurrences.at[i].variable] |= MET;
}

static bool mentions(const Step *step, Term variable) {
  for (uint32_t i = 0; i < step->occurrences.count; i++)
    if (step->occurrences.at[i].variable == term_variable(variable))
      return true;
  return false;
}

static bool used_twice(const uint32_t *table, Term variable) {
  return (table[term_variable(variable)] & USES) == 2;
}

static bool takes_lists(const Step *step) {
  if (step->kind != STEP_CALL)
    return step->kind == STEP_WORD || step->kind == STEP_PASS;
  return step->price == NO_TERM && (step->callee ? step->callee->threadable : step->grammar);
}

static bool continues_chain(uint32_t *table, const Step *step, Term cursor) {
  if (!takes_lists(step) || from_end(step->operands, 2) != cursor || !used_twice(table, cursor))
    return false;
  meet_all_but(table, step->occurrences, term_arity(step->operands) - 1);
  Term rest = from_end(step->operands, 1);
  return term_is_variable(rest) && !(table[term_variable(rest)] & MET);
}

static void thread_clause(Linker *linker, Clause *clause) {
  uint32_t *table = link_variable_table(linker, clause);
  count_uses(table, clause->occurrences);
  for (uint32_t i = 0; i < clause->step_count; i++) {
    if (!clause->steps[i].is_hint)
      count_uses(table, clause->steps[i].occurrences);
    clause->steps[i].chained = false;
  }
  meet_all_but(table, clause->occurrences, term_arity(clause->head) - 1);
  clause->cursor = from_end(clause->head, 2);
  clause->opening = 0;
  if (!term_is_variable(clause->cursor) || !used_twice(table, clause->cursor))
    return;
  for (; clause->opening < clause->step_count; clause->opening++) {
    Step *step = &clause->steps[clause->opening];
    if (step->is_hint)
      continue;
    if (mentions(step, clause->cursor)) {
      if (!continues_chain(table, step, clause->cursor))
        return;
      step->chained = true;
      clause->cursor = from_end(step->operands, 1);
    }
    meet_all_but(table, step->occurrences, UNBOUNDED);
  }
  if (clause->cursor == from_end(clause->head, 1) && used_twice(table, clause->cursor))
    clause->opening = UNBOUNDED;
}

static bool hands_on(const Step *step, Term rest) {
  return term_arity(step->operands) > 0 && from_end(step->operands, 1) == rest;
}

// Whether it may commit to something else if its last argument is bound, and so is not steadfast:
// it matches that before a cut, or tests it. A grammar rule can do so only through a plain clause.
static bool clause_sees_rest(const Clause *clause) {
  bool is_plain = !clause->predicate->non_terminal;
  Term rest = from_end(clause->head, 1);
  uint32_t in_head = 0;
  for (uint32_t i = 0; i < clause->occurrences.count; i++)
    in_head += variable_term(clause->occurrences.at[i].variable) == rest;
  bool is_matched = in_head != 1;
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
    if (step->kind == STEP_CALL && step->callee && step->callee->sees_rest && hands_on(step, rest))
      return true;
    bool has_rest = term_is_variable(rest) && mentions(step, rest);
    bool cuts = step->kind == STEP_CUT || step->kind == STEP_GUARD;
    if (is_plain && (is_matched ? cuts : has_rest && step_commits(step)))
      return true;
    is_matched |= has_rest;
  }
  return false;
}

static bool find_who_sees_rest(Linker *linker, Predicate *predicate) {
  if (!predicate->threadable)
    return false;
  for (uint32_t i = 0; i < predicate->clause_count && !predicate->undefined; i++) {
    control_tick(linker->pool->control);
    predicate->sees_rest = predicate->sees_rest || clause_sees_rest(&predicate->clauses[i]);
  }
  predicate->threadable = !predicate->sees_rest;
  return predicate->sees_rest;
}

// A threaded call does not hand down the rest of the list. So a plain clause may only pass it on.
static bool thread_predicate(Linker *linker, Predicate *predicate) {
  if (!predicate->threadable)
    return false;
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    Clause *clause = &predicate->clauses[i];
    thread_clause(linker, clause);
    if (!predicate->non_terminal && (clause->opening != UNBOUNDED || clause->cuts)) {
      predicate->threadable = false;
      return true;
    }
  }
  return false;
}

void thread_lists(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    linker->predicates[i].threadable =
        linker->predicates[i].arity >= 2 && linker->predicates[i].arity < MASKED_ARGUMENTS;
  link_until_stable(linker, find_who_sees_rest);
  link_until_stable(linker, thread_predicate);
}
