// input/ holds what a grammar reads: states, joined by weighted arcs that take one word or none. A
// recogniser's lattice, a sentence that may be mended, and a list with unknown words or an open
// tail are all made of these. A state's arcs do not change, unless it grows.
//
// A position in the input is a state, or a ground list. Such a list is a state with one free arc,
// for its head, which leads to its tail. It needs no record, so plain parsing makes no states.
//
// No weight is negative.
#ifndef ABDUCE_INPUT_H
#define ABDUCE_INPUT_H

#include "program/words.h"

typedef enum {
  INPUT_OPEN = 1 << 0,   // has unknown words; the goal holds the list, so arcs leave no trace
  INPUT_EDITED = 1 << 1, // a sentence, with an arc for each edit that repair may make
  INPUT_LATTICE = 1 << 2
} InputKind;
typedef uint8_t InputKinds;

typedef struct Arc {
  Term word;   // NO_TERM if it is silent, or TERM_ANY_WORD
  Term except; // the one word that TERM_ANY_WORD does not stand for, or NO_TERM
  Cost weight;
  Term to;      // a position; NO_TERM if the arc ends the path
  Term written; // what the proof shows of it, with its cost as the last argument; or NO_TERM
} Arc;

// A word that can come next, and the least weight of the arcs up to it and including it.
typedef struct {
  Cost weight;
  WordBit word;
} Opening;

typedef struct InputState {
  const Arc *arcs;  // first the silent ones,
  const Arc *wild;  // then those for any word,
  const Arc *named; // and then the rest, by word
  const Arc *end;
  const Opening *openings; // NULL until they are asked for
  Term rest;   // the list that it stands for, with unknown parts marked; NO_TERM in a lattice
  Cost detour; // the least weight of going on in any other way than `rest` begins
  const struct InputState *whole; // of which it has only some paths, or NULL; see promise.h
  Term promise;
  InputKind kind;
  bool grows;
  WordSet first; // the words that can come next
} InputState;

typedef enum { INPUT_SOUND, INPUT_MALFORMED, INPUT_NEGATIVE_CYCLE, INPUT_NEGATIVE_PATH } InputFault;

typedef struct {
  InputFault fault;
  const InputState *start; // NULL if there is no path
  Cost least;              // of a path
} Input;

// The state's openings by weight. The last has infinite weight, and is no word.
const Opening *state_openings(Pool *pool, const InputState *state);
// The first named arc with this word or a later one.
const Arc *state_find(const InputState *state, Term word);

static inline Term written_cost(Term written) { return term_arg(written, term_arity(written) - 1); }
// Of an arc, which is then Edit-Cost.
static inline bool written_is_edit(Term written) { return term_arity(written) == 2; }
static inline bool written_has_cost(Term written) {
  Term cost = written_cost(written);
  return term_is_integer(cost) || (term_name(cost) == TERM_FLOAT && isfinite(term_number(cost)));
}

// A state lies above the other special terms.
static inline Term state_term(const InputState *state) { return TERM_SPECIAL((uintptr_t)state); }
static inline bool term_is_state(Term term) {
  return (term & TAG_MASK) == TAG_SPECIAL && term > TERM_ECHO;
}
static inline const InputState *term_state(Term term) {
  return (const InputState *)(uintptr_t)(term >> TAG_BITS); // NOLINT(performance-no-int-to-ptr):
                                                            // terms are tagged words
}

static inline bool position_is_in(Term position, InputKinds kinds) {
  return term_is_state(position) && (term_state(position)->kind & kinds) != 0;
}
// The list from there on, or NO_TERM in a lattice.
static inline Term position_rest(Term position) {
  return term_is_state(position) ? term_state(position)->rest : position;
}
// Whether any words at all may follow.
static inline bool position_is_endless(Term position) {
  return term_is_state(position) && term_state(position)->rest == TERM_ANY_WORDS;
}
// Whether it has a word, and does not know yet what follows.
static inline bool position_awaits_more(Term position) {
  return term_is_state(position) && term_state(position)->grows &&
         term_state(position)->arcs->to == NO_TERM;
}

// Growing input begins at a state without a word.
static inline bool position_is_origin(Term position) {
  return position_awaits_more(position) && term_state(position)->arcs->word == TERM_ANY_WORD;
}

// Whether the word that is taken there is what the query asks for.
static inline bool state_asks(const InputState *state) { return state->rest == TERM_NEXT_WORD; }

#endif
