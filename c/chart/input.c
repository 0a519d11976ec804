// Positions in the input. A position is the rest of the list, or stands for one that is partly
// unknown. Repair adds moves between positions.
#include "chart/deduce.h"

// Unknown words that nothing else mentions can be left to the replay of the proof.
static Term open_position(Chart *chart, const Plan *plan, Term list) {
  Unifier *unifier = &chart->unifier;
  bool is_open = true;
  for (; is_open && term_is_cons(list) && !term_is_ground(list); list = term_arg(list, 1)) {
    Term word = term_arg(list, 0);
    is_open = term_is_ground(word) || plan_is_void(plan, word);
    cell_push(unifier, term_is_ground(word) ? word : TERM_ANY_WORD);
  }
  is_open &= plan_is_void(plan, list) || (term_is_list(list) && term_is_ground(list));
  Term position = term_is_variable(list) ? TERM_ANY_WORDS : list;
  while (is_open && unifier->cells.count > 0)
    position = store_cons(unifier->store, VECTOR_POP(unifier->cells), position);
  unifier->cells.count = 0;
  return is_open ? position : NO_TERM;
}

// Whether the list has known words before an open tail, and the call has a compound argument as
// well. Positions would fix the order of the literals, but that argument guides generation better
// than the first words do.
static bool is_guided_after_words(const Chart *chart, const Step *step) {
  uint32_t lists = term_arity(step->operands) - 2;
  Term list = term_arg(step->operands, lists);
  for (uint32_t i = 0; i < lists && term_is_cons(list) && !term_is_list(list); i++)
    if (term_is_compound(deref(&chart->unifier, work_operand(chart, step, i)).term))
      return true;
  return false;
}

// Where a clause that holds real lists enters a threaded call. NO_TERM if it cannot.
Term entry_position(Chart *chart, const Node *node) {
  const Step *step = node->step;
  uint32_t arity = term_arity(step->operands);
  bool is_root = chart->work.owner == chart->root;
  if (chart_has(chart, MODE_LITERAL) ||
      (!is_root && (chart->open_input || chart_has(chart, MODE_REPAIRS))))
    return NO_TERM;
  if (is_root && chart->setting->input != NO_TERM) {
    chart->open_input = !term_is_list(chart->setting->input);
    return chart->setting->input;
  }
  Term list = resolve_alone(&chart->unifier, work_operand(chart, step, arity - 2));
  if (term_is_ground(list))
    return term_is_list(list) ? list : NO_TERM;
  Term rest = term_arg(step->operands, arity - 1);
  if (!is_root || (rest != TERM_NIL && !plan_is_void(node->plan, rest)) ||
      (is_guided_after_words(chart, step) && !chart_has(chart, MODE_WHOLE_RULES)))
    return NO_TERM;
  Term position = open_position(chart, node->plan, term_arg(step->operands, arity - 2));
  chart->open_input |= position != NO_TERM;
  return position;
}

bool leave_position(Chart *chart, const Step *step, Term position) {
  if (chart_has(chart, MODE_REPAIRS) && !term_is_state(position)) {
    for (; position != TERM_NIL; position = term_arg(position, 1))
      chart->work.cost += chart->setting->edit_costs[EDIT_DELETE];
    return !isinf(chart->work.cost);
  }
  Ref rest = work_operand(chart, step, term_arity(step->operands) - 1);
  return position == TERM_ANY_WORDS || position == TERM_NEXT_WORD ||
         unify(&chart->unifier, rest, (Ref){position, 0});
}

bool edit_affordable(Chart *chart, Edit edit, Cost priority) {
  priority += chart->setting->edit_costs[edit];
  if (priority > chart->limit)
    chart->beyond = cost_min(chart->beyond, priority);
  return priority <= chart->limit && !isinf(priority);
}

Edge *edit_leaf(Chart *chart, Edit edit) {
  return leaf_for(chart, EDGE_EDIT, NULL, integer_term(edit), NO_TERM);
}

static void edit_word(Chart *chart, Edge *item, Edit edit) {
  const Node *node = item->node;
  Term position = item->position;
  if ((edit != EDIT_INSERT && position == TERM_NIL) || !edit_affordable(chart, edit, chart->active))
    return;
  work_load(chart, item);
  Ref wanted = work_operand(chart, node->step, 0);
  if (edit == EDIT_NONE && !unify(&chart->unifier, wanted, (Ref){term_arg(position, 0), 0}))
    return;
  if (edit == EDIT_REPLACE &&
      unifier_compare(&chart->unifier, wanted, (Ref){term_arg(position, 0), 0}) == TERMS_IDENTICAL)
    return;
  chart->work.position = edit == EDIT_INSERT ? position : term_arg(position, 1);
  chart->work.cost = chart->setting->edit_costs[edit];
  chart->work.right = edit_leaf(chart, edit);
  if (edit == EDIT_DELETE)
    work_suspend(chart, node);
  else
    (void)run_steps(chart, node->after);
}

void process_word(Chart *chart, Edge *item) {
  const Node *node = item->node;
  if (term_is_state(item->position)) {
    take_word_from_lattice(chart, item);
    return;
  }
  if (chart_has(chart, MODE_REPAIRS)) {
    for (Edit edit = EDIT_NONE; edit < EDIT_KINDS; edit++)
      edit_word(chart, item, edit);
    return;
  }
  work_load(chart, item);
  if (plan_chains(node->plan, node->step) && item->position == TERM_NEXT_WORD) {
    Ref wanted = work_operand(chart, node->step, 0);
    Term word = resolve_alone(&chart->unifier, wanted);
    work_take_leaf(chart, leaf_for(chart, EDGE_NEXT_WORD, NULL, word, NO_TERM), wanted);
    chart->work.position = TERM_ANY_WORDS;
  } else if (!match_word(chart, node->step)) {
    return;
  }
  (void)run_steps(chart, node->after);
}
