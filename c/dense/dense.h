// dense/ parses in arrays by span, for context-free grammars in which nearly every phrase spans
// nearly every stretch of words. It takes only a known list of words, and never builds a proof. It
// leaves out arguments and goals, so in general its costs are lower bounds. This header prunes the
// chart by them without losing the best parse, and sums.h adds over all parses where they are
// exact.
//
// Arrays give the cheapest cost of each phrase much faster than edges can (Kasami 1965, Younger
// 1967). The chart then builds only the phrases of the parses that are near the best.
//
// The costs here are single floats, so all comparisons allow for their rounding.
#ifndef ABDUCE_DENSE_H
#define ABDUCE_DENSE_H

#include "base/map.h"
#include "base/vector.h"
#include "host/params.h"

typedef uint32_t SymbolNumber; // of a non-terminal or a word
typedef uint32_t PrefixId;     // of the bodies that begin alike, whatever their heads; 0 is empty

// A prefix and one more symbol make a longer prefix, or the body of a rule.
typedef struct {
  PrefixId from;
  SymbolNumber symbol;
  uint32_t target; // a PrefixId, or the head
  float cost;
  uint32_t rule; // among the grammar's; NOT_A_RULE if it makes a prefix
} Extension;
#define NOT_A_RULE UINT32_MAX
static inline bool is_rule(const Extension *extension) { return extension->rule != NOT_A_RULE; }

typedef VECTOR(Extension) Extensions;

typedef struct {
  Extension made;
  Extensions onward;
} Prefix;

typedef struct {
  const Predicate *predicate; // NULL for a word
  Term pattern; // the constants that a rule calls it with, among TERM_ANY_WORD; NO_TERM for none
  Extensions rules;
  Cost when_empty;
} Category;

typedef struct {
  Pool *pool;
  VECTOR(Term) places;      // the rest of the input before each word, and after the last
  VECTOR(Category) symbols; // the first is the start
  uint32_t category_count;  // of those that are no word
  VECTOR(Prefix) prefixes;
  VECTOR(const Clause *) rules;
  bool is_exact; // it has left out nothing, and has no empty rule
  Cost horizon;  // no solution costs less that has an empty phrase of those that it leaves out
  Extensions unary;
  Map numbers; // one past each symbol, by predicate or word
  uint32_t stride;
  float *wholes;      // by start, symbol and end
  bool *begins;       // by start and symbol: some phrase does
  uint32_t first_row; // that is filled
  float ***partials;  // by start and prefix: NULL, or by end from the first
} Dense;

// The least that a rule costs with these words, which are a tuple of all that it reads.
typedef struct {
  Term words;
  Cost cost;
} Quote;
typedef VECTOR(Quote) Quotes;

// What only the goals of the rules can tell. Either function may be NULL.
typedef struct {
  // Bounds the solutions in which a phrase is empty, better than its rules may show.
  Cost (*least_when_empty)(void *context, const Predicate *predicate);
  // For a rule whose words or cost are not written in it. NULL if they cannot be had.
  const Quotes *(*quotes)(void *context, const Clause *clause, Term pattern);
  void *context;
} Informant;

// grammar.c. NULL if `start` reaches a rule whose words or cost are not known.
// It has the rules for all words if `words` is NO_TERM.
Dense *dense_open(Pool *pool, Params *params, const Predicate *start, Term words,
                  Informant informant);
// Whether the arrays for these words would be of a bearable size.
bool dense_suits(const Dense *dense, Term words);
// inside.c: fills in the phrases that begin at one more place. True once all are there.
bool dense_fill_row(Dense *dense);

typedef struct {
  Map phrases; // see below
  Cost beyond; // no parse with any other phrase costs less
} Phrases;

// outside.c: the phrases of each parse that costs at most `margin` more than the best.
const Phrases *dense_select(Pool *pool, const Dense *dense, Cost margin);

// 0 if no such phrase begins here. Otherwise it is the key for `selection_has_end`.
static inline uint64_t selection_start(const Phrases *selection, const Predicate *predicate,
                                       Term position) {
  return map_get(&selection->phrases, map_key(predicate), position).number;
}
// The arrays have no empty phrases, so any within the horizon may begin anywhere.
static inline bool selection_may_begin(const Phrases *selection, const Predicate *predicate,
                                       Term position) {
  return selection_start(selection, predicate, position) != 0 ||
         (predicate->nullable && selection_start(selection, predicate, NO_TERM) != 0);
}
static inline bool selection_has_end(const Phrases *selection, uint64_t start, Term position) {
  return map_get(&selection->phrases, start, position).number != 0;
}

// Rows of ends are worked on in whole groups of lanes. This is the first that a start needs.
enum { LANES = 8 };
static inline uint32_t dense_first_end(uint32_t start) { return (start + 1) / LANES * LANES; }

static inline float *dense_wholes(const Dense *dense, uint32_t start, SymbolNumber symbol) {
  return dense->wholes + ((size_t)start * dense->symbols.count + symbol) * dense->stride;
}

#endif
