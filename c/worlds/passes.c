// Sums over the tables, and then hands the probability of each entry back down.
#include "base/simd.h"
#include "worlds/tables.h"

// Where a bucket stands among the blocks of its result.
typedef struct {
  const Pass *pass;
  const TableBucket *bucket;
  const CircuitTable *result;
  size_t *bases; // by operand
  uint32_t values[WIDEST_TABLE];
} Cursor;

static inline Cost sum_of_costs(Cost a, Cost b) {
  return isinf(cost_max(a, b)) ? cost_min(a, b) : cost_min(a, b) - log1p(exp(-fabs(a - b)));
}

static inline double zero_of(const Pass *pass) {
  return pass->arithmetic == AS_WEIGHTS ? 0 : COST_INFINITE;
}

static inline Wide wide_in(const Pass *pass, double value) {
  return pass->arithmetic == AS_WEIGHTS ? wide_of(value) : wide_of_cost(value);
}

static inline void fill(double *values, size_t count, double value) {
  for (size_t i = 0; i < count; i++)
    values[i] = value;
}

static double *new_values(const Pass *pass, size_t count) {
  double *values = pool_borrow(pass->pool, count * sizeof *values);
  fill(values, count, zero_of(pass));
  return values;
}

Pass pass_open(Pool *pool, const Circuit *circuit, Arithmetic arithmetic) {
  Pass pass = {circuit, pool, arithmetic, POOL_ARRAY(pool, double *, circuit->tables.count),
               POOL_ARRAY(pool, double, circuit->tables.count)};
  for (uint32_t i = 0; i < circuit->tables.count; i++)
    if (circuit->tables.at[i].entries)
      pass.values[i] = pool_borrow(pool, circuit->tables.at[i].size * sizeof(double));
  return pass;
}

static inline void cursor_open(Cursor *cursor, const Pass *pass, const TableBucket *bucket) {
  cursor->pass = pass;
  cursor->bucket = bucket;
  cursor->result = &pass->circuit->tables.at[bucket->result];
  cursor->bases = POOL_ARRAY(pass->pool, size_t, bucket->operands.count);
  memset(cursor->values, 0, bucket->outer_width * sizeof *cursor->values);
}

static inline void next_block(Cursor *cursor) {
  const TableBucket *bucket = cursor->bucket;
  cursor->pass->pool->control->fuel -= (int32_t)(bucket->block / 16);
  control_tick(cursor->pass->pool->control);
  for (uint32_t place = bucket->outer_width; place-- > 0;) {
    size_t size = cursor->pass->circuit->sizes[cursor->result->scope.at[place]];
    size_t move = ++cursor->values[place] < size ? 1 : 1 - size;
    for (uint32_t i = 0; i < bucket->operands.count; i++)
      cursor->bases[i] += move * bucket->operands.at[i].strides[place];
    if (move == 1)
      return;
    cursor->values[place] = 0;
  }
}

static inline size_t start_of(const Cursor *cursor, uint32_t operand, uint32_t value) {
  return cursor->bases[operand] + value * cursor->bucket->operands.at[operand].own_stride;
}

static inline uint32_t offset_of(const Operand *operand, uint32_t place) {
  return operand->offsets ? operand->offsets[place] : place * operand->step;
}

static ALWAYS_INLINE void multiply_operands(const Cursor *cursor, uint32_t value,
                                            double *restrict product) {
  uint32_t count = cursor->bucket->block;
  for (uint32_t j = 0; j < cursor->bucket->operands.count; j++) {
    const Operand *operand = &cursor->bucket->operands.at[j];
    const double *restrict from = cursor->pass->values[operand->table] + start_of(cursor, j, value);
    if (cursor->pass->arithmetic != AS_WEIGHTS)
      for (uint32_t i = 0; i < count; i++)
        product[i] += from[offset_of(operand, i)];
    else if (operand->offsets)
      for (uint32_t i = 0; i < count; i++)
        product[i] *= from[operand->offsets[i]];
    else if (operand->step)
      for (uint32_t i = 0; i < count; i++)
        product[i] *= from[i];
    else
      for (uint32_t i = 0; i < count; i++)
        product[i] *= from[0];
  }
}

