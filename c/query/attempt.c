// Takes turns between one chart and the search of its forest.
#include "query/attempt.h"

static void close_forest(Attempt *attempt) {
  if (attempt->forest)
    forest_close(attempt->forest);
  attempt->forest = NULL;
  attempt->ranking = NULL;
  attempt->readings = NULL;
  attempt->explorer = NULL;
  attempt->listing = NULL;
}

void attempt_close(Query *query, Attempt *attempt) {
  judge_forget_chart(&query->judge, attempt->chart);
  close_forest(attempt);
  if (attempt->chart)
    chart_close(attempt->chart);
  *attempt =
      (Attempt){attempt->mode,       attempt->link_margin, attempt->path_margin,
                attempt->beam_width, attempt->precisions,  .lower_bound = attempt->lower_bound};
}

static Tally reason_for(Mode more) {
  const struct {
    Mode mode;
    Tally tally;
  } reasons[] = {{MODE_SETS, TALLY_FOR_SETS},
                 {MODE_LITERAL | MODE_GOAL_ANSWERS, TALLY_FOR_LISTS},
                 {MODE_LONG_LISTS, TALLY_FOR_LONG_LISTS},
                 {MODE_SELECTS, TALLY_FOR_DENSITY},
                 {MODE_SHOWS_PATHS, TALLY_FOR_PATHS},
                 {MODE_SHOWS_MODULES, TALLY_FOR_MODULES}};
  for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
    if (more & reasons[i].mode)
      return reasons[i].tally;
  return TALLY_FOR_SCOPE;
}

void attempt_restart(Query *query, Attempt *attempt, Mode more) {
  if (more || !attempt->chart || !attempt->chart->is_refined)
    query->setting.control->tally[reason_for(more)]++;
  if (query->deadline > 0 && more & MODE_SETS && attempt->is_full && !query->spare.chart) {
    query->spare.chart = attempt->chart;
    attempt->chart = NULL;
  }
  attempt_close(query, attempt);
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
  // A chart of leaves has to be complete, which edits would make too large. Nor can it say which of
  // two assumptions a proof reuses.
  if (query->strategy == STRATEGY_ORDERED || query->mending_goal ||
      (scope->has_reuse && query->judge.distinct == DISTINCT_PROOF))
    mode |= MODE_SETS;
  // The cheapest derivation of an edge may turn out to explain itself.
  if (mode & MODE_SETS && scope->traits & TRAIT_INHERITS)
    mode |= MODE_ALL_LINKS;
  return mode & MODE_SETS ? mode : mode | MODE_WIRES;
}

const Step *query_lone_phrase(const Query *query) {
  const Clause *clause = query->goal->clauses;
  const Step *step = clause->steps;
  if (clause->step_count != 1 || query->setting.max_depth != UNBOUNDED || step->kind != STEP_CALL ||
      step_assumes(step) || !step->callee || !step->callee->trie ||
      step->callee->traits & TRAIT_BEYOND_GRAMMAR)
    return NULL;
  Term words = term_arg(step->operands, 0);
  return term_is_list(words) && term_is_ground(words) && term_arg(step->operands, 1) == TERM_NIL
             ? step
             : NULL;
}

// Fills some more of the arrays that a dense chart has asked for. True once there is no more to do.
static bool fill_arrays(Query *query, const Attempt *attempt) {
  Setting *setting = &query->setting;
  if (!(attempt->mode & MODE_SELECTS))
    return true;
  if (!setting->dense) {
    const Step *step = query_lone_phrase(query);
    Term words = term_arg(step->operands, 0);
    Dense *dense = dense_open(setting->pool, &setting->params, step->callee, words);
    setting->dense = dense && dense_suits(dense, words) ? dense : NULL;
  }
  return !setting->dense || dense_fill_row(setting->dense);
}

