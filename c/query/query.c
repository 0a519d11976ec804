// Shares the work between attempts.
#include "query/query.h"

#include "check/check.h"
#include "judge/defence.h"
#include "query/attempt.h"

// Under `minimal`, the search goes past `max_cost` by the nudges of so many assumptions.
enum { LARGEST_NUDGED_SET = 1 << 20 };

// A lattice is read by a helper. What the goal itself enters is a sentence to mend.
static bool reads_lattice(const Predicate *goal) {
  for (uint32_t i = 0; i < goal->callee_count; i++)
    if (goal->callees[i]->traits & TRAIT_READS_LATTICE)
      return true;
  return false;
}

static Cost ceiling_of_search(const Query *query) {
  Cost nudge =
      query->judge.precedents.pattern == NO_TERM ? 0 : cost_nudge(cost_max(query->max_cost, 1));
  return query->max_cost + LARGEST_NUDGED_SET * nudge;
}

static void begin(Query *query) {
  static const Client checker = {check_negate, check_clauses_prove,
                                 .refuses = check_refuses_for_good};
  Setting *setting = &query->setting;
  query->client = &checker;
  query->judge.setting = setting;
  query->judge.assumes = query->purpose & MODE_ASSUMES && !setting->skips_checks;
  query->judge.mends = query->mending_goal != NULL;
  query->lower_bound = COST_INFINITE;
  query->started = query->deadline > 0 || setting->control->next_report > 0 ? control_now() : 0;
  query->rival.mode = MODE_SETS;
  query->fallback.mode = MODE_SETS | MODE_UNORDERED | MODE_DEPTHS;
  query->fallback.path_margin = COST_INFINITE;
  query->fallback.beam_width = 1;
  // A lattice may yet turn out to cost less than 0, so `max_cost` cannot prune the search.
  query->judge.max_cost = reads_lattice(query->goal) ? COST_INFINITE : ceiling_of_search(query);
}

void query_start(Query *query) {
  Setting *setting = &query->setting;
  setting->check_precisions = (Precisions){.pool = setting->pool};
  setting->scope = (Scope){.pool = setting->pool};
  map_clear(&setting->plans);
  map_clear(&setting->verdicts);
  query->main = (Attempt){.beam_width = query->strategy == STRATEGY_BEAM ? query->beam_width : 0};
  begin(query);
  (void)scope_include(&setting->scope, query->goal);
  if (query->mending_goal)
    (void)scope_include(&setting->scope, query->mending_goal);
  if (query->evidence)
    (void)scope_include(&setting->scope, query->evidence);
}

Chart *query_set_aside(Query *query) {
  judge_close(&query->judge);
  attempt_close(&query->rival);
  attempt_close(&query->fallback);
  attempt_forget_search(&query->main);
  return query->main.chart;
}

void query_reprice(Query *query) {
  Chart *chart = query->main.chart;
  chart_reprice(chart);
  if (chart->is_unsettled)
    chart_put_in_order(chart, settle_edges);
}

// Most likely the chart has all that is needed, so the search comes first.
void query_ask_again(Query *query) {
  Chart *chart = query->main.chart;
  begin(query);
  query->bytes_at_turn = query->setting.control->bytes;
  query->setting.edges = chart->edge_count;
  query->setting.control->tally[TALLY_REPRICED]++;
  (void)attempt_open_forest(query, &query->main);
}

bool query_keep_chart(Query *query) {
  const Chart *chart = query_set_aside(query);
  return chart && query->main.is_full && chart_may_go_on(chart);
}

// Each goal leaves something behind in the chart, so in the end a new one is the smaller.
bool query_change_goal(Query *query) {
  if (++query->goals_asked > GOALS_PER_STEP * (query->goal->clauses->step_count + GOALS_PER_STEP) ||
      !scope_change_goal(&query->setting.scope, query->goal))
    return false;
  begin(query);
  query->bytes_at_turn = query->setting.control->bytes;
  query->main.is_full = false;
  chart_change_goal(query->main.chart, query->goal);
  return true;
}

static bool is_filling_with_leaves(const Attempt *attempt) {
  return attempt->chart && !attempt->is_full && !attempt->forest &&
         chart_has(attempt->chart, MODE_WIRES);
}

// The rival is a second chart, with sets on its edges. A chart of leaves ignores prices, and reuse
// across branches can make it endless, so then even an exhaustive search needs the rival. It gets a
// short trial early on, in case the first answer is cheap to find.
static bool is_rivals_turn(const Query *query) {
  bool is_wanted = query->strategy != STRATEGY_EXHAUSTIVE || !isinf(query->judge.max_cost) ||
                   query->setting.scope.has_reuse;
  uint64_t spent = attempt_effort(&query->rival);
  uint64_t head_start =
      spent < RIVAL_TRIAL && query->setting.max_depth == UNBOUNDED ? 0 : HEAD_START;
  return is_wanted && is_filling_with_leaves(&query->main) &&
         attempt_effort(&query->main) > head_start + MAIN_SHARE * spent;
}

