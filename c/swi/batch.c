#include "swi/batch.h"

#include <stdlib.h>

#include "swi/symbols.h"

struct Batch {
  atomic_uint references;
  Control control;
  Predicate *predicates;
  VECTOR(Source *) sources;
  VECTOR(Batch *) callees;
  Batch *next_dead;
  bool is_linked;
};

typedef struct {
  Batch *batch;
  const SymbolId *members;
  uint32_t count;
} Linking;

enum { HEADER_MODULE, HEADER_NAME, HEADER_ARITY, HEADER_KEY, HEADER_CONSTRAINT, HEADER_FLAGS };
enum { CLAUSE_NUMBER, CLAUSE_HEAD, CLAUSE_STEPS, CLAUSE_ORIGIN };
enum { VERSION_SEGMENT, VERSION_CLAUSES_BEFORE, VERSION_RETRACTED };

static bool drop_reference(Batch *batch) { return atomic_fetch_sub(&batch->references, 1) == 1; }

void batch_release(Batch *batch) {
  Batch *dead = drop_reference(batch) ? batch : NULL;
  while (dead) {
    batch = dead;
    dead = batch->next_dead;
    for (uint32_t i = 0; i < batch->callees.count; i++) {
      if (drop_reference(batch->callees.at[i])) {
        batch->callees.at[i]->next_dead = dead;
        dead = batch->callees.at[i];
      }
    }
    for (uint32_t i = 0; i < batch->sources.count; i++)
      source_release(batch->sources.at[i]);
    if (batch->is_linked)
      program_bytes_remove(batch->control.bytes);
    pool_close_all(&batch->control);
    free(batch);
  }
}

static Batch *batch_of(atom_t blob) { return *(Batch **)PL_blob_data(blob, NULL, NULL); }

static void acquire_blob(atom_t blob) { atomic_fetch_add(&batch_of(blob)->references, 1); }

static int release_blob(atom_t blob) {
  batch_release(batch_of(blob));
  return true;
}

static PL_blob_t batch_blob = {.magic = PL_BLOB_MAGIC,
                               .flags = PL_BLOB_UNIQUE,
                               .name = "abduce_batch",
                               .acquire = acquire_blob,
                               .release = release_blob};

bool batch_unify_handle(term_t handle, Batch *batch, const Predicate *predicate) {
  term_t blob = PL_new_term_ref();
  return blob && PL_unify_blob(blob, (void *)&batch, sizeof(Batch *), &batch_blob) &&
         PL_unify_term(handle, PL_FUNCTOR_CHARS, "handle", 2, PL_TERM, blob, PL_INT,
                       (int)(predicate - batch->predicates));
}

const Predicate *batch_get_predicate(term_t handle) {
  term_t part = PL_new_term_ref();
  atom_t blob;
  size_t index;
  if (!part || !PL_get_arg(1, handle, part) || !PL_get_atom_ex(part, &blob) ||
      !PL_get_arg(2, handle, part) || !PL_get_size_ex(part, &index))
    return NULL;
  return &batch_of(blob)->predicates[index];
}

const Predicate *batch_predicate(Term handle) {
  return &batch_of(term_atom(term_arg(handle, 0)))->predicates[term_integer(term_arg(handle, 1))];
}

static uint32_t count_at(Term term, uint32_t index) {
  return (uint32_t)term_integer(term_arg(term, index));
}

static void read_header(Predicate *predicate, Term header) {
  predicate->module = term_arg(header, HEADER_MODULE);
  predicate->name = term_arg(header, HEADER_NAME);
  predicate->arity = count_at(header, HEADER_ARITY);
  predicate->chain_key = count_at(header, HEADER_KEY);
  predicate->constraint = read_reference(term_arg(header, HEADER_CONSTRAINT));
  for (Term flags = term_arg(header, HEADER_FLAGS); flags != TERM_NIL; flags = term_arg(flags, 1)) {
    Term flag = term_arg(flags, 0);
    predicate->non_terminal |= flag == names.non_terminal;
    predicate->helper |= flag == names.helper;
    predicate->segment |= flag == names.segment;
    predicate->undefined |= flag == names.undefined;
    predicate->gapped |= flag == names.gapped;
    predicate->untrusted |= flag == names.untrusted;
    predicate->assumable |= flag == names.assumable;
    predicate->traits |= predicate->assumable ? TRAIT_ASSUMABLE : 0;
  }
}

