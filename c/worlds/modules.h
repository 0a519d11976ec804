// A module is a gate through which alone its descendants are reached. It is independent of the
// rest, so it is compiled by itself and then stands there as one coin (Dutuit and Rauzy 1996).
#ifndef ABDUCE_MODULES_H
#define ABDUCE_MODULES_H

#include "worlds/formula.h"

// Adds the formula to the diagram. Its roots become the diagram's signals for them.
// False if that takes more than `effort`, or more memory than there is.
bool compile_formula(Formula *formula, Pool *pool, Diagram *diagram, uint64_t effort);

#endif
