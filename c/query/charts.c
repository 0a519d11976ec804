// Chooses the mode and the limits of an attempt's chart, and fills it.
#include "forest/bounds.h"
#include "query/attempt.h"

static Mode mode_for(const Query *query, const Attempt *attempt) {
  const Scope *scope = &query->setting.scope;
  Mode mode = query->purpose | attempt->mode;
  if (mode & MODE_SELECTS)
    mode &= ~(Mode)MODE_REPRICES;
  if (query->judge.distinct == DISTINCT_PROOF)
    mode |= MODE_ALL_LINKS;
  // A proof that passes may have a twin that draws on a further constraint, and has defences.
  if (judge_defers(&query->judge) && check_may_be_avoided(&query->setting))
    mode |= MODE_SHOWS_MODULES;
  if (scope->needs_whole_literals && mode & MODE_ASSUMES)
    mode |= MODE_LITERAL;
  if (!scope->has_leaves || !(mode & MODE_ASSUMES))
    return mode & ~(Mode)MODE_SETS;
  // A chart of leaves has to be complete, which edits would make too large. Nor can it say which of
  // two assumptions a proof reuses.
  if (query->strategy == STRATEGY_ORDERED || query->mending_goal ||
      (scope->has_reuse && query->judge.distinct == DISTINCT_PROOF))
    mode |= MODE_SETS;
  // The cheapest derivation of an edge may turn out to explain itself.
  if (mode & MODE_SETS && scope->traits & TRAIT_INHERITS)
    mode |= MODE_ALL_LINKS;
  return mode & MODE_SETS ? mode & ~(Mode)MODE_REPRICES : mode | MODE_WIRES;
}

const Step *query_lone_phrase(const Query *query) {
  const Clause *clause = query->goal->clauses;
  const Step *step = clause->steps;
  if (clause->step_count != 1 ||
      (query->setting.max_depth != UNBOUNDED &&
       (query->purpose | query->main.mode) & MODE_DEPTHS) ||
      step->kind != STEP_CALL || step_assumes(step) || !step->callee || !step->callee->trie ||
      step->callee->arity != 2 || step->callee->traits & TRAIT_BEYOND_GRAMMAR)
    return NULL;
  Term words = term_arg(step->operands, 0);
  return term_is_list(words) && term_is_ground(words) && term_arg(step->operands, 1) == TERM_NIL
             ? step
             : NULL;
}

// The first chart of a repair allows no edit, so well-formed input pays nothing for it.
static void open_chart(Query *query, Attempt *attempt) {
  Setting *setting = &query->setting;
  Mode mode = mode_for(query, attempt);
  const Predicate *goal = query->goal;
  Cost beyond = COST_INFINITE;
  if (query->mending_goal && (mode & MODE_LITERAL || attempt->path_margin >= query->cheapest_edit))
    goal = query->mending_goal;
  else if (query->mending_goal)
    beyond = query->cheapest_edit;
  if (!attempt->precisions) {
    attempt->precisions = POOL_NEW(setting->pool, Precisions);
    attempt->precisions->pool = setting->pool;
  }
  attempt->chart = chart_open(setting, query->client, attempt->precisions, mode);
  attempt->chart->beyond = beyond;
  if (chart_keeps_order(attempt->chart))
    attempt->chart->limit =
        cost_min(query->judge.max_cost + cost_slack(query->judge.max_cost), beyond);
  attempt->chart->minimal = query->judge.precedents.pattern;
  if (query->mending_goal)
    attempt->chart->path_margin = attempt->path_margin;
  if (mode & MODE_ASSUMES && !(mode & (MODE_UNORDERED | MODE_INSPECTS)) &&
      query->strategy != STRATEGY_EXHAUSTIVE) {
    if (!(mode & MODE_WIRES)) {
      attempt->chart->link_margin = cost_max(attempt->link_margin, FIRST_LINK_MARGIN);
      attempt->chart->path_margin = attempt->path_margin;
    }
    attempt_select_phrases(query, attempt);
  }
  if (!(mode & MODE_WIRES) && !attempt->chart->selection)
    attempt->chart->beam_width = attempt->beam_width;
  if (mode & MODE_SUMS && !(mode & (MODE_SELECTS | MODE_LITERAL)))
    attempt->chart->may_select = query_lone_phrase(query) && setting->scope.constraints.count == 0;
  setting->control->tally[TALLY_CHARTS]++;
  chart_start(attempt->chart, goal, NO_TERM);
}

