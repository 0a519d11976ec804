// Finds the edges below which no assumption is shared with the rest of the forest, as modules are
// found in fault trees: by the order in which a walk numbered the edges.
#include "search/explore.h"

typedef struct {
  EdgeId low;  // of the leafy edges below it, and the leaves that those could merge with
  EdgeId high; // the same, and their parents
  EdgeId last_parent;
  int32_t overlaps;   // links whose two sides may both reach it, less those of the edge before
  uint32_t uses;      // the most in one derivation, up to 2
  EdgeId counted_for; // one past a parent
} EdgeExtent;

static EdgeId lesser(EdgeId a, EdgeId b) { return a < b ? a : b; }
static EdgeId greater(EdgeId a, EdgeId b) { return a > b ? a : b; }

static EdgeExtent *span_of(const Forest *forest, EdgeExtent *spans, const Edge *child) {
  return child && forest->leafy[edge_id(child)] ? &spans[edge_id(child)] : NULL;
}

static void span_leaves(const Partial *partial, EdgeExtent *spans) {
  const Forest *forest = partial->forest;
  const Hypotheses *hypotheses = &partial->hypotheses;
  EdgeExtent *of_hypothesis = POOL_ARRAY(partial->pool, EdgeExtent, hypotheses->all.count);
  for (EdgeId id = forest->edges.count; id-- > 0;) {
    spans[id].low = spans[id].high = id;
    if (leaf_has_hypothesis(forest->edges.at[id])) {
      EdgeExtent *span = &of_hypothesis[hypotheses->of_leaf[id]];
      *span = (EdgeExtent){.low = id, .high = greater(span->high, id)};
    }
  }
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    if (!leaf_has_hypothesis(forest->edges.at[id]))
      continue;
    const Hypothesis *hypothesis = &hypotheses->all.at[hypotheses->of_leaf[id]];
    for (uint32_t i = 0; i < hypothesis->neighbour_count; i++) {
      spans[id].low = lesser(spans[id].low, of_hypothesis[hypothesis->neighbours[i]].low);
      spans[id].high = greater(spans[id].high, of_hypothesis[hypothesis->neighbours[i]].high);
      control_tick(partial->pool->control);
    }
  }
}

static void note_parents(const Forest *forest, EdgeExtent *spans) {
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    for (const Link *link = forest->edges.at[id]->links; link; link = link->next) {
      if (link->left)
        spans[edge_id(link->left)].last_parent = id;
      if (link->right)
        spans[edge_id(link->right)].last_parent = id;
    }
  }
}

static void span_link(const Forest *forest, EdgeExtent *spans, EdgeExtent *parent,
                      const Link *link) {
  EdgeExtent *sides[] = {span_of(forest, spans, link->left), span_of(forest, spans, link->right)};
  for (int side = 0; side < 2; side++) {
    if (sides[side]) {
      parent->low = lesser(parent->low, sides[side]->low);
      parent->high = greater(parent->high, greater(sides[side]->high, sides[side]->last_parent));
    }
  }
  if (!sides[0] || !sides[1])
    return;
  EdgeId from = greater(sides[0]->low, sides[1]->low);
  EdgeId to = lesser(edge_id(link->left), edge_id(link->right));
  if (from <= to) {
    spans[from].overlaps++;
    spans[to + 1].overlaps--;
  }
}

static void add_uses(EdgeExtent *child, const EdgeExtent *parent, EdgeId parent_id) {
  if (child && child->counted_for != parent_id + 1) {
    child->uses = lesser(2, child->uses + parent->uses);
    child->counted_for = parent_id + 1;
  }
}

static void count_uses(const Forest *forest, EdgeExtent *spans) {
  for (EdgeId id = 1; id < forest->edges.count; id++)
    spans[id].overlaps += spans[id - 1].overlaps;
  for (EdgeId id = forest->edges.count; id-- > 0;) {
    if (spans[id].overlaps == 0)
      spans[id].uses = 1;
    for (const Link *link = forest->edges.at[id]->links; link; link = link->next) {
      add_uses(span_of(forest, spans, link->left), &spans[id], id);
      add_uses(span_of(forest, spans, link->right), &spans[id], id);
    }
  }
}

static const EdgeExtent *find_spans(const Partial *partial) {
  const Forest *forest = partial->forest;
  EdgeExtent *spans = POOL_ARRAY(partial->pool, EdgeExtent, forest->edges.count);
  span_leaves(partial, spans);
  note_parents(forest, spans);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    control_tick(partial->pool->control);
    for (const Link *link = forest->edges.at[id]->links; link; link = link->next)
      span_link(forest, spans, &spans[id], link);
  }
  count_uses(forest, spans);
  return spans;
}

// False if it is not worth its own search, or that finds nothing or takes too long.
static bool weigh(Explorer *explorer, const Edge *edge) {
  Partial *partial = explorer->partial;
  const Forest *forest = partial->forest;
  EdgeId id = edge_id(edge);
  if (partial->bound.of_edge[id].count == 0)
    return true;
  if (edge->kind == EDGE_ASSUMED) {
    partial->bound.bases[id] = leaf_price(edge);
    return true;
  }
  if (id - forest->starts.at[id] > forest->edges.count / 2)
    return false;
  partial_restart(partial, edge);
  bool solved = explore(explorer, DECISIONS_PER_PART) == EXPLORED_ALL && !isinf(explorer->cutoff);
  partial_restart(partial, NULL);
  if (solved)
    partial->bound.bases[id] = explorer->cheapest;
  explorer->cutoff = COST_INFINITE;
  return solved;
}

// A solved part stays closed while larger ones are solved.
void explore_parts(Explorer *explorer) {
  Partial *partial = explorer->partial;
  const Forest *forest = partial->forest;
  const EdgeExtent *spans = find_spans(partial);
  VECTOR(EdgeId) closed = {0};
  partial_restart(partial, NULL);
  bound_open(&partial->bound, forest, &partial->hypotheses);
  explorer->weighs_part = true;
  explorer->cutoff = COST_INFINITE;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    control_tick(partial->pool->control);
    if (!forest->leafy[id])
      continue;
    bound_add_edge(&partial->bound, edge);
    if (spans[id].uses == 1 && spans[id].low >= forest->starts.at[id] && spans[id].high <= id &&
        weigh(explorer, edge)) {
      partial->bound.of_edge[id].count = 0;
      partial->facts[id].is_open = false;
      VECTOR_PUSH(partial->pool, closed, id);
    }
  }
  while (closed.count > 0)
    partial->facts[VECTOR_POP(closed)].is_open = true;
  explorer->weighs_part = false;
}
