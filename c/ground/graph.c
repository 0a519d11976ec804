#include "ground/graph.h"

// Turns each count into where its atom's rules end. Filling backwards then leaves the starts.
static void reserve(Workspace *space, RulesByAtom *index, uint32_t atom_count) {
  for (GroundAtom atom = 0; atom < atom_count; atom++) {
    index->starts[atom + 1] += index->starts[atom];
    ground_spend(space, 1);
  }
  index->rules = GROUND_TAKE(space, RuleIndex, index->starts[atom_count]);
}

Graph ground_graph(Workspace *space, const GroundProblem *problem) {
  static const GroundAtom no_bodies[1];
  Graph graph = {.problem = *problem};
  if (!problem->bodies)
    graph.problem.bodies = no_bodies;
  graph.by_head.starts = GROUND_TAKE(space, uint32_t, (size_t)problem->atom_count + 1);
  graph.by_body.starts = GROUND_TAKE(space, uint32_t, (size_t)problem->atom_count + 1);
  uint32_t fact_count = 0;
  for (RuleIndex rule = 0; rule < problem->rule_count; rule++) {
    graph.by_head.starts[graph_head(&graph, rule)]++;
    GROUND_EACH(atom, graph_body(&graph, rule)) {
      graph.by_body.starts[*atom]++;
      ground_spend(space, 1);
    }
    graph.literal_count += problem->rules[rule].body_length;
    fact_count += problem->rules[rule].body_length == 0;
    ground_spend(space, 1);
  }
  reserve(space, &graph.by_head, problem->atom_count);
  reserve(space, &graph.by_body, problem->atom_count);
  graph.facts = GROUND_TAKE(space, GroundAtom, fact_count);
  for (RuleIndex rule = problem->rule_count; rule-- > 0;) {
    graph.by_head.rules[--graph.by_head.starts[graph_head(&graph, rule)]] = rule;
    GROUND_EACH(atom, graph_body(&graph, rule)) {
      graph.by_body.rules[--graph.by_body.starts[*atom]] = rule;
      ground_spend(space, 1);
    }
    if (problem->rules[rule].body_length == 0)
      graph.facts[graph.fact_count++] = graph_head(&graph, rule);
    ground_spend(space, 1);
  }
  return graph;
}

Closure ground_closure(Workspace *space, const Graph *graph) {
  Closure closure = {.graph = graph, .space = space};
  closure.holds = GROUND_TAKE(space, bool, graph->problem.atom_count);
  closure.met = GROUND_TAKE(space, uint32_t, graph->problem.rule_count);
  closure.order = GROUND_TAKE(space, GroundAtom, graph->problem.atom_count);
  ground_closure_clear(&closure);
  return closure;
}

void ground_closure_clear(Closure *closure) {
  ground_closure_undo(closure, 0);
  for (uint32_t i = 0; i < closure->graph->fact_count; i++)
    ground_closure_add(closure, closure->graph->facts[i]);
}

void ground_closure_add(Closure *closure, GroundAtom atom) {
  if (closure->holds[atom])
    return;
  const Graph *graph = closure->graph;
  uint32_t next = closure->count;
  closure->holds[atom] = true;
  closure->order[closure->count++] = atom;
  for (; next < closure->count; next++) {
    const IndexRange uses = graph_uses(graph, closure->order[next]);
    GROUND_EACH(use, uses) {
      const GroundRule *rule = &graph->problem.rules[*use];
      if (++closure->met[*use] == rule->body_length && !closure->holds[rule->head]) {
        closure->holds[rule->head] = true;
        closure->order[closure->count++] = rule->head;
      }
    }
    ground_spend(closure->space, 1 + uses.end - uses.begin);
  }
}

void ground_closure_undo(Closure *closure, uint32_t count) {
  while (closure->count > count) {
    const GroundAtom atom = closure->order[--closure->count];
    closure->holds[atom] = false;
    GROUND_EACH(use, graph_uses(closure->graph, atom))
      closure->met[*use]--;
    ground_spend(closure->space, 1);
  }
}
