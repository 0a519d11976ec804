// Takes turns between one chart and the search of its forest.
#include "query/attempt.h"

#include "graph/freeze.h"

static void close_forest(Attempt *attempt) {
  if (attempt->explorer)
    pool_close(attempt->explorer->keep);
  if (attempt->forest)
    forest_close(attempt->forest);
  attempt->forest = NULL;
  attempt->ranking = NULL;
  attempt->readings = NULL;
  attempt->explorer = NULL;
  attempt->listing = NULL;
}

void attempt_close(Attempt *attempt) {
  close_forest(attempt);
  if (attempt->chart)
    chart_close(attempt->chart);
  *attempt = (Attempt){attempt->mode, attempt->budget, attempt->link_margin, attempt->path_margin,
                       .lower_bound = attempt->lower_bound};
}

static Tally reason_for(Mode more) {
  const struct {
    Mode mode;
    Tally tally;
  } reasons[] = {{MODE_SETS, TALLY_FOR_SETS},
                 {MODE_LITERAL | MODE_GOAL_ANSWERS, TALLY_FOR_LISTS},
                 {MODE_FULL_CALLS | MODE_NO_MEANINGS, TALLY_FOR_FEATURES},
                 {MODE_LONG_LISTS, TALLY_FOR_LONG_LISTS},
                 {MODE_SELECTS, TALLY_FOR_DENSITY},
                 {MODE_SHOWS_PATHS, TALLY_FOR_PATHS},
                 {MODE_WRITTEN_ORDER, TALLY_FOR_ORDER},
                 {MODE_SHOWS_MODULES, TALLY_FOR_MODULES}};
  for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
    if (more & reasons[i].mode)
      return reasons[i].tally;
  return more ? TALLY_FOR_TREES : TALLY_FOR_SCOPE;
}

void attempt_restart(Query *query, Attempt *attempt, Mode more) {
  query->setting.control->tally[reason_for(more)]++;
  if (query->deadline > 0 && more & MODE_SETS && attempt->is_full && !query->spare.chart) {
    query->spare.chart = attempt->chart;
    attempt->chart = NULL;
  }
  attempt_close(attempt);
  attempt->mode |= more;
}

static Mode mode_for(const Query *query, const Attempt *attempt) {
  const Scope *scope = &query->setting.scope;
  Mode mode = query->purpose | attempt->mode;
  if (query->judge.distinct == DISTINCT_PROOF)
    mode |= MODE_ALL_LINKS;
  if (scope->reuses_in_chain && mode & MODE_ASSUMES)
    mode |= MODE_LITERAL;
  if (!scope->has_leaves || !(mode & MODE_ASSUMES))
    return mode & ~(Mode)MODE_SETS;
  // Leaves cannot say in what order edits come, nor which of two assumptions a proof reuses.
  if (query->strategy == STRATEGY_ORDERED || query->mending_goal ||
      (scope->has_reuse && query->judge.distinct == DISTINCT_PROOF))
    mode |= MODE_SETS;
  return mode & MODE_SETS ? mode : mode | MODE_WIRES;
}

const Step *query_lone_phrase(const Query *query) {
  const Clause *clause = query->goal->clauses;
  const Step *step = clause->steps;
  if (clause->step_count != 1 || query->mending_goal || query->setting.max_depth != UNBOUNDED ||
      step->kind != STEP_CALL || step_assumes(step) || !step->callee || !step->callee->trie ||
      step->callee->traits & TRAIT_BEYOND_GRAMMAR)
    return NULL;
  Term words = term_arg(step->operands, 0);
  return term_is_list(words) && term_is_ground(words) && term_arg(step->operands, 1) == TERM_NIL
             ? step
             : NULL;
}

static void select_phrases(Query *query, Attempt *attempt) {
  Setting *setting = &query->setting;
  Chart *chart = attempt->chart;
  bool is_weighted = setting->scope.traits & TRAIT_PENALTIES;
  const Step *step =
      chart_has(chart, MODE_LITERAL) || !is_weighted ? NULL : query_lone_phrase(query);
  chart->may_select = step && !chart_has(chart, MODE_SELECTS);
  if (!step || chart->may_select)
    return;
  if (!setting->dense) {
    Term words = term_arg(step->operands, 0);
    Dense *dense = dense_open(setting->pool, &setting->params, step->callee, words);
    if (!dense || !dense_suits(dense, words))
      return;
    dense_fill(dense);
    setting->dense = dense;
  }
  chart->selection = dense_select(chart->pool, setting->dense, attempt->path_margin);
  chart->beyond = chart->selection->beyond;
  chart->link_margin = COST_INFINITE;
}

