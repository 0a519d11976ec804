// Every item that waits for a call meets every answer to it, once.
#include "chart/deduce.h"

enum { SIGNED_ARGUMENTS = 32 };

static void sign(Signature *signature, uint32_t index, Term argument) {
  if (index >= SIGNED_ARGUMENTS || !term_has_key(argument))
    return;
  uint32_t shift = index % 16 * 4;
  signature->known[index / 16] |= (uint64_t)15 << shift;
  signature->value[index / 16] |= (uint64_t)(term_index_key(argument) >> 28) << shift;
}

static bool clash(const Signature *a, const Signature *b) {
  return (((a->value[0] ^ b->value[0]) & a->known[0] & b->known[0]) |
          ((a->value[1] ^ b->value[1]) & a->known[1] & b->known[1])) != 0;
}

static uint32_t visible_operands(const Step *step, const Call *call) {
  return term_arity(step->operands) - (call->position != NO_TERM ? 2 : 0);
}

static bool take_answer(Chart *chart, const Node *node, Edge *answer) {
  Unifier *unifier = &chart->unifier;
  const Call *call = answer->call;
  const Step *step = node->step;
  Ref result = ref_new(unifier, answer->term);
  uint32_t taken = 0;
  for (uint32_t i = 0; i < visible_operands(step, call); i++)
    if (!mask_has(call->erased, i) &&
        !unify(unifier, work_operand(chart, step, i), ref_arg(result, taken++)))
      return false;
  chart->work.right = answer;
  chart->work.right_frame = result.frame;
  if (term_name(answer->term) == TERM_CONDITIONAL_TUPLE) {
    for (uint32_t i = 0; i < chart->held.count && call->carries_set; i++)
      if (!unify(unifier, chart->held.at[i].literal,
                 ref_arg(ref_arg(result, taken + 1), i * HELD_CELLS + 1)))
        return false;
    work_take_conditions(chart, result, call->carries_set);
  }
  if (plan_chains(node->plan, step)) {
    chart->work.position = answer->position;
    return true;
  }
  return call->position == NO_TERM || leave_position(chart, step, answer->position);
}

static bool may_go_on(Chart *chart, const Edge *item, const Edge *answer) {
  const Node *node = item->node;
  if (!plan_chains(node->plan, node->step) || node->plan->order != ORDER_WRITTEN)
    return true;
  Cost priority = item->call->prefix + item->inside + answer->inside;
  return clause_may_go_on(chart, node->plan->clause, (uint32_t)node->after, answer->position,
                          priority);
}

// Whether the waiter's point in the trie has already reached the answer's end at no more cost. This
// one comparison spares most of the cubic work on a very ambiguous input.
static inline bool has_reached(const Waiter *waiter, const Answer *answer) {
  const Reached *reached = waiter->reached;
  return reached && answer->place < reached->count &&
         waiter->priority + answer->inside >= reached->least[answer->place];
}

// Under a limit most waiters and most answers lie near it, so few pairs of them are affordable.
static inline bool is_worth_meeting(Chart *chart, const Waiter *waiter, const Answer *answer) {
  Cost priority = waiter->priority + answer->inside;
  if (priority > chart->limit)
    chart->beyond = cost_min(chart->beyond, priority);
  else if (!has_reached(waiter, answer))
    return true;
  else if (waiter->reached->keeps_links)
    chart->has_dropped_links = true;
  return false;
}

static void widen_reached(Chart *chart, Reached *reached) {
  uint32_t count = chart->place_count + 1 + reached->count / 2;
  Cost *least = pool_take(chart->pool, count * sizeof(Cost));
  for (uint32_t place = 0; place < count; place++)
    least[place] = place < reached->count ? reached->least[place] : COST_INFINITE;
  reached->least = least;
  reached->count = count;
}

static void note_reached(Chart *chart, Waiter *waiter, Answer answer) {
  bool keeps = keeps_links(chart, waiter->owner);
  if (answer.place == 0 || (keeps && isinf(chart->link_margin)))
    return;
  if (!waiter->reached) {
    MapValue *known =
        map_at(chart->pool, &chart->places, map_key(waiter->owner), map_key(waiter->after));
    if (!known->pointer)
      known->pointer = POOL_NEW(chart->pool, Reached);
    waiter->reached = known->pointer;
  }
  if (answer.place >= waiter->reached->count)
    widen_reached(chart, waiter->reached);
  Cost *least = &waiter->reached->least[answer.place];
  *least = cost_min(*least, waiter->priority + answer.inside +
                                (keeps ? chart->link_margin * (1 + 1e-6) : 0));
  waiter->reached->keeps_links |= keeps;
}

// Arrays take time by the cube of the length. They are worth it once the chart has lost a share of
// that on derivations which only repeat an edge.
static bool should_select(const Chart *chart) {
  if (!chart->may_select || !chart->setting->sentence.start ||
      !(chart->setting->scope.traits & TRAIT_PENALTIES || chart_has(chart, MODE_SUMS)))
    return false;
  double length = term_size(chart->setting->sentence.words) / 2.0;
  return chart->is_dense || (double)(chart->link_count - chart->edge_count) * CUBE_PER_REPEAT >
                                FEWEST_DENSE_LINKS + length * length * length;
}

