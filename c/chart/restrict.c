// The arguments of a call. Leaving some open lets more callers share the call, and ends prediction
// where arguments grow (Shieber 1985). Answers are unified with the real arguments on return.
#include "chart/deduce.h"

enum { FURTHEST_ANCESTOR = 32, DEEPEST_CUT = 4, MOST_CUT_GAPS = 32, MOST_GROWN_CALLS = 256 };

// When the words are known, features only filter the answers. So a call without them can serve
// every caller.
static bool may_drop_features(const Chart *chart, const Call *key) {
  const Predicate *callee = key->subject;
  return key->position != NO_TERM && !position_is_endless(key->position) && callee->arity > 2 &&
         !(callee->traits & TRAIT_BEYOND_GRAMMAR) && !chart_has(chart, MODE_SHOWS_FAILURES) &&
         !call_precision(chart, key).keeps_features && !callee->gapped &&
         !(trees_of(callee) & ~key->unpassed);
}

static bool shares_by_key(Chart *chart, const Predicate *callee, const Step *step) {
  if (callee->chain_key == 0 || callee->traits & TRAIT_IMPURE)
    return false;
  Ref key = deref(&chart->unifier, work_operand(chart, step, callee->chain_key - 1));
  return !term_is_variable(key.term);
}

static bool has_grown(Term before, Term after, ArgumentMask fixed) {
  bool grown = false;
  for (uint32_t i = 0; i < tuple_width(after); i++) {
    uint32_t was = term_size(term_arg(before, i));
    uint32_t is = term_size(term_arg(after, i));
    if (is < was || (is > was && mask_has(fixed, i)))
      return false;
    grown |= is > was;
  }
  return grown;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_CUT
static Term cut_growth(Unifier *unifier, Term before, Term after, uint32_t depth, Variable *fresh) {
  if (term_size(after) <= term_size(before))
    return after;
  if (depth == DEEPEST_CUT || term_is_cons(after) || term_name(before) != term_name(after) ||
      term_arity(before) != term_arity(after))
    return variable_term((*fresh)++);
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < term_arity(after); i++) {
    Term cut = cut_growth(unifier, term_arg(before, i), term_arg(after, i), depth + 1, fresh);
    cell_push(unifier, cut);
  }
  return cells_close(unifier, term_name(after), base);
}

static bool are_as_many(Term before, Term after) {
  for (int i = 0; i < MOST_CUT_GAPS && term_is_cons(before) && term_is_cons(after); i++) {
    if (term_name(term_arg(before, 0)) != term_name(term_arg(after, 0)))
      return false;
    before = term_arg(before, 1);
    after = term_arg(after, 1);
  }
  return before == TERM_NIL && after == TERM_NIL;
}

// A list of gaps keeps its length and its categories; only their arguments are cut.
static Term cut_gaps(Unifier *unifier, Term before, Term after, Variable *fresh) {
  uint32_t base = unifier->cells.count;
  for (; after != TERM_NIL; before = term_arg(before, 1), after = term_arg(after, 1)) {
    Term cut = cut_growth(unifier, term_arg(before, 0), term_arg(after, 0), 0, fresh);
    cell_push(unifier, cut);
  }
  while (unifier->cells.count > base)
    after = store_cons(unifier->store, VECTOR_POP(unifier->cells), after);
  return after;
}

// Those that a test may see, also by way of a variable in an argument that it looks at.
static ArgumentMask fixed_arguments(const Call *key) {
  const Predicate *callee = key->subject;
  ArgumentMask seen = callee->sensitive | callee->tested;
  ArgumentMask fixed = 0;
  for (uint32_t i = 0, kept = 0;
       kept < tuple_width(key->arguments) && callee->traits & TRAIT_COMMITS; i++)
    if (!mask_has(key->unpassed, i) && !term_is_ground(term_arg(key->arguments, kept++)) &&
        mask_has(callee->sensitive & callee->aliased, i))
      seen |= callee->aliased;
  for (uint32_t i = 0, kept = 0; i < callee->arity; i++) {
    if (mask_has(seen & ~(key->unpassed | callee->gapped), i))
      fixed |= argument_bit(kept);
    kept += !mask_has(key->unpassed, i);
  }
  return fixed;
}

// Outside a grammar growth mostly ends by itself, and a test might see what is left open.
// A literal before the call may end it too.
static bool may_grow_further(Chart *chart, const Predicate *callee, bool is_first) {
  return (!callee->non_terminal || callee->traits & TRAIT_COMMITS || !is_first) &&
         map_at(chart->pool, &chart->memo, map_key(callee), TERM_NIL)->number++ < MOST_GROWN_CALLS;
}

