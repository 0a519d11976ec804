// Questions about a whole forest, rather than about its derivations one at a time.
// Each answer is a term of tuples and lists, which the Prolog side takes apart.
#ifndef ABDUCE_SURVEY_H
#define ABDUCE_SURVEY_H

#include "search/forest.h"

// A tuple of digits in base 2^32, lowest first; TERM_NIL if the derivations are endless.
Term survey_count(const Forest *forest);

// A tuple of the words that were taken at TERM_NEXT_WORD. The chart has wires.
Term survey_next_words(const Forest *forest);

// A tuple of (Answer, Head, Calls, Difs), one for each rule that derives an answer from others.
// Each call is (Answer, Literal), or ([], Goal) for a negation. The goal's answers are number 0.
Term survey_rules(const Forest *forest);

#endif
