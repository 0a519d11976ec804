// Eliminates first the variable whose neighbours have the fewest pairs that are not yet joined.
#include "solve/network.h"

typedef struct {
  Variables neighbours;
  Cost score;
  uint64_t stamp;
  bool is_gone;
} Vertex;

typedef struct {
  Pool *pool;
  const Network *network;
  Vertex *vertices;
  uint64_t stamp;
  Heap queue;
} Ordering;

static void stamp_neighbours(Ordering *ordering, VariableId variable) {
  const Variables *neighbours = &ordering->vertices[variable].neighbours;
  ordering->vertices[variable].stamp = ++ordering->stamp;
  for (uint32_t i = 0; i < neighbours->count; i++)
    ordering->vertices[neighbours->at[i]].stamp = ordering->stamp;
  control_tick(ordering->pool->control);
}

static void join_all(Ordering *ordering, const VariableId *variables, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    stamp_neighbours(ordering, variables[i]);
    for (uint32_t j = 0; j < count; j++)
      if (ordering->vertices[variables[j]].stamp != ordering->stamp)
        VECTOR_PUSH(ordering->pool, ordering->vertices[variables[i]].neighbours, variables[j]);
  }
}

// A pair counts by the size of its table. No table can span more neighbours than a scope holds.
static void rescore(Ordering *ordering, VariableId variable) {
  Vertex *vertex = &ordering->vertices[variable];
  const uint32_t *sizes = ordering->network->sizes.at;
  const Variables *neighbours = &vertex->neighbours;
  bool is_wide = neighbours->count > WIDEST_SCOPE;
  vertex->score = neighbours->count * (is_wide ? 1e12 : 1e-3);
  for (uint32_t i = 0; i < neighbours->count && !is_wide; i++) {
    stamp_neighbours(ordering, neighbours->at[i]);
    for (uint32_t j = 0; j < i; j++)
      if (ordering->vertices[neighbours->at[j]].stamp != ordering->stamp)
        vertex->score += (Cost)sizes[neighbours->at[i]] * sizes[neighbours->at[j]];
  }
  heap_push(ordering->pool, &ordering->queue, vertex->score, vertex);
}

static void eliminate(Ordering *ordering, VariableId variable) {
  Variables neighbours = ordering->vertices[variable].neighbours;
  ordering->vertices[variable].is_gone = true;
  for (uint32_t i = 0; i < neighbours.count; i++) {
    Variables *others = &ordering->vertices[neighbours.at[i]].neighbours;
    uint32_t place = 0;
    while (others->at[place] != variable)
      place++;
    others->at[place] = others->at[--others->count];
  }
  if (neighbours.count <= WIDEST_SCOPE)
    join_all(ordering, neighbours.at, neighbours.count);
  for (uint32_t i = 0; i < neighbours.count; i++)
    rescore(ordering, neighbours.at[i]);
}

Variables order_variables(Pool *pool, const Network *network) {
  Pool *scratch = pool_open(pool->control);
  Ordering ordering = {scratch, network,
                       .vertices = POOL_ARRAY(scratch, Vertex, network->sizes.count)};
  Variables order = {0};
  for (uint32_t i = 0; i < network->factors.count; i++)
    join_all(&ordering, network->factors.at[i]->scope, network->factors.at[i]->width);
  for (VariableId variable = 0; variable < network->sizes.count; variable++)
    if (network->is_needed[variable] && network->sizes.at[variable] > 1)
      rescore(&ordering, variable);
  while (ordering.queue.slots.count > 0) {
    Cost score = heap_least(&ordering.queue);
    Vertex *vertex = heap_pop(&ordering.queue);
    if (vertex->is_gone || vertex->score != score)
      continue;
    VECTOR_PUSH(pool, order, (VariableId)(vertex - ordering.vertices));
    eliminate(&ordering, VECTOR_LAST(order));
  }
  pool_close(scratch);
  return order;
}
