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
  Map individuals;   // one past each, by term
  VECTOR(Ref) terms; // by individual
  Map atoms;         // one past the equation, or the sameness, of two individuals
  AtomId cut_off;    // true if the tree goes where the forest is cut off
  bool has_open_compounds;
  Map markers;  // one past the hypothesis that says that a tree has something, by that thing
  Map answers;  // the link of the top that each such hypothesis stands for, if any
  Map required; // by link: the literals that its rule needs beyond its children and equations
} Merges;

// NULL if there are too many.
Merges *merges_open(Frozen *frozen, Unfolding *unfolding);
void merges_require(Merges *merges, const Link *link, Literal literal);
void merges_push_conditions(Merges *merges, const Link *link, Literals *literals);
// A free hypothesis, for the rules of what the referee has to know about: a link of the top, or a
// constraint that a link draws on.
Literal merges_marker(Merges *merges, const void *subject);
// NO_ATOM if no rule has it.
static inline AtomId known_marker(const Merges *merges, const void *subject) {
  return (AtomId)map_get(&merges->markers, map_key(subject), 0).number - 1;
}

// circles.c
void forbid_circles(Merges *merges, Pool *scratch);

// individuals.c
// Pushes an atom of this kind for each binding that unifies the terms. False if none does.
bool push_unifier(Merges *merges, AtomKind kind, Ref left, Ref right, Pool *pool,
                  Literals *literals);
// NO_INDIVIDUAL if no equation or dif names the term.
Individual known_individual(Merges *merges, Ref term);
// Once all equations are known, this adds what they say of each other.
void individuals_close(Merges *merges);

#endif