// The first chart of a repair allows no edit, so well-formed input pays nothing for it.
static void open_chart(Query *query, Attempt *attempt) {
  Setting *setting = &query->setting;
  Mode mode = mode_for(query, attempt);
  Cost limit = query->judge.max_cost;
  const Predicate *goal = query->goal;
  Cost beyond = COST_INFINITE;
  if (mode & MODE_WIRES && setting->scope.has_reuse)
    limit = COST_INFINITE; // reuse comes out of order, so an edge's cost is not final
  if (query->mending_goal && mode & MODE_LITERAL) {
    goal = query->mending_goal;
    mode |= MODE_MENDS;
  } else if (query->mending_goal && attempt->budget >= cheapest_edit(setting)) {
    limit = cost_min(limit, attempt->budget);
    mode |= MODE_MENDS | MODE_REPAIRS;
  } else if (query->mending_goal) {
    beyond = cheapest_edit(setting);
  }
  attempt->chart = chart_open(setting, mode, cost_min(limit + cost_slack(limit), beyond));
  attempt->chart->beyond = beyond;
  if (mode & MODE_ASSUMES && !(mode & (MODE_WIRES | MODE_UNORDERED | MODE_INSPECTS)) &&
      query->strategy != STRATEGY_EXHAUSTIVE) {
    attempt->chart->link_margin = cost_max(attempt->link_margin, FIRST_LINK_MARGIN);
    attempt->chart->path_margin = attempt->path_margin;
    select_phrases(query, attempt);
  }
  if (mode & MODE_SUMS && !(mode & (MODE_SELECTS | MODE_LITERAL)))
    attempt->chart->may_select = query_lone_phrase(query) && setting->scope.constraints.count == 0;
  setting->control->tally[TALLY_CHARTS]++;
  chart_start(attempt->chart, goal, NO_TERM);
}

ChartState attempt_run_chart(Query *query, Attempt *attempt, uint64_t effort, bool until_answer) {
  if (!attempt->chart)
    open_chart(query, attempt);
  ChartState state = chart_run(attempt->chart, effort, until_answer);
  attempt->is_full = state == CHART_FULL;
  if (state == CHART_GAVE_UP)
    attempt_restart(query, attempt, attempt->chart->wanted);
  return state;
}

// True once the forest is worth looking at.
static bool grow_chart(Query *query, Attempt *attempt) {
  if (!attempt->chart)
    open_chart(query, attempt);
  Chart *chart = attempt->chart;
  bool is_lazy = !chart_has(chart, MODE_WIRES) && query->strategy != STRATEGY_EXHAUSTIVE;
  bool awaits_first = is_lazy && !chart->has_answer;
  uint64_t effort = chart->effort + (attempt == &query->rival ? RIVAL_TRIAL : CHART_SLICE);
  if (is_lazy && !awaits_first && attempt->effort < effort)
    effort = attempt->effort;
  ChartState state = attempt_run_chart(query, attempt, effort, awaits_first);
  if (state != CHART_PAUSED)
    return state == CHART_FULL;
  return is_lazy && chart->has_answer && chart->effort >= attempt->effort;
}

static void walk_forest(Query *query, Attempt *attempt) {
  attempt->forest = forest_open(attempt->chart, query->judge.distinct == DISTINCT_PROOF);
  if (chart_has(attempt->chart, MODE_WIRES))
    forest_walk(attempt->forest);
}

static void start_listing(Query *query, Attempt *attempt) {
  attempt->listing = listing_open(query, attempt->forest, attempt->turns);
  if (attempt->listing)
    return;
  attempt->turns = 0;
  close_forest(attempt);
  walk_forest(query, attempt);
}

Advance attempt_list_anew(Query *query, Attempt *attempt, uint32_t turns) {
  if (query->is_over)
    return ATTEMPT_DONE;
  if (attempt->listing)
    attempt->lower_bound =
        cost_max(attempt->lower_bound, listing_standings(attempt->listing).lower_bound);
  query->judge.candidates.count = 0;
  attempt->turns = turns;
  close_forest(attempt);
  walk_forest(query, attempt);
  if (turns > 0)
    start_listing(query, attempt);
  return ATTEMPT_BUSY;
}

static void open_forest(Query *query, Attempt *attempt) {
  walk_forest(query, attempt);
  if (attempt->forest->has_leaves) {
    attempt->turns = query->strategy == STRATEGY_BEAM ? 0 : FIRST_TURNS;
    if (attempt->turns > 0 && forest_is_ground(attempt->forest))
      start_listing(query, attempt);
    return;
  }
  attempt->ranking = ranking_open(attempt->forest);
  if (chart_has(attempt->chart, MODE_SHOWS_PATHS) && attempt->chart->reads_lattice)
    attempt->readings = readings_open(attempt->forest);
  attempt->quota = LEAST_QUOTA + 2 * query->judge.given;
  judge_new_round(&query->judge, 1);
}

