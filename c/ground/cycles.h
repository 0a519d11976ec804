// The strongly connected components of the live rules, by the method of Tarjan (1972).
#ifndef ABDUCE_GROUND_CYCLES_H
#define ABDUCE_GROUND_CYCLES_H

#include "ground/assignment.h"

typedef struct {
  uint32_t *component; // by atom; equal for atoms that depend on each other
  GroundAtom *order;   // the atoms that are no assumables, bodies first except within a cycle
  uint32_t count;
  bool any;
} Cycles;

Cycles ground_cycles(Workspace *space, const Assignment *assignment);

#endif
