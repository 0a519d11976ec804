// How a query drives its attempts.
#ifndef ABDUCE_ATTEMPT_H
#define ABDUCE_ATTEMPT_H

#include "graph/freeze.h"
#include "query/query.h"

typedef enum { ATTEMPT_FOUND, ATTEMPT_BUSY, ATTEMPT_DONE } Advance;

// Does a slice of work.
Advance attempt_advance(Query *query, Attempt *attempt);
ChartState attempt_run_chart(Query *query, Attempt *attempt, uint64_t effort, bool until_answer);
void attempt_close(Query *query, Attempt *attempt);
// Drops the chart. The next one has these modes as well.
void attempt_restart(Query *query, Attempt *attempt, Mode more);
// For a chart that has no further solution. False unless its beam has dropped some edge.
bool attempt_widen_beam(Query *query, Attempt *attempt);
// Drops the search, and what it has unfolded.
void attempt_reopen_forest(Query *query, Attempt *attempt);
// For a forest that neither the optimiser nor the probe can take any further.
Advance attempt_give_way_to_sets(Query *query, Attempt *attempt);
// Drops the forest and its search, and lists it again as unfolded so far.
Advance attempt_list_anew(Query *query, Attempt *attempt, Reach reach);
bool attempt_give_shortlisted(Query *query);

// listing.c. NULL if the forest cannot be frozen. It lives in the forest's pool.
struct Listing *listing_open(Query *query, Forest *forest, Reach reach);
Advance listing_advance(Query *query, Attempt *attempt);
// Puts the best that so much effort finds on the shortlist, and gives a bound on all solutions.
Cost listing_shortlist(Query *query, struct Listing *listing, uint64_t effort);
// Whether what it finds may turn out to be no whole proof.
bool listing_may_cut_off(const struct Listing *listing);
void listing_expire(struct Listing *listing);
Standings listing_standings(const struct Listing *listing);

// probe.c. Each gives ATTEMPT_BUSY if it leaves the forest to an exact listing.
Advance attempt_probe(Query *query, Attempt *attempt);
// For a forest of which no graph can be made.
Advance attempt_probe_to_the_end(Query *query, Attempt *attempt);

#endif
