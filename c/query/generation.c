// Finds the cheapest explanation of the group that has changed, and joins it to the others.
#include "query/groups.h"

static bool is_member(const Groups *groups, uint32_t place) {
  return groups->conjuncts.at[place]->group == groups->unsettled;
}

static void activate_all(Groups *groups) {
  for (uint32_t i = 0; i < groups->conjuncts.count; i++)
    groups->conjuncts.at[i]->is_active |= is_member(groups, i);
  group_forget_explanation(groups, groups->unsettled);
}

// Each search of one goal takes in half as many conjuncts again, so there are few. The newest
// are the likeliest to tell something.
static uint32_t activate_unentailed(Groups *groups, uint32_t active) {
  Group *group = groups->unsettled;
  uint32_t wanted = 1 + (groups->searches > 1 ? active / 2 : 0);
  uint32_t failures = 0;
  for (uint32_t i = groups->conjuncts.count; i-- > 0 && failures < wanted;) {
    Conjunct *conjunct = groups->conjuncts.at[i];
    if (!is_member(groups, i) || conjunct->subproof.edge)
      continue;
    conjunct->subproof =
        find_entailment(group->pool, groups->chart->setting, conjunct->item, &group->premises);
    conjunct->is_active = !conjunct->subproof.edge;
    failures += conjunct->is_active;
  }
  return failures;
}

// False if its active conjuncts have to be searched.
static bool settle_group(Groups *groups) {
  Group *group = groups->unsettled;
  bool are_plain = true;
  bool are_proved = true;
  uint32_t active = 0;
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    const Conjunct *conjunct = groups->conjuncts.at[i];
    are_plain &= !is_member(groups, i) || conjunct->is_plain;
    are_proved &= !is_member(groups, i) || conjunct->subproof.edge;
    active += is_member(groups, i) && conjunct->is_active;
  }
  if (are_proved)
    return true;
  if (!are_plain) {
    activate_all(groups);
    return false;
  }
  if (!group->pool && active == 0) {
    group->pool = pool_open_under(groups->chart->pool);
    group->premises.facts = groups->chart->setting->store.empty_tuple;
  }
  if (group->pool && activate_unentailed(groups, active) == 0)
    return true;
  group_forget_explanation(groups, group);
  return false;
}

static bool is_searched(const Groups *groups, uint32_t place) {
  const Conjunct *conjunct = groups->conjuncts.at[place];
  return !conjunct->group || (is_member(groups, place) && conjunct->is_active);
}

static void focus(const Groups *groups, Forest *forest) {
  bool *is_wanted = POOL_ARRAY(forest->pool, bool, groups->spine.count);
  for (uint32_t i = 0; i < groups->spine.count; i++)
    is_wanted[i] = is_searched(groups, i);
  forest_skip_conjuncts(forest, groups->spine, is_wanted);
}

static const Derivation *join_groups(const Groups *groups, const Forest *forest) {
  Subproof *subproofs = POOL_ARRAY(forest->pool, Subproof, groups->spine.count);
  Map is_numbered = {0};
  ClassId classes = 0;
  for (uint32_t i = 0; i < groups->spine.count; i++) {
    const Conjunct *conjunct = groups->conjuncts.at[i];
    Group *group = conjunct->group;
    if (group && map_at(forest->pool, &is_numbered, map_key(group), 0)->number++ == 0) {
      group->first_class = classes;
      classes += group->classes.count;
    }
    assert(!group || conjunct->subproof.edge);
    subproofs[i] = group ? conjunct->subproof : (Subproof){.edge = conjunct->item->links->right};
    subproofs[i].first_class = group ? group->first_class : 0;
  }
  return join_subproofs(forest, groups->spine, subproofs);
}

// The group that is alone, if it is ground and no check is left that it has not passed.
static const Group *certain_group(const Groups *groups) {
  const Setting *setting = groups->chart->setting;
  const Group *group = NULL;
  bool is_certain = true;
  for (uint32_t i = 0; i < groups->conjuncts.count; i++) {
    const Conjunct *conjunct = groups->conjuncts.at[i];
    group = group ? group : conjunct->group;
    is_certain &= (!conjunct->group || conjunct->group == group) && conjunct->is_plain &&
                  !conjunct->footprint->has_difs;
  }
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    is_certain &= check_is_final(setting, setting->scope.constraints.at[i]);
  return is_certain ? group : NULL;
}

static bool shows_only_prices(const Query *query, const Chart *chart) {
  return query->is_flat && !query_may_show_choices(query) && query_trusts_chart(query, chart) &&
         !(query->setting.scope.traits & TRAIT_PENALTIES);
}

bool groups_explain(Groups *groups, Query *query, Forest *forest) {
  Judge *judge = &query->judge;
  while (!groups->unsettled || settle_group(groups)) {
    groups->unsettled = NULL;
    const Group *lone = shows_only_prices(query, groups->chart) ? certain_group(groups) : NULL;
    if (lone) {
      judge_begin_set(judge);
      judge->is_certain = true;
      for (ClassId id = 0; id < lone->classes.count; id++)
        if (lone->classes.at[id].mark)
          proof_assume(judge->proof, lone->classes.at[id]);
      return true;
    }
    if (judge_admits(judge, forest, join_groups(groups, forest)))
      return true;
    bool were_several = groups_unite(groups);
    if (!groups->unsettled)
      return false;
    if (!were_several)
      activate_all(groups);
  }
  focus(groups, forest);
  return false;
}

static void note_premises(Group *group, Proof *proof) {
  group->premises.facts = proof_checks(proof).facts;
  for (ClassId id = 0; id < proof->classes.count; id++) {
    Class class = proof->classes.at[id];
    if (class.mark) {
      class.literal = (Ref){resolve_alone(&proof->unifier, class.literal), 0};
      map_at(group->pool, &group->premises.classes, map_key(class.mark), class.literal.term)
          ->number = id + 1;
    }
    VECTOR_PUSH(group->pool, group->classes, class);
  }
}

bool groups_keep_explanation(Groups *groups, Judge *judge, Forest *forest) {
  Group *group = groups->unsettled;
  assert(group && !group->pool);
  Subproof *subproofs = POOL_ARRAY(forest->pool, Subproof, groups->spine.count);
  split_derivation(forest, judge->derivation, groups->spine, subproofs);
  bool is_whole = true;
  for (uint32_t i = 0; i < groups->spine.count; i++) {
    is_whole &= is_searched(groups, i);
    if (is_member(groups, i))
      groups->conjuncts.at[i]->subproof = subproofs[i];
  }
  group->pool = forest_hand_over(forest, groups->chart->pool);
  note_premises(group, judge->proof);
  groups->searches++;
  if (is_whole)
    groups->unsettled = NULL;
  return is_whole;
}
