// Compiling one module to an ordered diagram. Its gates come after their inputs, except within a
// cycle, whose gates stand together.
#ifndef ABDUCE_COMPILER_H
#define ABDUCE_COMPILER_H

#include "worlds/formula.h"

// order.c: the variables, from the top of a diagram down.
typedef enum {
  VARIABLES_LIGHT_FIRST,
  VARIABLES_HEAVY_FIRST,
  VARIABLES_AS_WRITTEN,
  VARIABLES_BY_FRONTIER,
  VARIABLE_ORDERS
} VariableOrder;
uint32_t *order_for_diagram(const Formula *module, Pool *pool, VariableOrder order);

// bottom_up.c. A builder lives in its pool.
typedef struct Builder Builder;
Builder *builder_open(const Formula *module, Pool *pool, VariableOrder order);
// Goes on until the effort in all reaches `effort`. True once it is done.
bool builder_run(Builder *builder, uint64_t effort);
// The gates made so far, to compare orders by.
uint64_t builder_progress(const Builder *builder);
// Adds the result to the diagram, and gives the signal of each root.
void builder_deliver(Builder *builder, Pool *pool, Diagram *diagram, Signal *roots);

// turns.c. False if it has run out of effort or of memory.
bool compile_by_turns(const Formula *module, Pool *pool, Diagram *diagram, Signal *roots,
                      uint64_t *effort_left);

#endif
