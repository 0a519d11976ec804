// A query: it runs charts, searches their forests, and gives solutions one at a time, cheapest
// first.
#ifndef ABDUCE_QUERY_H
#define ABDUCE_QUERY_H

#include "forest/ranking.h"
#include "proof/dive.h"
#include "search/explore.h"
#include "search/narrowing.h"

typedef enum { STRATEGY_BEST_FIRST, STRATEGY_ORDERED, STRATEGY_EXHAUSTIVE, STRATEGY_BEAM } Strategy;

// One chart, and how far the search of it has come.
typedef struct {
  Mode mode;
  Cost budget; // for repair: dearer derivations wait for the next chart
  Chart *chart;
  uint64_t effort; // to put into the chart before its forest is looked at again
  bool is_full;
  Forest *forest;
  Ranking *ranking;
  uint64_t quota; // of derivations to take before the chart gets its turn again
  Explorer *explorer;
  Narrowing *narrowing;
  Cost lower_bound; // on solutions that are neither given nor shortlisted
  Cost goal_bound;  // what the explorer's bound makes of the whole goal
  bool is_split;    // into parts whose optima add up to that
  Cost band;        // how far above the last solution the next round looks; 0 for no limit
  bool is_cut;      // by the band
  bool is_last_round;
} Attempt;

typedef struct {
  Setting setting;
  const Predicate *goal;
  const Predicate *mending_goal; // with repair: the same, for when the lists have to be real
  Mode purpose;
  Strategy strategy;
  uint32_t beam_width;
  uint32_t threads;
  Seconds started;
  Seconds deadline;
  Judge judge;
  Dive *dive; // while it stands in for the charts; it lives in `judge.proof`
  bool has_dived_deep;
  Attempt main;
  Attempt rival;    // with sets, for when the main chart may have no end
  Attempt scout;    // unordered, to have something to show when time is up
  bool is_over;     // only the shortlist is left
  Cost lower_bound; // on what is left out before the present solution
} Query;

// The caller has filled in the setting and the wishes.
void query_start(Query *query);
// Leaves the solution in `judge.proof`. Raises FAULT_TIME once; after `query_expire` it goes on.
bool query_next(Query *query);
void query_expire(Query *query);
bool query_may_have_more(const Query *query);

// A full chart of the goal, run again as often as it asks. NULL if it asks for any of `refused`.
Chart *query_fill_chart(Query *query, Mode mode, Mode refused);

#endif