// Whether to hand the goal back to Prolog, for a direct run. With costs that serves only a
// recursion with one proof and no checks, whose chart has shared nothing and may run out of memory.
static bool offers_turn(Query *query) {
  const Chart *chart = query->main.chart;
  const Scope *scope = &query->setting.scope;
  size_t bytes = query->setting.control->bytes;
  if (bytes < FIRST_TURN_BYTES + TURN_GROWTH * query->bytes_at_turn || !chart ||
      chart->has_answer || query->judge.given > 0 || scope->may_defend ||
      scope->constraints.count > 0 || scope->traits & (TRAIT_READS_LATTICE | TRAIT_INHERITS))
    return false;
  // What waits on the agenda may be all that there is to give when time is up.
  if (query->deadline > 0 && chart->later.slots.count > 0)
    return false;
  bool shares = chart->shares_recursion || chart->link_count > chart->edge_count;
  if ((scope->has_leaves || scope->traits & TRAIT_PENALTIES) &&
      (shares || bytes < query->setting.control->byte_limit / MEMORY_SHARE_DIVISOR ||
       scope->roots.at[0]->height != UNBOUNDED))
    return false;
  if (scope->has_leaves && (scope->has_reuse || chart->has_open_leaves ||
                            scope->traits & (TRAIT_NEGATES | TRAIT_INDIRECT | TRAIT_DIFFERS)))
    return false;
  query->bytes_at_turn = bytes;
  query->turn = shares ? bytes / BYTES_PER_INFERENCE : bytes;
  return true;
}

static Advance advance(Query *query) {
  run_fallback(query);
  if (!is_rivals_turn(query)) {
    Advance result = attempt_advance(query, &query->main);
    if (query->rival.chart && !is_filling_with_leaves(&query->main))
      attempt_close(&query->rival);
    return result;
  }
  Advance result = attempt_advance(query, &query->rival);
  if (result != ATTEMPT_BUSY && attempt_effort(&query->main) > HEAD_START) {
    query->setting.control->tally[TALLY_FOR_SETS]++;
    attempt_close(&query->main);
    query->main = query->rival;
    query->rival = (Attempt){.mode = MODE_SETS};
  }
  return result;
}

static Advance advance_with_defences(Query *query) {
  Judge *judge = &query->judge;
  Cost cheapest = heap_least(&judge->pending);
  if (!isinf(cheapest) &&
      (query->is_searched || cheapest <= search_bound(query) + cost_slack(cheapest)))
    return defence_offer_next(judge) ? ATTEMPT_FOUND : ATTEMPT_BUSY;
  Advance result = query->is_searched ? ATTEMPT_DONE : advance(query);
  query->is_searched = result == ATTEMPT_DONE;
  return query->is_searched && judge->pending.slots.count > 0 ? ATTEMPT_BUSY : result;
}

// A ground goal has one answer, and without assumptions one explanation.
static bool has_one_solution(const Query *query) {
  const Scope *scope = &query->setting.scope;
  if (query->goal->arity > 0 || query->judge.distinct == DISTINCT_PROOF)
    return false;
  return query->judge.distinct == DISTINCT_ANSWER ||
         (!scope->has_leaves && !(scope->traits & TRAIT_INDIRECT));
}

// The search itself keeps to `max_cost`, except on a lattice, and for its nudges.
static bool is_too_dear(const Query *query) {
  const Proof *proof = query->judge.proof;
  return (query->setting.scope.traits & TRAIT_READS_LATTICE ||
          query->judge.precedents.pattern != NO_TERM) &&
         proof->cost - proof->deposits > query->max_cost + 2 * cost_slack(proof->cost);
}

// A nudged search may find a solution just above `max_cost` before one within it.
static bool may_be_out_of_order(const Query *query) {
  const Proof *proof = query->judge.proof;
  return proof->cost - proof->deposits < query->max_cost + judge_leeway(&query->judge, proof->cost);
}

// Costs a little further off may still count as ties in training.
static void lower_ceiling(Query *query, const Proof *first) {
  Cost most = first->cost - first->deposits + query->margin + 1e-6 * cost_max(1, first->cost);
  query->max_cost = cost_min(query->max_cost, most);
  query->judge.max_cost = ceiling_of_search(query) + first->deposits;
  query->deposit_in_ceiling = query->setting.deposit;
}

bool query_next(Query *query) {
  Advance result = ATTEMPT_BUSY;
  Setting *setting = &query->setting;
  query->turn = 0;
  if (query->judge.round == 0 && !query->is_over)
    query->is_over = check_refuses_for_good(setting, setting->store.empty_tuple);
  if (query->is_over)
    result = give_what_is_left(query) ? ATTEMPT_FOUND : ATTEMPT_DONE;
  while (result == ATTEMPT_BUSY) {
    if (offers_turn(query))
      return true;
    result = advance_with_defences(query);
    if (result != ATTEMPT_FOUND || !is_too_dear(query))
      continue;
    if (may_be_out_of_order(query)) {
      result = ATTEMPT_BUSY;
    } else if (query->main.ranking) {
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
  if (query->judge.given == 1 && !isinf(query->margin))
    lower_ceiling(query, proof);
  if (has_one_solution(query) || query->judge.precedents.excludes_all) {
    query->is_over = true;
    query->leftovers.slots.count = query->judge.pending.slots.count = query->overtime = 0;
  }
  return true;
}

bool query_may_have_more(const Query *query) {
  return !query->is_over || query->overtime > 0 || query->leftovers.slots.count > 0 ||
         query->judge.pending.slots.count > 0;
}

Chart *query_fill_chart(Query *query, Mode mode, Mode refused) {
  query->purpose = mode | MODE_ALL_LINKS | MODE_DEPTHS;
  for (Attempt *attempt = &query->main; !(attempt->mode & refused);)
    if (attempt_run_chart(query, attempt, UINT64_MAX, false) == CHART_FULL)
      return attempt->chart;
  return NULL;
}
