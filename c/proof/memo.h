// The goals that Prolog runs for a dive, each once.
#ifndef ABDUCE_MEMO_H
#define ABDUCE_MEMO_H

#include "chart/chart.h"

typedef struct {
  bool commits; // it is a guard, and reached its cut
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

// NULL if the goal is the chart's business: it erred, left a dif, or has many solutions.
const Solutions *memo_solve(Memo *memo, const Step *step, Frame frame);
void memo_bind(Memo *memo, Term solution);

#endif
