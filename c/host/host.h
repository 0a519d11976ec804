// host/ is what the engine asks of Prolog, and what it knows without asking: simple goals, and the
// parameter values that it has been told. It only declares the questions, which swi/ answers, so
// the engine includes nothing of Prolog's. Each function may raise a fault.
#ifndef ABDUCE_HOST_H
#define ABDUCE_HOST_H

#include "base/vector.h"
#include "host/builtins.h"
#include "input/lattice.h"
#include "program/program.h"

typedef enum {
  FORGIVE_NOTHING,
  FORGIVE_INSTANTIATION,
  FORGIVE_UNKNOWNS, // a built-in that needs the value of an unknown individual fails
  FORGIVE_ERRORS,
  // Some variables are words that are not known yet; see compile/hopeful.pl.
  FORGIVE_MENDING,
  FORGIVE_COMPLETING,
  FORGIVE_SUMMING
} Forgiveness;

typedef struct {
  const Step *step;
  Term values;  // a tuple that begins with those of the step's operands
  Term difs;    // a tuple of pairs that must stay apart
  Term guessed; // a tuple of the variables that are words not known yet
  uint32_t variable_count;
  uint64_t skipped; // solutions to pass over
  uint64_t wanted;
  Forgiveness forgives;
} PrologJob;

typedef struct {
  VECTOR(Term) solutions; // each a pair: the values of the job's variables, and pending difs
  bool has_more;
  bool erred;       // an error was forgiven, and ended the solutions
  bool has_guessed; // a goal passed for want of a word, so what it leaves unbound is unknown too
  bool loops;       // it is a negation of left recursion, which Prolog cannot decide
} PrologResult;

// What an edge waits for, and what its clause belongs to, as they are shown to people.
typedef enum { NEXT_WORD, NEXT_LITERAL, NEXT_NON_TERMINAL, NEXT_GOAL, NEXT_PART, NEXT_KINDS } Next;
typedef enum { ROLE_PREDICATE, ROLE_NON_TERMINAL, ROLE_GAPPED, ROLE_GOAL, ROLE_KINDS } Role;

typedef struct Host {
  void (*solve)(struct Host *host, const PrologJob *job, Pool *pool, PrologResult *result);
  const Predicate *(*select)(struct Host *host, Term selector);
  void (*refuse_cycle)(struct Host *host, const Predicate **cycle, uint32_t length);
  void (*refuse_lattice)(struct Host *host, Term lattice, InputFault fault);
  // The reply to a question on a topic that compile/runtime.pl knows. Some raise an error instead.
  Term (*ask)(struct Host *host, const char *topic, Term question);
  InputNames input_names;
  Term choice_module; // that of the assumption which one_of/3 makes, and of its constraint
  Term next_names[NEXT_KINDS];
  Term role_names[ROLE_KINDS];
  Builtins builtins;
} Host;

#endif
