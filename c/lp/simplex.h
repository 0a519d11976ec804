// lp/ solves the linear relaxation: each assumable has a share from 0 to 1, subject to the rows
// added so far. Solved by the dual simplex method, with a dense inverse of only the tight rows of
// the basis.
#ifndef ABDUCE_SIMPLEX_H
#define ABDUCE_SIMPLEX_H

#include "sat/sat.h"

#define NOWHERE UINT32_MAX

typedef enum {
  ROW_SOME,   // a landmark: a solution holds at least one of these
  ROW_NOT_ALL // it lacks at least one
} RowKind;

typedef struct {
  uint32_t start; // into Simplex.members
  uint32_t length;
  uint32_t place; // among the tight rows, or NOWHERE
  double sign;    // sign * (sum of shares) >= limit
  double limit;
  Cost dual;
} Row;

typedef struct {
  Sat *sat;
  const Cost *prices;
  uint32_t column_count; // one for each assumable

  double *shares;
  Cost *reduced_prices;
  Cost objective;

  Row *rows;
  uint32_t row_count, most_rows;
  AtomId *members;
  uint32_t member_count, most_members;

  uint32_t rank, most_rank;
  uint32_t *tight; // rows
  AtomId *basic;   // columns
  uint32_t *place; // by column: among the basic ones, or NOWHERE
  double *inverse; // by basic column, then by tight row
  uint32_t stride;

  double *by_tight, *by_basic, *by_column; // for one pivot
} Simplex;

#define EACH_COLUMN(column, simplex, row)                                                          \
  EACH_BETWEEN(column, (simplex)->members + (row)->start,                                          \
               (simplex)->members + (row)->start + (row)->length)

static inline Truth column_truth(const Simplex *simplex, AtomId column) {
  return simplex->sat->truth.at[positive(column)];
}

static inline double *inverse_row(const Simplex *simplex, uint32_t basic_place) {
  return simplex->inverse + (size_t)basic_place * simplex->stride;
}

typedef enum {
  SIMPLEX_OPTIMAL,
  SIMPLEX_CUT_OFF, // the objective seems to pass the ceiling
  SIMPLEX_GAVE_UP  // too large, or stalled
} SimplexStatus;

// The shares of assigned assumables follow the assignment, which may only grow between restores.
void simplex_open(Simplex *simplex, Sat *sat, const Cost *prices, uint32_t columns);
void simplex_reset(Simplex *simplex);

// Returns false if there is no room.
bool simplex_add_row(Simplex *simplex, RowKind kind, const AtomId *members, uint32_t length);
void simplex_drop_slack_rows(Simplex *simplex);

SimplexStatus simplex_optimise(Simplex *simplex, Cost ceiling);

// A bound worked out afresh from the duals, so sound whatever rounding the pivots gathered.
Cost simplex_proved_bound(Simplex *simplex);

// A copy holds the rows and the basis.
size_t simplex_bytes(const Simplex *simplex);
void simplex_save(Simplex *simplex, char *copy);
void simplex_restore(Simplex *simplex, char *copy);

#endif
