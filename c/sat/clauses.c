// The store of clauses: adding them at any level, and forgetting the least useful.
#include "sat/trail.h"

enum { LASTING_GLUE = 2, MOST_GLUE = 63 };

static void watch(Sat *sat, const Literal *literals, ClauseRef ref) {
  push_watch(sat, literals[0], (Watch){literals[1], ref});
  push_watch(sat, literals[1], (Watch){literals[0], ref});
}

Reason clauses_attach(Sat *sat, const Literal *literals, uint32_t count, uint32_t glue) {
  if (count == 1)
    return NO_REASON;
  if (count == 2) {
    watch(sat, literals, PAIR);
    return reason_of(BY_PAIR, literals[1]);
  }
  ClauseRef ref = sat->arena.count;
  if (ref >> 29)
    control_fail(sat->pool->control, FAULT_MEMORY);
  VECTOR_RESERVE(sat->pool, sat->arena, (size_t)ref + CLAUSE_WORDS + count);
  sat->arena.count += CLAUSE_WORDS + count;
  Clause *clause = clause_at(sat, ref);
  *clause = (Clause){count, (uint16_t)(glue < MOST_GLUE ? glue : MOST_GLUE), false, 2};
  for (uint32_t i = 0; i < count; i++)
    clause->is_guarded |= literals[i] == negated(sat->guard);
  memcpy(clause->literals, literals, count * sizeof *literals);
  sat->learnt_count += glue > LASTING_GLUE;
  watch(sat, literals, ref);
  return reason_of(BY_CLAUSE, ref);
}

// Leaves in `added` the literals that are not false for good. False if the clause always holds.
static bool tidy(Sat *sat, const Literal *literals, uint32_t count) {
  Literals *added = &sat->added;
  bool is_needed = true;
  added->count = 0;
  VECTOR_RESERVE(sat->pool, *added, count);
  for (uint32_t i = 0; i < count; i++) {
    Var *var = var_of(sat, literals[i]);
    if (!sat_is_open(sat, literals[i]) && var->level == 0) {
      is_needed &= sat_denies(sat, literals[i]);
    } else if (!var->is_seen) {
      var->is_seen = true;
      added->at[added->count++] = literals[i];
    } else {
      for (uint32_t j = 0; j < added->count; j++)
        is_needed &= added->at[j] != negated(literals[i]);
    }
  }
  for (uint32_t i = 0; i < added->count; i++)
    var_of(sat, added->at[i])->is_seen = false;
  return is_needed;
}

static Level falsified_at(const Sat *sat, Literal literal) {
  return sat_denies(sat, literal) ? level_of(sat, literal) : UINT32_MAX;
}

static void bring_forward(const Sat *sat, Literal *literals, uint32_t count) {
  uint32_t best = 0;
  for (uint32_t i = 1; i < count && sat_denies(sat, literals[best]); i++)
    if (falsified_at(sat, literals[i]) > falsified_at(sat, literals[best]))
      best = i;
  Literal first = literals[0];
  literals[0] = literals[best];
  literals[best] = first;
}

void clauses_insert(Sat *sat, const Literal *literals, uint32_t count, uint32_t glue) {
  if (!tidy(sat, literals, count))
    return;
  Literal *clause = sat->added.at;
  count = sat->added.count;
  sat->is_unsatisfiable |= count == 0;
  if (count == 0)
    return;
  bring_forward(sat, clause, count);
  if (count > 1)
    bring_forward(sat, clause + 1, count - 1);
  Level second = count > 1 ? falsified_at(sat, clause[1]) : 0;
  if (second != UINT32_MAX && falsified_at(sat, clause[0]) == second)
    sat_backtrack(sat, second - 1);
  else if (!sat_holds(sat, clause[0]) || level_of(sat, clause[0]) > second)
    sat_backtrack(sat, second);
  Reason reason = clauses_attach(sat, clause, count, glue);
  if (sat_is_open(sat, clause[0]) && (count == 1 || sat_denies(sat, clause[1])))
    sat_assign(sat, clause[0], reason);
  sat_spend(sat, 4 * (Effort)count);
}

