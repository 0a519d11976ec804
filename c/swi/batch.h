// A batch is a set of linked predicates that all reach each other. It is immutable and counts its
// references: from symbols, from the batches that call it, and from the blob in Prolog's
// `handle(Batch, Index)`. So a query keeps just the code that it can reach, for as long as it runs.
#ifndef ABDUCE_BATCH_H
#define ABDUCE_BATCH_H

#include "program/link.h"
#include "swi/source.h"

typedef struct Batch Batch;

// Links the sources of these symbols, whose other callees must be linked, and gives each symbol its
// predicate. `limits` pays for the memory.
Fault batch_link(const SymbolId *members, uint32_t count, Control *limits);
void batch_release(Batch *batch);

bool batch_unify_handle(term_t handle, Batch *batch, const Predicate *predicate);
const Predicate *batch_get_predicate(term_t handle);
const Predicate *batch_predicate(Term handle);

// clauses.c: a reference is a handle, or in a source the number of a symbol.
const Predicate *read_reference(Term reference);
void read_steps(Pool *pool, Clause *clause, Term steps, Term origin);

#endif
