// The goals that Prolog runs for a dive, each once.
#ifndef ABDUCE_MEMO_H
#define ABDUCE_MEMO_H

#include "chart/chart.h"

typedef struct {
  bool commits; // it is a guard, and reached its cut
  bool has_more;
  bool erred; // after these, so only a dive that gets so far has to give up
  uint32_t count;
  Term at[]; // tuples, with a value for each of the goal's variables
} Solutions;

typedef struct {
  Setting *setting;
  Unifier *unifier;
  Map known;
  PrologResult result;
  VECTOR(Slot) variables; // of the goal last asked for
} Memo;

// They include solution number `from`, if there is one. NULL if the goal is the chart's business:
// it left a dif, or it is a guard whose outcome is not yet known.
const Solutions *memo_solve(Memo *memo, const Step *step, Frame frame, uint32_t from);
void memo_bind(Memo *memo, Term solution);

#endif
