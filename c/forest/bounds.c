#include "forest/bounds.h"

#include "forest/kinds.h"

#define EACH_BRANCH(branch, bounds, edge)                                                          \
  for (uint32_t branch = (bounds)->starts[edge]; (branch) < (bounds)->starts[(edge) + 1];          \
       (branch)++)

static EdgeId edge_count(const Bounds *bounds) { return bounds->forest->edges.count; }

static bool is_leaf(const Bounds *bounds, EdgeId id) {
  return bounds->starts[id] == bounds->starts[id + 1];
}

// An edge that rests on a reused leaf may have a cheaper derivation than the chart knew.
static void settle_insides(const Bounds *bounds, Cost *inside) {
  for (bool changed = bounds->forest->chart->has_reused; changed;) {
    changed = false;
    for (EdgeId id = 0; id < edge_count(bounds); id++, control_tick(bounds->pool->control)) {
      EACH_BRANCH(branch, bounds, id) {
        const Branch *at = &bounds->branches[branch];
        Cost cost = at->surcharge + inside[at->left] + inside[at->right];
        changed |= cost < inside[id];
        inside[id] = cost_min(inside[id], cost);
      }
    }
  }
}

typedef VECTOR(const Edge *) Leaves;

static Leaves read_links(Bounds *bounds) {
  EdgeId count = edge_count(bounds);
  VECTOR(Branch) branches = {0};
  Leaves assumed = {0};
  Cost *inside = bounds->depth;
  VECTOR_RESERVE(bounds->pool, branches, count);
  for (EdgeId id = 0; id < count; id++, control_tick(bounds->pool->control)) {
    const Edge *edge = forest_edge(bounds->forest, id);
    inside[id] = edge->inside;
    if (edge->kind == EDGE_ASSUMED)
      VECTOR_PUSH(bounds->pool, assumed, edge);
    for (const Link *link = edge->links; link; link = link->next)
      VECTOR_PUSH(bounds->pool, branches,
                  (Branch){link->left ? edge_id(link->left) : count,
                           link->right ? edge_id(link->right) : count, link->cost});
    bounds->starts[id + 1] = branches.count;
  }
  bounds->branches = branches.at;
  settle_insides(bounds, inside);
  bounds->base = inside[count - 1];
  for (EdgeId id = 0; id < count; id++) {
    EACH_BRANCH(branch, bounds, id) {
      Branch *at = &branches.at[branch];
      at->surcharge =
          cost_max(0, at->surcharge + inside[at->left] + inside[at->right] - inside[id]);
    }
  }
  return assumed;
}

static Cost *price_at(Pool *pool, Map *prices, uint64_t mark, Term key) {
  MapValue *known = map_at(pool, prices, mark, key);
  if (!known->pointer) {
    known->pointer = pool_take(pool, sizeof(Cost));
    *(Cost *)known->pointer = COST_INFINITE;
  }
  return known->pointer;
}

typedef struct {
  Cost *own;  // of the literal, or of all those of its kind that have variables
  Cost *open; // of those
  Cost *any;  // of its kind
} LeastPrices;

// A literal with variables may merge with any other of its kind.
static void price_leaves(Bounds *bounds, Leaves leaves) {
  Pool *pool = bounds->pool;
  Kinds kinds = find_kinds(bounds->forest, pool);
  Map prices = {0};
  LeastPrices *least = POOL_ARRAY(pool, LeastPrices, leaves.count);
  for (uint32_t i = 0; i < leaves.count; i++, control_tick(pool->control)) {
    const Edge *leaf = leaves.at[i];
    uint64_t mark = map_key(leaf->node);
    Term kind = kind_of_leaf(&kinds, leaf);
    LeastPrices *its = &least[i];
    its->any = price_at(pool, &prices, mark, kind);
    its->open = kind == leaf->term ? its->any : price_at(pool, &prices, mark + 1, kind);
    its->own = term_is_ground(leaf->term) && kind != leaf->term
                   ? price_at(pool, &prices, mark + 2, leaf->term)
                   : its->open;
    *its->own = cost_min(*its->own, leaf_price(leaf));
    *its->any = cost_min(*its->any, leaf_price(leaf));
  }
  for (uint32_t i = 0; i < leaves.count; i++)
    bounds->least_price[edge_id(leaves.at[i])] = term_is_ground(leaves.at[i]->term)
                                                     ? cost_min(*least[i].own, *least[i].open)
                                                     : *least[i].any;
}

