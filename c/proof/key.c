// An explanation as one term, whatever the order of its assumptions and the names of its variables.
// Variables that the goal does not have are told apart by colour refinement, as in graph
// isomorphism.
#include <stdlib.h>

#include "proof/proof.h"

typedef uint64_t Colour;

typedef struct {
  const Class *class;
  Colour shape;
  Colour colour;
  uint32_t first; // into `uses`
  uint32_t count;
} Assumption;

typedef struct {
  Colour colour;
  Colour next;
  uint32_t uses;
} Unknown;

typedef struct {
  Proof *proof;
  VECTOR(Assumption) members;
  VECTOR(uint32_t) uses;
  VECTOR(Unknown) unknowns;
  VECTOR(Colour) sorted;
  Map unknown_of_slot;
} Graph;

static uint32_t unknown_for(Graph *graph, Slot slot) {
  Pool *pool = graph->proof->pool;
  MapValue *known = map_at(pool, &graph->unknown_of_slot, slot, 0);
  if (known->number == 0) {
    VECTOR_PUSH(pool, graph->unknowns, (Unknown){0});
    known->number = graph->unknowns.count;
  }
  return (uint32_t)known->number - 1;
}

// Takes back the numbers that `resolve` gave past those of the goal.
static void add_member(Graph *graph, const Class *class, Colour shape, uint32_t goal_variables) {
  Unifier *unifier = &graph->proof->unifier;
  Assumption member = {class, shape, 0, graph->uses.count,
                       unifier->numbered.count - goal_variables};
  while (unifier->numbered.count > goal_variables) {
    Slot slot = VECTOR_POP(unifier->numbered);
    uint32_t unknown = unknown_for(graph, slot);
    unifier->slots.at[slot].number = 0;
    graph->unknowns.at[unknown].uses++;
    VECTOR_PUSH(unifier->pool, graph->uses, unknown);
  }
  VECTOR_PUSH(unifier->pool, graph->members, member);
}

static void add_members(Graph *graph) {
  Proof *proof = graph->proof;
  Unifier *unifier = &proof->unifier;
  uint32_t goal_variables = unifier->numbered.count;
  for (ClassId id = 0; id < proof->classes.count; id++) {
    const Class *class = &proof->classes.at[id];
    if (class->mark)
      add_member(graph, class,
                 hash_thoroughly(class->mark->id, term_hash(resolve(unifier, class->literal))),
                 goal_variables);
  }
}

static int by_value(const void *a, const void *b) {
  return (*(const Colour *)a > *(const Colour *)b) - (*(const Colour *)a < *(const Colour *)b);
}

// Recolours members by their variables and variables by their members. Gives the number of colours.
static uint32_t refine(Graph *graph) {
  for (uint32_t i = 0; i < graph->members.count; i++) {
    Assumption *member = &graph->members.at[i];
    const uint32_t *uses = graph->uses.at;
    member->colour = member->shape;
    for (uint32_t j = 0; j < member->count; j++)
      member->colour =
          hash_thoroughly(member->colour, graph->unknowns.at[uses[member->first + j]].colour);
    for (uint32_t j = 0; j < member->count; j++)
      graph->unknowns.at[uses[member->first + j]].next += hash_thoroughly(member->colour, j + 1);
    control_tick(graph->proof->setting->control);
  }
  graph->sorted.count = 0;
  for (uint32_t i = 0; i < graph->unknowns.count; i++) {
    Unknown *unknown = &graph->unknowns.at[i];
    unknown->colour = hash_thoroughly(unknown->colour, unknown->next);
    unknown->next = 0;
    if (unknown->uses > 1)
      VECTOR_PUSH(graph->proof->pool, graph->sorted, unknown->colour);
  }
  if (graph->sorted.count > 1)
    qsort(graph->sorted.at, graph->sorted.count, sizeof(Colour), by_value);
  uint32_t colours = 0;
  for (uint32_t i = 0; i < graph->sorted.count; i++)
    colours += i == 0 || graph->sorted.at[i] != graph->sorted.at[i - 1];
  return colours;
}

