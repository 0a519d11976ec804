// What the files of the clause learner offer each other.
#ifndef ABDUCE_TRAIL_H
#define ABDUCE_TRAIL_H

#include "sat/sat.h"

static inline Var *var_of(const Sat *sat, Literal literal) {
  return &sat->vars.at[atom_of(literal)];
}
static inline Level level_of(const Sat *sat, Literal literal) {
  return var_of(sat, literal)->level;
}
static inline Clause *clause_at(const Sat *sat, ClauseRef ref) {
  return (Clause *)(sat->arena.at + ref);
}

static inline void sat_assign(Sat *sat, Literal literal, Reason reason) {
  assert(sat_is_open(sat, literal));
  sat->truth.at[literal] = TRUTH_TRUE;
  sat->truth.at[negated(literal)] = TRUTH_FALSE;
  var_of(sat, literal)->level = sat_level(sat);
  var_of(sat, literal)->reason = reason;
  sat->trail.at[sat->trail.count++] = literal;
}

// Each decision is taken to halve what is left.
static inline void close_branch(Sat *sat) { sat->closed += ldexp(2, -(int)sat_level(sat)); }

// Most literals have few watches, so these start smaller than vectors do.
static inline void push_watch(Sat *sat, Literal literal, Watch watch) {
  Watches *watches = &sat->watches.at[literal];
  if (watches->capacity == 0)
    *watches = (Watches){pool_take(sat->pool, 3 * sizeof(Watch)), 0, 3};
  VECTOR_PUSH(sat->pool, *watches, watch);
}

// clauses.c. The first two literals are watched, and the result is the reason for the first.
Reason clauses_attach(Sat *sat, const Literal *literals, uint32_t count, uint32_t glue);
void clauses_insert(Sat *sat, const Literal *literals, uint32_t count, uint32_t glue);
void clauses_forget(Sat *sat);

// analyse.c: from `conflict`, whose literals are false.
void learn_from_conflict(Sat *sat);
void learn_core(Sat *sat, Literal failed);
void learn_reactivate(Sat *sat, AtomId atom);
// Pushes onto `explained` the false literals that gave the atom its value.
void explain(Sat *sat, AtomId atom);

// audit.c: the checking build asserts that the false literals of `clause` are enough to make those
// of `conflict` false.
void audit_clause(Sat *sat, const Literals *clause, const Literal *conflict, uint32_t count);

// Pushes the negations of the guard and of the decisions up to the level.
void push_decisions(Sat *sat, Literals *clause, Level level);

// budget.c. False after a conflict.
bool budgets_enforce(Sat *sat);
void budgets_backtrack(Sat *sat, const LevelStart *start);
void budget_explain(Sat *sat, Literals *clause, uint32_t detail, AtomId refused);

#endif
