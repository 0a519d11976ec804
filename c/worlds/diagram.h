// The lower layer of a circuit. A diagram tests coins, and no path tests one twice. A variable with
// n outcomes is n - 1 coins: the first that shows heads names the outcome, and the last outcome has
// all tails.
#ifndef ABDUCE_DIAGRAM_H
#define ABDUCE_DIAGRAM_H

#include "base/vector.h"
#include "base/wide.h"

// Twice the number of a node or a gate, plus 1 for its negation. Number 0 is always true.
typedef uint32_t Signal;
typedef VECTOR(Signal) Signals;
enum { SIGNAL_TRUE, SIGNAL_FALSE };
#define NO_SIGNAL UINT32_MAX

static inline Signal signal_of(uint32_t number) { return 2 * number; }
static inline uint32_t signal_number(Signal signal) { return signal / 2; }
static inline Signal signal_not(Signal signal) { return signal ^ 1; }
static inline bool signal_is_negated(Signal signal) { return signal & 1; }
// `signal`, negated if `like` is.
static inline Signal signal_signed(Signal signal, Signal like) { return signal ^ (like & 1); }

typedef struct {
  uint32_t outcomes;
  Signal first_coin; // the others follow it. A module's root serves as one coin.
} RandomVariable;

typedef struct {
  Signal test;
  Signal high; // if the test holds
  Signal low;
} DiagramNode;

// The coins are the nodes from 1 on. The decisions come after them, each after what it refers to.
typedef struct {
  uint32_t coin_count;
  VECTOR(DiagramNode) decisions;
} Diagram;

static inline size_t diagram_signals(const Diagram *diagram) {
  return 2 * (1 + (size_t)diagram->coin_count + diagram->decisions.count);
}

Signal diagram_add(Pool *pool, Diagram *diagram, DiagramNode decision);

// Arrays of weights are by signal. Both signs are kept, since 1 - p would lose a small p.
void diagram_set_outcomes(RandomVariable variable, const Wide *probabilities, Wide *weights);
// `weights` has those of the coins, and gets the rest.
void diagram_weigh(const Diagram *diagram, Control *control, Wide *weights);
// Backwards: from derivatives by the weights of some nodes, to those by the weights of the coins.
void diagram_derive(const Diagram *diagram, Control *control, const Wide *weights,
                    Wide *derivatives);
// How much of the flow that the derivatives describe has each outcome. `least` is the flow in all,
// or 0 to leave out the paths that never test the variable.
void diagram_share_flow(RandomVariable variable, const Wide *weights, const Wide *derivatives,
                        double least, double *shares);

#endif
