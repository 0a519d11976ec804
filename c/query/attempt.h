// How a query drives its attempts. The judge's shortlist points into the forest and the explorer of
// one attempt, so it has to be empty before that attempt is reopened.
#ifndef ABDUCE_ATTEMPT_H
#define ABDUCE_ATTEMPT_H

#include "query/query.h"

typedef enum { ATTEMPT_FOUND, ATTEMPT_BUSY, ATTEMPT_DONE } Advance;

// Does a slice of work.
Advance attempt_advance(Query *query, Attempt *attempt);
ChartState attempt_run_chart(Query *query, Attempt *attempt, uint64_t effort, bool until_answer);
void attempt_close(Attempt *attempt);
// Drops the chart. The next one has these modes as well.
void attempt_restart(Query *query, Attempt *attempt, Mode more);
// Drops the forest and its search. The next one is listed with so many turns, or with 0 is left to
// the search over derivations.
Advance attempt_list_anew(Query *query, Attempt *attempt, uint32_t turns);
bool attempt_give_shortlisted(Query *query);

// listing.c. NULL if the forest cannot be frozen. It lives in the forest's pool.
struct Listing *listing_open(Query *query, Forest *forest, uint32_t turns);
Advance listing_advance(Query *query, Attempt *attempt);
// Whether what it finds may turn out to be no whole proof.
bool listing_may_cut_off(const struct Listing *listing);
void listing_expire(struct Listing *listing);
Standings listing_standings(const struct Listing *listing);

// rounds.c: fills the shortlist from a forest with leaves. Gives 0, or the modes that it takes
// instead.
Mode attempt_search_leaves(Query *query, Attempt *attempt);
// Stating all merges takes time by the square of the leaves, so the first solution is looked for
// without that for about as long. False if it is not proved by then.
bool attempt_search_briefly(Query *query, Attempt *attempt);

#endif
