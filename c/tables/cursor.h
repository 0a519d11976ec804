// The inner loops of a pass, which go through a bucket's result a block at a time.
#ifndef ABDUCE_CURSOR_H
#define ABDUCE_CURSOR_H

#include "base/simd.h"
#include "tables/pass.h"

typedef struct {
  const Pass *pass;
  const Bucket *bucket;
  const Factor *result;
  size_t *bases; // by operand
  uint32_t values[WIDEST_FACTOR];
} Cursor;

static inline Cost sum_of_costs(Cost a, Cost b) {
  return isinf(cost_max(a, b)) ? cost_min(a, b) : cost_min(a, b) - log1p(exp(-fabs(a - b)));
}

static inline double zero_of(const Pass *pass) {
  return pass->arithmetic == AS_WEIGHTS ? 0 : COST_INFINITE;
}

static inline void fill(double *values, size_t count, double value) {
  for (size_t i = 0; i < count; i++)
    values[i] = value;
}

static inline double *new_values(const Pass *pass, size_t count) {
  double *values = pool_borrow(pass->pool, count * sizeof *values);
  fill(values, count, zero_of(pass));
  return values;
}

static inline void cursor_open(Cursor *cursor, const Pass *pass, const Bucket *bucket) {
  cursor->pass = pass;
  cursor->bucket = bucket;
  cursor->result = &pass->tree->factors.at[bucket->result];
  cursor->bases = POOL_ARRAY(pass->pool, size_t, bucket->operands.count);
  memset(cursor->values, 0, bucket->outer_width * sizeof *cursor->values);
}

static inline void next_block(Cursor *cursor) {
  const Bucket *bucket = cursor->bucket;
  cursor->pass->pool->control->fuel -= (int32_t)(bucket->block / 16);
  control_tick(cursor->pass->pool->control);
  for (uint32_t place = bucket->outer_width; place-- > 0;) {
    size_t size = cursor->pass->tree->sizes[cursor->result->scope.at[place]];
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

static ALWAYS_INLINE double combined(bool is_cost, double a, double b) {
  return is_cost ? a + b : a * b;
}

static ALWAYS_INLINE void combine_block(bool is_cost, const Operand *operand,
                                        const double *restrict from, double *restrict product,
                                        uint32_t count) {
  if (operand->offsets)
    for (uint32_t i = 0; i < count; i++)
      product[i] = combined(is_cost, product[i], from[operand->offsets[i]]);
  else if (operand->step)
    for (uint32_t i = 0; i < count; i++)
      product[i] = combined(is_cost, product[i], from[i]);
  else
    for (uint32_t i = 0; i < count; i++)
      product[i] = combined(is_cost, product[i], from[0]);
}

// Multiplies a block by so many of the operands, for one value of the bucket's variable.
static ALWAYS_INLINE void multiply_operands(const Cursor *cursor, uint32_t operands, uint32_t value,
                                            double *restrict product) {
  for (uint32_t j = 0; j < operands; j++) {
    const Operand *operand = &cursor->bucket->operands.at[j];
    const double *from = cursor->pass->values[operand->factor] + start_of(cursor, j, value);
    if (cursor->pass->arithmetic == AS_WEIGHTS)
      combine_block(false, operand, from, product, cursor->bucket->block);
    else
      combine_block(true, operand, from, product, cursor->bucket->block);
  }
}

#endif
