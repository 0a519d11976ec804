#include "program/vocabulary.h"

#include "base/vector.h"

typedef struct {
  Pool *pool;
  Vocabulary vocabulary;
  Map is_met;
  VECTOR(const Predicate *) unread;
} WordSearch;

static void read_step(WordSearch *search, const Step *step) {
  if (step->kind == STEP_WORD && term_is_ground(term_arg(step->operands, 0))) {
    map_at(search->pool, &search->vocabulary.words, term_hash(term_arg(step->operands, 0)), 0)
        ->number = 1;
  } else if (step->kind == STEP_CALL && step->callee && step->callee->threadable &&
             !step_assumes(step)) {
    if (map_at(search->pool, &search->is_met, map_key(step->callee), 0)->number++ == 0)
      VECTOR_PUSH(search->pool, search->unread, step->callee);
  } else if (step->kind != STEP_PASS) {
    search->vocabulary.is_open = true;
  }
}

static bool never_takes_words(const Step *step) {
  return step->kind == STEP_ENTER || step->kind == STEP_LEAVE || step->kind == STEP_SHOW ||
         step->kind == STEP_PENALTY || step->kind == STEP_MISSING;
}

Vocabulary vocabulary_of(Pool *pool, const Clause *clause) {
  WordSearch search = {.pool = pool};
  for (uint32_t i = 0; i < clause->step_count; i++)
    if (!never_takes_words(&clause->steps[i]))
      read_step(&search, &clause->steps[i]);
  while (search.unread.count > 0 && !search.vocabulary.is_open) {
    const Predicate *predicate = VECTOR_POP(search.unread);
    for (const Clause *rule = predicate->clauses;
         rule < predicate->clauses + predicate->clause_count; rule++) {
      search.vocabulary.is_open |= rule->opening != UNBOUNDED;
      for (uint32_t i = 0; i < rule->step_count; i++)
        if (rule->steps[i].chained)
          read_step(&search, &rule->steps[i]);
    }
    control_tick(pool->control);
  }
  return search.vocabulary;
}
