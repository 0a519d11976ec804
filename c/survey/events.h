// The worlds of a goal: its events as random variables, and a diagram over them.
#ifndef ABDUCE_EVENTS_H
#define ABDUCE_EVENTS_H

#include "graph/ground.h"
#include "query/query.h"
#include "worlds/diagram.h"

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
  Diagram diagram;
  Signal conflict;
  Signal given;   // the evidence, and no conflict
  Signal *proved; // for each goal: it, and no conflict
  Signal *joint;  // for each goal: it, and what is given
} Worlds;

// The query's chart, as far as it takes. With MODE_SUMS, NULL if the chart turns out to be dense.
Grounding *ground_query(Query *query, Mode purpose);
// The goals are the instances, or else there is one: that any of them holds.
Worlds *worlds_compile(Setting *setting, const Grounding *grounding, bool by_instance);
// By signal. `values` are those of the parameters, if they are not in the prices.
Wide *worlds_weigh(const Worlds *worlds, Pool *pool, const double *values);
// By signal, and all 0.
Wide *worlds_no_derivatives(const Worlds *worlds, Pool *pool);
// The probability of none of the outcomes that are listed.
double lottery_rest(const Lottery *lottery, const double *values);

#endif
