#include "solve/ledger.h"

static bool identifies(const Ledger *ledger, AtomId atom) {
  AtomKind kind = kind_of(&ledger->problem->graph, atom);
  return !only_sets_cost(&ledger->problem->graph, atom) && kind != ATOM_SURCHARGE;
}

static bool is_minimal(const Ledger *ledger, AtomId atom) {
  return ledger->problem->graph.atoms.at[atom].is_minimal;
}

static void mark(Ledger *ledger, Atoms atoms, bool is_marked) {
  for (uint32_t i = 0; i < atoms.count; i++)
    ledger->is_marked[atoms.at[i]] = is_marked;
}

static Hash hash_of(const Ledger *ledger, Atoms atoms) {
  uint64_t sum = 0;
  for (uint32_t i = 0; i < atoms.count; i++)
    sum += identifies(ledger, atoms.at[i]) ? hash_step(1, atoms.at[i]) : 0;
  return hash_finish(sum);
}

static uint32_t count_identifying(const Ledger *ledger, Atoms atoms) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < atoms.count; i++)
    count += identifies(ledger, atoms.at[i]);
  return count;
}

// The other set is marked, and has so many hypotheses and choices.
static Novelty compare(const Ledger *ledger, const Solution *known, uint32_t count) {
  bool has_other_price = false;
  for (uint32_t i = 0; i < known->assumables.count; i++) {
    AtomId atom = known->assumables.at[i];
    if (identifies(ledger, atom) && (!ledger->is_marked[atom] || count-- == 0))
      return SET_IS_NEW;
    has_other_price |= only_sets_cost(&ledger->problem->graph, atom) && !ledger->is_marked[atom];
  }
  if (count > 0 || (has_other_price && !known->is_given))
    return SET_IS_NEW;
  return known->is_given ? SET_IS_GIVEN : SET_IS_KNOWN;
}

Novelty ledger_look_up(Ledger *ledger, Atoms assumables) {
  Novelty novelty = SET_IS_NEW;
  Probe probe = table_probe(&ledger->known, hash_of(ledger, assumables));
  for (const Solution *known; (known = probe_next(&probe));) {
    mark(ledger, assumables, true);
    Novelty found = compare(ledger, known, count_identifying(ledger, assumables));
    mark(ledger, assumables, false);
    novelty = found > novelty ? found : novelty;
  }
  return novelty;
}

// Near a cost so large that rounding hides it, there is none.
static Cost grain_at(const Ledger *ledger, Cost cost) {
  Cost grain = ledger->problem->grain;
  return cost < grain * (COST_EXACT_LIMIT / 4) ? grain : 0;
}

// From here on, only what costs less than this is looked for.
static void aim_at(Ledger *ledger, Cost cost) {
  Cost grain = grain_at(ledger, cost);
  ledger->aim = cost = grain > 0 ? grain * round(cost / grain) : cost;
  ledger->ceiling = cost - cost_max(grain * (1 - 1e-4), 2 * cost_slack(cost));
  if (grain > 0)
    ledger->ceiling = cost_max(ledger->ceiling, cost - grain + cost_slack(cost));
}

static void count_towards_round(Ledger *ledger, Cost cost) {
  if (cost >= ledger->aim || cost <= ledger->bound + cost_slack(ledger->bound))
    return;
  heap_push(ledger->pool, &ledger->dearest, -cost, NULL);
  if (ledger->dearest.slots.count > ledger->wanted)
    (void)heap_pop(&ledger->dearest);
  if (ledger->dearest.slots.count == ledger->wanted)
    aim_at(ledger, -heap_least(&ledger->dearest));
}

Ledger *ledger_open(Pool *pool, const Problem *problem, bool is_minimal) {
  Ledger *ledger = POOL_NEW(pool, Ledger);
  *ledger = (Ledger){pool,
                     problem,
                     is_minimal,
                     problem->needs_exactness,
                     problem->base,
                     .cheapest = COST_INFINITE,
                     .optimum = IS_CHECKING ? least_cost_by_trial(pool, problem) : COST_INFINITE,
                     .objections.pool = pool,
                     .is_marked = POOL_ARRAY(pool, bool, problem->assumable_count)};
  return ledger;
}

