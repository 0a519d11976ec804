// Loads an item into the unifier, and stores what has become of it as a new edge.
//
// An edge that holds only under pending difs or assumptions has a conditional tuple. That ends in
// three more cells: the difs, the set of assumptions that its call began with, and the set now. The
// second carries bindings of the caller's assumptions back to the caller.
#include "chart/deduce.h"

void work_start(Chart *chart, Call *owner, const Plan *plan, Term position, Edge *left) {
  unifier_reset(&chart->unifier);
  chart->difs.count = 0;
  chart->held.count = chart->holders.count = 0;
  chart->work = (Work){.plan = plan,
                       .owner = owner,
                       .frame = frame_new(&chart->unifier, plan->clause->variable_count),
                       .position = position,
                       .left = left,
                       .origin = {chart->setting->store.empty_tuple, 0}};
  control_tick(chart->setting->control);
}

void work_take_conditions(Chart *chart, Ref tuple, bool replaces_set) {
  if (term_name(tuple.term) != TERM_CONDITIONAL_TUPLE)
    return;
  uint32_t width = tuple_width(tuple.term);
  take_difs_and_held(chart, ref_arg(tuple, width));
  if (!replaces_set)
    return;
  const Compound *set = term_compound(term_arg(tuple.term, width + 2));
  chart->held.count = 0;
  chart->effort += set->arity / HELD_CELLS;
  for (const Term *cell = set->args; cell < set->args + set->arity; cell += HELD_CELLS)
    VECTOR_PUSH(chart->pool, chart->held,
                (Held){cell[0], {cell[1], tuple.frame}, cell[2], cell[3]});
}

void work_load(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_start(chart, item->call, node->plan, item->position, item);
  Ref values = ref_new(&chart->unifier, item->term);
  chart->work.left_frame = values.frame;
  chart->effort += term_is_ground(item->term) ? 0 : term_depth(item->term) / LEVELS_PER_EFFORT;
  for (uint32_t i = 0; i < node->live_count; i++)
    slot_set(&chart->unifier, chart->work.frame + node->live[i], ref_arg(values, i));
  if (term_name(item->term) == TERM_CONDITIONAL_TUPLE) {
    chart->work.origin = ref_arg(values, node->live_count + 1);
    work_take_conditions(chart, values, true);
  }
}

void work_take_leaf(Chart *chart, Edge *leaf, Ref instance) {
  Ref copy = ref_new(&chart->unifier, leaf->term);
  (void)unify(&chart->unifier, copy, instance);
  chart->work.right = leaf;
  chart->work.right_frame = copy.frame;
}

// Whether two assumptions that were kept apart have become identical. The edge is then dropped,
// since another derivation has merged them.
static bool set_collapsed(const Chart *chart, const Term *cells) {
  for (size_t i = 0; i < chart->held.count; i++) {
    const Term *one = &cells[i * HELD_CELLS];
    if (one[0] == TERM_NIL || term_is_ground(chart->held.at[i].literal.term))
      continue;
    for (size_t j = 0; j < chart->held.count; j++)
      if (j != i && cells[j * HELD_CELLS] == one[0] && cells[j * HELD_CELLS + 1] == one[1])
        return true;
  }
  return false;
}

static Term resolve_set(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < chart->held.count; i++) {
    const Held *held = &chart->held.at[i];
    cell_push(unifier, held->mark);
    cell_push(unifier, resolve(unifier, held->literal));
    cell_push(unifier, held->price);
    cell_push(unifier, held->price_bound);
  }
  bool collapsed = set_collapsed(chart, unifier->cells.at + base);
  Term set = cells_close(unifier, TERM_TUPLE, base);
  return collapsed ? NO_TERM : set;
}

static bool has_conditions(const Chart *chart) {
  return chart->difs.count > 0 || chart->held.count > 0 || chart->holders.count > 0;
}

Term close_conditional_tuple(Unifier *unifier, uint32_t base, Conditions conditions) {
  Term none = unifier->store->empty_tuple;
  if (conditions.set == none && conditions.difs == none)
    return cells_close(unifier, TERM_TUPLE, base);
  cell_push(unifier, conditions.difs);
  cell_push(unifier, conditions.origin);
  cell_push(unifier, conditions.set);
  return cells_close(unifier, TERM_CONDITIONAL_TUPLE, base);
}

// Ends the tuple whose cells begin at `base`. NO_TERM if the set has collapsed.
Term work_close_tuple(Chart *chart, uint32_t base, bool with_difs, bool with_set,
                      bool with_origin) {
  Unifier *unifier = &chart->unifier;
  if (!has_conditions(chart))
    return cells_close(unifier, TERM_TUPLE, base);
  // A dif may come to depend on what is hidden.
  if (chart->hides_trees)
    chart_refine(chart, chart->work.owner, REFINE_SHOW_TREES);
  Term none = chart->setting->store.empty_tuple;
  Term set = with_set ? resolve_set(chart) : none;
  Term origin = with_origin ? resolve(unifier, chart->work.origin) : none;
  Term difs = with_difs ? difs_resolve(&chart->unifier, &chart->difs) : none;
  difs = with_difs ? with_held_variables(chart, difs) : difs;
  if (set == NO_TERM) {
    unifier->cells.count = base;
    return NO_TERM;
  }
  return close_conditional_tuple(unifier, base, (Conditions){difs, origin, set});
}

static void wire(Unifier *unifier, const Edge *child, Frame frame) {
  for (Variable v = 0; child && v < term_variable_count(child->term); v++)
    cell_push(unifier, resolve(unifier, slot_ref(frame + v)));
}

