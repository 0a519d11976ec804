// Families of sets as zero-suppressed decision diagrams (Minato 1993), to find the minimal sets of
// levels whose truth makes an ordered diagram true (Rauzy 1993).
#ifndef ABDUCE_ZDD_H
#define ABDUCE_ZDD_H

#include "base/map.h"
#include "worlds/bdd.h"

typedef uint32_t SetFamily;
enum { NO_SETS, ONLY_THE_EMPTY_SET };
#define UNKNOWN_FAMILY UINT32_MAX

typedef struct {
  BddLevel level;
  SetFamily with; // never NO_SETS
  SetFamily without;
} ZddNode;

// Without `smaller`, the minimal sets of the signal `subject`. Otherwise the sets of the family
// `subject` that include none of those.
typedef struct {
  uint32_t subject;
  SetFamily smaller;
} ZddTask;

typedef struct {
  Pool *pool;
  const Bdd *bdd;
  VECTOR(ZddNode) nodes; // each after its children
  Map numbers;           // of the nodes
  Map results;           // one past each, by task
  VECTOR(ZddTask) agenda;
  uint64_t effort;
} Zdd;

void zdd_open(Zdd *zdd, Pool *pool, const Bdd *bdd);
// UNKNOWN_FAMILY if the total effort reaches `most`. A later call goes on from there.
SetFamily zdd_minimal_sets(Zdd *zdd, Signal signal, uint64_t most);

#endif
