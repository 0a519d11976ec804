// Several threads search one problem for its first solution. Each takes a region, which clauses
// describe, and searches it with an optimiser of its own. While some thread is idle, a busy one
// gives away the other side of its first decision, with the short clauses that it has learnt
// (Zhang, Bonacina and Hsiang 1996). All of them aim below the cheapest solution so far.
#include <stdatomic.h>

#include "base/team.h"
#include "base/thread.h"
#include "solve/optimiser.h"

typedef struct Region {
  const struct Region *next;
  Literals clauses;              // NO_LITERAL ends each
  uint32_t losses[METHOD_KINDS]; // that its methods begin with
} Region;

// Nothing that can fail is done under the lock.
typedef struct {
  const Ledger *whole;
  Cost most;
  Pool **pools; // by member
  pthread_mutex_t lock;
  const Region *waiting;
  const Solution *best; // NULL until one is cheaper than all that the whole ledger has
  _Atomic Cost cheapest;
  atomic_int unfinished; // regions
  uint32_t size;
} Hunt;

static const Sat *sat_to_split(const Optimiser *optimiser) {
  const Runner *runner = &optimiser->runners[optimiser->last];
  const Sat *sat = runner->method ? runner->method->model->sat : NULL;
  return sat && runner->handicap == 0 && sat_is_guarded(sat) && sat_level(sat) > 1 ? sat : NULL;
}

// Each method numbers its further atoms in its own way.
static bool is_common(const Optimiser *optimiser, Literal literal) {
  return atom_of(literal) < optimiser->ledger->problem->graph.atoms.count;
}

static Literal first_choice(const Optimiser *optimiser) {
  const Sat *sat = sat_to_split(optimiser);
  for (uint32_t i = sat ? sat->levels.at[1].assigned : 0; sat && i < sat->trail.count; i++)
    if (is_common(optimiser, sat->trail.at[i]))
      return sat->trail.at[i];
  return NO_LITERAL;
}

static void push_unit(Pool *pool, Literals *clauses, Literal literal) {
  VECTOR_PUSH(pool, *clauses, literal);
  VECTOR_PUSH(pool, *clauses, NO_LITERAL);
}

// A method with a small share may only be slow to start, so it also has to have the weaker bound.
static bool is_behind(const Runner *runner, const Runner *leader) {
  return runner->handicap > 0 && runner->method->bound < leader->method->bound;
}

// In a first round the ceiling only falls, so what has followed from it goes on holding.
static Region *region_of(Pool *pool, const Optimiser *optimiser) {
  const Sat *sat = sat_to_split(optimiser);
  Region *region = POOL_NEW(pool, Region);
  for (uint32_t i = 0; i < sat->levels.at[1].assigned; i++)
    if (is_common(optimiser, sat->trail.at[i]))
      push_unit(pool, &region->clauses, sat->trail.at[i]);
  bool is_usable = true;
  for (uint32_t i = 0, start = region->clauses.count; i < sat->lemmas.count; i++) {
    Literal literal = sat->lemmas.at[i];
    if (literal != negated(sat->guard))
      VECTOR_PUSH(pool, region->clauses, literal);
    if (literal != NO_LITERAL) {
      is_usable &= literal == negated(sat->guard) || is_common(optimiser, literal);
      continue;
    }
    start = region->clauses.count = is_usable ? region->clauses.count : start;
    is_usable = true;
  }
  for (MethodKind kind = 0; kind < METHOD_KINDS; kind++)
    region->losses[kind] =
        is_behind(&optimiser->runners[kind], &optimiser->runners[optimiser->last]);
  return region;
}

static void give_away(Hunt *hunt, Pool *pool, const Optimiser *optimiser, Literal choice) {
  Region *region = region_of(pool, optimiser);
  push_unit(pool, &region->clauses, negated(choice));
  push_unit(optimiser->pool, &optimiser->ledger->blocks, choice);
  pthread_mutex_lock(&hunt->lock);
  region->next = hunt->waiting;
  hunt->waiting = region;
  hunt->unfinished++;
  pthread_mutex_unlock(&hunt->lock);
}

