// Items call predicates and wait; answers resume the items that wait.
#include "chart/deduce.h"

enum { SIGNED_ARGUMENTS = 32, LONG_LIST = 48 };

uint32_t depth_within(const Predicate *callee, uint32_t depth) {
  return depth >= callee->height ? UNBOUNDED : depth;
}

static void sign(Signature *signature, uint32_t index, Term argument) {
  if (index >= SIGNED_ARGUMENTS || term_is_variable(argument))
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
  if (term_name(answer->term) == TERM_LADEN_TUPLE) {
    for (uint32_t i = 0; i < chart->held.count && call->carries_set; i++)
      if (!unify(unifier, chart->held.at[i].literal,
                 ref_arg(ref_arg(result, taken + 1), i * HELD_CELLS + 1)))
        return false;
    work_take_load(chart, result, call->carries_set);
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
  return clause_may_start(node->plan->clause, (uint32_t)node->after,
                          lookahead(chart, answer->position, priority));
}

static inline void resume(Chart *chart, const Entry *waiter, Edge *answer) {
  if (waiter->after) {
    resume_trie(chart, waiter, answer);
  } else if (edge_is_leaf(answer)) {
    resume_reuse(chart, waiter->edge, answer);
  } else if (may_go_on(chart, waiter->edge, answer)) {
    const Node *node = waiter->edge->node;
    work_load(chart, waiter->edge);
    if (take_answer(chart, node, answer))
      (void)run_steps(chart, node->after);
  }
}

static Entry *add_entry(Chart *chart, const Call *call, Entry **list, const Entry *entry) {
  Entry *added = pool_take(chart->pool, sizeof *added + call->signed_entries * sizeof(Signature));
  *added = *entry;
  added->next = *list;
  *list = added;
  if (call->signed_entries)
    *added->signature = (Signature){0};
  return added;
}

// The waiting item is still loaded.
void wait_for(Chart *chart, Call *call, const Entry *waiter) {
  Entry *added = add_entry(chart, call, &call->waiting, waiter);
  if (call->signed_entries) {
    const Step *step = ((const Node *)waiter->edge->node)->step;
    for (uint32_t i = 0, kept = 0; i < visible_operands(step, call); i++)
      if (!mask_has(call->erased, i))
        sign(added->signature, kept++, deref(&chart->unifier, work_operand(chart, step, i)).term);
  }
  for (const Entry *answer = call->answers; answer; answer = answer->next)
    if (!call->signed_entries || !clash(added->signature, answer->signature))
      resume(chart, added, answer->edge);
}

void process_answer(Chart *chart, Call *call, Edge *answer) {
  Entry *added = add_entry(chart, call, &call->answers, &(Entry){.edge = answer});
  for (uint32_t i = 0; call->signed_entries && i < tuple_width(answer->term); i++)
    sign(added->signature, i, term_arg(answer->term, i));
  for (const Entry *waiter = call->waiting; waiter; waiter = waiter->next)
    if (!call->signed_entries || !clash(added->signature, waiter->signature))
      resume(chart, waiter, answer);
}

// Each answer climbs a whole chain of tail calls, which makes right recursion quadratic. Where the
// input is also ambiguous, that is the lesser cost.
static void watch_for_long_list(Chart *chart, const Call *call) {
  if (call->tail_length >= LONG_LIST && !chart_has(chart, MODE_LONG_LISTS | MODE_INSPECTS) &&
      2 * chart->link_count < 3 * chart->edge_count)
    chart_give_up(chart, MODE_LONG_LISTS);
}

void enter_call(Chart *chart, const Call *key, const Entry *waiter, bool is_tail) {
  bool is_new;
  Call *call = call_for(chart, key, &is_new);
  wait_for(chart, call, waiter);
  if (!is_new)
    return;
  call->caller = waiter->edge;
  if (is_tail)
    call->tail_length = waiter->owner->tail_length + (call->position != waiter->owner->position);
  watch_for_long_list(chart, call);
  VECTOR_PUSH(chart->pool, chart->unpredicted, call);
}

// The callee's rules then finish the caller's own call: the effect of Leo's (1991) items.
bool inlines_tail(const Chart *chart, const Call *owner, const Predicate *callee, Term position) {
  return chart_has(chart, MODE_LONG_LISTS) && !chart_has(chart, MODE_WHOLE_RULES) &&
         callee->height == UNBOUNDED && position != owner->position && owner->depth == UNBOUNDED &&
         !owner->carries_set && owner->arguments == chart->setting->store.empty_tuple;
}

static bool inline_call(Chart *chart, Edge *item, const Call *key) {
  const Node *node = item->node;
  Term none = chart->setting->store.empty_tuple;
  if (!node->ends_rule || item->term != none || key->arguments != none ||
      !inlines_tail(chart, item->call, key->subject, key->position))
    return false;
  add_edge(chart, &(Edge){item->call, key->subject, key->position, none, .kind = EDGE_TAIL},
           &(Link){.left = item, .clause = node->plan->clause});
  return true;
}

static const Predicate *callee_of(Chart *chart, const Step *step) {
  if (step->callee)
    return step->callee;
  Setting *setting = chart->setting;
  Term selector = resolve_alone(&chart->unifier, work_ref(chart, step->goal));
  const Predicate *callee = setting->host->select(setting->host, selector);
  if (scope_include(&setting->scope, callee))
    chart_give_up(chart, MODE_WIDER_SCOPE);
  return callee;
}

static bool needs_set(const Chart *chart, const Predicate *callee) {
  return chart_has(chart, MODE_SETS) &&
         (callee->traits & (TRAIT_ASSUMES | TRAIT_INDIRECT | TRAIT_NEGATES) ||
          scope_reaches_reuse(&chart->setting->scope, callee));
}

void process_call(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Step *step = node->step;
  work_load(chart, item);
  const Predicate *callee = callee_of(chart, step);
  bool chained = plan_chains(node->plan, step);
  if (chained && !callee->threadable)
    chart_give_up(chart, MODE_LITERAL);
  if (callee->clause_count == 0 && !chart_has(chart, MODE_INSPECTS))
    return;
  uint32_t depth = item->call->depth;
  depth -= depth != UNBOUNDED && node->plan->clause->number > 0;
  Call key = {.subject = callee,
              .position = chained ? item->position : NO_TERM,
              .depth = depth_within(callee, depth),
              .carries_set = needs_set(chart, callee)};
  if (!chained && callee->threadable)
    key.position = entry_position(chart, node);
  if (!chart_has(chart, MODE_LITERAL))
    key.erased = node->voids & callee->builders;
  if (key.position != NO_TERM) {
    key.erased &= argument_bit(callee->arity - 2) - 1;
    key.follow = follow_of_item(chart, item);
  }
  chart->erases |= key.erased != 0;
  restrict_call(chart, &key, item);
  if (!chart->wanted && !inline_call(chart, item, &key))
    enter_call(chart, &key, &(Entry){.edge = item, .owner = item->call}, node->ends_words);
}
