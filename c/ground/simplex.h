// The linear relaxation: each assumable has a share from 0 to 1, subject to the rows added so far.
// Solved by the dual simplex method, with a dense inverse of only the tight rows of the basis.
#ifndef ABDUCE_GROUND_SIMPLEX_H
#define ABDUCE_GROUND_SIMPLEX_H

#include "ground/assignment.h"

typedef enum {
  ROW_SOME,   // a landmark: a solution holds at least one of these
  ROW_NOT_ALL // it lacks at least one
} RowKind;

typedef struct {
  uint32_t start; // into Simplex.members
  uint32_t length;
  uint32_t place; // among the tight rows, or GROUND_NONE
  double sign;    // sign * (sum of shares) >= limit
  double limit;
  Cost dual;
} Row;

typedef struct {
  Workspace *space;
  const Cost *prices;
  const Truth *truth;
  uint32_t column_count; // one for each assumable

  double *shares;
  Cost *reduced_prices;
  Cost objective;

  Row *rows;
  uint32_t row_count, most_rows;
  GroundAtom *members;
  uint32_t member_count, most_members;

  uint32_t rank, most_rank;
  uint32_t *tight;   // rows
  GroundAtom *basic; // columns
  uint32_t *place;   // by column: among the basic ones, or GROUND_NONE
  double *inverse;   // by basic column, then by tight row
  uint32_t stride;

  double *by_tight, *by_basic, *by_column, *steps; // for one pivot
} Simplex;

static inline IndexRange row_members(const Simplex *simplex, const Row *row) {
  return (IndexRange){simplex->members + row->start, simplex->members + row->start + row->length};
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
void ground_simplex_init(Simplex *simplex, Workspace *space, const Assignment *assignment);
void ground_simplex_reset(Simplex *simplex);

// Returns false if there is no room.
bool ground_add_row(Simplex *simplex, RowKind kind, const GroundAtom *members, uint32_t length);
void ground_drop_slack_rows(Simplex *simplex);

SimplexStatus ground_optimise(Simplex *simplex, Cost ceiling);

// A bound worked out afresh from the duals, so sound whatever rounding the pivots gathered.
Cost ground_proved_bound(Simplex *simplex);

// A copy of the simplex: its rows, then its basis. It may be cut short, and then gives back only
// the rows, or nothing.
typedef struct {
  char *bytes;
  size_t size;
} SavedSimplex;

size_t ground_simplex_row_bytes(const Simplex *simplex);
size_t ground_simplex_bytes(const Simplex *simplex);
// Returns the bytes used; 0 if there is no room.
size_t ground_simplex_save(Simplex *simplex, SavedSimplex room);
void ground_simplex_restore(Simplex *simplex, SavedSimplex saved);

#endif
