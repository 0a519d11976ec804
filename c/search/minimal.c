#include "search/minimal.h"

void minimal_note(Minimal *minimal, Proof *proof) {
  Unifier *unifier = &proof->unifier;
  Pool *pool = proof->setting->pool;
  uint32_t start = minimal->members.count;
  if (minimal->pattern == NO_TERM || term_arity(proof_goal(proof).term) > 0)
    return;
  for (ClassId id = 0; id < proof->classes.count; id++) {
    const Class *class = &proof->classes.at[id];
    if (!class->mark ||
        unifier_compare(unifier, ref_new(unifier, minimal->pattern), class->literal) == TERMS_APART)
      continue;
    MinimalMember member = {class->mark, resolve_alone(unifier, class->literal)};
    if (!term_is_ground(member.literal)) {
      minimal->members.count = start;
      return;
    }
    VECTOR_PUSH(pool, minimal->members, member);
  }
  minimal->excludes_all = minimal->members.count == start;
  VECTOR_PUSH(pool, minimal->members, (MinimalMember){0});
}

static void list_exclusion(const Exclusion **lists, Exclusion set, Pool *pool) {
  for (uint32_t i = 0; i < set.count; i++) {
    Exclusion *listed = pool_take(pool, sizeof *listed);
    *listed = (Exclusion){set.members, set.count, lists[set.members[i]]};
    lists[set.members[i]] = listed;
  }
}

const Exclusion **minimal_exclusions(const Minimal *minimal, const Hypotheses *hypotheses,
                                     Pool *pool) {
  if (minimal->members.count == 0)
    return NULL;
  const Exclusion **lists = POOL_ARRAY(pool, const Exclusion *, hypotheses->all.count);
  HypothesisId *ids = POOL_ARRAY(pool, HypothesisId, minimal->members.count);
  bool is_whole = true;
  for (uint32_t i = 0, start = 0; i < minimal->members.count; i++) {
    const MinimalMember *member = &minimal->members.at[i];
    control_tick(pool->control);
    if (member->mark) {
      is_whole &= hypotheses_lookup(hypotheses, member->mark, member->literal, &ids[i]);
      continue;
    }
    if (is_whole)
      list_exclusion(lists, (Exclusion){ids + start, i - start, NULL}, pool);
    is_whole = true;
    start = i + 1;
  }
  return lists;
}
