// What some conjuncts may assume, by which they can bear on the cost of others.
#ifndef ABDUCE_FOOTPRINT_H
#define ABDUCE_FOOTPRINT_H

#include "forest/spine.h"

typedef struct {
  VECTOR(const Edge *) assumed;
  bool has_difs;
  bool is_ground;   // as for a forest
  bool is_monotone; // no further assumption can mend one of its negations
} Footprint;

// Of some items of the spine together. No forest of the chart may be numbered.
Footprint *find_footprint(Pool *pool, const Setting *setting, Spine items);

// A footprint, to be compared with many.
typedef struct {
  Unifier unifier;
  Map is_ground_member; // by mark and literal
  Map members;          // by mark, and by whether only those with variables are listed
} FootprintIndex;

FootprintIndex index_footprint(Pool *pool, Store *store, const Footprint *footprint);
// Whether some assumption of the one unifies with some of the other.
bool footprints_overlap(FootprintIndex *index, const Footprint *other);

#endif
