// The costs in a chart of leaves are penalties, so a branch that assumes for ever would never look
// dear. An assumption therefore waits on the agenda for a toll: the least that it could be paid.
// Calls that are made later begin from there.
//
// A literal is paid once, so its toll comes on top of the way there only in the first call that
// assumes it. Then no proof costs less than the agenda has reached by the time that it is derived.
// The same holds where a reuse has waited for its assumption. But edges then come late, and the
// bound fails if one turns out cheaper than the chart has taken it to be.
#include "chart/deduce.h"

// Depths end every branch, and call/N might bring a lower price.
static bool has_tolls(const Chart *chart) {
  return chart_has(chart, MODE_WIRES) && !chart_bears_late_links(chart) &&
         !chart_has(chart, MODE_DEPTHS) && !chart->facts &&
         !(chart->setting->scope.traits & TRAIT_INDIRECT);
}

// A literal with variables may turn out to be any of its predicate's that are met later.
static bool is_first_to_pay(Chart *chart, const Edge *item, Term literal) {
  uint64_t mark = map_key(((const Node *)item->node)->mark);
  if (!term_is_ground(literal))
    map_at(chart->pool, &chart->memo, mark, NO_TERM)->number = true;
  if (map_get(&chart->memo, mark, NO_TERM).number)
    return false;
  MapValue *payer = map_at(chart->pool, &chart->memo, mark, literal);
  payer->pointer = payer->pointer ? payer->pointer : item->call;
  return payer->pointer == item->call;
}

// A wait has in its `position` the literal's own price, if no other is possible.
static Cost toll_of(const Edge *item, Term price) {
  return price != NO_TERM ? term_number(price) : ((const Node *)item->node)->mark->least_price;
}

void renew_toll(Edge *wait) {
  const Edge *item = wait->node;
  wait->inside = item->inside + toll_of(item, wait->position);
}

bool waits_for_toll(Chart *chart, Edge *item, Term literal, Term price) {
  const Node *node = item->node;
  if (!has_tolls(chart))
    return false;
  if (!node->step->fixed || node->mark->sites->next || price_is_name(price))
    price = NO_TERM;
  Cost toll = toll_of(item, price);
  if (toll == 0)
    return false;
  Cost prefix = item->call->prefix;
  Cost priority = item->inside + toll + (is_first_to_pay(chart, item, literal) ? prefix : 0);
  if (priority <= chart->now)
    return false;
  if (price != NO_TERM && may_change(chart, price) && term_is_variable(node->step->price))
    note_payment(chart, NULL, price);
  if (is_affordable(chart, priority)) {
    Edge *wait = pool_take(chart->pool, sizeof *wait);
    *wait = (Edge){item->call, item, price, .inside = priority - prefix, .kind = EDGE_TOLL};
    chart_schedule(chart, wait, priority);
  }
  return true;
}

void pass_toll(Chart *chart, const Edge *wait) {
  chart->has_passed_toll = true;
  process_assumption(chart, (Edge *)wait->node);
}
