// One root of a module without loops, as a straight program over a small state. The state holds
// only what later steps read: a bit for each gate that is known to be false, and a field for each
// variable, which is 0 until it is drawn.
#ifndef ABDUCE_SCHEDULE_H
#define ABDUCE_SCHEDULE_H

#include "worlds/formula.h"

#define NO_VARIABLE UINT32_MAX

typedef struct {
  uint32_t word;
  uint32_t shift;
  uint64_t mask; // in its place
} Field;

typedef struct {
  Field field;
  uint64_t value;    // in its place
  uint32_t variable; // or NO_VARIABLE, for a gate
  bool must_equal;
} Condition;

// If its conditions hold, its gate is false. Then it clears the fields that are read no more.
typedef struct {
  Field gate; // with no mask for the root
  uint32_t first_condition;
  uint32_t end_condition;
  uint32_t first_clear;
  uint32_t end_clear;
} Statement;

typedef struct {
  VECTOR(Statement) statements;
  VECTOR(Condition) conditions;
  VECTOR(Field) clears;
  uint32_t words;
  uint32_t most_fields; // in use at once
} Schedule;

// The root is a conjunction.
Schedule schedule_root(const Formula *module, Pool *pool, GateId root);

#endif
