// The kind of an assumption is its predicate, with those arguments that are ground in all leaves of
// that predicate. Assumptions of different kinds never merge. A ground forest has a kind for each
// literal.
#ifndef ABDUCE_KINDS_H
#define ABDUCE_KINDS_H

#include "forest/forest.h"

typedef struct {
  Unifier *unifier;
  Map is_open; // by mark, and by one past the argument; by mark and 0 if any is
} Kinds;

Kinds find_kinds(const Forest *forest, Pool *pool);
// A ground term, which together with the leaf's mark tells its kind.
Term kind_of_leaf(const Kinds *kinds, const Edge *leaf);

#endif
