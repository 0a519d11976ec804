// Where compounds live. A query's store interns them, so that equality is one comparison and a
// list's suffix is a position in the input. A program's store does not.
#ifndef ABDUCE_STORE_H
#define ABDUCE_STORE_H

#include "term/term.h"

typedef struct {
  Pool *pool;
  bool interns;
  Table compounds;
  uint64_t count;
  Term empty_tuple;
  Term any_cons; // of the variables 0 and 1
} Store;

void store_open(Store *store, Pool *pool, bool interns);

// In a store that interns, the arguments must be its own.
Term store_compound(Store *store, Term name, uint32_t arity, const Term *args);
Term store_float(Store *store, double value);

static inline Term store_cons(Store *store, Term head, Term tail) {
  return store_compound(store, TERM_CONS, 2, (Term[]){head, tail});
}

#endif
