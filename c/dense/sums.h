// Inside and outside values of a context-free grammar, in arrays by span (Baker 1979, Lari and
// Young 1990). One grammar serves any number of sentences, and any number of threads.
#ifndef ABDUCE_DENSE_SUMS_H
#define ABDUCE_DENSE_SUMS_H

#include "base/linear.h"
#include "dense/dense.h"

typedef struct {
  uint32_t to;
  uint32_t from;
  double factor;
} UnaryStep;

// In its extensions, non-terminals are numbered apart from words.
typedef struct {
  const Dense *dense;
  uint32_t category_count;
  Extensions *by_prefix; // those over a non-terminal
  Extensions *by_word;   // by its symbol
  Extensions unary;
  double *weights;           // by rule; the caller sets them
  VECTOR(UnaryStep) closure; // adds all chains of unary rules, cycles too
} SumGrammar;

SumGrammar *sum_grammar_open(const Dense *dense);
// Follows a change of the weights. False if a cycle of unary rules diverges.
bool sum_grammar_close_unary(SumGrammar *grammar);

// False if the sum is 0, or too small for these arrays. `uses` is NULL, or by rule: the expected
// number of its uses, divided by its weight, is added there.
bool dense_total(const SumGrammar *grammar, Pool *scratch, Term words, Wide *total, double *uses);

#endif
