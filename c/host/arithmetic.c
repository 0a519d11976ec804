#include "host/arithmetic.h"

static const Number UNKNOWN = {NAN, true};

static Number checked(double value, bool is_float) {
  if (is_float)
    return isnormal(value) || value == 0 ? (Number){value, true} : UNKNOWN;
  return fabs(value) < COST_EXACT_LIMIT ? (Number){value == 0 ? 0 : value, false} : UNKNOWN;
}

static Number of_integers(Builtin function, int64_t left, int64_t right) {
  switch (function) {
  case BUILTIN_QUOTIENT: {
    int64_t quotient = right == 0 ? 0 : left / right;
    return right == 0 ? UNKNOWN : checked((double)quotient, false);
  }
  case BUILTIN_MODULO:
    return right == 0 ? UNKNOWN : checked((double)((left % right + right) % right), false);
  case BUILTIN_BITS_AND:
    return checked((double)(left & right), false);
  case BUILTIN_BITS_OR:
    return checked((double)(left | right), false);
  case BUILTIN_BITS_XOR:
    return checked((double)(left ^ right), false);
  default:
    return UNKNOWN;
  }
}

// A function of one argument has it on both sides.
static Number apply(Builtin function, Number left, Number right) {
  bool is_float = left.is_float || right.is_float;
  switch (function) {
  case BUILTIN_PLUS:
    return checked(left.value + right.value, is_float);
  case BUILTIN_MINUS:
    return checked(left.value - right.value, is_float);
  case BUILTIN_TIMES:
    return checked(left.value * right.value, is_float);
  case BUILTIN_NEGATE:
    return checked(-left.value, is_float);
  case BUILTIN_ABS:
    return checked(fabs(left.value), is_float);
  case BUILTIN_DIVIDE:
    return is_float && right.value != 0 ? checked(left.value / right.value, true) : UNKNOWN;
  case BUILTIN_LOG:
    return is_float && left.value > 0 ? checked(log(left.value), true) : UNKNOWN;
  case BUILTIN_MIN:
  case BUILTIN_MAX:
    if (is_float && left.value == right.value)
      return UNKNOWN;
    return (left.value < right.value) == (function == BUILTIN_MIN) ? left : right;
  default:
    return is_float ? UNKNOWN : of_integers(function, (int64_t)left.value, (int64_t)right.value);
  }
}

typedef struct {
  const Builtins *builtins;
  const Unifier *unifier;
  uint32_t functions; // that have been met
} Evaluation;

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BUILTIN
static Number value_of(Evaluation *evaluation, Ref expression) {
  expression = deref(evaluation->unifier, expression);
  if (term_is_integer(expression.term) || term_name(expression.term) == TERM_FLOAT)
    return checked(term_number(expression.term), !term_is_integer(expression.term));
  Builtin function = builtin_of(evaluation->builtins, expression.term, BUILTIN_PLUS);
  if (function >= BUILTIN_PROBABILITY || evaluation->functions++ >= DEEPEST_BUILTIN)
    return UNKNOWN;
  Number left = value_of(evaluation, ref_arg(expression, 0));
  Number right =
      term_arity(expression.term) > 1 ? value_of(evaluation, ref_arg(expression, 1)) : left;
  return isnan(left.value) || isnan(right.value) ? UNKNOWN : apply(function, left, right);
}

Number evaluate_expression(const Builtins *builtins, const Unifier *unifier, Ref expression) {
  return value_of(&(Evaluation){builtins, unifier, 0}, expression);
}

Number evaluate_price(const Builtins *builtins, const Unifier *unifier, Ref cost) {
  static const double DEAREST = 1e290;
  cost = deref(unifier, cost);
  if (term_name(cost.term) == builtins->names[BUILTIN_PROBABILITY] && term_arity(cost.term) == 1) {
    double chance = evaluate_expression(builtins, unifier, ref_arg(cost, 0)).value;
    return chance > 0 && chance <= 1 ? (Number){fabs(log(chance)), true} : UNKNOWN;
  }
  Number price = evaluate_expression(builtins, unifier, cost);
  return price.value >= 0 && price.value < DEAREST ? (Number){fabs(price.value), price.is_float}
                                                   : UNKNOWN;
}
