// The ways to compile one module. Its gates come after their inputs, except within a cycle, whose
// gates stand together. Which way is fast cannot be told beforehand, so they take turns.
#ifndef ABDUCE_COMPILER_H
#define ABDUCE_COMPILER_H

#include "worlds/formula.h"

typedef struct Compiler {
  // Goes on until the effort in all reaches `effort`. True once it is done.
  bool (*run)(struct Compiler *compiler, uint64_t effort);
  // Adds the result to the diagram, and gives the signal of each root.
  void (*deliver)(struct Compiler *compiler, Pool *pool, Diagram *diagram, Signal *roots);
  uint64_t progress; // the gates made so far, to compare orders by
  bool is_narrow;    // its work is sure to stay small
} Compiler;

// order.c: the variables, from the top of a diagram down.
typedef enum {
  VARIABLES_LIGHT_FIRST,
  VARIABLES_HEAVY_FIRST,
  VARIABLES_AS_WRITTEN,
  VARIABLES_BY_FRONTIER,
  VARIABLE_ORDERS
} VariableOrder;
uint32_t *order_for_diagram(const Formula *module, Pool *pool, VariableOrder order);

// bottom_up.c. A compiler lives in its pool.
Compiler *bottom_up_open(const Formula *module, Pool *pool, VariableOrder order);
// sweep.c: for a module without loops.
Compiler *sweep_open(const Formula *module, Pool *pool);

// turns.c
void compile_by_turns(const Formula *module, Pool *pool, Diagram *diagram, Signal *roots);

#endif
