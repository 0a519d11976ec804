// Sorts the conjuncts of each new goal into groups.
#include "query/groups.h"

static bool has_first_prices(Groups *groups, const Footprint *footprint) {
  bool has = true;
  for (uint32_t i = 0; i < footprint->assumed.count; i++) {
    const Edge *leaf = footprint->assumed.at[i];
    MapValue *first = map_at(groups->chart->pool, &groups->prices, map_key(leaf->node), leaf->term);
    first->number = first->number == NO_TERM ? leaf->position : first->number;
    has &= first->number == leaf->position;
  }
  return has;
}

static MapValue *alike_to(Pool *pool, Map *known, const Edge *item) {
  return map_at(pool, known, map_key(item->links->right), 1);
}

// Those that the goal no longer has keep their old items.
static void match_conjuncts(Groups *groups, Pool *scratch) {
  Map known = {0};
  while (groups->conjuncts.count > 0) {
    Conjunct *old = VECTOR_POP(groups->conjuncts);
    MapValue *first = alike_to(scratch, &known, old->item);
    old->next_alike = first->pointer;
    first->pointer = old;
  }
  for (uint32_t place = 0; place < groups->spine.count; place++) {
    const Edge *item = groups->spine.at[place];
    MapValue *first = alike_to(scratch, &known, item);
    Conjunct *conjunct = first->pointer;
    if (conjunct && conjuncts_are_alike(conjunct->item, item))
      first->pointer = conjunct->next_alike;
    else
      conjunct = POOL_NEW(groups->chart->pool, Conjunct);
    conjunct->item = item;
    VECTOR_PUSH(groups->chart->pool, groups->conjuncts, conjunct);
  }
}

static void drop_explanation(Group *group) {
  if (group->pool)
    pool_close(group->pool);
  *group = (Group){.is_changed = group->is_changed};
}

void group_forget_explanation(Groups *groups, Group *group) {
  drop_explanation(group);
  for (uint32_t i = 0; i < groups->conjuncts.count; i++)
    if (groups->conjuncts.at[i]->group == group)
      groups->conjuncts.at[i]->subproof = (Subproof){0};
}

static void note_overlaps(const Groups *groups, const Footprint *added, Pool *scratch) {
  FootprintIndex index = index_footprint(scratch, &groups->chart->setting->store, added);
  const Footprint *compared = NULL;
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    const Conjunct *old = groups->conjuncts.at[i];
    if (!old->group || old->group->is_changed || old->footprint == compared)
      continue;
    compared = old->footprint;
    old->group->is_changed = footprints_overlap(&index, compared);
  }
}

static void take_in_new_conjuncts(Groups *groups, Pool *scratch) {
  Spine items = {0};
  for (uint32_t i = 0; i < groups->conjuncts.count; i++)
    if (!groups->conjuncts.at[i]->footprint)
      VECTOR_PUSH(scratch, items, groups->spine.at[i]);
  const Footprint *footprint = find_footprint(groups->chart->pool, groups->chart->setting, items);
  bool is_plain = footprint->is_ground && has_first_prices(groups, footprint);
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    Conjunct *conjunct = groups->conjuncts.at[i];
    if (!conjunct->footprint)
      *conjunct = (Conjunct){conjunct->item, .footprint = footprint, .is_plain = is_plain};
  }
  if (items.count < groups->conjuncts.count && footprint->assumed.count > 0)
    note_overlaps(groups, footprint, scratch);
}

static bool is_new(const Conjunct *conjunct) {
  return !conjunct->group && conjunct->item->links->right;
}

// The new conjuncts and all the groups that have changed become one, since they are searched
// together. A lone group may keep its explanation.
static void gather_changes(Groups *groups) {
  Conjunct **all = groups->conjuncts.at;
  Group *heir = NULL;
  bool stands = true;
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    Group *group = all[i]->group;
    if (!group || !group->is_changed)
      continue;
    heir = heir ? heir : group;
    stands &= group == heir && group->pool;
    if (group != heir)
      drop_explanation(group);
    all[i]->group = heir;
  }
  for (uint32_t i = 0; i < groups->conjuncts.count; i++)
    if (is_new(all[i]))
      all[i]->group = heir = heir ? heir : POOL_NEW(groups->chart->pool, Group);
  if (!stands)
    group_forget_explanation(groups, heir);
  if (heir)
    heir->is_changed = false;
  groups->unsettled = heir;
  groups->searches = 0;
}

static bool has_monotone_constraints(const Setting *setting) {
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    if (!check_is_monotone(setting, setting->scope.constraints.at[i]))
      return false;
  return !setting->scope.may_defend;
}

// Replay needs what one conjunct binds for the next, so such a one could not be skipped.
static bool hands_on_bindings(const Edge *item) {
  bool binds = false;
  for (const Link *link = item->links; link; link = link->next)
    binds |=
        link->right && !term_is_ground(edge_is_leaf(link->right) ? link->right->term
                                                                 : link->right->call->arguments);
  return binds && term_arity(item->term) > 0;
}

static bool are_separable(const Groups *groups) {
  bool are = groups->spine.count > 0;
  for (uint32_t i = 0; i < groups->conjuncts.count && are; i++) {
    const Conjunct *conjunct = groups->conjuncts.at[i];
    are = conjunct->footprint->is_monotone && !hands_on_bindings(conjunct->item);
  }
  return are;
}

static bool is_withdrawn(const Groups *groups, const Conjunct *conjunct) {
  return conjunct->item->call != groups->chart->root;
}

bool groups_follow_goal(Groups *groups, Pool *scratch) {
  Chart *chart = groups->chart;
  if (groups->root == chart->root)
    return true;
  if (chart->parsed || chart->setting->scope.has_reuse || !has_monotone_constraints(chart->setting))
    return false;
  Spine spine = find_spine(chart, chart->pool);
  if (spine.count == 0)
    return false;
  uint32_t count = groups->conjuncts.count;
  Conjunct **before = POOL_ARRAY(scratch, Conjunct *, count);
  for (uint32_t i = 0; i < count; i++)
    before[i] = groups->conjuncts.at[i];
  groups->spine = spine;
  match_conjuncts(groups, scratch);
  for (uint32_t i = 0; i < count; i++) {
    if (!is_withdrawn(groups, before[i]) || !before[i]->is_active)
      continue;
    drop_explanation(before[i]->group);
    before[i]->group->is_changed = true;
  }
  take_in_new_conjuncts(groups, scratch);
  if (groups->unsettled)
    groups->unsettled->is_changed = true;
  gather_changes(groups);
  if (!are_separable(groups))
    return false;
  groups->root = chart->root;
  return true;
}

bool groups_unite(Groups *groups) {
  const Group *first = NULL;
  bool are_several = false;
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    Group *group = groups->conjuncts.at[i]->group;
    if (!group)
      continue;
    first = first ? first : group;
    are_several |= group != first;
    group->is_changed = true;
  }
  gather_changes(groups);
  return are_several;
}