static uint32_t place_of(Chart *chart, Term position) {
  chart->is_dense |=
      chart->link_count > FEWEST_DENSE_LINKS + LINKS_OF_DENSE_EDGE * chart->edge_count;
  if (chart_has(chart, MODE_REPRICES) && !chart_has(chart, MODE_WIRES) &&
      (chart->is_dense || !isinf(chart->beyond)))
    keep_to_present_prices(chart);
  if (should_select(chart))
    chart_give_up(chart, MODE_SELECTS);
  if (!chart->is_dense || chart->beam_width > 0 || position == NO_TERM ||
      position_is_in(position, INPUT_LATTICE))
    return 0;
  MapValue *place = map_at(chart->pool, &chart->places, position, 0);
  if (place->number == 0 && chart->place_count + 1 < MOST_PLACES)
    place->number = ++chart->place_count;
  return (uint32_t)place->number;
}

static inline void resume(Chart *chart, Waiter *waiter, Answer answer) {
  if (waiter->after) {
    resume_trie(chart, waiter, answer.edge);
    note_reached(chart, waiter, answer);
    return;
  }
  Call *owner = waiter->owner;
  if (edge_is_leaf(answer.edge)) {
    resume_reuse(chart, waiter->item, answer.edge);
  } else if (may_go_on(chart, waiter->item, answer.edge)) {
    const Node *node = waiter->item->node;
    work_load(chart, waiter->item);
    if (take_answer(chart, node, answer.edge))
      (void)run_steps(chart, node->after);
  }
  if (chart->unifier.met_hidden != NO_TERM)
    show_what_was_met(chart, owner);
}

static inline void *enrol(Chart *chart, Roster *roster, size_t bytes) {
  if (roster->count == roster->capacity) {
    uint32_t capacity = roster->capacity < 16 ? 3 * roster->capacity + 1 : 2 * roster->capacity;
    void *moved = pool_borrow(chart->pool, capacity * bytes);
    if (roster->at)
      memcpy(moved, roster->at, roster->count * bytes);
    pool_give_back(chart->pool, roster->at, roster->capacity * bytes);
    *roster = (Roster){moved, roster->count, capacity};
  }
  return (char *)roster->at + roster->count++ * bytes;
}

// Meets only the answers whose signatures fit. The waiting item must still be loaded.
static void wait_by_signature(Chart *chart, Call *call, Waiter *waiter) {
  const Step *step = ((const Node *)waiter->item->node)->step;
  Signature own = {0};
  for (uint32_t i = 0, kept = 0; i < visible_operands(step, call); i++)
    if (!mask_has(call->erased, i))
      sign(&own, kept++, deref(&chart->unifier, work_operand(chart, step, i)).term);
  if (!call->signatures)
    call->signatures = POOL_NEW(chart->pool, Signatures);
  *(Signature *)enrol(chart, &call->signatures->waiters, sizeof own) = own;
  const Signature *others = call->signatures->answers.at;
  for (uint32_t i = 0; i < call->answers.count; i++)
    if (!clash(&own, &others[i]))
      resume(chart, waiter, ((const Answer *)call->answers.at)[i]);
}

void wait_for(Chart *chart, Call *call, const Waiter *waiter) {
  Waiter *added = enrol(chart, &call->waiters, sizeof *added);
  *added = *waiter;
  added->priority = waiter->owner->prefix + edge_inside(waiter->item);
  chart->is_unsettled |= chart_is_repriced(chart) && call->waiters.count > 1 &&
                         !call_is_for_reuse(call) &&
                         added->priority < surely_below(surely_below(call->prefix));
  if (call->drops_features) {
    wait_by_signature(chart, call, added);
    return;
  }
  const Answer *answers = call->answers.at;
  for (uint32_t i = 0, count = call->answers.count; i < count; i++)
    if (is_worth_meeting(chart, added, &answers[i]))
      resume(chart, added, answers[i]);
}

static void answer_by_signature(Chart *chart, Call *call, Answer answer) {
  Signature own = {0};
  for (uint32_t i = 0; i < tuple_width(answer.edge->term); i++)
    sign(&own, i, term_arg(answer.edge->term, i));
  *(Signature *)enrol(chart, &call->signatures->answers, sizeof own) = own;
  const Signature *others = call->signatures->waiters.at;
  for (uint32_t i = 0; i < call->waiters.count; i++)
    if (!clash(&own, &others[i]))
      resume(chart, &((Waiter *)call->waiters.at)[i], answer);
}

void process_answer(Chart *chart, Call *call, Edge *edge) {
  Answer answer = {edge, edge->inside, place_of(chart, edge->position)};
  *(Answer *)enrol(chart, &call->answers, sizeof answer) = answer;
  if (call->position != NO_TERM)
    watch_for_many_trees(chart, edge);
  if (call->drops_features) {
    answer_by_signature(chart, call, answer);
    return;
  }
  Waiter *waiters = call->waiters.at;
  for (uint32_t i = 0, count = call->waiters.count; i < count; i++)
    if (is_worth_meeting(chart, &waiters[i], &answer))
      resume(chart, &waiters[i], answer);
}
