// What is left to decide of the caller's problem, or of a part of it.
#ifndef ABDUCE_GROUND_SUBPROBLEM_H
#define ABDUCE_GROUND_SUBPROBLEM_H

#include "ground/workspace.h"

// Once rewritten, its goal has one rule, no body holds the goal or the conflict or any atom twice,
// and the assumables of a body come first.
typedef struct {
  GroundProblem problem;
  const GroundAtom *origin; // by assumable: its number in the caller's problem; NULL if the same
} Subproblem;

static inline GroundAtom subproblem_origin(const Subproblem *subproblem, GroundAtom assumable) {
  return subproblem->origin ? subproblem->origin[assumable] : assumable;
}

// A subproblem being written. The goal and the conflict follow the assumables.
typedef struct {
  Cost *prices;
  GroundAtom *origin;
  GroundRule *rules;
  GroundAtom *bodies;
  uint32_t assumable_count;
  uint32_t atom_count;
  uint32_t rule_count;
  uint32_t literal_count;
} SubproblemStore;

static inline SubproblemStore ground_subproblem_store(Workspace *space, size_t assumables,
                                                      size_t rules, size_t literals) {
  SubproblemStore store = {0};
  store.prices = GROUND_TAKE(space, Cost, assumables);
  store.origin = GROUND_TAKE(space, GroundAtom, assumables);
  store.rules = GROUND_TAKE(space, GroundRule, rules);
  store.bodies = GROUND_TAKE(space, GroundAtom, literals);
  return store;
}

static inline GroundAtom store_goal(const SubproblemStore *store) { return store->assumable_count; }

static inline GroundAtom store_conflict(const SubproblemStore *store) {
  return store->assumable_count + 1;
}

// Returns its new number.
static inline GroundAtom store_assumable(SubproblemStore *store, const Subproblem *from,
                                         GroundAtom assumable) {
  store->prices[store->assumable_count] = from->problem.prices[assumable];
  store->origin[store->assumable_count] = subproblem_origin(from, assumable);
  return store->assumable_count++;
}

static inline Subproblem subproblem_in(const SubproblemStore *store) {
  return (Subproblem){{.atom_count = store->atom_count,
                       .assumable_count = store->assumable_count,
                       .prices = store->prices,
                       .rule_count = store->rule_count,
                       .rules = store->rules,
                       .bodies = store->bodies,
                       .goal = store_goal(store),
                       .conflict = store_conflict(store)},
                      store->origin};
}

#endif
