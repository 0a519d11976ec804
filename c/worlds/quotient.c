// A literal has an atom for each way in which it is called, and a sweep would remember them all.
// Atoms are alike if their rules are the same up to atoms that are alike, which is a bisimulation.
// Such atoms are derived in the same round of every world, so one can stand for the others.
#include "worlds/sweep.h"

typedef struct {
  Pool *pool;
  HornProgram *program;
  Atoms *rules; // by head: the numbers of its rules in this round
  Map lists;    // numbers each list by the list before its last member, and that member
} Refinement;

static uint32_t number_list(Refinement *refinement, uint64_t before, uint32_t last) {
  MapValue *known = map_at(refinement->pool, &refinement->lists, before, last);
  if (known->number == 0)
    known->number = refinement->lists.count;
  return (uint32_t)known->number;
}

// Equal sets get equal numbers.
static uint32_t number_set(Refinement *refinement, uint32_t label, Atoms *set) {
  set->count = sort_distinct(set->at, set->count);
  uint32_t number = number_list(refinement, 0, label);
  for (uint32_t i = 0; i < set->count; i++)
    number = number_list(refinement, number, set->at[i]);
  return number;
}

// Leaves the deputies of its body in `body`.
static uint32_t number_rule(Refinement *refinement, const HornRule *rule, Atoms *body) {
  body->count = 0;
  for (uint32_t i = 0; i < rule->body.count; i++)
    VECTOR_PUSH(refinement->pool, *body, refinement->program->deputies[rule->body.at[i]]);
  control_tick(refinement->pool->control);
  return number_set(refinement, rule->guard, body);
}

// Splits each class by the rules of its atoms. False if none was split.
static bool split_classes(Refinement *refinement, Atoms *body) {
  HornProgram *program = refinement->program;
  map_clear(&refinement->lists);
  for (uint32_t i = 0; i < program->rules.count; i++) {
    uint32_t number = number_rule(refinement, &program->rules.at[i], body);
    VECTOR_PUSH(refinement->pool, refinement->rules[program->rules.at[i].head], number);
  }
  bool has_split = false;
  for (AtomId atom = 0; atom < program->atom_count; atom++) {
    uint32_t number = number_set(refinement, program->deputies[atom], &refinement->rules[atom]);
    refinement->rules[atom].count = 0;
    MapValue *first = map_at(refinement->pool, &refinement->lists, UINT64_MAX, number);
    first->number = first->number ? first->number : atom + 1;
    has_split |= program->deputies[atom] != first->number - 1;
    program->deputies[atom] = (AtomId)first->number - 1;
  }
  return has_split;
}

void merge_like_atoms(Pool *pool, HornProgram *program) {
  Refinement refinement = {pool, program, .rules = POOL_ARRAY(pool, Atoms, program->atom_count)};
  Atoms body = {0};
  program->deputies = POOL_ARRAY(pool, AtomId, program->atom_count);
  while (split_classes(&refinement, &body))
    ;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < program->rules.count; i++) {
    HornRule rule = program->rules.at[i];
    if (program->deputies[rule.head] != rule.head)
      continue;
    (void)number_rule(&refinement, &program->rules.at[i], &rule.body);
    program->rules.at[kept++] = rule;
  }
  program->rules.count = kept;
}
