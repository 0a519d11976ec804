// A ground forest as a problem for the ground optimiser. Each edge is an atom and each link a rule;
// a second forest, of the constraints, derives the conflict. A negation is a free assumable that
// conflicts with what it denies. Penalties become assumables too, and each literal gets its least
// price. That can only make a solution look cheaper.
#ifndef ABDUCE_TRANSLATION_H
#define ABDUCE_TRANSLATION_H

#include "ground/ground.h"
#include "search/minimal.h"

typedef struct {
  const Forest *forest;
  Setting *setting;
  Pool *pool;
  Hypotheses hypotheses;
  Map by_literal;
  VECTOR(GroundRule) rules;
  VECTOR(GroundAtom) bodies;
  VECTOR(const Link *) links; // of the goal's rules, which come first
  VECTOR(Cost) prices;        // of the hypotheses, the negations, and the links with penalties
  GroundAtom next_toll;
  GroundAtom goal;
  GroundAtom conflict;
  GroundAtom atom_count;
  bool is_relaxed;
  bool has_choice;
  bool lacks_conflicts; // that a check of ground facts would find
} Translation;

// The optimiser has threads to stop, so a fault waits here until it has returned.
typedef struct {
  uint32_t threads;
  uint64_t most_polls; // each is about a millisecond of work
  uint64_t polls;
  Fault fault;
} Optimisation;

// Whether every assumption is ground, and none is reused. Only such a forest has a translation.
bool forest_is_propositional(const Forest *forest);
Translation *translation_open(const Forest *forest, Pool *pool);
GroundAtom translation_atom(const Translation *translation, const Edge *leaf);
void translation_add_rule(Translation *translation, GroundAtom head, const GroundAtom *body,
                          uint32_t length);
// Makes a conflict of each.
void translation_exclude(Translation *translation, const Exclusion **exclusions);
GroundResult translation_solve(const Translation *translation, GroundAtom goal,
                               Optimisation *optimisation, bool *chosen);

#endif
