#include "worlds/schedule.h"

#define NEVER UINT32_MAX

// Of the rules that mention an atom. The ends are one past a stage, or 0.
typedef struct {
  uint32_t first;
  uint32_t head_end;
  uint32_t body_end;
  bool is_pinned;
  Place place;
} Lifetime;

typedef struct {
  HornRule rule;
  uint32_t first; // stages
  uint32_t last;
} Dated;

typedef struct {
  AtomId head;
  AtomId body[2];
} BinaryRule;

typedef struct {
  Pool *pool;
  const Bdd *bdd;
  VECTOR(Lifetime) atoms;
  VECTOR(Dated) implications;
  VECTOR(BinaryRule) joins;
  Schedule schedule;
} Scheduler;

static AtomId new_atom(Scheduler *scheduler, bool is_pinned) {
  VECTOR_PUSH(scheduler->pool, scheduler->atoms, (Lifetime){NEVER, .is_pinned = is_pinned});
  return scheduler->atoms.count - 1;
}

static void add_join(Scheduler *scheduler, HornRule rule) {
  AtomId so_far = rule.body.at[0];
  if (rule.guard != SIGNAL_TRUE) {
    so_far = new_atom(scheduler, true);
    VECTOR_PUSH(scheduler->pool, scheduler->implications,
                (Dated){.rule = {so_far, .guard = rule.guard}});
  }
  for (uint32_t i = rule.guard == SIGNAL_TRUE && rule.body.count > 1; i < rule.body.count; i++) {
    AtomId head = i + 1 < rule.body.count ? new_atom(scheduler, true) : rule.head;
    VECTOR_PUSH(scheduler->pool, scheduler->joins, (BinaryRule){head, {so_far, rule.body.at[i]}});
    so_far = head;
  }
  scheduler->atoms.at[rule.head].is_pinned = true;
  for (uint32_t i = 0; i < rule.body.count; i++)
    scheduler->atoms.at[rule.body.at[i]].is_pinned = true;
}

static void sort_rules(Scheduler *scheduler, const HornProgram *program) {
  for (uint32_t i = 0; i < program->rules.count; i++)
    if (program->rules.at[i].body.count > 1)
      add_join(scheduler, program->rules.at[i]);
  for (uint32_t i = 0; i < program->rules.count; i++) {
    HornRule rule = program->rules.at[i];
    if (rule.body.count == 1 && rule.guard == SIGNAL_TRUE &&
        scheduler->atoms.at[rule.head].is_pinned && scheduler->atoms.at[rule.body.at[0]].is_pinned)
      add_join(scheduler, rule);
    else if (rule.body.count <= 1)
      VECTOR_PUSH(scheduler->pool, scheduler->implications, (Dated){.rule = rule});
  }
}

// Marks the levels of the guard, and gives the deepest. `deepest` has one past that, by node.
static BddLevel walk_guard(const Scheduler *scheduler, Signal guard, Map *deepest,
                           uint32_t *marks) {
  Signals path = {0};
  VECTOR_PUSH(scheduler->pool, path, signal_number(guard));
  while (path.count > 0) {
    BddNode node = scheduler->bdd->nodes[VECTOR_LAST(path)];
    uint32_t children[] = {signal_number(node.high), signal_number(node.low)};
    uint64_t end = node.level + 1;
    uint32_t before = path.count;
    for (int i = 0; i < 2 && path.count == before; i++) {
      uint64_t known = map_get(deepest, children[i], 0).number;
      end = known > end ? known : end;
      if (known == 0 && children[i] > 0)
        VECTOR_PUSH(scheduler->pool, path, children[i]);
    }
    marks[node.level] = true;
    if (path.count == before)
      map_at(scheduler->pool, deepest, VECTOR_POP(path), 0)->number = end;
    control_tick(scheduler->pool->control);
  }
  return (BddLevel)map_get(deepest, signal_number(guard), 0).number - 1;
}

static void date_guards(Scheduler *scheduler) {
  BddLevel levels = bdd_level(scheduler->bdd, SIGNAL_TRUE);
  uint32_t *stages = POOL_ARRAY(scheduler->pool, uint32_t, levels);
  Dated *all = scheduler->implications.at;
  Map deepest = {0};
  for (uint32_t i = 0; i < scheduler->implications.count; i++)
    if (all[i].rule.guard != SIGNAL_TRUE)
      all[i].last = walk_guard(scheduler, all[i].rule.guard, &deepest, stages);
  VECTOR_PUSH(scheduler->pool, scheduler->schedule.stages, (Stage){.level = NEVER});
  for (BddLevel level = 0; level < levels; level++) {
    if (!stages[level])
      continue;
    stages[level] = scheduler->schedule.stages.count;
    VECTOR_PUSH(scheduler->pool, scheduler->schedule.stages, (Stage){.level = level});
  }
  for (uint32_t i = 0; i < scheduler->implications.count; i++) {
    bool is_sure = all[i].rule.guard == SIGNAL_TRUE;
    all[i].first = is_sure ? NEVER : stages[bdd_level(scheduler->bdd, all[i].rule.guard)];
    all[i].last = is_sure ? NEVER : stages[all[i].last];
  }
}

static void touch(Lifetime *atom, uint32_t stage, uint32_t *end) {
  atom->first = stage < atom->first ? stage : atom->first;
  *end = stage < *end ? *end : stage + 1;
}