static void measure_heights(Bounds *bounds) {
  for (EdgeId id = 0; id < edge_count(bounds); id++)
    bounds->height[id] = is_leaf(bounds, id) ? bounds->least_price[id] : COST_INFINITE;
  for (bool changed = true; changed; changed &= bounds->forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < edge_count(bounds); id++, control_tick(bounds->pool->control)) {
      EACH_BRANCH(branch, bounds, id) {
        if (branch_height(bounds, branch) >= bounds->height[id])
          continue;
        bounds->height[id] = branch_height(bounds, branch);
        bounds->best[id] = branch;
        changed = true;
      }
    }
  }
}

static void measure_depths(Bounds *bounds) {
  Cost *depth = bounds->depth;
  for (EdgeId id = 0; id < edge_count(bounds); id++)
    depth[id] = id + 1 < edge_count(bounds) ? COST_INFINITE : 0;
  for (bool changed = true; changed; changed &= bounds->forest->is_cyclic) {
    changed = false;
    for (EdgeId id = edge_count(bounds); id-- > 0; control_tick(bounds->pool->control)) {
      EACH_BRANCH(branch, bounds, id) {
        const Branch *at = &bounds->branches[branch];
        Cost below = depth[id] + at->surcharge;
        changed |= below < cost_max(depth[at->left], depth[at->right]);
        depth[at->left] = cost_min(depth[at->left], below);
        depth[at->right] = cost_min(depth[at->right], below);
      }
    }
  }
}

Bounds bound_forest(const Forest *forest) {
  Pool *pool = pool_open(forest->pool->control);
  size_t slots = (size_t)forest->edges.count + 1;
  Bounds bounds = {pool,
                   forest,
                   .starts = POOL_ARRAY(pool, uint32_t, slots),
                   .best = POOL_ARRAY(pool, uint32_t, slots),
                   .height = POOL_ARRAY(pool, Cost, slots),
                   .depth = POOL_ARRAY(pool, Cost, slots),
                   .least_price = POOL_ARRAY(pool, Cost, slots)};
  price_leaves(&bounds, read_links(&bounds));
  measure_heights(&bounds);
  measure_depths(&bounds);
  return bounds;
}

Cost first_cost(const Edge *top, Control *control) {
  Pool *pool = pool_open(control);
  Map is_met = {0};
  VECTOR(const Edge *) waiting = {0};
  Cost sum = top->inside;
  for (VECTOR_PUSH(pool, waiting, top); waiting.count > 0; control_tick(control)) {
    const Edge *edge = VECTOR_POP(waiting);
    if (!edge || map_at(pool, &is_met, map_key(edge), 0)->number++ > 0)
      continue;
    sum += edge->kind == EDGE_ASSUMED ? leaf_price(edge) : 0;
    if (edge->links) {
      VECTOR_PUSH(pool, waiting, edge->links->left);
      VECTOR_PUSH(pool, waiting, edge->links->right);
    }
  }
  pool_close(pool);
  return sum;
}

Cost guess_cost(const Bounds *bounds) {
  const Forest *forest = bounds->forest;
  bool *is_met = POOL_ARRAY(bounds->pool, bool, forest->edges.count);
  Map is_paid = {0};
  Cost sum = 0;
  VECTOR(const Edge *) waiting = {0};
  VECTOR_PUSH(bounds->pool, waiting, forest->top);
  while (waiting.count > 0) {
    const Edge *edge = VECTOR_POP(waiting);
    if (!edge || is_met[edge_id(edge)])
      continue;
    EdgeId id = edge_id(edge);
    is_met[id] = true;
    const Link *link = edge->links;
    for (uint32_t branch = bounds->starts[id]; link && branch < bounds->best[id]; branch++)
      link = link->next;
    if (link) {
      sum += link->cost;
      VECTOR_PUSH(bounds->pool, waiting, link->left);
      VECTOR_PUSH(bounds->pool, waiting, link->right);
    } else if (edge->kind == EDGE_ASSUMED &&
               map_at(bounds->pool, &is_paid, map_key(edge->node), edge->term)->number++ == 0) {
      sum += bounds->least_price[id];
    }
  }
  return cost_max(sum, least_cost(bounds));
}
