// The upper layer of a circuit: factors whose entries are nodes of the diagram.
#ifndef ABDUCE_TABLES_H
#define ABDUCE_TABLES_H

#include "tables/pass.h"
#include "worlds/network.h"

// The options of one list are values of one variable.
typedef struct {
  VariableId variable;
  uint32_t *options; // by value
} Selector;

struct Circuit {
  Diagram diagram;
  uint32_t variable_count;
  BucketTree tree;
  VECTOR(const Signal *) entries; // by factor that was given
  bool *is_chosen;                // by variable
  Findings asked;
  Signals joints; // in place of those where there are no buckets: each, and what is given
  VECTOR(Selector) selectors;
  bool goes_back;
};

// plan.c. Applies what is given.
typedef struct Layout Layout;
Layout *lay_out(BeliefNetwork *network, const Request *request);
// Finds an order for it, as `decompose` does.
Decomposition layout_decompose(Layout *layout, double most, double filled);
void make_buckets(Pool *pool, const Layout *layout, Circuit *circuit);
// In place of those: one factor, whose only entry is the first of these.
void make_lone_factor(Pool *pool, const Signal *entries, Circuit *circuit);

// circuit.c. A pass whose given factors have yet to be filled in, and the result of running it.
Pass circuit_open_pass(Pool *pool, const Circuit *circuit, Arithmetic arithmetic);
Wide circuit_run_pass(Pass *pass, bool keeps_values);

static inline Wide wide_in(const Pass *pass, double value) {
  return pass->arithmetic == AS_WEIGHTS ? wide_of(value) : wide_of_cost(value);
}

// backward.c
void pass_backward(const Pass *pass, const Circuit *circuit, const Wide *weights, Wide *asked,
                   Wide *derivatives);

#endif
