// Constraints and negations are decided by a chart of their own, in which assumptions are facts.
#ifndef ABDUCE_CHECK_H
#define ABDUCE_CHECK_H

#include "chart/chart.h"

// Gathers ground literals in the unifier's cells. Those that no check can see are left out.
void facts_add(Unifier *unifier, const Mark *mark, Term literal);
Term facts_close(Unifier *unifier);
// Binds each variable that `resolve` has numbered to an individual of its own.
void facts_name_unknowns(Unifier *unifier);

// `literal` has the predicate's arguments. Verdicts are remembered.
bool check_proves(Setting *setting, const Predicate *predicate, Term literal, Term facts,
                  uint32_t nesting);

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

// The full chart of all the ways to prove the predicate, or NULL if that takes more than `effort`.
Chart *check_chart(Setting *setting, const Predicate *predicate, Term literal, Term facts,
                   uint64_t effort);

#endif