// Putting a chart in order takes time by its size. So its slices are long, and that time counts.
static ChartState run_repriced(Chart *chart, uint64_t effort, bool until_answer) {
  uint64_t share = chart->effort / 8;
  if (chart->effort > chart->most_effort)
    chart_give_up(chart, MODE_REPRICES);
  ChartState state = chart_run(chart, effort + share, until_answer);
  if (state != CHART_GAVE_UP && chart->is_unsettled) {
    chart_put_in_order(chart, settle_edges);
    chart->effort += share;
  }
  return state;
}

ChartState attempt_run_chart(Query *query, Attempt *attempt, uint64_t effort, bool until_answer) {
  if (!attempt->chart)
    open_chart(query, attempt);
  ChartState state = chart_is_repriced(attempt->chart)
                         ? run_repriced(attempt->chart, effort, until_answer)
                         : chart_run(attempt->chart, effort, until_answer);
  attempt->is_full = state == CHART_FULL;
  if (state == CHART_GAVE_UP && chart_start_over(attempt->chart))
    attempt->effort = 0;
  else if (state == CHART_GAVE_UP)
    (void)attempt_restart(query, attempt, attempt->chart->wanted);
  return state;
}

// Tolls only put off what most charts need in the end. So a chart gets time to fill, unless it is
// about to pass what its first answer costs. A chart that is to be kept has to be full.
static void guess_reach(const Query *query, Attempt *attempt) {
  const Chart *chart = attempt->chart;
  attempt->effort = chart->has_passed_toll ? 2 * chart->effort : chart->effort;
  if (!query->keeps_groups && !attempt->has_listed && chart->later.slots.count > 0)
    attempt->reach = first_cost(chart->answers.at[0], chart->pool->control);
}

static bool is_worth_a_look(const Attempt *attempt, ChartState state) {
  return state == CHART_FULL ||
         (state == CHART_PAUSED && chart_has_reached(attempt->chart, attempt->chart->reach));
}

static bool grow_leaves(Query *query, Attempt *attempt) {
  Chart *chart = attempt->chart;
  bool may_stop = query->strategy != STRATEGY_EXHAUSTIVE && chart_keeps_order(chart);
  uint64_t effort = chart->effort + CHART_SLICE;
  if (may_stop && !chart->has_answer) {
    ChartState state = attempt_run_chart(query, attempt, effort, true);
    if (state != CHART_PAUSED || !chart->has_answer)
      return is_worth_a_look(attempt, state);
    guess_reach(query, attempt);
  }
  if (may_stop && attempt->reach > 0)
    chart->reach = cost_min(chart->reach, attempt->reach * (1 + 1e-9));
  ChartState state = attempt_run_chart(query, attempt, effort, false);
  return is_worth_a_look(attempt, state) ||
         (state == CHART_PAUSED && may_stop && !attempt->has_listed &&
          chart->effort >= attempt->effort &&
          chart_frontier(chart) > chart->answers.at[0]->inside * (1 + 1e-9));
}

bool attempt_grow_chart(Query *query, Attempt *attempt) {
  if (!attempt->chart && !attempt_fill_arrays(query, attempt))
    return false;
  if (!attempt->chart)
    open_chart(query, attempt);
  Chart *chart = attempt->chart;
  // Past what a margin has left out, only a wider chart can tell more.
  chart->reach = chart_keeps_order(chart) ? chart->beyond : COST_INFINITE;
  if (chart_has(chart, MODE_WIRES))
    return grow_leaves(query, attempt);
  bool is_lazy = query->strategy != STRATEGY_EXHAUSTIVE;
  bool awaits_first = is_lazy && !chart->has_answer;
  uint64_t effort = chart->effort + (attempt == &query->rival ? RIVAL_TRIAL : CHART_SLICE);
  if (is_lazy && !awaits_first && attempt->effort < effort)
    effort = attempt->effort;
  ChartState state = attempt_run_chart(query, attempt, effort, awaits_first);
  if (state != CHART_PAUSED)
    return state == CHART_FULL;
  if (chart_has_outrun_beam(chart) && attempt_widen_beam(query, attempt))
    return false;
  return is_worth_a_look(attempt, state) ||
         (is_lazy && chart->has_answer && chart->effort >= attempt->effort);
}