static Advance widen(Query *query, Attempt *attempt) {
  Chart *chart = attempt->chart;
  Cost frontier = chart_frontier(chart);
  if (isinf(frontier) || frontier >= query->judge.threshold)
    return ATTEMPT_DONE;
  if (attempt->is_full) {
    attempt->budget = cost_max(frontier, attempt->budget * BUDGET_GROWTH);
    if (chart->selection)
      attempt->path_margin = attempt->path_margin * BUDGET_GROWTH + FIRST_PARSE_MARGIN;
    if (chart->reads_lattice)
      attempt->path_margin = cost_max(attempt->path_margin * BUDGET_GROWTH,
                                      attempt->path_margin + 2 * (frontier - chart->limit));
    query->setting.control->tally[TALLY_FOR_BUDGET]++;
    attempt_close(attempt);
  } else {
    close_forest(attempt);
    attempt->effort = 2 * chart->effort + LEAST_WIDENING;
  }
  return ATTEMPT_BUSY;
}

static Advance take_next_ranked(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  Chart *chart = attempt->chart;
  // The first solution needs only the cheapest link of each edge.
  if (judge->given > 0 && chart->reads_lattice &&
      !chart_has(chart, MODE_SHOWS_PATHS | MODE_ALL_LINKS)) {
    attempt_restart(query, attempt, MODE_SHOWS_PATHS);
    return ATTEMPT_BUSY;
  }
  Cost cost = attempt->readings ? readings_peek(attempt->readings) : ranking_peek(attempt->ranking);
  if (cost_min(cost, judge->threshold) > chart_link_frontier(chart) &&
      chart_frontier(chart) > chart_link_frontier(chart)) {
    attempt->link_margin = 2 * chart->link_margin;
    query->setting.control->tally[TALLY_FOR_BUDGET]++;
    attempt_close(attempt);
    return ATTEMPT_BUSY;
  }
  Cost frontier = chart_frontier(chart);
  if (cost >= judge->threshold || cost > frontier + cost_slack(frontier))
    return widen(query, attempt);
  // A forest with a cycle has endless derivations, so the chart gets its turn again after a quota
  // of them.
  if (attempt->quota == 0 && !attempt->is_full && frontier < judge->threshold)
    return widen(query, attempt);
  attempt->quota -= attempt->quota > 0;
  query->setting.control->tally[TALLY_RANKED]++;
  if (judge_admits(judge, attempt->forest,
                   attempt->readings ? readings_take(attempt->readings)
                                     : ranking_take(attempt->ranking))) {
    query->lower_bound = COST_INFINITE;
    return ATTEMPT_FOUND;
  }
  bool hides =
      chart->erases || chart->reads_lattice || chart->open_input || chart_has(chart, MODE_REPAIRS);
  if (hides &&
      judge_is_flooded(judge, REPEATS_BEFORE_LITERAL + REPEATS_PER_EDGE * chart->edge_count))
    attempt_restart(query, attempt, MODE_LITERAL);
  return ATTEMPT_BUSY;
}

bool attempt_give_shortlisted(Query *query) {
  Judge *judge = &query->judge;
  while (judge->candidates.count > 0) {
    Candidate best = VECTOR_LAST(judge->candidates);
    bool holds = judge_replays(judge, best.forest, best.derivation); // time may run out in here
    judge->candidates.count--;
    if (holds) {
      judge->record = best.record;
      return true;
    }
    judge->must_replay = true;
  }
  return false;
}

Advance attempt_advance(Query *query, Attempt *attempt) {
  control_tick(query->setting.control);
  // The chart keeps one derivation of an edge, and another might draw on no such constraint.
  if (query->judge.met_avoidable_refusal && !(attempt->mode & MODE_SHOWS_MODULES)) {
    query->judge.candidates.count = 0;
    attempt_restart(query, attempt, MODE_SHOWS_MODULES);
  }
  if (!attempt->forest) {
    if (!grow_chart(query, attempt))
      return ATTEMPT_BUSY;
    open_forest(query, attempt);
  }
  if (attempt->ranking)
    return take_next_ranked(query, attempt);
  if (attempt->listing)
    return listing_advance(query, attempt);
  bool had_to_replay = query->judge.must_replay;
  if (attempt_give_shortlisted(query))
    return ATTEMPT_FOUND;
  if (attempt->is_last_round && had_to_replay == query->judge.must_replay)
    return ATTEMPT_DONE;
  if (attempt->turns > 0)
    return attempt_search_briefly(query, attempt)
               ? ATTEMPT_BUSY
               : attempt_list_anew(query, attempt, attempt->turns);
  Mode wanted = attempt_search_leaves(query, attempt);
  if (wanted)
    attempt_restart(query, attempt, wanted);
  return ATTEMPT_BUSY;
}