static void select_phrases(Query *query, Attempt *attempt) {
  const Setting *setting = &query->setting;
  Chart *chart = attempt->chart;
  if (chart_has(chart, MODE_LITERAL) || !(setting->scope.traits & TRAIT_PENALTIES))
    return;
  chart->may_select = !chart_has(chart, MODE_SELECTS) && query_lone_phrase(query);
  if (!chart_has(chart, MODE_SELECTS) || !setting->dense)
    return;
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
  if (query->mending_goal && (mode & MODE_LITERAL || attempt->path_margin >= query->cheapest_edit))
    goal = query->mending_goal;
  else if (query->mending_goal)
    beyond = query->cheapest_edit;
  if (!attempt->precisions) {
    attempt->precisions = POOL_NEW(setting->pool, Precisions);
    attempt->precisions->pool = setting->pool;
  }
  attempt->chart = chart_open(setting, query->client, attempt->precisions, mode,
                              cost_min(limit + cost_slack(limit), beyond));
  attempt->chart->beyond = beyond;
  if (query->mending_goal)
    attempt->chart->path_margin = attempt->path_margin;
  if (mode & MODE_ASSUMES && !(mode & (MODE_WIRES | MODE_UNORDERED | MODE_INSPECTS)) &&
      query->strategy != STRATEGY_EXHAUSTIVE) {
    attempt->chart->link_margin = cost_max(attempt->link_margin, FIRST_LINK_MARGIN);
    attempt->chart->path_margin = attempt->path_margin;
    select_phrases(query, attempt);
  }
  if (!(mode & MODE_WIRES) && !attempt->chart->selection)
    attempt->chart->beam_width = attempt->beam_width;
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
  if (state == CHART_GAVE_UP && chart_start_over(attempt->chart))
    attempt->effort = 0;
  else if (state == CHART_GAVE_UP)
    attempt_restart(query, attempt, attempt->chart->wanted);
  return state;
}

// True once the forest is worth looking at.
static bool grow_chart(Query *query, Attempt *attempt) {
  if (!attempt->chart && !fill_arrays(query, attempt))
    return false;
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
  if (chart_has_outrun_beam(chart) && attempt_widen_beam(query, attempt))
    return false;
  return is_lazy && chart->has_answer && chart->effort >= attempt->effort;
}

static void walk_forest(Query *query, Attempt *attempt) {
  attempt->forest = forest_open(attempt->chart, query->judge.distinct == DISTINCT_PROOF);
  if (chart_has(attempt->chart, MODE_WIRES))
    forest_walk(attempt->forest);
}

// A full chart has met every price, so the chart of sets that follows it need not guess.
static void note_least_prices(const Forest *forest) {
  Setting *setting = forest->chart->setting;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (leaf_has_hypothesis(forest->edges.at[id]) && !term_is_ground(forest->edges.at[id]->term))
      return;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest->edges.at[id];
    if (leaf->kind != EDGE_ASSUMED)
      continue;
    MapValue *least =
        map_at(setting->pool, &setting->least_prices, map_key(leaf->node), leaf->term);
    if (least->number == NO_TERM || leaf_price(leaf) < term_number(least->number))
      least->number = leaf->position;
  }
}

void attempt_reopen_forest(Query *query, Attempt *attempt) {
  close_forest(attempt);
  walk_forest(query, attempt);
}

Advance attempt_give_way_to_sets(Query *query, Attempt *attempt) {
  note_least_prices(attempt->forest);
  attempt_restart(query, attempt, MODE_SETS);
  return ATTEMPT_BUSY;
}

static Advance start_listing(Query *query, Attempt *attempt, Reach reach) {
  attempt->listing = listing_open(query, attempt->forest, reach);
  judge_new_round(&query->judge);
  if (attempt->listing)
    return ATTEMPT_BUSY;
  attempt_reopen_forest(query, attempt);
  Advance result = attempt_probe_to_the_end(query, attempt);
  return result == ATTEMPT_BUSY ? attempt_give_way_to_sets(query, attempt) : result;
}

Advance attempt_list_anew(Query *query, Attempt *attempt, Reach reach) {
  if (query->is_over)
    return ATTEMPT_DONE;
  attempt->lower_bound =
      cost_max(attempt->lower_bound, listing_standings(attempt->listing).lower_bound);
  attempt_reopen_forest(query, attempt);
  return start_listing(query, attempt, reach);
}