// A left-recursive call whose arguments have grown twice in a row would probably grow for ever, so
// the parts that grow are replaced by variables.
static void stop_growth(Chart *chart, Call *key, bool is_first) {
  const Call *ancestor = key->parent;
  for (int i = 0; ancestor && ancestor->site != key->site; i++)
    ancestor = i < FURTHEST_ANCESTOR ? ancestor->parent : NULL;
  if (!ancestor || ancestor->subject != key->subject || ancestor->position != key->position ||
      ancestor->unpassed != key->unpassed || ancestor->depth != key->depth ||
      term_name(key->arguments) != term_name(ancestor->arguments) ||
      !has_grown(ancestor->arguments, key->arguments, fixed_arguments(key)))
    return;
  bool gapped = ((const Predicate *)key->subject)->gapped;
  if (gapped && !are_as_many(term_arg(ancestor->arguments, 0), term_arg(key->arguments, 0)))
    return;
  key->grew = true;
  if (!ancestor->grew || may_grow_further(chart, key->subject, is_first))
    return;
  Unifier *unifier = &chart->unifier;
  Variable fresh = term_variable_count(key->arguments);
  for (uint32_t i = 0; i < term_arity(key->arguments); i++) {
    Term argument = term_arg(key->arguments, i);
    if (gapped && i == 0)
      argument = cut_gaps(unifier, term_arg(ancestor->arguments, 0), argument, &fresh);
    else if (i < tuple_width(key->arguments))
      argument = cut_growth(unifier, term_arg(ancestor->arguments, i), argument, 0, &fresh);
    cell_push(unifier, argument);
  }
  Term cut = cells_close(unifier, term_name(key->arguments), 0);
  key->arguments = resolve_alone(unifier, ref_new(unifier, cut));
}

Term distinct_variables(Chart *chart, uint32_t count) {
  MapValue *known = map_at(chart->pool, &chart->memo, 0, count);
  if (known->number == NO_TERM) {
    for (Variable v = 0; v < count; v++)
      cell_push(&chart->unifier, variable_term(v));
    known->number = cells_close(&chart->unifier, TERM_TUPLE, 0);
  }
  return known->number;
}

static bool dies_here(const Node *node, uint32_t argument) {
  const Occurrences *occurrences = &node->step->occurrences;
  for (uint32_t i = 0; i < occurrences->count; i++)
    if (occurrences->at[i].argument == argument &&
        plan_needs_later(node, occurrences->at[i].variable))
      return false;
  return true;
}

// Whether it has variables, and shares none with the other arguments or the rest of the clause.
static bool is_private(Chart *chart, const Node *node, uint32_t argument, uint32_t width) {
  Unifier *unifier = &chart->unifier;
  Ref operand = work_operand(chart, node->step, argument);
  uint32_t own = term_variable_count(resolve_alone(unifier, operand));
  if (own == 0)
    return false;
  for (uint32_t i = 0; i < width; i++)
    if (i != argument)
      (void)resolve(unifier, work_operand(chart, node->step, i));
  for (uint32_t i = 0; i < node->live_count; i++)
    if (plan_needs_later(node, node->live[i]))
      (void)resolve(unifier, slot_ref(chart->work.frame + node->live[i]));
  uint32_t others = unifier->numbered.count;
  (void)resolve(unifier, operand);
  bool shares_none = unifier->numbered.count == others + own;
  resolve_end(unifier);
  return shares_none;
}

// A pattern such as [a|_] has to be passed to the callee. But if nothing else uses its variables,
// the answers can leave that argument out.
static ArgumentMask erase_patterns(Chart *chart, Call *key, const Edge *item,
                                   ArgumentMask candidates) {
  ArgumentMask patterns = 0;
  const Node *node = item->node;
  if (chart->has_open_leaves ||
      (chart_has(chart, MODE_WIRES) && chart_has(chart, MODE_WORLDS | MODE_PREFIX)) ||
      chart_has(chart, MODE_OPEN_LEAVES | MODE_SETS) || chart->hides_trees ||
      chart->difs.count > 0 || node->plan->order != ORDER_WRITTEN)
    return patterns;
  uint32_t width = term_arity(node->step->operands) - (plan_chains(node->plan, node->step) ? 2 : 0);
  for (uint32_t i = 0; candidates >> i; i++) {
    if (!mask_has(candidates, i) || !dies_here(node, i) || !is_private(chart, node, i, width))
      continue;
    key->erased |= argument_bit(i);
    chart->erases_patterns = true;
    if (term_is_variable(deref(&chart->unifier, work_operand(chart, node->step, i)).term))
      key->unpassed |= argument_bit(i);
    else
      patterns |= argument_bit(i);
  }
  return patterns;
}

