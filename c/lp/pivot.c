// The steps of the dual simplex method. The variables are the shares and the rows' surpluses; the
// nonbasic ones are the surpluses of the tight rows and the shares that are not in `basic`.
#include "lp/simplex.h"

enum { MOST_LEAVING_CANDIDATES = 4 };
static const double NEGLIGIBLE_VIOLATION = 1e-7;
static const double SMALLEST_PIVOT = 1e-7;
static const double RATIO_TIE = 1e-14;

typedef struct {
  bool is_row;
  uint32_t index; // of a row or a column; NOWHERE if there is no such variable
} SimplexVariable;

typedef struct {
  SimplexVariable leaving;
  double violation;
  double direction; // in which the leaving variable must move: 1 or -1
  SimplexVariable entering;
  double element; // how fast the entering variable mends the violation
  Cost dual_step;
} Pivot;

static void add_multiple(double *restrict to, const double *restrict from, double factor,
                         uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    to[i] += factor * from[i];
}

static double sum_over(const Simplex *simplex, const Row *row, const double *by_column) {
  double sum = 0;
  EACH_COLUMN(column, simplex, row)
    sum += by_column[*column];
  return row->sign * sum;
}

// Sets `by_basic` to how fast the basic shares must move as a nonbasic one rises.
static void follow_column(Simplex *simplex, AtomId column) {
  memset(simplex->by_basic, 0, simplex->rank * sizeof *simplex->by_basic);
  for (uint32_t t = 0; t < simplex->rank; t++) {
    const Row *row = &simplex->rows[simplex->tight[t]];
    uint32_t found = 0;
    EACH_COLUMN(member, simplex, row)
      found |= *member == column;
    if (found)
      for (uint32_t b = 0; b < simplex->rank; b++)
        simplex->by_basic[b] -= row->sign * inverse_row(simplex, b)[t];
  }
}

static void move_basic_shares(Simplex *simplex, double step) {
  for (uint32_t b = 0; b < simplex->rank; b++)
    simplex->shares[simplex->basic[b]] += step * simplex->by_basic[b];
}

static void take_true_assumables(Simplex *simplex) {
  for (AtomId column = 0; column < simplex->column_count; column++) {
    if (column_truth(simplex, column) != TRUTH_TRUE || simplex->place[column] != NOWHERE ||
        simplex->shares[column] == 1)
      continue;
    follow_column(simplex, column);
    move_basic_shares(simplex, 1);
    simplex->shares[column] = 1;
    simplex->objective += simplex->reduced_prices[column];
    sat_spend(simplex->sat, 1 + simplex->member_count / 4);
  }
}

// The variables that are furthest out of bounds, worst first.
typedef struct {
  Pivot at[MOST_LEAVING_CANDIDATES + 1];
  uint32_t count;
} Violations;

static inline void note_violation(Violations *worst, SimplexVariable variable, double violation,
                                  double direction) {
  if (violation <= NEGLIGIBLE_VIOLATION)
    return;
  uint32_t place = worst->count;
  for (; place > 0 && worst->at[place - 1].violation < violation; place--)
    worst->at[place] = worst->at[place - 1];
  worst->at[place] = (Pivot){variable, violation, .direction = direction};
  worst->count += worst->count < MOST_LEAVING_CANDIDATES;
}

// No share needs an upper limit: landmarks never push one past 1.
static void find_violations(const Simplex *simplex, Violations *worst) {
  worst->count = 0;
  for (uint32_t b = 0; b < simplex->rank; b++) {
    const AtomId column = simplex->basic[b];
    const Truth truth = column_truth(simplex, column);
    const double lack = (truth == TRUTH_TRUE) - simplex->shares[column];
    note_violation(worst, (SimplexVariable){false, column}, truth == TRUTH_OPEN ? lack : fabs(lack),
                   lack > 0 ? 1 : -1);
  }
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    const Row *row = &simplex->rows[i];
    if (row->place == NOWHERE)
      note_violation(worst, (SimplexVariable){true, i},
                     row->limit - sum_over(simplex, row, simplex->shares), 1);
  }
}