static Advance open_forest(Query *query, Attempt *attempt) {
  walk_forest(query, attempt);
  if (attempt->forest->has_leaves)
    return attempt_probe(query, attempt);
  attempt->ranking = ranking_open(attempt->forest);
  if (chart_has(attempt->chart, MODE_SHOWS_PATHS) && attempt->chart->parsed & INPUT_LATTICE)
    attempt->readings = readings_open(attempt->forest);
  attempt->quota = LEAST_QUOTA + 2 * query->judge.given;
  judge_new_round(&query->judge);
  return ATTEMPT_BUSY;
}

bool attempt_widen_beam(Query *query, Attempt *attempt) {
  if (isinf(attempt->chart->off_beam))
    return false;
  attempt->beam_width =
      attempt->beam_width > UINT32_MAX / BEAM_GROWTH ? 0 : attempt->beam_width * BEAM_GROWTH;
  query->setting.control->tally[TALLY_FOR_BUDGET]++;
  attempt_close(query, attempt);
  return true;
}

static Advance widen(Query *query, Attempt *attempt) {
  Chart *chart = attempt->chart;
  Cost frontier = chart_frontier(chart);
  if (isinf(frontier) || frontier >= query->judge.threshold)
    return attempt_widen_beam(query, attempt) ? ATTEMPT_BUSY : ATTEMPT_DONE;
  if (attempt->is_full) {
    attempt->path_margin =
        chart->selection
            ? attempt->path_margin * (1 + MARGIN_GROWTH_PERCENT / 100.0) + FIRST_PARSE_MARGIN
            : cost_max(attempt->path_margin * (1 + MARGIN_GROWTH_PERCENT / 100.0),
                       frontier - chart->path_base);
    query->setting.control->tally[TALLY_FOR_BUDGET]++;
    attempt_close(query, attempt);
  } else {
    close_forest(attempt);
    attempt->effort = 2 * chart->effort + LEAST_WIDENING;
  }
  return ATTEMPT_BUSY;
}

// A later chart may keep what the beam of an earlier one dropped.
static bool comes_too_late(const Query *query) {
  const Judge *judge = &query->judge;
  return query->strategy == STRATEGY_BEAM &&
         judge->proof->cost < judge->last_cost - cost_slack(judge->last_cost);
}

static Advance take_next_ranked(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  Chart *chart = attempt->chart;
  // The first solution needs only the cheapest link of each edge.
  if (judge->given > 0 && chart->parsed & INPUT_LATTICE &&
      !chart_has(chart, MODE_SHOWS_PATHS | MODE_ALL_LINKS)) {
    attempt_restart(query, attempt, MODE_SHOWS_PATHS);
    return ATTEMPT_BUSY;
  }
  Cost cost = attempt->readings ? readings_peek(attempt->readings) : ranking_peek(attempt->ranking);
  if (cost_min(cost, judge->threshold) > chart_link_frontier(chart) &&
      chart_frontier(chart) > chart_link_frontier(chart)) {
    attempt->link_margin = 2 * chart->link_margin;
    query->setting.control->tally[TALLY_FOR_BUDGET]++;
    attempt_close(query, attempt);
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
                                     : ranking_take(attempt->ranking)) &&
      !comes_too_late(query)) {
    query->lower_bound =
        cost_min(judge->given > 0 ? query->lower_bound : COST_INFINITE, chart->off_beam);
    judge->candidates.count = 0;
    return ATTEMPT_FOUND;
  }
  if (chart_leaves_out_terms(chart) &&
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
  if (!attempt->forest)
    return grow_chart(query, attempt) ? open_forest(query, attempt) : ATTEMPT_BUSY;
  if (attempt->ranking)
    return take_next_ranked(query, attempt);
  if (attempt->listing)
    return listing_advance(query, attempt);
  if (attempt->is_shortlist_final)
    return attempt_give_shortlisted(query) ? ATTEMPT_FOUND : ATTEMPT_DONE;
  return start_listing(query, attempt, (Reach){FIRST_TURNS, false, MOST_MERGES});
}
