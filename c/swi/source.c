#include "swi/source.h"

#include <stdlib.h>

static atomic_size_t bytes_held;

size_t program_bytes_held(void) { return atomic_load(&bytes_held); }
void program_bytes_add(size_t bytes) { atomic_fetch_add(&bytes_held, bytes); }
void program_bytes_remove(size_t bytes) { atomic_fetch_sub(&bytes_held, bytes); }

typedef struct {
  Source *source;
  term_t term;
  Need need;
} Addition;

Source *source_new(void) {
  Source *source = calloc(1, sizeof *source);
  if (source) {
    atomic_init(&source->references, 1);
    source->control.interrupted = bridge_interrupted;
  }
  return source;
}

static void open_source(Source *source) {
  store_open(&source->store, pool_open_small(&source->control), false);
  Pool *scratch = pool_open(&source->control);
  source->bridge = POOL_NEW(scratch, Bridge);
  bridge_open(source->bridge, scratch, &source->store);
}

static void add_term(void *argument) {
  const Addition *addition = argument;
  Source *source = addition->source;
  if (!source->bridge)
    open_source(source);
  Term term = import_alone(source->bridge, addition->term);
  if (source->header == NO_TERM)
    source->header = term;
  else
    VECTOR_PUSH(source->store.pool, source->clauses, term);
}

static void add_need(void *argument) {
  const Addition *addition = argument;
  if (!addition->source->bridge)
    open_source(addition->source);
  VECTOR_PUSH(addition->source->bridge->pool, addition->source->needs, addition->need);
}

static Fault add(Addition addition, void (*job)(void *)) {
  Fault fault = control_run(&addition.source->control, job, &addition);
  if (addition.source->bridge)
    bridge_unwind(addition.source->bridge);
  return fault;
}

Fault source_add(Source *source, term_t term) {
  return add((Addition){source, .term = term}, add_term);
}

Fault source_add_need(Source *source, Need need) {
  return add((Addition){source, .need = need}, add_need);
}

static int by_symbol(const void *a, const void *b) {
  SymbolId left = ((const Need *)a)->symbol;
  SymbolId right = ((const Need *)b)->symbol;
  return (left > right) - (left < right);
}

void source_sort_needs(Source *source) {
  Need *needs = source->needs.at;
  uint32_t kept = 0;
  if (source->needs.count > 0)
    qsort(needs, source->needs.count, sizeof *needs, by_symbol);
  for (uint32_t i = 0; i < source->needs.count; i++) {
    if (kept > 0 && needs[kept - 1].symbol == needs[i].symbol)
      needs[kept - 1].reads_clauses |= needs[i].reads_clauses;
    else
      needs[kept++] = needs[i];
  }
  source->needs.count = kept;
}

void source_finish(Source *source) {
  assert(source->bridge && source->header != NO_TERM);
  source->atoms = source->bridge->atoms.at;
  source->atom_count = source->bridge->atoms.count;
  pool_close(source->bridge->pool);
  source->bridge = NULL;
  source->needs.count = 0;
  source->is_finished = true;
  program_bytes_add(source->control.bytes);
}

void source_release(Source *source) {
  if (atomic_fetch_sub(&source->references, 1) > 1)
    return;
  if (source->is_finished)
    program_bytes_remove(source->control.bytes);
  if (source->bridge)
    bridge_close(source->bridge);
  for (uint32_t i = 0; i < source->atom_count; i++)
    PL_unregister_atom(source->atoms[i]);
  pool_close_all(&source->control);
  free(source);
}
