// Finds the words that were taken where the input asks for one, and that lead to an answer of the
// goal. The chart may grow between two searches, and each looks only at its new links.
#ifndef ABDUCE_NEXT_WORDS_H
#define ABDUCE_NEXT_WORDS_H

#include "query/query.h"

typedef struct WordFinder WordFinder;

typedef struct {
  bool goes_on; // some sentence begins with the prefix, though it may end there
  VECTOR(Term) words;
  VECTOR(const TrieNode *) rules; // whose first words are on offer too
} WordOffer;

static inline Mode prefix_mode(const Query *query) {
  return MODE_WIRES | MODE_PREFIX |
         (query->purpose & MODE_ASSUMES ? MODE_ASSUMES | MODE_UNORDERED : 0);
}

// It lives in the chart's pool, and the offers in that of the setting.
WordFinder *finder_open(Chart *chart);
// The chart is full, and only the state `asking` has asked since the last search.
WordOffer find_offer(WordFinder *finder, Term asking);

// It needs only its setting to begin with.
typedef struct {
  Setting *setting;
  uint64_t round;
  Map last_met; // the round, by word or non-terminal or point in a trie
  VECTOR(const TrieNode *) unread;
  VECTOR(Term) words;
} WordLister;

// A draft of a tuple, or TERM_NIL if no sentence begins with the prefix.
Term offered_words(WordLister *lister, const WordOffer *offer);

#endif
