// Whether a cut is reached depends on the next few words. So a state of a lattice is split into
// states that each promise those words, and have only the arcs that keep the promise.
//
// A promise is a list of words. It ends in TERM_NIL if the input ends there, and otherwise in
// TERM_ANY_WORDS.
#ifndef ABDUCE_PROMISE_H
#define ABDUCE_PROMISE_H

#include "base/map.h"
#include "base/vector.h"
#include "input/input.h"
#include "term/store.h"

typedef struct {
  Pool *pool;
  Store *store;
  Map states; // by the lattice's own state, and the promise
} Promises;

typedef VECTOR(Term) Positions;

// Whether a cut has to go by its promise, since the words after those are not settled.
static inline bool position_has_promise(Term position) {
  return term_is_state(position) &&
         (term_state(position)->kind == INPUT_LATTICE || term_state(position)->grows);
}

static inline Term state_promise(const InputState *state) {
  return state->whole ? state->promise : state->grows ? state->rest : TERM_ANY_WORDS;
}

// The states that promise one word more, or the end. Each path from `state` goes through one.
Positions split_state(Promises *promises, const InputState *state, Pool *scratch);

#endif
