// A derivation under construction, from the goal down, with the classes of assumptions that it has
// made. Each decision picks a link for the next pending edge, or a class for the next leaf. A new
// class stays apart from all earlier ones, so the sum of the lower bounds on their prices,
// `price_bounds`, only grows.
#ifndef ABDUCE_PARTIAL_H
#define ABDUCE_PARTIAL_H

#include "search/bound.h"

typedef uint32_t PendingId; // 0 for none

typedef struct {
  const Link *link;
  ClassId joins; // the number of classes, for a new one
  Cost bound;
} Decision;

// A stack that shares its tail with earlier ones. The totals cover the cells below as well.
typedef struct {
  const Edge *edge;
  Frame frame;
  PendingId below;
  uint32_t depth;
  Cost penalties;
  double work;
} Pending;

typedef struct {
  HypothesisId hypothesis;
  ClassId sibling; // one past the last earlier class of this hypothesis
  Ref literal;
  Cost price;
} OpenClass;

typedef struct {
  enum { CHANGED_PRICE, CHANGED_COVER } kind;
  uint32_t subject;
  Cost before;
} Change;

// All that is needed to go back to a state.
typedef struct {
  PendingId top;
  Cost penalties;
  Cost price_bounds;
  Checkpoint bindings;
  uint32_t pending_count;
  uint32_t class_count;
  uint32_t dif_count;
  uint32_t negation_count;
  uint32_t change_count;
  uint32_t decision_count;
} Snapshot;

typedef struct {
  double work;  // the most decisions in any derivation
  bool is_open; // the search has to go into it
} EdgeFacts;

typedef struct {
  const Forest *forest;
  Pool *pool;
  Unifier unifier;
  Hypotheses hypotheses;
  Bound bound;
  EdgeFacts *facts;
  ClassId *last_class; // by hypothesis; one past it
  bool left_first;
  bool is_ground; // no open edge has a variable
  PendingId top;
  Cost penalties;
  Cost price_bounds;
  VECTOR(Pending) pending;
  VECTOR(OpenClass) classes;
  Difs difs;
  VECTOR(Pending) negations;
  VECTOR(Change) changes;
  VECTOR(Decision) decisions;
  VECTOR(Decision) choices;
  VECTOR(const Derivation **) gaps;
} Partial;

// NULL if derivations that matter are endless, or far larger than the forest.
Partial *partial_open(const Forest *forest);
// Begins again, with only this edge pending.
void partial_restart(Partial *partial, const Edge *edge);
Snapshot partial_snapshot(const Partial *partial);
void partial_restore(Partial *partial, const Snapshot *snapshot);

// Appends to `choices` the decisions open to the top edge that bound below `threshold`, best last.
// Gives the least bound of the others.
Cost partial_branch(Partial *partial, Cost threshold);
bool partial_decide(Partial *partial, Decision decision);

// refusal.c
// Each is false if no completion can be a solution any more.
bool partial_note_class(Partial *partial, const Pending *leaf);
bool partial_note_negation(Partial *partial, const Pending *negation);
bool partial_note_bindings(Partial *partial);

// No completion costs less.
Cost partial_bound(Partial *partial);
// The same for the whole goal, with no limit to the edges that are charged.
Cost partial_goal_bound(Partial *partial);
// Once nothing is pending.
Cost partial_cost(const Partial *partial);
// `nodes` has room for one for each decision.
const Derivation *partial_derivation(Partial *partial, Derivation *nodes);

static inline const Pending *partial_top(const Partial *partial) {
  return &partial->pending.at[partial->top];
}

#endif
