// Where compounds live. A query's store interns them, so that equality is one comparison and a
// list's suffix is a position in the input. A program's store does not.
#ifndef ABDUCE_STORE_H
#define ABDUCE_STORE_H

#include "base/vector.h"
#include "term/term.h"

typedef struct {
  Pool *pool;
  bool interns;
  Table compounds;
  uint64_t count;
  Term empty_tuple;
  Term any_cons; // of the variables 0 and 1
  VECTOR(Term) draft;
} Store;

static inline bool compound_has_parts(const Compound *compound, Term name, uint32_t arity,
                                      const Term *args) {
  if (compound->name != name || compound->arity != arity)
    return false;
  for (uint32_t i = 0; i < arity; i++)
    if (compound->args[i] != args[i])
      return false;
  return true;
}

void store_open(Store *store, Pool *pool, bool interns);

// In a store that interns, the arguments must be its own.
Term store_compound(Store *store, Term name, uint32_t arity, const Term *args);
// A compound of interned arguments that is not interned itself. It lasts until the next draft,
// unless it is kept.
Term store_draft(Store *store, Term name, uint32_t arity, const Term *args);
Term draft_keep(Pool *pool, Term draft);
Term store_float(Store *store, double value);
// Changes a float wherever it stands. It keeps its hash, and so do the terms around it. No other
// float of the store may end up with this value.
void store_change_float(Store *store, Term box, double value);

static inline Term draft_intern(Store *store, Term term) {
  return term_is_compound(term) && !term_compound(term)->interned
             ? store_compound(store, term_name(term), term_arity(term), term_compound(term)->args)
             : term;
}

static inline Term store_pair(Store *store, Term first, Term second) {
  return store_compound(store, TERM_TUPLE, 2, (Term[]){first, second});
}

static inline Term store_cons(Store *store, Term head, Term tail) {
  return store_compound(store, TERM_CONS, 2, (Term[]){head, tail});
}

#endif
