// What the rules of a derived atom say of the variables.
#include "solve/network.h"

static bool has_one_rule(const Graph *graph, AtomId atom) {
  return graph->atoms.at[atom].end_rule == graph->atoms.at[atom].first_rule + 1;
}

static bool all_rules_take(const Model *model, const Network *network, AtomId atom, Label label) {
  const Graph *graph = &model->problem->graph;
  EACH_RULE(rule, graph, atom) {
    bool takes = !rule_is_live(model, rule);
    EACH_LITERAL(literal, graph, rule) {
      Label own = label_of_member(graph, network, *literal);
      takes |= own.variable == label.variable && own.value == label.value;
    }
    if (!takes)
      return false;
  }
  return true;
}

// Of several labels it takes the last, since a rule names its causes before its effect.
static void label_atom(const Model *model, Network *network, AtomId atom) {
  const Graph *graph = &model->problem->graph;
  EACH_RULE(rule, graph, atom) {
    if (!rule_is_live(model, rule))
      continue;
    EACH_LITERAL(literal, graph, rule) {
      Label own = label_of_member(graph, network, *literal);
      if (own.variable != NO_VARIABLE && all_rules_take(model, network, atom, own))
        network->labels[atom] = own;
    }
    return;
  }
}

bool may_have_a_label(const Model *model, AtomId atom) {
  const Graph *graph = &model->problem->graph;
  return kind_of(graph, atom) == ATOM_DERIVED && !sat_denies(model->sat, positive(atom)) &&
         (graph->atoms.at[atom].family > 0 || !has_one_rule(graph, atom));
}

void hand_up_labels(const Model *model, Network *network) {
  const Graph *graph = &model->problem->graph;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (may_have_a_label(model, atom))
      label_atom(model, network, atom);
}

static void open_rule(Pool *pool, const Model *model, RuleId rule, Atoms *body) {
  EACH_LITERAL(literal, &model->problem->graph, rule)
    if (!is_negative(*literal) && !model->marks[atom_of(*literal)]++)
      VECTOR_PUSH(pool, *body, atom_of(*literal));
}

void read_body(Pool *pool, const Model *model, const Network *network, RuleId rule, Atoms *body) {
  const Graph *graph = &model->problem->graph;
  body->count = 0;
  open_rule(pool, model, rule, body);
  for (uint32_t i = 0; i < body->count && body->count < LONGEST_READ_BODY; i++)
    if (network->labels[body->at[i]].variable == NO_VARIABLE && has_one_rule(graph, body->at[i]))
      open_rule(pool, model, graph->atoms.at[body->at[i]].first_rule, body);
  for (uint32_t i = 0; i < body->count; i++)
    model->marks[body->at[i]] = 0;
  control_tick(pool->control);
}
