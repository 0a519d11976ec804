// What the solutions given so far rule out. Under `distinct(answer)` that is their answers. Under
// `minimal` it is their answers together with their assumptions of some pattern.
#ifndef ABDUCE_GIVEN_H
#define ABDUCE_GIVEN_H

#include "proof/proof.h"

typedef struct {
  const Mark *mark;
  Term literal; // with its variables numbered by themselves
} Member;

// It rules out each solution that has its answer and all its members, up to renaming.
typedef struct Precedent {
  const struct Precedent *next; // with the same answer
  Term whole;                   // a tuple of the goal's variables, and then of the members
  uint32_t count;
  Member members[];
} Precedent;

typedef struct {
  Term pattern; // of the option `minimal`; NO_TERM without it
  Map precedents;
  bool excludes_all;
} Given;

typedef VECTOR(Class) Classes;

// A solution, as far as a precedent concerns it. A class without a mark is left out.
typedef struct {
  Unifier *unifier;
  Ref answer;
  Classes classes;
} Outline;

// Whether the class may match the pattern.
bool given_may_count(const Given *given, Unifier *unifier, const Class *class);
void given_note(Given *given, Proof *proof, Distinct distinct);
// NULL if none is found. Otherwise `matches` gives the class for each member. It can miss one whose
// members are variants of each other, which the filter in Prolog then finds.
const Precedent *given_precedent(const Given *given, Outline solution, Pool *pool,
                                 const ClassId **matches);
bool given_rules_out(const Given *given, Proof *proof);

#endif
