// What is known of the solutions of one problem. All its methods read and write it.
//
// Every solution that costs less than `bound` has been found, or is ruled out by one that has.
// The methods work in rounds. A round looks for all that costs no more than `ceiling`, and once a
// method has shown that nothing is left there, the bound becomes `aim`.
#ifndef ABDUCE_LEDGER_H
#define ABDUCE_LEDGER_H

#include "base/table.h"
#include "sat/sat.h"
#include "solve/problem.h"

typedef struct {
  Cost cost;
  Atoms assumables;     // that its tree uses, in order of first use
  const uint32_t *ends; // by literal of the goal: so many of them are used by then
  const Pick *picks;
  uint32_t pick_count;
  uint32_t cleared;   // as for `ledger_add`
  uint64_t signature; // a bit for each minimal assumable
  bool is_given;
} Solution;

typedef struct {
  Pool *pool;
  const Problem *problem;
  bool is_minimal; // a solution rules out each later one that has all its minimal assumables
  // Otherwise the true assumables of an assignment need only include those of a solution.
  bool is_exact;
  Cost bound;
  Cost aim;
  Cost ceiling;
  Cost step;
  uint32_t round;
  uint32_t wanted;       // once the round has found so many, it looks only for cheaper ones
  uint32_t given_before; // the round
  Heap dearest;          // the costs of those, negated
  Heap waiting;
  Cost cheapest; // of all that were found
  Cost optimum;  // in the checking build, where it can be had; otherwise COST_INFINITE
  VECTOR(const Solution *) given;
  Table known;           // by hypotheses and choices
  Literals blocks;       // clauses that rule out what was found; NO_LITERAL ends each
  Objections objections; // of the referee, in the atoms of the whole graph
  bool *is_marked;
} Ledger;

Solution *solution_copy(Pool *pool, const Problem *problem, const Solution *solution);

Ledger *ledger_open(Pool *pool, const Problem *problem, bool is_minimal);
// Keeps a copy. None of the first `cleared` solutions that were given rules it out.
void ledger_add(Ledger *ledger, const Solution *solution, uint32_t cleared);
// Another search has a solution of this cost, so a first solution has to be cheaper.
void ledger_hear_of(Ledger *ledger, Cost cost);
// Up to the next cost that a solution can have.
Cost ledger_rounded(const Ledger *ledger, Cost bound);
// No solution that is still to be found costs less.
void ledger_raise(Ledger *ledger, Cost bound);
// Call it before each search. Solutions that cost more than `most` are not wanted.
void ledger_prepare(Ledger *ledger, Cost most);
// The cheapest that waits and is not ruled out, if it costs no more than `most`.
const Solution *ledger_take(Ledger *ledger, Cost most);

typedef enum { SET_IS_NEW, SET_IS_KNOWN, SET_IS_GIVEN } Novelty;
// A set is given if one with other prices is. Surcharges do not count.
Novelty ledger_look_up(Ledger *ledger, Atoms assumables);

static inline bool ledger_has_next(const Ledger *ledger) {
  return ledger->waiting.slots.count > 0 &&
         heap_least(&ledger->waiting) <= ledger->bound + cost_slack(ledger->bound);
}
static inline bool ledger_round_is_over(const Ledger *ledger) {
  return ledger->bound >= ledger->aim || ledger_has_next(ledger);
}

#endif
