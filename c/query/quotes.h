// A rule may look up its words or its cost: `n --> [W], {noun(W, C), penalty(C)}`. The arrays of a
// dense grammar see no goals, so this runs those of one rule, without its phrases.
#ifndef ABDUCE_QUOTES_H
#define ABDUCE_QUOTES_H

#include "query/query.h"

typedef struct Quoter Quoter;

// It lives in the pool, and so does its chart.
Quoter *quoter_open(Pool *pool, const Query *query, Term words);
// The pattern is as in a Category. NULL if its words or its cost hang on a goal that cannot be run.
const Quotes *quotes_for_rule(Quoter *quoter, const Clause *clause, Term pattern);

#endif
