// Dual ascent (Wong 1984), on rules. It finds one landmark after another, and each takes the least
// unpaid weight of its members from them all. An assumable that is paid in full counts as taken.
// What has been paid is a lower bound, which is exact for a path. In the end the taken assumables
// derive the goal.
#ifndef ABDUCE_ASCENT_H
#define ABDUCE_ASCENT_H

#include "solve/model.h"

typedef struct Ascent Ascent;

// Under the model's assignment, which has settled and stays as it is while the ascent goes on.
Ascent *ascent_open(Pool *pool, const Model *model);
// Pays for one more landmark, and gives its members. There are none once the goal is derived.
Atoms ascend(Ascent *ascent);
Cost ascent_bound(const Ascent *ascent);
// By assumable. A solution costs at least the bound, and what is unpaid of its assumables.
const Cost *ascent_unpaid(const Ascent *ascent);

// A tree of the goal.
typedef struct {
  Cost cost;      // COST_INFINITE if there is none
  uint32_t *uses; // by atom: the rules of the tree that have it
} GreedyTree;

// greedy.c: from the assumables of which nothing is unpaid.
GreedyTree grow_greedily(Pool *pool, const Model *model, const Cost *unpaid);

// detours.c: refuses the rules that no tree can use without paying more than `headroom` of what is
// unpaid. The search is under its ceiling, and need not be exact.
void refuse_detours(Pool *pool, Model *model, const Cost *unpaid, Cost headroom);

// Whether every tree under the assignment has the atom, and has to choose among its rules.
static inline bool is_root(const Model *model, AtomId atom) {
  const Atom *root = &model->problem->graph.atoms.at[atom];
  return root->kind == ATOM_DERIVED && model_holds(model, atom) &&
         root->end_rule > root->first_rule + 1;
}

static inline bool rule_may_prove(const Model *model, RuleId rule) {
  const Graph *graph = &model->problem->graph;
  return kind_of(graph, head_of(graph, rule)) == ATOM_DERIVED && rule_is_live(model, rule) &&
         !sat_denies(model->sat, positive(head_of(graph, rule)));
}

#endif
