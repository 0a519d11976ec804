// Where each variable stands in a clause. Later stages read these lists and never walk terms.
#include "program/link.h"

enum { MAY_BE_SHARED = 256 };

static uint16_t clamped(uint32_t number) {
  return (uint16_t)(number < NO_ARGUMENT ? number : NO_ARGUMENT - 1);
}

// No later stage needs to count past two occurrences, so a shared subterm is walked twice at most.
static void collect(Linker *linker, Term term, uint16_t argument) {
  if (term == NO_TERM || term_is_ground(term))
    return;
  bool shared = term_size(term) > MAY_BE_SHARED;
  map_clear(&linker->seen);
  VECTOR_PUSH(linker->scratch, linker->subterms, (Subterm){term, 0});
  while (linker->subterms.count > 0) {
    Subterm next = VECTOR_POP(linker->subterms);
    control_tick(linker->pool->control);
    if (term_is_variable(next.term)) {
      Occurrence found = {term_variable(next.term), argument, clamped(next.depth)};
      VECTOR_PUSH(linker->scratch, linker->occurrences, found);
    } else if (!shared || map_at(linker->scratch, &linker->seen, next.term, 0)->number++ < 2) {
      for (uint32_t i = term_arity(next.term); i-- > 0;) {
        Subterm inner = {term_arg(next.term, i), next.depth + 1};
        if (!term_is_ground(inner.term))
          VECTOR_PUSH(linker->scratch, linker->subterms, inner);
      }
    }
  }
}

static void collect_arguments(Linker *linker, Term term) {
  for (uint32_t i = 0; term != NO_TERM && i < term_arity(term); i++)
    collect(linker, term_arg(term, i), clamped(i));
}

static Occurrences take_collected(Linker *linker) {
  uint32_t count = linker->occurrences.count;
  Occurrences taken = {pool_copy(linker->pool, linker->occurrences.at, count * sizeof(Occurrence)),
                       count};
  linker->occurrences.count = 0;
  return taken;
}

void list_occurrences(Linker *linker, Clause *clause) {
  collect_arguments(linker, clause->head);
  clause->occurrences = take_collected(linker);
  for (uint32_t i = 0; i < clause->step_count; i++) {
    Step *step = &clause->steps[i];
    collect_arguments(linker, step->operands);
    collect(linker, step->price, NO_ARGUMENT);
    if (step->kind == STEP_CALL)
      collect(linker, step->goal, NO_ARGUMENT);
    step->occurrences = take_collected(linker);
    clause->cuts |= step->kind == STEP_GUARD || step->kind == STEP_CUT;
  }
}
