#include "ground/simplex.h"

#include <float.h>
#include <string.h>

enum { MOST_RANK = 1024 };

static uint32_t smaller(uint64_t a, uint64_t b) { return (uint32_t)(a < b ? a : b); }

void ground_simplex_init(Simplex *simplex, Workspace *space, const Assignment *assignment) {
  const uint32_t columns = assignment->graph->problem.assumable_count;
  *simplex = (Simplex){.space = space,
                       .prices = assignment->graph->problem.prices,
                       .truth = assignment->truth,
                       .column_count = columns,
                       .most_rank = smaller(columns, MOST_RANK)};
  simplex->most_rows = 4 * simplex->most_rank + 64;
  simplex->most_members = simplex->most_rows * smaller(columns, 64) + smaller(columns, 1 << 20);
  simplex->stride = simplex->most_rank + 1;
  simplex->shares = GROUND_TAKE(space, double, columns);
  simplex->reduced_prices = GROUND_TAKE(space, Cost, columns);
  simplex->rows = GROUND_TAKE(space, Row, simplex->most_rows);
  simplex->members = GROUND_TAKE(space, GroundAtom, simplex->most_members);
  simplex->tight = GROUND_TAKE(space, uint32_t, simplex->stride);
  simplex->basic = GROUND_TAKE(space, GroundAtom, simplex->stride);
  simplex->place = GROUND_TAKE(space, uint32_t, columns);
  simplex->inverse = GROUND_TAKE(space, double, (size_t)simplex->stride * simplex->stride);
  simplex->by_tight = GROUND_TAKE(space, double, simplex->stride);
  simplex->by_basic = GROUND_TAKE(space, double, simplex->stride);
  simplex->by_column = GROUND_TAKE(space, double, columns);
  simplex->steps = GROUND_TAKE(space, double, columns);
  ground_simplex_reset(simplex);
}

static void forget_basis(Simplex *simplex) {
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    simplex->rows[i].place = GROUND_NONE;
    simplex->rows[i].dual = 0;
  }
  simplex->rank = 0;
  simplex->objective = 0;
  for (GroundAtom column = 0; column < simplex->column_count; column++) {
    simplex->shares[column] = 0;
    simplex->reduced_prices[column] = simplex->prices[column];
    simplex->place[column] = GROUND_NONE;
  }
  ground_spend(simplex->space, simplex->column_count);
}

void ground_simplex_reset(Simplex *simplex) {
  simplex->row_count = simplex->member_count = 0;
  forget_basis(simplex);
}

bool ground_add_row(Simplex *simplex, RowKind kind, const GroundAtom *members, uint32_t length) {
  if (simplex->row_count == simplex->most_rows ||
      length > simplex->most_members - simplex->member_count)
    return false;
  simplex->rows[simplex->row_count++] = (Row){.start = simplex->member_count,
                                              .length = length,
                                              .place = GROUND_NONE,
                                              .sign = kind == ROW_SOME ? 1 : -1,
                                              .limit = kind == ROW_SOME ? 1 : 1.0 - length};
  memcpy(simplex->members + simplex->member_count, members, length * sizeof *members);
  simplex->member_count += length;
  return true;
}

void ground_drop_slack_rows(Simplex *simplex) {
  uint32_t kept = 0;
  simplex->member_count = 0;
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    Row row = simplex->rows[i];
    if (row.place == GROUND_NONE)
      continue;
    memmove(simplex->members + simplex->member_count, simplex->members + row.start,
            row.length * sizeof *simplex->members);
    row.start = simplex->member_count;
    simplex->member_count += row.length;
    simplex->tight[row.place] = kept;
    simplex->rows[kept++] = row;
  }
  simplex->row_count = kept;
}

