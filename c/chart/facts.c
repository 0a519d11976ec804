#include "chart/facts.h"

#include "base/tuning.h"

Term fact_of(Store *store, const Mark *mark, Term literal) {
  return store_pair(store, integer_term(mark->id), literal);
}

void facts_add(Unifier *unifier, const Mark *mark, Term literal) {
  if (mark->watched)
    cell_insert(unifier, 0, fact_of(unifier->store, mark, literal));
}

Term facts_close(Unifier *unifier) { return cells_close(unifier, TERM_TUPLE, 0); }

void facts_name_unknowns(Unifier *unifier) {
  for (uint32_t i = 0; i < unifier->numbered.count; i++) {
    Term unknown = store_compound(unifier->store, TERM_UNKNOWN, 1, (Term[]){integer_term(i)});
    (void)unify(unifier, slot_ref(unifier->numbered.at[i]), (Ref){unknown, 0});
  }
  resolve_end(unifier);
}

// The hash is odd, because the index keeps its own chain under the key 0.
static uint64_t hash_arguments(Term literal, uint32_t mask) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < 32 && mask >> i; i++)
    hash = mask >> i & 1 ? hash_step(hash, term_arg(literal, i)) : hash;
  return hash | 1;
}

// The facts of one mark get an index for each set of arguments that a literal comes with.
static const uint32_t *index_facts(Facts *facts, const Mark *mark, uint32_t mask) {
  uint64_t name = (uint64_t)mark->id << 32 | mask;
  uint32_t *follows = map_get(&facts->index, name, 0).pointer;
  if (follows)
    return follows;
  follows = POOL_ARRAY(facts->pool, uint32_t, term_arity(facts->tuple));
  for (uint32_t place = term_arity(facts->tuple); place > 0; place--) {
    Term fact = term_arg(facts->tuple, place - 1);
    if (term_arg(fact, 0) != integer_term(mark->id))
      continue;
    MapValue *first =
        map_at(facts->pool, &facts->index, name, hash_arguments(term_arg(fact, 1), mask));
    follows[place - 1] = (uint32_t)first->number;
    first->number = place;
    control_tick(facts->pool->control);
  }
  return map_at(facts->pool, &facts->index, name, 0)->pointer = follows;
}

FactCursor facts_like(Facts *facts, const Mark *mark, Term literal) {
  uint32_t count = term_arity(facts->tuple);
  FactCursor cursor = {integer_term(mark->id), literal, .next = count > 0};
  if (count <= FEWEST_INDEXED_FACTS)
    return cursor;
  uint32_t mask = 0;
  for (uint32_t i = 0; i < term_arity(literal) && i < 32; i++)
    mask |= (uint32_t)term_is_ground(term_arg(literal, i)) << i;
  cursor.follows = index_facts(facts, mark, mask);
  cursor.next = (uint32_t)map_get(&facts->index, (uint64_t)mark->id << 32 | mask,
                                  hash_arguments(literal, mask))
                    .number;
  return cursor;
}

static bool may_match(Term literal, Term fact) {
  for (uint32_t i = 0; i < term_arity(literal); i++)
    if (term_arg(literal, i) != term_arg(fact, i) && term_is_ground(term_arg(literal, i)))
      return false;
  return true;
}

Term next_fact(const Facts *facts, FactCursor *cursor) {
  while (cursor->next > 0) {
    Term fact = term_arg(facts->tuple, cursor->next - 1);
    cursor->next = cursor->follows ? cursor->follows[cursor->next - 1]
                                   : (cursor->next + 1) % (term_arity(facts->tuple) + 1);
    control_tick(facts->pool->control);
    if (term_arg(fact, 0) == cursor->mark && may_match(cursor->literal, term_arg(fact, 1)))
      return term_arg(fact, 1);
  }
  return NO_TERM;
}
