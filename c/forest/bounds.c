#include "forest/bounds.h"

#include "base/tuning.h"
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

// The numbers begin at 1. Gives one past the last.
static uint32_t number_kinds(Bounds *bounds, Leaves leaves) {
  Kinds kinds = find_kinds(bounds->forest, bounds->pool);
  Map numbers = {0};
  for (uint32_t i = 0; i < leaves.count; i++, control_tick(bounds->pool->control)) {
    MapValue *kind = map_at(bounds->pool, &numbers, map_key(leaves.at[i]->node),
                            kind_of_leaf(&kinds, leaves.at[i]));
    kind->number = kind->number ? kind->number : numbers.count;
    bounds->kind[edge_id(leaves.at[i])] = (uint32_t)kind->number;
  }
  return numbers.count + 1;
}

static Cost *price_for(Bounds *bounds, Map *prices, const Edge *leaf, Term literal) {
  MapValue *known = map_at(bounds->pool, prices, bounds->kind[edge_id(leaf)], literal);
  if (!known->pointer) {
    known->pointer = pool_take(bounds->pool, sizeof(Cost));
    *(Cost *)known->pointer = COST_INFINITE;
  }
  return known->pointer;
}

// A literal with variables may merge with any other of its kind.
static void price_leaves(Bounds *bounds, Leaves leaves) {
  const Term open = TERM_ANY_WORD;
  const Term all = TERM_ANY_WORDS;
  Map prices = {0};
  for (uint32_t i = 0; i < leaves.count; i++) {
    const Edge *leaf = leaves.at[i];
    Cost *own = price_for(bounds, &prices, leaf, term_is_ground(leaf->term) ? leaf->term : open);
    Cost *any = price_for(bounds, &prices, leaf, all);
    *own = cost_min(*own, leaf_price(leaf));
    *any = cost_min(*any, leaf_price(leaf));
  }
  for (uint32_t i = 0; i < leaves.count; i++) {
    const Edge *leaf = leaves.at[i];
    bounds->least_price[edge_id(leaf)] =
        cost_min(*price_for(bounds, &prices, leaf, open),
                 *price_for(bounds, &prices, leaf, term_is_ground(leaf->term) ? leaf->term : all));
  }
}

static void measure_heights(Bounds *bounds) {
  for (EdgeId id = 0; id < edge_count(bounds); id++)
    bounds->height[id] =
        is_leaf(bounds, id) ? cost_max(0, bounds->least_price[id] - bounds->taken[bounds->kind[id]])
                            : COST_INFINITE;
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

static EdgeId higher_child(const Bounds *bounds, const Branch *branch) {
  return bounds->height[branch->left] > bounds->height[branch->right] ? branch->left
                                                                      : branch->right;
}

// Each branch hands what its edge owes to its higher child, as far as that can pay.
static void hand_down_debts(const Bounds *bounds, Cost *owed) {
  for (bool changed = true; changed; changed &= bounds->forest->is_cyclic) {
    changed = false;
    for (EdgeId id = edge_count(bounds); id-- > 0; control_tick(bounds->pool->control)) {
      EACH_BRANCH(branch, bounds, id) {
        EdgeId child = higher_child(bounds, &bounds->branches[branch]);
        Cost share = cost_min(owed[id] - bounds->branches[branch].surcharge, bounds->height[child]);
        changed |= share > owed[child];
        owed[child] = cost_max(owed[child], share);
      }
    }
  }
}

// Moves the height of the top into the base. Every derivation has a way down that pays for it.
static void ascend(Bounds *bounds, uint32_t kind_count) {
  Cost *owed = memset(bounds->depth, 0, (edge_count(bounds) + 1) * sizeof(Cost));
  Cost *taken = memcpy(pool_take(bounds->pool, kind_count * sizeof(Cost)), bounds->taken,
                       kind_count * sizeof(Cost));
  EdgeId top = edge_count(bounds) - 1;
  owed[top] = bounds->height[top];
  bounds->base += owed[top];
  hand_down_debts(bounds, owed);
  for (EdgeId id = 0; id <= top; id++) {
    uint32_t kind = bounds->kind[id];
    if (kind > 0)
      taken[kind] = cost_max(taken[kind], bounds->taken[kind] + owed[id]);
    EACH_BRANCH(branch, bounds, id) {
      Branch *at = &bounds->branches[branch];
      Cost unpaid = cost_max(0, owed[id] - owed[higher_child(bounds, at)]);
      at->surcharge = cost_max(0, at->surcharge - unpaid);
    }
  }
  bounds->taken = taken;
  measure_heights(bounds);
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

// Ground assumptions need no unfolding, so there the ascent is left to the optimiser.
Bounds bound_forest(const Forest *forest) {
  Pool *pool = pool_open(forest->pool->control);
  size_t slots = (size_t)forest->edges.count + 1;
  Bounds bounds = {pool,
                   forest,
                   .starts = POOL_ARRAY(pool, uint32_t, slots),
                   .best = POOL_ARRAY(pool, uint32_t, slots),
                   .height = POOL_ARRAY(pool, Cost, slots),
                   .depth = POOL_ARRAY(pool, Cost, slots),
                   .least_price = POOL_ARRAY(pool, Cost, slots),
                   .kind = POOL_ARRAY(pool, uint32_t, slots)};
  Leaves leaves = read_links(&bounds);
  uint32_t kind_count = number_kinds(&bounds, leaves);
  bounds.taken = POOL_ARRAY(pool, Cost, kind_count);
  price_leaves(&bounds, leaves);
  measure_heights(&bounds);
  for (uint32_t round = 0; forest->chart->has_open_leaves && round < MOST_ASCENTS &&
                           least_cost(&bounds) > bounds.base + cost_slack(bounds.base);
       round++)
    ascend(&bounds, kind_count);
  measure_depths(&bounds);
  return bounds;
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