Cost ground_proved_bound(Simplex *simplex) {
  Cost *reduced = simplex->reduced_prices;
  memcpy(reduced, simplex->prices, simplex->column_count * sizeof *reduced);
  Cost bound = 0;
  Cost magnitude = 0;
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    const Row *row = &simplex->rows[i];
    if (row->dual <= 0)
      continue;
    bound += row->dual * row->limit;
    magnitude += row->dual * (row->length + 1);
    GROUND_EACH(column, row_members(simplex, row))
      reduced[*column] -= row->dual * row->sign;
  }
  for (GroundAtom column = 0; column < simplex->column_count; column++) {
    const Truth truth = simplex->truth[column];
    if (truth == TRUTH_TRUE || (truth == TRUTH_OPEN && reduced[column] < 0))
      bound += reduced[column];
  }
  ground_spend(simplex->space, (simplex->member_count + simplex->column_count) / 2);
  return bound - 4 * DBL_EPSILON * (magnitude + fabs(bound));
}

typedef struct {
  bool saving;
  char *saved;
} Transfer;

static void transfer(Transfer *state, void *live, size_t bytes) {
  memcpy(state->saving ? state->saved : live, state->saving ? live : state->saved, bytes);
  state->saved += bytes;
}

enum { COUNT_BYTES = 3 * sizeof(uint32_t) };

static void transfer_counts(Transfer *state, Simplex *simplex) {
  transfer(state, &simplex->row_count, sizeof(uint32_t));
  transfer(state, &simplex->member_count, sizeof(uint32_t));
  transfer(state, &simplex->rank, sizeof(uint32_t));
}

size_t ground_simplex_row_bytes(const Simplex *simplex) {
  return COUNT_BYTES + simplex->row_count * sizeof(Row) +
         simplex->member_count * sizeof(GroundAtom);
}

static void transfer_rows(Transfer *state, Simplex *simplex) {
  transfer(state, simplex->rows, simplex->row_count * sizeof(Row));
  transfer(state, simplex->members, simplex->member_count * sizeof(GroundAtom));
}

size_t ground_simplex_bytes(const Simplex *simplex) {
  return ground_simplex_row_bytes(simplex) + sizeof(Cost) +
         simplex->column_count * (sizeof(double) + sizeof(Cost) + sizeof(uint32_t)) +
         simplex->rank * (sizeof(uint32_t) + sizeof(GroundAtom) + simplex->rank * sizeof(double));
}

static void transfer_basis(Transfer *state, Simplex *simplex) {
  transfer(state, &simplex->objective, sizeof(Cost));
  transfer(state, simplex->shares, simplex->column_count * sizeof(double));
  transfer(state, simplex->reduced_prices, simplex->column_count * sizeof(Cost));
  transfer(state, simplex->place, simplex->column_count * sizeof(uint32_t));
  transfer(state, simplex->tight, simplex->rank * sizeof(uint32_t));
  transfer(state, simplex->basic, simplex->rank * sizeof(GroundAtom));
  for (uint32_t b = 0; b < simplex->rank; b++) {
    transfer(state, inverse_row(simplex, b), simplex->rank * sizeof(double));
    ground_spend(simplex->space, 1 + simplex->rank / 8);
  }
}

size_t ground_simplex_save(Simplex *simplex, SavedSimplex room) {
  if (ground_simplex_bytes(simplex) > room.size)
    return 0;
  Transfer state = {true, room.bytes};
  transfer_counts(&state, simplex);
  transfer_rows(&state, simplex);
  transfer_basis(&state, simplex);
  return (size_t)(state.saved - room.bytes);
}

void ground_simplex_restore(Simplex *simplex, SavedSimplex saved) {
  Transfer state = {false, saved.bytes};
  if (saved.size >= COUNT_BYTES)
    transfer_counts(&state, simplex);
  if (saved.size < ground_simplex_row_bytes(simplex)) {
    ground_simplex_reset(simplex);
    return;
  }
  transfer_rows(&state, simplex);
  if (saved.size < ground_simplex_bytes(simplex))
    forget_basis(simplex);
  else
    transfer_basis(&state, simplex);
}
