// Training asks one goal again and again, and changes the floats that stand for its prices. Edges
// and leaves hold those floats, so they follow by themselves. This renews the numbers that the
// chart has worked out from them: the costs of links, and the order of the agenda.
//
// The edges have then not left the agenda in order of cost. So as the chart grows, it may find a
// cheaper way to an edge or a call that it has used, and has to be put in order again.
#include "chart/deduce.h"

static Cost sum_of(Term prices) {
  Cost sum = 0;
  for (; term_name(prices) == TERM_TUPLE; prices = term_arg(prices, 1))
    sum += term_number(term_arg(prices, 0));
  return sum + term_number(prices);
}

void note_payment(Chart *chart, Link *link, Term prices) {
  Cost sum = sum_of(prices);
  VECTOR_PUSH(chart->pool, chart->payments,
              (Payment){link, prices, sum, link ? cost_max(link->cost - sum, 0) : 0});
}

// What it has left out for its cost may turn out cheap.
bool chart_may_be_repriced(const Chart *chart) {
  return chart_is_valid(chart) && chart_has(chart, MODE_REPRICES) && isinf(chart->beyond) &&
         !chart->has_compared_prices && !chart->setting->dense;
}

void chart_reprice(Chart *chart) {
  assert(chart_may_be_repriced(chart) && !chart->is_unsettled && !chart->has_dropped_links);
  // While it is unsettled it may overrate an edge, so it must leave none out.
  chart->limit = chart->path_margin = COST_INFINITE;
  for (uint32_t i = 0; i < chart->payments.count; i++) {
    Payment *payment = &chart->payments.at[i];
    Cost sum = sum_of(payment->prices);
    if (sum == payment->sum)
      continue;
    chart->is_unsettled = true;
    payment->sum = sum;
    if (payment->link)
      payment->link->cost = payment->rest + sum;
  }
  if (chart->is_unsettled && !chart_is_repriced(chart))
    chart->most_effort = REPRICED_GROWTH * chart->effort + CHART_SLICE;
}

void keep_to_present_prices(Chart *chart) {
  if (chart_is_repriced(chart))
    chart_give_up(chart, MODE_REPRICES);
  else
    chart->mode &= ~(Mode)MODE_REPRICES;
}

static const Waiter *waiter_of(const Call *call, uint32_t place) {
  return (const Waiter *)call->waiters.at + place;
}

// Takes the whole agenda.
static Edges waiting_edges(Chart *chart, Pool *pool) {
  Edges waiting = {0};
  for (Edge *edge; (edge = chart_next_edge(chart));)
    if (!edge->popped)
      VECTOR_PUSH(pool, waiting, edge);
  return waiting;
}

// Those that the chart may yet build on.
static Edges live_edges(const Chart *chart, Edges waiting, Pool *pool) {
  Edges live = {0};
  for (uint32_t i = 0; i < waiting.count; i++) {
    Edge *edge = waiting.at[i];
    if (edge->kind != EDGE_MORE && edge->kind != EDGE_OFFER)
      VECTOR_PUSH(pool, live, edge->kind == EDGE_TOLL ? (Edge *)edge->node : edge);
  }
  for (uint32_t c = 0; c < chart->every_call.count; c++) {
    const Call *call = chart->every_call.at[c];
    for (uint32_t i = 0; i < call->answers.count; i++)
      VECTOR_PUSH(pool, live, (Edge *)call_answer(call, i));
    for (uint32_t i = 0; i < call->waiters.count; i++)
      if (waiter_of(call, i)->item)
        VECTOR_PUSH(pool, live, waiter_of(call, i)->item);
  }
  return live;
}

typedef struct Descent {
  const struct Descent *next; // from the same caller
  Call *callee;
  Cost cost;
} Descent;

// By Dijkstra's algorithm. These prefixes hold no tolls, so they bound less than the first ones
// did.
static void find_prefixes(Chart *chart, Pool *pool) {
  Map descents = {0};
  Heap reached = {0};
  for (uint32_t c = 0; c < chart->every_call.count; c++) {
    Call *call = chart->every_call.at[c];
    call->prefix = COST_INFINITE;
    if (call->waiters.count == 0)
      heap_push(pool, &reached, 0, call);
    for (uint32_t i = 0; i < call->waiters.count; i++) {
      const Waiter *waiter = waiter_of(call, i);
      MapValue *last = map_at(pool, &descents, map_key(waiter->owner), 0);
      Descent descent = {last->pointer, call, edge_inside(waiter->item)};
      last->pointer = pool_copy(pool, &descent, sizeof descent);
    }
  }
  for (; reached.slots.count > 0; control_tick(pool->control)) {
    Cost prefix = heap_least(&reached);
    Call *call = heap_pop(&reached);
    if (prefix >= call->prefix)
      continue;
    call->prefix = prefix;
    for (const Descent *descent = map_get(&descents, map_key(call), 0).pointer; descent;
         descent = descent->next)
      heap_push(pool, &reached, prefix + descent->cost, descent->callee);
  }
}

static void renew_rosters(Call *call) {
  Answer *answers = call->answers.at;
  Waiter *waiters = call->waiters.at;
  for (uint32_t i = 0; i < call->answers.count; i++)
    answers[i].inside = answers[i].edge->inside;
  for (uint32_t i = 0; i < call->waiters.count; i++)
    waiters[i].priority = waiters[i].owner->prefix + edge_inside(waiters[i].item);
}

void chart_put_in_order(Chart *chart, void (*settle)(Chart *chart, Edges edges)) {
  Pool *pool = pool_open(chart->setting->control);
  Edges waiting = waiting_edges(chart, pool);
  settle(chart, live_edges(chart, waiting, pool));
  find_prefixes(chart, pool);
  for (uint32_t c = 0; c < chart->every_call.count; c++)
    renew_rosters(chart->every_call.at[c]);
  chart->now = chart->active = 0;
  for (uint32_t i = 0; i < waiting.count; i++) {
    Edge *edge = waiting.at[i];
    if (edge->kind == EDGE_TOLL)
      renew_toll(edge);
    chart_schedule(chart, edge, edge->kind == EDGE_OFFER ? 0 : edge->call->prefix + edge->inside);
  }
  chart->is_unsettled = false;
  pool_close(pool);
}
