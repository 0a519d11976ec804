// From terms in frames back to interned terms, with variables numbered in order of appearance.
#include "term/unifier.h"

Term cells_close(Unifier *unifier, Term name, uint32_t base) {
  uint32_t arity = unifier->cells.count - base;
  unifier->cells.count = base;
  if (arity == 0 && name == TERM_TUPLE)
    return unifier->store->empty_tuple;
  return store_compound(unifier->store, name, arity, unifier->cells.at + base);
}

Term resolve_compound(Unifier *unifier, Ref ref) {
  uint32_t compounds = 0;
  Visit now = {.left = term_compound(ref.term), .left_frame = ref.frame};
  unifier->visits.count = 0;
  for (;;) {
    while (now.done < now.left->arity) {
      Ref arg = deref(unifier, (Ref){now.left->args[now.done++], now.left_frame});
      Term resolved = resolve_shallow(unifier, arg);
      if (resolved == NO_TERM && compounds > UNSHARED_VISITS)
        resolved = map_get(&unifier->seen, arg.term, arg.frame).number;
      if (resolved != NO_TERM) {
        cell_push(unifier, resolved);
      } else {
        VECTOR_PUSH(unifier->pool, unifier->visits, now);
        now = (Visit){.left = term_compound(arg.term), .left_frame = arg.frame};
      }
    }
    Term built = cells_close(unifier, now.left->name, unifier->cells.count - now.left->arity);
    if (unifier->visits.count == 0)
      return built;
    if (++compounds == UNSHARED_VISITS)
      map_clear(&unifier->seen);
    if (compounds >= UNSHARED_VISITS) {
      map_at(unifier->pool, &unifier->seen, map_key(now.left), now.left_frame)->number = built;
      control_tick(unifier->pool->control);
    }
    cell_push(unifier, built);
    now = VECTOR_POP(unifier->visits);
  }
}

void resolve_end(Unifier *unifier) {
  while (unifier->numbered.count > 0)
    unifier->slots.at[VECTOR_POP(unifier->numbered)].number = 0;
}

Term resolve_alone(Unifier *unifier, Ref ref) {
  Term resolved = resolve(unifier, ref);
  resolve_end(unifier);
  return resolved;
}

void cell_insert(Unifier *unifier, uint32_t base, Term term) {
  uint32_t at = unifier->cells.count;
  while (at > base && term_hash(unifier->cells.at[at - 1]) > term_hash(term))
    at--;
  if (at > base && unifier->cells.at[at - 1] == term)
    return;
  cell_push(unifier, term);
  Term *cells = unifier->cells.at;
  memmove(cells + at + 1, cells + at, (unifier->cells.count - 1 - at) * sizeof(Term));
  cells[at] = term;
}
