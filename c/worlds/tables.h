// The upper layer of a circuit: bucket elimination (Dechter 1999). Each variable has a bucket with
// the tables in which it goes first. The bucket multiplies them, sums the variable out, and sends
// the result on as one more table.
#ifndef ABDUCE_TABLES_H
#define ABDUCE_TABLES_H

#include "worlds/network.h"

// Its scope is in the order of elimination, and the last variable moves fastest.
typedef struct {
  Variables scope;
  size_t size;
  const Signal *entries; // NULL if a bucket sends it
} CircuitTable;

// A bucket's result is made in blocks, each over the values of its last few variables.
typedef struct {
  uint32_t table;
  size_t own_stride;
  const size_t *strides;   // by place in the result's scope
  const uint32_t *offsets; // by place in a block; NULL if they are `step` apart
  uint32_t step;           // 0 or 1
} Operand;

enum { LARGEST_BLOCK = 256, WIDEST_TABLE = 32 };

typedef struct {
  VariableId variable;
  VECTOR(Operand) operands;
  uint32_t result;
  uint32_t outer_width; // the variables that a block holds fixed
  uint32_t block;
  bool is_chosen;
} TableBucket;

// The options of one list are values of one variable.
typedef struct {
  VariableId variable;
  uint32_t *options; // by value
} Selector;

struct Circuit {
  Diagram diagram;
  uint32_t variable_count;
  uint32_t *sizes;
  VECTOR(CircuitTable) tables; // those without a scope multiply to the total
  VECTOR(TableBucket) buckets;
  Findings asked;
  Signals joints; // in place of those where there are no buckets: each, and what is given
  VECTOR(Selector) selectors;
  bool goes_back;
};

// plan.c. Applies what is given, and finds an order.
typedef struct Layout Layout;
Layout *lay_out(BeliefNetwork *network, const Request *request, double most_entries);
Decomposition layout_decomposition(const Layout *layout);
void make_buckets(Pool *pool, const Layout *layout, Circuit *circuit);

// passes.c. As costs, no product underflows, but sums are slower.
typedef enum { AS_WEIGHTS, AS_COSTS, AS_LEAST_COSTS } Arithmetic;

typedef struct {
  const Circuit *circuit;
  Pool *pool;
  Arithmetic arithmetic;
  double **values; // by table
  double *scales;  // by table: what its values have been divided by, or lowered by
} Pass;

// The caller fills in the values of the tables that have entries.
Pass pass_open(Pool *pool, const Circuit *circuit, Arithmetic arithmetic);
// Under costs, a chosen variable takes its least in place of its sum.
Wide pass_forward(Pass *pass, bool keeps_values);
void pass_backward(const Pass *pass, const Wide *weights, Wide *asked, Wide *derivatives);

#endif
