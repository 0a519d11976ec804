// Sorts a merged grammar for sums. Words get no rows, so that a large lexicon takes no room in the
// arrays.
#include "dense/sums.h"

static void file_extension(SumGrammar *grammar, const uint32_t *numbers, Extension extension) {
  const Dense *dense = grammar->dense;
  Extensions *list = &grammar->by_word[extension.symbol];
  if (dense->symbols.at[extension.symbol].predicate)
    list = extension.from == 0 && is_rule(&extension) ? &grammar->unary
                                                      : &grammar->by_prefix[extension.from];
  extension.symbol = numbers[extension.symbol];
  extension.target = is_rule(&extension) ? numbers[extension.target] : extension.target;
  VECTOR_PUSH(dense->pool, *list, extension);
}

SumGrammar *sum_grammar_open(const Dense *dense) {
  Pool *pool = dense->pool;
  SumGrammar *grammar = POOL_NEW(pool, SumGrammar);
  *grammar = (SumGrammar){dense, 0, POOL_ARRAY(pool, Extensions, dense->prefixes.count),
                          POOL_ARRAY(pool, Extensions, dense->symbols.count),
                          .weights = POOL_ARRAY(pool, double, dense->rules.count)};
  uint32_t *numbers = POOL_ARRAY(pool, uint32_t, dense->symbols.count);
  for (SymbolNumber symbol = 0; symbol < dense->symbols.count; symbol++)
    if (dense->symbols.at[symbol].predicate)
      numbers[symbol] = grammar->category_count++;
  for (uint32_t i = 0; i < dense->unary.count; i++)
    file_extension(grammar, numbers, dense->unary.at[i]);
  for (PrefixId prefix = 0; prefix < dense->prefixes.count; prefix++)
    for (uint32_t i = 0; i < dense->prefixes.at[prefix].onward.count; i++)
      file_extension(grammar, numbers, dense->prefixes.at[prefix].onward.at[i]);
  return grammar;
}

bool sum_grammar_close_unary(SumGrammar *grammar) {
  Pool *scratch = pool_open(grammar->dense->pool->control);
  Coefficients system = {0};
  for (uint32_t i = 0; i < grammar->unary.count; i++) {
    const Extension *rule = &grammar->unary.at[i];
    VECTOR_PUSH(scratch, system,
                (Coefficient){rule->target, rule->symbol, {wide_of(grammar->weights[rule->rule])}});
  }
  bool converges = linear_eliminate(scratch, grammar->category_count, &system);
  grammar->closure.count = 0;
  for (uint32_t i = 0; i < system.count; i++)
    VECTOR_PUSH(
        grammar->dense->pool, grammar->closure,
        (UnaryStep){system.at[i].to, system.at[i].from, wide_value(system.at[i].factor.number)});
  pool_close(scratch);
  return converges;
}
