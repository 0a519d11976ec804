// Checks a learnt clause by reverse unit propagation, on the reasons of the trail.
#include "sat/trail.h"

static void audit_budget(Sat *sat, AtomId refused, uint32_t detail) {
  const Budget *budget = &sat->budgets[detail % BUDGETS];
  Cost sum = budget->offset + budget->weights.at[refused];
  for (uint32_t i = 0; i + 1 < sat->explained.count; i++)
    sum += budget->weights.at[atom_of(sat->explained.at[i])];
  assert(sum > sat->bound);
  (void)sum;
}

static bool has_false_reason(Sat *sat, Literal literal, const bool *is_false) {
  Reason reason = var_of(sat, literal)->reason;
  if (reason == NO_REASON)
    return false;
  sat->explained.count = 0;
  explain(sat, atom_of(literal));
  if ((reason & 3) == BY_BUDGET)
    audit_budget(sat, atom_of(literal), reason >> 2);
  bool holds = true;
  for (uint32_t i = 0; i < sat->explained.count; i++) {
    assert(sat_denies(sat, sat->explained.at[i]));
    holds &= is_false[sat->explained.at[i]];
  }
  return holds;
}

void audit_clause(Sat *sat, const Literals *clause, const Literal *conflict, uint32_t count) {
  Pool *pool = pool_open(sat->pool->control);
  Effort effort = sat->effort;
  bool *is_false = POOL_ARRAY(pool, bool, sat->truth.count);
  for (uint32_t i = 0; i < clause->count; i++)
    is_false[clause->at[i]] = true;
  for (uint32_t i = 0; i < sat->trail.count; i++) {
    Literal literal = sat->trail.at[i];
    is_false[negated(literal)] |=
        level_of(sat, literal) == 0 || has_false_reason(sat, literal, is_false);
  }
  bool follows = true;
  for (uint32_t i = 0; i < count; i++)
    follows &= is_false[conflict[i]];
  assert(follows);
  (void)follows;
  sat->effort = effort;
  pool_close(pool);
}
