// How a query drives its attempts.
#ifndef ABDUCE_ATTEMPT_H
#define ABDUCE_ATTEMPT_H

#include "graph/freeze.h"
#include "query/query.h"

typedef enum { ATTEMPT_FOUND, ATTEMPT_BUSY, ATTEMPT_DONE } Advance;

// attempt.c. Does a slice of work.
Advance attempt_advance(Query *query, Attempt *attempt);
Advance attempt_open_forest(Query *query, Attempt *attempt);
void attempt_close_forest(Attempt *attempt);
void attempt_close(Attempt *attempt);
// For another forest of the same chart.
void attempt_forget_search(Attempt *attempt);
static inline uint64_t attempt_effort(const Attempt *attempt) {
  return attempt->chart ? attempt->chart->effort : 0;
}

// charts.c: opens the chart that the attempt needs, if it has none, and runs it.
ChartState attempt_run_chart(Query *query, Attempt *attempt, uint64_t effort, bool until_answer);
// A slice of that. True once the forest is worth looking at.
bool attempt_grow_chart(Query *query, Attempt *attempt);

// arrays.c. Fills some more of the arrays that a dense chart has asked for. True once all are full.
bool attempt_fill_arrays(Query *query, const Attempt *attempt);
// For a chart that has just been opened.
void attempt_select_phrases(Query *query, Attempt *attempt);
// Drops a chart with a selection. The next has more phrases, if possible all that cost `reach`.
Advance attempt_select_more(Query *query, Attempt *attempt, Cost reach);

// restarts.c. Each drops the chart. The next one has these modes as well.
Advance attempt_restart(Query *query, Attempt *attempt, Mode more);
// The caller has widened a margin.
Advance attempt_restart_wider(Query *query, Attempt *attempt);
// For a chart that has no further solution. False unless its beam has dropped some edge.
bool attempt_widen_beam(Query *query, Attempt *attempt);

// ranked.c: for a forest whose costs only add.
void ranked_open(Query *query, Attempt *attempt);
Advance ranked_advance(Query *query, Attempt *attempt);

// graphs.c. Prunes the forest, and gives its horizon. Negative if the chart has yet to come within
// reach.
Cost attempt_narrow_forest(const Query *query, Attempt *attempt);
// Checks that cannot be made ground are left to a referee, as they are under merging. NULL if no
// graph can be had.
Frozen *attempt_freeze(const Query *query, Attempt *attempt, Freezing purpose);

// listing.c: for a forest with leaves.
Advance listing_open(Query *query, Attempt *attempt);
Advance listing_advance(Query *query, Attempt *attempt);
// From here on it only gives what it has found. False if that may hold no whole proof.
bool listing_expire(struct Listing *listing);
Standings listing_standings(const struct Listing *listing);

// deadline.c. Gives the fallback its share of the time.
void run_fallback(Query *query);
// No proof that the attempts have yet to give has a cheaper explanation.
Cost search_bound(const Query *query);
bool give_what_is_left(Query *query);

#endif
