#include "chart/scope.h"

enum {
  MEMBER = 1 << 0,
  ROOT = 1 << 1,
  CALLED = 1 << 2,
  CALLED_IN_CHAIN = 1 << 3,
  REACHES_MARK = 1 << 4,
  REACHES_REUSE = 1 << 5,
  WATCHED = 1 << 6,
  MARKED = 1 << 7,
  CONSTRAINT = 1 << 8,
  PROVES = 1 << 9, // a proof can reach it, and not only a check
  CALLED_AS_PHRASE = 1 << 10,
  NEEDS_A_WALK = TRAIT_ASSUMES | TRAIT_NEGATES | TRAIT_CONSTRAINED
};

static uint64_t *facts_of(Scope *scope, const Predicate *predicate) {
  return &map_at(scope->pool, &scope->facts, map_key(predicate), 0)->number;
}

static bool has_fact(const Scope *scope, const Predicate *predicate, uint64_t fact) {
  return (map_get(&scope->facts, map_key(predicate), 0).number & fact) != 0;
}

static uint64_t name_key(Term name, uint32_t arity) { return name ^ (uint64_t)arity << 44; }

static Mark *predicate_mark(const Scope *scope, const Predicate *predicate) {
  if (!predicate || predicate->helper)
    return NULL;
  uint64_t name = name_key(predicate->name, predicate->arity);
  return map_get(&scope->marks_by_name, name, predicate->module).pointer;
}

Mark *scope_mark(const Scope *scope, const Step *step) {
  if (!step_assumes(step))
    return predicate_mark(scope, step->callee);
  uint64_t name = name_key(term_name(step->goal), term_arity(step->goal));
  return map_get(&scope->marks_by_name, name, step->module).pointer;
}

bool scope_reaches_assumable(const Scope *scope, const Predicate *predicate) {
  return predicate->traits & (TRAIT_ASSUMES | TRAIT_ASSUMABLE) ||
         has_fact(scope, predicate, REACHES_MARK);
}

bool scope_reaches_reuse(const Scope *scope, const Predicate *predicate) {
  return scope->has_reuse && has_fact(scope, predicate, REACHES_REUSE);
}

static void meet(Scope *scope, const Predicate *predicate, uint64_t news) {
  uint64_t *facts = facts_of(scope, predicate);
  uint64_t before = *facts;
  *facts |= MEMBER | news;
  if (!(before & MEMBER))
    VECTOR_PUSH(scope->pool, scope->members, predicate);
  if (news & ~before & CONSTRAINT)
    VECTOR_PUSH(scope->pool, scope->constraints, predicate);
  scope->traits |= predicate->traits;
}

static Mark *mark_for(Scope *scope, Term module, Term name, uint32_t arity) {
  MapValue *known = map_at(scope->pool, &scope->marks_by_name, name_key(name, arity), module);
  if (!known->pointer) {
    Mark *added = pool_take(scope->pool, sizeof *added);
    *added = (Mark){.id = scope->marks.count, .module = module};
    VECTOR_PUSH(scope->pool, scope->marks, added);
    known->pointer = added;
  }
  return known->pointer;
}

static void add_site(Scope *scope, const Step *step) {
  Mark *mark = mark_for(scope, step->module, term_name(step->goal), term_arity(step->goal));
  Site *site = pool_take(scope->pool, sizeof *site);
  *site = (Site){step, mark->sites};
  Cost price = term_is_variable(step->price) ? 0 : term_number(step->price);
  mark->least_price = mark->sites ? cost_min(mark->least_price, price) : price;
  mark->sites = site;
  mark->annotated |= !step->declared;
}

static bool has_checks(const Scope *scope) {
  return scope->traits & (TRAIT_NEGATES | TRAIT_CONSTRAINED);
}
static uint64_t how_called(const Step *step) {
  return step->grammar ? CALLED_AS_PHRASE : step->chained ? CALLED | CALLED_IN_CHAIN : CALLED;
}

static void scan_step(Scope *scope, const Step *step) {
  const Predicate *callee = step->callee;
  if (step_assumes(step)) {
    add_site(scope, step);
    if (callee && (callee->callee_count > 0 || callee->traits & NEEDS_A_WALK))
      meet(scope, callee, 0);
  } else if (step->kind == STEP_NEGATION) {
    meet(scope, callee, WATCHED);
    scope->has_leaves |= scope_reaches_assumable(scope, callee);
  } else if (callee) {
    meet(scope, callee, has_checks(scope) ? 0 : how_called(step));
  }
}

