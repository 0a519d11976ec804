#include "input/list.h"

enum { EDITS_WORDS, EDITS_KEEP, EDITS_INSERT, EDITS_DELETE, EDITS_REPLACE };
enum { MOST_EDIT_ARCS = 4 };

// An open state has one arc. Without `to`, that leads back to the state itself.
static InputState *new_state(OpenLists *lists, Term rest, Term word, Term to) {
  InputState *state = POOL_NEW(lists->pool, InputState);
  Arc *arc = POOL_NEW(lists->pool, Arc);
  bool is_known = word != TERM_ANY_WORD;
  *arc = (Arc){word, .to = to == NO_TERM ? state_term(state) : to};
  *state = (InputState){.arcs = arc,
                        .wild = arc,
                        .named = is_known ? arc : arc + 1,
                        .end = arc + 1,
                        .detour = is_known ? COST_INFINITE : 0,
                        .rest = rest,
                        .kind = INPUT_OPEN};
  words_add(&state->first, word_bit(word));
  control_tick(lists->pool->control);
  return state;
}

static Term open_state(OpenLists *lists, Term rest, Term word, Term to) {
  MapValue *known = map_at(lists->pool, &lists->by_rest, rest, 0);
  if (!known->pointer)
    known->pointer = new_state(lists, rest, word, to);
  return state_term(known->pointer);
}

InputState *growing_state(OpenLists *lists, Term word) {
  InputState *state =
      new_state(lists, store_cons(lists->store, word, TERM_ANY_WORDS), word, NO_TERM);
  ((Arc *)state->arcs)->to = NO_TERM;
  state->grows = true;
  return state;
}

Term open_list_end(OpenLists *lists, Term tail) {
  if (term_is_list(tail))
    return tail;
  assert(tail == TERM_ANY_WORDS || tail == TERM_NEXT_WORD);
  Term endless = open_state(lists, TERM_ANY_WORDS, TERM_ANY_WORD, NO_TERM);
  return tail == TERM_ANY_WORDS ? endless
                                : state_term(new_state(lists, tail, TERM_ANY_WORD, endless));
}

Term open_list_before(OpenLists *lists, Term word, Term after) {
  word = term_is_ground(word) ? word : TERM_ANY_WORD;
  Term rest = store_cons(lists->store, word, position_rest(after));
  return word == TERM_ANY_WORD || term_is_state(after) ? open_state(lists, rest, word, after)
                                                       : rest;
}

static Arc *add_edit(InputState *state, Arc *arc, Arc edit) {
  if (!term_is_compound(edit.written))
    return arc;
  edit.weight = term_number(written_cost(edit.written));
  state->detour = cost_min(state->detour, edit.weight);
  *arc = edit;
  return arc + 1;
}

// The states lie in one array, so the next one is `state + 1`.
static void make_edited_state(InputState *state, Arc *arc, Term rest, const Term *written) {
  bool is_last = rest == TERM_NIL;
  Term word = is_last ? TERM_NIL : term_arg(rest, 0);
  Term next = is_last ? NO_TERM : state_term(state + 1);
  *state = (InputState){.arcs = arc, .detour = COST_INFINITE, .rest = rest, .kind = INPUT_EDITED};
  if (is_last)
    *arc++ = (Arc){.written = written[EDITS_KEEP]};
  else
    arc = add_edit(state, arc, (Arc){.to = next, .written = written[EDITS_DELETE]});
  state->wild = arc;
  arc = add_edit(state, arc,
                 (Arc){TERM_ANY_WORD, .to = state_term(state), .written = written[EDITS_INSERT]});
  if (!is_last)
    arc = add_edit(state, arc,
                   (Arc){TERM_ANY_WORD, word, .to = next, .written = written[EDITS_REPLACE]});
  state->named = arc;
  if (!is_last)
    *arc++ = (Arc){word, .to = next, .written = written[EDITS_KEEP]};
  state->end = arc;
  assert(state->end - state->arcs <= MOST_EDIT_ARCS);
  words_add(&state->first, UNKNOWN_WORD);
}

static bool is_edit(Term written) {
  return term_arity(written) > 0 && written_has_cost(written) &&
         term_number(written_cost(written)) >= 0;
}

// A user may pass any term for a lattice, this one too.
static bool is_edited_list(Term term) {
  if (term_arity(term) != EDITS_REPLACE + 1 || !term_is_ground(term) ||
      !term_is_list(term_arg(term, EDITS_WORDS)))
    return false;
  for (uint32_t i = EDITS_KEEP; i <= EDITS_REPLACE; i++)
    if (!is_edit(term_arg(term, i)) && (i == EDITS_KEEP || term_is_compound(term_arg(term, i))))
      return false;
  return true;
}

const Input *edited_list(Pool *pool, Term term) {
  Input *input = POOL_NEW(pool, Input);
  if (!is_edited_list(term)) {
    input->fault = INPUT_MALFORMED;
    return input;
  }
  size_t count = 1;
  Term rest = term_arg(term, EDITS_WORDS);
  for (Term words = rest; words != TERM_NIL; words = term_arg(words, 1))
    count++;
  InputState *states = POOL_ARRAY(pool, InputState, count);
  Arc *arcs = POOL_ARRAY(pool, Arc, count * MOST_EDIT_ARCS);
  for (size_t i = 0; i < count; i++) {
    make_edited_state(&states[i], &arcs[i * MOST_EDIT_ARCS], rest, term_compound(term)->args);
    rest = rest == TERM_NIL ? rest : term_arg(rest, 1);
    control_tick(pool->control);
  }
  input->start = states;
  return input;
}
