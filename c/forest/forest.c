#include "forest/forest.h"

#define ON_PATH UINT32_MAX

Forest *forest_open(Chart *chart, bool every_proof) {
  Pool *pool = pool_open(chart->setting->control);
  Forest *forest = pool_take(pool, sizeof *forest);
  *forest = (Forest){chart, pool, POOL_NEW(pool, Edge), .every_proof = every_proof};
  Edge *top = forest->top;
  *top =
      (Edge){.call = chart->root, .term = TERM_NIL, .inside = COST_INFINITE, .kind = EDGE_ANSWER};
  for (uint32_t i = chart->answers.count; i-- > 0;) {
    Link *link = POOL_NEW(pool, Link);
    link->right = chart->answers.at[i];
    Link **place = link->right->inside <= top->inside ? &top->links : &top->links->next;
    link->next = *place;
    *place = link;
    top->inside = link_inside(top->links);
  }
  return forest;
}

typedef struct {
  Edge *edge;
  const Link *link;
  bool left_done;
} EdgeVisit;

static Edge *next_child(EdgeVisit *descent) {
  const Link *link = descent->link;
  descent->left_done = !descent->left_done;
  __builtin_prefetch(link->right);
  __builtin_prefetch(link->next);
  if (descent->left_done)
    return link->left;
  descent->link = link->next;
  return link->right;
}

static void number_edges(Forest *forest) {
  VECTOR(EdgeVisit) path = {0};
  VECTOR_PUSH(forest->pool, path, (EdgeVisit){forest->top, forest->top->links, false});
  while (path.count > 0) {
    EdgeVisit *descent = &VECTOR_LAST(path);
    control_tick(forest->pool->control);
    if (!descent->link) {
      VECTOR_PUSH(forest->pool, forest->edges, descent->edge);
      descent->edge->number = forest->edges.count;
      path.count--;
      continue;
    }
    Edge *child = next_child(descent);
    if (child && child->number == ON_PATH) {
      forest->is_cyclic = true;
    } else if (child && child->number == 0) {
      child->number = ON_PATH;
      VECTOR_PUSH(forest->pool, path, (EdgeVisit){child, child->links, false});
    }
  }
}

static bool is_leafy(const Forest *forest, const Edge *edge) {
  for (const Link *link = edge->links; link; link = link->next)
    if ((link->left && forest->leafy[edge_id(link->left)]) ||
        (link->right && forest->leafy[edge_id(link->right)]))
      return true;
  return false;
}

static void find_leaves(Forest *forest) {
  forest->leafy = POOL_ARRAY(forest->pool, bool, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    EdgeKind kind = forest_edge(forest, id)->kind;
    forest->leafy[id] = kind >= EDGE_ASSUMED && kind <= EDGE_NEXT_WORD;
    forest->has_leaves |= forest->leafy[id];
  }
  for (bool changed = forest->has_leaves; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++) {
      control_tick(forest->pool->control);
      if (!forest->leafy[id] && is_leafy(forest, forest_edge(forest, id)))
        forest->leafy[id] = changed = true;
    }
  }
}

void forest_walk(Forest *forest) {
  if (forest->leafy)
    return;
  number_edges(forest);
  assert(VECTOR_LAST(forest->edges) == forest->top);
  find_leaves(forest);
}

static void forget_numbers(Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++)
    forest_edge(forest, id)->number = 0;
}

void forest_replace_top(Forest *forest, Edge *top) {
  forget_numbers(forest);
  *forest = (Forest){forest->chart, forest->pool, top, .every_proof = forest->every_proof};
  forest_walk(forest);
}

void forest_close(Forest *forest) {
  forget_numbers(forest);
  pool_close(forest->pool);
}

Pool *forest_hand_over(Forest *forest, Pool *owner) {
  forget_numbers(forest);
  pool_put_under(forest->pool, owner);
  return forest->pool;
}

static bool put_cheapest_first(Edge *edge) {
  Link **best = NULL;
  for (Link **place = &edge->links; *place; place = &(*place)->next) {
    if (link_inside(*place) < edge->inside) {
      edge->inside = link_inside(*place);
      best = place;
    }
  }
  if (!best)
    return false;
  Link *link = *best;
  *best = link->next;
  link->next = edge->links;
  edge->links = link;
  return true;
}

void forest_settle_costs(Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (!edge_is_leaf(forest_edge(forest, id)))
      forest_edge(forest, id)->inside = COST_INFINITE;
  for (bool changed = true; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++, control_tick(forest->pool->control))
      changed |= put_cheapest_first(forest_edge(forest, id));
  }
}

void settle_edges(Chart *chart, Edges edges) {
  Forest *forest = forest_open(chart, false);
  Link *links = POOL_ARRAY(forest->pool, Link, edges.count);
  for (uint32_t i = 0; i < edges.count; i++) {
    links[i] = (Link){forest->top->links, .right = edges.at[i]};
    forest->top->links = &links[i];
  }
  number_edges(forest);
  forest_settle_costs(forest);
  forest_close(forest);
}

static bool has_difs(Term tuple) {
  if (term_name(tuple) != TERM_CONDITIONAL_TUPLE)
    return false;
  Term pairs = term_arg(tuple, tuple_width(tuple));
  return term_arity(pairs) > 0 && term_arg(term_arg(pairs, 0), 1) != TERM_HELD;
}

bool leaves_variables_behind(const Edge *edge, const Link *link) {
  if (link->left && has_difs(link->left->term) && !term_is_ground(link->right->term))
    return false;
  uint32_t first = link->left ? term_variable_count(link->left->term) : 0;
  for (Variable v = 0; v < term_variable_count(link->right->term); v++) {
    Term wire = link->wiring == NO_TERM ? NO_TERM : term_arg(link->wiring, first + v);
    if (wire != NO_TERM &&
        (!term_is_variable(wire) || term_variable(wire) < term_variable_count(edge->term)))
      return false;
  }
  return true;
}

bool edge_is_ground(const Edge *edge) {
  for (const Link *link = edge->links; link; link = link->next)
    if (link->right && link->right->kind == EDGE_NEGATION && !leaves_variables_behind(edge, link))
      return false;
  return (edge->kind != EDGE_ASSUMED && edge->kind != EDGE_REUSED) || term_is_ground(edge->term);
}

bool forest_is_ground(const Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (forest->leafy[id] && !edge_is_ground(forest_edge(forest, id)))
      return false;
  return true;
}
