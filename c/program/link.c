#include "program/link.h"

static bool in_batch(const Linker *linker, const Predicate *predicate) {
  return map_key(predicate) - map_key(linker->predicates) < linker->count * sizeof(Predicate);
}

static void list_callees(Linker *linker, uint32_t number) {
  Predicate *predicate = &linker->predicates[number];
  size_t steps = 0;
  for (uint32_t i = 0; i < predicate->clause_count; i++)
    steps += predicate->clauses[i].step_count;
  const Predicate **callees = pool_take(linker->pool, steps * sizeof(Predicate *));
  map_clear(&linker->seen);
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    const Clause *clause = &predicate->clauses[i];
    for (uint32_t j = 0; j < clause->step_count; j++) {
      const Predicate *callee = clause->steps[j].callee;
      if (!callee || map_at(linker->scratch, &linker->seen, map_key(callee), 0)->number++ > 0)
        continue;
      callees[predicate->callee_count++] = callee;
      if (in_batch(linker, callee)) {
        Caller **callers = &linker->callers[callee - linker->predicates];
        Caller *caller = pool_take(linker->scratch, sizeof *caller);
        *caller = (Caller){number, *callers};
        *callers = caller;
      }
    }
  }
  predicate->callees = callees;
}

// Callees mostly come after their callers, so the queue starts from the back.
void link_until_stable(Linker *linker, bool (*update)(Linker *, Predicate *)) {
  uint32_t count = linker->count;
  uint32_t *ring = POOL_ARRAY(linker->scratch, uint32_t, count);
  bool *settled = POOL_ARRAY(linker->scratch, bool, count);
  for (uint32_t i = 0; i < count; i++)
    ring[i] = count - 1 - i;
  for (size_t front = 0, back = count; front < back; front++) {
    uint32_t number = ring[front % count];
    settled[number] = true;
    control_tick(linker->pool->control);
    if (!update(linker, &linker->predicates[number]))
      continue;
    for (const Caller *caller = linker->callers[number]; caller; caller = caller->next) {
      if (settled[caller->predicate])
        ring[back++ % count] = caller->predicate;
      settled[caller->predicate] = false;
    }
  }
}

uint32_t *link_variable_table(Linker *linker, const Clause *clause) {
  control_tick(linker->pool->control);
  VECTOR_RESERVE(linker->scratch, linker->per_variable, (size_t)clause->variable_count + 1);
  return memset(linker->per_variable.at, 0, clause->variable_count * sizeof(uint32_t));
}

void link_batch(Pool *pool, Pool *scratch, Predicate *predicates, uint32_t count) {
  Linker linker = {.pool = pool,
                   .scratch = scratch,
                   .predicates = predicates,
                   .count = count,
                   .callers = POOL_ARRAY(scratch, Caller *, count)};
  for (uint32_t i = 0; i < count; i++) {
    for (uint32_t j = 0; j < predicates[i].clause_count; j++)
      list_occurrences(&linker, &predicates[i].clauses[j]);
    list_callees(&linker, i);
  }
  thread_lists(&linker);
  find_traits(&linker);
  find_heights(&linker);
  find_outlets(&linker);
  find_argument_roles(&linker);
  find_aliases(&linker);
  find_blind_grammars(&linker);
  find_closed_grammars(&linker);
  find_first_words(&linker);
  for (uint32_t i = 0; i < count; i++) {
    build_trie(&linker, &predicates[i]);
    build_indexes(&linker, &predicates[i]);
  }
}
