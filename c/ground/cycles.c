#include "ground/cycles.h"

typedef struct {
  GroundAtom atom;
  uint32_t number;  // of the visit
  uint32_t rule;    // into Graph.by_head
  uint32_t literal; // into that rule's body
} Visit;

// As in Pearce (2016), one array holds both the lowest visit that an atom reaches and, counting
// down from above all visits, its finished component.
typedef struct {
  const Assignment *assignment;
  Cycles cycles;
  Visit *path;
  uint32_t depth;
  GroundAtom *waiting; // left, but not yet in a component
  uint32_t waiting_count;
  uint32_t visits;
  uint32_t next_component;
} Walk;

static GroundAtom next_dependency(const Assignment *assignment, Visit *visit) {
  const Graph *graph = assignment->graph;
  for (; visit->rule < graph->by_head.starts[visit->atom + 1]; visit->rule++, visit->literal = 0) {
    const RuleIndex rule = graph->by_head.rules[visit->rule];
    if (rule_is_live(assignment, rule) && visit->literal < graph->problem.rules[rule].body_length)
      return graph_body(graph, rule).begin[visit->literal++];
  }
  return GROUND_NONE;
}

static void enter(Walk *walk, GroundAtom atom) {
  walk->cycles.component[atom] = ++walk->visits;
  walk->path[walk->depth++] =
      (Visit){atom, walk->visits, walk->assignment->graph->by_head.starts[atom], 0};
}

static void depend(Walk *walk, GroundAtom dependency) {
  uint32_t *lowest = &walk->cycles.component[walk->path[walk->depth - 1].atom];
  const uint32_t reached = walk->cycles.component[dependency];
  walk->cycles.any |= reached <= walk->visits;
  if (reached < *lowest)
    *lowest = reached;
}

static void leave(Walk *walk) {
  const Visit visit = walk->path[--walk->depth];
  uint32_t *component = walk->cycles.component;
  walk->cycles.order[walk->cycles.count++] = visit.atom;
  if (component[visit.atom] == visit.number) {
    while (walk->waiting_count > 0 &&
           component[walk->waiting[walk->waiting_count - 1]] >= visit.number)
      component[walk->waiting[--walk->waiting_count]] = walk->next_component;
    component[visit.atom] = walk->next_component--;
  } else {
    walk->waiting[walk->waiting_count++] = visit.atom;
    depend(walk, visit.atom);
  }
}

Cycles ground_cycles(Workspace *space, const Assignment *assignment) {
  const Graph *graph = assignment->graph;
  const GroundProblem *problem = &graph->problem;
  const uint32_t derived_count = problem->atom_count - problem->assumable_count;
  Walk walk = {.assignment = assignment, .next_component = UINT32_MAX};
  walk.cycles.component = GROUND_TAKE(space, uint32_t, problem->atom_count);
  walk.cycles.order = GROUND_TAKE(space, GroundAtom, derived_count);
  const MemoryMark mark = ground_mark(space);
  walk.path = GROUND_TAKE(space, Visit, derived_count);
  walk.waiting = GROUND_TAKE(space, GroundAtom, derived_count);
  for (GroundAtom root = problem->assumable_count; root < problem->atom_count; root++) {
    if (walk.cycles.component[root] == 0)
      enter(&walk, root);
    while (walk.depth > 0) {
      const GroundAtom next = next_dependency(assignment, &walk.path[walk.depth - 1]);
      if (next == GROUND_NONE)
        leave(&walk);
      else if (walk.cycles.component[next] != 0)
        depend(&walk, next);
      else if (!graph_is_assumable(graph, next))
        enter(&walk, next);
      ground_spend(space, 2);
    }
  }
  ground_release(space, mark);
  return walk.cycles;
}
