#include "input/promise.h"

typedef struct {
  Promises *promises;
  Pool *scratch;
  VECTOR(InputState *) bare; // that have no arcs yet
} Splitting;

static Term promising(Splitting *splitting, const InputState *whole, Term promise) {
  Promises *promises = splitting->promises;
  if (promise == TERM_ANY_WORDS)
    return state_term(whole);
  MapValue *known = map_at(promises->pool, &promises->states, map_key(whole), promise);
  if (!known->pointer) {
    InputState *state = known->pointer = POOL_NEW(promises->pool, InputState);
    *state = (InputState){.whole = whole, .promise = promise, .kind = INPUT_LATTICE};
    words_add(&state->first, promise == TERM_NIL ? END_OF_INPUT : word_bit(term_arg(promise, 0)));
    VECTOR_PUSH(splitting->scratch, splitting->bare, state);
  }
  return state_term(known->pointer);
}

static void give_arcs(Splitting *splitting, InputState *state) {
  const InputState *whole = state->whole;
  Term promise = state->promise;
  const Arc *first = promise == TERM_NIL ? whole->end : state_find(whole, term_arg(promise, 0));
  const Arc *last = first;
  while (last < whole->end && last->word == term_arg(promise, 0))
    last++;
  size_t most = (size_t)(whole->named - whole->arcs + (last - first));
  Arc *kept = pool_take(splitting->promises->pool, most * sizeof(Arc));
  state->arcs = kept;
  for (const Arc *arc = whole->arcs; arc < whole->named; arc++) {
    if (arc->to == NO_TERM ? promise != TERM_NIL
                           : !words_meet(&term_state(arc->to)->first, &state->first))
      continue;
    *kept = *arc;
    kept++->to = arc->to == NO_TERM ? NO_TERM : promising(splitting, term_state(arc->to), promise);
  }
  state->wild = state->named = kept;
  for (const Arc *arc = first; arc < last; arc++) {
    *kept = *arc;
    kept++->to = promising(splitting, term_state(arc->to), term_arg(promise, 1));
  }
  state->end = kept;
}

static Term longer_promise(Splitting *splitting, Term promise, Term ending) {
  Positions words = {0};
  for (; promise != TERM_ANY_WORDS; promise = term_arg(promise, 1))
    VECTOR_PUSH(splitting->scratch, words, term_arg(promise, 0));
  while (words.count > 0)
    ending = store_cons(splitting->promises->store, VECTOR_POP(words), ending);
  return ending;
}

// How the input can go on once the promise is kept: with TERM_NIL, or with a promise of one word.
static Positions endings_after(Splitting *splitting, const InputState *start) {
  Pool *pool = splitting->scratch;
  Positions endings = {0};
  Map is_met = {0};
  VECTOR(const InputState *) waiting = {0};
  for (VECTOR_PUSH(pool, waiting, start); waiting.count > 0; control_tick(pool->control)) {
    const InputState *state = VECTOR_POP(waiting);
    for (const Arc *arc = state->arcs; arc < state->end; arc++) {
      bool goes_on = arc->to != NO_TERM && (state->whole || arc->word == NO_TERM);
      Term found = goes_on ? arc->to
                   : arc->to == NO_TERM
                       ? TERM_NIL
                       : store_cons(splitting->promises->store, arc->word, TERM_ANY_WORDS);
      if (map_at(pool, &is_met, found, 0)->number++ > 0)
        continue;
      if (goes_on)
        VECTOR_PUSH(pool, waiting, term_state(found));
      else
        VECTOR_PUSH(pool, endings, found);
    }
  }
  return endings;
}

Positions split_state(Promises *promises, const InputState *state, Pool *scratch) {
  assert(state->kind == INPUT_LATTICE);
  Splitting splitting = {promises, .scratch = scratch};
  Positions parts = endings_after(&splitting, state);
  for (uint32_t i = 0; i < parts.count; i++)
    parts.at[i] = promising(&splitting, state->whole ? state->whole : state,
                            longer_promise(&splitting, state_promise(state), parts.at[i]));
  for (; splitting.bare.count > 0; control_tick(scratch->control))
    give_arcs(&splitting, VECTOR_POP(splitting.bare));
  return parts;
}
