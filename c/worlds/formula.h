// A ground program as gates over random variables. A disjunction is a negated conjunction.
#ifndef ABDUCE_FORMULA_H
#define ABDUCE_FORMULA_H

#include "base/map.h"
#include "graph/graph.h"
#include "worlds/diagram.h"

typedef uint32_t GateId;

typedef enum {
  GATE_AND,
  GATE_VARIABLE, // if it has two outcomes, it is true for the first
  GATE_OUTCOME,  // its one input is a variable with more
  GATE_LOOP      // the least value that equals its one input, which depends on it
} GateKind;

// What a conjunction stood for in the rules. That never changes its meaning.
enum {
  ROLE_BODY,
  ROLE_RULES, // its negation is an atom
  ROLE_PART   // its negation is some of the rules of one
};

typedef struct {
  GateKind kind;
  uint32_t start; // into the inputs
  uint32_t end;
  // Of the variable or the outcome; the role of a conjunction; for a loop, an earlier signal that
  // equals it, or NO_SIGNAL.
  uint32_t number;
  uint32_t family; // of its atom, which hints that they may be the values of one variable
} Gate;

// Gate 0 is the empty conjunction. Only the input of a loop may come after its gate.
typedef struct {
  Pool *pool;
  VECTOR(Gate) gates;
  Signals inputs;
  VECTOR(RandomVariable) variables;
  Signals roots;
  Map conjunctions;        // the latest gate with each hash
  VECTOR(uint32_t) stamps; // by signal, for comparing sets of inputs
  uint32_t stamp;
} Formula;

#define EACH_INPUT(input, formula, gate)                                                           \
  EACH_BETWEEN(input, (formula)->inputs.at + (formula)->gates.at[gate].start,                      \
               (formula)->inputs.at + (formula)->gates.at[gate].end)

static inline GateKind gate_kind(const Formula *formula, GateId gate) {
  return formula->gates.at[gate].kind;
}
static inline Signal first_input(const Formula *formula, GateId gate) {
  return formula->inputs.at[formula->gates.at[gate].start];
}

Formula *formula_open(Pool *pool);
Signal formula_add(Formula *formula, GateKind kind, uint32_t number, const Signal *inputs,
                   uint32_t count);
// Leaves out constants, and gives an equal gate if there is one. It may change the inputs. A family
// other than 0 has gates of its own, even for one input, so that its table stays whole.
Signal formula_conjoin(Formula *formula, uint32_t role, uint32_t family, Signal *inputs,
                       uint32_t count);
static inline Signal formula_and(Formula *formula, Signal *inputs, uint32_t count) {
  return formula_conjoin(formula, ROLE_BODY, 0, inputs, count);
}
static inline bool is_disjunction(const Formula *formula, GateId gate) {
  return gate_kind(formula, gate) == GATE_AND && formula->gates.at[gate].number >= ROLE_RULES;
}
// Without its roots.
Formula *formula_copy(Pool *pool, const Formula *formula);
bool formula_has_loop(const Formula *formula);
// A copy in which each loop is its earlier signal, and the signal there of each gate. NULL if some
// loop has none.
Formula *formula_unroll(Pool *pool, const Formula *formula, Signal **signals);
// Gives the signal of each outcome.
void formula_add_variable(Formula *formula, RandomVariable variable, Signal *outcomes);
// translate.c: `signals` is by atom. It has those of the hypotheses, and NO_SIGNAL for the rest,
// which it gets.
void formula_add_graph(Formula *formula, const Graph *graph, const GraphIndex *index,
                       Signal *signals);
Components formula_components(const Formula *formula, Pool *pool);

#endif
