#include "forest/prune.h"

typedef struct {
  Forest *forest;
  Pool *scratch;
  Edge **copies; // by edge
  VECTOR(const Edge *) unlinked;
} Copying;

static Edge *copy_of(Copying *copying, Edge *edge) {
  if (!edge || edge_is_leaf(edge))
    return edge;
  Edge **copy = &copying->copies[edge_id(edge)];
  if (!*copy) {
    *copy = pool_copy(copying->forest->pool, edge, sizeof *edge);
    (*copy)->number = 0;
    VECTOR_PUSH(copying->scratch, copying->unlinked, edge);
  }
  return *copy;
}

void keep_links(Forest *forest, LinkFilter keeps, const void *context) {
  Pool *scratch = pool_open(forest->pool->control);
  Copying copying = {forest, scratch, .copies = POOL_ARRAY(scratch, Edge *, forest->edges.count)};
  Edge *top = copy_of(&copying, forest->top);
  for (; copying.unlinked.count > 0; control_tick(scratch->control)) {
    const Edge *edge = VECTOR_POP(copying.unlinked);
    Link **end = &copying.copies[edge_id(edge)]->links;
    uint32_t place = 0;
    for (const Link *link = edge->links; link; link = link->next) {
      if (!keeps(context, edge, link, place++))
        continue;
      Link *kept = *end = pool_copy(forest->pool, link, sizeof *link);
      kept->left = copy_of(&copying, link->left);
      kept->right = copy_of(&copying, link->right);
      end = &kept->next;
    }
    *end = NULL;
  }
  pool_close(scratch);
  forest_replace_top(forest, top);
  forest_settle_costs(forest);
}

typedef struct {
  const Bounds *bounds;
  Cost reach;
} Pruning;

// Each edge keeps its best link, so that rounding cannot leave it without one.
static bool is_dropped(const Pruning *pruning, EdgeId id, uint32_t branch) {
  return branch != pruning->bounds->best[id] &&
         cost_through(pruning->bounds, id, branch) > pruning->reach;
}

static bool is_within_reach(const void *context, const Edge *edge, const Link *link,
                            uint32_t place) {
  const Pruning *pruning = context;
  (void)link;
  return !is_dropped(pruning, edge_id(edge), pruning->bounds->starts[edge_id(edge)] + place);
}

Cost prune_forest(Forest *forest, const Bounds *bounds, Cost reach) {
  Pruning pruning = {bounds, reach + cost_slack(reach)};
  Cost dropped = COST_INFINITE;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    for (uint32_t branch = bounds->starts[id]; branch < bounds->starts[id + 1]; branch++)
      if (is_dropped(&pruning, id, branch))
        dropped = cost_min(dropped, cost_through(bounds, id, branch));
  if (!isinf(dropped))
    keep_links(forest, is_within_reach, &pruning);
  return dropped;
}
