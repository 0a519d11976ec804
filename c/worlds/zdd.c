#include "worlds/zdd.h"

void zdd_open(Zdd *zdd, Pool *pool, const Bdd *bdd) {
  *zdd = (Zdd){pool, .bdd = bdd};
  while (zdd->nodes.count <= ONLY_THE_EMPTY_SET)
    VECTOR_PUSH(pool, zdd->nodes, (ZddNode){bdd_level(bdd, SIGNAL_TRUE), NO_SETS, NO_SETS});
}

// Here and below, UNKNOWN_FAMILY means that a task which the result needs is on the agenda.
static SetFamily node_for(Zdd *zdd, ZddNode node) {
  if (node.with == UNKNOWN_FAMILY || node.without == UNKNOWN_FAMILY)
    return UNKNOWN_FAMILY;
  if (node.with == NO_SETS)
    return node.without;
  MapValue *known =
      map_at(zdd->pool, &zdd->numbers, node.level, (uint64_t)node.with << 32 | node.without);
  if (known->number == 0) {
    known->number = zdd->nodes.count;
    VECTOR_PUSH(zdd->pool, zdd->nodes, node);
  }
  return (SetFamily)known->number;
}

static SetFamily result_of(Zdd *zdd, ZddTask task) {
  uint64_t known = map_get(&zdd->results, task.subject, task.smaller).number;
  if (known == 0)
    VECTOR_PUSH(zdd->pool, zdd->agenda, task);
  return (SetFamily)known - 1;
}

static SetFamily minimal(Zdd *zdd, Signal signal) {
  if (signal_number(signal) == 0)
    return signal == SIGNAL_TRUE ? ONLY_THE_EMPTY_SET : NO_SETS;
  return result_of(zdd, (ZddTask){signal, UNKNOWN_FAMILY});
}

// No set of `smaller` includes another.
static SetFamily sift(Zdd *zdd, SetFamily family, SetFamily smaller) {
  if (family == UNKNOWN_FAMILY || smaller == UNKNOWN_FAMILY)
    return UNKNOWN_FAMILY;
  for (; zdd->nodes.at[smaller].level < zdd->nodes.at[family].level && family > ONLY_THE_EMPTY_SET;
       zdd->effort++)
    smaller = zdd->nodes.at[smaller].without;
  if (family == smaller || smaller == ONLY_THE_EMPTY_SET)
    return NO_SETS;
  if (family <= ONLY_THE_EMPTY_SET || smaller == NO_SETS)
    return family;
  return result_of(zdd, (ZddTask){family, smaller});
}

static SetFamily perform(Zdd *zdd, ZddTask task) {
  if (task.smaller == UNKNOWN_FAMILY) {
    BddNode node = zdd->bdd->nodes[signal_number(task.subject)];
    SetFamily without = minimal(zdd, signal_signed(node.low, task.subject));
    SetFamily with = minimal(zdd, signal_signed(node.high, task.subject));
    return node_for(zdd, (ZddNode){node.level, sift(zdd, with, without), without});
  }
  ZddNode node = zdd->nodes.at[task.subject];
  ZddNode other = zdd->nodes.at[task.smaller];
  if (other.level == node.level) {
    node.with = sift(zdd, node.with, other.with);
    task.smaller = other.without;
  }
  node.with = sift(zdd, node.with, task.smaller);
  node.without = sift(zdd, node.without, task.smaller);
  return node_for(zdd, node);
}

SetFamily zdd_minimal_sets(Zdd *zdd, Signal signal, uint64_t most) {
  if (zdd->agenda.count == 0)
    (void)minimal(zdd, signal);
  for (; zdd->agenda.count > 0; control_tick(zdd->pool->control)) {
    if (++zdd->effort >= most)
      return UNKNOWN_FAMILY;
    ZddTask task = VECTOR_LAST(zdd->agenda);
    SetFamily result = perform(zdd, task);
    if (result == UNKNOWN_FAMILY)
      continue;
    map_at(zdd->pool, &zdd->results, task.subject, task.smaller)->number = result + 1;
    zdd->agenda.count--;
  }
  return minimal(zdd, signal);
}
