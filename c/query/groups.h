// What the search has learnt of the goals that one chart has been asked, for the first solution of
// the next.
//
// The conjuncts fall into groups, such that no assumption of one group unifies with any of another.
// As long as more assumptions cannot mend a check, no solution costs less than the groups do, each
// alone and under just the constraints that it draws on. So a group keeps its cheapest explanation
// until a conjunct joins it or leaves it.
//
// Where a group's assumptions are ground and have one price each, no part of it costs more than
// the whole. Then only its active conjuncts are searched, and another becomes active once their
// explanation fails to entail it (constraint generation).
//
// The judge has the last word on the explanations together. If it refuses, the groups become one.
#ifndef ABDUCE_GROUPS_H
#define ABDUCE_GROUPS_H

#include "forest/entailment.h"
#include "forest/footprint.h"
#include "query/query.h"

typedef struct Group {
  Pool *pool; // of its subproofs; NULL while it has no explanation
  Premises premises;
  Classes classes;     // their literals may be read only if they are ground
  ClassId first_class; // in the whole proof
  bool is_changed;     // by the present goal
} Group;

typedef struct Conjunct {
  const Edge *item; // of the last goal that had it
  struct Conjunct *next_alike;
  const Footprint *footprint; // of all those that came with it
  Group *group;               // NULL if it calls nothing
  Subproof subproof;
  bool is_plain; // its footprint is ground, and has the prices at which they were first met
  bool is_active;
} Conjunct;

typedef struct Groups {
  Chart *chart; // it is full, and they last as long as it does
  const Call *root;
  Spine spine;
  VECTOR(Conjunct *) conjuncts; // one for each item of the spine
  Map prices;                   // the first of each assumption
  Group *unsettled;             // the one that the present goal has changed, if any
  uint32_t searches;            // of that
} Groups;

// groups.c. Takes in the chart's present goal. False if it has to be searched as a whole.
bool groups_follow_goal(Groups *groups, Pool *scratch);
// Makes one group of all. False if they were one.
bool groups_unite(Groups *groups);
void group_forget_explanation(Groups *groups, Group *group);

// generation.c. The forest has just been opened. If this gives true, the judge has admitted a
// cheapest solution. Otherwise the forest is left with just the active conjuncts of one group.
bool groups_explain(Groups *groups, Query *query, Forest *forest);
// Keeps the judge's proof, which is the cheapest in that forest, and closes the forest. True if it
// proves the whole goal.
bool groups_keep_explanation(Groups *groups, Judge *judge, Forest *forest);

#endif