// Sets `by_tight` to how fast the surplus of each tight row mends the violation.
static void follow_leaving(Simplex *simplex, const Pivot *pivot) {
  memset(simplex->by_tight, 0, simplex->rank * sizeof *simplex->by_tight);
  if (!pivot->leaving.is_row) {
    add_multiple(simplex->by_tight, inverse_row(simplex, simplex->place[pivot->leaving.index]),
                 pivot->direction, simplex->rank);
    return;
  }
  const Row *row = &simplex->rows[pivot->leaving.index];
  EACH_COLUMN(column, simplex, row)
    if (simplex->place[*column] != NOWHERE)
      add_multiple(simplex->by_tight, inverse_row(simplex, simplex->place[*column]), row->sign,
                   simplex->rank);
}

// A compiler may not reorder the terms of a sum, so it can use vector instructions only on two
// sums.
static double squared_length(const double *values, uint32_t count) {
  double sums[2] = {count % 2 ? values[count - 1] * values[count - 1] : 0, 0};
  for (; count >= 2; count -= 2, values += 2)
    for (int lane = 0; lane < 2; lane++)
      sums[lane] += values[lane] * values[lane];
  return sums[0] + sums[1];
}

// Takes the steepest edge (Forrest and Goldfarb 1992) among the worst violations. That needs
// fewer pivots than taking the worst.
static void choose_leaving(Simplex *simplex, Pivot *pivot) {
  Violations worst;
  find_violations(simplex, &worst);
  *pivot = worst.count > 0 ? worst.at[0] : (Pivot){.leaving.index = NOWHERE};
  double steepest = 0;
  for (uint32_t i = 0; i < worst.count && worst.count > 1; i++) {
    const Pivot *candidate = &worst.at[i];
    const double gain = candidate->violation * candidate->violation;
    if (candidate->leaving.is_row && gain <= steepest)
      continue;
    follow_leaving(simplex, candidate);
    const double length =
        candidate->leaving.is_row + squared_length(simplex->by_tight, simplex->rank);
    sat_spend(simplex->sat, simplex->rank / 4);
    if (gain > steepest * length) {
      steepest = gain / length;
      *pivot = *candidate;
    }
  }
}

// Sets `by_tight` and `by_column` to how fast each nonbasic variable mends the violation.
static void express_leaving(Simplex *simplex, const Pivot *pivot) {
  follow_leaving(simplex, pivot);
  memset(simplex->by_column, 0, simplex->column_count * sizeof *simplex->by_column);
  if (pivot->leaving.is_row) {
    const Row *row = &simplex->rows[pivot->leaving.index];
    EACH_COLUMN(column, simplex, row)
      simplex->by_column[*column] = row->sign;
  }
  for (uint32_t t = 0; t < simplex->rank; t++) {
    const Row *row = &simplex->rows[simplex->tight[t]];
    const double weight = simplex->by_tight[t] * row->sign;
    if (fabs(weight) > 1e-13)
      EACH_COLUMN(column, simplex, row)
        simplex->by_column[*column] -= weight;
  }
}

// The least ratio wins; among near ties, the largest element, which is the safest to divide by.
static void consider(Pivot *pivot, SimplexVariable variable, double element, Cost reduced,
                     Cost tie) {
  reduced = cost_max(reduced, 0);
  if (reduced > (pivot->dual_step + tie) * element)
    return;
  const Cost ratio = reduced / element;
  if (ratio < pivot->dual_step - tie || element > pivot->element) {
    pivot->entering = variable;
    pivot->element = element;
    pivot->dual_step = ratio;
  }
}

static void choose_entering(const Simplex *simplex, Pivot *pivot) {
  const Cost tie = RATIO_TIE * fabs(simplex->objective);
  pivot->entering.index = NOWHERE;
  pivot->dual_step = COST_INFINITE;
  for (uint32_t t = 0; t < simplex->rank; t++)
    if (simplex->by_tight[t] > SMALLEST_PIVOT)
      consider(pivot, (SimplexVariable){true, simplex->tight[t]}, simplex->by_tight[t],
               simplex->rows[simplex->tight[t]].dual, tie);
  for (AtomId column = 0; column < simplex->column_count; column++)
    if (simplex->by_column[column] > SMALLEST_PIVOT &&
        column_truth(simplex, column) == TRUTH_OPEN && simplex->place[column] == NOWHERE)
      consider(pivot, (SimplexVariable){false, column}, simplex->by_column[column],
               simplex->reduced_prices[column], tie);
}

static void move_duals(Simplex *simplex, const Pivot *pivot) {
  const Cost step = pivot->dual_step;
  for (uint32_t t = 0; t < simplex->rank; t++)
    simplex->rows[simplex->tight[t]].dual -= step * simplex->by_tight[t];
  add_multiple(simplex->reduced_prices, simplex->by_column, -step, simplex->column_count);
  if (pivot->leaving.is_row)
    simplex->rows[pivot->leaving.index].dual = step;
  simplex->objective += step * pivot->violation;
}

