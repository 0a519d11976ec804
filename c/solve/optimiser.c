#include "solve/optimiser.h"

// A search is taken to be near its end once it has refuted this share of its tree. The estimate
// runs far ahead of the truth, but it tells such a search from one that is lost in the depths.
static const double NEAR_THE_END = 0.25;
static const double UNDER_WAY = 0x1p-20;

// Each step down halves a method's share of the effort.
enum { FINISHING_AHEAD = 0, FINISHING = 2, GAINING = 4, IDLE = 7 };

Optimiser optimiser_open(Pool *pool, const Problem *problem, bool is_minimal) {
  return (Optimiser){pool, .ledger = ledger_open(pool, problem, is_minimal)};
}

static Effort slice_of(const Optimiser *optimiser) {
  return LEAST_SLICE + SLICE_PER_WORD * graph_size(&optimiser->ledger->problem->graph);
}

static uint32_t pace_of(const Method *method) {
  const Sat *sat = method->model->sat;
  const Ledger *ledger = method->model->ledger;
  bool is_ahead = ledger_rounded(ledger, method->bound) >= ledger->bound;
  double closed = method->model->round == ledger->round ? sat->closed : 0;
  if (closed >= NEAR_THE_END)
    return is_ahead ? FINISHING_AHEAD : FINISHING;
  return is_ahead || closed >= UNDER_WAY ? GAINING : IDLE;
}

// The more solutions have been wanted, the likelier it is that listing them all will pay. Its share
// grows as the square of their number.
static uint32_t handicap_of(const Optimiser *optimiser, const Runner *runner) {
  if (runner->method->stage == STAGE_PREPARING)
    return (uint32_t)fmax(0, 2 * log2((double)LONG_LISTING / optimiser->ledger->given.count));
  uint32_t best = IDLE;
  for (const Runner *other = optimiser->runners; other < optimiser->runners + METHOD_KINDS; other++)
    if (other->method && other->losses <= runner->losses && pace_of(other->method) < best)
      best = pace_of(other->method);
  uint32_t handicap = pace_of(runner->method) - best + HANDICAP_STEP * runner->losses;
  return handicap < MOST_HANDICAP ? handicap : MOST_HANDICAP;
}

static Runner *open_runner(Optimiser *optimiser, MethodKind kind, Effort due) {
  Method *(*const openers[])(Pool *, Ledger *) = {departures_open, buckets_open,    cores_open,
                                                  paths_open,      relaxation_open, families_open};
  Runner *runner = &optimiser->runners[kind];
  runner->method = openers[kind](optimiser->pool, optimiser->ledger);
  runner->due = due;
  return runner->method ? runner : NULL;
}

// The first method that suits the problem has a head start, which is often all that it takes. The
// cores suit any problem, so they stand in where the tuning leaves no other.
static Runner *next_runner(Optimiser *optimiser) {
  Runner *next = NULL;
  for (Runner *runner = optimiser->runners; runner < optimiser->runners + METHOD_KINDS; runner++) {
    if (runner->method && runner->method->stage == STAGE_LISTING)
      return runner;
    next = runner->method && (!next || runner->due < next->due) ? runner : next;
  }
  bool lists = optimiser->ledger->given.count > LONG_LISTING >> MOST_HANDICAP / 2;
  while (optimiser->opened < (lists ? METHOD_KINDS : BY_FAMILIES) &&
         (!next || optimiser->spent >= HEAD_START_SLICES * slice_of(optimiser))) {
    MethodKind kind = optimiser->opened++;
    if (OPTIMISER_METHODS >> kind & 1 && open_runner(optimiser, kind, next ? next->due : 0))
      return &optimiser->runners[kind];
  }
  return next ? next : open_runner(optimiser, BY_CORES, 0);
}

// Any method may come upon a solution at the bound. That is a win only if it has cost no more
// than the leader's wins do.
static bool has_won(const Optimiser *optimiser, const Runner *runner) {
  bool has_won = true;
  for (const Runner *other = optimiser->runners; other < optimiser->runners + METHOD_KINDS; other++)
    has_won &= runner->losses == 0 || other->losses > 0 || runner->idle <= other->idle + other->lap;
  return has_won;
}

// A method that has not been opened loses just once.
static void end_round(Optimiser *optimiser, Runner *runner) {
  if (has_won(optimiser, runner)) {
    for (Runner *other = optimiser->runners; other < optimiser->runners + METHOD_KINDS; other++)
      other->losses += other->losses == 0 || (other->idle > 0 && other->losses < MOST_HANDICAP);
    runner->losses = 0;
  }
  runner->lap = runner->idle;
  runner->idle = 0;
}

void optimiser_take_turn(Optimiser *optimiser, Cost most) {
  Ledger *ledger = optimiser->ledger;
  ledger_prepare(ledger, most);
  Runner *runner = next_runner(optimiser);
  Method *method = runner->method;
  const Sat *sat = method->model->sat;
  model_update(method->model);
  method->run(method, sat->effort + slice_of(optimiser));
  Effort spent = sat->effort + 1 - runner->spent;
  runner->spent = sat->effort;
  runner->idle += spent;
  optimiser->spent += spent;
  static_assert(TALLY_FAMILIES_EFFORT == TALLY_DEPARTURES_EFFORT + BY_FAMILIES,
                "the tallies are in the order of the methods");
  optimiser->last = (MethodKind)(runner - optimiser->runners);
  optimiser->pool->control->tally[TALLY_DEPARTURES_EFFORT + optimiser->last] += spent;
  if (ledger_round_is_over(ledger))
    end_round(optimiser, runner);
  runner->handicap = handicap_of(optimiser, runner);
  runner->due += spent << runner->handicap;
  control_tick(optimiser->pool->control);
}

static bool is_exhausted(const Ledger *ledger, Cost most) {
  return isinf(ledger->bound) || ledger->bound > most + cost_slack(most);
}

const Solution *optimiser_solution(Optimiser *optimiser, uint32_t rank, Cost most) {
  Ledger *ledger = optimiser->ledger;
  while (rank >= ledger->given.count) {
    if (ledger_take(ledger, cost_min(most, ledger->bound)))
      continue;
    if (is_exhausted(ledger, most))
      return NULL;
    optimiser_take_turn(optimiser, most);
  }
  return ledger->given.at[rank];
}

void optimiser_find_any(Optimiser *optimiser, Cost most) {
  while (isinf(optimiser->ledger->cheapest) && !is_exhausted(optimiser->ledger, most))
    optimiser_take_turn(optimiser, most);
}

bool optimiser_is_settled(const Optimiser *optimiser, Cost most) {
  return ledger_has_next(optimiser->ledger) || is_exhausted(optimiser->ledger, most);
}

bool optimiser_try(Optimiser *optimiser, Cost most, Effort effort) {
  Effort turns = effort > 0 ? HEAD_START_SLICES + 1 + effort / slice_of(optimiser) : 0;
  for (; !optimiser_is_settled(optimiser, most); turns--) {
    if (turns == 0)
      return false;
    optimiser_take_turn(optimiser, most);
  }
  return true;
}