// A set that holds all of these costs no less than the solution.
static bool sets_cost(const Ledger *ledger, AtomId atom) {
  const Problem *problem = ledger->problem;
  return (problem->has_penalties ? problem->weights[atom] : problem->graph.atoms.at[atom].price) >
         0;
}

static bool costs_by_minimal_alone(const Ledger *ledger, const Solution *solution) {
  for (uint32_t i = 0; i < solution->assumables.count; i++)
    if (sets_cost(ledger, solution->assumables.at[i]) &&
        !is_minimal(ledger, solution->assumables.at[i]))
      return false;
  return true;
}

static void block_supersets(Ledger *ledger, const Solution *solution) {
  for (uint32_t i = 0; i < solution->assumables.count; i++) {
    AtomId atom = solution->assumables.at[i];
    if (is_minimal(ledger, atom) || (!solution->is_given && sets_cost(ledger, atom)))
      VECTOR_PUSH(ledger->pool, ledger->blocks, negative(atom));
  }
  VECTOR_PUSH(ledger->pool, ledger->blocks, NO_LITERAL);
}

Solution *solution_copy(Pool *pool, const Problem *problem, const Solution *solution) {
  const Graph *graph = &problem->graph;
  uint32_t literals = body_length(graph, graph->atoms.at[graph->goal].first_rule);
  Solution *copy = pool_copy(pool, solution, sizeof *solution);
  copy->assumables.at =
      pool_copy(pool, copy->assumables.at, copy->assumables.count * sizeof(AtomId));
  copy->picks = pool_copy(pool, copy->picks, copy->pick_count * sizeof(Pick));
  copy->ends = pool_copy(pool, copy->ends, literals * sizeof *copy->ends);
  return copy;
}

void ledger_add(Ledger *ledger, const Solution *solution, uint32_t cleared) {
  Pool *pool = ledger->pool;
  assert(solution->cost + 8 * cost_slack(solution->cost) >=
         cost_min(ledger->bound, ledger->cheapest));
  Solution *kept = solution_copy(pool, ledger->problem, solution);
  kept->cleared = cleared;
  for (uint32_t i = 0; i < kept->assumables.count; i++)
    kept->signature |= (uint64_t)is_minimal(ledger, kept->assumables.at[i])
                       << hash_finish(kept->assumables.at[i]) % 64;
  if (ledger->is_exact || ledger->is_minimal)
    table_add(pool, &ledger->known, hash_of(ledger, kept->assumables), kept);
  if (!ledger->is_exact && ledger->is_minimal)
    block_supersets(ledger, kept);
  heap_push(pool, &ledger->waiting, kept->cost, kept);
  ledger->cheapest = cost_min(ledger->cheapest, kept->cost);
  count_towards_round(ledger, kept->cost);
  pool->control->tally[TALLY_SOLUTIONS]++;
}

void ledger_hear_of(Ledger *ledger, Cost cost) {
  assert(ledger->given.count == 0);
  ledger->cheapest = cost_min(ledger->cheapest, cost);
  if (cost < ledger->aim)
    aim_at(ledger, cost);
}

Cost ledger_rounded(const Ledger *ledger, Cost bound) {
  Cost grain = grain_at(ledger, bound);
  return grain > 0 ? grain * ceil((bound - cost_slack(bound)) / grain - 1e-5) : bound;
}

void ledger_raise(Ledger *ledger, Cost bound) {
  ledger->bound = cost_max(ledger->bound, ledger_rounded(ledger, bound));
  assert(cost_min(ledger->bound, ledger->cheapest) <=
         ledger->optimum + 8 * cost_slack(ledger->optimum));
}

// What waits was found by a search that did not look for the cheapest tree of each set.
static void become_exact(Ledger *ledger) {
  const Solution *first = ledger->given.at[0];
  ledger->is_exact = true;
  ledger->waiting.slots.count = 0;
  table_add(ledger->pool, &ledger->known, hash_of(ledger, first->assumables), (void *)first);
}

