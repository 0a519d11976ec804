// Shares the work between attempts, and gathers what they have when time is up.
#include "query/query.h"

#include "check/check.h"
#include "query/attempt.h"

// Past the deadline: the time for checking what the charts have, and for replaying one solution.
static const Seconds GRACE = 0.05;
static const Seconds LAST_GRACE = 5;

// A lattice is read by a helper. What the goal itself enters is a sentence to mend.
static bool reads_lattice(const Predicate *goal) {
  for (uint32_t i = 0; i < goal->callee_count; i++)
    if (goal->callees[i]->traits & TRAIT_READS_LATTICE)
      return true;
  return false;
}

void query_start(Query *query) {
  static const Client checker = {check_negate, check_clauses_prove, check_refuses_for_good, NULL};
  Setting *setting = &query->setting;
  query->client = &checker;
  setting->check_precisions = (Precisions){.pool = setting->pool};
  setting->scope = (Scope){.pool = setting->pool};
  map_clear(&setting->plans);
  map_clear(&setting->verdicts);
  query->main = (Attempt){.beam_width = query->strategy == STRATEGY_BEAM ? query->beam_width : 0};
  query->judge.setting = setting;
  query->started = query->deadline > 0 || setting->control->next_report > 0 ? control_now() : 0;
  query->rival.mode = MODE_SETS;
  query->fallback.mode = MODE_SETS | MODE_UNORDERED;
  query->fallback.path_margin = COST_INFINITE;
  query->fallback.beam_width = 1;
  (void)scope_include(&setting->scope, query->goal);
  // A lattice may yet turn out to cost less than 0, so no bound can prune the search.
  query->max_cost = query->judge.max_cost;
  if (reads_lattice(query->goal))
    query->judge.max_cost = COST_INFINITE;
  if (query->mending_goal)
    (void)scope_include(&setting->scope, query->mending_goal);
  if (query->evidence)
    (void)scope_include(&setting->scope, query->evidence);
}

static uint64_t effort_of(const Attempt *attempt) {
  return attempt->chart ? attempt->chart->effort : 0;
}

static bool is_filling_with_leaves(const Attempt *attempt) {
  return attempt->chart && !attempt->forest && chart_has(attempt->chart, MODE_WIRES);
}

// The rival is a second chart, with sets on its edges. A chart of leaves ignores prices, and reuse
// across branches can make it endless, so then even an exhaustive search needs the rival. It gets a
// short trial early on, in case the first answer is cheap to find.
static bool is_rivals_turn(const Query *query) {
  bool is_wanted = query->strategy != STRATEGY_EXHAUSTIVE || !isinf(query->judge.max_cost) ||
                   query->setting.scope.has_reuse;
  uint64_t spent = effort_of(&query->rival);
  uint64_t head_start =
      spent < RIVAL_TRIAL && query->setting.max_depth == UNBOUNDED ? 0 : HEAD_START;
  return is_wanted && is_filling_with_leaves(&query->main) &&
         effort_of(&query->main) > head_start + MAIN_SHARE * spent;
}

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
      attempt_run_chart(query, fallback, effort_of(fallback) + FALLBACK_SLICE, false);
  if (state == CHART_GAVE_UP || isinf(fallback->chart->off_beam) ||
      (state == CHART_PAUSED && !chart_has_outrun_beam(fallback->chart)))
    return;
  if (holds_a_solution(query, fallback->chart))
    fallback->is_full = true;
  else
    (void)attempt_widen_beam(query, fallback);
}

static void run_fallback(Query *query) {
  while (is_fallbacks_turn(query)) {
    Seconds before = control_now();
    advance_fallback(query, &query->fallback);
    query->fallback_time += control_now() - before;
  }
}

