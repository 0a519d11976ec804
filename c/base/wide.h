// Numbers that are not negative, with an exponent of their own. The probability of 2,000
// observations underflows a double, and logarithms would make each sum slow.
#ifndef ABDUCE_WIDE_H
#define ABDUCE_WIDE_H

#include <stdbool.h>

#include "base/cost.h"

typedef struct {
  double digits; // 0, or from 2^-128 to 2^128
  double scale;  // the power of 2^256 that they are multiplied by: whole, or minus infinity
} Wide;

#define WIDE_ZERO ((Wide){0, -INFINITY})
#define WIDE_ONE ((Wide){1, 0})
#define WIDE_SCALE_COST 177.445678223345999 // the logarithm of 2^256

static inline bool wide_is_zero(Wide number) { return number.digits == 0; }

static inline Wide wide_rescaled(double digits, double scale) {
  if (digits >= 0x1p128)
    return (Wide){digits * 0x1p-256, scale + 1};
  return digits < 0x1p-128 ? (Wide){digits * 0x1p256, scale - 1} : (Wide){digits, scale};
}

static inline Wide wide_of(double value) {
  if (!(value > 0))
    return WIDE_ZERO;
  Wide number = {value, 0};
  for (int step = 0; step < 4; step++)
    number = wide_rescaled(number.digits, number.scale);
  return number;
}

// The probability that a cost stands for.
static inline Wide wide_of_cost(Cost cost) {
  if (isinf(cost))
    return WIDE_ZERO;
  double scale = round(-cost / WIDE_SCALE_COST);
  double rest =
      fmax(-WIDE_SCALE_COST / 2, fmin(-cost - scale * WIDE_SCALE_COST, WIDE_SCALE_COST / 2));
  return wide_rescaled(exp(rest), scale);
}

static inline Cost wide_cost(Wide number) {
  return wide_is_zero(number) ? COST_INFINITE
                              : 0 - (log(number.digits) + number.scale * WIDE_SCALE_COST);
}

static inline double wide_value(Wide number) {
  return number.scale == 0 ? number.digits
                           : ldexp(number.digits, 256 * (int)fmax(-8, fmin(number.scale, 8)));
}

static inline Wide wide_times(Wide a, Wide b) {
  return wide_rescaled(a.digits * b.digits, a.scale + b.scale);
}

static inline Wide wide_over(Wide a, Wide b) {
  return wide_rescaled(a.digits / b.digits, a.scale - b.scale);
}

static inline Wide wide_plus(Wide a, Wide b) {
  if (a.scale == b.scale)
    return wide_rescaled(a.digits + b.digits, a.scale);
  Wide large = a.scale > b.scale ? a : b;
  Wide small = a.scale > b.scale ? b : a;
  if (large.scale - small.scale > 1)
    return large;
  return wide_rescaled(large.digits + small.digits * 0x1p-256, large.scale);
}

static inline void wide_add(Wide *sum, Wide a, Wide b) { *sum = wide_plus(*sum, wide_times(a, b)); }

static inline double wide_ratio(Wide part, Wide whole) {
  return wide_value(wide_over(part, whole));
}

#endif
