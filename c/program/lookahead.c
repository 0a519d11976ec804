// The words that each non-terminal may begin with.
#include "program/link.h"

// A cut has to run whatever follows it, and a real list may be taken apart in any way.
static bool hides_the_rest(const Clause *clause, uint32_t index) {
  const Step *step = &clause->steps[index];
  return index >= clause->opening || step->kind == STEP_GUARD || step->kind == STEP_CUT ||
         (step->chained && step_is_indirect(step));
}

bool clause_may_start(const Clause *clause, uint32_t from, WordBit word) {
  for (uint32_t i = from; i < clause->step_count && !hides_the_rest(clause, i); i++) {
    const Step *step = &clause->steps[i];
    if (!step->chained || step->kind == STEP_PASS)
      continue;
    if (step->kind == STEP_WORD) {
      WordBit wanted = word_bit(term_arg(step->operands, 0));
      return word == UNKNOWN_WORD || wanted == word ||
             (wanted == UNKNOWN_WORD && word != END_OF_INPUT);
    }
    if (words_have(step->callee->first, word))
      return true;
    if (!step->callee->nullable)
      return false;
  }
  return true;
}

bool clause_first_words(const Clause *clause, uint32_t from, WordSet *words) {
  uint32_t i = from;
  for (; i < clause->step_count && !hides_the_rest(clause, i); i++) {
    const Step *step = &clause->steps[i];
    if (!step->chained || step->kind == STEP_PASS)
      continue;
    if (step->kind == STEP_WORD) {
      words_add(words, word_bit(term_arg(step->operands, 0)));
      return false;
    }
    words_unite(words, step->callee->first);
    if (!step->callee->nullable)
      return false;
  }
  if (i < clause->step_count || clause->opening != UNBOUNDED)
    words_add(words, UNKNOWN_WORD);
  return true;
}

static bool derives_nothing(const Predicate *predicate) {
  static const WordSet no_words;
  return !predicate->nullable && memcmp(predicate->first, &no_words, sizeof no_words) == 0;
}

static bool is_dead(const Clause *clause) {
  for (uint32_t i = 0; i < clause->step_count && !clause->cuts; i++) {
    const Step *step = &clause->steps[i];
    if (step->chained && step->callee && derives_nothing(step->callee))
      return true;
  }
  return false;
}

static bool update_first_words(Linker *linker, Predicate *predicate) {
  if (!predicate->threadable)
    return false;
  WordSet words = *predicate->first;
  bool nullable = false;
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    control_tick(linker->pool->control);
    Clause *clause = &predicate->clauses[i];
    clause->is_dead = is_dead(clause);
    if (!clause->is_dead)
      nullable |= clause_first_words(clause, 0, &words);
  }
  if (nullable == predicate->nullable && memcmp(&words, predicate->first, sizeof words) == 0)
    return false;
  predicate->nullable = nullable;
  *(WordSet *)predicate->first = words;
  return true;
}

void find_first_words(Linker *linker) {
  for (uint32_t i = 0; i < linker->count; i++)
    if (linker->predicates[i].threadable)
      linker->predicates[i].first = POOL_NEW(linker->pool, WordSet);
  link_until_stable(linker, update_first_words);
}
