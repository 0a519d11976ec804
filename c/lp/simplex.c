#include "lp/simplex.h"

#include <float.h>

static uint32_t smaller(uint64_t a, uint64_t b) { return (uint32_t)(a < b ? a : b); }

void simplex_open(Simplex *simplex, Sat *sat, const Cost *prices, uint32_t columns) {
  Pool *pool = sat->pool;
  *simplex = (Simplex){sat, prices, columns, .most_rank = smaller(columns, MOST_RANK)};
  simplex->most_rows = 4 * simplex->most_rank + 64;
  simplex->most_members = simplex->most_rows * smaller(columns, 64) + smaller(columns, 1 << 20);
  simplex->stride = simplex->most_rank + 1;
  simplex->shares = POOL_ARRAY(pool, double, columns);
  simplex->reduced_prices = POOL_ARRAY(pool, Cost, columns);
  simplex->rows = POOL_ARRAY(pool, Row, simplex->most_rows);
  simplex->members = pool_take(pool, sizeof(AtomId) * simplex->most_members);
  simplex->tight = POOL_ARRAY(pool, uint32_t, simplex->stride);
  simplex->basic = POOL_ARRAY(pool, AtomId, simplex->stride);
  simplex->place = POOL_ARRAY(pool, uint32_t, columns);
  simplex->inverse = pool_take(pool, sizeof(double) * (size_t)simplex->stride * simplex->stride);
  simplex->by_tight = POOL_ARRAY(pool, double, simplex->stride);
  simplex->by_basic = POOL_ARRAY(pool, double, simplex->stride);
  simplex->by_column = POOL_ARRAY(pool, double, columns);
  simplex_reset(simplex);
}

void simplex_reset(Simplex *simplex) {
  simplex->row_count = simplex->member_count = 0;
  simplex->rank = 0;
  simplex->objective = 0;
  for (AtomId column = 0; column < simplex->column_count; column++) {
    simplex->shares[column] = 0;
    simplex->reduced_prices[column] = simplex->prices[column];
    simplex->place[column] = NOWHERE;
  }
  sat_spend(simplex->sat, simplex->column_count);
}

bool simplex_add_row(Simplex *simplex, RowKind kind, const AtomId *members, uint32_t length) {
  if (simplex->row_count == simplex->most_rows ||
      length > simplex->most_members - simplex->member_count)
    return false;
  simplex->rows[simplex->row_count++] = (Row){.start = simplex->member_count,
                                              .length = length,
                                              .place = NOWHERE,
                                              .sign = kind == ROW_SOME ? 1 : -1,
                                              .limit = kind == ROW_SOME ? 1 : 1.0 - length};
  for (uint32_t i = 0; i < length; i++)
    simplex->members[simplex->member_count++] = members[i];
  return true;
}

void simplex_drop_slack_rows(Simplex *simplex) {
  uint32_t kept = 0;
  simplex->member_count = 0;
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    Row row = simplex->rows[i];
    if (row.place == NOWHERE)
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

Cost simplex_proved_bound(Simplex *simplex) {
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
    EACH_COLUMN(column, simplex, row)
      reduced[*column] -= row->dual * row->sign;
  }
  for (AtomId column = 0; column < simplex->column_count; column++) {
    const Truth truth = column_truth(simplex, column);
    if (truth == TRUTH_TRUE || (truth == TRUTH_OPEN && reduced[column] < 0))
      bound += reduced[column];
  }
  sat_spend(simplex->sat, (simplex->member_count + simplex->column_count) / 2);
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

size_t simplex_bytes(const Simplex *simplex) {
  return 3 * sizeof(uint32_t) + simplex->row_count * sizeof(Row) +
         simplex->member_count * sizeof(AtomId) + sizeof(Cost) +
         simplex->column_count * (sizeof(double) + sizeof(Cost) + sizeof(uint32_t)) +
         simplex->rank * (sizeof(uint32_t) + sizeof(AtomId) + simplex->rank * sizeof(double));
}

static void transfer_all(Transfer *state, Simplex *simplex) {
  transfer(state, &simplex->row_count, sizeof(uint32_t));
  transfer(state, &simplex->member_count, sizeof(uint32_t));
  transfer(state, &simplex->rank, sizeof(uint32_t));
  transfer(state, simplex->rows, simplex->row_count * sizeof(Row));
  transfer(state, simplex->members, simplex->member_count * sizeof(AtomId));
  transfer(state, &simplex->objective, sizeof(Cost));
  transfer(state, simplex->shares, simplex->column_count * sizeof(double));
  transfer(state, simplex->reduced_prices, simplex->column_count * sizeof(Cost));
  transfer(state, simplex->place, simplex->column_count * sizeof(uint32_t));
  transfer(state, simplex->tight, simplex->rank * sizeof(uint32_t));
  transfer(state, simplex->basic, simplex->rank * sizeof(AtomId));
  for (uint32_t b = 0; b < simplex->rank; b++)
    transfer(state, inverse_row(simplex, b), simplex->rank * sizeof(double));
  sat_spend(simplex->sat, simplex_bytes(simplex) / 64);
}

void simplex_save(Simplex *simplex, char *copy) { transfer_all(&(Transfer){true, copy}, simplex); }

void simplex_restore(Simplex *simplex, char *copy) {
  transfer_all(&(Transfer){false, copy}, simplex);
}
