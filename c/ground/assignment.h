// What is known of each atom in every solution still sought, with unit propagation and undoing.
// An atom is true if the solution derives it; an assumable, if the solution holds it.
#ifndef ABDUCE_GROUND_ASSIGNMENT_H
#define ABDUCE_GROUND_ASSIGNMENT_H

#include "ground/graph.h"

typedef uint8_t Truth;
enum { TRUTH_OPEN, TRUTH_TRUE, TRUTH_FALSE };

static inline Truth truth_opposite(Truth truth) {
  return truth == TRUTH_TRUE ? TRUTH_FALSE : TRUTH_TRUE;
}

typedef struct {
  uint32_t not_true; // body atoms
  uint32_t are_false;
} RuleState;

typedef struct {
  const Graph *graph;
  Workspace *space;
  Truth *truth;
  RuleState *rules;
  uint32_t *live_rules; // by head: its rules with no false body atom
  GroundAtom *trail;
  uint32_t count;
  uint32_t propagated;
  bool contradictory;
} Assignment;

// Starts from: the goal is true and the conflict false. The result may be contradictory.
Assignment ground_assignment(Workspace *space, const Graph *graph);

// Returns false on a contradiction, which stays until it is undone.
bool ground_assign(Assignment *assignment, GroundAtom atom, Truth truth);
// Goes back to when `count` atoms were assigned, without contradiction.
void ground_unassign(Assignment *assignment, uint32_t count);

// By atom: whether live rules may use it on the way to an atom with the given truth.
const bool *ground_cone(Workspace *space, const Assignment *assignment, Truth truth);

static inline bool rule_is_live(const Assignment *assignment, RuleIndex rule) {
  return assignment->rules[rule].are_false == 0;
}

#endif
