// The costs in a chart of leaves are penalties, so a branch that assumes for ever would never look
// dear. An assumption therefore waits on the agenda for a toll: the least that it could be paid.
// Calls that are made later begin from there.
//
// A literal is paid once, so only the first call that assumes it has a toll for it. Then no
// proof costs less than the agenda has reached by the time that it is derived. But edges may now
// come late, and the bound fails if one turns out cheaper than the chart has taken it to be.
#include "chart/deduce.h"

// Depths end every branch. Reuse comes out of order anyway, and call/N might bring a lower price.
static bool has_tolls(const Chart *chart) {
  const Scope *scope = &chart->setting->scope;
  return chart_has(chart, MODE_WIRES) &&
         !chart_has(chart, MODE_NO_TOLLS | MODE_UNORDERED | MODE_DEPTHS) && !chart->facts &&
         !scope->has_reuse && !(scope->traits & TRAIT_INDIRECT);
}

static Cost toll_for(Chart *chart, const Edge *item, Term literal, Term price) {
  const Node *node = item->node;
  const Mark *mark = node->mark;
  Cost least = node->step->fixed && !mark->sites->next ? term_number(price) : mark->least_price;
  if (least == 0 || !term_is_ground(literal))
    return 0;
  MapValue *owner = map_at(chart->pool, &chart->memo, map_key(mark), literal);
  owner->pointer = owner->pointer ? owner->pointer : item->call;
  return owner->pointer == item->call ? least : 0;
}

bool waits_for_toll(Chart *chart, Edge *item, Term literal, Term price) {
  Cost toll = has_tolls(chart) && !price_is_name(price) ? toll_for(chart, item, literal, price) : 0;
  Cost priority = item->call->prefix + item->inside + toll;
  if (toll == 0 || priority <= chart->tolls_reach)
    return false;
  if (is_affordable(chart, priority)) {
    Edge *wait = pool_take(chart->pool, sizeof *wait);
    *wait = (Edge){item->call, item, .inside = item->inside + toll, .kind = EDGE_TOLL};
    chart_schedule(chart, wait, priority);
  }
  return true;
}

void pass_toll(Chart *chart, const Edge *wait) {
  chart->tolls_reach = cost_max(chart->tolls_reach, chart->active);
  process_assumption(chart, (Edge *)wait->node);
}
