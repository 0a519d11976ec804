// The simplex of c/lp. Shares that keep every row, and cost what the duals prove, are optimal.
#include "lp/simplex.h"
#include "unit.h"

enum { COLUMNS = 40, ROWS = 90, CASES = 200 };

static void add_random_row(Simplex *simplex, uint64_t *seed, RowKind kind) {
  AtomId members[6];
  uint32_t count = 3 + random_below(seed, 4);
  for (uint32_t i = 0, column = random_below(seed, COLUMNS); i < count; i++)
    members[i] = column = (column + 1 + random_below(seed, 6)) % COLUMNS;
  EXPECT(simplex_add_row(simplex, kind, members, count));
}

static Cost expect_optimum(Simplex *simplex) {
  EXPECT(simplex_optimise(simplex, 1e6) == SIMPLEX_OPTIMAL);
  Cost cost = 0;
  for (AtomId column = 0; column < COLUMNS; column++) {
    double share = simplex->shares[column];
    Truth truth = column_truth(simplex, column);
    EXPECT(share > -1e-6 && (truth == TRUTH_OPEN || fabs(share - (truth == TRUTH_TRUE)) < 1e-6));
    cost += share * simplex->prices[column];
  }
  for (const Row *row = simplex->rows; row < simplex->rows + simplex->row_count; row++) {
    double sum = 0;
    EACH_COLUMN(column, simplex, row)
      sum += simplex->shares[*column];
    EXPECT(row->sign * sum > row->limit - 1e-6);
  }
  Cost bound = simplex_proved_bound(simplex);
  EXPECT(bound <= cost + 1e-6 && bound > cost - 1e-4);
  return bound;
}

static void open_random(Simplex *simplex, Pool *pool, uint64_t *seed) {
  Cost *prices = POOL_ARRAY(pool, Cost, COLUMNS);
  for (AtomId column = 0; column < COLUMNS; column++)
    prices[column] = 1 + random_below(seed, 100);
  simplex_open(simplex, sat_open(pool, COLUMNS), prices, COLUMNS);
  for (uint32_t row = 0; row < ROWS; row++) {
    add_random_row(simplex, seed, row % 9 == 8 ? ROW_NOT_ALL : ROW_SOME);
    if (row % 30 == 29)
      (void)expect_optimum(simplex);
  }
}

static void dropping_slack_rows_keeps_the_optimum(Pool *pool) {
  for (uint64_t number = 0, seed = 1; number < CASES; number++) {
    Simplex simplex;
    open_random(&simplex, pool, &seed);
    Cost before = expect_optimum(&simplex);
    simplex_drop_slack_rows(&simplex);
    EXPECT(simplex.row_count < ROWS && fabs(expect_optimum(&simplex) - before) < 1e-6);
  }
}

static void a_decision_raises_the_bound_until_it_is_undone(Pool *pool) {
  for (uint64_t number = 0, seed = 2; number < CASES; number++) {
    Simplex simplex;
    open_random(&simplex, pool, &seed);
    Cost before = expect_optimum(&simplex);
    char *copy = pool_take(pool, simplex_bytes(&simplex));
    simplex_save(&simplex, copy);
    EXPECT(sat_settle(simplex.sat));
    sat_decide(simplex.sat, random_below(&seed, 2 * COLUMNS));
    EXPECT(expect_optimum(&simplex) > before - 1e-6);
    sat_backtrack(simplex.sat, 0);
    simplex_restore(&simplex, copy);
    EXPECT(fabs(expect_optimum(&simplex) - before) < 1e-6);
  }
}

static void an_odd_cycle_is_covered_by_halves(Pool *pool) {
  Simplex simplex;
  simplex_open(&simplex, sat_open(pool, 5), (Cost[]){1, 1, 1, 1, 1}, 5);
  for (AtomId column = 0; column < 5; column++)
    EXPECT(simplex_add_row(&simplex, ROW_SOME, (AtomId[]){column, (column + 1) % 5}, 2));
  EXPECT(simplex_optimise(&simplex, 10) == SIMPLEX_OPTIMAL);
  EXPECT(fabs(simplex_proved_bound(&simplex) - 2.5) < 1e-9);
}

static void rows_that_cannot_be_kept_pass_the_ceiling(Pool *pool) {
  Simplex simplex;
  simplex_open(&simplex, sat_open(pool, 1), (Cost[]){1}, 1);
  EXPECT(simplex_add_row(&simplex, ROW_SOME, (AtomId[]){0}, 1));
  EXPECT(simplex_add_row(&simplex, ROW_NOT_ALL, (AtomId[]){0}, 1));
  EXPECT(simplex_optimise(&simplex, 10) == SIMPLEX_CUT_OFF && simplex_proved_bound(&simplex) > 10);
}

int main(void) {
  const Test tests[] = {TEST(dropping_slack_rows_keeps_the_optimum),
                        TEST(a_decision_raises_the_bound_until_it_is_undone),
                        TEST(an_odd_cycle_is_covered_by_halves),
                        TEST(rows_that_cannot_be_kept_pass_the_ceiling)};
  return run_tests(tests, COUNT_OF(tests));
}