static Link close_link(Chart *chart, const Clause *finished) {
  const Work *work = &chart->work;
  Link link = {.left = work->left, .right = work->right, .clause = finished, .cost = work->cost};
  if (chart_has(chart, MODE_WIRES)) {
    wire(&chart->unifier, work->left, work->left_frame);
    wire(&chart->unifier, work->right, work->right_frame);
    link.wiring = cells_close(&chart->unifier, TERM_TUPLE, 0);
  }
  resolve_end(&chart->unifier);
  return link;
}

void work_suspend(Chart *chart, const Node *node) {
  Unifier *unifier = &chart->unifier;
  const Work *work = &chart->work;
  if (!difs_hold(&chart->unifier, &chart->difs))
    return;
  for (uint32_t i = 0; i < node->live_count; i++)
    cell_push(unifier, resolve(unifier, slot_ref(work->frame + node->live[i])));
  Edge key = {.call = work->owner, .node = node, .position = work->position, .kind = EDGE_ITEM};
  bool is_tail = ends_in_tail(chart, node);
  if (has_conditions(chart)) {
    key.term = work_close_tuple(chart, 0, true, true, true);
  } else {
    key.term = store_draft(unifier->store, TERM_TUPLE, node->live_count, unifier->cells.at);
    unifier->cells.count = 0;
  }
  if (is_tail) {
    key.kind = EDGE_TAIL;
    key.node = node->step->callee;
    chart->erases |= node->voids != 0;
  }
  Link link = close_link(chart, is_tail ? node->plan->clause : NULL);
  if (key.term != NO_TERM)
    note_paid(chart, add_edge(chart, &key, &link), work->paid);
}

static Cost unpaid_prices(const Chart *chart) {
  Cost unpaid = 0;
  for (uint32_t i = 0; i < chart->held.count; i++)
    if (chart->held.at[i].mark != TERM_NIL)
      unpaid += term_number(chart->held.at[i].price) - term_number(chart->held.at[i].price_bound);
  return cost_max(unpaid, 0);
}

static uint32_t count_minimal(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  uint32_t count = 0;
  for (uint32_t i = 0; i < chart->held.count && chart->minimal != NO_TERM; i++)
    count += chart->held.at[i].mark != TERM_NIL &&
             matches_pattern(unifier, chart->minimal, chart->held.at[i].literal);
  return count;
}

// Past the next word, a recursion may build endlessly many meanings for the unknown words. This
// guesses so when an answer is much deeper than its call. The depth that it allows falls as the
// chart grows.
static bool guesses_meanings(const Chart *chart, Term arguments) {
  const Work *work = &chart->work;
  if (!chart_has(chart, MODE_PREFIX) || !position_is_endless(work->position) ||
      work->plan->clause->predicate->height != UNBOUNDED ||
      (work->owner->answers.count < FEWEST_GUESSES && term_depth(arguments) < DEEPEST_LONE_GUESS))
    return false;
  uint32_t given = term_depth(work->owner->arguments);
  return term_depth(arguments) > given + 1 &&
         term_depth(arguments) - given + chart->effort / EFFORT_PER_LEVEL > DEEPEST_GUESS;
}

// The first time, the chart starts over without the arguments that are known to grow. An answer
// that still grows gets variables for all its arguments, which can only let more words through.
static Term forget_meanings(Chart *chart, Term arguments) {
  Unifier *unifier = &chart->unifier;
  begin_to_forget(chart);
  if (!call_precision(chart, chart->work.owner).drops_meanings)
    chart_refine(chart, chart->work.owner, REFINE_MEANINGS);
  resolve_end(unifier);
  return resolve(unifier, ref_new(unifier, distinct_variables(chart, tuple_width(arguments))));
}

// The answer to a ground call is that call.
static Term close_answer(Chart *chart, uint32_t width) {
  const Plan *plan = chart->work.plan;
  Term given = chart->work.owner->arguments;
  if (plan->erased == 0 && term_is_ground(given) && term_name(given) == TERM_TUPLE &&
      !has_conditions(chart))
    return given;
  for (uint32_t i = 0; i < width; i++)
    if (!mask_has(plan->erased, i))
      cell_push(&chart->unifier,
                resolve(&chart->unifier, work_ref(chart, term_arg(plan->clause->head, i))));
  return work_close_tuple(chart, 0, true, true, true);
}

void work_finish(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  Work *work = &chart->work;
  const Plan *plan = work->plan;
  Term head = plan->clause->head;
  uint32_t width = term_arity(head) - (plan->threaded ? 2 : 0);
  if (plan->threaded && plan->clause->opening != UNBOUNDED) {
    work->position = resolve_alone(unifier, work_ref(chart, term_arg(head, width + 1)));
    if (!term_is_ground(work->position) || !term_is_list(work->position)) {
      chart_give_up(chart, MODE_LITERAL);
      return;
    }
  }
  if (!difs_hold(&chart->unifier, &chart->difs))
    return;
  if (work->owner == chart->root) {
    work->cost += unpaid_prices(chart);
    work->cost += count_minimal(chart) *
                  cost_nudge(work->cost + edge_inside(work->left) + edge_inside(work->right));
    chart->holders.count = 0;
  }
  Term arguments = close_answer(chart, width);
  if (arguments != NO_TERM && guesses_meanings(chart, arguments))
    arguments = forget_meanings(chart, arguments);
  Link link = close_link(chart, plan->clause);
  if (arguments == NO_TERM)
    return;
  if (chart->hides_trees && work->owner != chart->root && chart_is_valid(chart))
    arguments = hide_trees(chart, work->owner, arguments, &link);
  if (work->owner->drops_features && term_depth(arguments) > DEEPEST_FEATURES)
    chart_refine(chart, work->owner, REFINE_FEATURES);
  note_paid(chart, add_answer(chart, work->owner, work->position, arguments, &link), work->paid);
}
