// The trail: propagation, decisions and backtracking.
#include "sat/trail.h"

static void make_room(Sat *sat, uint32_t count) {
  Pool *pool = sat->pool;
  uint32_t old = sat->vars.count;
  assert(count > old && count < UINT32_MAX / 2);
  VECTOR_RESERVE(pool, sat->vars, count);
  VECTOR_RESERVE(pool, sat->truth, 2 * (size_t)count);
  VECTOR_RESERVE(pool, sat->watches, 2 * (size_t)count);
  VECTOR_RESERVE(pool, sat->trail, count);
  memset(sat->vars.at + old, 0, (count - old) * sizeof(Var));
  memset(sat->truth.at + positive(old), 0, positive(count - old) * sizeof(Truth));
  memset(sat->watches.at + positive(old), 0, positive(count - old) * sizeof(Watches));
  sat->vars.count = count;
  sat->truth.count = sat->watches.count = 2 * count;
}

Sat *sat_open(Pool *pool, uint32_t atom_count) {
  Sat *sat = POOL_NEW(pool, Sat);
  *sat = (Sat){pool, .guard = NO_LITERAL, .bump = 1, .most_learnt = FEWEST_LEARNT};
  make_room(sat, atom_count);
  return sat;
}

AtomId sat_add_atom(Sat *sat) {
  make_room(sat, sat->vars.count + 1);
  return sat->vars.count - 1;
}

static void set_conflict(Sat *sat, const Literal *literals, uint32_t count) {
  VECTOR_RESERVE(sat->pool, sat->conflict, count);
  memcpy(sat->conflict.at, literals, count * sizeof *literals);
  sat->conflict.count = count;
}

// The place of a literal past the watched ones that is not false, or 0.
static uint32_t find_watch(Sat *sat, Clause *clause) {
  const Truth *truth = sat->truth.at;
  uint32_t place = clause->searched;
  while (place < clause->size && truth[clause->literals[place]] == TRUTH_FALSE)
    place++;
  sat->effort += 4 + (place - clause->searched);
  if (place < clause->size)
    return clause->searched = place;
  for (place = 2; place < clause->searched; place++)
    if (truth[clause->literals[place]] != TRUTH_FALSE)
      return clause->searched = place;
  return 0;
}

static bool wake_watches(Sat *sat, Literal falsified) {
  const Truth *truth = sat->truth.at;
  Watches *watches = &sat->watches.at[falsified];
  Watch *kept = watches->at;
  bool holds = true;
  uint32_t count = watches->count;
  sat->effort += 6 + 2 * (Effort)count;
  if (count == 0)
    return true;
  for (const Watch *next = kept, *end = kept + count; next < end;) {
    Watch watch = *kept++ = *next++;
    if (truth[watch.blocker] == TRUTH_TRUE || !holds)
      continue;
    if (watch.clause == PAIR) {
      holds = truth[watch.blocker] == TRUTH_OPEN;
      if (holds)
        sat_assign(sat, watch.blocker, reason_of(BY_PAIR, falsified));
      else
        set_conflict(sat, (Literal[]){falsified, watch.blocker}, 2);
      continue;
    }
    Clause *clause = clause_at(sat, watch.clause);
    Literal other = clause->literals[0] ^ clause->literals[1] ^ falsified;
    kept[-1].blocker = other;
    if (truth[other] == TRUTH_TRUE)
      continue;
    uint32_t place = find_watch(sat, clause);
    clause->literals[0] = other;
    clause->literals[1] = place > 0 ? clause->literals[place] : falsified;
    if (place > 0) {
      clause->literals[place] = falsified;
      push_watch(sat, clause->literals[1], *--kept);
    } else if (truth[other] == TRUTH_OPEN) {
      sat_assign(sat, other, reason_of(BY_CLAUSE, watch.clause));
    } else {
      set_conflict(sat, clause->literals, clause->size);
      holds = false;
    }
  }
  watches->count = (uint32_t)(kept - watches->at);
  return holds;
}

