// A formula without loops as rules again, in a normal form. An atom is a gate that holds if one of
// its cubes does, and a cube is a conjunction of atoms and outcomes.
//
// A random variable is private if all its outcomes are read under one condition, as those of a
// row of a network are. It is then drawn only there.
#ifndef ABDUCE_CUBES_H
#define ABDUCE_CUBES_H

#include "worlds/circuit.h"

typedef struct {
  GateId head;
  uint32_t start; // into the literals, which are sorted
  uint32_t end;
  Signal outcome; // of a variable that may be private, and not among those; or NO_SIGNAL
} Cube;

typedef struct {
  const Formula *formula;
  Signals given; // their conjunction is what the request gives
  VECTOR(Cube) all;
  Signals literals;
  bool *is_atom;   // by gate
  bool *is_public; // by variable
  // Atoms that share a private variable are a group. A group reads only groups of lower levels.
  GateId *groups;   // by atom: the least of its group
  uint32_t *levels; // by that
} Cubes;

Cubes *find_cubes(Pool *pool, const Formula *formula, const Request *request);

static inline bool is_outcome(const Formula *formula, Signal signal) {
  GateKind kind = gate_kind(formula, signal_number(signal));
  return kind == GATE_VARIABLE || kind == GATE_OUTCOME;
}

static inline uint32_t variable_of(const Formula *formula, Signal outcome) {
  GateId gate = signal_number(outcome);
  return formula->gates
      .at[gate_kind(formula, gate) == GATE_OUTCOME ? signal_number(first_input(formula, gate))
                                                   : gate]
      .number;
}

// Of a signal that is no negation of one among many.
static inline uint32_t outcome_number(const Formula *formula, Signal outcome) {
  const Gate *gate = &formula->gates.at[signal_number(outcome)];
  return gate->kind == GATE_OUTCOME ? gate->number : signal_is_negated(outcome);
}

#endif