// Whether to hand back to Prolog for a direct run. For a goal with costs, that is worth it only in
// what looks like one long recursion: a chart that grows large and shares nothing.
static bool offers_turn(Query *query) {
  const Chart *chart = query->main.chart;
  const Scope *scope = &query->setting.scope;
  size_t bytes = query->setting.control->bytes;
  if (bytes < FIRST_TURN_BYTES + TURN_GROWTH * query->bytes_at_turn || !chart ||
      chart->has_answer || query->judge.given > 0 || scope->constraints.count > 0 ||
      scope->traits & (TRAIT_READS_LATTICE | TRAIT_INHERITS) ||
      (chart->has_open_leaves && scope->traits & TRAIT_TESTS))
    return false;
  bool shares = chart->shares_recursion || chart->link_count > chart->edge_count;
  bool has_costs = scope->has_leaves || scope->traits & TRAIT_PENALTIES;
  if ((has_costs && (shares || bytes < LARGE_CHART)) ||
      (scope->has_leaves &&
       (scope->has_reuse || scope->traits & (TRAIT_NEGATES | TRAIT_INDIRECT | TRAIT_DIFFERS))))
    return false;
  query->bytes_at_turn = bytes;
  query->turn = (Turn){shares ? bytes / BYTES_PER_INFERENCE : bytes, has_costs};
  return true;
}

static Advance advance(Query *query) {
  run_fallback(query);
  if (!is_rivals_turn(query)) {
    Advance result = attempt_advance(query, &query->main);
    if (query->rival.chart && !is_filling_with_leaves(&query->main))
      attempt_close(query, &query->rival);
    return result;
  }
  Advance result = attempt_advance(query, &query->rival);
  if (result != ATTEMPT_BUSY && effort_of(&query->main) > HEAD_START) {
    query->setting.control->tally[TALLY_FOR_SETS]++;
    attempt_close(query, &query->main);
    query->main = query->rival;
    query->rival = (Attempt){.mode = MODE_SETS};
  }
  return result;
}

// A ground goal has one answer, and without assumptions one explanation.
static bool has_one_solution(const Query *query) {
  const Scope *scope = &query->setting.scope;
  if (query->goal->arity > 0 || query->judge.distinct == DISTINCT_PROOF)
    return false;
  return query->judge.distinct == DISTINCT_ANSWER ||
         (!scope->has_leaves && !(scope->traits & TRAIT_INDIRECT));
}

static Cost cheapest_candidate(const Judge *judge) {
  Cost least = COST_INFINITE;
  for (uint32_t i = 0; i < judge->candidates.count; i++)
    least = cost_min(least, judge->candidates.at[i].cost);
  return least;
}

static bool give_any_that_is_left(Query *query) {
  if (!query_may_have_more(query))
    return false;
  query->setting.control->deadline = control_now() + LAST_GRACE;
  while (query->overtime > 0 && query->main.listing) {
    Advance result = listing_advance(query, &query->main);
    query->overtime = result == ATTEMPT_DONE ? 0 : query->overtime - 1;
    if (result != ATTEMPT_FOUND)
      continue;
    if (query->judge.proof->cost >= cheapest_candidate(&query->judge))
      break;
    query->judge.candidates.count = 0;
    return true;
  }
  query->overtime = 0;
  judge_sort(&query->judge);
  return attempt_give_shortlisted(query);
}

// What was found in a hurry comes in no sure order.
static bool give_what_is_left(Query *query) {
  const Judge *judge = &query->judge;
  while (give_any_that_is_left(query))
    if (judge->proof->cost >= judge->last_cost - cost_slack(judge->last_cost))
      return true;
  return false;
}

// The search itself keeps to `max_cost`, except on a lattice.
static bool is_too_dear(const Query *query) {
  const Proof *proof = query->judge.proof;
  return query->setting.scope.traits & TRAIT_READS_LATTICE &&
         proof->cost - proof->deposits > query->max_cost + 2 * cost_slack(proof->cost);
}

