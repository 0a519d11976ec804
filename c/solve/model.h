// A problem as clauses, and the steps of a search that every method takes alike.
//
// Each atom is the clause learner's atom of the same number. A derived atom is true if the tree
// uses it, and then one of its rules is picked. A checked atom is true if the true hypotheses
// derive it. Decisions go only to what the true atoms still lack, and the rest is taken for false.
#ifndef ABDUCE_MODEL_H
#define ABDUCE_MODEL_H

#include "solve/ledger.h"

typedef struct {
  const Problem *problem;
  Ledger *ledger;
  Sat *sat;
  Literal *picks; // by rule
  bool is_exact;
  uint32_t round; // that the guard belongs to
  uint32_t blocks_read;
  uint32_t objections_read;
  struct Equality *equality; // NULL if there are no individuals
  AtomId scanned;            // where the look for open atoms goes on
  RuleId *chosen;  // by cyclic atom, once nothing lacks: a rule that does not lead back to it
  uint32_t *marks; // by atom; scratch, which is 0 between uses
  Atoms atoms;
  Atoms origins;
  Literals clause;
  struct TreeWalk *walk;
} Model;

// encode.c
Model *model_open(Pool *pool, Ledger *ledger);
// Without clauses, for a method that only writes down trees.
Model *model_open_bare(Pool *pool, Ledger *ledger);
// Takes in what the ledger has learnt.
void model_update(Model *model);
// Keeps the search below the ledger's ceiling. True if a new round has begun.
bool model_bind(Model *model);
// Whether the pick of the rule may be its one literal, which can be true while it is not used.
bool model_borrows_pick(const Model *model, RuleId rule);
// Gathers in `clause` the picks of the rules by which a tree can use the atom.
void model_push_uses(Model *model, AtomId atom);

// model.c. Propagates clauses and equations until nothing conflicts. False if that refutes the
// assumptions.
bool model_settle(Model *model);
// The clause learner has settled. This makes one decision, adds one clause, or finds that
// nothing lacks. Then it tells the ledger of the solution, rules that out, and gives true.
bool model_advance(Model *model);
// Advances until a solution is found, or something is learnt.
void model_dive(Model *model);
// Dives without the assumables whose count is 0, as far as it can, and comes back.
void model_try_tree(Model *model, const uint32_t *uses);
// A decision that gives a true atom its rule, or its use. NO_LITERAL if none lacks one.
Literal model_next_lack(Model *model);
// The clause says that one of its literals holds. This decides an open one, or else adds it.
void model_demand(Model *model);

// cycles.c. Each is false if it has made a demand.
bool model_is_founded(Model *model);
bool model_is_connected(Model *model);

// opposites.c: adds clauses for atoms that no tree uses together. It drops the assumptions.
void model_separate_opposites(Model *model);

// reuse.c. False if it has made a demand.
bool model_is_in_order(Model *model);

// A rule that a walk over a tree is in.
typedef struct {
  RuleId rule;
  uint32_t next;   // in the bodies
  uint32_t number; // of its pick
} Stop;

// The first reuse in a tree of a hypothesis that has not been assumed yet.
typedef struct {
  AtomId hypothesis;
  VECTOR(Stop) way; // from the goal down
} Misuse;

// realize.c. Each result holds until the next call.
// The tree that has the chosen rule of each atom that it meets, heads first.
const Solution *realize_choices(Model *model, RuleId (*choose)(void *context, AtomId atom),
                                void *context);
// The tree that the picks give. `misuse` is NULL if every reuse follows its assumption.
const Solution *realize_picks(Model *model, const Misuse **misuse);
// The cheapest tree that uses just these assumables, surcharges aside; NULL if there is none.
const Solution *realize_set(Model *model, Atoms assumables);

static inline bool model_holds(const Model *model, AtomId atom) {
  return sat_holds(model->sat, positive(atom));
}
static inline bool rule_is_live(const Model *model, RuleId rule) {
  return !sat_denies(model->sat, model->picks[rule]);
}

#endif
