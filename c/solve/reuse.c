// A hypothesis can be reused only to the right of a rule that assumes it. The clauses of a model
// know nothing of order, so a tree that breaks it gets this one: if the rules on the way down to
// the reuse are picked, then so is one that assumes the hypothesis under a literal to the left of
// that way.
#include "solve/model.h"

static void mark(Model *model, Literal literal) {
  if (!is_negative(literal) && !model->marks[atom_of(literal)]++)
    VECTOR_PUSH(model->sat->pool, model->atoms, atom_of(literal));
}

static void mark_left_of(Model *model, const Misuse *misuse) {
  const Graph *graph = &model->problem->graph;
  model->atoms.count = 0;
  for (uint32_t i = 0; i < misuse->way.count; i++)
    for (uint32_t at = graph->rules.at[misuse->way.at[i].rule].start;
         at + 1 < misuse->way.at[i].next; at++)
      mark(model, graph->bodies.at[at]);
  for (uint32_t i = 0; i < model->atoms.count; i++)
    EACH_RULE(rule, graph, model->atoms.at[i])
      EACH_LITERAL(literal, graph, rule)
        mark(model, *literal);
  sat_spend(model->sat, 8 * (Effort)model->atoms.count);
}

// The picks of an atom that a tree uses twice do not say which use they belong to.
static bool push_way(Model *model, const Misuse *misuse) {
  const Problem *problem = model->problem;
  for (uint32_t i = 0; i < misuse->way.count; i++) {
    RuleId rule = misuse->way.at[i].rule;
    AtomId head = head_of(&problem->graph, rule);
    if (problem->is_shared[head] && model->picks[rule] != positive(head))
      return false;
    VECTOR_PUSH(model->sat->pool, model->clause, negated(model->picks[rule]));
  }
  return true;
}

bool model_is_in_order(Model *model) {
  const Graph *graph = &model->problem->graph;
  const Misuse *misuse;
  (void)realize_picks(model, &misuse);
  model->clause.count = 0;
  if (!misuse || !push_way(model, misuse))
    return true;
  bool is_met = false;
  mark_left_of(model, misuse);
  EACH_USE(rule, &model->problem->index, misuse->hypothesis) {
    AtomId head = head_of(graph, *rule);
    if (!model->marks[head] || graph->atoms.at[head].is_reuse)
      continue;
    is_met |= sat_holds(model->sat, model->picks[*rule]);
    VECTOR_PUSH(model->sat->pool, model->clause, model->picks[*rule]);
  }
  while (model->atoms.count > 0)
    model->marks[VECTOR_POP(model->atoms)] = 0;
  if (!is_met)
    model_demand(model);
  return is_met;
}
