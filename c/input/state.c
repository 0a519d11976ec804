// What can be taken next from a state.
#include "base/heap.h"
#include "base/map.h"
#include "input/input.h"

const Arc *state_find(const InputState *state, Term word) {
  const Arc *low = state->named;
  for (const Arc *high = state->end; low < high;) {
    const Arc *middle = low + (high - low) / 2;
    if (middle->word < word)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// Dijkstra's search over the silent arcs.
const Opening *state_openings(Pool *pool, const InputState *state) {
  if (state->openings)
    return state->openings;
  Pool *scratch = pool_open(pool->control);
  VECTOR(Opening) found = {0};
  WordSet is_found = {0};
  Map is_left = {0};
  Heap nearest = {0};
  Arc entry = {NO_TERM, .to = state_term(state)};
  heap_push(scratch, &nearest, 0, &entry);
  while (nearest.slots.count > 0) {
    Cost weight = heap_least(&nearest);
    const Arc *arc = heap_pop(&nearest);
    if (arc->word != NO_TERM && !words_have(&is_found, word_bit(arc->word))) {
      words_add(&is_found, word_bit(arc->word));
      VECTOR_PUSH(scratch, found, (Opening){weight, word_bit(arc->word)});
    }
    if (arc->word != NO_TERM || arc->to == NO_TERM ||
        map_at(scratch, &is_left, arc->to, 0)->number++ > 0)
      continue;
    const InputState *to = term_state(arc->to);
    assert(to->wild == to->named);
    for (const Arc *next = to->arcs; next < to->end; next++)
      if (next <= to->named || next->word != next[-1].word)
        heap_push(scratch, &nearest, weight + next->weight, (void *)next);
    control_tick(pool->control);
  }
  VECTOR_PUSH(scratch, found, (Opening){COST_INFINITE, END_OF_INPUT});
  size_t bytes = found.count * sizeof(Opening);
  ((InputState *)state)->openings = pool_copy(pool, found.at, bytes);
  pool_close(scratch);
  return state->openings;
}
