// Constraints and negations are decided by a chart of their own, in which assumptions are facts.
#ifndef ABDUCE_CHECK_H
#define ABDUCE_CHECK_H

#include "chart/facts.h"

// The term has the predicate's arguments.
typedef struct {
  const Predicate *predicate;
  Term term;
} Question;
typedef VECTOR(Question) Questions;

typedef struct Check {
  Question question;
  Term facts;
  const struct Check *outer; // whose chart has met the negation of this question
  const Predicate *asker;    // that has that negation in a clause
  uint32_t nesting;
  Map index; // of the facts
  VECTOR(const Call *) roots;
  Map is_root;
} Check;

// `literal` has the predicate's arguments. Verdicts are remembered.
bool check_proves(Setting *setting, const Predicate *predicate, Term literal, Term facts);
// Whether the chart's facts prove what a clause of `asker` negates. A goal that depends on its own
// negation is an error.
bool check_refutes(Chart *chart, const Predicate *asker, Question negated);

// The index of a clause by which the facts prove the constraint, as they must.
uint32_t check_proving_clause(Setting *setting, const Predicate *constraint, Term facts);

// Whether more facts can only keep it provable, so that a partial proof can be refused by it.
bool check_is_monotone(const Setting *setting, const Predicate *predicate);
bool check_always_binds(const Setting *setting, const Predicate *constraint);
// Whether it binds every proof of the goal, and no further fact can satisfy it.
bool check_is_final(const Setting *setting, const Predicate *constraint);
bool check_refuses_for_good(Setting *setting, Term facts);
// The same, where `all` adds facts about unknowns that may yet be bound. Only a constraint that
// cannot tell individuals apart sees those.
bool check_refuses_every_instance(Setting *setting, Term ground, Term all);

// One full chart of all the ways to prove each question, and each goal that is negated on the way.
// Their answers are the chart's. NULL if that takes more than `effort`.
Chart *check_all(Setting *setting, Questions questions, Term facts, uint64_t effort);
void check_ask(Chart *chart, Question question);
const Call *check_call(Chart *chart, Question question);

#endif