static void compare_notes(Hunt *hunt, Pool *pool, Ledger *ledger) {
  if (ledger->cheapest < hunt->cheapest) {
    const Solution *found = solution_copy(pool, ledger->problem, ledger->waiting.slots.at[0].entry);
    pthread_mutex_lock(&hunt->lock);
    if (found->cost < hunt->cheapest) {
      hunt->best = found;
      hunt->cheapest = found->cost;
    }
    pthread_mutex_unlock(&hunt->lock);
  }
  ledger_hear_of(ledger, hunt->cheapest);
}

static void search_region(Hunt *hunt, Pool *pool, const Region *region) {
  Optimiser optimiser =
      optimiser_open(pool_open_under(pool), hunt->whole->problem, hunt->whole->is_minimal);
  Ledger *ledger = optimiser.ledger;
  ledger->optimum = COST_INFINITE;
  for (uint32_t i = 0; i < region->clauses.count; i++)
    VECTOR_PUSH(optimiser.pool, ledger->blocks, region->clauses.at[i]);
  for (MethodKind kind = 0; kind < METHOD_KINDS; kind++)
    optimiser.runners[kind].losses = region->losses[kind];
  ledger_raise(ledger, hunt->whole->bound);
  ledger_prepare(ledger, hunt->most);
  compare_notes(hunt, pool, ledger);
  while (!ledger_round_is_over(ledger)) {
    Literal choice = hunt->unfinished < (int)hunt->size ? first_choice(&optimiser) : NO_LITERAL;
    if (choice != NO_LITERAL)
      give_away(hunt, pool, &optimiser, choice);
    optimiser_take_turn(&optimiser, hunt->most);
    compare_notes(hunt, pool, ledger);
  }
  pool_close(optimiser.pool);
}

static void hunt_along(Control *own, uint32_t member, uint32_t size, void *argument) {
  Hunt *hunt = argument;
  Pool *pool = hunt->pools[member] = pool_open(own);
  (void)size;
  while (hunt->unfinished > 0) {
    pthread_mutex_lock(&hunt->lock);
    const Region *region = hunt->waiting;
    hunt->waiting = region ? region->next : NULL;
    pthread_mutex_unlock(&hunt->lock);
    if (!region) {
      team_pause(own);
      continue;
    }
    search_region(hunt, pool, region);
    hunt->unfinished--;
  }
}

static void run_hunt(void *argument) {
  Hunt *hunt = argument;
  team_run(hunt->whole->pool->control, hunt->size, hunt_along, hunt);
}

bool optimiser_await_team(Optimiser *optimiser, Cost most) {
  for (; !optimiser_is_settled(optimiser, most); optimiser_take_turn(optimiser, most))
    if (optimiser->spent >= EFFORT_BEFORE_TEAM && first_choice(optimiser) != NO_LITERAL)
      return true;
  return false;
}

// What the threads have found is kept even if time runs out.
void optimiser_call_team(Optimiser *optimiser, Cost most, uint32_t threads) {
  Ledger *ledger = optimiser->ledger;
  Control *control = optimiser->pool->control;
  Pool *pool = pool_open(control);
  Hunt hunt = {ledger,
               most,
               POOL_ARRAY(pool, Pool *, threads),
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .waiting = region_of(pool, optimiser),
               .cheapest = ledger->cheapest,
               .unfinished = 1,
               .size = threads};
  assert(ledger->given.count == 0 && !ledger->problem->referee);
  Fault fault = control_run(control, run_hunt, &hunt);
  pthread_mutex_destroy(&hunt.lock);
  if (hunt.best)
    ledger_add(ledger, hunt.best, 0);
  if (hunt.unfinished == 0)
    ledger_raise(ledger, cost_min(ledger->aim, ledger->cheapest));
  for (uint32_t member = 0; member < threads; member++)
    if (hunt.pools[member])
      pool_close(hunt.pools[member]);
  pool_close(pool);
  if (fault != FAULT_NONE)
    control_fail(control, fault);
}
