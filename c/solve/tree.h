// The cheapest tree that uses all of a set of assumables, and no other.
#ifndef ABDUCE_TREE_H
#define ABDUCE_TREE_H

#include "solve/model.h"

typedef struct Tree {
  struct Tree *next; // of the same atom
  RuleId rule;
  Cost penalties;
  // A tree that has taken in one more derived literal of its rule than `before` has.
  const struct Tree *before;
  const struct Tree *last;
  uint32_t number; // scratch for whoever walks it
  uint64_t bits[]; // the watched assumables that it uses, then those whose first use is a reuse
} Tree;

// Of the goal, from the atoms that are true in the model. Only the watched assumables have to be
// used, and assumed before they are reused. NULL if there is no such tree.
const Tree *cheapest_tree(Pool *pool, const Model *model, Atoms watched);

#endif
