#include "forest/prune.h"

typedef struct {
  Forest *forest;
  const Bounds *bounds;
  Cost reach;
  Edge **copies; // by edge
  VECTOR(Edge *) unlinked;
} Pruning;

// Each edge keeps its best link, so that rounding cannot leave it without one.
static bool is_dropped(const Pruning *pruning, EdgeId id, uint32_t branch) {
  return branch != pruning->bounds->best[id] &&
         cost_through(pruning->bounds, id, branch) > pruning->reach;
}

static Edge *copy_of(Pruning *pruning, Edge *edge) {
  if (!edge || edge_is_leaf(edge))
    return edge;
  Edge **copy = &pruning->copies[edge_id(edge)];
  if (!*copy) {
    *copy = memcpy(pool_take(pruning->forest->pool, sizeof *edge), edge, sizeof *edge);
    VECTOR_PUSH(pruning->bounds->pool, pruning->unlinked, *copy);
  }
  return *copy;
}

static void copy_links(Pruning *pruning, Edge *copy) {
  EdgeId id = edge_id(copy);
  uint32_t branch = pruning->bounds->starts[id];
  Link **end = &copy->links;
  for (const Link *link = copy->links; link; link = link->next) {
    if (is_dropped(pruning, id, branch++))
      continue;
    Link *kept = *end = pool_take(pruning->forest->pool, sizeof *kept);
    *kept = *link;
    kept->left = copy_of(pruning, link->left);
    kept->right = copy_of(pruning, link->right);
    end = &kept->next;
  }
  *end = NULL;
  copy->number = 0;
}

Cost prune_forest(Forest *forest, const Bounds *bounds, Cost reach) {
  Pruning pruning = {forest, bounds, reach + cost_slack(reach), .copies = NULL};
  Cost dropped = COST_INFINITE;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    for (uint32_t branch = bounds->starts[id]; branch < bounds->starts[id + 1]; branch++)
      if (is_dropped(&pruning, id, branch))
        dropped = cost_min(dropped, cost_through(bounds, id, branch));
  if (isinf(dropped))
    return dropped;
  pruning.copies = POOL_ARRAY(bounds->pool, Edge *, forest->edges.count);
  Edge *top = copy_of(&pruning, forest->top);
  for (; pruning.unlinked.count > 0; control_tick(forest->pool->control))
    copy_links(&pruning, VECTOR_POP(pruning.unlinked));
  forest_replace_top(forest, top);
  forest_settle_costs(forest);
  return dropped;
}
