// The spine of a chart is the chain of its goal's items, if each derivation passes through all of
// them and no variable does. The links of one item are then the ways to prove one conjunct.
#ifndef ABDUCE_SPINE_H
#define ABDUCE_SPINE_H

#include "forest/forest.h"

// From left to right, with the goal's answer last.
typedef VECTOR(const Edge *) Spine;

// Empty if the chart has none.
Spine find_spine(const Chart *chart, Pool *pool);
// Whether the two items, of any goals, take in the same edges at the same costs.
bool conjuncts_are_alike(const Edge *one, const Edge *other);

// The forest has not been walked. From here on its derivations skip the conjuncts that are not
// wanted, and replay leaves those unproved.
void forest_skip_conjuncts(Forest *forest, Spine spine, const bool *is_wanted);

// How a derivation proves one conjunct.
typedef struct {
  Edge *edge;
  const Derivation *derivation;
  ClassId first_class; // from which its classes are numbered
} Subproof;

// Each array has a place for each item of the spine.
void split_derivation(const Forest *forest, const Derivation *top, Spine spine,
                      Subproof *subproofs);
const Derivation *join_subproofs(const Forest *forest, Spine spine, const Subproof *subproofs);

#endif
