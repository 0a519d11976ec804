// Hands the probability of each entry back down the buckets.
#include "tables/cursor.h"
#include "worlds/tables.h"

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
    if (!flows[operand->factor])
      continue;
    double *restrict to = flows[operand->factor] + start_of(cursor, j, value);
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
VECTORISED static void flow_back(const Pass *pass, const Bucket *bucket, double **flows,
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
    for (uint32_t value = 0; value < pass->tree->sizes[bucket->variable]; value++) {
      memcpy(flow, shares, bucket->block * sizeof *flow);
      multiply_operands(&cursor, bucket->operands.count, value, flow);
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
  for (uint32_t value = 0; value < pass->tree->sizes[finding.variable]; value++)
    if (value != finding.value)
      sum = wide_plus(sum, wide_in(pass, marginals[finding.variable][value]));
  return sum;
}

static void add_derivatives(const Pass *pass, const Signal *entries, size_t size,
                            const double *flows, const Wide *weights, Wide *derivatives) {
  for (size_t i = 0; i < size; i++)
    if (entries[i] > SIGNAL_FALSE && flows[i] != zero_of(pass))
      derivatives[entries[i]] = wide_plus(derivatives[entries[i]],
                                          wide_over(wide_in(pass, flows[i]), weights[entries[i]]));
}

void pass_backward(const Pass *pass, const Circuit *circuit, const Wide *weights, Wide *asked,
                   Wide *derivatives) {
  const BucketTree *tree = pass->tree;
  double **flows = POOL_ARRAY(pass->pool, double *, tree->factors.count);
  double **marginals = POOL_ARRAY(pass->pool, double *, circuit->variable_count);
  for (FactorId factor = 0; factor < tree->factors.count; factor++) {
    if (tree->factors.at[factor].scope.count == 0) {
      flows[factor] = new_values(pass, 1);
      flows[factor][0] = pass->arithmetic == AS_WEIGHTS;
    }
  }
  for (uint32_t turn = tree->buckets.count; turn-- > 0;) {
    const Bucket *bucket = &tree->buckets.at[turn];
    for (uint32_t i = 0; i < bucket->operands.count; i++) {
      FactorId factor = bucket->operands.at[i].factor;
      if (derivatives || factor >= tree->given_count)
        flows[factor] = new_values(pass, tree->factors.at[factor].size);
    }
    marginals[bucket->variable] = new_values(pass, tree->sizes[bucket->variable]);
    flow_back(pass, bucket, flows, marginals[bucket->variable]);
    size_t bytes = tree->factors.at[bucket->result].size * sizeof(double);
    pool_give_back(pass->pool, flows[bucket->result], bytes);
    pool_give_back(pass->pool, pass->values[bucket->result], bytes);
  }
  for (uint32_t i = 0; asked && i < circuit->asked.count; i++)
    asked[i] = probability_of(pass, circuit->asked.at[i], marginals);
  for (FactorId factor = 0; derivatives && factor < tree->given_count; factor++)
    add_derivatives(pass, circuit->entries.at[factor], tree->factors.at[factor].size, flows[factor],
                    weights, derivatives);
}
