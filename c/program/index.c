// Indexes of a predicate's clauses: by first word, and by each argument that tells them apart.
#include "program/link.h"

enum { FIRST_WORD = MASKED_ARGUMENTS };

static Term key_of(const Clause *clause, uint32_t argument) {
  if (argument != FIRST_WORD)
    return term_arg(clause->head, argument);
  if (clause->step_count > 0 && clause->steps[0].kind == STEP_WORD && clause->steps[0].chained)
    return term_arg(clause->steps[0].operands, 0);
  return variable_term(0);
}

static bool left_out(const Clause *clause, uint32_t argument) {
  return argument == FIRST_WORD && clause->in_trie && clause->predicate->arity == 2;
}

static bool has_key(Term term, bool is_deep) {
  return is_deep ? term_is_ground(term) : term_has_key(term);
}

static uint32_t bucket_of(const Index *index, Term term) {
  return (index->is_deep ? hash_finish(term_hash(term)) : term_index_key(term)) & index->mask;
}

static Index *build_index(Linker *linker, const Predicate *predicate, uint32_t argument,
                          bool is_deep) {
  uint32_t keyed_count = 0;
  uint32_t open_count = 0;
  for (uint32_t i = 0; i < predicate->clause_count; i++)
    if (!left_out(&predicate->clauses[i], argument))
      ++*(has_key(key_of(&predicate->clauses[i], argument), is_deep) ? &keyed_count : &open_count);
  if (argument != FIRST_WORD && keyed_count < open_count)
    return NULL;
  uint32_t buckets = 1;
  while (buckets < keyed_count)
    buckets *= 2;
  uint32_t *starts = POOL_ARRAY(linker->pool, uint32_t, buckets + 1);
  uint32_t *keyed = POOL_ARRAY(linker->pool, uint32_t, keyed_count);
  uint32_t *open = POOL_ARRAY(linker->pool, uint32_t, open_count);
  Index *index = POOL_NEW(linker->pool, Index);
  *index = (Index){buckets - 1, starts, keyed, open, open_count, .is_deep = is_deep};
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    Term key = key_of(&predicate->clauses[i], argument);
    if (!left_out(&predicate->clauses[i], argument) && has_key(key, is_deep))
      starts[bucket_of(index, key)]++;
  }
  for (uint32_t i = 1; i <= buckets; i++)
    starts[i] += starts[i - 1];
  for (uint32_t i = predicate->clause_count; i-- > 0;) {
    Term key = key_of(&predicate->clauses[i], argument);
    control_tick(linker->pool->control);
    if (left_out(&predicate->clauses[i], argument))
      continue;
    if (has_key(key, is_deep))
      keyed[--starts[bucket_of(index, key)]] = i;
    else
      open[--open_count] = i;
  }
  return index;
}

static const Index *index_argument(Linker *linker, const Predicate *predicate, uint32_t argument) {
  Index *index = build_index(linker, predicate, argument, false);
  uint32_t compounds = 0;
  for (uint32_t i = 0; i < predicate->clause_count; i++)
    compounds += term_depth(key_of(&predicate->clauses[i], argument)) > 0;
  if (index && compounds >= FEWEST_INDEXED_COMPOUNDS)
    index->deeper = build_index(linker, predicate, argument, true);
  return index;
}

void build_indexes(Linker *linker, Predicate *predicate) {
  if (predicate->threadable)
    predicate->word_index = build_index(linker, predicate, FIRST_WORD, false);
  if (predicate->clause_count < FEWEST_INDEXED_CLAUSES)
    return;
  predicate->argument_indexes = POOL_ARRAY(linker->pool, const Index *, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity && i < MASKED_ARGUMENTS; i++)
    predicate->argument_indexes[i] = index_argument(linker, predicate, i);
}

static ptrdiff_t candidates_count(const Candidates *candidates) {
  return (candidates->keyed_end - candidates->keyed) + (candidates->open_end - candidates->open);
}

void candidates_narrow(Candidates *best, bool *found, const Index *index, Term key) {
  for (; index && has_key(key, index->is_deep); index = index->deeper) {
    const uint32_t *start = &index->starts[bucket_of(index, key)];
    Candidates candidates = {index->keyed + start[0], index->keyed + start[1], index->open,
                             index->open + index->open_count};
    if (!*found || candidates_count(&candidates) < candidates_count(best))
      *best = candidates;
    *found = true;
  }
}
