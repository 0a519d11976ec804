// A combination names the parts that do not take their first solution. The parts are sorted by what
// their second costs more, so that each combination has three successors, none of them cheaper.
#include "solve/enumerator.h"

#include <stdlib.h>

#include "base/team.h"
#include "solve/optimiser.h"

typedef struct Combination {
  const struct Combination *rest; // of earlier places
  uint32_t place;                 // in the order of the parts
  uint32_t rank;
  uint32_t rank_sum;
  Cost cost;
} Combination;

typedef struct {
  uint32_t part;
  Cost rise;
} Second;

struct Enumerator {
  Pool *pool;
  const Graph *graph;
  Demands demands;
  Parts parts;
  Optimiser *optimisers;
  VECTOR(Second) order; // of the parts that have a second solution
  Combination first;
  const Combination *present;
  Heap successors;
  const Solution **chosen; // by part
  const Pick **picks;
  bool is_over;
  bool has_expired;
  Cost proved; // once it has expired
};

Enumerator *enumerator_open(Pool *pool, const Graph *graph, const GraphIndex *index,
                            Demands demands) {
  Enumerator *enumerator = POOL_NEW(pool, Enumerator);
  Parts parts = split_graph(pool, graph, index, demands.referee);
  *enumerator = (Enumerator){pool,
                             graph,
                             demands,
                             parts,
                             POOL_ARRAY(pool, Optimiser, parts.count),
                             .chosen = POOL_ARRAY(pool, const Solution *, parts.count),
                             .picks = POOL_ARRAY(pool, const Pick *, parts.count)};
  pool->control->tally[TALLY_PARTS] += parts.count;
  for (uint32_t part = 0; part < parts.count; part++)
    enumerator->optimisers[part] = optimiser_open(pool, &parts.problems[part], demands.is_minimal);
  return enumerator;
}

static const Ledger *ledger_of(const Enumerator *enumerator, uint32_t part) {
  return enumerator->optimisers[part].ledger;
}

static Cost least_of(const Enumerator *enumerator, uint32_t part) {
  const Ledger *ledger = ledger_of(enumerator, part);
  return cost_min(ledger->bound, ledger->cheapest);
}

static Cost least_in_all(const Enumerator *enumerator) {
  Cost sum = enumerator->parts.constant;
  for (uint32_t part = 0; part < enumerator->parts.count; part++)
    sum += least_of(enumerator, part);
  return sum;
}

static Cost most_for(const Enumerator *enumerator, uint32_t part) {
  Cost most = enumerator->demands.most;
  if (isinf(most))
    return most;
  Cost others = least_in_all(enumerator);
  return isinf(others) ? -1 : most + cost_slack(most) - (others - least_of(enumerator, part));
}

static const Solution *solution_of(Enumerator *enumerator, uint32_t part, uint32_t rank) {
  Ledger *ledger = enumerator->optimisers[part].ledger;
  if (rank < ledger->given.count)
    return ledger->given.at[rank];
  Effort patience = enumerator->demands.patience;
  if (patience > 0 && !enumerator->has_expired &&
      !optimiser_try(&enumerator->optimisers[part], most_for(enumerator, part),
                     rank > 0 ? patience : 0))
    enumerator_expire(enumerator);
  if (enumerator->has_expired)
    return ledger_take(ledger, most_for(enumerator, part));
  return optimiser_solution(&enumerator->optimisers[part], rank, most_for(enumerator, part));
}

static void begin_share(Control *own, uint32_t member, uint32_t size, void *argument) {
  Enumerator *enumerator = argument;
  const Demands *demands = &enumerator->demands;
  Pool *pool = pool_open(own);
  for (uint32_t part = member; part < enumerator->parts.count; part += size) {
    enumerator->optimisers[part] =
        optimiser_open(pool, &enumerator->parts.problems[part], demands->is_minimal);
    if (demands->is_hurried)
      optimiser_find_any(&enumerator->optimisers[part], demands->most);
  }
  for (uint32_t part = member; part < enumerator->parts.count; part += size)
    (void)optimiser_await_team(&enumerator->optimisers[part], demands->most);
}

// The parts are dealt out first. Those that turn out to be hard then get all the threads in turn.
static void search_in_team(Enumerator *enumerator) {
  uint32_t threads = enumerator->demands.threads;
  uint32_t count = enumerator->parts.count;
  if (count > 1)
    team_run(enumerator->pool->control, threads < count ? threads : count, begin_share, enumerator);
  for (uint32_t part = 0; part < count; part++)
    if (optimiser_await_team(&enumerator->optimisers[part], most_for(enumerator, part)))
      optimiser_call_team(&enumerator->optimisers[part], most_for(enumerator, part), threads);
}

static bool find_first(Enumerator *enumerator) {
  const Parts *parts = &enumerator->parts;
  Effort patience = enumerator->demands.patience;
  if (enumerator->demands.threads > 1 && !enumerator->has_expired && patience == 0 &&
      !enumerator->demands.referee)
    search_in_team(enumerator);
  bool hurries = enumerator->demands.is_hurried && !enumerator->has_expired;
  for (uint32_t part = 0; hurries && part < parts->count; part++)
    optimiser_find_any(&enumerator->optimisers[part], most_for(enumerator, part));
  for (uint32_t part = 0; hurries && patience > 0 && part < parts->count; part++)
    (void)optimiser_try(&enumerator->optimisers[part], most_for(enumerator, part), patience);
  enumerator->first.cost = parts->constant;
  for (uint32_t part = 0; part < parts->count; part++) {
    const Solution *solution = solution_of(enumerator, part, 0);
    if (!solution)
      return false;
    enumerator->first.cost += solution->cost;
  }
  enumerator->present = &enumerator->first;
  return true;
}

