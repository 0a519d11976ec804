// Conflict analysis, and the activity by which it steers decisions (Moskewicz and others 2001).
#include "sat/trail.h"

static const double ACTIVITY_DECAY = 0.93;
static const double MOST_ACTIVITY = 1e100;

static Var *active_at(const Sat *sat, uint32_t place) {
  return &sat->vars.at[sat->active.at[place]];
}

static void put(Sat *sat, uint32_t place, AtomId atom) {
  sat->active.at[place] = atom;
  sat->vars.at[atom].place = place + 1;
}

static void sift_up(Sat *sat, uint32_t place, AtomId atom) {
  double activity = sat->vars.at[atom].activity;
  for (; place > 0 && active_at(sat, (place - 1) / 2)->activity < activity; place = (place - 1) / 2)
    put(sat, place, sat->active.at[(place - 1) / 2]);
  put(sat, place, atom);
}

static AtomId pop_most_active(Sat *sat) {
  AtomId top = sat->active.at[0];
  AtomId last = VECTOR_POP(sat->active);
  uint32_t place = 0;
  for (uint32_t child = 1; child < sat->active.count; place = child, child = 2 * child + 1) {
    child += child + 1 < sat->active.count &&
             active_at(sat, child + 1)->activity > active_at(sat, child)->activity;
    put(sat, place, sat->active.at[child]);
  }
  if (sat->active.count > 0)
    sift_up(sat, place, last);
  sat->vars.at[top].place = 0;
  return top;
}

static bool is_recent(const Sat *sat, AtomId atom) {
  return sat->conflicts + 1 - sat->vars.at[atom].bumped_at < RECENT_CONFLICTS;
}

void learn_reactivate(Sat *sat, AtomId atom) {
  if (!is_recent(sat, atom))
    return;
  VECTOR_PUSH(sat->pool, sat->active, atom);
  sift_up(sat, sat->active.count - 1, atom);
}

AtomId sat_most_active(Sat *sat) {
  while (sat->active.count > 0) {
    AtomId atom = pop_most_active(sat);
    sat->effort += 8;
    if (sat_is_open(sat, positive(atom)) && is_recent(sat, atom))
      return atom;
  }
  return NO_ATOM;
}

static void bump(Sat *sat, AtomId atom) {
  Var *var = &sat->vars.at[atom];
  var->activity += sat->bump;
  var->bumped_at = sat->conflicts + 1;
  if (var->place > 0)
    sift_up(sat, var->place - 1, atom);
}

static void decay(Sat *sat) {
  sat->conflicts++;
  sat->pool->control->tally[TALLY_CONFLICTS]++;
  sat->bump /= ACTIVITY_DECAY;
  if (sat->bump < MOST_ACTIVITY)
    return;
  for (AtomId atom = 0; atom < sat->vars.count; atom++)
    sat->vars.at[atom].activity /= MOST_ACTIVITY;
  sat->bump /= MOST_ACTIVITY;
}

void explain(Sat *sat, AtomId atom) {
  const Var *var = &sat->vars.at[atom];
  uint32_t detail = var->reason >> 2;
  switch ((ReasonKind)(var->reason & 3)) {
  case BY_CLAUSE: {
    const Clause *clause = clause_at(sat, detail);
    assert(atom_of(clause->literals[0]) == atom);
    for (uint32_t i = 1; i < clause->size; i++)
      VECTOR_PUSH(sat->pool, sat->explained, clause->literals[i]);
    sat->effort += clause->size;
    break;
  }
  case BY_PAIR:
    VECTOR_PUSH(sat->pool, sat->explained, detail);
    break;
  case BY_BUDGET:
    budget_explain(sat, &sat->explained, detail, atom);
    break;
  case BY_DECISIONS:
    push_decisions(sat, &sat->explained, var->level);
    break;
  }
  sat->effort += 6;
}

// False if it was seen already, or holds for good.
static bool see(Sat *sat, Literal literal) {
  Var *var = var_of(sat, literal);
  if (var->is_seen || var->level == 0)
    return false;
  var->is_seen = true;
  VECTOR_PUSH(sat->pool, sat->seen, atom_of(literal));
  return true;
}

static void unsee(Sat *sat, uint32_t kept) {
  while (sat->seen.count > kept)
    sat->vars.at[VECTOR_POP(sat->seen)].is_seen = false;
}

// Leaves in `learnt` the negations of the decisions and assumptions that falsify the literals.
static void trace_to_decisions(Sat *sat, const Literal *literals, uint32_t count) {
  sat->learnt.count = 0;
  for (uint32_t i = 0; i < count; i++)
    (void)see(sat, literals[i]);
  for (uint32_t i = 0; i < sat->seen.count; i++) {
    AtomId atom = sat->seen.at[i];
    if (sat->vars.at[atom].reason == NO_REASON) {
      VECTOR_PUSH(sat->pool, sat->learnt, positive(atom) + sat_holds(sat, positive(atom)));
      continue;
    }
    sat->explained.count = 0;
    explain(sat, atom);
    for (uint32_t j = 0; j < sat->explained.count; j++)
      (void)see(sat, sat->explained.at[j]);
  }
  unsee(sat, 0);
}

