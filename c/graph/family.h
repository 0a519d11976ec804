// Answers that differ only in their last argument are a family. That is a hint that they may be the
// values of one variable, which whoever takes it has to test.
#ifndef ABDUCE_FAMILY_H
#define ABDUCE_FAMILY_H

#include "chart/chart.h"

static inline bool has_a_family(const Edge *edge) {
  return edge->kind == EDGE_ANSWER && edge->call && !edge->call->by_prolog &&
         !((const Predicate *)edge->call->subject)->helper;
}

// A number from 1, or 0 for none.
static inline uint32_t family_of(Pool *pool, Map *families, const Edge *edge) {
  if (!has_a_family(edge))
    return 0;
  uint64_t hash = 0;
  for (uint32_t i = 0; i + 1 < tuple_width(edge->term); i++)
    hash = hash_thoroughly(hash, term_hash(term_arg(edge->term, i)));
  MapValue *family = map_at(pool, families, map_key(edge->call->subject), hash);
  family->number = family->number > 0 ? family->number : families->count;
  return (uint32_t)family->number;
}

#endif
