#include "forest/spine.h"

static bool is_on_spine(const Edge *edge) {
  bool is_on = term_is_ground(edge->term) && term_name(edge->term) == TERM_TUPLE;
  for (const Link *link = edge->links; link && is_on; link = link->next)
    is_on = link->left == edge->links->left && (!link->left || link->left->kind == EDGE_ITEM);
  return is_on;
}

Spine find_spine(const Chart *chart, Pool *pool) {
  Spine spine = {0};
  if (chart->answers.count != 1)
    return spine;
  for (const Edge *edge = chart->answers.at[0]; edge; edge = edge->links->left) {
    if (!is_on_spine(edge))
      return (Spine){0};
    spine.count++;
  }
  spine.at = POOL_ARRAY(pool, const Edge *, spine.capacity = spine.count);
  const Edge *edge = chart->answers.at[0];
  for (uint32_t place = spine.count; place-- > 0; edge = edge->links->left)
    spine.at[place] = edge;
  return spine;
}

bool conjuncts_are_alike(const Edge *one, const Edge *other) {
  const Link *mine = one->links;
  const Link *theirs = other->links;
  while (mine && theirs && mine->right == theirs->right && mine->cost == theirs->cost) {
    mine = mine->next;
    theirs = theirs->next;
  }
  return !mine && !theirs;
}

static Link *copy_link(Pool *pool, const Link *link) {
  Link *copy = pool_copy(pool, link, sizeof *link);
  copy->next = NULL;
  return copy;
}

static Edge *copy_item(const Forest *forest, const Edge *item, Edge *before, bool is_wanted) {
  Edge *copy = pool_copy(forest->pool, item, sizeof *item);
  Link **end = &copy->links;
  for (const Link *link = item->links; link; link = is_wanted ? link->next : NULL) {
    *end = copy_link(forest->pool, link);
    (*end)->left = before;
    end = &(*end)->next;
  }
  if (!is_wanted) {
    copy->links->right = NULL;
    copy->links->wiring = forest->chart->setting->store.empty_tuple;
  }
  copy->inside = link_inside(copy->links);
  return copy;
}

void forest_skip_conjuncts(Forest *forest, Spine spine, const bool *is_wanted) {
  assert(!forest->leafy && spine.count > 0);
  Edge *last = NULL;
  for (uint32_t place = 0; place < spine.count; place++)
    last = copy_item(forest, spine.at[place], last, is_wanted[place]);
  forest->top->links->right = last;
  forest->top->inside = link_inside(forest->top->links);
}

void split_derivation(const Forest *forest, const Derivation *top, Spine spine,
                      Subproof *subproofs) {
  const Edge *item = (top ? top->link : forest->top->links)->right;
  const Derivation *derivation = top ? top->right : NULL;
  for (uint32_t place = spine.count; place-- > 0;) {
    const Link *link = derivation ? derivation->link : item->links;
    subproofs[place] = (Subproof){link->right, derivation ? derivation->right : NULL, 0};
    item = link->left;
    derivation = derivation ? derivation->left : NULL;
  }
  assert(!item);
}

const Derivation *join_subproofs(const Forest *forest, Spine spine, const Subproof *subproofs) {
  Derivation *nodes = POOL_ARRAY(forest->pool, Derivation, spine.count + 1);
  for (uint32_t place = 0; place < spine.count; place++) {
    Link *link = copy_link(forest->pool, spine.at[place]->links);
    link->right = subproofs[place].edge;
    nodes[place] = (Derivation){link, place > 0 ? &nodes[place - 1] : NULL,
                                subproofs[place].derivation, subproofs[place].first_class};
  }
  nodes[spine.count] = (Derivation){forest->top->links, .right = &nodes[spine.count - 1]};
  return &nodes[spine.count];
}