// A round should multiply the solutions given, so that all rounds cost little more than the last.
static Cost next_step(Ledger *ledger) {
  const Problem *problem = ledger->problem;
  uint32_t gained = ledger->given.count - ledger->given_before;
  Cost least = cost_max(problem->grain, 8 * cost_slack(ledger->bound + problem->total));
  if (ledger->step == 0 && problem->grain == 0)
    return cost_max(least, problem->total / (problem->assumable_count + 1) / FIRST_STEP_DIVISOR);
  if (gained <= ledger->given_before / 2 || gained == 0)
    return cost_max(least, STEP_GROWTH * ledger->step);
  return cost_max(least,
                  ledger->dearest.slots.count == ledger->wanted ? ledger->step / 2 : ledger->step);
}

static void start_round(Ledger *ledger, Cost most) {
  const Problem *problem = ledger->problem;
  Cost aim = COST_INFINITE;
  if (ledger->given.count > 0) {
    ledger->step = next_step(ledger);
    aim = ledger->bound + ledger->step;
  }
  if (aim >= 2 * (problem->base + problem->total) + problem->grain)
    aim = COST_INFINITE;
  most += 4 * cost_slack(most);
  Cost grain = grain_at(ledger, most);
  aim_at(ledger, cost_min(aim, grain > 0 ? grain * (floor(most / grain) + 1)
                                         : nextafter(most, COST_INFINITE)));
  ledger->round++;
  ledger->wanted =
      ledger->given.count == 0 ? 1 : WANTED_PER_GIVEN * ledger->given.count + FEWEST_WANTED;
  ledger->given_before = ledger->given.count;
  ledger->dearest.slots.count = 0;
  for (uint32_t i = 0; i < ledger->waiting.slots.count; i++)
    count_towards_round(ledger, ledger->waiting.slots.at[i].cost);
  ledger->pool->control->tally[TALLY_ROUNDS]++;
}

void ledger_prepare(Ledger *ledger, Cost most) {
  bool upgrades = ledger->given.count > 0 && !ledger->is_minimal && !ledger->is_exact;
  if (upgrades)
    become_exact(ledger);
  if (upgrades || ledger->round == 0 || ledger->bound >= ledger->aim ||
      (ledger->given.count > 0 && ledger->given_before == 0))
    start_round(ledger, most);
}

static bool includes_minimal(const Ledger *ledger, const Solution *earlier) {
  for (uint32_t i = 0; i < earlier->assumables.count; i++)
    if (is_minimal(ledger, earlier->assumables.at[i]) &&
        !ledger->is_marked[earlier->assumables.at[i]])
      return false;
  return true;
}

static bool is_ruled_out(Ledger *ledger, const Solution *solution) {
  if (!ledger->is_minimal)
    return ledger->problem->has_prices &&
           ledger_look_up(ledger, solution->assumables) == SET_IS_GIVEN;
  bool is_out = false;
  mark(ledger, solution->assumables, true);
  for (uint32_t i = solution->cleared; i < ledger->given.count && !is_out; i++)
    is_out = !(ledger->given.at[i]->signature & ~solution->signature) &&
             includes_minimal(ledger, ledger->given.at[i]);
  mark(ledger, solution->assumables, false);
  return is_out;
}

const Solution *ledger_take(Ledger *ledger, Cost most) {
  if (ledger->given.count > 0 && !ledger->is_minimal && !ledger->is_exact)
    return NULL;
  while (ledger->waiting.slots.count > 0 &&
         heap_least(&ledger->waiting) <= most + cost_slack(most)) {
    Solution *solution = heap_pop(&ledger->waiting);
    if (is_ruled_out(ledger, solution))
      continue;
    solution->is_given = true;
    if (ledger->is_minimal && (ledger->is_exact || !costs_by_minimal_alone(ledger, solution)))
      block_supersets(ledger, solution);
    VECTOR_PUSH(ledger->pool, ledger->given, solution);
    return solution;
  }
  return NULL;
}
