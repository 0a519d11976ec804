// Under the option `minimal`, each solution of a ground goal rules out every later one that has all
// its assumptions of some pattern. Prolog filters those; this spares the search from finding them.
#ifndef ABDUCE_MINIMAL_H
#define ABDUCE_MINIMAL_H

#include "proof/proof.h"
#include "search/bound.h"

typedef struct {
  const Mark *mark; // NULL ends a set
  Term literal;
} MinimalMember;

typedef struct {
  Term pattern; // NO_TERM without the option
  VECTOR(MinimalMember) members;
  bool excludes_all;
} Minimal;

// One of the sets, as hypotheses. Each of its members lists it.
typedef struct Exclusion {
  const HypothesisId *members;
  uint32_t count;
  const struct Exclusion *next;
} Exclusion;

void minimal_note(Minimal *minimal, Proof *proof);
// By hypothesis; NULL if there are none.
const Exclusion **minimal_exclusions(const Minimal *minimal, const Hypotheses *hypotheses,
                                     Pool *pool);

#endif
