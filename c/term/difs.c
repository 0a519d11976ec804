#include "term/difs.h"

void difs_add_all(Unifier *unifier, Difs *difs, Ref pairs) {
  for (uint32_t i = 0; i < term_arity(pairs.term); i++)
    difs_add(unifier, difs, ref_arg(pairs, i));
}

bool difs_hold(Unifier *unifier, const Difs *difs) {
  for (uint32_t i = 0; i < difs->count; i++)
    if (unifier_compare(unifier, difs->at[i].left, difs->at[i].right) == TERMS_IDENTICAL)
      return false;
  return true;
}

// Undoes the unification, and leaves each binding that it made in two cells of a new frame.
static Frame lift_bindings(Unifier *unifier, uint32_t trail_base) {
  Frame lifted = frame_new(unifier, 2 * (unifier->trail.count - trail_base));
  for (Slot at = lifted; unifier->trail.count > trail_base; at += 2) {
    Slot slot = VECTOR_POP(unifier->trail);
    Binding *binding = &unifier->slots.at[slot];
    slot_set(unifier, at, slot_ref(slot));
    slot_set(unifier, at + 1, (Ref){binding->term, binding->frame});
    binding->term = NO_TERM;
  }
  return lifted;
}

static Term resolve_side(Unifier *unifier, Slot first) {
  uint32_t base = unifier->cells.count;
  for (Slot slot = first; slot < unifier->slots.count; slot += 2)
    cell_push(unifier, resolve(unifier, slot_ref(slot)));
  if (unifier->cells.count == base + 1)
    return VECTOR_POP(unifier->cells);
  Term list = TERM_NIL;
  while (unifier->cells.count > base)
    list = store_cons(unifier->store, VECTOR_POP(unifier->cells), list);
  return list;
}

static Term resolve_dif(Unifier *unifier, Ref left, Ref right) {
  Checkpoint before = unifier_checkpoint(unifier);
  uint32_t known = unifier->numbered.count;
  if (!unify(unifier, left, right)) {
    unifier_undo(unifier, before);
    return NO_TERM;
  }
  Frame lifted = lift_bindings(unifier, before.trail);
  Term variables = resolve_side(unifier, lifted);
  Term values = resolve_side(unifier, lifted + 1);
  bool escapes = unifier->numbered.count > known;
  while (unifier->numbered.count > known)
    unifier->slots.at[VECTOR_POP(unifier->numbered)].number = 0;
  unifier_undo(unifier, before);
  bool swaps = term_is_variable(values) && values < variables;
  return escapes
             ? NO_TERM
             : store_pair(unifier->store, swaps ? values : variables, swaps ? variables : values);
}

Term difs_resolve(Unifier *unifier, const Difs *difs) {
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < difs->count; i++) {
    Term pair = resolve_dif(unifier, difs->at[i].left, difs->at[i].right);
    if (pair != NO_TERM)
      cell_insert(unifier, base, pair);
  }
  return cells_close(unifier, TERM_TUPLE, base);
}
