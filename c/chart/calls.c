// Turns an item that waits at a literal into a call of its predicate.
#include "chart/deduce.h"

static uint32_t depth_within(const Predicate *callee, uint32_t depth) {
  return depth >= callee->height ? UNBOUNDED : depth;
}

// Each answer climbs a whole chain of tail calls, which makes right recursion quadratic. So a long
// chain restarts the chart, unless the input is so ambiguous that the chain is the lesser cost.
static void watch_for_long_list(Chart *chart, const Call *call) {
  if (call->tail_length >= LONG_LIST && !chart_has(chart, MODE_LONG_LISTS | MODE_INSPECTS) &&
      !chart->is_dense)
    chart_give_up(chart, MODE_LONG_LISTS);
}

void enter_call(Chart *chart, const Call *key, const Waiter *waiter, bool is_tail) {
  bool is_new;
  Call *call = call_for(chart, key, &is_new);
  wait_for(chart, call, waiter);
  if (!is_new) {
    chart->shares_recursion |= ((const Predicate *)call->subject)->height == UNBOUNDED;
    return;
  }
  call->caller = waiter->item;
  call->level = (uint16_t)(waiter->owner->level + 1);
  if (chart_watches_depths(chart) && call->level >= chart->setting->max_depth)
    chart_give_up(chart, MODE_DEPTHS);
  if (is_tail)
    call->tail_length = waiter->owner->tail_length + (call->position != waiter->owner->position);
  watch_for_long_list(chart, call);
  VECTOR_PUSH(chart->pool, chart->unpredicted, call);
}

// Whether a tail call runs in its caller. The callee's rules then finish the caller's own call,
// which has the effect of Leo's (1991) items.
bool inlines_tail(const Chart *chart, const Call *owner, const Predicate *callee, Term position) {
  return chart_has(chart, MODE_LONG_LISTS) && !owner->is_selected &&
         !chart_has(chart, MODE_WHOLE_RULES) && callee->height == UNBOUNDED &&
         position != owner->position && owner->depth == UNBOUNDED && !owner->carries_set &&
         !(callee->traits & TRAIT_INHERITS) &&
         owner->arguments == chart->setting->store.empty_tuple;
}

bool ends_in_tail(const Chart *chart, const Node *node) {
  const Work *work = &chart->work;
  const Predicate *callee = node->step->callee;
  if (!node->ends_rule || !callee || node->live_count > 0 || chart->difs.count > 0 ||
      !inlines_tail(chart, work->owner, callee, work->position))
    return false;
  ArgumentMask ignored = (node->voids & callee->builders) | node->needless;
  return !callee->gapped && !(own_arguments(callee) & ~ignored);
}

const Predicate *select_callee(Setting *setting, Unifier *unifier, const Step *step, Frame frame) {
  if (step->callee)
    return step->callee;
  Term selector = resolve_alone(unifier, (Ref){step->goal, frame});
  const Predicate *callee = setting->host->select(setting->host, selector);
  if (scope_include(&setting->scope, callee))
    map_clear(&setting->plans);
  return callee;
}

static bool needs_set(const Chart *chart, const Predicate *callee) {
  return chart_has(chart, MODE_SETS) &&
         (callee->traits & (TRAIT_ASSUMES | TRAIT_INDIRECT | TRAIT_NEGATES) ||
          scope_reaches_reuse(&chart->setting->scope, callee));
}

// NO_TERM unless the call begins to read a lattice.
static Term state_of_operands(const Chart *chart, const Step *step) {
  uint32_t arity = term_arity(step->operands);
  if (!(chart->setting->scope.traits & TRAIT_READS_LATTICE) || arity < 2)
    return NO_TERM;
  Term list = deref(&chart->unifier, work_operand(chart, step, arity - 2)).term;
  return term_is_state(list) ? list : NO_TERM;
}

// Whether a call that enters the input parses the sentence that the chart's selection is of.
static bool enters_selection(Chart *chart, const Step *step, Sentence sentence) {
  Setting *setting = chart->setting;
  if (sentence.words == NO_TERM || term_is_state(sentence.words) ||
      deref(&chart->unifier, work_operand(chart, step, term_arity(step->operands) - 1)).term !=
          TERM_NIL)
    return false;
  if (chart->may_select)
    setting->sentence = sentence;
  if (!chart->selection || sentence.start != setting->sentence.start ||
      sentence.words != setting->sentence.words)
    return false;
  Cost before = chart_keeps_order(chart) ? chart->active : 0;
  chart->beyond =
      cost_min(chart->beyond, cost_min(before + chart->selection->beyond, setting->dense->horizon));
  return true;
}

void process_call(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Step *step = node->step;
  work_load(chart, item);
  const Predicate *callee = select_callee(chart->setting, &chart->unifier, step, chart->work.frame);
  bool chained = plan_chains(node->plan, step);
  bool takes_input = item->call == chart->root && chart->setting->input != NO_TERM;
  if ((chained || takes_input) && !callee->threadable && !chart_has(chart, MODE_LITERAL))
    chart_give_up(chart, MODE_LITERAL);
  if (takes_input && position_is_origin(chart->setting->input)) {
    VECTOR_PUSH(chart->pool, chart->scanners, (Scanner){item->call, .item = item});
    return;
  }
  if (callee->clause_count == 0 && !chart_has(chart, MODE_INSPECTS))
    return;
  uint32_t depth = item->call->depth;
  depth -= depth != UNBOUNDED && node->plan->clause->number > 0;
  Call key = {.subject = callee,
              .polarity = item->call->polarity,
              .position = chained ? item->position : NO_TERM,
              .depth = depth_within(callee, depth),
              .carries_set = needs_set(chart, callee)};
  Term state = chained ? NO_TERM : state_of_operands(chart, step);
  if (state != NO_TERM && !callee->threadable)
    chart_give_up(chart, MODE_LITERAL);
  if (state != NO_TERM)
    key.position = state;
  else if (!chained && callee->threadable)
    key.position = entry_position(chart, node);
  key.is_selected = chained ? item->call->is_selected
                            : enters_selection(chart, step, (Sentence){callee, key.position});
  if (key.is_selected && !selection_may_begin(chart->selection, callee, key.position))
    return;
  if (key.position != NO_TERM)
    key.follow = follow_of_item(chart, item);
  restrict_call(chart, &key, item);
  if (chart->setting->scope.traits & TRAIT_INHERITS)
    key.legacy = legacy_for(chart, step, &key);
  if (chart_is_valid(chart))
    enter_call(chart, &key, &(Waiter){.item = item, .owner = item->call}, node->ends_words);
}
