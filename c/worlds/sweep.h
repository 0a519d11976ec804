// The gates of a cycle, as ordered diagrams. They are made from the top down: a node is what the
// levels above it have left of the cycle, namely which atoms hold and which would follow from
// which (Sekine, Imai and Tani 1995). Only the atoms that later rules mention are kept.
#ifndef ABDUCE_SWEEP_H
#define ABDUCE_SWEEP_H

#include "base/literal.h"
#include "worlds/bdd.h"
#include "worlds/formula.h"

// Its head holds if its guard and its body do.
typedef struct {
  AtomId head;
  Signal guard; // in the ordered diagram
  Atoms body;
} HornRule;

typedef struct {
  uint32_t atom_count;
  VECTOR(HornRule) rules;
  Signals signals;  // by atom: what it stands for in the formula
  AtomId *deputies; // by atom: one that always has its value. Only those have rules.
} HornProgram;

// horn.c: reads the gates from `first` to `end`, which are one cycle. `values` has the diagrams of
// the gates before them, and `uses` counts how often each gate is an input or a root.
HornProgram read_cycle(Pool *pool, const Formula *formula, GateId first, GateId end, Bdd *bdd,
                       const Signal *values, const uint32_t *uses);

// quotient.c: finds the deputies, and puts them in the rules.
void merge_like_atoms(Pool *pool, HornProgram *program);

typedef struct Sweep Sweep;
Sweep *sweep_open(Pool *pool, const HornProgram *program, AtomId wanted, Bdd *bdd);
// NO_SIGNAL if the diagram's effort reaches `most`. A later call goes on from there.
Signal sweep_run(Sweep *sweep, uint64_t most);

#endif
