// An explanation as one term, whatever the order of its assumptions and the names of its variables.
// Variables that the goal does not have are told apart by colour refinement, as in graph
// isomorphism. Where that leaves some alike, they are singled out one at a time, and the result can
// depend on which comes first. So each earlier explanation with the same colours is tried as a
// guide.
#include <stdlib.h>

#include "proof/proof.h"

typedef uint64_t Colour;

typedef struct {
  const Class *class;
  Colour shape;
  Colour colour;
  uint32_t first; // into `uses`
  uint32_t count;
} ColouredClass;

typedef struct {
  Colour colour;
  Colour next;
  uint32_t uses;
} ColouredVariable;

// How the key of an explanation came about: the summary after each variable was singled out.
typedef struct Guide {
  const struct Guide *next; // with the same first summary
  VECTOR(Colour) summaries;
  Term key;
} Guide;

typedef struct {
  Proof *proof;
  VECTOR(ColouredClass) members;
  VECTOR(uint32_t) uses;
  VECTOR(ColouredVariable) unknowns;
  VECTOR(Colour) sorted;
  VECTOR(uint32_t) apart; // pairs of unknowns that a dif joins
  Colour summary;         // of all the colours
  uint32_t goal_variables;
  Map unknown_of_slot;
} Colouring;

static uint32_t unknown_for(Colouring *graph, Slot slot) {
  Pool *pool = graph->proof->pool;
  MapValue *known = map_at(pool, &graph->unknown_of_slot, slot, 0);
  if (known->number == 0) {
    VECTOR_PUSH(pool, graph->unknowns, (ColouredVariable){0});
    known->number = graph->unknowns.count;
  }
  return (uint32_t)known->number - 1;
}

