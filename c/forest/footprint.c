#include "forest/footprint.h"

#include "check/check.h"

typedef VECTOR(Term) Terms;

static void meet(Pool *pool, Edges *met, Edge *edge) {
  if (!edge || edge->number > 0)
    return;
  VECTOR_PUSH(pool, *met, edge);
  edge->number = met->count;
}

static void note_leaf(Pool *pool, const Setting *setting, Footprint *footprint, const Edge *leaf) {
  footprint->has_difs |= leaf->kind == EDGE_DIF;
  if (leaf->kind == EDGE_NEGATION)
    footprint->is_monotone &= check_is_monotone(setting, leaf->node);
  if (leaf->kind == EDGE_ASSUMED)
    VECTOR_PUSH(pool, footprint->assumed, leaf);
}

Footprint *find_footprint(Pool *pool, const Setting *setting, Spine items) {
  Footprint *footprint = POOL_NEW(pool, Footprint);
  footprint->is_ground = footprint->is_monotone = true;
  Pool *scratch = pool_open(pool->control);
  Edges met = {0};
  for (uint32_t i = 0; i < items.count; i++) {
    footprint->is_ground &= edge_is_ground(items.at[i]);
    for (const Link *link = items.at[i]->links; link; link = link->next)
      meet(scratch, &met, link->right);
  }
  for (uint32_t i = 0; i < met.count; i++, control_tick(pool->control)) {
    footprint->is_ground &= edge_is_ground(met.at[i]);
    if (edge_is_leaf(met.at[i]))
      note_leaf(pool, setting, footprint, met.at[i]);
    for (const Link *link = met.at[i]->links; link; link = link->next) {
      meet(scratch, &met, link->left);
      meet(scratch, &met, link->right);
    }
  }
  for (uint32_t i = 0; i < met.count; i++)
    met.at[i]->number = 0;
  pool_close(scratch);
  return footprint;
}

static void list_member(FootprintIndex *index, const Edge *leaf, bool among_open) {
  Pool *pool = index->unifier.pool;
  MapValue *known = map_at(pool, &index->members, map_key(leaf->node), among_open);
  if (!known->pointer)
    known->pointer = POOL_NEW(pool, Terms);
  VECTOR_PUSH(pool, *(Terms *)known->pointer, leaf->term);
}

FootprintIndex index_footprint(Pool *pool, Store *store, const Footprint *footprint) {
  FootprintIndex index = {0};
  unifier_open(&index.unifier, pool, store);
  for (uint32_t i = 0; i < footprint->assumed.count; i++) {
    const Edge *leaf = footprint->assumed.at[i];
    list_member(&index, leaf, false);
    if (term_is_ground(leaf->term))
      map_at(pool, &index.is_ground_member, map_key(leaf->node), leaf->term)->number = true;
    else
      list_member(&index, leaf, true);
  }
  return index;
}

static bool unifies_with_a_member(FootprintIndex *index, const Edge *leaf) {
  Unifier *unifier = &index->unifier;
  const Terms *members =
      map_get(&index->members, map_key(leaf->node), term_is_ground(leaf->term)).pointer;
  bool unifies = map_get(&index->is_ground_member, map_key(leaf->node), leaf->term).number;
  for (uint32_t i = 0; members && i < members->count && !unifies; i++) {
    control_tick(unifier->pool->control);
    unifier_reset(unifier);
    Ref literal = ref_new(unifier, leaf->term);
    unifies = unify(unifier, literal, ref_new(unifier, members->at[i]));
  }
  return unifies;
}

bool footprints_overlap(FootprintIndex *index, const Footprint *other) {
  for (uint32_t i = 0; i < other->assumed.count; i++)
    if (unifies_with_a_member(index, other->assumed.at[i]))
      return true;
  return false;
}
