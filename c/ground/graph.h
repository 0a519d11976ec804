// A problem with its rules indexed by head and by body, and what follows from a set of assumables.
#ifndef ABDUCE_GROUND_GRAPH_H
#define ABDUCE_GROUND_GRAPH_H

#include "ground/workspace.h"

typedef uint32_t RuleIndex;

#define GROUND_NONE UINT32_MAX

typedef struct {
  const uint32_t *begin;
  const uint32_t *end;
} IndexRange;

#define GROUND_EACH(item, range)                                                                   \
  for (const uint32_t *(item) = (range).begin, *item##_end = (range).end; (item) != item##_end;    \
       (item)++)

typedef struct {
  uint32_t *starts; // by atom, and one more
  RuleIndex *rules;
} RulesByAtom;

typedef struct {
  GroundProblem problem;
  uint32_t literal_count;
  RulesByAtom by_head;
  RulesByAtom by_body;
  uint32_t fact_count;
  GroundAtom *facts; // the heads of bodiless rules
} Graph;

Graph ground_graph(Workspace *space, const GroundProblem *problem);

static inline uint64_t graph_size(const Graph *graph) {
  return (uint64_t)graph->problem.atom_count + graph->problem.rule_count + graph->literal_count;
}

static inline bool graph_is_assumable(const Graph *graph, GroundAtom atom) {
  return atom < graph->problem.assumable_count;
}

static inline GroundAtom graph_head(const Graph *graph, RuleIndex rule) {
  return graph->problem.rules[rule].head;
}

static inline IndexRange rule_body(const GroundProblem *problem, RuleIndex rule) {
  const GroundAtom *body = problem->bodies + problem->rules[rule].body_start;
  return (IndexRange){body, body + problem->rules[rule].body_length};
}

static inline IndexRange graph_body(const Graph *graph, RuleIndex rule) {
  return rule_body(&graph->problem, rule);
}

static inline IndexRange rules_at(const RulesByAtom *index, GroundAtom atom) {
  return (IndexRange){index->rules + index->starts[atom], index->rules + index->starts[atom + 1]};
}

static inline IndexRange graph_rules(const Graph *graph, GroundAtom head) {
  return rules_at(&graph->by_head, head);
}

static inline IndexRange graph_uses(const Graph *graph, GroundAtom atom) {
  return rules_at(&graph->by_body, atom);
}

// The atoms that the rules derive from the atoms added.
typedef struct {
  const Graph *graph;
  Workspace *space;
  bool *holds;
  uint32_t *met;     // by rule: how many of its body atoms hold
  GroundAtom *order; // each atom after the body that derived it
  uint32_t count;
} Closure;

// A new closure, like a cleared one, holds what needs no assumable.
Closure ground_closure(Workspace *space, const Graph *graph);
void ground_closure_clear(Closure *closure);
void ground_closure_add(Closure *closure, GroundAtom atom);
// Goes back to when `count` atoms held.
void ground_closure_undo(Closure *closure, uint32_t count);

// From now on the atom passes for derived, but no rule fires on it.
static inline void closure_exclude(Closure *closure, GroundAtom atom) {
  closure->holds[atom] = true;
}

#endif
