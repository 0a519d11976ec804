// One candidate before the referee, as the files that word its objections share it.
#ifndef ABDUCE_REVIEW_H
#define ABDUCE_REVIEW_H

#include "base/partition.h"
#include "check/check.h"
#include "judge/referee.h"

typedef struct {
  Referee referee;
  Merges *merges;
  Unifier *unifier;
  Setting *setting;
  const Given *given;
  Map is_assumed;     // by slot: the variable stands in some assumption
  Map is_in_dif;      // the same, in some dif
  Partition joinable; // the variables that equations could make the same
  bool has_difs;
  // The remaining fields last only while one candidate is reviewed.
  Pool *pool;
  Atoms hypotheses;
  const Individual *values;
  Objections *objections;
  VECTOR(const Leaf *) payers;
  Map leaves; // the same, by mark and fact
} Review;

// objections.c. Each adds an objection if it can word one.
// To the check's proof of `answer` by `link`. `condition` says that the check applies, or is
// NO_LITERAL. `negation` is the leaf that asks for it, or NULL.
void object_to_proof(Review *review, const Chart *chart, const Edge *answer, const Link *link,
                     Literal condition, const Leaf *negation);
// To having the precedent's answer as the instance of `answer`, and its members as these leaves.
void object_to_repeat(Review *review, const Precedent *precedent, const ClassId *matches,
                      Ref answer, Literal condition);

#endif
