// The worlds of a goal: its events as random variables, and a formula over them.
#ifndef ABDUCE_EVENTS_H
#define ABDUCE_EVENTS_H

#include "graph/ground.h"
#include "query/query.h"
#include "worlds/circuit.h"

typedef struct {
  Term literal;
  const Mark *mark;
  Wide probability; // unless it is a parameter's
  ParamId param;
} EventOutcome;

// One event, or the alternatives of one key. A further outcome, if it has one, is none of them.
typedef struct {
  RandomVariable variable;
  EventOutcome *listed;
  uint32_t count;
  double rest; // the probability that is left by those that are not parameters
} Lottery;

typedef struct {
  VECTOR(Lottery) lotteries;
  uint32_t most_outcomes;
  uint32_t coin_count;
  // The rest lasts only as long as the grounding.
  Formula *formula;
  Signal allowed; // no constraint is broken
  Signal given;   // that, and the evidence
  Signal goal;
  Signals instances;
} Worlds;

// The query's chart, as far as it takes. With MODE_SUMS, NULL if the chart turns out to be dense.
Grounding *ground_query(Query *query, Mode purpose);
Worlds *worlds_open(Setting *setting, const Grounding *grounding);
// By signal, with those of the coins filled in. `values` are those of the parameters, if they are
// not in the prices.
Wide *worlds_weights(const Worlds *worlds, const Circuit *circuit, Pool *pool,
                     const double *values);
Wide *signal_array(const Circuit *circuit, Pool *pool);
// The probability of none of the outcomes that are listed.
double lottery_rest(const Lottery *lottery, const double *values);

// probability.c: compiles and weighs in one go.
Wide weigh_request(Setting *setting, const Worlds *worlds, Request request, Wide *asked);
// These make (Subject, Probability, Cost), (Values, Difs) and (Module, Literal). An infinite cost
// is [].
Term weighed_term(Store *store, Term subject, Wide weight);
Term answer_term(Store *store, Term answer);
Term event_term(Store *store, const EventOutcome *outcome);

static inline Signal worlds_both(const Worlds *worlds, Signal first, Signal second) {
  return formula_and(worlds->formula, (Signal[]){first, second}, 2);
}

#endif