// Brings the best entry to 1, so that long products stay in range.
static ALWAYS_INLINE double normalise(const Pass *pass, double *values, size_t count) {
  double best = zero_of(pass);
  if (pass->arithmetic == AS_WEIGHTS) {
    for (size_t i = 0; i < count; i++)
      best = cost_max(best, values[i]);
    if (best == 0 || (best > 0x1p-32 && best < 0x1p32))
      return 1;
    for (size_t i = 0; i < count; i++)
      values[i] /= best;
    return best;
  }
  for (size_t i = 0; i < count; i++)
    best = cost_min(best, values[i]);
  for (size_t i = 0; i < count && !isinf(best); i++)
    values[i] -= best;
  return isinf(best) ? 0 : best;
}

VECTORISED static void sum_out(Pass *pass, const TableBucket *bucket) {
  Cursor cursor;
  cursor_open(&cursor, pass, bucket);
  double *all = pass->values[bucket->result] = new_values(pass, cursor.result->size);
  double product[LARGEST_BLOCK];
  uint32_t count = bucket->block;
  for (double *restrict sums = all; sums < all + cursor.result->size;
       sums += count, next_block(&cursor)) {
    for (uint32_t value = 0; value < pass->circuit->sizes[bucket->variable]; value++) {
      fill(product, count, pass->arithmetic == AS_WEIGHTS);
      multiply_operands(&cursor, value, product);
      if (pass->arithmetic == AS_WEIGHTS)
        for (uint32_t i = 0; i < count; i++)
          sums[i] += product[i];
      else if (pass->arithmetic == AS_LEAST_COSTS || bucket->is_chosen)
        for (uint32_t i = 0; i < count; i++)
          sums[i] = cost_min(sums[i], product[i]);
      else
        for (uint32_t i = 0; i < count; i++)
          sums[i] = sum_of_costs(sums[i], product[i]);
    }
  }
  pass->scales[bucket->result] = normalise(pass, all, cursor.result->size);
}

Wide pass_forward(Pass *pass, bool keeps_values) {
  const Circuit *circuit = pass->circuit;
  Wide total = WIDE_ONE;
  for (const TableBucket *bucket = circuit->buckets.at;
       bucket && bucket < circuit->buckets.at + circuit->buckets.count; bucket++) {
    sum_out(pass, bucket);
    total = wide_times(total, wide_in(pass, pass->scales[bucket->result]));
    for (uint32_t i = 0; i < bucket->operands.count && !keeps_values; i++) {
      uint32_t table = bucket->operands.at[i].table;
      pool_give_back(pass->pool, pass->values[table],
                     circuit->tables.at[table].size * sizeof(double));
    }
  }
  for (uint32_t i = 0; i < circuit->tables.count; i++)
    if (circuit->tables.at[i].scope.count == 0)
      total = wide_times(total, wide_in(pass, pass->values[i][0]));
  return total;
}

