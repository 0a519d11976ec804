#include "base/linear.h"

#include "base/heap.h"
#include "base/map.h"

// A loop whose probability is this near to 1 cannot be told from one that is 1.
#define LEAST_PIVOT 1e-13

typedef VECTOR(uint32_t) Entries;

typedef struct {
  Entries row;    // the entries that add to it
  Entries column; // and those that read it
  uint32_t row_count;
  uint32_t column_count; // without those of unknowns that are gone
  SemiringValue loop;
  bool has_loop;
  bool is_wanted;
  bool is_gone;
} Unknown;

typedef struct {
  const Semiring *semiring;
  Pool *pool;
  Unknown *unknowns;
  Coefficients entries;
  Map places; // one past each entry, by its unknowns
  Coefficients backward;
} System;

static void add_entry(System *system, Coefficient entry) {
  const Semiring *semiring = system->semiring;
  Unknown *to = &system->unknowns[entry.to];
  Unknown *from = &system->unknowns[entry.from];
  control_tick(system->pool->control);
  if (to == from) {
    to->loop = to->has_loop ? semiring->plus(semiring, to->loop, entry.factor) : entry.factor;
    to->has_loop = true;
    return;
  }
  MapValue *place = map_at(system->pool, &system->places, entry.to, entry.from);
  if (place->number > 0) {
    SemiringValue *factor = &system->entries.at[place->number - 1].factor;
    *factor = semiring->plus(semiring, *factor, entry.factor);
    return;
  }
  VECTOR_PUSH(system->pool, to->row, system->entries.count);
  VECTOR_PUSH(system->pool, from->column, system->entries.count);
  VECTOR_PUSH(system->pool, system->entries, entry);
  place->number = system->entries.count;
  to->row_count++;
  from->column_count++;
}

// The most entries that eliminating it can add (Markowitz 1957).
static Cost fill_of(const Unknown *unknown) {
  return (Cost)unknown->row_count * unknown->column_count + (unknown->is_wanted ? 1e12 : 0);
}

static bool eliminate(System *system, Unknown *pivot, Pool *pool, Coefficients *forward) {
  const Semiring *semiring = system->semiring;
  if (pivot->has_loop && !semiring->star(&pivot->loop))
    return false;
  uint32_t number = (uint32_t)(pivot - system->unknowns);
  uint32_t first = system->backward.count;
  pivot->is_gone = true;
  if (pivot->has_loop)
    VECTOR_PUSH(pool, *forward, (Coefficient){number, number, pivot->loop});
  for (uint32_t i = 0; i < pivot->row.count; i++) {
    Coefficient entry = system->entries.at[pivot->row.at[i]];
    if (!system->unknowns[entry.from].is_gone) {
      entry.factor =
          pivot->has_loop ? semiring->times(semiring, pivot->loop, entry.factor) : entry.factor;
      system->unknowns[entry.from].column_count--;
      VECTOR_PUSH(system->pool, system->backward, entry);
    }
  }
  for (uint32_t i = 0; i < pivot->column.count; i++) {
    Coefficient use = system->entries.at[pivot->column.at[i]];
    if (system->unknowns[use.to].is_gone)
      continue;
    system->unknowns[use.to].row_count--;
    VECTOR_PUSH(pool, *forward, use);
    for (const Coefficient *part = system->backward.at + first;
         first < system->backward.count && part <= &VECTOR_LAST(system->backward); part++)
      add_entry(system, (Coefficient){use.to, part->from,
                                      semiring->times(semiring, use.factor, part->factor)});
  }
  return true;
}

bool semiring_eliminate(const Semiring *semiring, Pool *pool, uint32_t unknowns,
                        const bool *is_wanted, Coefficients *system) {
  Pool *scratch = pool_open(pool->control);
  System own = {semiring, scratch, .unknowns = POOL_ARRAY(scratch, Unknown, unknowns)};
  Heap waiting = {0};
  for (uint32_t i = 0; i < unknowns; i++)
    own.unknowns[i].is_wanted = is_wanted && is_wanted[i];
  for (uint32_t i = 0; i < system->count; i++)
    add_entry(&own, system->at[i]);
  for (uint32_t i = 0; i < unknowns; i++)
    heap_push(scratch, &waiting, fill_of(&own.unknowns[i]), &own.unknowns[i]);
  system->count = 0;
  bool converges = true;
  while (converges && waiting.slots.count > 0) {
    Unknown *pivot = heap_pop(&waiting);
    if (fill_of(pivot) > heap_least(&waiting))
      heap_push(scratch, &waiting, fill_of(pivot), pivot);
    else
      converges = eliminate(&own, pivot, pool, system);
  }
  while (own.backward.count > 0)
    VECTOR_PUSH(pool, *system, VECTOR_POP(own.backward));
  pool_close(scratch);
  return converges;
}

static SemiringValue plus(const Semiring *semiring, SemiringValue a, SemiringValue b) {
  (void)semiring;
  return (SemiringValue){wide_plus(a.number, b.number)};
}

static SemiringValue times(const Semiring *semiring, SemiringValue a, SemiringValue b) {
  (void)semiring;
  return (SemiringValue){wide_times(a.number, b.number)};
}

static bool star(SemiringValue *loop) {
  double left = 1 - wide_value(loop->number);
  loop->number = wide_of(1 / fmax(left, LEAST_PIVOT));
  return left >= LEAST_PIVOT;
}

bool linear_eliminate(Pool *pool, uint32_t unknowns, Coefficients *system) {
  return semiring_eliminate(&(Semiring){plus, times, star, NULL}, pool, unknowns, NULL, system);
}

static void substitute(Wide *to, const Wide *from, Wide factor) {
  *to = wide_plus(to == from ? WIDE_ZERO : *to, wide_times(factor, *from));
}

void linear_solve(const Coefficients *substitutions, Wide *x) {
  for (uint32_t i = 0; i < substitutions->count; i++)
    substitute(&x[substitutions->at[i].to], &x[substitutions->at[i].from],
               substitutions->at[i].factor.number);
}

void linear_solve_transposed(const Coefficients *substitutions, Wide *x) {
  for (uint32_t i = substitutions->count; i-- > 0;)
    substitute(&x[substitutions->at[i].from], &x[substitutions->at[i].to],
               substitutions->at[i].factor.number);
}
