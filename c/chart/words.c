// Takes a clause's next word from the input, or takes the input to its end. A silent arc is taken
// just before the next word, or at the end, so each path counts once.
#include "chart/deduce.h"

static bool take_word_from_list(Chart *chart, const Step *step) {
  Unifier *unifier = &chart->unifier;
  Frame cell = frame_new(unifier, 2);
  slot_set(unifier, cell, work_operand(chart, step, 0));
  slot_set(unifier, cell + 1, work_operand(chart, step, 2));
  return unify(unifier, work_operand(chart, step, 1), (Ref){chart->setting->store.any_cons, cell});
}

static bool take_word(Chart *chart, const Step *step, Term word, Term to) {
  chart->work.position = to;
  if (word == TERM_ANY_WORD && chart_has(chart, MODE_PREFIX | MODE_SENTENCES))
    hold_guess(chart, work_operand(chart, step, 0));
  return word == TERM_ANY_WORD ||
         unify(&chart->unifier, work_operand(chart, step, 0), (Ref){word, 0});
}

bool match_word(Chart *chart, const Step *step) {
  Term position = chart->work.position;
  if (!plan_chains(chart->work.plan, step))
    return take_word_from_list(chart, step);
  assert(is_straight(position));
  if (term_is_state(position))
    return take_word(chart, step, term_state(position)->arcs->word, term_state(position)->arcs->to);
  return position != TERM_NIL &&
         take_word(chart, step, term_arg(position, 0), term_arg(position, 1));
}

Edge *arc_leaf(Chart *chart, const InputState *state, const Arc *arc, Term word) {
  bool names_word =
      arc->word == TERM_ANY_WORD && chart_has(chart, MODE_SHOWS_PATHS) && term_is_ground(word);
  if (state->kind != INPUT_OPEN)
    return leaf_for(chart, EDGE_ARC, arc, names_word ? word : TERM_ANY_WORD, NO_TERM);
  return state_asks(state) ? leaf_for(chart, EDGE_NEXT_WORD, NULL, word, NO_TERM) : NULL;
}

static bool take_arc(Chart *chart, Edge *item, const InputState *state, const Arc *arc, Term word) {
  if (!is_affordable(chart, item->call->prefix + item->inside + arc_weight(chart, arc)))
    return false;
  work_load(chart, item);
  chart->work.position = arc->to;
  chart->work.cost = arc_weight(chart, arc);
  chart->work.right = arc_leaf(chart, state, arc, word);
  if (state_asks(state))
    work_take_leaf(chart, chart->work.right,
                   work_operand(chart, ((const Node *)item->node)->step, 0));
  return true;
}

static void take_word_from_state(Chart *chart, Edge *item, const InputState *state) {
  const Node *node = item->node;
  Term wanted = resolve_alone(&chart->unifier, work_operand(chart, node->step, 0));
  bool is_known = term_is_ground(wanted);
  for (const Arc *arc = state->arcs; arc < state->wild; arc++)
    if (arc->to != NO_TERM && words_have(&term_state(arc->to)->first, word_bit(wanted)) &&
        take_arc(chart, item, state, arc, NO_TERM))
      work_suspend(chart, node);
  for (const Arc *arc = is_known ? state_find(state, wanted) : state->named;
       arc < state->end && (!is_known || arc->word == wanted); arc++)
    if (take_arc(chart, item, state, arc, wanted) &&
        take_word(chart, node->step, arc->word, arc->to))
      (void)run_steps(chart, node->after);
  for (const Arc *arc = state->wild; arc < state->named; arc++) {
    if (arc->except == wanted || !take_arc(chart, item, state, arc, wanted))
      continue;
    if (state->kind == INPUT_EDITED || chart_has(chart, MODE_PREFIX | MODE_SENTENCES))
      hold_guess(chart, work_operand(chart, node->step, 0));
    (void)run_steps(chart, node->after);
  }
}

void process_word(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  if (plan_chains(node->plan, node->step) && position_awaits_more(item->position))
    VECTOR_PUSH(chart->pool, chart->scanners, (Scanner){item->call, .item = item});
  else if (plan_chains(node->plan, node->step) && !is_straight(item->position))
    take_word_from_state(chart, item, term_state(item->position));
  else if (match_word(chart, node->step))
    (void)run_steps(chart, node->after);
}

// A clause that is not threaded has its state as an operand, until it has taken a silent arc.
void process_end_of_input(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Term position = item->position != NO_TERM
                      ? item->position
                      : deref(&chart->unifier, work_operand(chart, node->step, LEAVE_STATE)).term;
  assert(term_is_state(position));
  const InputState *state = term_state(position);
  Term start = term_arg(node->step->operands, LEAVE_STATE);
  for (const Arc *arc = state->arcs; arc < state->wild; arc++) {
    if ((arc->to != NO_TERM && !words_have(&term_state(arc->to)->first, END_OF_INPUT)) ||
        !take_arc(chart, item, state, arc, NO_TERM))
      continue;
    if (arc->to != NO_TERM) {
      if (term_is_variable(start) && !plan_needs_later(node, term_variable(start)))
        slot_set(&chart->unifier, chart->work.frame + term_variable(start), (Ref){TERM_NIL, 0});
      work_suspend(chart, node);
      continue;
    }
    chart->work.position = node->plan->threaded ? TERM_NIL : NO_TERM;
    (void)run_steps(chart, node->after);
  }
}
