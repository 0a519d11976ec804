// Assumptions that a chart takes as facts: a tuple of pairs, each a mark and a ground literal.
#ifndef ABDUCE_FACTS_H
#define ABDUCE_FACTS_H

#include "chart/scope.h"
#include "term/unifier.h"

Term fact_of(Store *store, const Mark *mark, Term literal);
// Gathers facts in the unifier's cells. Those that no check can see are left out.
void facts_add(Unifier *unifier, const Mark *mark, Term literal);
Term facts_close(Unifier *unifier);
// Binds each variable that `resolve` has numbered to an individual of its own.
void facts_name_unknowns(Unifier *unifier);

typedef struct {
  Pool *pool;
  Term tuple;
  Map index;
} Facts;

typedef struct {
  Term mark;
  Term literal;
  uint32_t next;           // one past the place of the next fact to look at; 0 at the end
  const uint32_t *follows; // the same, by fact; NULL if all are looked at in turn
} FactCursor;

// The facts that agree with the ground arguments of the literal.
FactCursor facts_like(Facts *facts, const Mark *mark, Term literal);
// Gives a literal, or NO_TERM.
Term next_fact(const Facts *facts, FactCursor *cursor);

#endif
