// worlds/ counts the weighted worlds in which a ground program proves something. The program
// becomes a formula, and the formula a circuit. A circuit does not depend on the weights, so any
// weights can then be counted in one pass, and one pass back gives all the posteriors. No step
// approximates: if no circuit fits in memory, that is a fault.
//
// A circuit has two layers. Below is a decision diagram over the random variables (diagram.h).
// Above are tables whose entries are nodes of that diagram, and an order in which to sum out the
// variables of the tables (tables.h). A network is mostly tables, and a fault tree all diagram.
#ifndef ABDUCE_CIRCUIT_H
#define ABDUCE_CIRCUIT_H

#include "worlds/formula.h"

typedef struct {
  Signal given;            // only the worlds count in which it holds
  Signals asked;           // whose probabilities are wanted
  VECTOR(Signals) options; // one of each list is to be chosen, so that the most weight is left
  bool goes_back;          // a pass will need what the first has computed
} Request;

typedef struct Circuit Circuit;

// NULL if there are options, and tables cannot hold them.
Circuit *compile_circuit(Pool *pool, const Formula *formula, uint32_t coin_count, Request request);
const Diagram *circuit_diagram(const Circuit *circuit);

// The weight of what is given. `weights` is by signal of the diagram, and has those of the coins.
// If it is not 0, `asked` gets each asked probability, and `derivatives` those of its logarithm.
// Either may be NULL.
Wide circuit_weigh(const Circuit *circuit, Control *control, Wide *weights, Wide *asked,
                   Wide *derivatives);

// likeliest.c: the choices, or the whole worlds, in order of weight.
typedef struct Likeliest Likeliest;
Likeliest *rank_options(Pool *pool, const Circuit *circuit, Wide *weights);
// `costs` is by variable and outcome.
Likeliest *rank_worlds(Pool *pool, const Circuit *circuit, const RandomVariable *variables,
                       const Cost *const *costs, uint32_t count);
// Fills in the option of each list, or the outcome of each variable. COST_INFINITE after the last.
Cost likeliest_next(Likeliest *likeliest, uint32_t *chosen);

#endif