// Takes back the numbers that `resolve` gave past those of the goal.
static void add_member(Colouring *graph, const Class *class, Colour shape,
                       uint32_t goal_variables) {
  Unifier *unifier = &graph->proof->unifier;
  ColouredClass member = {class, shape, 0, graph->uses.count,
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

static void add_members(Colouring *graph) {
  Proof *proof = graph->proof;
  Unifier *unifier = &proof->unifier;
  uint32_t goal_variables = graph->goal_variables = unifier->numbered.count;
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
static uint32_t refine(Colouring *graph) {
  for (uint32_t i = 0; i < graph->members.count; i++) {
    ColouredClass *member = &graph->members.at[i];
    const uint32_t *uses = graph->uses.at;
    member->colour = member->shape;
    for (uint32_t j = 0; j < member->count; j++)
      member->colour =
          hash_thoroughly(member->colour, graph->unknowns.at[uses[member->first + j]].colour);
    for (uint32_t j = 0; j < member->count; j++)
      graph->unknowns.at[uses[member->first + j]].next += hash_thoroughly(member->colour, j + 1);
    control_tick(graph->proof->setting->control);
  }
  for (uint32_t i = 0; i < graph->apart.count; i++)
    graph->unknowns.at[graph->apart.at[i]].next +=
        hash_thoroughly(graph->unknowns.at[graph->apart.at[i ^ 1]].colour, 0);
  graph->sorted.count = 0;
  graph->summary = 0;
  for (uint32_t i = 0; i < graph->unknowns.count; i++) {
    ColouredVariable *unknown = &graph->unknowns.at[i];
    unknown->colour = hash_thoroughly(unknown->colour, unknown->next);
    unknown->next = 0;
    graph->summary += unknown->colour;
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

static void refine_fully(Colouring *graph) {
  for (uint32_t before = 0, colours = refine(graph); colours > before; colours = refine(graph))
    before = colours;
}

// The least colour that two variables have. False if there are no two alike.
static bool find_tie(const Colouring *graph, Colour *tied) {
  for (uint32_t i = 1; i < graph->sorted.count; i++) {
    *tied = graph->sorted.at[i];
    if (*tied == graph->sorted.at[i - 1])
      return true;
  }
  return false;
}

// Sets apart the first variable of that colour from `first` on, and gives the one after it, or 0.
static uint32_t single_out(Colouring *graph, Colour tied, uint32_t first) {
  for (uint32_t i = first; i < graph->unknowns.count; i++) {
    if (graph->unknowns.at[i].colour == tied) {
      graph->unknowns.at[i].colour = hash_thoroughly(tied, 1);
      refine_fully(graph);
      return i + 1;
    }
  }
  return 0;
}

static int by_colour(const void *a, const void *b) {
  return by_value(&((const ColouredClass *)a)->colour, &((const ColouredClass *)b)->colour);
}

static void keep_apart(Colouring *graph, uint32_t unknown, Ref other, uint64_t against) {
  Pool *pool = graph->proof->pool;
  uint64_t partner = term_is_variable(other.term)
                         ? map_get(&graph->unknown_of_slot, ref_slot(other), 0).number
                         : 0;
  graph->unknowns.at[unknown].colour += hash_thoroughly(1, against + 2);
  graph->unknowns.at[unknown].uses += partner > 0;
  if (partner > unknown + 1) {
    VECTOR_PUSH(pool, graph->apart, unknown);
    VECTOR_PUSH(pool, graph->apart, (uint32_t)partner - 1);
  }
}

// A variable that a dif keeps from something differs from one that is free.
static void colour_by_difs(Colouring *graph) {
  Proof *proof = graph->proof;
  Unifier *unifier = &proof->unifier;
  Map seen = {0};
  for (uint32_t i = 0; i < proof->difs.count; i++) {
    Ref sides[] = {deref(unifier, proof->difs.at[i].left), deref(unifier, proof->difs.at[i].right)};
    if (unifier_compare(unifier, sides[0], sides[1]) == TERMS_APART)
      continue;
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
        keep_apart(graph, (uint32_t)unknown - 1, other, against);
    }
  }
}

// The assumptions in the order of their colours, and the difs.
static Term write_assumptions(Colouring *graph) {
  Unifier *unifier = &graph->proof->unifier;
  uint32_t base = unifier->cells.count;
  if (graph->members.count > 1)
    qsort(graph->members.at, graph->members.count, sizeof(ColouredClass), by_colour);
  for (uint32_t i = 0; i < graph->members.count; i++) {
    const Class *class = graph->members.at[i].class;
    cell_push(unifier, class->mark->module);
    cell_push(unifier, resolve(unifier, class->literal));
  }
  cell_push(unifier, difs_resolve(unifier, &graph->proof->difs));
  while (unifier->numbered.count > graph->goal_variables)
    unifier->slots.at[VECTOR_POP(unifier->numbered)].number = 0;
  return cells_close(unifier, TERM_TUPLE, base);
}

// A choice of the variable to single out, with the colours before it.
typedef struct {
  ColouredVariable *before;
  Colour tied;
  uint32_t next;
} TieBreak;

static ColouredVariable *copy_colours(const Colouring *graph) {
  size_t bytes = graph->unknowns.count * sizeof(ColouredVariable);
  return pool_copy(graph->proof->pool, graph->unknowns.at, bytes);
}

// Whether some order of singling out gives the guide's key. It leaves the colours as they were.
static bool follows_guide(Colouring *graph, const Guide *guide, Colour tied) {
  VECTOR(TieBreak) forks = {0};
  VECTOR_PUSH(graph->proof->pool, forks, (TieBreak){copy_colours(graph), tied, 0});
  while (forks.count > 0) {
    TieBreak *fork = &VECTOR_LAST(forks);
    memcpy(graph->unknowns.at, fork->before, graph->unknowns.count * sizeof(ColouredVariable));
    fork->next = single_out(graph, fork->tied, fork->next);
    if (fork->next == 0) {
      forks.count--;
    } else if (graph->summary != guide->summaries.at[forks.count - 1]) {
      continue;
    } else if (forks.count < guide->summaries.count && find_tie(graph, &tied)) {
      ColouredVariable *before = copy_colours(graph);
      VECTOR_PUSH(graph->proof->pool, forks, (TieBreak){before, tied, 0});
    } else if (write_assumptions(graph) == guide->key) {
      return true;
    }
  }
  return false;
}

static Term key_of_assumptions(Proof *proof) {
  Setting *setting = proof->setting;
  Colouring graph = {.proof = proof};
  Colour tied;
  add_members(&graph);
  colour_by_difs(&graph);
  refine_fully(&graph);
  if (!find_tie(&graph, &tied))
    return write_assumptions(&graph);
  Colour summary = graph.summary;
  const Guide *earlier = map_get(&setting->guides, summary, 0).pointer;
  for (const Guide *guide = earlier; guide; guide = guide->next)
    if (follows_guide(&graph, guide, tied))
      return guide->key;
  Guide *guide = POOL_NEW(setting->pool, Guide);
  do {
    (void)single_out(&graph, tied, 0);
    VECTOR_PUSH(setting->pool, guide->summaries, graph.summary);
  } while (find_tie(&graph, &tied));
  guide->next = earlier;
  guide->key = write_assumptions(&graph);
  map_at(setting->pool, &setting->guides, summary, 0)->pointer = guide;
  return guide->key;
}

static Term shape_of_step(Unifier *unifier, const Instance *instance, uint32_t index) {
  const Step *step = &instance->clause->steps[index];
  const Instance *child = instance->outcomes[index].proved;
  if (step->kind == STEP_PROLOG)
    return resolve_alone(unifier, (Ref){step->operands, instance->frame});
  return child ? child->shape : TERM_NIL;
}

// A query may begin again and read its input by another clause. So the goal, and the helpers that
// read input, add nothing of their own to a shape.
static Term shape_of_reader(Unifier *unifier, const Instance *instance) {
  const Clause *clause = instance->clause;
  uint32_t base = unifier->cells.count;
  bool spells = clause_reads_input(clause) && step_lists_strings(clause->steps);
  for (uint32_t i = spells ? 2 : 0; i < clause->step_count; i++) {
    Term part = shape_of_step(unifier, instance, i);
    if (part != TERM_NIL)
      cell_push(unifier, part);
  }
  return unifier->cells.count == base + 1 ? VECTOR_POP(unifier->cells)
                                          : cells_close(unifier, TERM_TUPLE, base);
}

// The clauses of a proof and the values of its Prolog goals, as one interned term.
static Term shape_of(Proof *proof) {
  Unifier *unifier = &proof->unifier;
  for (uint32_t i = 0; i < proof->instances.count; i++) {
    Instance *instance = proof->instances.at[i];
    const Clause *clause = instance->clause;
    if (instance == proof->root || clause_reads_input(clause)) {
      instance->shape = shape_of_reader(unifier, instance);
      continue;
    }
    uint32_t base = unifier->cells.count;
    cell_push(unifier, integer_term((int64_t)map_key(clause)));
    for (uint32_t j = 0; j < clause->step_count; j++) {
      Term part = shape_of_step(unifier, instance, j);
      cell_push(unifier, part);
    }
    instance->shape = cells_close(unifier, TERM_TUPLE, base);
  }
  return proof->root->shape;
}

Term proof_key(Proof *proof, Distinct distinct) {
  Unifier *unifier = &proof->unifier;
  if (distinct == DISTINCT_PROOF) {
    cell_push(unifier, shape_of(proof));
    cell_push(unifier, integer_term((uint32_t)proof->edits));
  }
  cell_push(unifier, resolve(unifier, proof_goal(proof)));
  Term rest =
      distinct == DISTINCT_ANSWER ? difs_resolve(unifier, &proof->difs) : key_of_assumptions(proof);
  cell_push(unifier, rest);
  resolve_end(unifier);
  return cells_close(unifier, TERM_TUPLE, 0);
}