static void move_shares(Simplex *simplex, const Pivot *pivot) {
  const double step = pivot->violation / pivot->element;
  if (pivot->entering.is_row) {
    const uint32_t t = simplex->rows[pivot->entering.index].place;
    for (uint32_t b = 0; b < simplex->rank; b++)
      simplex->by_basic[b] = inverse_row(simplex, b)[t];
  } else {
    follow_column(simplex, pivot->entering.index);
    simplex->shares[pivot->entering.index] = step;
  }
  move_basic_shares(simplex, step);
}

static void remove_basic(Simplex *simplex, AtomId column, uint32_t last, uint32_t width) {
  const uint32_t b = simplex->place[column];
  memmove(inverse_row(simplex, b), inverse_row(simplex, last), width * sizeof *simplex->inverse);
  simplex->basic[b] = simplex->basic[last];
  simplex->place[simplex->basic[b]] = b;
  simplex->place[column] = NOWHERE;
  simplex->shares[column] = column_truth(simplex, column) == TRUTH_TRUE;
}

static void remove_tight(Simplex *simplex, Row *row, uint32_t last, uint32_t height) {
  const uint32_t t = row->place;
  for (uint32_t b = 0; b < height; b++)
    inverse_row(simplex, b)[t] = inverse_row(simplex, b)[last];
  simplex->tight[t] = simplex->tight[last];
  simplex->rows[simplex->tight[t]].place = t;
  row->place = NOWHERE;
  row->dual = 0;
}

// Borders the inverse with what joins it, updates it, and then removes what has left it.
static void change_basis(Simplex *simplex, const Pivot *pivot) {
  uint32_t width = simplex->rank;
  uint32_t height = simplex->rank;
  if (pivot->leaving.is_row) {
    for (uint32_t b = 0; b < height; b++)
      inverse_row(simplex, b)[width] = 0;
    simplex->by_tight[width] = -1;
    simplex->tight[width] = pivot->leaving.index;
    simplex->rows[pivot->leaving.index].place = width++;
  }
  if (!pivot->entering.is_row) {
    memset(inverse_row(simplex, height), 0, width * sizeof *simplex->inverse);
    simplex->by_basic[height] = 1;
    simplex->basic[height] = pivot->entering.index;
    simplex->place[pivot->entering.index] = height++;
  }
  const double scale = -1 / pivot->element;
  uint32_t updated = 0;
  for (uint32_t b = 0; b < height; b++)
    if (fabs(simplex->by_basic[b]) > 1e-13) {
      add_multiple(inverse_row(simplex, b), simplex->by_tight, scale * simplex->by_basic[b], width);
      updated++;
    }
  if (!pivot->leaving.is_row)
    remove_basic(simplex, pivot->leaving.index, --height, width);
  if (pivot->entering.is_row)
    remove_tight(simplex, &simplex->rows[pivot->entering.index], --width, height);
  simplex->rank = width;
  sat_spend(simplex->sat,
            (updated * width / 4 + simplex->member_count + simplex->column_count) / 2);
}

SimplexStatus simplex_optimise(Simplex *simplex, Cost ceiling) {
  take_true_assumables(simplex);
  for (uint32_t left = 100 + 10 * simplex->row_count; left > 0; left--) {
    if (simplex->objective > ceiling)
      return SIMPLEX_CUT_OFF;
    Pivot pivot;
    choose_leaving(simplex, &pivot);
    if (pivot.leaving.index == NOWHERE)
      return SIMPLEX_OPTIMAL;
    express_leaving(simplex, &pivot);
    choose_entering(simplex, &pivot);
    if (pivot.entering.index == NOWHERE) {
      // Nothing mends the violation, so the duals may go as far as it takes to prove that.
      pivot.dual_step = (2 * fabs(ceiling) + 1 - simplex->objective) / pivot.violation;
      move_duals(simplex, &pivot);
      return SIMPLEX_CUT_OFF;
    }
    if (simplex->rank == simplex->most_rank && pivot.leaving.is_row && !pivot.entering.is_row)
      break;
    move_duals(simplex, &pivot);
    move_shares(simplex, &pivot);
    change_basis(simplex, &pivot);
  }
  return SIMPLEX_GAVE_UP;
}
