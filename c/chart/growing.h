// Input that arrives a word at a time. A growing state knows its word, but not what follows. So the
// chart notes each edge that could take the word, and runs those again for each state that follows.
#ifndef ABDUCE_GROWING_H
#define ABDUCE_GROWING_H

#include "chart/chart.h"

typedef struct {
  InputState *state;
  uint32_t first; // of the chart's scanners
  uint32_t end;
} Reader;

// The chart is full, and has had no other growing state since the last such call.
void chart_finish_reader(Chart *chart, Reader *reader);
// Takes the reader's word to the state `to`. The chart then has to run.
void chart_read_on(Chart *chart, const Reader *reader, Term to);

#endif
