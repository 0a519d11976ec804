// check/ decides constraints and negations. A check is a chart of its own, in which the assumptions
// are facts. A negation within it is one more check on the same facts. A verdict depends on nothing
// but the goal and the facts, so it is remembered for the whole query.
#ifndef ABDUCE_CHECK_H
#define ABDUCE_CHECK_H

#include "chart/chart.h"

typedef VECTOR(Question) Questions;

// `literal` has the predicate's arguments. Verdicts are remembered.
bool check_proves(Setting *setting, const Predicate *predicate, Term literal, Term facts);
bool check_clauses_prove(Chart *chart, const Predicate *asker, Question question);

// For the chart of a query's goal. A negation waits for the finished proof, unless nothing can be
// assumed. One that depends on itself is an error.
NegationOutcome check_negate(Chart *chart, const Predicate *asker, Question negated);

// The index of a clause by which the facts prove the constraint, as they must.
uint32_t check_proving_clause(Setting *setting, const Predicate *constraint, Term facts);

// Whether more facts can only keep it provable, so that a partial proof can be refused by it.
bool check_is_monotone(const Setting *setting, const Predicate *predicate);
bool check_always_binds(const Setting *setting, const Predicate *constraint);
// Whether some constraint binds only the proofs that draw on its module.
bool check_may_be_avoided(const Setting *setting);
// Whether it binds every proof of the goal, and no further fact can satisfy it.
bool check_is_final(const Setting *setting, const Predicate *constraint);
bool check_refuses_for_good(Setting *setting, Term facts);
// The same, where `all` adds facts about unknowns that may yet be bound. Only a constraint that
// cannot tell individuals apart sees those.
bool check_refuses_every_instance(Setting *setting, Term ground, Term all);

// A chart in which these are the facts, for a client that asks its own questions.
Chart *check_open_chart(Setting *setting, const Client *client, Term facts, Mode mode);

// One full chart of all the ways to prove each question, and each goal that is negated on the way.
// Their answers are the chart's. NULL if that takes more than `effort`.
Chart *check_all(Setting *setting, Questions questions, Term facts, uint64_t effort);

#endif
