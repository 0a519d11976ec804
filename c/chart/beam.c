// A beam keeps only the cheapest few edges of one kind that end at one place in the input, counting
// what it cost to get to their calls. The kind of an answer is its predicate, and that of an item
// is its point in a rule. So no kind crowds out another, and the chart grows linearly with the
// input. Ties are all kept, so a grammar without costs loses nothing.
#include "chart/deduce.h"

// Nothing follows the end of a list, and unknown words all share one position.
static bool is_in_a_beam(const Edge *edge) {
  return edge->position != NO_TERM && edge->position != TERM_NIL &&
         edge->call->position != NO_TERM && !position_is_in(edge->position, INPUT_OPEN);
}

// It has the priorities negated, so that the dearest comes first.
static Heap *beam_of(Chart *chart, const Edge *edge) {
  const void *kind = edge->kind == EDGE_ANSWER ? edge->call->subject : edge->node;
  MapValue *known = map_at(chart->pool, &chart->beams, map_key(kind) + edge->kind, edge->position);
  if (!known->pointer)
    known->pointer = POOL_NEW(chart->pool, Heap);
  return known->pointer;
}

static bool has_room(Chart *chart, const Heap *beam, Cost priority) {
  if (beam->slots.count < chart->beam_width || priority <= cost_slack(priority) - heap_least(beam))
    return true;
  chart->off_beam = cost_min(chart->off_beam, priority);
  return false;
}

bool beam_admits(Chart *chart, const Edge *edge, Cost priority) {
  if (!is_in_a_beam(edge))
    return true;
  Heap *beam = beam_of(chart, edge);
  if (!has_room(chart, beam, priority))
    return false;
  chart->effort_in_beam = chart->effort;
  heap_push(chart->pool, beam, -priority, NULL);
  if (beam->slots.count > chart->beam_width)
    (void)heap_pop(beam);
  return true;
}

bool beam_keeps(Chart *chart, const Edge *edge) {
  return !is_in_a_beam(edge) ||
         has_room(chart, beam_of(chart, edge), edge->call->prefix + edge->inside);
}

bool chart_has_outrun_beam(const Chart *chart) {
  return !isinf(chart->off_beam) &&
         chart->effort / EFFORT_PAST_BEAM > chart->effort_in_beam + CHART_SLICE;
}
