#include "forest/kinds.h"

Kinds find_kinds(const Forest *forest, Pool *pool) {
  Kinds kinds = {.unifier = &forest->chart->unifier};
  for (EdgeId id = 0; id < forest->edges.count && forest->chart->has_open_leaves; id++) {
    const Edge *leaf = forest_edge(forest, id);
    if ((leaf->kind != EDGE_ASSUMED && leaf->kind != EDGE_REUSED) || term_is_ground(leaf->term))
      continue;
    map_at(pool, &kinds.is_open, map_key(leaf->node), 0)->number = true;
    for (uint32_t i = 0; i < term_arity(leaf->term); i++)
      if (!term_is_ground(term_arg(leaf->term, i)))
        map_at(pool, &kinds.is_open, map_key(leaf->node), i + 1)->number = true;
  }
  return kinds;
}

Term kind_of_leaf(const Kinds *kinds, const Edge *leaf) {
  if (!map_get(&kinds->is_open, map_key(leaf->node), 0).number)
    return leaf->term;
  uint32_t base = kinds->unifier->cells.count;
  for (uint32_t i = 0; i < term_arity(leaf->term); i++) {
    bool is_open = map_get(&kinds->is_open, map_key(leaf->node), i + 1).number;
    cell_push(kinds->unifier, is_open ? TERM_NIL : term_arg(leaf->term, i));
  }
  return cells_close(kinds->unifier, TERM_TUPLE, base);
}
