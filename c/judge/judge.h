// judge/ decides which derivations are solutions that have not been given yet, whichever search
// found them. It also referees the optimiser's candidates under merging (referee.h). One judge
// lasts for the whole query, so no solution is given twice. A query may search again from the
// start, and in more than one way, so each pass is a round.
#ifndef ABDUCE_JUDGE_H
#define ABDUCE_JUDGE_H

#include "judge/given.h"

typedef struct {
  uint64_t given;
  uint64_t met; // in `round`
  uint64_t round;
  Cost least;
} Record;

typedef struct {
  const Forest *forest; // a copy, which lasts as long as the chart
  const Derivation *derivation;
  Cost cost;
  Record *record;
  uint64_t arrival;
} Candidate;

typedef struct {
  Setting *setting;
  Distinct distinct;
  Cost max_cost;
  Map records;
  uint64_t given;
  Cost first_cost;
  Cost last_cost;
  Proof *proof; // the last one replayed
  Record *record;
  bool unrecorded; // `proof` was given, and its key is not yet known
  bool is_certain; // the search gives only new and minimal solutions, so none needs a key
  bool met_avoidable_refusal;
  Seconds time_for_checks; // of one solution, once time is up; else 0
  Given precedents;
  uint64_t round;
  uint64_t repeats; // in this round
  uint64_t novelties;
  // The shortlist, for searches that meet solutions in no order.
  VECTOR(Candidate) candidates;
  uint32_t wanted;
  uint64_t arrivals;
  Cost threshold; // a solution must cost less to be of use
} Judge;

// The shortlist stays, for when time runs out before this round has found anything.
void judge_new_round(Judge *judge);
// A new round, which begins by emptying the shortlist.
void judge_new_shortlist(Judge *judge, uint32_t wanted);
// Empties the shortlist if it comes from this chart.
void judge_forget_chart(Judge *judge, const Chart *chart);
// Replays it into `judge->proof`, and tells whether it is a solution not met before.
bool judge_admits(Judge *judge, const Forest *forest, const Derivation *derivation);
typedef enum { VERDICT_NEW, VERDICT_REPEAT, VERDICT_REFUSED } Verdict;
// The same for a derivation that is known to pass the constraints and negations.
Verdict judge_checked(Judge *judge, const Forest *forest, const Derivation *derivation);
bool judge_replays(Judge *judge, const Forest *forest, const Derivation *derivation);
void judge_drop_proof(Judge *judge);
// Notes that `judge->proof` goes to the user.
void judge_give(Judge *judge);
// Whether the search is meeting far more repeats than solutions.
bool judge_is_flooded(const Judge *judge, uint64_t patience);

// Whether it belongs on the shortlist. If so, the caller adds a copy in the chart's pool.
bool judge_shortlists(Judge *judge, const Forest *forest, const Derivation *derivation, Cost cost);
void judge_add(Judge *judge, const Forest *forest, Derivation *derivation, Cost cost);
// Leaves the wanted number at most, dearest first.
void judge_sort(Judge *judge);

#endif
