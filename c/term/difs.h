// Disequalities that wait for their terms to be bound.
#ifndef ABDUCE_DIFS_H
#define ABDUCE_DIFS_H

#include "term/unifier.h"

typedef struct {
  Ref left;
  Ref right;
} Dif;

typedef VECTOR(Dif) Difs;

static inline void difs_add(Unifier *unifier, Difs *difs, Ref pair) {
  VECTOR_PUSH(unifier->pool, *difs, (Dif){ref_arg(pair, 0), ref_arg(pair, 1)});
}

// Of a tuple of pairs.
void difs_add_all(Unifier *unifier, Difs *difs, Ref pairs);
bool difs_hold(Unifier *unifier, const Difs *difs);

// A sorted tuple of pairs, each the bindings that would break one of them. Left out are those that
// can always be kept: by their structure, or by a variable that `resolve` has not numbered, which
// nothing else can bind.
Term difs_resolve(Unifier *unifier, const Difs *difs);

#endif