static void scan(Scope *scope, const Predicate *predicate) {
  if (predicate->constraint)
    meet(scope, predicate->constraint, CONSTRAINT | WATCHED);
  if (predicate->callee_count == 0 && !(predicate->traits & TRAIT_ASSUMES))
    return;
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    control_tick(scope->pool->control);
    for (uint32_t j = 0; j < predicate->clauses[i].step_count; j++)
      scan_step(scope, &predicate->clauses[i].steps[j]);
  }
}

// A call in a check is no reuse, since a check has the assumptions as facts.
static void find_calls_in_proofs(Scope *scope) {
  Predicates *waiting = &scope->waiting;
  for (uint32_t i = 0; i < scope->roots.count; i++)
    VECTOR_PUSH(scope->pool, *waiting, scope->roots.at[i]);
  while (waiting->count > 0) {
    const Predicate *predicate = VECTOR_POP(*waiting);
    if (predicate->callee_count == 0 || has_fact(scope, predicate, PROVES))
      continue;
    *facts_of(scope, predicate) |= PROVES;
    for (const Clause *clause = predicate->clauses;
         clause < predicate->clauses + predicate->clause_count; clause++) {
      control_tick(scope->pool->control);
      for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
        if (!step->callee || step->kind == STEP_NEGATION)
          continue;
        if (!step_assumes(step))
          *facts_of(scope, step->callee) |= how_called(step);
        VECTOR_PUSH(scope->pool, *waiting, step->callee);
      }
    }
  }
}

// True if this is news about a predicate that the chart has already used.
static bool note_mark(Scope *scope, const Predicate *predicate) {
  Mark *mark = predicate_mark(scope, predicate);
  if (!mark && scope->marks_all && predicate->assumable) {
    mark = mark_for(scope, predicate->module, predicate->name, predicate->arity);
    mark->annotated = scope->has_leaves = true;
  }
  if (!mark)
    return false;
  uint64_t *facts = facts_of(scope, predicate);
  uint64_t as_phrase = scope->reuses_phrases ? CALLED_AS_PHRASE : 0;
  bool reused = mark->annotated && *facts & (CALLED | as_phrase);
  mark->is_non_terminal |= (*facts & CALLED_AS_PHRASE) != 0;
  bool news = !(*facts & MARKED) || (reused && !mark->reused);
  *facts |= MARKED | REACHES_MARK | (reused ? REACHES_REUSE : 0);
  mark->reused |= reused;
  scope->has_reuse |= reused;
  scope->needs_whole_literals |=
      reused && (*facts & (CALLED_IN_CHAIN | as_phrase) || predicate->dispensable);
  return news;
}

// A caller reaches whatever its callees reach, and the callees of a watched predicate are watched
// too. True if anything has changed.
static bool spread(Scope *scope, const Predicate *predicate) {
  uint64_t before = *facts_of(scope, predicate);
  uint64_t after = before;
  bool changed = false;
  for (uint32_t i = 0; i < predicate->callee_count; i++) {
    uint64_t *facts = facts_of(scope, predicate->callees[i]);
    after |= *facts & (REACHES_MARK | REACHES_REUSE);
    changed |= (before & ~*facts & WATCHED) != 0;
    *facts |= before & WATCHED;
  }
  *facts_of(scope, predicate) = after;
  control_tick(scope->pool->control);
  return changed || after != before;
}

static void spread_all(Scope *scope) {
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = scope->members.count; i-- > 0;)
      changed |= spread(scope, scope->members.at[i]);
    for (uint32_t i = 0; i < scope->members.count; i++)
      changed |= spread(scope, scope->members.at[i]);
  }
}

static void watch_marks(Scope *scope) {
  for (uint32_t i = 0; i < scope->marks.count; i++) {
    Mark *mark = scope->marks.at[i];
    mark->watched |= (scope->traits & TRAIT_INDIRECT) != 0;
    for (const Site *site = mark->sites; site; site = site->next)
      mark->watched |= site->step->callee && has_fact(scope, site->step->callee, WATCHED);
  }
  for (uint32_t i = 0; i < scope->members.count; i++) {
    Mark *mark = predicate_mark(scope, scope->members.at[i]);
    if (mark && has_fact(scope, scope->members.at[i], WATCHED))
      mark->watched = true;
  }
}