static void note_rule(Scheduler *scheduler, const Dated *dated) {
  Lifetime *head = &scheduler->atoms.at[dated->rule.head];
  touch(head, dated->last, &head->head_end);
  if (dated->rule.body.count > 0) {
    Lifetime *body = &scheduler->atoms.at[dated->rule.body.at[0]];
    touch(body, dated->last, &body->body_end);
  } else if (dated->last > scheduler->schedule.last_fact) {
    scheduler->schedule.last_fact = dated->last;
  }
}

// A rule without a guard may come at any stage, so it comes when both its atoms are there. Where
// nothing else brings them in, that is at once.
static void date_sure_rules(Scheduler *scheduler) {
  Dated *all = scheduler->implications.at;
  for (uint32_t i = 0; i < scheduler->implications.count; i++)
    if (all[i].last != NEVER)
      note_rule(scheduler, &all[i]);
  for (uint32_t i = 0; i < scheduler->implications.count; i++) {
    if (all[i].last != NEVER)
      continue;
    uint32_t head = scheduler->atoms.at[all[i].rule.head].first;
    uint32_t body =
        all[i].rule.body.count > 0 ? scheduler->atoms.at[all[i].rule.body.at[0]].first : NEVER;
    head = head == NEVER ? 0 : head;
    all[i].first = all[i].last = body != NEVER && body > head ? body : head;
    note_rule(scheduler, &all[i]);
  }
}

static uint32_t end_of(const Lifetime *atom) {
  return atom->head_end > atom->body_end ? atom->head_end : atom->body_end;
}

static bool has_row(const Lifetime *atom) { return !atom->is_pinned || atom->body_end > 0; }

static void give_rows(Scheduler *scheduler) {
  Schedule *schedule = &scheduler->schedule;
  Atoms *entering = POOL_ARRAY(scheduler->pool, Atoms, schedule->stages.count);
  Places *freed = POOL_ARRAY(scheduler->pool, Places, schedule->stages.count + 1);
  Places spare = {0};
  for (AtomId atom = 0; atom < scheduler->atoms.count; atom++) {
    const Lifetime *life = &scheduler->atoms.at[atom];
    if (has_row(life) && life->first != NEVER)
      VECTOR_PUSH(scheduler->pool, entering[life->is_pinned ? 0 : life->first], atom);
  }
  for (uint32_t now = 0; now < schedule->stages.count; now++) {
    for (uint32_t i = 0; i < freed[now].count; i++)
      VECTOR_PUSH(scheduler->pool, spare, freed[now].at[i]);
    for (uint32_t i = 0; i < entering[now].count; i++) {
      Lifetime *life = &scheduler->atoms.at[entering[now].at[i]];
      life->place = spare.count > 0 ? VECTOR_POP(spare) : schedule->row_count++;
      VECTOR_PUSH(scheduler->pool, schedule->stages.at[now].entering, life->place);
      if (life->is_pinned)
        continue;
      VECTOR_PUSH(scheduler->pool, freed[end_of(life)], life->place);
      Stage *stages = schedule->stages.at;
      VECTOR_PUSH(scheduler->pool,
                  stages[life->head_end > now ? life->head_end - 1 : now].heads_done, life->place);
      VECTOR_PUSH(scheduler->pool,
                  stages[life->body_end > now ? life->body_end - 1 : now].bodies_done, life->place);
    }
  }
  schedule->place_count = schedule->row_count;
  for (Lifetime *life = scheduler->atoms.at; life <= &VECTOR_LAST(scheduler->atoms); life++)
    life->place = has_row(life) ? life->place : schedule->place_count++;
}

static void place_joins(Scheduler *scheduler) {
  Pool *pool = scheduler->pool;
  Joins *joins = scheduler->schedule.joins =
      POOL_ARRAY(pool, Joins, scheduler->schedule.place_count);
  for (uint32_t i = 0; i < scheduler->joins.count; i++) {
    BinaryRule rule = scheduler->joins.at[i];
    const Lifetime *atoms = scheduler->atoms.at;
    for (int side = rule.body[0] == rule.body[1]; side < 2; side++)
      VECTOR_PUSH(pool, joins[atoms[rule.body[side]].place],
                  (Join){atoms[rule.body[!side]].place, atoms[rule.head].place});
  }
}

Schedule make_schedule(Pool *pool, const HornProgram *program, AtomId wanted, const Bdd *bdd) {
  Scheduler scheduler = {pool, .bdd = bdd};
  Schedule *schedule = &scheduler.schedule;
  while (scheduler.atoms.count < program->atom_count)
    (void)new_atom(&scheduler, false);
  sort_rules(&scheduler, program);
  date_guards(&scheduler);
  date_sure_rules(&scheduler);
  // Nothing that follows from the wanted atom matters.
  Lifetime *goal = &scheduler.atoms.at[wanted];
  *goal = (Lifetime){goal->first, goal->head_end, .is_pinned = true};
  give_rows(&scheduler);
  schedule->wanted = goal->place;
  schedule->last_wanted = goal->head_end - (goal->head_end > 0);
  for (uint32_t i = 0; i < scheduler.implications.count; i++) {
    Dated dated = scheduler.implications.at[i];
    AtomId body = dated.rule.body.count > 0 ? dated.rule.body.at[0] : NO_ATOM;
    if (body != wanted)
      VECTOR_PUSH(pool, schedule->stages.at[dated.first].begun,
                  (Implication){dated.rule.guard, dated.last,
                                scheduler.atoms.at[dated.rule.head].place,
                                body == NO_ATOM ? NO_PLACE : scheduler.atoms.at[body].place});
  }
  if (scheduler.joins.count > 0)
    place_joins(&scheduler);
  return *schedule;
}