void sat_add(Sat *sat, const Literal *literals, uint32_t count) {
  clauses_insert(sat, literals, count, 0);
}

void sat_add_pair(Sat *sat, Literal first, Literal second) {
  sat_add(sat, (Literal[]){first, second}, 2);
}

// A long list gets a ladder of atoms, each of which says that an earlier literal holds (Sinz 2005).
void sat_add_at_most_one(Sat *sat, const Literal *literals, uint32_t count) {
  Literal earlier = count > 0 ? literals[0] : NO_LITERAL;
  for (uint32_t i = 1; i < count; i++) {
    if (count < FEWEST_FOR_A_LADDER) {
      for (uint32_t j = 0; j < i; j++)
        sat_add_pair(sat, negated(literals[i]), negated(literals[j]));
      continue;
    }
    Literal rung = positive(sat_add_atom(sat));
    sat_add_pair(sat, negated(earlier), negated(literals[i]));
    sat_add_pair(sat, negated(earlier), rung);
    sat_add_pair(sat, negated(literals[i]), rung);
    earlier = rung;
  }
}

static ClauseRef after(const Sat *sat, ClauseRef ref) {
  return ref + CLAUSE_WORDS + clause_at(sat, ref)->size;
}

// Gives the glue at which half of the learnt clauses are reached, and how many have to go there.
static uint32_t median_glue(const Sat *sat, uint32_t *surplus) {
  uint32_t counts[MOST_GLUE + 1] = {0};
  for (ClauseRef ref = 0; ref < sat->arena.count; ref = after(sat, ref))
    counts[clause_at(sat, ref)->glue]++;
  uint32_t glue = MOST_GLUE;
  for (*surplus = sat->learnt_count / 2; glue > LASTING_GLUE + 1 && counts[glue] < *surplus; glue--)
    *surplus -= counts[glue];
  return glue;
}

static bool holds_for_good(const Sat *sat, const Clause *clause) {
  for (uint32_t i = 0; i < clause->size; i++)
    if (sat_holds(sat, clause->literals[i]) && level_of(sat, clause->literals[i]) == 0)
      return true;
  return false;
}

static void keep_only_pairs(Sat *sat) {
  for (Literal literal = 0; literal < sat->watches.count; literal++) {
    Watches *watches = &sat->watches.at[literal];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < watches->count; i++)
      if (watches->at[i].clause == PAIR)
        watches->at[kept++] = watches->at[i];
    watches->count = kept;
  }
}

void clauses_forget(Sat *sat) {
  uint32_t surplus;
  uint32_t median = median_glue(sat, &surplus);
  ClauseRef kept = 0;
  keep_only_pairs(sat);
  sat->learnt_count = 0;
  for (ClauseRef ref = 0, next; ref < sat->arena.count; ref = next) {
    const Clause *clause = clause_at(sat, ref);
    Var *first = var_of(sat, clause->literals[0]);
    next = after(sat, ref);
    if (sat_holds(sat, clause->literals[0]) && first->level > 0 &&
        first->reason == reason_of(BY_CLAUSE, ref)) {
      first->reason = reason_of(BY_CLAUSE, kept);
    } else if (clause->glue == median && surplus > 0) {
      surplus--;
      continue;
    } else if (clause->glue > median || holds_for_good(sat, clause)) {
      continue;
    }
    sat->learnt_count += clause->glue > LASTING_GLUE;
    memmove(clause_at(sat, kept), clause, (next - ref) * sizeof(uint32_t));
    watch(sat, clause_at(sat, kept)->literals, kept);
    kept += next - ref;
  }
  sat->arena.count = kept;
  // The limit has to grow, or a search could forget and learn the same clauses for ever.
  sat->most_learnt += sat->most_learnt / LEARNT_GROWTH_DIVISOR + 1;
  if (sat->most_learnt < 2 * sat->learnt_count + FEWEST_LEARNT / 8)
    sat->most_learnt = 2 * sat->learnt_count + FEWEST_LEARNT / 8;
  sat_spend(sat, kept + sat->watches.count);
}