// Sets one variable apart from others of its colour. False if there are no two alike.
static bool single_out(Graph *graph) {
  for (uint32_t i = 1; i < graph->sorted.count; i++) {
    if (graph->sorted.at[i] != graph->sorted.at[i - 1])
      continue;
    Unknown *unknown = graph->unknowns.at;
    while (unknown->colour != graph->sorted.at[i])
      unknown++;
    unknown->colour = hash_thoroughly(unknown->colour, 1);
    return true;
  }
  return false;
}

static int by_colour(const void *a, const void *b) {
  return by_value(&((const Assumption *)a)->colour, &((const Assumption *)b)->colour);
}

// A variable that a dif keeps from something differs from one that is free.
static void colour_by_difs(Graph *graph) {
  Proof *proof = graph->proof;
  Unifier *unifier = &proof->unifier;
  Map seen = {0};
  for (uint32_t i = 0; i < proof->difs.count; i++) {
    Ref sides[] = {deref(unifier, proof->difs.at[i].left), deref(unifier, proof->difs.at[i].right)};
    for (int side = 0; side < 2; side++) {
      Ref other = sides[1 - side];
      if (!term_is_variable(sides[side].term))
        continue;
      uint64_t unknown = map_get(&graph->unknown_of_slot, ref_slot(sides[side]), 0).number;
      uint64_t against = term_index_key(other.term);
      uint64_t identity = against;
      if (term_is_variable(other.term)) {
        against = unifier->slots.at[ref_slot(other)].number;
        identity = (uint64_t)(ref_slot(other) + 1) << 32;
        if (against == 0 && map_get(&graph->unknown_of_slot, ref_slot(other), 0).number == 0)
          continue;
      }
      if (unknown > 0 && map_at(proof->pool, &seen, unknown, identity)->number++ == 0)
        graph->unknowns.at[unknown - 1].colour += hash_thoroughly(1, against + 2);
    }
  }
}

static void push_assumptions(Proof *proof) {
  Graph graph = {.proof = proof};
  add_members(&graph);
  colour_by_difs(&graph);
  do {
    for (uint32_t before = 0, colours = refine(&graph); colours > before; colours = refine(&graph))
      before = colours;
  } while (single_out(&graph));
  if (graph.members.count > 1)
    qsort(graph.members.at, graph.members.count, sizeof(Assumption), by_colour);
  for (uint32_t i = 0; i < graph.members.count; i++) {
    const Class *class = graph.members.at[i].class;
    cell_push(&proof->unifier, class->mark->module);
    cell_push(&proof->unifier, resolve(&proof->unifier, class->literal));
  }
}

// Proofs that differ only in what this leaves out are told apart by counting them.
static uint64_t shape_of(Proof *proof) {
  for (uint32_t i = 0; i < proof->instances.count; i++) {
    Instance *instance = proof->instances.at[i];
    const Clause *clause = instance->clause;
    instance->shape = instance == proof->root ? 0 : map_key(clause);
    for (uint32_t j = 0; j < clause->step_count; j++) {
      const Instance *child = instance->outcomes[j].proved;
      instance->shape = hash_thoroughly(instance->shape, child ? child->shape : j);
      if (clause->steps[j].kind == STEP_PROLOG) {
        Term values =
            resolve_alone(&proof->unifier, (Ref){clause->steps[j].operands, instance->frame});
        instance->shape = hash_thoroughly(instance->shape, term_hash(values));
      }
    }
  }
  return proof->root->shape;
}

Term proof_key(Proof *proof, Distinct distinct) {
  Unifier *unifier = &proof->unifier;
  if (distinct == DISTINCT_PROOF)
    cell_push(unifier, integer_term((int64_t)(shape_of(proof) >> 4)));
  cell_push(unifier, resolve(unifier, proof_goal(proof)));
  if (distinct != DISTINCT_ANSWER)
    push_assumptions(proof);
  cell_push(unifier, difs_resolve(unifier, &proof->difs));
  resolve_end(unifier);
  return cells_close(unifier, TERM_TUPLE, 0);
}
