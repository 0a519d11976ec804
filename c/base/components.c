#include "base/components.h"

enum { UNVISITED = 0 };
#define UNPLACED UINT32_MAX

typedef struct {
  Digraph graph;
  Components found;
  uint32_t *order; // of the first visit, counted from 1
  uint32_t *low;
  uint32_t *next_arc;
  uint32_t *path;
  uint32_t *waiting;
  uint32_t visited;
  uint32_t path_length;
  uint32_t waiting_count;
} Tarjan;

static void enter(Tarjan *walk, uint32_t node) {
  walk->order[node] = walk->low[node] = ++walk->visited;
  walk->next_arc[node] = walk->graph.starts[node];
  walk->found.of_node[node] = UNPLACED;
  walk->path[walk->path_length++] = node;
  walk->waiting[walk->waiting_count++] = node;
}

static void close_component(Tarjan *walk, uint32_t root) {
  Components *found = &walk->found;
  uint32_t placed = found->starts[found->count];
  while (found->of_node[root] == UNPLACED) {
    uint32_t member = walk->waiting[--walk->waiting_count];
    found->of_node[member] = found->count;
    found->members[placed++] = member;
  }
  found->starts[++found->count] = placed;
}

static void advance(Tarjan *walk) {
  uint32_t node = walk->path[walk->path_length - 1];
  if (walk->next_arc[node] == walk->graph.starts[node + 1]) {
    walk->path_length--;
    if (walk->low[node] == walk->order[node])
      close_component(walk, node);
    return;
  }
  // The arc is looked at again on the way back, when its target has a low link.
  uint32_t target = walk->graph.targets[walk->next_arc[node]];
  if (walk->order[target] == UNVISITED) {
    enter(walk, target);
    return;
  }
  if (walk->found.of_node[target] == UNPLACED && walk->low[target] < walk->low[node])
    walk->low[node] = walk->low[target];
  walk->next_arc[node]++;
}

Components find_components(Pool *pool, Digraph graph) {
  size_t count = graph.node_count;
  size_t scratch_bytes = 5 * count * sizeof(uint32_t);
  uint32_t *scratch = memset(pool_borrow(pool, scratch_bytes), 0, scratch_bytes);
  Tarjan walk = {graph,
                 {0, POOL_ARRAY(pool, uint32_t, count), POOL_ARRAY(pool, uint32_t, count + 1),
                  POOL_ARRAY(pool, uint32_t, count)},
                 .order = scratch,
                 .low = scratch + count,
                 .next_arc = scratch + 2 * count,
                 .path = scratch + 3 * count,
                 .waiting = scratch + 4 * count};
  for (uint32_t node = 0; node < count; node++) {
    if (walk.order[node] == UNVISITED)
      enter(&walk, node);
    for (; walk.path_length > 0; control_tick(pool->control))
      advance(&walk);
  }
  assert(walk.waiting_count == 0 && walk.found.starts[walk.found.count] == count);
  pool_give_back(pool, scratch, scratch_bytes);
  return walk.found;
}
