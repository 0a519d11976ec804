#include <stdlib.h>

#include "search/bound.h"

enum { SORTED_ARGUMENTS = 8 };

void hypotheses_find(Hypotheses *hypotheses, const Forest *forest) {
  hypotheses->of_leaf = POOL_ARRAY(forest->pool, HypothesisId, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest->edges.at[id];
    if (!leaf_has_hypothesis(leaf))
      continue;
    MapValue *number =
        map_at(forest->pool, &hypotheses->numbers, map_key(leaf_mark(leaf)), leaf->term);
    if (number->number == 0) {
      VECTOR_PUSH(forest->pool, hypotheses->all,
                  (Hypothesis){leaf_mark(leaf), leaf->term, COST_INFINITE, .most_price = 0});
      number->number = hypotheses->all.count;
    }
    hypotheses->of_leaf[id] = (HypothesisId)number->number - 1;
    Hypothesis *hypothesis = &hypotheses->all.at[hypotheses->of_leaf[id]];
    if (leaf->kind == EDGE_ASSUMED) {
      hypothesis->least_price = cost_min(hypothesis->least_price, leaf_price(leaf));
      hypothesis->most_price = cost_max(hypothesis->most_price, leaf_price(leaf));
    }
  }
}

typedef struct {
  uint64_t key; // 0 if the argument sorted by has variables
  HypothesisId id;
} Relative;

// The hypotheses of one predicate.
typedef struct {
  Relative *members;
  uint32_t count;
  bool has_variables;
} HypothesisGroup;

typedef struct {
  Hypotheses *hypotheses;
  Unifier *unifier;
  VECTOR(HypothesisId) found;
} Comparison;

static HypothesisGroup *group_by_mark(const Hypotheses *hypotheses, Pool *pool,
                                      uint32_t mark_count) {
  HypothesisGroup *families = POOL_ARRAY(pool, HypothesisGroup, mark_count);
  for (HypothesisId id = 0; id < hypotheses->all.count; id++)
    families[hypotheses->all.at[id].mark->id].count++;
  for (HypothesisId id = 0; id < hypotheses->all.count; id++) {
    HypothesisGroup *family = &families[hypotheses->all.at[id].mark->id];
    if (!family->members) {
      family->members = POOL_ARRAY(pool, Relative, family->count);
      family->count = 0;
    }
    family->members[family->count++].id = id;
    family->has_variables |= !term_is_ground(hypotheses->all.at[id].literal);
  }
  return families;
}

static int by_key(const void *a, const void *b) {
  const Relative *left = a;
  const Relative *right = b;
  if (left->key != right->key)
    return left->key < right->key ? -1 : 1;
  return (left->id > right->id) - (left->id < right->id);
}

static uint32_t end_of_run(const HypothesisGroup *family, uint32_t start, uint64_t key) {
  while (start < family->count && family->members[start].key == key)
    start++;
  return start;
}

// Gives the number of pairs that are then left to compare.
static uint64_t sort_by_argument(const Hypotheses *hypotheses, HypothesisGroup *family,
                                 uint32_t argument) {
  for (uint32_t i = 0; i < family->count; i++) {
    Term term = term_arg(hypotheses->all.at[family->members[i].id].literal, argument);
    family->members[i].key = term_is_ground(term) ? term_hash(term) | 1ULL << 63 : 0;
  }
  qsort(family->members, family->count, sizeof(Relative), by_key);
  uint32_t start = end_of_run(family, 0, 0);
  uint64_t pairs = 2 * (uint64_t)start * family->count;
  for (uint32_t end; start < family->count; start = end) {
    end = end_of_run(family, start, family->members[start].key);
    pairs += (uint64_t)(end - start) * (end - start);
  }
  return pairs;
}

static uint64_t sort_by_best_argument(const Hypotheses *hypotheses, HypothesisGroup *family,
                                      Control *control) {
  uint32_t arity = term_arity(hypotheses->all.at[family->members[0].id].literal);
  uint64_t fewest = UINT64_MAX;
  uint32_t best = 0;
  for (uint32_t i = 0; i < arity && i < SORTED_ARGUMENTS; i++) {
    uint64_t pairs = sort_by_argument(hypotheses, family, i);
    best = pairs < fewest ? i : best;
    fewest = pairs < fewest ? pairs : fewest;
    control_poll(control);
  }
  return sort_by_argument(hypotheses, family, best);
}

static void compare(Comparison *comparison, Hypothesis *one, const HypothesisGroup *family,
                    uint32_t start, uint32_t end) {
  Unifier *unifier = comparison->unifier;
  for (uint32_t i = start; i < end; i++) {
    const Hypothesis *other = &comparison->hypotheses->all.at[family->members[i].id];
    control_tick(unifier->pool->control);
    unifier_reset(unifier);
    Ref first = ref_new(unifier, one->literal);
    if (other == one || unify(unifier, first, ref_new(unifier, other->literal))) {
      VECTOR_PUSH(unifier->pool, comparison->found, family->members[i].id);
      one->price_bound = cost_min(one->price_bound, other->least_price);
    }
  }
}

static void relate_family(Comparison *comparison, const HypothesisGroup *family) {
  uint32_t unsorted = end_of_run(family, 0, 0);
  for (uint32_t i = 0, start = 0, end = 0; i < family->count; i++) {
    Hypothesis *one = &comparison->hypotheses->all.at[family->members[i].id];
    if (i >= unsorted && i >= end) {
      start = i;
      end = end_of_run(family, i, family->members[i].key);
    }
    one->price_bound = COST_INFINITE;
    comparison->found.count = 0;
    if (family->has_variables) {
      compare(comparison, one, family, 0, i < unsorted ? family->count : unsorted);
      compare(comparison, one, family, start, end);
    } else {
      compare(comparison, one, family, i, i + 1);
    }
    size_t bytes = comparison->found.count * sizeof(HypothesisId);
    one->neighbours =
        memcpy(pool_take(comparison->unifier->pool, bytes), comparison->found.at, bytes);
    one->neighbour_count = comparison->found.count;
  }
}

// With too many to compare, all count as neighbours.
static void relate_all(Hypotheses *hypotheses, const HypothesisGroup *family, Pool *pool) {
  HypothesisId *ids = POOL_ARRAY(pool, HypothesisId, family->count);
  Cost price_bound = COST_INFINITE;
  for (uint32_t i = 0; i < family->count; i++) {
    ids[i] = family->members[i].id;
    price_bound = cost_min(price_bound, hypotheses->all.at[ids[i]].least_price);
  }
  for (uint32_t i = 0; i < family->count; i++) {
    Hypothesis *hypothesis = &hypotheses->all.at[ids[i]];
    hypothesis->neighbours = ids;
    hypothesis->neighbour_count = family->count;
    hypothesis->price_bound = price_bound;
  }
}

void hypotheses_relate(Hypotheses *hypotheses, const Forest *forest, Unifier *unifier) {
  uint32_t mark_count = forest->chart->setting->scope.marks.count;
  HypothesisGroup *families = group_by_mark(hypotheses, forest->pool, mark_count);
  Comparison comparison = {hypotheses, unifier, {0}};
  for (HypothesisGroup *family = families; family < families + mark_count; family++) {
    if (family->has_variables && family->count >= FEWEST_TO_SORT &&
        sort_by_best_argument(hypotheses, family, forest->pool->control) > MOST_COMPARISONS)
      relate_all(hypotheses, family, forest->pool);
    else
      relate_family(&comparison, family);
  }
  unifier_reset(unifier);
}
