// Forward chaining over a range of a translation's rules, which can be undone. Each atom that holds
// keeps the first rule that gave it.
#ifndef ABDUCE_CHAINING_H
#define ABDUCE_CHAINING_H

#include "search/translation.h"

typedef struct {
  const Translation *translation;
  Pool *pool;
  struct Waiting **waiting; // by atom
  uint32_t *missing;        // by rule: the atoms of its body that do not hold yet
  uint32_t *reasons;        // by atom: one past its rule; 0 if it does not hold
  VECTOR(GroundAtom) held;
} Chaining;

Chaining *chaining_open(const Translation *translation, Pool *pool, uint32_t first_rule,
                        uint32_t end_rule);
void chaining_assume(Chaining *chaining, GroundAtom atom);
// Back to when `held.count` was this.
void chaining_undo(Chaining *chaining, uint32_t count);

static inline bool chaining_holds(const Chaining *chaining, GroundAtom atom) {
  return chaining->reasons[atom] > 0;
}

#endif
