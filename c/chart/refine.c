// Where a short cut fails for one predicate, the chart refines its precision and asks the goal
// again. It keeps each call that has all its answers and does not depend on what has changed, so
// the rest of the program is not derived twice.
#include "chart/deduce.h"

static Tally tally_for(Refinement refinement) {
  switch (refinement) {
  case REFINE_FEATURES:
  case REFINE_MEANINGS:
    return TALLY_FOR_FEATURES;
  case REFINE_ORDER:
    return TALLY_FOR_ORDER;
  default:
    return TALLY_FOR_TREES;
  }
}

// A second fault in the same step will be met again, if it still is one.
void chart_refine(Chart *chart, const Call *culprit, Refinement refinement) {
  if (chart->is_refined)
    return;
  assert(!culprit->by_prolog && !call_is_for_reuse(culprit));
  chart->is_refined = true;
  chart->setting->control->tally[tally_for(refinement)]++;
  if (precisions_refine(chart->precisions, &chart->setting->scope, culprit->subject, refinement))
    chart->reordered &= refinement != REFINE_ORDER;
}

// Assuming and negating have effects on the chart beyond a call's answers, such as offers for
// reuse. Those are lost with the agenda, so the call has to run again.
static bool may_be_kept(const Chart *chart, const Call *call) {
  if (call->is_spoilt || call_is_for_reuse(call))
    return false;
  const Predicate *predicate = call->subject;
  return call->by_prolog ||
         (precision_has_stayed(chart->precisions, predicate) &&
          !(predicate->traits & (TRAIT_ASSUMES | TRAIT_INDIRECT | TRAIT_NEGATES)));
}

static void spoil_unfinished_calls(Chart *chart) {
  while (chart->unpredicted.count > 0)
    VECTOR_POP(chart->unpredicted)->is_spoilt = true;
  for (Edge *edge; (edge = chart_next_edge(chart));)
    edge->call->is_spoilt |= !edge->popped;
}

static void spoil_callers(Chart *chart) {
  VECTOR(const Call *) spoilt = {0};
  for (uint32_t slot = 0; slot < table_size(&chart->calls); slot++) {
    Call *call = chart->calls.slots[slot].entry;
    if (call && !may_be_kept(chart, call)) {
      call->is_spoilt = true;
      VECTOR_PUSH(chart->pool, spoilt, call);
    }
  }
  while (spoilt.count > 0) {
    const Roster *waiters = &VECTOR_POP(spoilt)->waiters;
    control_tick(chart->setting->control);
    for (uint32_t i = 0; i < waiters->count; i++) {
      Call *caller = ((const Waiter *)waiters->at)[i].owner;
      if (!caller->is_spoilt)
        VECTOR_PUSH(chart->pool, spoilt, caller);
      caller->is_spoilt = true;
    }
  }
}

// A call that is kept gets no more answers. Its waiters only say which calls a later refinement of
// it would spoil, so their signatures are not needed.
static bool keeps_call(void *entry) {
  Call *call = entry;
  Waiter *waiters = call->waiters.at;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < call->waiters.count; i++)
    if (!waiters[i].owner->is_spoilt)
      waiters[kept++] = waiters[i];
  call->waiters.count = kept;
  if (call->signatures)
    call->signatures->waiters.count = 0;
  return !call->is_spoilt;
}

// A call that is kept gets no more edges, so only the leaves have to be found again.
static bool keeps_edge(void *entry) {
  Edge *edge = entry;
  edge->offered = false;
  edge->listed_in = edge_is_leaf(edge) ? NO_TERM : edge->listed_in;
  edge->popped &= !edge_is_leaf(edge);
  return edge_is_leaf(edge);
}

bool chart_start_over(Chart *chart) {
  // What a limit left out of a call depends on the cost of getting there, which may now be less.
  if (!chart->is_refined || chart->wanted ||
      chart->scope_version != chart->setting->scope.version || !isinf(chart->beyond) ||
      chart->beam_width > 0 || chart->client->observe || chart_is_repriced(chart))
    return false;
  chart->root->is_spoilt = true;
  spoil_unfinished_calls(chart);
  spoil_callers(chart);
  table_filter(chart->pool, &chart->calls, keeps_call);
  table_filter(chart->pool, &chart->edges, keeps_edge);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < chart->every_call.count; i++)
    if (!chart->every_call.at[i]->is_spoilt)
      chart->every_call.at[kept++] = chart->every_call.at[i];
  chart->every_call.count = kept;
  map_clear(&chart->memo);
  map_clear(&chart->choices);
  chart->answers.count = chart->assumed.count = chart->bare.count = 0;
  chart->now = chart->active = 0;
  chart->reach = COST_INFINITE;
  chart->effort = chart->edge_count = chart->link_count = 0;
  chart->is_refined = chart->has_answer = false;
  chart->unifier.met_hidden = NO_TERM;
  chart->hides_trees = chart->precisions->hides_trees && may_hide_trees(chart);
  chart->erases |= chart->hides_trees;
  chart_start(chart, chart->root->subject, NO_TERM);
  return true;
}
