// The states of a list that is not fully known, or that may be mended.
#ifndef ABDUCE_LIST_H
#define ABDUCE_LIST_H

#include "base/map.h"
#include "input/input.h"
#include "term/store.h"

typedef struct {
  Pool *pool;
  Store *store;
  Map by_rest; // equal lists share their states
} OpenLists;

// `tail` is a ground list, TERM_ANY_WORDS or TERM_NEXT_WORD. Each state that asks is a new one.
Term open_list_end(OpenLists *lists, Term tail);
// The position before a word, which is unknown unless it is ground.
Term open_list_before(OpenLists *lists, Term word, Term after);

// Its one arc has the word, and leads nowhere until it is told to; see chart/growing.h.
InputState *growing_state(OpenLists *lists, Term word);

// The term has a ground list, and then what a proof shows for keeping, inserting, deleting and
// replacing a word. Each of those is Name-Cost, or an atom where that edit is not allowed.
const Input *edited_list(Pool *pool, Term term);

#endif
