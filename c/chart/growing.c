#include "chart/growing.h"

#include "chart/deduce.h"

void chart_finish_reader(Chart *chart, Reader *reader) {
  reader->first = chart->finished_scanners;
  reader->end = chart->finished_scanners = chart->scanners.count;
}

// Before the first word, the goal itself waits for its input.
void chart_read_on(Chart *chart, const Reader *reader, Term to) {
  Arc *arc = (Arc *)reader->state->arcs;
  bool is_start = position_is_origin(state_term(reader->state));
  arc->to = to;
  if (is_start)
    chart->setting->input = to;
  for (uint32_t i = reader->first; i < reader->end && chart_is_valid(chart); i++) {
    Scanner scanner = chart->scanners.at[i];
    if (scanner.node)
      take_trie_words(chart, scanner.owner, scanner.node, state_term(reader->state), scanner.item);
    else
      (is_start ? process_call : process_word)(chart, scanner.item);
    finish_step(chart, scanner.owner);
  }
  arc->to = NO_TERM;
  if (is_start)
    chart->setting->input = state_term(reader->state);
}
