// A lower bound on what the rest of a proof must pay for assumptions.
//
// A hypothesis is a literal that some leaf assumes; its neighbours are those that it could merge
// with. A landmark of an edge is a set of hypotheses of which every derivation assumes one. The
// bound charges each landmark the least that is left of its members' prices, and takes that from
// them and their neighbours, so that no assumption is charged more than it costs.
//
// Costs that simply add, such as penalties, go into each edge's base. What a link has above its
// edge's base joins the landmarks as a hypothesis of its own.
#ifndef ABDUCE_BOUND_H
#define ABDUCE_BOUND_H

#include "forest/forest.h"

typedef uint32_t HypothesisId;

typedef struct {
  const Mark *mark;
  Term literal;
  Cost least_price;
  Cost most_price;
  Cost price_bound; // the least price among its neighbours
  uint32_t neighbour_count;
  const HypothesisId *neighbours; // itself too
} Hypothesis;

typedef struct {
  VECTOR(Hypothesis) all;
  HypothesisId *of_leaf; // by edge
  Map numbers;           // one past each id, by mark and literal
} Hypotheses;

static inline bool leaf_has_hypothesis(const Edge *edge) {
  return edge->kind == EDGE_ASSUMED || edge->kind == EDGE_REUSED;
}

void hypotheses_find(Hypotheses *hypotheses, const Forest *forest);
void hypotheses_relate(Hypotheses *hypotheses, const Forest *forest, Unifier *unifier);

typedef struct {
  uint32_t member_count;
  uint32_t charged_count; // the members, then their other neighbours
  HypothesisId ids[];
} Landmark;

typedef struct {
  uint32_t count;
  const Landmark **at;
} Landmarks;

typedef struct {
  const Forest *forest;
  const Hypotheses *hypotheses;
  Landmarks *of_edge;
  Cost *bases;
  HypothesisId id_count;
  VECTOR(const Landmark *) surcharges; // of each link of one edge, or NULL
  Cost *asking; // the price bound, or 0 where an assumption made so far could serve
  Cost *left;   // what the landmarks charged so far have left of that
  VECTOR(const Landmark *) charged;
  VECTOR(HypothesisId) gathered;
  bool *is_gathered;
} Bound;

void bound_open(Bound *bound, const Forest *forest, const Hypotheses *hypotheses);
// Adds to a sum that `bound_reset` ends.
Cost bound_charge(Bound *bound, const Edge *edge);
void bound_reset(Bound *bound);

static inline Cost bound_base(const Bound *bound, const Edge *edge) {
  return edge ? bound->bases[edge_id(edge)] : 0;
}

static inline void bound_set_price(Bound *bound, HypothesisId id, Cost price) {
  bound->asking[id] = bound->left[id] = price;
}

#endif
