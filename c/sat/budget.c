// Keeps the cost of an assignment within bounds, and explains what that refuses.
#include <stdlib.h>

#include "sat/trail.h"

int heaviest_first(const void *a, const void *b) {
  const Weighted *left = a;
  const Weighted *right = b;
  if (left->weight != right->weight)
    return left->weight > right->weight ? -1 : 1;
  return (left->atom > right->atom) - (left->atom < right->atom);
}

void sat_set_budget(Sat *sat, uint32_t which, const Cost *weights, uint32_t count, Cost offset) {
  assert(sat_level(sat) == 0);
  Budget *budget = &sat->budgets[which];
  budget->heaviest.count = budget->weights.count = budget->refused = 0;
  budget->offset = offset;
  for (AtomId atom = 0; atom < count; atom++) {
    VECTOR_PUSH(sat->pool, budget->weights, weights[atom]);
    if (weights[atom] > 0)
      VECTOR_PUSH(sat->pool, budget->heaviest, (Weighted){atom, weights[atom]});
  }
  if (budget->heaviest.count > 1)
    qsort(budget->heaviest.at, budget->heaviest.count, sizeof(Weighted), heaviest_first);
  sat->budgets[0].spent.count = sat->budgets[1].spent.count = sat->weighed = 0;
  sat_spend(sat, 16 * (Effort)count);
}

void sat_renew_guard(Sat *sat) {
  sat_backtrack(sat, 0);
  if (sat->guard != NO_LITERAL) {
    sat_add(sat, (Literal[]){negated(sat->guard)}, 1);
    sat->most_learnt = sat->arena.count > 0 && sat->learnt_count > 0 ? 0 : sat->most_learnt;
  }
  sat->closed = 0;
  sat->guard = positive(sat_add_atom(sat));
  sat_assume(sat, &sat->guard, 1);
}

static Cost spent_by(const Budget *budget, uint32_t count) {
  return count > 0 ? budget->spent.at[count - 1].weight : budget->offset;
}

// The explanation leaves out the latest atoms, for as long as the remaining ones still exceed the
// budget.
void budget_explain(Sat *sat, Literals *clause, uint32_t detail, AtomId refused) {
  const Budget *budget = &sat->budgets[detail % BUDGETS];
  uint32_t count = detail / BUDGETS;
  Cost total = spent_by(budget, count) + (refused == NO_ATOM ? 0 : budget->weights.at[refused]);
  Cost surplus = total - cost_slack(total) - sat->bound;
  sat->effort += 2 * (Effort)count;
  while (count-- > 0) {
    AtomId atom = budget->spent.at[count].atom;
    if (budget->weights.at[atom] < surplus)
      surplus -= budget->weights.at[atom];
    else
      VECTOR_PUSH(sat->pool, *clause, negative(atom));
  }
  VECTOR_PUSH(sat->pool, *clause, negated(sat->guard));
}

static void weigh(Sat *sat, Budget *budget) {
  for (uint32_t i = sat->weighed; i < sat->trail.count; i++) {
    AtomId atom = atom_of(sat->trail.at[i]);
    if (is_negative(sat->trail.at[i]) || atom >= budget->weights.count ||
        budget->weights.at[atom] == 0)
      continue;
    Cost sum = spent_by(budget, budget->spent.count) + budget->weights.at[atom];
    VECTOR_PUSH(sat->pool, budget->spent, (Weighted){atom, sum});
  }
}

static bool enforce(Sat *sat, uint32_t which) {
  Budget *budget = &sat->budgets[which];
  uint32_t detail = budget->spent.count * BUDGETS + which;
  Cost left = sat->bound - spent_by(budget, budget->spent.count);
  if (left < 0) {
    sat->conflict.count = 0;
    budget_explain(sat, &sat->conflict, detail, NO_ATOM);
    return false;
  }
  for (; budget->refused < budget->heaviest.count; budget->refused++) {
    Weighted next = budget->heaviest.at[budget->refused];
    if (next.weight <= left)
      break;
    if (sat_is_open(sat, positive(next.atom)))
      sat_assign(sat, negative(next.atom), reason_of(BY_BUDGET, detail));
    sat->effort += 2;
  }
  return true;
}

bool budgets_enforce(Sat *sat) {
  if (!sat_is_guarded(sat))
    return true;
  for (uint32_t which = 0; which < BUDGETS; which++)
    if (sat->budgets[which].heaviest.count > 0)
      weigh(sat, &sat->budgets[which]);
  sat->weighed = sat->trail.count;
  return enforce(sat, 0) && enforce(sat, 1);
}

void budgets_backtrack(Sat *sat, const LevelStart *start) {
  for (uint32_t which = 0; which < BUDGETS; which++) {
    Budget *budget = &sat->budgets[which];
    while (budget->spent.count > 0 && sat_is_open(sat, positive(VECTOR_LAST(budget->spent).atom)))
      budget->spent.count--;
    budget->refused = start->refused[which];
  }
  sat->weighed = sat->weighed < start->assigned ? sat->weighed : start->assigned;
}
