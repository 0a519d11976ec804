#include "search/bound.h"

enum { MOST_COMPARISONS = 4 << 20 };

void hypotheses_find(Hypotheses *hypotheses, const Forest *forest) {
  Map known = {0};
  hypotheses->of_leaf = POOL_ARRAY(forest->pool, HypothesisId, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest->edges.at[id];
    if (leaf->kind != EDGE_ASSUMED && leaf->kind != EDGE_REUSED)
      continue;
    MapValue *number = map_at(forest->pool, &known, map_key(leaf->node), leaf->term);
    if (number->number == 0) {
      VECTOR_PUSH(forest->pool, hypotheses->all,
                  (Hypothesis){leaf->node, leaf->term, COST_INFINITE, .most_price = 0});
      number->number = hypotheses->all.count;
    }
    hypotheses->of_leaf[id] = (HypothesisId)number->number - 1;
    Hypothesis *hypothesis = &hypotheses->all.at[hypotheses->of_leaf[id]];
    if (leaf->kind == EDGE_ASSUMED) {
      hypothesis->least_price = cost_min(hypothesis->least_price, term_number(leaf->position));
      hypothesis->most_price = cost_max(hypothesis->most_price, term_number(leaf->position));
    }
  }
}

// The hypotheses of one predicate, those with variables first.
typedef struct {
  HypothesisId *ids;
  uint32_t count;
  uint32_t open_count;
  uint32_t placed_open;
  uint32_t placed_ground;
  Cost least_price;
} Family;

static Family *group_by_mark(const Hypotheses *hypotheses, const Forest *forest) {
  Family *families = POOL_ARRAY(forest->pool, Family, forest->chart->setting->scope.marks.count);
  for (HypothesisId id = 0; id < hypotheses->all.count; id++) {
    Family *family = &families[hypotheses->all.at[id].mark->id];
    family->count++;
    family->open_count += !term_is_ground(hypotheses->all.at[id].literal);
  }
  for (HypothesisId id = 0; id < hypotheses->all.count; id++) {
    const Hypothesis *hypothesis = &hypotheses->all.at[id];
    Family *family = &families[hypothesis->mark->id];
    if (!family->ids) {
      family->ids = POOL_ARRAY(forest->pool, HypothesisId, family->count);
      family->least_price = COST_INFINITE;
    }
    family->least_price = cost_min(family->least_price, hypothesis->least_price);
    family->ids[term_is_ground(hypothesis->literal) ? family->open_count + family->placed_ground++
                                                    : family->placed_open++] = id;
  }
  return families;
}

static bool could_merge(Unifier *unifier, Term one, Term other) {
  unifier_reset(unifier);
  control_tick(unifier->pool->control);
  Ref first = ref_new(unifier, one);
  return unify(unifier, first, ref_new(unifier, other));
}

static void find_neighbours(Hypotheses *hypotheses, HypothesisId id, const Family *family,
                            Unifier *unifier) {
  Hypothesis *hypothesis = &hypotheses->all.at[id];
  uint32_t candidates = term_is_ground(hypothesis->literal) ? family->open_count : family->count;
  HypothesisId *neighbours = pool_take(unifier->pool, (candidates + 1) * sizeof *neighbours);
  neighbours[hypothesis->neighbour_count++] = id;
  hypothesis->floor = hypothesis->least_price;
  for (uint32_t i = 0; i < candidates; i++) {
    const Hypothesis *other = &hypotheses->all.at[family->ids[i]];
    if (other != hypothesis && could_merge(unifier, hypothesis->literal, other->literal)) {
      neighbours[hypothesis->neighbour_count++] = family->ids[i];
      hypothesis->floor = cost_min(hypothesis->floor, other->least_price);
    }
  }
  hypothesis->neighbours = neighbours;
}

void hypotheses_relate(Hypotheses *hypotheses, const Forest *forest, Unifier *unifier) {
  const Family *families = group_by_mark(hypotheses, forest);
  for (HypothesisId id = 0; id < hypotheses->all.count; id++) {
    Hypothesis *hypothesis = &hypotheses->all.at[id];
    const Family *family = &families[hypothesis->mark->id];
    if ((uint64_t)family->count * family->open_count <= MOST_COMPARISONS) {
      find_neighbours(hypotheses, id, family, unifier);
    } else {
      hypothesis->neighbours = family->ids;
      hypothesis->neighbour_count = family->count;
      hypothesis->floor = family->least_price;
    }
  }
  unifier_reset(unifier);
}
