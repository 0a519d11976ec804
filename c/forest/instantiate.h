// An assumption whose variables are bound later in every proof is as good as a ground one.
#ifndef ABDUCE_INSTANTIATE_H
#define ABDUCE_INSTANTIATE_H

#include "forest/forest.h"

// The values that a link gives the variables of its two children, from those of its own edge. Each
// is a tuple, or NO_TERM where the variables stay free and distinct.
typedef struct {
  Term left;
  Term right;
} ChildValues;
ChildValues values_of_children(Unifier *unifier, const Link *link, Term values);
Term instance_of(Unifier *unifier, Term term, Term values);

// Copies each edge for each way in which the rest of a proof binds it, if that makes all leaves
// ground. Otherwise the forest stays as it is.
void instantiate_forest(Forest *forest);

#endif