static bool propagate(Sat *sat) {
  Effort before = sat->effort;
  bool holds = true;
  do {
    const Literal *trail = sat->trail.at;
    uint32_t place = sat->propagated;
    while (holds && place < sat->trail.count)
      holds = wake_watches(sat, negated(trail[place++]));
    sat->propagated = place;
    holds = holds && budgets_enforce(sat);
  } while (holds && sat->propagated < sat->trail.count);
  Effort spent = sat->effort - before;
  sat->effort = before;
  sat_spend(sat, spent + 1);
  return holds;
}

static void open_level(Sat *sat) {
  VECTOR_PUSH(sat->pool, sat->levels,
              (LevelStart){sat->trail.count,
                           sat->cursor,
                           {sat->budgets[0].refused, sat->budgets[1].refused}});
}

void sat_backtrack(Sat *sat, Level level) {
  if (level >= sat_level(sat))
    return;
  const LevelStart *start = &sat->levels.at[level];
  Truth *truth = sat->truth.at;
  Var *vars = sat->vars.at;
  const Literal *trail = sat->trail.at;
  uint32_t place = sat->trail.count;
  uint32_t assigned = sat->trail.count = start->assigned;
  while (place > assigned) {
    Literal literal = trail[--place];
    Var *var = &vars[atom_of(literal)];
    truth[literal] = truth[negated(literal)] = TRUTH_OPEN;
    var->was_true = !is_negative(literal);
    if (var->bumped_at > 0 && var->place == 0)
      learn_reactivate(sat, atom_of(literal));
  }
  budgets_backtrack(sat, start);
  sat->propagated = sat->propagated < start->assigned ? sat->propagated : start->assigned;
  sat->cursor = start->cursor;
  sat->levels.count = level;
  sat->kept = sat->trail.count < sat->kept ? sat->trail.count : sat->kept;
  sat->lowest = level < sat->lowest ? level : sat->lowest;
  if (level == 0)
    sat->assumed = 0;
}

void sat_assume(Sat *sat, const Literal *literals, uint32_t count) {
  sat_backtrack(sat, 0);
  sat->assumptions.count = 0;
  for (uint32_t i = 0; i < count; i++)
    VECTOR_PUSH(sat->pool, sat->assumptions, literals[i]);
  sat->is_refuted = false;
}

bool sat_settle(Sat *sat) {
  while (!sat->is_refuted && !sat->is_unsatisfiable) {
    if (!propagate(sat)) {
      learn_from_conflict(sat);
    } else if (sat_level(sat) == 0) {
      open_level(sat);
    } else if (sat->assumed < sat->assumptions.count) {
      Literal next = sat->assumptions.at[sat->assumed++];
      if (sat_denies(sat, next))
        learn_core(sat, next);
      else if (sat_is_open(sat, next))
        sat_assign(sat, next, NO_REASON);
    } else {
      if (sat->learnt_count > sat->most_learnt)
        clauses_forget(sat);
      return true;
    }
  }
  return false;
}

void sat_decide(Sat *sat, Literal literal) {
  assert(sat_level(sat) > 0 && sat->propagated == sat->trail.count);
  open_level(sat);
  sat_assign(sat, literal, NO_REASON);
}

bool sat_try(Sat *sat, Literal literal) {
  sat_decide(sat, literal);
  if (propagate(sat))
    return true;
  sat_backtrack(sat, sat_level(sat) - 1);
  return false;
}

void sat_imply(Sat *sat, Literal literal) {
  assert(sat_is_guarded(sat));
  sat_assign(sat, literal, reason_of(BY_DECISIONS, 0));
}

void push_decisions(Sat *sat, Literals *clause, Level level) {
  for (; level > 1; level--)
    VECTOR_PUSH(sat->pool, *clause, negated(sat->trail.at[sat->levels.at[level - 1].assigned]));
  VECTOR_PUSH(sat->pool, *clause, negated(sat->guard));
}

void sat_refute_decisions(Sat *sat) {
  close_branch(sat);
  sat->learnt.count = 0;
  push_decisions(sat, &sat->learnt, sat_level(sat));
  clauses_insert(sat, sat->learnt.at, sat->learnt.count, sat->learnt.count);
}
