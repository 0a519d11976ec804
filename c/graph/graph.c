#include "graph/graph.h"

AtomId graph_add_atom(Pool *pool, Graph *graph, Atom atom) {
  atom.first_rule = atom.end_rule = 0;
  VECTOR_PUSH(pool, graph->atoms, atom);
  return graph->atoms.count - 1;
}

void graph_add_rule(Pool *pool, Graph *graph, AtomId head, Cost penalty) {
  Atom *atom = &graph->atoms.at[head];
  uint32_t start = graph->rules.count > 0 ? VECTOR_LAST(graph->rules).end : 0;
  if (atom->first_rule == atom->end_rule)
    atom->first_rule = atom->end_rule = graph->rules.count;
  assert(atom->end_rule == graph->rules.count);
  atom->end_rule++;
  VECTOR_RESERVE(pool, graph->bodies, 1);
  VECTOR_PUSH(pool, graph->rules, (Rule){head, start, graph->bodies.count, penalty});
  control_tick(pool->control);
}

static bool may_stand_under(const Graph *graph, Literal literal, AtomId head) {
  AtomId atom = atom_of(literal);
  if (atom >= graph->atoms.count || atom == graph->goal || atom == graph->conflict)
    return false;
  if (is_negative(literal) || kind_of(graph, head) == ATOM_CHECKED)
    return kind_of(graph, atom) == ATOM_CHECKED || kind_of(graph, atom) == ATOM_HYPOTHESIS ||
           kind_of(graph, atom) == ATOM_EQUATION || kind_of(graph, atom) == ATOM_DEFENCE;
  return kind_of(graph, atom) != ATOM_CHECKED;
}

bool graph_is_sound(const Graph *graph) {
  const Atom *goal = &graph->atoms.at[graph->goal];
  bool is_sound = goal->end_rule == goal->first_rule + 1;
  for (AtomId head = 0; head < graph->atoms.count; head++) {
    is_sound &= graph->atoms.at[head].price >= 0;
    EACH_RULE(rule, graph, head) {
      is_sound &= head_of(graph, rule) == head && !is_assumable(graph, head);
      EACH_LITERAL(literal, graph, rule)
        is_sound &= may_stand_under(graph, *literal, head);
    }
  }
  return is_sound;
}

static void index_uses(Pool *pool, const Graph *graph, GraphIndex *index) {
  uint32_t *starts = POOL_ARRAY(pool, uint32_t, graph->atoms.count + 2);
  RuleId *uses = POOL_ARRAY(pool, RuleId, graph->bodies.count);
  for (uint32_t i = 0; i < graph->bodies.count; i++)
    starts[atom_of(graph->bodies.at[i]) + 2] += !is_negative(graph->bodies.at[i]);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    starts[atom + 2] += starts[atom + 1];
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    EACH_LITERAL(literal, graph, rule)
      if (!is_negative(*literal))
        uses[starts[atom_of(*literal) + 1]++] = rule;
  index->use_starts = starts;
  index->uses = uses;
}

static Components order_atoms(Pool *pool, const Graph *graph) {
  uint32_t *starts = POOL_ARRAY(pool, uint32_t, graph->atoms.count + 1);
  uint32_t *targets = POOL_ARRAY(pool, uint32_t, graph->bodies.count);
  uint32_t count = 0;
  for (AtomId head = 0; head < graph->atoms.count; head++) {
    EACH_RULE(rule, graph, head)
      EACH_LITERAL(literal, graph, rule)
        targets[count++] = atom_of(*literal);
    starts[head + 1] = count;
  }
  return find_components(pool, (Digraph){graph->atoms.count, starts, targets});
}

GraphIndex graph_index(Pool *pool, const Graph *graph) {
  bool *is_cyclic = POOL_ARRAY(pool, bool, graph->atoms.count);
  GraphIndex index = {.components = order_atoms(pool, graph), .is_cyclic = is_cyclic};
  index_uses(pool, graph, &index);
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    AtomId head = head_of(graph, rule);
    EACH_LITERAL(literal, graph, rule) {
      if (index.components.of_node[atom_of(*literal)] != index.components.of_node[head])
        continue;
      index.has_cycle = is_cyclic[head] = true;
      index.has_negative_cycle |= is_negative(*literal);
    }
  }
  return index;
}
