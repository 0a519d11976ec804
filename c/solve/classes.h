// The classes of individuals that the true equations join, as the files behind equality.h share
// them. A union-find without path compression, so that each union can be undone.
#ifndef ABDUCE_CLASSES_H
#define ABDUCE_CLASSES_H

#include "base/map.h"
#include "solve/equality.h"

typedef struct {
  Individual other;
  AtomId atom; // or the number of a consequence
} Relation;
typedef VECTOR(Relation) Relations;

typedef struct {
  Individual leader;
  Individual next;     // in the ring of its class
  uint32_t size;       // of a leader's class
  Individual constant; // in a leader's class, or NO_INDIVIDUAL
  Relations equations;
  Relations samenesses;
  Relations consequences;
  Relation via; // on the way from the start of the last search for a path
  bool is_via_consequence;
  uint64_t search;
} ClassMember;

typedef struct {
  uint32_t place; // in the trail
  Individual small;
  Individual large;
  Individual constant; // that the large class had
} Union;

typedef struct {
  Pair pair;
  AtomId atom;
  bool is_wanted;
} Sameness;

// An equation that follows from the structure of the terms, with the negations of the true
// equations that imply it.
typedef struct {
  Pair pair;
  uint32_t start; // into the reasons
  uint32_t end;
} Consequence;

struct Equality {
  Model *model;
  Sat *sat;
  const Graph *graph;
  ClassMember *members;
  VECTOR(Union) unions;
  uint32_t read; // of the trail
  VECTOR(Sameness) samenesses;
  Map places; // one past that of each sameness, by pair
  VECTOR(Individual) queue;
  uint64_t searches;
  Literals clauses;                 // NO_LITERAL ends each
  VECTOR(Consequence) consequences; // they last until the trail is next read
  Literals reasons;
  Individual *terms; // by leader, once the structures are closed: a member that is no variable
  Individual *values;
};

// classes.c. Clauses are gathered first, and added to the clause learner together.
static inline void clause_push(Equality *equality, Literal literal) {
  VECTOR_PUSH(equality->sat->pool, equality->clauses, literal);
}
// Pushes the negations of true equations that lead from one to the other.
void clause_push_path(Equality *equality, Individual from, Individual to);
// False if there were any.
bool add_gathered_clauses(Equality *equality);
void imply_sameness(Equality *equality, Individual one, Relation sameness);
// Gathers a clause in place of a union that would join two constants.
void classes_join(Equality *equality, Pair pair);

static inline Individual leader_of(const Equality *equality, Individual member) {
  return equality->members[member].leader;
}

// structures.c: joins what follows from unifying compounds. False if it has gathered clauses.
bool classes_close(Equality *equality);

#endif