// Gives those that are erased only on the condition that they are passed whole.
static ArgumentMask erase_arguments(Chart *chart, Call *key, const Edge *item) {
  const Predicate *callee = key->subject;
  ArgumentMask growing = callee->builders & ~(ArgumentMask)callee->gapped;
  // The variables of an answer would keep apart the assumptions that hold them.
  for (uint32_t i = callee->gapped;
       i < callee->arity && callee->traits & TRAIT_ASSUMES && !callee->threadable; i++)
    growing |= callee->depths[i] > 0 ? argument_bit(i) : 0;
  const Node *node = item->node;
  ArgumentMask own = key->position != NO_TERM ? own_arguments(callee) : ALL_ARGUMENTS;
  ArgumentMask dropped = node->needless & own;
  growing &= own;
  if (callee->is_blind && key->position != NO_TERM && drops_inert(chart) &&
      !(own & ~(node->voids | dropped)))
    growing = own;
  // A head that may not come again has to be known whole.
  if ((growing | dropped) == 0 || chart_has(chart, MODE_LITERAL) || may_meet_heads(chart, callee))
    return 0;
  key->erased = key->unpassed = (node->voids & growing) | dropped;
  ArgumentMask patterns = erase_patterns(chart, key, item, growing & ~key->erased);
  if (call_precision(chart, key).drops_meanings) {
    begin_to_forget(chart);
    key->erased |= growing;
    patterns = 0;
  }
  chart->erases |= (key->erased & ~callee->inert) != 0;
  return patterns;
}

// Past the next word nothing bounds the arguments that a recursion hands down. Making them unknown
// can only let more words through.
static bool is_called_too_often(Chart *chart, const Call *key) {
  const Predicate *callee = key->subject;
  if (!chart_has(chart, MODE_PREFIX) || !position_is_endless(key->position) ||
      callee->height != UNBOUNDED || callee->gapped || term_depth(key->arguments) == 0)
    return false;
  if (map_get(&chart->memo, map_key(callee), key->arguments).number > 0)
    return false;
  if (map_at(chart->pool, &chart->memo, map_key(callee), 0)->number++ >= MOST_CALLS_PAST_PREFIX)
    return true;
  map_at(chart->pool, &chart->memo, map_key(callee), key->arguments)->number = true;
  return false;
}

void restrict_call(Chart *chart, Call *key, const Edge *item) {
  Unifier *unifier = &chart->unifier;
  const Predicate *callee = key->subject;
  const Step *step = ((const Node *)item->node)->step;
  uint32_t width = callee->arity - (key->position != NO_TERM ? 2 : 0);
  ArgumentMask patterns = erase_arguments(chart, key, item);
  bool by_key = shares_by_key(chart, callee, step);
  if (!by_key && may_drop_features(chart, key)) {
    key->arguments =
        distinct_variables(chart, width - (uint32_t)__builtin_popcountll(key->unpassed));
    key->drops_features = term_arity(key->arguments) > 0;
    return;
  }
  for (uint32_t i = 0; i < width; i++) {
    if (mask_has(key->unpassed, i))
      continue;
    bool is_list = callee->threadable && i >= callee->arity - 2;
    bool is_needed = i == callee->chain_key - 1 || i < callee->gapped || is_list;
    Ref argument =
        by_key && !is_needed ? slot_ref(frame_new(unifier, 1)) : work_operand(chart, step, i);
    cell_push(unifier, resolve(unifier, argument));
  }
  key->arguments =
      work_close_tuple(chart, 0, callee->traits & TRAIT_IMPURE, key->carries_set, false);
  resolve_end(unifier);
  Term whole = key->arguments;
  if (is_called_too_often(chart, key)) {
    begin_to_forget(chart);
    key->arguments = callee->sensitive & own_arguments(callee)
                         ? unknown_arguments(chart, tuple_width(key->arguments))
                         : distinct_variables(chart, tuple_width(key->arguments));
  }
  const Node *node = item->node;
  bool is_first = !item->links->left && !item->links->right;
  bool has_read_nothing = key->position != NO_TERM && key->position == item->call->position &&
                          !position_is_endless(key->position);
  if ((is_first || has_read_nothing) && node_index(node) < node->plan->first_goal) {
    key->parent = item->call;
    key->site = step;
    if (term_depth(key->arguments) > 1)
      stop_growth(chart, key, is_first);
  }
  if (by_key || key->arguments != whole)
    key->erased &= ~patterns;
}
