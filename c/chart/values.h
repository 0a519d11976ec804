// Follows the wires of a chart downwards: what the rest of a proof binds an edge's variables to.
#ifndef ABDUCE_VALUES_H
#define ABDUCE_VALUES_H

#include "chart/chart.h"

typedef struct {
  const Edge *edge;
  Term values;
} BoundEdge;

// The values that a link gives the variables of its two children, from those of its own edge. Each
// is a tuple, or NO_TERM where the variables stay free and distinct.
typedef struct {
  Term left;
  Term right;
} ChildValues;
ChildValues values_of_children(Unifier *unifier, const Link *link, Term values);
Term instance_of(Unifier *unifier, Term term, Term values);

#endif
