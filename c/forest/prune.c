#include "forest/prune.h"

struct Bottlenecks {
  Forest *forest;
  Cost *least;       // by edge: the dearest step of the derivation in which that is cheapest
  const Link **best; // by edge: the link of that derivation
};

static Cost *least_price(Pool *pool, Map *prices, const Edge *leaf, Term literal) {
  MapValue *known = map_at(pool, prices, map_key(leaf->node), literal);
  if (!known->pointer) {
    known->pointer = pool_take(pool, sizeof(Cost));
    *(Cost *)known->pointer = COST_INFINITE;
  }
  return known->pointer;
}

// A literal with variables may merge with any other of its predicate.
static void price_leaves(const Forest *forest, Cost *least) {
  const Term open = TERM_ANY_WORD;
  const Term all = TERM_ANY_WORDS;
  Pool *pool = pool_open(forest->pool->control);
  Map prices = {0};
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest_edge(forest, id);
    if (leaf->kind != EDGE_ASSUMED)
      continue;
    Cost *own = least_price(pool, &prices, leaf, term_is_ground(leaf->term) ? leaf->term : open);
    Cost *any = least_price(pool, &prices, leaf, all);
    *own = cost_min(*own, leaf_price(leaf));
    *any = cost_min(*any, leaf_price(leaf));
  }
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest_edge(forest, id);
    least[id] = edge_is_leaf(leaf) ? 0 : COST_INFINITE;
    if (leaf->kind == EDGE_ASSUMED)
      least[id] = cost_min(
          *least_price(pool, &prices, leaf, open),
          *least_price(pool, &prices, leaf, term_is_ground(leaf->term) ? leaf->term : all));
  }
  pool_close(pool);
}

static Cost bottleneck_of(const Bottlenecks *bottlenecks, const Link *link) {
  Cost left = link->left ? bottlenecks->least[edge_id(link->left)] : 0;
  Cost right = link->right ? bottlenecks->least[edge_id(link->right)] : 0;
  return cost_max(link->cost, cost_max(left, right));
}

Bottlenecks *find_bottlenecks(Forest *forest) {
  Bottlenecks *found = POOL_NEW(forest->pool, Bottlenecks);
  *found = (Bottlenecks){forest, POOL_ARRAY(forest->pool, Cost, forest->edges.count),
                         POOL_ARRAY(forest->pool, const Link *, forest->edges.count)};
  price_leaves(forest, found->least);
  for (bool changed = true; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++, control_tick(forest->pool->control)) {
      for (const Link *link = forest_edge(forest, id)->links; link; link = link->next) {
        if (bottleneck_of(found, link) >= found->least[id])
          continue;
        found->least[id] = bottleneck_of(found, link);
        found->best[id] = link;
        changed = true;
      }
    }
  }
  return found;
}

Cost guess_cost(const Bottlenecks *bottlenecks) {
  const Forest *forest = bottlenecks->forest;
  Pool *pool = pool_open(forest->pool->control);
  bool *is_met = POOL_ARRAY(pool, bool, forest->edges.count);
  Map is_paid = {0};
  Cost sum = 0;
  VECTOR(const Edge *) waiting = {0};
  VECTOR_PUSH(pool, waiting, forest->top);
  while (waiting.count > 0) {
    const Edge *edge = VECTOR_POP(waiting);
    if (!edge || is_met[edge_id(edge)])
      continue;
    is_met[edge_id(edge)] = true;
    const Link *link = bottlenecks->best[edge_id(edge)];
    if (link) {
      sum += link->cost;
      VECTOR_PUSH(pool, waiting, link->left);
      VECTOR_PUSH(pool, waiting, link->right);
    } else if (edge->kind == EDGE_ASSUMED &&
               map_at(pool, &is_paid, map_key(edge->node), edge->term)->number++ == 0) {
      sum += bottlenecks->least[edge_id(edge)];
    }
  }
  pool_close(pool);
  return cost_max(sum, forest->top->inside);
}

Cost least_bottleneck(const Bottlenecks *bottlenecks) {
  return bottlenecks->least[edge_id(bottlenecks->forest->top)];
}

static Edge *copy_of(Edge *copies, Edge *edge) {
  return !edge || edge_is_leaf(edge) ? edge : &copies[edge_id(edge)];
}

static void copy_links(const Bottlenecks *bottlenecks, Cost reach, Edge *copies, const Edge *edge) {
  Edge *copy = &copies[edge_id(edge)];
  *copy = *edge;
  copy->number = 0;
  Link **end = &copy->links;
  for (const Link *link = edge->links; link; link = link->next) {
    if (bottleneck_of(bottlenecks, link) > reach)
      continue;
    Link *kept = *end = pool_take(bottlenecks->forest->pool, sizeof *kept);
    *kept = *link;
    kept->left = copy_of(copies, link->left);
    kept->right = copy_of(copies, link->right);
    end = &kept->next;
  }
  *end = NULL;
}

Cost prune_forest(const Bottlenecks *bottlenecks, Cost reach) {
  Forest *forest = bottlenecks->forest;
  Cost dropped = COST_INFINITE;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    for (const Link *link = forest_edge(forest, id)->links; link; link = link->next)
      if (bottleneck_of(bottlenecks, link) > reach)
        dropped = cost_min(dropped, bottleneck_of(bottlenecks, link));
  if (isinf(dropped))
    return dropped;
  assert(least_bottleneck(bottlenecks) <= reach);
  Edge *copies = POOL_ARRAY(forest->pool, Edge, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++, control_tick(forest->pool->control))
    copy_links(bottlenecks, reach, copies, forest_edge(forest, id));
  forest_replace_top(forest, &copies[edge_id(forest->top)]);
  forest_settle_costs(forest);
  return dropped;
}
