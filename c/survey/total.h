// The sum over the derivations of a goal that assume nothing.
#ifndef ABDUCE_TOTAL_H
#define ABDUCE_TOTAL_H

#include "dense/sums.h"
#include "query/query.h"

// Gives each rule the sum of its clauses' weights. `values` are those of the parameters, if they
// are being learnt. False if a cycle diverges.
bool weigh_rules(SumGrammar *grammar, Params *params, const double *values);

#endif