static void note_check(Scope *scope, const Predicate *check) {
  scope->checks_run_prolog |= check->undefined && !predicate_mark(scope, check);
  for (uint32_t i = 0; i < check->clause_count && check->traits & TRAIT_IMPURE; i++) {
    const Clause *clause = &check->clauses[i];
    for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
      scope->checks_run_prolog |=
          (step->kind == STEP_PROLOG || step->kind == STEP_GUARD) && step->sides == NO_TERM;
      if (step->kind != STEP_NEGATION)
        continue;
      scope->may_defend |=
          (step->callee->traits & (TRAIT_ASSUMES | TRAIT_ASSUMABLE | TRAIT_INDIRECT)) != 0;
      scope->checks_negate_marks |= scope_reaches_assumable(scope, step->callee);
    }
  }
}

// True if that is news.
static bool note_defences(Scope *scope) {
  bool did = scope->may_defend;
  for (uint32_t i = 0; i < scope->members.count && scope->marks.count > 0; i++)
    if (scope->traits & TRAIT_INDIRECT || has_fact(scope, scope->members.at[i], WATCHED))
      note_check(scope, scope->members.at[i]);
  return scope->may_defend != did;
}

static bool walk(Scope *scope) {
  bool had_leaves = scope->has_leaves;
  bool needed_whole_literals = scope->needs_whole_literals;
  uint32_t used = scope->scanned;
  for (uint32_t i = 0; i < scope->roots.count; i++)
    meet(scope, scope->roots.at[i], 0);
  while (scope->scanned < scope->members.count)
    scan(scope, scope->members.at[scope->scanned++]);
  // What only a constraint could assume is in no proof, unless a negation needs it.
  scope->has_leaves |= scope->marks.count > 0 && (scope->proof_traits & TRAIT_ASSUMES ||
                                                  scope->traits & (TRAIT_NEGATES | TRAIT_INDIRECT));
  if (has_checks(scope))
    find_calls_in_proofs(scope);
  bool had_reuse = scope->has_reuse;
  bool outdated = false;
  for (uint32_t i = 0; i < scope->members.count; i++)
    outdated |= note_mark(scope, scope->members.at[i]) && i < used;
  if (scope->has_reuse || has_checks(scope)) {
    spread_all(scope);
    watch_marks(scope);
    outdated |= note_defences(scope);
  }
  return outdated || scope->has_leaves != had_leaves || scope->has_reuse != had_reuse ||
         scope->needs_whole_literals != needed_whole_literals;
}

bool scope_include(Scope *scope, const Predicate *predicate) {
  if (has_fact(scope, predicate, ROOT))
    return false;
  *facts_of(scope, predicate) |= ROOT;
  VECTOR_PUSH(scope->pool, scope->roots, predicate);
  bool needs_more = predicate->traits & ~scope->traits & TRAIT_INHERITS ||
                    (predicate->traits & ~scope->proof_traits & TRAIT_TESTS && scope->has_leaves);
  scope->traits |= predicate->traits;
  scope->proof_traits |= predicate->traits;
  bool outdates =
      (scope->traits & (NEEDS_A_WALK | (scope->marks_all ? TRAIT_ASSUMABLE : 0)) && walk(scope)) ||
      needs_more;
  scope->version += outdates;
  return outdates;
}

// A negation that can reach a mark waits for the finished proof.
static bool has_same_checks(const Scope *scope, const Predicate *goal) {
  bool negates = scope->traits & TRAIT_NEGATES;
  if (!negates && scope->constraints.count == (goal->constraint != NULL))
    return true;
  Scope own = {.pool = pool_open(scope->pool->control)};
  (void)scope_include(&own, goal);
  bool is_same = own.constraints.count == scope->constraints.count &&
                 (!negates || own.marks.count == scope->marks.count);
  pool_close(own.pool);
  return is_same;
}

bool scope_change_goal(Scope *scope, const Predicate *goal) {
  Scope before = *scope;
  uint32_t place = 0;
  while (scope->members.at[place] != scope->roots.at[0])
    place++;
  scope->members.at[place] = VECTOR_LAST(scope->members);
  scope->scanned = --scope->members.count;
  scope->roots.count = 0;
  return before.roots.count == 1 && !scope_include(scope, goal) && scope->traits == before.traits &&
         scope->proof_traits == before.proof_traits &&
         scope->constraints.count == before.constraints.count && has_same_checks(scope, goal);
}

void scope_note_assumed_phrase(Scope *scope) {
  if (scope->reuses_phrases)
    return;
  scope->reuses_phrases = true;
  (void)walk(scope);
  scope->version++;
}

void scope_mark_all(Scope *scope) {
  scope->marks_all = scope->reuses_phrases = true;
  if (scope->traits & (TRAIT_ASSUMES | TRAIT_ASSUMABLE))
    (void)walk(scope);
}