static int least_rise_first(const void *a, const void *b) {
  const Second *left = a;
  const Second *right = b;
  if (left->rise != right->rise)
    return left->rise < right->rise ? -1 : 1;
  return (left->part < right->part) - (left->part > right->part);
}

static void order_parts(Enumerator *enumerator) {
  enumerator->order.count = 0;
  for (uint32_t part = 0; part < enumerator->parts.count; part++) {
    const Solution *second = solution_of(enumerator, part, 1);
    if (second)
      VECTOR_PUSH(enumerator->pool, enumerator->order,
                  (Second){part, second->cost - ledger_of(enumerator, part)->given.at[0]->cost});
  }
  if (enumerator->order.count > 1)
    qsort(enumerator->order.at, enumerator->order.count, sizeof(Second), least_rise_first);
}

// Within one cost the lower ranks come first, as they must if one is to rule out another.
static void offer(Enumerator *enumerator, const Combination *rest, uint32_t place, uint32_t rank) {
  if (place >= enumerator->order.count)
    return;
  uint32_t part = enumerator->order.at[place].part;
  const Solution *solution = solution_of(enumerator, part, rank);
  if (!solution)
    return;
  Cost rise = solution->cost - ledger_of(enumerator, part)->given.at[0]->cost;
  Combination *next = pool_take(enumerator->pool, sizeof *next);
  *next = (Combination){rest, place, rank, rest->rank_sum + rank, rest->cost + cost_max(rise, 0)};
  heap_push_ranked(enumerator->pool, &enumerator->successors, next->cost, next->rank_sum, next);
}

// Only the first offer can search, so a fault leaves none of them made.
static bool find_next(Enumerator *enumerator) {
  const Combination *present = enumerator->present;
  if (present == &enumerator->first) {
    order_parts(enumerator);
    offer(enumerator, present, 0, 1);
  } else {
    offer(enumerator, present->rest, present->place, present->rank + 1);
    offer(enumerator, present, present->place + 1, 1);
    if (present->rank == 1)
      offer(enumerator, present->rest, present->place + 1, 1);
  }
  if (enumerator->successors.slots.count == 0)
    return false;
  enumerator->present = heap_pop(&enumerator->successors);
  return true;
}

void enumerator_limit(Enumerator *enumerator, Cost most) {
  enumerator->demands.most = cost_min(enumerator->demands.most, most);
}

bool enumerator_next(Enumerator *enumerator) {
  if (enumerator->is_over)
    return false;
  Cost most = enumerator->demands.most;
  enumerator->is_over = !(enumerator->present ? find_next(enumerator) : find_first(enumerator)) ||
                        enumerator->present->cost > most + cost_slack(most);
  return !enumerator->is_over;
}

bool enumerator_has_expired(const Enumerator *enumerator) { return enumerator->has_expired; }

void enumerator_expire(Enumerator *enumerator) {
  enumerator->proved = enumerator_lower_bound(enumerator);
  enumerator->has_expired = true;
}

static void choose_present(Enumerator *enumerator) {
  for (uint32_t part = 0; part < enumerator->parts.count; part++)
    enumerator->chosen[part] = ledger_of(enumerator, part)->given.at[0];
  for (const Combination *change = enumerator->present; change->rest; change = change->rest) {
    uint32_t part = enumerator->order.at[change->place].part;
    enumerator->chosen[part] = ledger_of(enumerator, part)->given.at[change->rank];
  }
}

Script enumerator_script(Enumerator *enumerator) {
  const Parts *parts = &enumerator->parts;
  choose_present(enumerator);
  for (uint32_t part = 0; part < parts->count; part++)
    enumerator->picks[part] = enumerator->chosen[part]->picks;
  return (Script){parts->part_of, enumerator->picks, parts->count};
}

// The literals of the goal take turns among the parts, and so do the hypotheses under them.
Atoms enumerator_hypotheses(Enumerator *enumerator, Pool *pool) {
  const Graph *graph = enumerator->graph;
  const Parts *parts = &enumerator->parts;
  uint32_t *passed = POOL_ARRAY(pool, uint32_t, parts->count);
  Atoms found = {0};
  choose_present(enumerator);
  EACH_LITERAL(literal, graph, graph->atoms.at[graph->goal].first_rule) {
    uint32_t part = parts->part_of[atom_of(*literal)];
    const Problem *problem = &parts->problems[part];
    const Solution *solution = enumerator->chosen[part];
    uint32_t place = passed[part]++;
    for (uint32_t i = place > 0 ? solution->ends[place - 1] : 0; i < solution->ends[place]; i++)
      if (kind_of(&problem->graph, solution->assumables.at[i]) == ATOM_HYPOTHESIS)
        VECTOR_PUSH(pool, found, problem->origins[solution->assumables.at[i]]);
  }
  return found;
}

Cost enumerator_cost(const Enumerator *enumerator) { return enumerator->present->cost; }

Cost enumerator_lower_bound(const Enumerator *enumerator) {
  if (enumerator->has_expired)
    return enumerator->proved;
  return enumerator->present ? enumerator->present->cost : least_in_all(enumerator);
}

Cost enumerator_best(const Enumerator *enumerator) {
  Cost sum = enumerator->parts.constant;
  for (uint32_t part = 0; part < enumerator->parts.count; part++)
    sum += ledger_of(enumerator, part)->cheapest;
  return sum;
}

bool enumerator_tells_choices_apart(const Enumerator *enumerator) {
  return !enumerator->parts.shares_a_choice;
}
