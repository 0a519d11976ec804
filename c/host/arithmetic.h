// The part of is/2 that no flag changes: integers that a double holds exactly, and normal floats.
#ifndef ABDUCE_ARITHMETIC_H
#define ABDUCE_ARITHMETIC_H

#include "host/builtins.h"

typedef struct {
  double value; // NaN if only the host can tell it
  bool is_float;
} Number;

Number evaluate_expression(const Builtins *builtins, const Unifier *unifier, Ref expression);
// As source/price.pl does.
Number evaluate_price(const Builtins *builtins, const Unifier *unifier, Ref cost);

static inline Term number_term(Store *store, Number number) {
  return number.is_float ? store_float(store, number.value) : integer_term((int64_t)number.value);
}

#endif
