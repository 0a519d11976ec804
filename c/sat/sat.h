// sat/ is a solver that learns clauses from conflicts (Marques-Silva and Sakallah 1999). Its caller
// makes the decisions. Level 1 holds all the assumptions, and each later level one decision.
#ifndef ABDUCE_SAT_H
#define ABDUCE_SAT_H

#include "base/cost.h"
#include "base/heap.h"
#include "base/literal.h"
#include "base/tuning.h"

typedef uint16_t Truth; // not a byte, since after a store to one the compiler reads all else again
enum { TRUTH_OPEN, TRUTH_TRUE, TRUTH_FALSE };

typedef uint32_t Level;
typedef uint32_t ClauseRef; // into the arena
typedef uint64_t Effort;    // roughly, in words of memory read

// The kind is in the two low bits, and what it needs to know in the rest.
typedef uint32_t Reason;
typedef enum { BY_CLAUSE, BY_PAIR, BY_BUDGET, BY_DECISIONS } ReasonKind;
#define NO_REASON UINT32_MAX
static inline Reason reason_of(ReasonKind kind, uint32_t detail) { return detail << 2 | kind; }

typedef struct {
  uint32_t size;
  uint16_t glue; // the levels that it joined when it was learnt; 0 if it must stay
  bool is_guarded;
  uint32_t searched; // where the last watch was found
  Literal literals[];
} Clause;
enum { CLAUSE_WORDS = sizeof(Clause) / sizeof(uint32_t) };

typedef struct {
  Literal blocker;
  ClauseRef clause; // PAIR if the blocker is the only other literal
} Watch;
#define PAIR UINT32_MAX
typedef VECTOR(Watch) Watches;

typedef struct {
  Level level;
  Reason reason;
  uint32_t place;     // one past that in the heap of active atoms; 0 if it is not there
  uint32_t bumped_at; // one past the number of conflicts
  double activity;
  bool was_true;
  bool is_seen;
} Var;

typedef struct {
  AtomId atom;
  Cost weight;
} Weighted;

// For qsort. Equal weights go by atom, so that every platform sorts alike.
int heaviest_first(const void *a, const void *b);

// While the guard holds, the weights of the true atoms come to no more than the bound.
typedef struct {
  VECTOR(Weighted) heaviest; // in falling order
  VECTOR(Cost) weights;      // by atom
  VECTOR(Weighted) spent;    // each true atom, with the sum so far
  Cost offset;
  uint32_t refused; // so many of the heaviest have a value
} Budget;
enum { BUDGETS = 2 };

typedef struct {
  uint32_t assigned;
  uint32_t cursor;
  uint32_t refused[BUDGETS];
} LevelStart;

typedef struct {
  Pool *pool;
  VECTOR(Truth) truth;     // by literal
  VECTOR(Watches) watches; // by the literal whose falsity wakes them
  VECTOR(Var) vars;
  VECTOR(uint32_t) arena;
  Literals trail;
  VECTOR(LevelStart) levels;
  uint32_t propagated;
  uint32_t weighed;
  uint32_t cursor; // the caller's place in the trail, which backtracking restores
  Level lowest;    // that backtracking has reached since the caller last set this
  uint32_t kept;   // the same, as a length of the trail
  Literals assumptions;
  uint32_t assumed;
  Literals core; // assumptions that cannot hold together
  bool is_refuted;
  bool is_unsatisfiable; // whatever is assumed
  Budget budgets[BUDGETS];
  Literal guard; // NO_LITERAL while no budget binds
  Cost bound;
  double closed; // roughly, the share of the search under the guard that has been refuted
  VECTOR(AtomId) active;
  double bump;
  uint32_t conflicts;
  uint32_t learnt_count;
  uint32_t most_learnt;
  Effort effort;
  Literals lemmas; // the shortest clauses that were learnt; NO_LITERAL ends each
  Literals conflict, learnt, explained, added;
  VECTOR(AtomId) seen;
} Sat;

Sat *sat_open(Pool *pool, uint32_t atom_count);
AtomId sat_add_atom(Sat *sat);
// At any level. It backtracks as far as the clause makes necessary.
void sat_add(Sat *sat, const Literal *literals, uint32_t count);
void sat_add_pair(Sat *sat, Literal first, Literal second);
void sat_add_at_most_one(Sat *sat, const Literal *literals, uint32_t count);
void sat_assume(Sat *sat, const Literal *literals, uint32_t count);

// Propagates, and learns, until nothing conflicts. False if the assumptions are refuted.
bool sat_settle(Sat *sat);
void sat_decide(Sat *sat, Literal literal);
// Decides and propagates, but learns nothing. After a conflict it takes the decision back.
bool sat_try(Sat *sat, Literal literal);
void sat_backtrack(Sat *sat, Level level);
// For what a bound shows: the guard and the decisions so far imply the literal, or are wrong.
void sat_imply(Sat *sat, Literal literal);
void sat_refute_decisions(Sat *sat);

// analyse.c
// Forbids the present assignment for good, by a clause of the literals that no lasting clause
// implies. If there are more than `most` of them, it does nothing and gives false.
bool sat_reject(Sat *sat, uint32_t most);
// An open atom of the recent conflicts, or NO_ATOM.
AtomId sat_most_active(Sat *sat);

// budget.c. The caller is at level 0.
void sat_set_budget(Sat *sat, uint32_t which, const Cost *weights, uint32_t count, Cost offset);
// Drops what was learnt under the last guard, and assumes a new one.
void sat_renew_guard(Sat *sat);

static inline Level sat_level(const Sat *sat) { return sat->levels.count; }
static inline bool sat_holds(const Sat *sat, Literal literal) {
  return sat->truth.at[literal] == TRUTH_TRUE;
}
static inline bool sat_denies(const Sat *sat, Literal literal) {
  return sat->truth.at[literal] == TRUTH_FALSE;
}
static inline bool sat_is_open(const Sat *sat, Literal literal) {
  return sat->truth.at[literal] == TRUTH_OPEN;
}
static inline bool sat_is_guarded(const Sat *sat) {
  return sat->guard != NO_LITERAL && sat_holds(sat, sat->guard);
}
static inline void sat_spend(Sat *sat, Effort effort) {
  sat->effort += effort;
  sat->pool->control->fuel -= (int32_t)(effort < 1 << 24 ? effort / 16 : 1 << 20);
  control_tick(sat->pool->control);
}

#endif
