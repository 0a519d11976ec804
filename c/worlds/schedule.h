// When a sweep meets each rule, and where its states keep each atom.
//
// A rule with two atoms in its body cannot be summed up as what follows from one atom. Such a rule
// is a join. It gets an atom in place of its guard, and its atoms are pinned: kept to the end.
#ifndef ABDUCE_SCHEDULE_H
#define ABDUCE_SCHEDULE_H

#include "worlds/sweep.h"

typedef uint32_t Place; // of an atom in a state, which it hands on once no rule needs it
#define NO_PLACE UINT32_MAX

typedef struct {
  Signal guard;
  uint32_t last; // the stage at which the guard is decided
  Place head;
  Place body; // NO_PLACE for a fact
} Implication;

// As one atom of its body sees it. The other may be the same.
typedef struct {
  Place other;
  Place head;
} Join;

typedef VECTOR(Join) Joins;
typedef VECTOR(Place) Places;

// The first stage has no level. Each later one tests a level that some guard has.
typedef struct {
  BddLevel level;
  VECTOR(Implication) begun;
  Places heads_done;  // for which no rule is left
  Places bodies_done; // that no rule has in its body any more
  Places entering;
} Stage;

typedef struct {
  VECTOR(Stage) stages;
  uint32_t place_count;
  uint32_t row_count; // the first places, from which something may follow
  Place wanted;
  uint32_t last_fact;   // stages
  uint32_t last_wanted; // with a rule for it
  Joins *joins;         // by place in their bodies; NULL if there are none
} Schedule;

Schedule make_schedule(Pool *pool, const HornProgram *program, AtomId wanted, const Bdd *bdd);

#endif
