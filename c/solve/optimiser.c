#include "solve/optimiser.h"

Optimiser optimiser_open(Pool *pool, const Problem *problem, bool is_minimal) {
  return (Optimiser){pool, .ledger = ledger_open(pool, problem, is_minimal)};
}

static Method *method_of(Optimiser *optimiser, MethodKind kind) {
  Method *(*const openers[])(Pool *, Ledger *) = {departures_open, buckets_open, cores_open,
                                                  relaxation_open};
  Runner *runner = &optimiser->runners[kind];
  if (!runner->is_opened && OPTIMISER_METHODS >> kind & 1)
    runner->method = openers[kind](optimiser->pool, optimiser->ledger);
  runner->is_opened = true;
  return runner->method;
}

static Effort slice_of(const Optimiser *optimiser) {
  return LEAST_SLICE + SLICE_PER_WORD * graph_size(&optimiser->ledger->problem->graph);
}

// The others get a share only while the leader is slow to find the next solution.
static MethodKind next_turn(Optimiser *optimiser) {
  while (!method_of(optimiser, optimiser->leader))
    optimiser->leader++;
  Effort head_start =
      HEAD_START_SLICES * slice_of(optimiser) + optimiser->earlier / HEAD_START_DIVISOR;
  for (MethodKind kind = 0; kind < METHOD_KINDS; kind++) {
    const Runner *runner = &optimiser->runners[kind];
    if (kind != optimiser->leader &&
        (runner->spent << runner->handicap) + head_start <
            optimiser->runners[optimiser->leader].spent &&
        method_of(optimiser, kind))
      return kind;
  }
  return optimiser->leader;
}

static void make_leader(Optimiser *optimiser, MethodKind winner) {
  for (MethodKind kind = 0; kind < METHOD_KINDS; kind++) {
    Runner *runner = &optimiser->runners[kind];
    if ((runner->spent > 0 || runner->handicap == 0) && runner->handicap < MOST_HANDICAP)
      runner->handicap += HANDICAP_STEP;
  }
  optimiser->runners[winner].handicap = 0;
  optimiser->leader = winner;
}

// A method that beats the leader's bound on its first turn is treated as if it had won a round.
static void take_turn(Optimiser *optimiser, Cost most) {
  Ledger *ledger = optimiser->ledger;
  ledger_prepare(ledger, most);
  MethodKind kind = next_turn(optimiser);
  Method *method = method_of(optimiser, kind);
  const Sat *sat = method->model->sat;
  Effort before = sat->effort;
  Cost bound = ledger->bound;
  model_update(method->model);
  method->run(method, sat->effort + slice_of(optimiser));
  optimiser->runners[kind].spent += sat->effort - before + 1;
  static_assert(TALLY_RELAXATION_EFFORT == TALLY_DEPARTURES_EFFORT + BY_RELAXATION,
                "the tallies are in the order of the methods");
  optimiser->pool->control->tally[TALLY_DEPARTURES_EFFORT + kind] += sat->effort - before + 1;
  if (ledger_round_is_over(ledger) || (ledger->bound > bound && kind != optimiser->leader &&
                                       optimiser->runners[kind].handicap == 0))
    make_leader(optimiser, kind);
  control_tick(optimiser->pool->control);
}

static bool is_exhausted(const Ledger *ledger, Cost most) {
  return isinf(ledger->bound) || ledger->bound > most + cost_slack(most);
}

const Solution *optimiser_solution(Optimiser *optimiser, uint32_t rank, Cost most) {
  Ledger *ledger = optimiser->ledger;
  while (rank >= ledger->given.count) {
    if (ledger_take(ledger, cost_min(most, ledger->bound))) {
      for (MethodKind kind = 0; kind < METHOD_KINDS; kind++) {
        optimiser->earlier += optimiser->runners[kind].spent;
        optimiser->runners[kind].spent = 0;
      }
    } else if (is_exhausted(ledger, most)) {
      return NULL;
    } else {
      take_turn(optimiser, most);
    }
  }
  return ledger->given.at[rank];
}

void optimiser_find_any(Optimiser *optimiser, Cost most) {
  while (isinf(optimiser->ledger->cheapest) && !is_exhausted(optimiser->ledger, most))
    take_turn(optimiser, most);
}

bool optimiser_try(Optimiser *optimiser, Cost most, Effort effort) {
  const Ledger *ledger = optimiser->ledger;
  Effort turns = effort > 0 ? HEAD_START_SLICES + 1 + effort / slice_of(optimiser) : 0;
  for (; !ledger_has_next(ledger) && !is_exhausted(ledger, most); turns--) {
    if (turns == 0)
      return false;
    take_turn(optimiser, most);
  }
  return true;
}
