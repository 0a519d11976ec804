// Fills the cheapest costs of all phrases, by their starts from right to left. What ends at one
// place is extended to all later ends at once, in loops that a compiler turns into vector
// instructions.
#include "base/simd.h"
#include "dense/dense.h"

typedef struct {
  Dense *dense;
  uint32_t start;
  float **partials;
  VECTOR(PrefixId) active;
} CostRow;

static void fill_with_infinity(float *costs, size_t count) {
  for (size_t i = 0; i < count; i++)
    costs[i] = INFINITY;
}

static float *partials_of(CostRow *row, PrefixId prefix) {
  Dense *dense = row->dense;
  if (!row->partials[prefix]) {
    uint32_t count = dense->stride - dense_first_end(row->start);
    row->partials[prefix] = pool_take(dense->pool, count * sizeof(float));
    fill_with_infinity(row->partials[prefix], count);
    VECTOR_PUSH(dense->pool, row->active, prefix);
  }
  return row->partials[prefix];
}

static ALWAYS_INLINE void lower(float *restrict costs, const float *restrict more, float before,
                                uint32_t count) {
  for (; count > 0; count -= LANES, costs += LANES, more += LANES) {
    for (int lane = 0; lane < LANES; lane++) {
      float cost = before + more[lane];
      costs[lane] = cost < costs[lane] ? cost : costs[lane];
    }
  }
}

static ALWAYS_INLINE void extend(CostRow *row, const Prefix *prefix, uint32_t middle, float cost) {
  const Dense *dense = row->dense;
  const bool *begins = dense->begins + (size_t)middle * dense->symbols.count;
  uint32_t first = dense_first_end(middle);
  for (const Extension *next = prefix->onward.at; next < prefix->onward.at + prefix->onward.count;
       next++) {
    if (!begins[next->symbol])
      continue;
    float *costs = is_rule(next)
                       ? dense_wholes(dense, row->start, next->target) + first
                       : partials_of(row, next->target) + (first - dense_first_end(row->start));
    lower(costs, dense_wholes(dense, middle, next->symbol) + first, cost + next->cost,
          dense->stride - first);
  }
}

static void apply_unary_rules(const CostRow *row, uint32_t end) {
  const Dense *dense = row->dense;
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = dense->unary.count; i-- > 0;) {
      const Extension *rule = &dense->unary.at[i];
      float cost = dense_wholes(dense, row->start, rule->symbol)[end] + rule->cost;
      float *head = &dense_wholes(dense, row->start, rule->target)[end];
      changed |= cost < *head;
      *head = cost < *head ? cost : *head;
    }
    control_tick(dense->pool->control);
  }
}

VECTORISED static void settle_span(CostRow *row, uint32_t end) {
  Dense *dense = row->dense;
  uint32_t place = end - dense_first_end(row->start);
  const Extensions *openings = &dense->prefixes.at[0].onward;
  apply_unary_rules(row, end);
  dense->pool->control->fuel -= (int32_t)(row->active.count / 16);
  for (SymbolNumber symbol = 0; symbol < dense->symbols.count; symbol++)
    dense->begins[(size_t)row->start * dense->symbols.count + symbol] |=
        dense_wholes(dense, row->start, symbol)[end] < INFINITY;
  for (uint32_t i = 0; i < openings->count; i++) {
    float cost = dense_wholes(dense, row->start, openings->at[i].symbol)[end];
    if (cost < INFINITY)
      partials_of(row, openings->at[i].target)[place] = cost;
  }
  for (uint32_t i = 0, count = row->active.count; i < count && end + 1 < dense->places.count; i++) {
    float cost = row->partials[row->active.at[i]][place];
    if (cost < INFINITY)
      extend(row, &dense->prefixes.at[row->active.at[i]], end, cost);
  }
}

static void make_arrays(Dense *dense) {
  Pool *pool = dense->pool;
  uint32_t length = dense->places.count - 1;
  dense->stride = length / LANES * LANES + LANES;
  size_t cells = (size_t)dense->places.count * dense->symbols.count * dense->stride;
  dense->wholes = pool_take(pool, cells * sizeof(float));
  fill_with_infinity(dense->wholes, cells);
  dense->partials = POOL_ARRAY(pool, float **, length);
  dense->begins = POOL_ARRAY(pool, bool, (size_t)dense->places.count * dense->symbols.count);
  dense->first_row = length;
}

bool dense_fill_row(Dense *dense) {
  if (!dense->wholes)
    make_arrays(dense);
  if (dense->first_row == 0)
    return true;
  Pool *pool = dense->pool;
  CostRow row = {dense, dense->first_row - 1,
                 .partials = POOL_ARRAY(pool, float *, dense->prefixes.count)};
  uint64_t word = map_get(&dense->numbers, term_arg(dense->places.at[row.start], 0), false).number;
  dense_wholes(dense, row.start, (SymbolNumber)word - 1)[row.start + 1] = 0;
  dense->partials[row.start] = row.partials;
  for (uint32_t end = row.start + 1; end < dense->places.count; end++)
    settle_span(&row, end);
  return --dense->first_row == 0;
}
