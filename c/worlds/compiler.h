// Compiling one module to an ordered diagram. Its gates come after their inputs, except within a
// cycle, whose gates stand together.
#ifndef ABDUCE_COMPILER_H
#define ABDUCE_COMPILER_H

#include "worlds/bdd.h"
#include "worlds/formula.h"

// order.c: the variables, from the top of a diagram down.
typedef enum {
  VARIABLES_LIGHT_FIRST,
  VARIABLES_HEAVY_FIRST,
  VARIABLES_AS_WRITTEN,
  VARIABLES_BY_FRONTIER,
  VARIABLES_BY_LOOPS, // only for a module that has some
  VARIABLE_ORDERS
} VariableOrder;
uint32_t *order_for_diagram(const Formula *module, Pool *pool, VariableOrder order);

// loop_order.c: moves the variables of the cycles to the front of an order.
void order_by_loops(const Formula *module, Pool *pool, uint32_t *variables);

// bottom_up.c. A builder lives in its pool.
typedef struct Builder Builder;
Builder *builder_open(const Formula *module, Pool *pool, VariableOrder order);
// Goes on until the effort in all reaches `effort`. True once it is done.
bool builder_run(Builder *builder, uint64_t effort);
// The gates made so far, to compare orders by.
uint64_t builder_progress(const Builder *builder);
// Once it is done: the ordered diagram, the signal of a root in it, and the coin of a level.
const Bdd *builder_bdd(const Builder *builder);
Signal builder_root(const Builder *builder, uint32_t root);
Signal builder_coin(const Builder *builder, BddLevel level);
// Adds the result to the diagram, and gives the signal of each root.
void builder_deliver(Builder *builder, Pool *pool, Diagram *diagram, Signal *roots);

// turns.c. The orders take turns until one is done. A contest lives in its pool.
typedef struct Contest Contest;
Contest *contest_open(const Formula *module, Pool *pool);
// The builder that is done. NULL if none is when the effort or the memory has run out.
Builder *contest_run(Contest *contest, uint64_t *effort_left);

#endif
