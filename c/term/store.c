#include "term/store.h"

void store_open(Store *store, Pool *pool, bool interns) {
  *store = (Store){.pool = pool, .interns = interns};
  store->empty_tuple = store_compound(store, TERM_TUPLE, 0, NULL);
  store->any_cons = store_cons(store, variable_term(0), variable_term(1));
}

static void measure(Compound *compound) {
  assert(compound->name != TERM_CONS || compound->arity == 2);
  uint64_t size = 1;
  uint32_t depth = 0;
  uint32_t variables = 0;
  for (uint32_t i = 0; i < compound->arity; i++) {
    Term arg = compound->args[i];
    size += term_size(arg);
    depth = term_depth(arg) > depth ? term_depth(arg) : depth;
    variables = term_variable_count(arg) > variables ? term_variable_count(arg) : variables;
  }
  bool box = name_is_box(compound->name);
  compound->size = box ? 1 : (uint32_t)(size < UINT32_MAX ? size : UINT32_MAX);
  compound->depth = box ? 0 : (uint16_t)(depth < UINT16_MAX ? depth + 1 : depth);
  compound->variable_count = variables;
  compound->is_list = compound->name == TERM_CONS && term_is_list(compound->args[1]);
}

// Sizes go into the hash, or the hashes along a list of one word would run into a cycle.
static Hash hash_parts(Term name, uint32_t arity, const Term *args) {
  uint64_t state = hash_step(arity, name);
  for (uint32_t i = 0; i < arity; i++) {
    Term arg = args[i];
    if (term_is_compound(arg))
      arg = (uint64_t)term_compound(arg)->hash << 32 | (uint64_t)term_compound(arg)->size << 3;
    state = (state << 7 | state >> 57) * 5 + arg * 0x9E3779B97F4A7C15ULL;
  }
  return hash_finish(hash_step(state, state >> 32));
}

static Compound *create(Store *store, Term name, uint32_t arity, const Term *args, Hash hash) {
  Compound *compound = pool_take(store->pool, sizeof(Compound) + arity * sizeof(Term));
  *compound = (Compound){.name = name, .hash = hash, .arity = arity, .interned = store->interns};
  for (uint32_t i = 0; i < arity; i++)
    compound->args[i] = args[i];
  measure(compound);
  store->count++;
  return compound;
}

Term store_compound(Store *store, Term name, uint32_t arity, const Term *args) {
  // Most tails belong to only one list. So a tail points to its first cell itself, and the cells of
  // a long input stay out of the table.
  if (name == TERM_CONS && store->interns && term_is_compound(args[1])) {
    Compound *tail = term_compound(args[1]);
    if (tail->extended == NO_TERM)
      tail->extended = compound_term(create(store, name, 2, args, hash_parts(name, 2, args)));
    if (term_arg(tail->extended, 0) == args[0])
      return tail->extended;
  }
  Hash hash = hash_parts(name, arity, args);
  Compound *compound;
  for (Probe probe = table_probe(&store->compounds, hash); (compound = probe_next(&probe));)
    if (compound_has_parts(compound, name, arity, args))
      return compound_term(compound);
  compound = create(store, name, arity, args, hash);
  if (store->interns)
    table_add(store->pool, &store->compounds, hash, compound);
  return compound_term(compound);
}

Term store_draft(Store *store, Term name, uint32_t arity, const Term *args) {
  if (arity == 0)
    return store->empty_tuple;
  VECTOR_RESERVE(store->pool, store->draft, sizeof(Compound) / sizeof(Term) + arity);
  Compound *draft = (Compound *)store->draft.at;
  *draft = (Compound){.name = name, .hash = hash_parts(name, arity, args), .arity = arity};
  for (uint32_t i = 0; i < arity; i++)
    draft->args[i] = args[i];
  return compound_term(draft);
}

Term draft_keep(Pool *pool, Term draft) {
  if (term_compound(draft)->interned)
    return draft;
  size_t bytes = sizeof(Compound) + term_arity(draft) * sizeof(Term);
  Compound *kept = pool_copy(pool, term_compound(draft), bytes);
  measure(kept);
  return compound_term(kept);
}

static void split_float(double value, Term halves[2]) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  halves[0] = integer_term((int64_t)(bits >> 32));
  halves[1] = integer_term((int64_t)(bits & UINT32_MAX));
}

Term store_float(Store *store, double value) {
  Term halves[2];
  split_float(value, halves);
  return store_compound(store, TERM_FLOAT, 2, halves);
}

void store_change_float(Store *store, Term box, double value) {
  assert(store->interns && term_name(box) == TERM_FLOAT);
  Compound *compound = term_compound(box);
  split_float(value, compound->args);
  table_add(store->pool, &store->compounds, hash_parts(TERM_FLOAT, 2, compound->args), compound);
}
