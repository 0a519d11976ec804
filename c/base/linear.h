// Finds the least x with x = Ax + b, for a sparse A over a semiring, by Gaussian elimination
// (Lehmann 1977). The work is recorded as substitutions, which then turn any b into its x.
#ifndef ABDUCE_LINEAR_H
#define ABDUCE_LINEAR_H

#include "base/vector.h"
#include "base/wide.h"

typedef union {
  Wide number;
  uint32_t formula;
} SemiringValue;

typedef struct Semiring {
  SemiringValue (*plus)(const struct Semiring *semiring, SemiringValue a, SemiringValue b);
  SemiringValue (*times)(const struct Semiring *semiring, SemiringValue a, SemiringValue b);
  // Turns it into the sum of all its powers. False if that diverges.
  bool (*star)(SemiringValue *loop);
  void *context;
} Semiring;

// As an entry of A, or as a substitution, it adds `factor` times x[from] to x[to]. A substitution
// of an unknown for itself only multiplies it.
typedef struct {
  uint32_t to;
  uint32_t from;
  SemiringValue factor;
} Coefficient;
typedef VECTOR(Coefficient) Coefficients;

// The substitutions take the place of the entries. False if the series of the powers of A diverges.
// `is_wanted` may be NULL. Otherwise those unknowns go last, so that they depend on the least.
bool semiring_eliminate(const Semiring *semiring, Pool *pool, uint32_t unknowns,
                        const bool *is_wanted, Coefficients *system);

// For numbers that are not negative.
bool linear_eliminate(Pool *pool, uint32_t unknowns, Coefficients *system);
void linear_solve(const Coefficients *substitutions, Wide *x);
void linear_solve_transposed(const Coefficients *substitutions, Wide *x);

#endif
