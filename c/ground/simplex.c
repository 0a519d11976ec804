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

void ground_simplex_reset(Simplex *simplex) {
  simplex->row_count = simplex->member_count = simplex->rank = 0;
  simplex->objective = 0;
  for (GroundAtom column = 0; column < simplex->column_count; column++) {
    simplex->shares[column] = 0;
    simplex->reduced_prices[column] = simplex->prices[column];
    simplex->place[column] = GROUND_NONE;
  }
  ground_spend(simplex->space, simplex->column_count);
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

typedef enum { MEASURE, SAVE, RESTORE } Direction;

typedef struct {
  Direction direction;
  char *saved;
  size_t bytes;
} Transfer;

static void transfer(Transfer *state, void *live, size_t bytes) {
  if (state->direction == SAVE)
    memcpy(state->saved + state->bytes, live, bytes);
  else if (state->direction == RESTORE)
    memcpy(live, state->saved + state->bytes, bytes);
  state->bytes += bytes;
}

static size_t transfer_all(Simplex *simplex, Direction direction, char *saved) {
  Transfer state = {direction, saved, 0};
  transfer(&state, &simplex->objective, sizeof simplex->objective);
  transfer(&state, &simplex->row_count, sizeof simplex->row_count);
  transfer(&state, &simplex->member_count, sizeof simplex->member_count);
  transfer(&state, &simplex->rank, sizeof simplex->rank);
  transfer(&state, simplex->shares, simplex->column_count * sizeof *simplex->shares);
  transfer(&state, simplex->reduced_prices, simplex->column_count * sizeof(Cost));
  transfer(&state, simplex->place, simplex->column_count * sizeof *simplex->place);
  transfer(&state, simplex->rows, simplex->row_count * sizeof *simplex->rows);
  transfer(&state, simplex->members, simplex->member_count * sizeof *simplex->members);
  transfer(&state, simplex->tight, simplex->rank * sizeof *simplex->tight);
  transfer(&state, simplex->basic, simplex->rank * sizeof *simplex->basic);
  for (uint32_t i = 0; i < simplex->rank; i++)
    transfer(&state, inverse_row(simplex, i), simplex->rank * sizeof *simplex->inverse);
  if (direction != MEASURE)
    ground_spend(simplex->space, state.bytes / 64);
  return state.bytes;
}

size_t ground_simplex_save(Simplex *simplex, char *to, size_t room) {
  return transfer_all(simplex, MEASURE, NULL) <= room ? transfer_all(simplex, SAVE, to) : 0;
}

void ground_simplex_restore(Simplex *simplex, char *from) { transfer_all(simplex, RESTORE, from); }
