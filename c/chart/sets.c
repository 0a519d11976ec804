// Assumptions on the edges themselves, as in Den (1994). Each new one merges with an earlier one or
// stays apart from all. A later merge can lower its price, so at first it pays only the least price
// that it could ever get. Thus the cost of an edge only grows. The rest is paid when the goal is
// proved.
#include "chart/deduce.h"

static Cost site_price(const Step *site, const Step *current, Term price) {
  if (!term_is_variable(site->price))
    return term_number(site->price);
  return site == current && site->fixed ? term_number(price) : 0;
}

static Cost price_lower_bound(Chart *chart, const Node *node, Term literal, Term price) {
  Term least = map_get(&chart->setting->least_prices, map_key(node->mark), literal).number;
  if (least != NO_TERM)
    return cost_min(term_number(least), term_number(price));
  if (chart->setting->scope.traits & TRAIT_INDIRECT)
    return 0;
  Unifier *unifier = &chart->unifier;
  Cost price_bound = term_number(price);
  for (const Site *site = node->mark->sites; site; site = site->next) {
    Cost other = site_price(site->step, node->step, price);
    Checkpoint before = unifier_checkpoint(unifier);
    chart->effort++;
    if (other < price_bound &&
        unify(unifier, ref_new(unifier, site->step->goal), ref_new(unifier, literal)))
      price_bound = other;
    unifier_undo(unifier, before);
  }
  return price_bound;
}

static void go_on(Chart *chart, const Node *node, Choice choice) {
  hold_variables(chart, work_ref(chart, step_literal(node->step)));
  chart->work.right = leaf_for(chart, EDGE_CHOICE, NULL, integer_term(choice), NO_TERM);
  (void)run_steps(chart, node->after);
}

// True if the literal is already in the set, so that keeping it apart is pointless.
static bool merge_with_each(Chart *chart, Edge *item, Term literal) {
  Unifier *unifier = &chart->unifier;
  const Node *node = item->node;
  bool is_held = false;
  work_load(chart, item);
  for (uint32_t i = 0, count = chart->held.count; i < count; i++) {
    Held *held = &chart->held.at[i];
    Ref instance = work_ref(chart, literal);
    Likeness likeness = held->mark == integer_term(node->mark->id)
                            ? unifier_compare(unifier, instance, held->literal)
                            : TERMS_APART;
    if (likeness == TERMS_APART)
      continue;
    is_held |= likeness == TERMS_IDENTICAL;
    (void)unify(unifier, instance, held->literal);
    if (step_assumes(node->step)) {
      Term price = resolve_alone(unifier, work_ref(chart, node->step->price));
      held->price = term_number(price) < term_number(held->price) ? price : held->price;
    }
    go_on(chart, node, 2 * i + 1);
    work_load(chart, item);
  }
  return is_held;
}

// Ground assumptions are kept sorted, so that the order in which they were made splits no edge.
static uint32_t place_in_set(const Chart *chart, Term literal) {
  for (uint32_t i = 0; i < chart->held.count; i++) {
    Term other = chart->held.at[i].literal.term;
    if (chart->held.at[i].mark == TERM_NIL ||
        (term_is_ground(literal) &&
         (!term_is_ground(other) || term_hash(other) > term_hash(literal))))
      return i;
  }
  return chart->held.count;
}

static bool refused_so_far(Chart *chart, const Mark *mark, Term literal) {
  Setting *setting = chart->setting;
  if (!mark->watched || !term_is_ground(literal))
    return false;
  facts_add(&chart->unifier, mark, literal);
  for (uint32_t i = 0; i < chart->held.count; i++) {
    const Held *held = &chart->held.at[i];
    if (held->mark != TERM_NIL && term_is_ground(held->literal.term))
      facts_add(&chart->unifier, setting->scope.marks.at[term_integer(held->mark)],
                held->literal.term);
  }
  return chart->client->refuses(setting, facts_close(&chart->unifier));
}

void assume_into_set(Chart *chart, Edge *item) {
  const Node *node = item->node;
  if (merge_with_each(chart, item, node->step->goal))
    return;
  Ref instance = work_ref(chart, node->step->goal);
  Term literal = resolve_alone(&chart->unifier, instance);
  Term price = resolve_alone(&chart->unifier, work_ref(chart, node->step->price));
  if (refused_so_far(chart, node->mark, literal))
    return;
  chart->work.cost = price_lower_bound(chart, node, literal, price);
  Held added = {integer_term(node->mark->id), instance, price,
                store_float(&chart->setting->store, chart->work.cost)};
  uint32_t place = place_in_set(chart, literal);
  VECTOR_PUSH(chart->pool, chart->held, added);
  Held *held = chart->held.at;
  memmove(held + place + 1, held + place, (chart->held.count - 1 - place) * sizeof *held);
  held[place] = added;
  go_on(chart, node, 2 * place);
}

void reuse_from_set(Chart *chart, Edge *item) {
  (void)merge_with_each(chart, item, ((const Node *)item->node)->step->operands);
}

void hold_negation(Chart *chart, const Step *step) {
  Held added = {TERM_NIL, work_ref(chart, step->operands), integer_term((int64_t)map_key(step)),
                TERM_NIL};
  for (uint32_t i = 0; i < chart->held.count; i++) {
    const Held *held = &chart->held.at[i];
    if (held->mark == TERM_NIL && held->price == added.price &&
        unifier_compare(&chart->unifier, held->literal, added.literal) == TERMS_IDENTICAL)
      return;
  }
  VECTOR_PUSH(chart->pool, chart->held, added);
}
