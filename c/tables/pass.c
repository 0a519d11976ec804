#include "tables/cursor.h"

Pass pass_open(Pool *pool, const BucketTree *tree, Arithmetic arithmetic) {
  assert(arithmetic == AS_LEAST_COSTS || tree_is_exact(tree));
  return (Pass){tree, pool, arithmetic, .values = POOL_ARRAY(pool, double *, tree->factors.count),
                .scales = POOL_ARRAY(pool, double, tree->factors.count)};
}

// Brings the best entry to 1, so that long products stay in range. Least costs stay as they are,
// since rounding must not raise a bound.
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
  for (size_t i = 0; i < count && pass->arithmetic == AS_COSTS; i++)
    best = cost_min(best, values[i]);
  for (size_t i = 0; i < count && !isinf(best); i++)
    values[i] -= best;
  return isinf(best) ? 0 : best;
}

VECTORISED static void sum_out(Pass *pass, const Bucket *bucket) {
  Cursor cursor;
  cursor_open(&cursor, pass, bucket);
  double *all = pass->values[bucket->result] = new_values(pass, cursor.result->size);
  double product[LARGEST_BLOCK];
  uint32_t count = bucket->block;
  bool takes_least =
      pass->arithmetic == AS_LEAST_COSTS || (pass->is_chosen && pass->is_chosen[bucket->variable]);
  for (double *restrict sums = all; sums < all + cursor.result->size;
       sums += count, next_block(&cursor)) {
    for (uint32_t value = 0; value < pass->tree->sizes[bucket->variable]; value++) {
      fill(product, count, pass->arithmetic == AS_WEIGHTS);
      multiply_operands(&cursor, bucket->operands.count, value, product);
      if (pass->arithmetic == AS_WEIGHTS)
        for (uint32_t i = 0; i < count; i++)
          sums[i] += product[i];
      else if (takes_least)
        for (uint32_t i = 0; i < count; i++)
          sums[i] = cost_min(sums[i], product[i]);
      else
        for (uint32_t i = 0; i < count; i++)
          sums[i] = sum_of_costs(sums[i], product[i]);
    }
  }
  pass->scales[bucket->result] = normalise(pass, all, cursor.result->size);
}

// Gives each entry of a mini-bucket's last operand the least that the others cost there.
VECTORISED static void find_least_costs(Pass *pass, const Bucket *bucket) {
  Cursor cursor;
  cursor_open(&cursor, pass, bucket);
  uint32_t last = bucket->operands.count - 1;
  const Operand *shift = &bucket->operands.at[last];
  double *all = pass->values[shift->factor] =
      new_values(pass, pass->tree->factors.at[shift->factor].size);
  double sums[LARGEST_BLOCK];
  for (size_t done = 0; done < cursor.result->size; done += bucket->block, next_block(&cursor)) {
    for (uint32_t value = 0; value < pass->tree->sizes[bucket->variable]; value++) {
      double *restrict least = all + start_of(&cursor, last, value);
      fill(sums, bucket->block, 0);
      multiply_operands(&cursor, last, value, sums);
      for (uint32_t i = 0; i < bucket->block; i++)
        least[offset_of(shift, i)] = cost_min(least[offset_of(shift, i)], sums[i]);
    }
  }
}

static FactorId shift_of(const Bucket *bucket) { return VECTOR_LAST(bucket->operands).factor; }

// Shifts costs between mini-buckets until they agree on the least cost of each choice of their
// common variables. Their sum stays the same, but less of it is lost (Ihler and others 2012).
static void match_marginals(Pass *pass, const Bucket *first) {
  const Bucket *end = first + first->siblings;
  for (const Bucket *mini = first; mini < end; mini++)
    find_least_costs(pass, mini);
  for (size_t index = 0; index < pass->tree->factors.at[shift_of(first)].size; index++) {
    Cost mean = 0;
    for (const Bucket *mini = first; mini < end; mini++)
      mean += pass->values[shift_of(mini)][index] / first->siblings;
    for (const Bucket *mini = first; mini < end; mini++) {
      Cost *own = &pass->values[shift_of(mini)][index];
      *own = isinf(mean) ? mean : mean - *own;
    }
  }
}

void pass_forward(Pass *pass, bool keeps_values) {
  const BucketTree *tree = pass->tree;
  for (uint32_t place = 0; place < tree->buckets.count; place++) {
    const Bucket *bucket = &tree->buckets.at[place];
    if (bucket->siblings > 1 && !pass->values[shift_of(bucket)])
      match_marginals(pass, bucket);
    sum_out(pass, bucket);
    for (uint32_t i = 0; i < bucket->operands.count && !keeps_values; i++) {
      FactorId factor = bucket->operands.at[i].factor;
      pool_give_back(pass->pool, pass->values[factor],
                     tree->factors.at[factor].size * sizeof(double));
    }
  }
}

void pass_add_costs(const Pass *pass, const Bucket *bucket, uint32_t *values, Cost *costs) {
  values[bucket->variable] = 0;
  for (uint32_t i = 0; i < bucket->operands.count; i++) {
    const Operand *operand = &bucket->operands.at[i];
    const double *first =
        pass->values[operand->factor] + index_in(pass->tree, operand->factor, values);
    for (uint32_t value = 0; value < pass->tree->sizes[bucket->variable]; value++)
      costs[value] += first[value * operand->own_stride];
  }
}
