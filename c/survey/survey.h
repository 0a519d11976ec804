// survey/ answers questions about all the derivations of a goal at once: their number, the next
// words, the residual program, probabilities and sums. A survey fills the chart before it reads it,
// and does not search. Each answer is a term of tuples and lists, which the Prolog side takes
// apart.
#ifndef ABDUCE_SURVEY_H
#define ABDUCE_SURVEY_H

#include "query/query.h"

typedef enum {
  SURVEY_COUNT,
  SURVEY_NEXT_WORDS, // after the query's input; TERM_NIL if no sentence begins with it
  SURVEY_RULES,
  SURVEY_PROBABILITIES,
  SURVEY_POSTERIORS,
  SURVEY_TOTAL,
  SURVEY_SENTENCES, // the total over all the strings that an open list may be
  SURVEY_EDGES,     // with their assumptions
  SURVEY_FAILURES   // those that get furthest, where every literal is called as it is written
} Survey;

// Fills the kind of chart that the survey needs. NO_TERM if it has no answer to give.
Term survey_query(Query *query, Survey survey);

// count.c: a tuple of digits in base 2^32, lowest first; TERM_NIL if the derivations are endless.
Term survey_count(const Forest *forest);

// edge_list.c: a tuple that describes each edge, in the order of the agenda.
Term survey_edges(Query *query, bool failures);

// probability.c: a list of ((Values, Difs), Probability, Cost) for the instances of the goal, or of
// ((Module, Literal), Probability) for its events. NO_TERM if what is given is impossible.
Term survey_probabilities(Query *query);
Term survey_posteriors(Query *query);

// likeliest.c. The goal's first argument numbers its parts from 0, and an answer has an instance
// of each.
typedef struct Ranked Ranked;
Ranked *survey_best_answers(Query *query, uint32_t parts);
Ranked *survey_best_worlds(Query *query);
// (Members, Probability, Cost), or TERM_NIL after the last. NO_TERM if what is given is impossible,
// and an empty tuple if the answers are too entangled to be ranked.
Term ranked_next(Ranked *ranked);

// total.c: a cost; TERM_NIL if there is no proof, and NO_TERM if the sum diverges.
Term survey_total(Query *query, Mode purpose);

// residual.c: a tuple of (Answer, Head, Calls, Difs), one for each rule that derives an answer from
// others. Each call is (Answer, Literal), or ([], Goal) for a negation. The goal's answers are
// number 0.
Term survey_rules(const Forest *forest);

#endif
