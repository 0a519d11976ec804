#include "search/chaining.h"

#define ASSUMED UINT32_MAX

typedef struct Waiting {
  uint32_t rule;
  struct Waiting *next;
} Waiting;

static void hold(Chaining *chaining, GroundAtom atom, uint32_t reason) {
  if (chaining_holds(chaining, atom))
    return;
  chaining->reasons[atom] = reason;
  VECTOR_PUSH(chaining->pool, chaining->held, atom);
}

static void propagate(Chaining *chaining, uint32_t from) {
  for (uint32_t i = from; i < chaining->held.count; i++)
    for (const Waiting *use = chaining->waiting[chaining->held.at[i]]; use; use = use->next)
      if (--chaining->missing[use->rule] == 0)
        hold(chaining, chaining->translation->rules.at[use->rule].head, use->rule + 1);
}

Chaining *chaining_open(const Translation *translation, Pool *pool, uint32_t first_rule,
                        uint32_t end_rule) {
  Chaining *chaining = POOL_NEW(pool, Chaining);
  *chaining = (Chaining){translation, pool, POOL_ARRAY(pool, Waiting *, translation->atom_count),
                         POOL_ARRAY(pool, uint32_t, end_rule),
                         .reasons = POOL_ARRAY(pool, uint32_t, translation->atom_count)};
  for (uint32_t number = first_rule; number < end_rule; number++) {
    const GroundRule *rule = &translation->rules.at[number];
    chaining->missing[number] = rule->body_length;
    for (uint32_t i = 0; i < rule->body_length; i++) {
      Waiting **list = &chaining->waiting[translation->bodies.at[rule->body_start + i]];
      Waiting *added = pool_take(pool, sizeof *added);
      *added = (Waiting){number, *list};
      *list = added;
    }
    if (rule->body_length == 0)
      hold(chaining, rule->head, number + 1);
  }
  propagate(chaining, 0);
  return chaining;
}

void chaining_assume(Chaining *chaining, GroundAtom atom) {
  uint32_t from = chaining->held.count;
  hold(chaining, atom, ASSUMED);
  propagate(chaining, from);
}

void chaining_undo(Chaining *chaining, uint32_t count) {
  while (chaining->held.count > count) {
    GroundAtom atom = VECTOR_POP(chaining->held);
    chaining->reasons[atom] = 0;
    for (const Waiting *use = chaining->waiting[atom]; use; use = use->next)
      chaining->missing[use->rule]++;
  }
}
