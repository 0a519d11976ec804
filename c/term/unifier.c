#include "term/unifier.h"

void unifier_open(Unifier *unifier, Pool *pool, Store *store) {
  *unifier = (Unifier){.pool = pool, .store = store};
  VECTOR_RESERVE(pool, unifier->slots, 64);
  VECTOR_RESERVE(pool, unifier->cells, 64);
}

typedef struct {
  Unifier *unifier;
  uint32_t compounds;
} TermWalk;

// A pointer has at most 48 bits, so the key has room for the low bits of a frame above it. The
// value holds the whole frames, to tell apart visits with the same key.
static bool seen_before(TermWalk *walk, const Visit *visit) {
  if (++walk->compounds < UNSHARED_VISITS)
    return false;
  Unifier *unifier = walk->unifier;
  control_tick(unifier->pool->control);
  if (walk->compounds == UNSHARED_VISITS)
    map_clear(&unifier->seen);
  uint64_t frames = ((uint64_t)visit->left_frame << 32 | visit->right_frame) + 1;
  MapValue *value = map_at(unifier->pool, &unifier->seen,
                           map_key(visit->left) ^ (uint64_t)visit->left_frame << 48,
                           map_key(visit->right) ^ (uint64_t)visit->right_frame << 48);
  bool seen = value->number == frames;
  value->number = frames;
  return seen;
}

static void visit(Unifier *unifier, Visit pending) {
  VECTOR_PUSH(unifier->pool, unifier->visits, pending);
}

static bool occurs(TermWalk *walk, Slot slot, Ref in) {
  Unifier *unifier = walk->unifier;
  uint32_t base = unifier->visits.count;
  visit(unifier, (Visit){.left = term_compound(in.term), .left_frame = in.frame});
  while (unifier->visits.count > base) {
    Visit next = VECTOR_POP(unifier->visits);
    for (uint32_t i = 0; i < next.left->arity; i++) {
      Ref arg = deref(unifier, (Ref){next.left->args[i], next.left_frame});
      if (term_is_ground(arg.term))
        continue;
      if (term_is_compound(arg.term)) {
        Visit inner = {
            .left = term_compound(arg.term), .left_frame = arg.frame, .right_frame = slot};
        if (!seen_before(walk, &inner))
          visit(unifier, inner);
      } else if (ref_slot(arg) == slot) {
        unifier->visits.count = base;
        return unifier->met_cycle = true;
      }
    }
  }
  return false;
}

static inline bool bind(TermWalk *walk, Slot slot, Ref value) {
  Unifier *unifier = walk->unifier;
  if (!term_is_ground(value.term) && !unifier->skips_occurs_check && occurs(walk, slot, value))
    return false;
  slot_bind(unifier, slot, value);
  return true;
}

static inline bool meet_compounds(TermWalk *walk, Ref left, Ref right) {
  const Compound *a = term_compound(left.term);
  const Compound *b = term_compound(right.term);
  if (a == b && (a->variable_count == 0 || left.frame == right.frame))
    return true;
  if (a->name == TERM_HIDDEN || b->name == TERM_HIDDEN) {
    if (a->name != TERM_ECHO && b->name != TERM_ECHO) {
      walk->unifier->met_hidden = a->name == TERM_HIDDEN ? left.term : right.term;
      return false;
    }
  } else if (a->name != b->name || a->arity != b->arity) {
    return false;
  }
  if (a->variable_count == 0 && b->variable_count == 0 &&
      (a->hash != b->hash || (a->interned && b->interned)))
    return false;
  Visit pending = {a, b, left.frame, right.frame, 0};
  if (!seen_before(walk, &pending))
    visit(walk->unifier, pending);
  return true;
}

static inline bool meet_simple(TermWalk *walk, Ref compound, Ref simple) {
  if (term_is_variable(simple.term))
    return bind(walk, ref_slot(simple), compound);
  if (term_name(compound.term) == TERM_HIDDEN && hidden_slot(compound.term) != NO_TERM)
    walk->unifier->met_hidden = compound.term;
  return false;
}

static inline bool meet(TermWalk *walk, Ref left, Ref right) {
  left = deref(walk->unifier, left);
  right = deref(walk->unifier, right);
  if (term_is_compound(left.term) && term_is_compound(right.term))
    return meet_compounds(walk, left, right);
  if (term_is_compound(left.term))
    return meet_simple(walk, left, right);
  if (term_is_compound(right.term))
    return meet_simple(walk, right, left);
  return unify_simple(walk->unifier, left, right);
}

bool unify_compounds(Unifier *unifier, Ref left, Ref right) {
  TermWalk walk = {unifier, 0};
  unifier->visits.count = 0;
  if (!meet(&walk, left, right))
    return false;
  while (unifier->visits.count > 0) {
    Visit next = VECTOR_POP(unifier->visits);
    for (uint32_t i = 0; i < next.left->arity; i++)
      if (!meet(&walk, (Ref){next.left->args[i], next.left_frame},
                (Ref){next.right->args[i], next.right_frame}))
        return false;
  }
  return true;
}

Likeness unifier_compare(Unifier *unifier, Ref left, Ref right) {
  Checkpoint before = unifier_checkpoint(unifier);
  bool unified = unify(unifier, left, right);
  bool bound = unifier->trail.count > before.trail;
  unifier_undo(unifier, before);
  if (!unified)
    return TERMS_APART;
  return bound ? TERMS_UNIFIABLE : TERMS_IDENTICAL;
}

bool term_mentions(Unifier *unifier, Term term, Term name) {
  uint32_t base = unifier->cells.count;
  bool found = false;
  map_clear(&unifier->seen);
  for (cell_push(unifier, term); unifier->cells.count > base && !found;) {
    term = VECTOR_POP(unifier->cells);
    found = term_name(term) == name;
    control_tick(unifier->pool->control);
    if (term_arity(term) > 0 && map_at(unifier->pool, &unifier->seen, term, 0)->number++ == 0)
      for (uint32_t i = 0; i < term_arity(term); i++)
        cell_push(unifier, term_arg(term, i));
  }
  unifier->cells.count = base;
  return found;
}
