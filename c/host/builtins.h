// Arithmetic, comparison and look-ups in a list are most of what rules leave to Prolog, and a call
// there costs far more than they do. So the engine first tries such a goal by itself. It decides
// one only if that has at most one solution, which all its instances agree with, and raises
// nothing.
#ifndef ABDUCE_BUILTINS_H
#define ABDUCE_BUILTINS_H

#include "term/unifier.h"

// clang-format off
#define ABDUCE_FUNCTIONS(X) \
  X(PLUS, "+", 2) X(MINUS, "-", 2) X(TIMES, "*", 2) X(NEGATE, "-", 1) X(LOG, "log", 1) \
  X(DIVIDE, "/", 2) X(QUOTIENT, "//", 2) X(MODULO, "mod", 2) X(MIN, "min", 2) X(MAX, "max", 2) \
  X(ABS, "abs", 1) X(BITS_AND, "/\\", 2) X(BITS_OR, "\\/", 2) X(BITS_XOR, "xor", 2) \
  X(PROBABILITY, "p", 1) X(WEIGHT, "weight", 1)
#define ABDUCE_GOALS(X) \
  X(IN_MODULE, ":", 2) X(AND, ",", 2) X(IS, "is", 2) X(GREATER, ">", 2) X(LESS, "<", 2) \
  X(AT_LEAST, ">=", 2) X(AT_MOST, "=<", 2) X(EQUAL, "=:=", 2) X(UNEQUAL, "=\\=", 2) \
  X(LITERAL_PRICE, "literal_price_in", 4) X(PRICE, "price_in", 4) X(INHERITED, "must_inherit", 2) \
  X(OR, ";", 2) X(IF, "->", 2) X(NOT, "\\+", 1) X(UNIFY, "=", 2) \
  X(UNIFY_FINITE, "unify_with_occurs_check", 2) X(IDENTICAL, "==", 2) X(NOT_IDENTICAL, "\\==", 2) \
  X(NOT_UNIFIABLE, "\\=", 2) X(SUCCEED, "true", 0) X(FAIL, "fail", 0) X(MEMBER, "member", 2) \
  X(MEMBERCHK, "memberchk", 2) X(NTH0, "nth0", 3) X(NTH1, "nth1", 3) \
  X(CHOICE, "must_be_choice", 3) X(ALTERNATIVE, "$", 2)
// clang-format on

#define DECLARE_BUILTIN(id, name, arity) BUILTIN_##id,
typedef enum { ABDUCE_FUNCTIONS(DECLARE_BUILTIN) ABDUCE_GOALS(DECLARE_BUILTIN) BUILTINS } Builtin;

typedef struct {
  const Term *names;  // by Builtin
  bool traces_prices; // the host has to see each cost that is inherited
} Builtins;

typedef enum { GOAL_FAILS, GOAL_HOLDS, GOAL_UNDECIDED } Decision;

// The compiler has wrapped each goal that reaches a predicate of the user's, so none is mistaken
// for one of these. Bindings are left only if it holds.
Decision builtins_decide(const Builtins *builtins, Unifier *unifier, Ref goal);

// Whether it only does arithmetic, so that Prolog gives at most one solution, or an error.
bool is_computation(const Builtins *builtins, const Unifier *unifier, Ref goal);

// The arguments of BUILTIN_CHOICE.
enum { CHOICE_MODULE, CHOICE_KEY, CHOICE_ALTERNATIVES };

// For the two files that decide. A deeper term is left to the host.
enum { DEEPEST_BUILTIN = 64 };

// BUILTINS if it is none from `first` on.
static inline Builtin builtin_of(const Builtins *builtins, Term term, Builtin first) {
#define BUILTIN_ARITY(id, name, arity) arity,
  static const uint8_t arities[] = {ABDUCE_FUNCTIONS(BUILTIN_ARITY) ABDUCE_GOALS(BUILTIN_ARITY)};
  Term name = term_name(term);
  Builtin found = first;
  while (found < BUILTINS && (builtins->names[found] != name || arities[found] != term_arity(term)))
    found++;
  return found;
}

#endif