bool query_next(Query *query) {
  Advance result = ATTEMPT_BUSY;
  Setting *setting = &query->setting;
  query->turn.inferences = 0;
  if (query->judge.round == 0 && !query->is_over)
    query->is_over = check_refuses_for_good(setting, setting->store.empty_tuple);
  if (query->is_over)
    result = give_what_is_left(query) ? ATTEMPT_FOUND : ATTEMPT_DONE;
  while (result == ATTEMPT_BUSY) {
    if (offers_turn(query))
      return true;
    result = advance(query);
    if (result == ATTEMPT_FOUND && query->main.ranking && is_too_dear(query)) {
      judge_drop_proof(&query->judge);
      result = attempt_widen_beam(query, &query->main) ? ATTEMPT_BUSY : ATTEMPT_DONE;
    }
  }
  if (result == ATTEMPT_DONE || is_too_dear(query))
    return false;
  const Proof *proof = query->judge.proof;
  if (isinf(proof->cost) || (!proof->has_floats && proof->cost >= COST_EXACT_LIMIT))
    control_fail(query->setting.control, FAULT_COST_RANGE);
  judge_give(&query->judge);
  if (has_one_solution(query) || query->judge.precedents.excludes_all) {
    query->is_over = true;
    query->judge.candidates.count = query->overtime = 0;
  }
  return true;
}

bool query_may_have_more(const Query *query) {
  return !query->is_over || query->overtime > 0 || query->judge.candidates.count > 0;
}

static void shortlist_answers(Query *query, const Attempt *attempt) {
  Chart *chart = attempt->chart;
  if (!chart || !chart_is_valid(chart))
    return;
  Forest *forest = forest_open(chart, false);
  if (!chart_has(chart, MODE_WIRES))
    query->lower_bound = cost_min(query->lower_bound, forest->top->inside);
  Heap cheapest = cheapest_answers(forest);
  for (uint32_t tried = 0; cheapest.slots.count > 0 && tried < KEPT_AT_DEADLINE; tried++) {
    Derivation *derivation = POOL_NEW(chart->pool, Derivation);
    derivation->link = heap_pop(&cheapest);
    Judge *judge = &query->judge;
    if (judge_admits(judge, forest, derivation) && judge->proof->cost < judge->threshold &&
        judge->proof->cost >= judge->last_cost)
      judge_add(judge, forest, derivation, judge->proof->cost);
  }
}

static Cost lower_bound_of(const Attempt *attempt) {
  if (attempt->listing)
    return cost_max(attempt->lower_bound, listing_standings(attempt->listing).lower_bound);
  if (!attempt->chart || chart_has(attempt->chart, MODE_WIRES))
    return attempt->lower_bound;
  // The edge that was being processed may not have had all its effects.
  const Chart *chart = attempt->chart;
  return cost_min(cost_min(chart->active, chart->off_beam), chart_frontier(chart));
}

Standings query_standings(const Query *query) {
  const Judge *judge = &query->judge;
  Cost bound = cost_max(lower_bound_of(&query->main), lower_bound_of(&query->rival));
  Cost best = query->main.listing ? listing_standings(query->main.listing).best : COST_INFINITE;
  best = cost_min(best, cheapest_candidate(judge));
  return (Standings){judge->given > 0 ? judge->first_cost : best,
                     cost_max(query->main.ranking ? 0 : bound, judge->last_cost)};
}

void query_expire(Query *query) {
  Judge *judge = &query->judge;
  query->setting.control->deadline = control_now() + GRACE;
  judge->time_for_checks = GRACE;
  query->is_over = true;
  query->lower_bound = query_standings(query).lower_bound;
  if (query->main.listing && !isinf(listing_standings(query->main.listing).best)) {
    listing_expire(query->main.listing);
    query->overtime = KEPT_AT_DEADLINE;
  }
  if ((query->overtime == 0 || listing_may_cut_off(query->main.listing)) &&
      judge->candidates.count == 0 && judge->given == 0) {
    judge_new_shortlist(judge, judge->distinct == DISTINCT_PROOF ? 1 : KEPT_AT_DEADLINE);
    shortlist_answers(query, &query->main);
    shortlist_answers(query, &query->rival);
    shortlist_answers(query, &query->fallback);
    shortlist_answers(query, &query->spare);
  }
}

Chart *query_fill_chart(Query *query, Mode mode, Mode refused) {
  query->purpose = mode | MODE_ALL_LINKS;
  for (Attempt *attempt = &query->main; !(attempt->mode & refused);)
    if (attempt_run_chart(query, attempt, UINT64_MAX, false) == CHART_FULL)
      return attempt->chart;
  return NULL;
}
