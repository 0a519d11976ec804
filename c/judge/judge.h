// judge/ decides which derivations are solutions that have not been given yet, whichever search
// found them. It also referees the optimiser's candidates under merging (referee.h). One judge
// lasts for the whole query, so no solution is given twice. A query may search again from the
// start, and in more than one way, so each pass is a round.
#ifndef ABDUCE_JUDGE_H
#define ABDUCE_JUDGE_H

#include "base/heap.h"
#include "judge/given.h"

typedef struct {
  uint64_t given;
  uint64_t met; // in `round`
  uint64_t round;
  Cost least;
} Record;

typedef struct {
  Setting *setting;
  Distinct distinct;
  Cost max_cost;
  Map records;
  uint64_t given;
  Cost first_cost;
  Cost last_cost;
  Cost floor;   // all solutions that cost less have been given, though perhaps without a record
  Proof *proof; // the last one replayed
  const Derivation *derivation; // of that; its owner decides how long it lasts
  Record *record;
  bool unrecorded;         // `proof` was given, and its key is not yet known
  bool is_certain;         // the search gives only new and minimal solutions, so none needs a key
  Mode wanted;             // of a chart, so that it keeps what might replace a refused derivation
  Seconds time_for_checks; // of one solution, once time is up; else 0
  Given precedents;
  uint64_t round;
  uint64_t repeats; // in this round
  uint64_t novelties;
  bool assumes;     // defences are allowed
  bool mends;       // the host parses each solution again, if Prolog may have seen a new word
  bool is_borrowed; // `proof` belongs to a case that waits
  Heap pending;     // see defence.h
  Map cases;
  uint64_t taken;
} Judge;

static inline bool judge_defers(const Judge *judge) {
  return judge->assumes && judge->setting->scope.may_defend;
}
// Whether a search has to go on past its first derivation.
static inline bool judge_has_begun(const Judge *judge) {
  return judge->given > 0 || judge->taken > 0;
}
Record *judge_record(Judge *judge, Map *records, Term key);

void judge_new_round(Judge *judge);

// Replays it into `judge->proof`, and tells whether it is a solution not met before.
bool judge_admits(Judge *judge, const Forest *forest, const Derivation *derivation);
typedef enum { VERDICT_NEW, VERDICT_REPEAT, VERDICT_REFUSED } Verdict;
// The same for a derivation that is known to pass the constraints and negations.
// Those of the offers that its proof does not assume are its defence.
Verdict judge_checked(Judge *judge, const Forest *forest, const Derivation *derivation,
                      Classes offers);
// Of `judge->proof`, which is known to be a solution.
bool judge_finds_new(Judge *judge);
bool judge_admits_borrowed(Judge *judge, Proof *proof);
bool judge_replays(Judge *judge, const Forest *forest, const Derivation *derivation);
void judge_drop_proof(Judge *judge);
// Makes `judge->proof` an empty one, for a solution that needs no replay.
void judge_begin_set(Judge *judge);
// Frees its proofs.
void judge_close(Judge *judge);
// Notes that `judge->proof` goes to the user.
void judge_give(Judge *judge);
// Whether the search is meeting far more repeats than solutions.
bool judge_is_flooded(const Judge *judge, uint64_t patience);

static inline bool judge_affords(const Judge *judge, Cost cost) {
  return !isinf(cost) && cost <= judge->max_cost + cost_slack(judge->max_cost);
}

// How far the nudges may take solutions out of their order.
static inline Cost judge_leeway(const Judge *judge, Cost cost) {
  enum { NUDGES_OUT_OF_ORDER = 1 << 12 };
  return judge->precedents.pattern == NO_TERM ? 0
                                              : NUDGES_OUT_OF_ORDER * cost_nudge(cost_max(cost, 1));
}

// Whether a search that does not keep to the order of cost has found it too late. The optimiser
// itself keeps to it only within a few slacks. A search that assumes nothing sees no costs.
static inline bool judge_is_past(const Judge *judge, Cost cost) {
  return judge->assumes &&
         cost < judge->last_cost - 8 * cost_slack(judge->last_cost) - judge_leeway(judge, cost);
}

#endif
