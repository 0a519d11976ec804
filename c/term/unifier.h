// Unification by structure sharing: a term is read in a frame, which holds its variables' bindings.
// Nothing is copied until `resolve` turns the result into an interned term. No function here
// recurses, and each takes time by the shared size of its terms.
#ifndef ABDUCE_UNIFIER_H
#define ABDUCE_UNIFIER_H

#include "base/map.h"
#include "base/vector.h"
#include "term/store.h"

typedef uint32_t Frame; // the slot of its variable 0
typedef uint32_t Slot;

typedef struct {
  Term term;
  Frame frame;
} Ref;

typedef struct {
  Term term; // NO_TERM while unbound
  Frame frame;
  uint32_t number; // one past the variable that `resolve` made of it
} Binding;

typedef struct {
  const Compound *left;
  const Compound *right;
  Frame left_frame;
  Frame right_frame;
  uint32_t done;
} Visit;

typedef struct {
  Pool *pool;
  Store *store;
  bool skips_occurs_check;
  bool met_cycle;  // the occurs check has failed since its user last cleared this
  Term met_hidden; // a hidden tree for want of which a unification has failed, or NO_TERM
  VECTOR(Binding) slots;
  VECTOR(Slot) trail;
  VECTOR(Slot) numbered;
  VECTOR(Term) cells; // resolved terms that wait for their compound
  VECTOR(Visit) visits;
  Map seen;
} Unifier;

typedef struct {
  uint32_t slots;
  uint32_t trail;
} Checkpoint;

void unifier_open(Unifier *unifier, Pool *pool, Store *store);

static inline void unifier_reset(Unifier *unifier) {
  unifier->slots.count = 0;
  unifier->trail.count = 0;
  unifier->numbered.count = 0;
}

static inline Frame frame_new(Unifier *unifier, uint32_t variable_count) {
  Frame frame = unifier->slots.count;
  VECTOR_RESERVE(unifier->pool, unifier->slots, (size_t)frame + variable_count);
  for (uint32_t i = 0; i < variable_count; i++)
    unifier->slots.at[frame + i] = (Binding){0};
  unifier->slots.count += variable_count;
  return frame;
}

// A fresh copy of the term.
static inline Ref ref_new(Unifier *unifier, Term term) {
  return (Ref){term, frame_new(unifier, term_variable_count(term))};
}

static inline Ref ref_arg(Ref compound, uint32_t index) {
  return (Ref){term_arg(compound.term, index), compound.frame};
}
static inline Slot ref_slot(Ref variable) { return variable.frame + term_variable(variable.term); }
static inline Ref slot_ref(Slot slot) { return (Ref){variable_term(0), slot}; }

static inline Ref deref(const Unifier *unifier, Ref ref) {
  while (term_is_variable(ref.term)) {
    const Binding *binding = &unifier->slots.at[ref_slot(ref)];
    if (binding->term == NO_TERM)
      break;
    ref = (Ref){binding->term, binding->frame};
  }
  return ref;
}

// Gives a variable of a new frame its value. This is not undone, except with the frame.
static inline void slot_set(Unifier *unifier, Slot slot, Ref value) {
  unifier->slots.at[slot].term = value.term;
  unifier->slots.at[slot].frame = value.frame;
}

static inline Checkpoint unifier_checkpoint(const Unifier *unifier) {
  return (Checkpoint){unifier->slots.count, unifier->trail.count};
}

static inline void unifier_undo(Unifier *unifier, Checkpoint checkpoint) {
  while (unifier->trail.count > checkpoint.trail)
    unifier->slots.at[VECTOR_POP(unifier->trail)].term = NO_TERM;
  unifier->slots.count = checkpoint.slots;
}

static inline void slot_bind(Unifier *unifier, Slot slot, Ref value) {
  VECTOR_PUSH(unifier->pool, unifier->trail, slot);
  slot_set(unifier, slot, value);
}

// Of two terms that are not compounds. Younger variables are bound to older ones, which keeps
// chains of bindings short.
static inline bool unify_simple(Unifier *unifier, Ref left, Ref right) {
  bool left_is_free = term_is_variable(left.term);
  bool right_is_free = term_is_variable(right.term);
  if (left_is_free && (!right_is_free || ref_slot(left) > ref_slot(right)))
    slot_bind(unifier, ref_slot(left), right);
  else if (right_is_free && (!left_is_free || ref_slot(left) < ref_slot(right)))
    slot_bind(unifier, ref_slot(right), left);
  return left_is_free || right_is_free || left.term == right.term;
}

// The argument of a functor that a hidden tree fills. NO_TERM if it is hidden for being tall, and
// so is known to be a compound. See chart/hide.c.
static inline Term hidden_slot(Term hidden) {
  return term_arity(term_arg(hidden, 0)) > 1 ? term_arg(term_arg(hidden, 0), 1) : NO_TERM;
}

bool unify_compounds(Unifier *unifier, Ref left, Ref right);

// On failure some bindings may stand: undo them, or reset.
static inline bool unify(Unifier *unifier, Ref left, Ref right) {
  left = deref(unifier, left);
  right = deref(unifier, right);
  if (term_is_compound(left.term) || term_is_compound(right.term))
    return unify_compounds(unifier, left, right);
  return unify_simple(unifier, left, right);
}

// Whether any part of the term has this name.
bool term_mentions(Unifier *unifier, Term term, Term name);

typedef enum { TERMS_APART, TERMS_UNIFIABLE, TERMS_IDENTICAL } Likeness;
Likeness unifier_compare(Unifier *unifier, Ref left, Ref right);
// Whether a fresh copy of the pattern unifies with the term. NO_TERM matches nothing.
static inline bool matches_pattern(Unifier *unifier, Term pattern, Ref term) {
  return pattern != NO_TERM &&
         unifier_compare(unifier, ref_new(unifier, pattern), term) != TERMS_APART;
}

// NO_TERM for a compound that has to be rebuilt.
static inline Term resolve_shallow(Unifier *unifier, Ref ref) {
  if (term_is_variable(ref.term)) {
    Binding *binding = &unifier->slots.at[ref_slot(ref)];
    if (binding->number == 0) {
      VECTOR_PUSH(unifier->pool, unifier->numbered, ref_slot(ref));
      binding->number = unifier->numbered.count;
    }
    return variable_term(binding->number - 1);
  }
  if (!term_is_compound(ref.term))
    return ref.term;
  const Compound *compound = term_compound(ref.term);
  return compound->interned && compound->variable_count == 0 ? ref.term : NO_TERM;
}

Term resolve_compound(Unifier *unifier, Ref ref);

// Variables are numbered as they are met, and keep their numbers until `resolve_end`.
static inline Term resolve(Unifier *unifier, Ref ref) {
  ref = deref(unifier, ref);
  Term resolved = resolve_shallow(unifier, ref);
  return resolved != NO_TERM ? resolved : resolve_compound(unifier, ref);
}
void resolve_end(Unifier *unifier);
Term resolve_alone(Unifier *unifier, Ref ref);

// Builds a compound of the cells pushed since `cells.count` was `base`.
static inline void cell_push(Unifier *unifier, Term term) {
  VECTOR_PUSH(unifier->pool, unifier->cells, term);
}
Term cells_close(Unifier *unifier, Term name, uint32_t base);
// Keeps the cells from `base` on a sorted set.
void cell_insert(Unifier *unifier, uint32_t base, Term term);

#endif