static void set_core(Sat *sat, const Literal *literals, uint32_t count) {
  trace_to_decisions(sat, literals, count);
  if (IS_CHECKING)
    audit_clause(sat, &sat->learnt, literals, count);
  sat->core.count = 0;
  for (uint32_t i = 0; i < sat->learnt.count; i++)
    VECTOR_PUSH(sat->pool, sat->core, negated(sat->learnt.at[i]));
  sat->is_refuted = true;
  sat_backtrack(sat, 0);
}

void learn_core(Sat *sat, Literal failed) {
  set_core(sat, &failed, 1);
  VECTOR_PUSH(sat->pool, sat->core, failed);
}

static bool follows_for_good(const Sat *sat, Reason reason) {
  if ((reason & 3) == BY_CLAUSE)
    return !clause_at(sat, reason >> 2)->is_guarded;
  return (reason & 3) == BY_PAIR && reason >> 2 != negated(sat->guard);
}

bool sat_reject(Sat *sat, uint32_t most) {
  sat->learnt.count = 0;
  sat->effort += sat->trail.count;
  for (uint32_t i = sat->levels.at[0].assigned; i < sat->trail.count; i++) {
    Literal literal = sat->trail.at[i];
    if (literal != sat->guard && !follows_for_good(sat, var_of(sat, literal)->reason))
      VECTOR_PUSH(sat->pool, sat->learnt, negated(literal));
  }
  if (sat->learnt.count > most)
    return false;
  sat_add(sat, sat->learnt.at, sat->learnt.count);
  return true;
}

// Whether the rest of the learnt clause implies it. `levels` has a bit for each level in there.
static bool is_redundant(Sat *sat, Literal literal, uint64_t levels) {
  uint32_t kept = sat->seen.count;
  sat->explained.count = 0;
  explain(sat, atom_of(literal));
  while (sat->explained.count > 0) {
    Literal cause = VECTOR_POP(sat->explained);
    if (!see(sat, cause))
      continue;
    if (var_of(sat, cause)->reason == NO_REASON || !(levels >> level_of(sat, cause) % 64 & 1) ||
        sat->seen.count - kept > DEEPEST_REDUNDANCY) {
      unsee(sat, kept);
      return false;
    }
    explain(sat, atom_of(cause));
  }
  return true;
}

// Gives an estimate of the glue.
static uint32_t shorten(Sat *sat) {
  Literals *learnt = &sat->learnt;
  uint64_t levels = 0;
  uint32_t glue = 1;
  for (uint32_t i = 1; i < learnt->count; i++) {
    uint64_t bit = UINT64_C(1) << level_of(sat, learnt->at[i]) % 64;
    glue += !(levels & bit);
    levels |= bit;
  }
  uint32_t kept = 1;
  for (uint32_t i = 1; i < learnt->count; i++)
    if (var_of(sat, learnt->at[i])->reason == NO_REASON ||
        !is_redundant(sat, learnt->at[i], levels))
      learnt->at[kept++] = learnt->at[i];
  learnt->count = kept;
  return glue;
}

// Gives how many of the literals are of the present level. The others join the learnt clause.
static uint32_t take_in(Sat *sat, const Literals *literals) {
  uint32_t present = 0;
  for (uint32_t i = 0; i < literals->count; i++) {
    Literal literal = literals->at[i];
    if (!see(sat, literal))
      continue;
    if (level_of(sat, literal) > 1)
      bump(sat, atom_of(literal));
    if (level_of(sat, literal) == sat_level(sat))
      present++;
    else
      VECTOR_PUSH(sat->pool, sat->learnt, literal);
  }
  return present;
}

// Resolves until one literal of the present level is left: the first unique implication point.
static void resolve_conflict(Sat *sat) {
  sat->learnt.count = 0;
  VECTOR_PUSH(sat->pool, sat->learnt, NO_LITERAL);
  uint32_t present = take_in(sat, &sat->conflict);
  for (uint32_t place = sat->trail.count; present > 0;) {
    Literal literal = sat->trail.at[--place];
    if (!var_of(sat, literal)->is_seen)
      continue;
    sat->learnt.at[0] = negated(literal);
    if (--present == 0)
      break;
    sat->explained.count = 0;
    explain(sat, atom_of(literal));
    present += take_in(sat, &sat->explained);
  }
}

void learn_from_conflict(Sat *sat) {
  Level highest = 0;
  for (uint32_t i = 0; i < sat->conflict.count; i++) {
    assert(sat_denies(sat, sat->conflict.at[i]));
    Level level = level_of(sat, sat->conflict.at[i]);
    highest = level > highest ? level : highest;
  }
  sat_backtrack(sat, highest);
  sat->is_unsatisfiable |= highest == 0;
  if (highest <= 1) {
    set_core(sat, sat->conflict.at, sat->conflict.count);
    return;
  }
  close_branch(sat);
  resolve_conflict(sat);
  uint32_t glue = shorten(sat);
  unsee(sat, 0);
  if (IS_CHECKING)
    audit_clause(sat, &sat->learnt, sat->conflict.at, sat->conflict.count);
  decay(sat);
  for (uint32_t i = 0; i <= sat->learnt.count && sat->learnt.count <= LONGEST_LEMMA; i++)
    VECTOR_PUSH(sat->pool, sat->lemmas, i < sat->learnt.count ? sat->learnt.at[i] : NO_LITERAL);
  clauses_insert(sat, sat->learnt.at, sat->learnt.count, glue);
}