static inline double sum_of_block(const double *flow, uint32_t count) {
  double sums[4] = {0};
  uint32_t i = 0;
  for (; i + 4 <= count; i += 4)
    for (uint32_t lane = 0; lane < 4; lane++)
      sums[lane] += flow[i + lane];
  for (; i < count; i++)
    sums[0] += flow[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static ALWAYS_INLINE void hand_down(const Cursor *cursor, uint32_t value,
                                    const double *restrict flow, double **flows, double *marginal) {
  uint32_t count = cursor->bucket->block;
  bool is_cost = cursor->pass->arithmetic != AS_WEIGHTS;
  double sum = is_cost ? COST_INFINITE : sum_of_block(flow, count);
  for (uint32_t i = 0; i < count && is_cost; i++)
    sum = sum_of_costs(sum, flow[i]);
  marginal[value] = is_cost ? sum_of_costs(marginal[value], sum) : marginal[value] + sum;
  for (uint32_t j = 0; j < cursor->bucket->operands.count; j++) {
    const Operand *operand = &cursor->bucket->operands.at[j];
    if (!flows[operand->table])
      continue;
    double *restrict to = flows[operand->table] + start_of(cursor, j, value);
    if (is_cost)
      for (uint32_t i = 0; i < count; i++)
        to[offset_of(operand, i)] = sum_of_costs(to[offset_of(operand, i)], flow[i]);
    else if (operand->offsets)
      for (uint32_t i = 0; i < count; i++)
        to[operand->offsets[i]] += flow[i];
    else if (operand->step)
      for (uint32_t i = 0; i < count; i++)
        to[i] += flow[i];
    else
      to[0] += sum;
  }
}

// The flow of an entry is the probability of the worlds that use it. Only sums and products are
// taken, so a small one is as exact as a large one.
VECTORISED static void flow_back(const Pass *pass, const TableBucket *bucket, double **flows,
                                 double *marginal) {
  Cursor cursor;
  cursor_open(&cursor, pass, bucket);
  const double *sums = pass->values[bucket->result];
  double scale = pass->scales[bucket->result];
  double flow[LARGEST_BLOCK];
  for (size_t first = 0; first < cursor.result->size; first += bucket->block, next_block(&cursor)) {
    double *restrict shares = flows[bucket->result] + first;
    if (pass->arithmetic == AS_WEIGHTS)
      for (uint32_t i = 0; i < bucket->block; i++)
        shares[i] /= sums[first + i] * scale + (sums[first + i] == 0);
    else
      for (uint32_t i = 0; i < bucket->block; i++)
        shares[i] -= isinf(shares[i]) ? 0 : sums[first + i] + scale;
    for (uint32_t value = 0; value < pass->circuit->sizes[bucket->variable]; value++) {
      memcpy(flow, shares, bucket->block * sizeof *flow);
      multiply_operands(&cursor, value, flow);
      hand_down(&cursor, value, flow, flows, marginal);
    }
  }
}

static Wide probability_of(const Pass *pass, Finding finding, double *const *marginals) {
  if (finding.variable == NO_VARIABLE)
    return finding.is_negated ? WIDE_ZERO : WIDE_ONE;
  if (!finding.is_negated)
    return wide_in(pass, marginals[finding.variable][finding.value]);
  Wide sum = WIDE_ZERO;
  for (uint32_t value = 0; value < pass->circuit->sizes[finding.variable]; value++)
    if (value != finding.value)
      sum = wide_plus(sum, wide_in(pass, marginals[finding.variable][value]));
  return sum;
}

static void add_derivatives(const Pass *pass, const CircuitTable *table, const double *flows,
                            const Wide *weights, Wide *derivatives) {
  for (size_t i = 0; i < table->size; i++) {
    Signal entry = table->entries[i];
    if (entry > SIGNAL_FALSE && flows[i] != zero_of(pass))
      derivatives[entry] =
          wide_plus(derivatives[entry], wide_over(wide_in(pass, flows[i]), weights[entry]));
  }
}

void pass_backward(const Pass *pass, const Wide *weights, Wide *asked, Wide *derivatives) {
  const Circuit *circuit = pass->circuit;
  double **flows = POOL_ARRAY(pass->pool, double *, circuit->tables.count);
  double **marginals = POOL_ARRAY(pass->pool, double *, circuit->variable_count);
  for (uint32_t i = 0; i < circuit->tables.count; i++) {
    if (circuit->tables.at[i].scope.count == 0) {
      flows[i] = new_values(pass, 1);
      flows[i][0] = pass->arithmetic == AS_WEIGHTS;
    }
  }
  for (uint32_t turn = circuit->buckets.count; turn-- > 0;) {
    const TableBucket *bucket = &circuit->buckets.at[turn];
    for (uint32_t i = 0; i < bucket->operands.count; i++) {
      const CircuitTable *table = &circuit->tables.at[bucket->operands.at[i].table];
      if (derivatives || !table->entries)
        flows[bucket->operands.at[i].table] = new_values(pass, table->size);
    }
    marginals[bucket->variable] = new_values(pass, circuit->sizes[bucket->variable]);
    flow_back(pass, bucket, flows, marginals[bucket->variable]);
    size_t bytes = circuit->tables.at[bucket->result].size * sizeof(double);
    pool_give_back(pass->pool, flows[bucket->result], bytes);
    pool_give_back(pass->pool, pass->values[bucket->result], bytes);
  }
  for (uint32_t i = 0; asked && i < circuit->asked.count; i++)
    asked[i] = probability_of(pass, circuit->asked.at[i], marginals);
  for (uint32_t i = 0; derivatives && i < circuit->tables.count; i++)
    if (circuit->tables.at[i].entries)
      add_derivatives(pass, &circuit->tables.at[i], flows[i], weights, derivatives);
}
