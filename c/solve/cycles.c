// The clauses of a model let atoms on a cycle prove each other, and use each other. Such an
// assignment gets the clause that it breaks (Lin and Zhao 2004), when it is met.
#include "solve/model.h"

static bool needs_founding(const Model *model, AtomId atom) {
  const Problem *problem = model->problem;
  return problem->index.is_cyclic[atom] && model_holds(model, atom) &&
         (kind_of(&problem->graph, atom) == ATOM_DERIVED || !problem->is_monotone);
}

// The marked atoms are those that are not founded yet.
static bool leads_to_marked(const Model *model, RuleId rule) {
  EACH_LITERAL(literal, &model->problem->graph, rule)
    if (!is_negative(*literal) && model->marks[atom_of(*literal)])
      return true;
  return false;
}

static void try_to_found(Model *model, RuleId rule) {
  AtomId head = head_of(&model->problem->graph, rule);
  model->sat->effort += 4;
  if (!model->marks[head] || !sat_holds(model->sat, model->picks[rule]) ||
      leads_to_marked(model, rule))
    return;
  model->marks[head] = false;
  model->chosen[head] = rule;
  VECTOR_PUSH(model->sat->pool, model->atoms, head);
}

static bool found_component(Model *model, uint32_t component) {
  const Graph *graph = &model->problem->graph;
  const Components *components = &model->problem->index.components;
  model->atoms.count = model->clause.count = 0;
  EACH_MEMBER(atom, components, component)
    model->marks[*atom] = needs_founding(model, *atom);
  EACH_MEMBER(atom, components, component)
    EACH_RULE(rule, graph, *atom)
      try_to_found(model, rule);
  while (model->atoms.count > 0) {
    AtomId founded = VECTOR_POP(model->atoms);
    EACH_USE(rule, &model->problem->index, founded)
      try_to_found(model, *rule);
  }
  AtomId unfounded = NO_ATOM;
  EACH_MEMBER(atom, components, component) {
    if (!model->marks[*atom])
      continue;
    unfounded = *atom;
    EACH_RULE(rule, graph, *atom)
      if (!leads_to_marked(model, rule))
        VECTOR_PUSH(model->sat->pool, model->clause, model->picks[rule]);
  }
  EACH_MEMBER(atom, components, component)
    model->marks[*atom] = false;
  if (unfounded != NO_ATOM)
    VECTOR_PUSH(model->sat->pool, model->clause, negative(unfounded));
  return unfounded == NO_ATOM;
}

bool model_is_founded(Model *model) {
  const GraphIndex *index = &model->problem->index;
  const Components *components = &index->components;
  sat_spend(model->sat, components->count);
  for (uint32_t component = 0; component < components->count; component++) {
    if (index->is_cyclic[components->members[components->starts[component]]] &&
        !found_component(model, component)) {
      model_demand(model);
      return false;
    }
  }
  return true;
}

static void mark_reached(Model *model) {
  const Graph *graph = &model->problem->graph;
  Atoms *reached = &model->atoms;
  reached->count = 0;
  VECTOR_PUSH(model->sat->pool, *reached, graph->goal);
  model->marks[graph->goal] = true;
  for (uint32_t i = 0; i < reached->count; i++) {
    EACH_RULE(rule, graph, reached->at[i]) {
      if (!sat_holds(model->sat, model->picks[rule]))
        continue;
      EACH_LITERAL(literal, graph, rule)
        if (!is_negative(*literal) && !model->marks[atom_of(*literal)]++)
          VECTOR_PUSH(model->sat->pool, *reached, atom_of(*literal));
    }
  }
}

static bool is_stray(const Model *model, AtomId atom) {
  return kind_of(&model->problem->graph, atom) == ATOM_DERIVED && model_holds(model, atom) &&
         !model->marks[atom];
}

bool model_is_connected(Model *model) {
  const Graph *graph = &model->problem->graph;
  AtomId stray = NO_ATOM;
  mark_reached(model);
  model->clause.count = 0;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    if (!is_stray(model, atom))
      continue;
    stray = atom;
    EACH_USE(rule, &model->problem->index, atom)
      if (!is_stray(model, head_of(graph, *rule)))
        VECTOR_PUSH(model->sat->pool, model->clause, model->picks[*rule]);
  }
  while (model->atoms.count > 0)
    model->marks[VECTOR_POP(model->atoms)] = 0;
  sat_spend(model->sat, graph->atoms.count);
  if (stray == NO_ATOM)
    return true;
  VECTOR_PUSH(model->sat->pool, model->clause, negative(stray));
  model_demand(model);
  return false;
}
