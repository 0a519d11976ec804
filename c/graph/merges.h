// Merging as a ground problem. The leaves of an unfolded forest are put in order, cheapest first.
// Each either pays, or merges with an earlier one that pays, and then needs the equations that
// unify the two. So each set of merged assumptions is paid once, at its lowest price.
#ifndef ABDUCE_MERGES_H
#define ABDUCE_MERGES_H

#include "graph/freeze.h"
#include "graph/unfold.h"

typedef struct {
  const Edge *edge;
  const Copy *copy; // NULL if it is ground, and shared
  Ref term;
  uint32_t variable_count;
  AtomId hypothesis; // true if it pays; for a negation, if it is used
  Literal used;
  bool is_joined; // another leaf may merge with it
} Leaf;

typedef struct Merges {
  Frozen *frozen;
  Unfolding *unfolding;
  Unifier *unifier;
  VECTOR(Leaf) leaves;
  Leaf **of_edge;
  Map of_hypothesis;
  Map individuals;   // one past each, by slot or constant
  VECTOR(Ref) terms; // by individual
  Map atoms;         // one past the equation, or the sameness, of two individuals
  AtomId cut_off;    // true if the tree goes where the forest is cut off
  bool is_too_deep;  // some variable has to be a compound with variables
} Merges;

// NULL if there are too many, or they cannot be stated.
Merges *merges_open(Frozen *frozen, Unfolding *unfolding);
void merges_push_equations(Merges *merges, const Link *link, Literals *literals);
// Adds the conflicts between equations. False if some equation could not be stated.
bool merges_close(Merges *merges);

// Of a free variable or a ground term; NO_INDIVIDUAL if no equation or dif names it.
Individual known_individual(Merges *merges, Ref term);

#endif
