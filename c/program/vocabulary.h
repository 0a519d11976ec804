// The words that a grammar can take at all.
#ifndef ABDUCE_VOCABULARY_H
#define ABDUCE_VOCABULARY_H

#include "base/map.h"
#include "program/program.h"

typedef struct {
  bool is_open; // some rule takes a word that it does not name, or gets at the real list
  Map words;    // by their hashes, which are the same in any store
} Vocabulary;

// Of the grammar body that a clause parses.
Vocabulary vocabulary_of(Pool *pool, const Clause *clause);

static inline bool vocabulary_has(const Vocabulary *vocabulary, Term word) {
  return vocabulary->is_open || map_get(&vocabulary->words, term_hash(word), 0).number != 0;
}

#endif
