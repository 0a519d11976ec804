#include "forest/ranking.h"

#include <stdlib.h>

typedef struct {
  const Link *link;
  Cost extra;
  uint32_t arrival;
} Option;

typedef struct {
  uint32_t count;
  Option at[];
} Options;

// A derivation, as its last departure from an earlier one. Places count the edges with a choice.
typedef struct Swap {
  const struct Swap *base; // NULL for the cheapest derivation
  const Options *options;
  uint32_t place;
  uint32_t rank;
  Cost cost;
} Swap;

typedef struct {
  const Edge *edge;
  uint32_t parent;
  bool is_left;
} PendingEdge;

typedef struct {
  Derivation derivation;
  uint32_t parent;
  bool is_left;
} Built;

struct Ranking {
  Forest *forest;
  Pool *pool;
  Heap swaps;
  const Swap *taken; // whose successors are not in the heap yet
  bool *varies;
  const Options **options;
  VECTOR(const Swap *) chain;
  VECTOR(PendingEdge) tasks;
  VECTOR(Built) built;
};

static void offer(Ranking *ranking, Swap swap) {
  Swap *stored = pool_take(ranking->pool, sizeof *stored);
  *stored = swap;
  if (swap.base)
    stored->cost = swap.base->cost + swap.options->at[swap.rank].extra;
  heap_push(ranking->pool, &ranking->swaps, stored->cost, stored);
}

Ranking *ranking_open(Forest *forest) {
  Ranking *ranking = POOL_NEW(forest->pool, Ranking);
  ranking->forest = forest;
  ranking->pool = forest->pool;
  if (forest->top->links)
    offer(ranking, (Swap){.cost = forest->top->inside});
  return ranking;
}

static bool may_vary(const Ranking *ranking, const Edge *child, EdgeId parent) {
  return child && (edge_id(child) >= parent || ranking->varies[edge_id(child)]);
}

static void find_what_varies(Ranking *ranking) {
  Forest *forest = ranking->forest;
  forest_walk(forest);
  ranking->varies = POOL_ARRAY(ranking->pool, bool, forest->edges.count);
  ranking->options = POOL_ARRAY(ranking->pool, const Options *, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Link *link = forest->edges.at[id]->links;
    ranking->varies[id] =
        forest_shows(forest, forest->edges.at[id]) &&
        (link->next || may_vary(ranking, link->left, id) || may_vary(ranking, link->right, id));
  }
}

static int by_extra(const void *a, const void *b) {
  const Option *left = a;
  const Option *right = b;
  if (left->extra != right->extra)
    return left->extra < right->extra ? -1 : 1;
  return (left->arrival < right->arrival) - (left->arrival > right->arrival);
}

static const Options *options_of(Ranking *ranking, const Edge *edge) {
  if (ranking->options[edge_id(edge)])
    return ranking->options[edge_id(edge)];
  uint32_t count = 0;
  for (const Link *link = edge->links; link; link = link->next)
    count++;
  Options *options = pool_take(ranking->pool, sizeof *options + count * sizeof(Option));
  options->count = 0;
  for (const Link *link = edge->links; link; link = link->next, options->count++) {
    Cost extra = link_inside(link) - edge->inside;
    options->at[options->count] =
        (Option){link, extra > cost_slack(edge->inside) ? extra : 0, options->count};
  }
  qsort(options->at + 1, count - 1, sizeof(Option), by_extra);
  return ranking->options[edge_id(edge)] = options;
}

static bool comes_before(const Swap *a, const Swap *b) {
  Cost first = a->options->at[1].extra;
  Cost second = b->options->at[1].extra;
  return first < second || (first == second && a->place < b->place);
}

static void push_task(Ranking *ranking, const Edge *edge, bool is_left) {
  if (edge && ranking->varies[edge_id(edge)])
    VECTOR_PUSH(ranking->pool, ranking->tasks,
                (PendingEdge){edge, ranking->built.count - 1, is_left});
}

// Builds the derivation. Gives the cheapest swap past its last that comes after `passed`, if any.
static Swap walk(Ranking *ranking, const Swap *swap, const Swap *passed) {
  Swap next = {0};
  ranking->chain.count = ranking->built.count = ranking->tasks.count = 0;
  for (const Swap *made = swap; made->base; made = made->base)
    VECTOR_PUSH(ranking->pool, ranking->chain, made);
  push_task(ranking, ranking->forest->top, false);
  for (uint32_t place = 0; ranking->tasks.count > 0; place++) {
    PendingEdge task = VECTOR_POP(ranking->tasks);
    const Link *link = task.edge->links;
    control_tick(ranking->pool->control);
    if (ranking->chain.count > 0 && VECTOR_LAST(ranking->chain)->place == place) {
      const Swap *made = VECTOR_POP(ranking->chain);
      link = made->options->at[made->rank].link;
    } else if (ranking->chain.count == 0 && link->next) {
      Swap here = {swap, options_of(ranking, task.edge), place, 1, 0};
      if ((!passed || comes_before(passed, &here)) && (!next.base || comes_before(&here, &next)))
        next = here;
    }
    VECTOR_PUSH(ranking->pool, ranking->built, (Built){{.link = link}, task.parent, task.is_left});
    push_task(ranking, link->right, false);
    push_task(ranking, link->left, true);
  }
  return next;
}

// Each derivation adds three at most: its own cheapest swap, the next link at the same place, and
// the next place in its base.
static void offer_successors(Ranking *ranking, const Swap *swap) {
  if (!ranking->varies)
    find_what_varies(ranking);
  Swap next = swap->rank == 1 ? walk(ranking, swap->base, swap) : (Swap){0};
  if (next.base)
    offer(ranking, next);
  if (swap->base && swap->rank + 1 < swap->options->count)
    offer(ranking, (Swap){swap->base, swap->options, swap->place, swap->rank + 1, 0});
  next = walk(ranking, swap, NULL);
  if (next.base)
    offer(ranking, next);
}

Cost ranking_peek(Ranking *ranking) {
  if (ranking->taken)
    offer_successors(ranking, ranking->taken);
  ranking->taken = NULL;
  return heap_least(&ranking->swaps);
}

const Derivation *ranking_take(Ranking *ranking) {
  ranking->taken = heap_pop(&ranking->swaps);
  if (!ranking->taken->base)
    return NULL;
  (void)walk(ranking, ranking->taken, NULL);
  Built *built = ranking->built.at;
  for (uint32_t i = 1; i < ranking->built.count; i++) {
    Derivation *parent = &built[built[i].parent].derivation;
    *(built[i].is_left ? &parent->left : &parent->right) = &built[i].derivation;
  }
  return &built[0].derivation;
}
