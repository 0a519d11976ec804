// Sees to it that there is something to give when time is up.
#include "judge/defence.h"
#include "query/attempt.h"

// Past the deadline: the time for checking what the charts have, and for replaying one solution.
static const Seconds GRACE = 0.05;
static const Seconds LAST_GRACE = 5;

typedef struct {
  const Forest *forest;
  Derivation derivation;
} Leftover;

// After a quarter of the time limit without a solution, the fallback gets half of the time.
static bool is_fallbacks_turn(const Query *query) {
  if (query->deadline == 0 || query->judge.given > 0 || query->fallback.is_full ||
      query->main.forest)
    return false;
  Seconds first_turn = query->started + (query->deadline - query->started) / 4;
  return 2 * query->fallback_time < control_now() - first_turn;
}

static Heap cheapest_answers(const Forest *forest) {
  Heap cheapest = {0};
  for (const Link *link = forest->top->links; link; link = link->next)
    heap_push(forest->pool, &cheapest, link->right->inside, (void *)link);
  return cheapest;
}

static bool holds_a_solution(Query *query, Chart *chart) {
  Forest *forest = forest_open(chart, false);
  Heap cheapest = cheapest_answers(forest);
  bool holds = false;
  for (uint32_t tried = 0; !holds && cheapest.slots.count > 0 && tried < KEPT_AT_DEADLINE; tried++)
    holds = judge_replays(&query->judge, forest, &(Derivation){.link = heap_pop(&cheapest)});
  judge_drop_proof(&query->judge);
  forest_close(forest);
  return holds;
}

static void advance_fallback(Query *query, Attempt *fallback) {
  ChartState state =
      attempt_run_chart(query, fallback, attempt_effort(fallback) + FALLBACK_SLICE, false);
  if (state == CHART_GAVE_UP || isinf(fallback->chart->off_beam) ||
      (state == CHART_PAUSED && !chart_has_outrun_beam(fallback->chart)))
    return;
  if (holds_a_solution(query, fallback->chart))
    fallback->is_full = true;
  else
    (void)attempt_widen_beam(query, fallback);
}

void run_fallback(Query *query) {
  while (is_fallbacks_turn(query)) {
    Seconds before = control_now();
    advance_fallback(query, &query->fallback);
    query->fallback_time += control_now() - before;
  }
}

static void gather_leftovers(Query *query, const Attempt *attempt) {
  Chart *chart = attempt->chart;
  Judge *judge = &query->judge;
  if (!chart || !chart_is_valid(chart))
    return;
  Forest *forest = forest_open(chart, false);
  if (!chart_has(chart, MODE_WIRES))
    query->lower_bound = cost_min(query->lower_bound, forest->top->inside);
  Heap cheapest = cheapest_answers(forest);
  for (uint32_t tried = 0; cheapest.slots.count > 0 && tried < KEPT_AT_DEADLINE; tried++) {
    Leftover *leftover = POOL_NEW(forest->pool, Leftover);
    *leftover = (Leftover){forest, {.link = heap_pop(&cheapest)}};
    if (judge_defers(judge))
      (void)judge_admits(judge, forest, &leftover->derivation);
    else if (judge_replays(judge, forest, &leftover->derivation) &&
             judge_affords(judge, judge->proof->cost))
      heap_push(query->setting.pool, &query->leftovers, judge->proof->cost, leftover);
  }
}

static Cost lower_bound_of(const Attempt *attempt) {
  if (attempt->listing)
    return cost_max(attempt->lower_bound, listing_standings(attempt->listing).lower_bound);
  if (!attempt->chart || chart_has(attempt->chart, MODE_WIRES) || attempt->chart->has_answer)
    return attempt->lower_bound;
  // The edge that was being processed may not have had all its effects.
  const Chart *chart = attempt->chart;
  return cost_min(cost_min(chart->active, chart->off_beam), chart_frontier(chart));
}

Cost search_bound(const Query *query) {
  return cost_max(lower_bound_of(&query->main), lower_bound_of(&query->rival));
}

Standings query_standings(const Query *query) {
  const Judge *judge = &query->judge;
  Cost bound = cost_min(search_bound(query), heap_least(&judge->pending));
  Cost best = query->main.listing && !query->main.is_focused
                  ? listing_standings(query->main.listing).best
                  : COST_INFINITE;
  return (Standings){judge->given > 0 ? judge->first_cost : best,
                     cost_max(bound, judge->last_cost)};
}

void query_expire(Query *query) {
  Judge *judge = &query->judge;
  query->setting.control->deadline = control_now() + GRACE;
  judge->time_for_checks = GRACE;
  query->is_over = true;
  query->lower_bound = query_standings(query).lower_bound;
  query->overtime = query->main.listing ? KEPT_AT_DEADLINE : 0;
  if ((query->main.listing && listing_expire(query->main.listing)) || judge->given > 0)
    return;
  gather_leftovers(query, &query->main);
  gather_leftovers(query, &query->rival);
  gather_leftovers(query, &query->fallback);
}

static bool give_from_listing(Query *query) {
  while (query->overtime > 0) {
    Advance result = listing_advance(query, &query->main);
    query->overtime = result == ATTEMPT_DONE ? 0 : query->overtime - 1;
    if (query->judge.pending.slots.count > 0)
      query->overtime = 0;
    if (result == ATTEMPT_FOUND && query->judge.proof->cost < heap_least(&query->leftovers)) {
      query->leftovers.slots.count = 0;
      return true;
    }
  }
  return false;
}

bool give_what_is_left(Query *query) {
  Judge *judge = &query->judge;
  if (!query_may_have_more(query))
    return false;
  query->setting.control->deadline = control_now() + LAST_GRACE;
  if (give_from_listing(query))
    return true;
  while (judge->pending.slots.count > 0)
    if (defence_offer_next(judge))
      return true;
  while (query->leftovers.slots.count > 0) {
    const Leftover *leftover = heap_pop(&query->leftovers);
    // Two charts may have the same proof, and nothing tells that from two that look alike.
    if (judge->distinct == DISTINCT_PROOF)
      query->leftovers.slots.count = 0;
    if (judge_admits(judge, leftover->forest, &leftover->derivation))
      return true;
  }
  return false;
}
