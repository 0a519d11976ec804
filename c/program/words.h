// Sets of words for lookahead, hashed into a fixed number of bits. A set may hold more than was
// put in, never less.
#ifndef ABDUCE_WORDS_H
#define ABDUCE_WORDS_H

#include "term/term.h"

typedef uint32_t WordBit;

enum { WORD_BITS = 1024, WORD_LIMBS = WORD_BITS / 64, END_OF_INPUT = 0, UNKNOWN_WORD = WORD_BITS };

typedef struct {
  uint64_t limbs[WORD_LIMBS];
} WordSet;

static inline WordBit word_bit(Term word) {
  if (!term_has_key(word) || word == TERM_ANY_WORD)
    return UNKNOWN_WORD;
  WordBit bit = term_index_key(word) % WORD_BITS;
  return bit == END_OF_INPUT ? 1 : bit;
}

static inline bool words_have(const WordSet *set, WordBit bit) {
  return bit == UNKNOWN_WORD || (set->limbs[bit / 64] >> bit % 64 & 1) != 0;
}

static inline bool words_meet(const WordSet *set, const WordSet *other) {
  uint64_t common = 0;
  for (int i = 0; i < WORD_LIMBS; i++)
    common |= set->limbs[i] & other->limbs[i];
  return common != 0;
}

static inline void words_add(WordSet *set, WordBit bit) {
  if (bit == UNKNOWN_WORD)
    memset(set, 0xFF, sizeof *set);
  else
    set->limbs[bit / 64] |= (uint64_t)1 << bit % 64;
}

static inline void words_unite(WordSet *set, const WordSet *other) {
  for (int i = 0; i < WORD_LIMBS; i++)
    set->limbs[i] |= other->limbs[i];
}

#endif
