// Compiled predicates, as Prolog holds them: `handle(Batch, Index)`, where the batch is a blob.
// A batch or a query that refers to a batch has its atom registered, so it lives as long as they
// do.
#ifndef ABDUCE_BATCH_H
#define ABDUCE_BATCH_H

#include "program/link.h"
#include "swi/bridge.h"

// '$abduce_link'(+Predicates, -Batch)
foreign_t batch_link(term_t predicates, term_t handle);
const Predicate *batch_predicate(Term handle);
size_t batch_bytes_held(void);

// clauses.c: from the terms of compile/emit.pl. An integer in place of a handle is an index
// into `local`.
const Predicate *read_reference(Term reference, const Predicate *local);
void read_steps(Pool *pool, Clause *clause, Term steps, const Predicate *local);

#endif
