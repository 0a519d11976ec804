// Counts derivations bottom-up, in as many digits as it takes.
#include "survey/survey.h"

typedef uint32_t Digit;

typedef struct {
  const Digit *digits;
  uint32_t length;
} Count;

typedef VECTOR(Digit) Sum;

static void add_product(Pool *pool, Sum *sum, Count left, Count right) {
  while (sum->count < left.length + right.length)
    VECTOR_PUSH(pool, *sum, 0);
  for (uint32_t i = 0; i < left.length; i++) {
    uint64_t carry = 0;
    for (uint32_t j = 0; j < right.length || carry > 0; j++) {
      if (i + j == sum->count)
        VECTOR_PUSH(pool, *sum, 0);
      carry += sum->at[i + j] + (j < right.length ? (uint64_t)left.digits[i] * right.digits[j] : 0);
      sum->at[i + j] = (Digit)carry;
      carry >>= 32;
    }
    control_tick(pool->control);
  }
}

Term survey_count(const Forest *forest) {
  static const Digit unit = 1;
  const Count one = {&unit, 1};
  if (forest->is_cyclic)
    return TERM_NIL;
  Pool *pool = forest->pool;
  Count *counts = pool_take(pool, forest->edges.count * sizeof *counts);
  Sum sum = {0};
  VECTOR_RESERVE(pool, sum, 2);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    sum.count = 0;
    for (const Link *link = edge->links; link; link = link->next)
      add_product(pool, &sum, link->left ? counts[edge_id(link->left)] : one,
                  link->right ? counts[edge_id(link->right)] : one);
    while (sum.count > 0 && VECTOR_LAST(sum) == 0)
      sum.count--;
    size_t bytes = sum.count * sizeof(Digit);
    counts[id] = edge_is_leaf(edge) ? one : (Count){pool_copy(pool, sum.at, bytes), sum.count};
  }
  Term *digits = POOL_ARRAY(pool, Term, sum.count);
  for (uint32_t i = 0; i < sum.count; i++)
    digits[i] = integer_term(sum.at[i]);
  return store_compound(&forest->chart->setting->store, TERM_TUPLE, sum.count, digits);
}
