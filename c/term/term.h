// term/ holds terms, the stores that they live in, unification and pending disequalities. A term
// has no bindings of its own, since a unifier keeps those. Within a store that interns, equal terms
// are the same word. So two terms that `resolve` has numbered each by itself are variants just if
// they compare equal.
//
// A term is one tagged word. Compounds are immutable, and number their variables from 0.
// Floats, strings and big numbers are boxes: ground compounds with a special name over integers.
#ifndef ABDUCE_TERM_H
#define ABDUCE_TERM_H

#include "base/cost.h"
#include "base/table.h"

typedef uint64_t Term;
typedef uint32_t Variable;

enum { TAG_COMPOUND, TAG_VARIABLE, TAG_ATOM, TAG_INTEGER, TAG_SPECIAL, TAG_BITS = 3, TAG_MASK = 7 };

#define NO_TERM ((Term)0)
#define TERM_SPECIAL(number) ((Term)(number) << TAG_BITS | TAG_SPECIAL)
#define TERM_NIL TERM_SPECIAL(0)
// Names of compounds.
#define TERM_CONS TERM_SPECIAL(1)
#define TERM_TUPLE TERM_SPECIAL(2)
#define TERM_CONDITIONAL_TUPLE TERM_SPECIAL(3) // ends in disequalities and assumptions
#define TERM_UNKNOWN TERM_SPECIAL(4) // an individual that an assumption's variable stands for
#define TERM_FLOAT TERM_SPECIAL(5)
#define TERM_STRING TERM_SPECIAL(6)
#define TERM_BIG_NUMBER TERM_SPECIAL(7)
// Parts of input that is not fully known.
#define TERM_ANY_WORD TERM_SPECIAL(8)
#define TERM_ANY_WORDS TERM_SPECIAL(9)
#define TERM_NEXT_WORD TERM_SPECIAL(10) // a word that is asked for, then any words
#define TERM_HELD TERM_SPECIAL(11) // marks the variables that assumptions hold; see chart/held.c
// Names of compounds that stand for a tree which has been left out; see chart/hide.c.
#define TERM_HIDDEN TERM_SPECIAL(12)
#define TERM_ECHO TERM_SPECIAL(13) // in an answer, the hidden tree that its call had in this place

#define TERM_INTEGER_LIMIT ((int64_t)1 << 60)

typedef struct {
  Term name;
  Hash hash; // by structure, so the same in every store
  uint32_t arity;
  uint32_t variable_count; // one past the highest variable; 0 if ground
  uint32_t size;           // of the tree, saturating
  uint32_t handle;         // scratch for the host, in interned terms only
  uint16_t depth;          // saturating
  bool interned;           // equal interned terms are one pointer
  bool is_list;
  Term extended; // the first interned list cell that has this as its tail
  Term args[];
} Compound;

static inline bool term_is_compound(Term term) { return (term & TAG_MASK) == TAG_COMPOUND; }
static inline bool term_is_variable(Term term) { return (term & TAG_MASK) == TAG_VARIABLE; }
static inline bool term_is_atom(Term term) { return (term & TAG_MASK) == TAG_ATOM; }
static inline bool term_is_integer(Term term) { return (term & TAG_MASK) == TAG_INTEGER; }

static inline Compound *term_compound(Term term) {
  return (Compound *)(uintptr_t)term; // NOLINT(performance-no-int-to-ptr): terms are tagged words
}
static inline Variable term_variable(Term term) { return (Variable)(term >> TAG_BITS); }
static inline uintptr_t term_atom(Term term) { return (uintptr_t)(term >> TAG_BITS); }
static inline int64_t term_integer(Term term) { return (int64_t)term >> TAG_BITS; }

static inline Term compound_term(const Compound *compound) { return (Term)(uintptr_t)compound; }
static inline Term variable_term(Variable number) {
  return (Term)number << TAG_BITS | TAG_VARIABLE;
}
static inline Term atom_term(uintptr_t atom) { return (Term)atom << TAG_BITS | TAG_ATOM; }
static inline Term integer_term(int64_t value) { return (Term)value << TAG_BITS | TAG_INTEGER; }

static inline Term term_name(Term term) {
  return term_is_compound(term) ? term_compound(term)->name : term;
}
static inline uint32_t term_arity(Term term) {
  return term_is_compound(term) ? term_compound(term)->arity : 0;
}
static inline Term term_arg(Term term, uint32_t index) { return term_compound(term)->args[index]; }
static inline uint32_t term_size(Term term) {
  return term_is_compound(term) ? term_compound(term)->size : !term_is_variable(term);
}
static inline uint32_t term_depth(Term term) {
  return term_is_compound(term) ? term_compound(term)->depth : 0;
}

static inline uint32_t term_variable_count(Term term) {
  if (term_is_compound(term))
    return term_compound(term)->variable_count;
  return term_is_variable(term) ? term_variable(term) + 1 : 0;
}
static inline bool term_is_ground(Term term) { return term_variable_count(term) == 0; }

static inline bool term_is_cons(Term term) {
  return term_is_compound(term) && term_compound(term)->name == TERM_CONS;
}
static inline bool term_is_list(Term term) {
  return term == TERM_NIL || (term_is_compound(term) && term_compound(term)->is_list);
}
static inline bool term_may_be_list(Term term) {
  return term_is_variable(term) || term == TERM_NIL || term_is_cons(term);
}
// Whether an index can tell anything from it.
static inline bool term_has_key(Term term) {
  return !term_is_variable(term) && term_name(term) != TERM_HIDDEN && term_name(term) != TERM_ECHO;
}
static inline bool name_is_box(Term name) {
  return name == TERM_FLOAT || name == TERM_STRING || name == TERM_BIG_NUMBER;
}

static inline uint64_t term_hash(Term term) {
  return term_is_compound(term) ? (uint64_t)term_compound(term)->hash << TAG_BITS : term;
}

// The same for all terms that could unify, variables aside.
static inline Hash term_index_key(Term term) {
  if (!term_is_compound(term))
    return hash_finish(term);
  const Compound *compound = term_compound(term);
  return name_is_box(compound->name) ? compound->hash : hash_pair(compound->name, compound->arity);
}

// Of an integer or a float.
static inline Cost term_number(Term term) {
  if (term_is_integer(term))
    return (Cost)term_integer(term);
  uint64_t bits =
      (uint64_t)term_integer(term_arg(term, 0)) << 32 | (uint64_t)term_integer(term_arg(term, 1));
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

#endif
