// input/ reads a word lattice into states, with weighted arcs that take one word or none. A lattice
// does not change once it has been read. Input that is a plain list needs nothing from here.
//
// Only states that lead to a final one are kept. The weight of an arc is what it costs above the
// cheapest way on from its state, so no weight is negative, and a chart that goes by weight looks
// first along the cheapest paths (Hart, Nilsson and Raphael 1968).
#ifndef ABDUCE_LATTICE_H
#define ABDUCE_LATTICE_H

#include "program/vocabulary.h"

typedef struct Arc {
  Term word; // NO_TERM if it takes none
  Cost weight;
  const struct LatticeState *to; // NULL if it ends the path
  Term written; // the user's arc if this is its first word, or the user's final state
} Arc;

// A word that can come next, and the least weight of the arcs up to it and including it.
typedef struct {
  Cost weight;
  WordBit word;
} Opening;

typedef struct LatticeState {
  const Arc *arcs; // by word, those without one first
  uint32_t count;
  uint32_t silent_count;
  WordSet first;           // the words that can come next
  const Opening *openings; // NULL until they are asked for
} LatticeState;

typedef enum {
  LATTICE_SOUND,
  LATTICE_MALFORMED,
  LATTICE_NEGATIVE_CYCLE,
  LATTICE_NEGATIVE_PATH
} LatticeFault;

typedef struct {
  LatticeFault fault;
  const LatticeState *start; // NULL if there is no path
  Cost least;                // of a path
} Lattice;

// `names` are those of a lattice, an arc and a final state as the user writes them.
// Arcs with a word outside the vocabulary are left out, so that no weight counts on them.
const Lattice *lattice_read(Pool *pool, Term term, const Term names[3],
                            const Vocabulary *vocabulary);
// The state's openings by weight. The last has infinite weight, and is no word.
const Opening *state_openings(Pool *pool, const LatticeState *state);
// The first arc with this word or a later one.
const Arc *state_find(const LatticeState *state, Term word);

// The cost is the last argument of an arc, and of a final state.
static inline Term written_cost(Term written) { return term_arg(written, term_arity(written) - 1); }

// A state is a position in the input, and lies above the other special terms.
static inline Term state_term(const LatticeState *state) { return TERM_SPECIAL((uintptr_t)state); }
static inline bool term_is_state(Term term) {
  return (term & TAG_MASK) == TAG_SPECIAL && term > TERM_ECHO;
}
static inline const LatticeState *term_state(Term term) {
  return (const LatticeState *)(uintptr_t)(term >> TAG_BITS); // NOLINT(performance-no-int-to-ptr):
                                                              // terms are tagged words
}

#endif
