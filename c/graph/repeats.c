// A body that has an atom twice makes all below it look shared, which weakens every bound. But
// where only assumptions cost, and more of them never help, one proof of the atom serves both uses.
#include "graph/freeze.h"

static bool more_never_helps(const Graph *graph) {
  bool holds = true;
  for (const Atom *atom = graph->atoms.at; atom < graph->atoms.at + graph->atoms.count; atom++)
    holds &= atom->kind <= ATOM_HYPOTHESIS && !atom->is_reuse;
  for (RuleId rule = 0; rule < graph->rules.count && holds; rule++) {
    AtomId head = head_of(graph, rule);
    holds = graph->rules.at[rule].penalty == 0 || head == graph->goal;
    EACH_LITERAL(literal, graph, rule)
      holds &= !is_negative(*literal) || kind_of(graph, head) == ATOM_DERIVED;
  }
  return holds;
}

// The uses of an atom are listed in the order of the rules.
static bool has_repeats(const Graph *graph, const GraphIndex *index) {
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    for (uint32_t use = index->use_starts[atom] + 1; use < index->use_starts[atom + 1]; use++)
      if (index->uses[use] == index->uses[use - 1] && kind_of(graph, atom) == ATOM_DERIVED)
        return true;
  return false;
}

void drop_repeats(Frozen *frozen) {
  Graph *graph = &frozen->graph;
  if (frozen->forest->chart->has_open_heads || !has_repeats(graph, &frozen->index) ||
      !more_never_helps(graph))
    return;
  RuleId *met_in = POOL_ARRAY(frozen->pool, RuleId, positive(graph->atoms.count)); // one past it
  graph->bodies.count = 0;
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    uint32_t start = graph->bodies.count;
    EACH_LITERAL(literal, graph, rule) {
      if (met_in[*literal] != rule + 1)
        graph->bodies.at[graph->bodies.count++] = *literal;
      met_in[*literal] = rule + 1;
    }
    graph->rules.at[rule].start = start;
    graph->rules.at[rule].end = graph->bodies.count;
  }
  frozen->index = graph_index(frozen->pool, graph);
  frozen->lacks_repeats = true;
}
