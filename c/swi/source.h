// A source is one predicate as the compiler wrote it, before linking. It names its callees by their
// symbols, so it stays good when they change.
#ifndef ABDUCE_SOURCE_H
#define ABDUCE_SOURCE_H

#include <stdatomic.h>

#include "swi/bridge.h"

typedef uint32_t SymbolId;

typedef struct {
  SymbolId symbol;
  bool reads_clauses; // of a watched predicate, and not only who runs it
} Need;

typedef struct {
  atomic_uint references;
  Control control;
  Store store;
  Bridge *bridge; // NULL once it is finished
  bool is_finished;
  Term header;
  VECTOR(Term) clauses;
  VECTOR(Need) needs;
  atom_t *atoms;
  uint32_t atom_count;
} Source;

// NULL if there is no memory. The caller has the one reference.
Source *source_new(void);
// The first term is the header, and the others are clauses.
Fault source_add(Source *source, term_t term);
Fault source_add_need(Source *source, Need need);
// Leaves each symbol in the needs once.
void source_sort_needs(Source *source);
// Frees all but the terms.
void source_finish(Source *source);
void source_release(Source *source);

// All memory of finished sources and of batches, whether in use or waiting to be collected.
size_t program_bytes_held(void);
void program_bytes_add(size_t bytes);
void program_bytes_remove(size_t bytes);

#endif
