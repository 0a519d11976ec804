// The prefixes of one goal's input form a tree, and share one chart. So a word costs only what it
// adds. Each prefix has a state that asks for the next word, beside one for each word that has
// followed it.
#ifndef ABDUCE_PREFIXES_H
#define ABDUCE_PREFIXES_H

#include "query/query.h"

typedef struct Prefixes Prefixes;
typedef uint32_t PrefixId; // 0 for the empty one

Prefixes *prefixes_open(Query *query);
// The word is ground. It is parsed when something is asked of the prefix.
PrefixId prefix_after(Prefixes *prefixes, PrefixId prefix, Term word);
// False if there is no such prefix, or if the chart has grown large mainly on other ones.
bool prefix_is_worth_keeping(const Prefixes *prefixes, size_t prefix);

// Each gives TERM_NIL if no sentence begins with the prefix. They give NO_TERM if the grammar needs
// more of its input at once than a state shows. Otherwise the first gives an empty tuple, and the
// second a draft of a tuple of words.
Term prefix_goes_on(Prefixes *prefixes, PrefixId prefix);
Term prefix_next_words(Prefixes *prefixes, PrefixId prefix);

#endif
