// Under `inherited`, no literal may become identical to a head above it. The chart has refused
// those that were so when they were reached. This refuses those that later bindings or merges make
// so.
#include "chart/plan.h"
#include "graph/merges.h"

typedef struct {
  Merges *merges;
  Pool *scratch;
  VECTOR(const Link *) waiting;
  Map is_met; // by edge, and by the link above it
} CircleFinder;

// NO_TERM if the unfolding does not know its variables.
static Ref arguments_of(const Merges *merges, const Edge *edge) {
  const Copy *copy = copy_of_edge(merges->unfolding, edge);
  Term term = edge->term;
  if (!copy && !term_is_ground(term))
    return (Ref){NO_TERM, 0};
  uint32_t width = edge_is_leaf(edge) ? term_arity(term) : tuple_width(term);
  Store *store = merges->unifier->store;
  return (Ref){width > 0 ? store_compound(store, TERM_TUPLE, width, term_compound(term)->args)
                         : store->empty_tuple,
               copy ? copy->frame : 0};
}

static void forbid_circle(CircleFinder *finder, Ref head, const Link *above, const Link *beneath) {
  Merges *merges = finder->merges;
  Frozen *frozen = merges->frozen;
  Ref literal = arguments_of(merges, beneath->right);
  Literals same = {0};
  if (literal.term == NO_TERM ||
      !push_unifier(merges, ATOM_CHECKED, head, literal, finder->scratch, &same))
    return;
  Literal marker = merges_marker(merges, &above->clause);
  VECTOR_PUSH(finder->scratch, same, marker);
  AtomId circle = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_CHECKED});
  for (uint32_t i = 0; i < same.count; i++)
    VECTOR_PUSH(frozen->pool, frozen->graph.bodies, same.at[i]);
  graph_add_rule(frozen->pool, &frozen->graph, circle, 0);
  merges_require(merges, above, marker);
  merges_require(merges, beneath, negative(circle));
}

static void descend(CircleFinder *finder, const Edge *edge, const Link *above) {
  if (!edge || !copy_of_edge(finder->merges->unfolding, edge) ||
      map_at(finder->scratch, &finder->is_met, map_key(edge), map_key(above))->number++ > 0)
    return;
  for (const Link *link = edge->links; link; link = link->next)
    VECTOR_PUSH(finder->scratch, finder->waiting, link);
}

static void search_beneath(CircleFinder *finder, const Edge *answer, const Link *above) {
  Ref head = arguments_of(finder->merges, answer);
  VECTOR_PUSH(finder->scratch, finder->waiting, above);
  while (finder->waiting.count > 0) {
    const Link *link = VECTOR_POP(finder->waiting);
    control_tick(finder->scratch->control);
    if (link->right && link->right->kind != EDGE_CUT_OFF && link->left &&
        link->left->kind == EDGE_ITEM &&
        ((const Node *)link->left->node)->step->callee == above->clause->predicate)
      forbid_circle(finder, head, above, link);
    descend(finder, link->left, above);
    descend(finder, link->right, above);
  }
}

void forbid_circles(Merges *merges, Pool *scratch) {
  const Forest *forest = merges->frozen->forest;
  CircleFinder finder = {merges, .scratch = scratch};
  for (EdgeId id = 0; id < forest->edges.count && forest->chart->has_open_heads; id++) {
    const Edge *edge = forest->edges.at[id];
    for (const Link *link = edge->links; link; link = link->next)
      if (link->clause && clause_may_explain_itself(link->clause) &&
          copy_of_edge(merges->unfolding, edge))
        search_beneath(&finder, edge, link);
  }
}
