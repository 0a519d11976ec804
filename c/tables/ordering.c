#include "tables/ordering.h"

#include "base/heap.h"
#include "base/table.h"
#include "base/tuning.h"

typedef struct {
  Variables neighbours;
  double score;
  uint64_t stamp;
  bool is_gone;
} Vertex;

typedef struct {
  Pool *pool;
  const Hypergraph *graph;
  uint32_t attempt;
  Vertex *vertices;
  uint64_t stamp;
  Heap queues[2]; // of those that go first, and last
  Decomposition result;
} Ordering;

static void stamp_neighbours(Ordering *ordering, VariableId variable) {
  const Variables *neighbours = &ordering->vertices[variable].neighbours;
  ordering->vertices[variable].stamp = ++ordering->stamp;
  for (uint32_t i = 0; i < neighbours->count; i++)
    ordering->vertices[neighbours->at[i]].stamp = ordering->stamp;
  ordering->result.effort += neighbours->count;
  control_tick(ordering->pool->control);
}

static void join_all(Ordering *ordering, Variables variables) {
  for (uint32_t i = 0; i < variables.count && variables.count > 1; i++) {
    stamp_neighbours(ordering, variables.at[i]);
    for (uint32_t j = 0; j < variables.count; j++)
      if (ordering->vertices[variables.at[j]].stamp != ordering->stamp)
        VECTOR_PUSH(ordering->pool, ordering->vertices[variables.at[i]].neighbours,
                    variables.at[j]);
  }
}

// A pair counts by the size of its table.
static void rescore(Ordering *ordering, VariableId variable) {
  const Hypergraph *graph = ordering->graph;
  Vertex *vertex = &ordering->vertices[variable];
  const Variables *neighbours = &vertex->neighbours;
  bool is_wide = neighbours->count > graph->widest;
  vertex->score = neighbours->count * (is_wide ? 1e12 : 1e-3);
  for (uint32_t i = 0; i < neighbours->count && !is_wide && neighbours->count > 1; i++) {
    stamp_neighbours(ordering, neighbours->at[i]);
    for (uint32_t j = 0; j < i; j++)
      if (ordering->vertices[neighbours->at[j]].stamp != ordering->stamp)
        vertex->score += (double)graph->sizes[neighbours->at[i]] * graph->sizes[neighbours->at[j]];
  }
  if (ordering->attempt > 0)
    vertex->score *= 1 + (double)(hash_thoroughly(variable, ordering->attempt) % 1024) /
                             (1024 << ordering->attempt % 4);
  heap_push(ordering->pool, &ordering->queues[graph->goes_last && graph->goes_last[variable]],
            vertex->score, vertex);
}

static void eliminate(Ordering *ordering, VariableId variable) {
  Variables neighbours = ordering->vertices[variable].neighbours;
  double entries = ordering->graph->sizes[variable];
  ordering->vertices[variable].is_gone = true;
  for (uint32_t i = 0; i < neighbours.count; i++) {
    Variables *others = &ordering->vertices[neighbours.at[i]].neighbours;
    uint32_t place = others->count - 1;
    while (others->at[place] != variable)
      place--;
    others->at[place] = others->at[--others->count];
    entries *= ordering->graph->sizes[neighbours.at[i]];
  }
  ordering->result.entries += entries;
  ordering->result.largest = fmax(ordering->result.largest, entries);
  if (neighbours.count <= ordering->graph->widest)
    join_all(ordering, neighbours);
  for (uint32_t i = 0; i < neighbours.count; i++)
    rescore(ordering, neighbours.at[i]);
}

// Each attempt breaks near ties in another way.
static Decomposition try_order(Pool *pool, const Hypergraph *graph, uint32_t attempt, double most) {
  Pool *scratch = pool_open(pool->control);
  Ordering ordering = {scratch, graph, attempt,
                       .vertices = POOL_ARRAY(scratch, Vertex, graph->variable_count)};
  for (uint32_t i = 0; i < graph->scopes.count; i++)
    join_all(&ordering, graph->scopes.at[i]);
  for (VariableId variable = 0; variable < graph->variable_count; variable++)
    if (graph->sizes[variable] > 1)
      rescore(&ordering, variable);
  for (Heap *queue = ordering.queues; queue < ordering.queues + 2; queue++) {
    while (queue->slots.count > 0 && ordering.result.entries <= most) {
      double score = heap_least(queue);
      Vertex *vertex = heap_pop(queue);
      if (vertex->is_gone || vertex->score != score)
        continue;
      VECTOR_PUSH(pool, ordering.result.order, (VariableId)(vertex - ordering.vertices));
      eliminate(&ordering, VECTOR_LAST(ordering.result.order));
    }
  }
  pool_close(scratch);
  return ordering.result;
}

Decomposition decompose(Pool *pool, const Hypergraph *graph, double most, double filled) {
  Decomposition best = try_order(pool, graph, 0, most);
  double effort = (double)best.effort;
  for (uint32_t attempt = 1; attempt < MOST_ORDERINGS && best.entries <= most &&
                             effort * ENTRIES_PER_ORDERING_EFFORT < fmin(best.entries, filled);
       attempt++) {
    Decomposition other = try_order(pool, graph, attempt, best.entries);
    effort += (double)other.effort;
    best = other.entries < best.entries ? other : best;
  }
  return best;
}
