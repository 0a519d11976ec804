// Reduced ordered binary decision diagrams (Bryant 1986), with negated edges (Brace, Rudell and
// Bryant 1990). Equal functions have equal signals.
#ifndef ABDUCE_BDD_H
#define ABDUCE_BDD_H

#include "worlds/diagram.h"

typedef uint32_t BddLevel; // 0 is the top

typedef struct {
  BddLevel level;
  Signal high; // never negated
  Signal low;
  uint32_t next; // in its bucket; 0 ends that
} BddNode;

typedef struct {
  Signal first;
  Signal second;
  Signal result;
} Conjunction;

typedef struct {
  Signal first;
  Signal second;
  BddLevel level;
  Signal high; // NO_SIGNAL until it is known
  Signal low_first;
  Signal low_second;
} OpenConjunction;

typedef struct {
  Pool *pool;
  BddNode *nodes; // each after its children
  uint32_t count;
  uint32_t capacity; // a power of 2, and also of the buckets and the cache
  uint32_t *buckets;
  Conjunction *cache;
  OpenConjunction *stack;
  uint64_t effort;
} Bdd;

void bdd_open(Bdd *bdd, Pool *pool, BddLevel levels);
Signal bdd_node(Bdd *bdd, BddLevel level, Signal high, Signal low);
// Gives NO_SIGNAL if the total effort reaches `most`. A second try then finds most of the earlier
// work in the cache.
Signal bdd_and(Bdd *bdd, Signal first, Signal second, uint64_t most);
// Drops the nodes that `kept` does not reach, and renumbers the rest there. It may hold NO_SIGNAL.
void bdd_collect(Bdd *bdd, Signal *kept, uint32_t count);

static inline BddLevel bdd_level(const Bdd *bdd, Signal signal) {
  return bdd->nodes[signal_number(signal)].level;
}

#endif