static void read_source(Pool *pool, Predicate *predicate, const Source *source) {
  read_header(predicate, source->header);
  predicate->clause_count = source->clauses.count;
  predicate->clauses = pool_take(pool, predicate->clause_count * sizeof(Clause));
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    Term read = source->clauses.at[i];
    Clause *clause = &predicate->clauses[i];
    *clause = (Clause){predicate, term_arg(read, CLAUSE_HEAD),
                       .variable_count = term_variable_count(read),
                       .number = count_at(read, CLAUSE_NUMBER)};
    read_steps(pool, clause, term_arg(read, CLAUSE_STEPS), term_arg(read, CLAUSE_ORIGIN));
    control_tick(pool->control);
  }
}

// A version of a segment shares all that has been found out about the segment.
static void read_version(Pool *pool, Predicate *predicate, Term header) {
  Term retracted = term_arg(header, VERSION_RETRACTED);
  uint32_t *indexes = POOL_ARRAY(pool, uint32_t, term_arity(retracted));
  for (uint32_t i = 0; i < term_arity(retracted); i++)
    indexes[i] = count_at(retracted, i);
  *predicate = *read_reference(term_arg(header, VERSION_SEGMENT));
  assert(predicate->segment && !predicate->trie && predicate->callee_count == 0);
  predicate->clauses_before = count_at(header, VERSION_CLAUSES_BEFORE);
  predicate->retracted = indexes;
  predicate->retracted_count = term_arity(retracted);
}

static void hold_what_is_used(Pool *pool, Batch *batch, const Symbol *symbol) {
  VECTOR_PUSH(pool, batch->sources, symbol->source);
  atomic_fetch_add(&symbol->source->references, 1);
  for (uint32_t i = 0; i < symbol->use_count; i++) {
    Batch *callee = symbol->uses[i].used->batch;
    if (callee) {
      VECTOR_PUSH(pool, batch->callees, callee);
      atomic_fetch_add(&callee->references, 1);
    }
  }
}

static void link_members(void *argument) {
  const Linking *linking = argument;
  Batch *batch = linking->batch;
  Pool *pool = pool_open_small(&batch->control);
  batch->predicates = POOL_ARRAY(pool, Predicate, linking->count);
  for (uint32_t i = 0; i < linking->count; i++) {
    symbol_at(linking->members[i])->linked = &batch->predicates[i];
    hold_what_is_used(pool, batch, symbol_at(linking->members[i]));
  }
  if (term_name(batch->sources.at[0]->header) == names.version) {
    read_version(pool, batch->predicates, batch->sources.at[0]->header);
    return;
  }
  for (uint32_t i = 0; i < linking->count; i++)
    read_source(pool, &batch->predicates[i], batch->sources.at[i]);
  Pool *scratch = pool_open(&batch->control);
  link_batch(pool, scratch, batch->predicates, linking->count);
  pool_close(scratch);
}

Fault batch_link(const SymbolId *members, uint32_t count, Control *limits) {
  Batch *batch = calloc(1, sizeof *batch);
  if (!batch)
    return FAULT_MEMORY;
  atomic_init(&batch->references, 1);
  batch->control = (Control){.byte_limit = limits->byte_limit - limits->bytes,
                             .fuel = limits->fuel,
                             .deadline = limits->deadline,
                             .interrupted = limits->interrupted};
  Fault fault = control_run(&batch->control, link_members, &(Linking){batch, members, count});
  limits->fuel = batch->control.fuel;
  batch->is_linked = fault == FAULT_NONE;
  if (batch->is_linked) {
    limits->bytes += batch->control.bytes;
    program_bytes_add(batch->control.bytes);
    atomic_fetch_add(&batch->references, count);
  }
  for (uint32_t i = 0; i < count; i++) {
    symbol_at(members[i])->batch = batch->is_linked ? batch : NULL;
    symbol_at(members[i])->linked = batch->is_linked ? &batch->predicates[i] : NULL;
  }
  batch_release(batch);
  return fault;
}
