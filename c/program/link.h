// Linking turns a batch of predicates, as read, into compiled ones. A batch may call itself and
// batches linked earlier.
#ifndef ABDUCE_LINK_H
#define ABDUCE_LINK_H

#include "base/map.h"
#include "base/vector.h"
#include "program/program.h"

void link_batch(Pool *pool, Pool *scratch, Predicate *predicates, uint32_t count);

// The rest is for the stages of linking.

typedef struct {
  Term term;
  uint32_t depth;
} Subterm;

typedef struct Caller {
  uint32_t predicate;
  struct Caller *next;
} Caller;

typedef struct {
  Pool *pool;
  Pool *scratch;
  Predicate *predicates;
  uint32_t count;
  Caller **callers;
  VECTOR(uint32_t) per_variable;
  VECTOR(Occurrence) occurrences;
  VECTOR(Subterm) subterms;
  Map seen;
} Linker;

// Updates each predicate, and its callers again whenever that reports a change.
void link_until_stable(Linker *linker, bool (*update)(Linker *, Predicate *));
// A zeroed number for each variable of the clause, until the next call.
uint32_t *link_variable_table(Linker *linker, const Clause *clause);

void list_occurrences(Linker *linker, Clause *clause);
void thread_lists(Linker *linker);
void find_traits(Linker *linker);
void find_heights(Linker *linker);
void find_argument_roles(Linker *linker);
void find_aliases(Linker *linker);
void find_first_words(Linker *linker);
void find_outlets(Linker *linker);
void find_blind_grammars(Linker *linker);
// Of a clause that only takes words and calls non-terminals: whether their arguments cannot matter.
bool calls_blindly(Linker *linker, const Clause *clause);
bool fits_a_trie(Linker *linker, const Predicate *predicate);
void find_closed_grammars(Linker *linker);
void build_trie(Linker *linker, Predicate *predicate);
void build_indexes(Linker *linker, Predicate *predicate);

#endif
