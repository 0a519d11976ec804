#include "swi/batch.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "swi/fault.h"

typedef struct {
  Control control;
  Store store;
  Bridge bridge;
  Predicate *predicates;
  term_t source;
} Batch;

static atomic_size_t bytes_held;

size_t batch_bytes_held(void) { return atomic_load(&bytes_held); }

static void batch_free(Batch *batch) {
  bridge_close(&batch->bridge);
  pool_close_all(&batch->control);
  free(batch);
}

static Batch *batch_of(atom_t blob) { return *(Batch **)PL_blob_data(blob, NULL, NULL); }

static int release_batch(atom_t blob) {
  Batch *batch = batch_of(blob);
  atomic_fetch_sub(&bytes_held, batch->control.bytes);
  batch_free(batch);
  return true;
}

static PL_blob_t batch_blob = {
    .magic = PL_BLOB_MAGIC, .name = "abduce_batch", .release = release_batch};

const Predicate *batch_predicate(Term handle) {
  return &batch_of(term_atom(term_arg(handle, 0)))->predicates[term_integer(term_arg(handle, 1))];
}

static void read_header(Predicate *predicate, Term header, const Predicate *local) {
  predicate->module = term_arg(header, 0);
  predicate->name = term_arg(header, 1);
  predicate->arity = (uint32_t)term_integer(term_arg(header, 2));
  predicate->chain_key = (uint32_t)term_integer(term_arg(header, 3));
  predicate->constraint = read_reference(term_arg(header, 4), local);
  for (Term flags = term_arg(header, 5); flags != TERM_NIL; flags = term_arg(flags, 1)) {
    Term flag = term_arg(flags, 0);
    predicate->non_terminal |= flag == names.non_terminal;
    predicate->helper |= flag == names.helper;
    predicate->undefined |= flag == names.undefined;
    predicate->gapped |= flag == names.gapped;
    predicate->traits |= flag == names.assumable ? TRAIT_ASSUMABLE : 0;
  }
}

static uint32_t list_length(term_t list) {
  size_t length = 0;
  (void)PL_skip_list(list, 0, &length);
  return (uint32_t)length;
}

// Each is clause(Number, Head, Steps).
static void read_clauses(Batch *batch, Predicate *predicate, term_t list, term_t element) {
  Pool *pool = batch->store.pool;
  predicate->clause_count = list_length(list);
  predicate->clauses = POOL_ARRAY(pool, Clause, predicate->clause_count);
  for (Clause *clause = predicate->clauses; PL_get_list(list, element, list); clause++) {
    Term read = import_alone(&batch->bridge, element);
    *clause = (Clause){predicate, term_arg(read, 1), .variable_count = term_variable_count(read),
                       .number = (uint32_t)term_integer(term_arg(read, 0))};
    read_steps(pool, clause, term_arg(read, 2), batch->predicates);
  }
}

// Each is Header-Clauses.
static void compile(void *argument) {
  Batch *batch = argument;
  Bridge *bridge = &batch->bridge;
  Pool *pool = pool_open(&batch->control);
  Pool *scratch = pool_open(&batch->control);
  store_open(&batch->store, pool, false);
  bridge_open(bridge, scratch, &batch->store);
  uint32_t count = list_length(batch->source);
  batch->predicates = POOL_ARRAY(pool, Predicate, count);
  term_t rest = bridge_handles(bridge, 3);
  term_t element = rest + 1;
  term_t part = rest + 2;
  bridge_check(bridge, PL_put_term(rest, batch->source));
  for (Predicate *predicate = batch->predicates; PL_get_list(rest, element, rest); predicate++) {
    _PL_get_arg(1, element, part);
    read_header(predicate, import_alone(bridge, part), batch->predicates);
    _PL_get_arg(2, element, part);
    read_clauses(batch, predicate, part, element);
  }
  link_batch(pool, scratch, batch->predicates, count);
  pool_close(scratch);
}

foreign_t batch_link(term_t predicates, term_t handle) {
  Batch *batch = calloc(1, sizeof *batch);
  if (!batch)
    return raise_fault(FAULT_MEMORY);
  batch->control = (Control){.byte_limit = SIZE_MAX, .interrupted = bridge_interrupted};
  batch->source = predicates;
  Fault fault = control_run(&batch->control, compile, batch);
  if (fault != FAULT_NONE) {
    bridge_unwind(&batch->bridge);
    batch_free(batch);
    return raise_fault(fault);
  }
  atomic_fetch_add(&bytes_held, batch->control.bytes);
  return PL_unify_blob(handle, (void *)&batch, sizeof(Batch *), &batch_blob);
}
