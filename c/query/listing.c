// Hands over the solutions that the enumerator finds in a forest with leaves.
//
// The graph is made only of what lies within the attempt's reach. That decides all solutions up to
// a horizon: the least cost of anything that the chart lacks, or that was pruned. Past it, the
// reach grows and the search begins again. So a dear branch costs nothing until it could pay.
#include "forest/dominance.h"
#include "graph/merges.h"
#include "graph/nudges.h"
#include "judge/defence.h"
#include "judge/referee.h"
#include "query/attempt.h"
#include "solve/enumerator.h"

typedef struct Listing {
  Frozen *frozen;
  Enumerator *enumerator;
  Demands demands;
  Cost horizon;
  bool hides_choices;  // it is good only for the first solution
  bool misses_choices; // from here on, solutions may have the same assumables and other answers
  bool is_cut_short;   // a solution of the cost `demands.most` goes where the forest is cut off
  bool is_certain;     // each solution is new, minimal where that is asked, and sure to replay
  bool is_plain;       // the graph tells a solution's assumptions, their prices and its cost
  bool is_pending;     // the present solution has not been judged
} Listing;

static bool has_one_price_each(const Frozen *frozen) {
  bool has = true;
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++)
    has &= frozen->assumptions.at[atom].is_plain;
  return has;
}

static void list_ground(const Query *query, Listing *listing) {
  const Judge *judge = &query->judge;
  Frozen *frozen = listing->frozen;
  const Chart *chart = frozen->forest->chart;
  if (frozen->leaves_defences) {
    listing->demands.is_minimal = judge->distinct == DISTINCT_PROOF;
    return;
  }
  listing->demands.is_minimal =
      judge->precedents.pattern != NO_TERM || judge->distinct != DISTINCT_EXPLANATION;
  if (listing->demands.is_minimal || !judge_has_begun(judge))
    drop_repeats(frozen);
  listing->hides_choices |= frozen->lacks_repeats && !listing->demands.is_minimal;
  listing->is_certain = !query_may_show_choices(query) && !listing->hides_choices &&
                        query_trusts_chart(query, chart) && !frozen->has_difs &&
                        !frozen->is_nudged && judge->last_cost <= judge->floor &&
                        (judge->given == 0 || judge->is_certain);
  listing->is_plain = !frozen->has_difs && !frozen->is_nudged && has_one_price_each(frozen);
}

static bool has_precedents(const Judge *judge) {
  return judge->precedents.pattern != NO_TERM || judge->distinct == DISTINCT_ANSWER;
}

static void start_enumerator(Listing *listing) {
  Frozen *frozen = listing->frozen;
  listing->enumerator =
      enumerator_open(frozen->pool, &frozen->graph, &frozen->index, listing->demands);
}

// A full chart has met every price, so the chart of sets that follows it need not guess.
static void note_least_prices(Chart *chart) {
  Setting *setting = chart->setting;
  Forest *forest = forest_open(chart, false);
  forest_walk(forest);
  bool is_ground = forest_is_ground(forest);
  for (EdgeId id = 0; id < forest->edges.count && is_ground; id++) {
    const Edge *leaf = forest->edges.at[id];
    if (leaf->kind != EDGE_ASSUMED)
      continue;
    MapValue *least =
        map_at(setting->pool, &setting->least_prices, map_key(leaf->node), leaf->term);
    if (least->number == NO_TERM || leaf_price(leaf) < term_number(least->number))
      least->number = leaf->position;
  }
  forest_close(forest);
}

static Advance give_way_to_sets(Query *query, Attempt *attempt) {
  attempt_close_forest(attempt);
  if (attempt->is_full && !attempt->chart->selection)
    note_least_prices(attempt->chart);
  return attempt_restart(query, attempt, MODE_SETS);
}

static uint64_t patience_for(const Attempt *attempt, const Frozen *frozen) {
  return frozen->forest->is_relaxed ? graph_size(&frozen->graph) * EFFORT_PER_RELAXED_WORD
                                    : (uint64_t)attempt->beam_width * EFFORT_PER_WIDTH;
}

Advance listing_open(Query *query, Attempt *attempt) {
  Judge *judge = &query->judge;
  Forest *forest = attempt->forest;
  assert(forest->top->links);
  bool shows = query_may_show_choices(query) && judge_has_begun(judge);
  drop_dominated_links(forest, shows);
  Cost horizon = attempt_narrow_forest(query, attempt);
  if (horizon < 0 && attempt->chart->selection && attempt->chart->beyond <= attempt->reach)
    return attempt_select_more(query, attempt, attempt->reach);
  if (horizon < 0) {
    attempt_close_forest(attempt);
    return ATTEMPT_BUSY;
  }
  Frozen *frozen = attempt_freeze(
      query, attempt, (shows ? FREEZE_CHOICES : 0) | (has_precedents(judge) ? FREEZE_MINIMAL : 0));
  if (!frozen)
    return give_way_to_sets(query, attempt);
  Term pattern = judge->precedents.pattern;
  // The scale never falls, so a later listing finds above the floor what this one leaves out.
  Cost scale = attempt->reach > 0 ? attempt->reach : horizon > 0 ? cost_min(horizon, 1) : 1;
  if (pattern != NO_TERM && (frozen->merges || judge->distinct != DISTINCT_ANSWER))
    horizon = cost_min(horizon, prefer_subsets(frozen, pattern, scale));
  Listing *listing = POOL_NEW(forest->pool, Listing);
  *listing = (Listing){frozen, .horizon = horizon,
                       .hides_choices = query_may_show_choices(query) && !shows};
  listing->demands = (Demands){
      cost_min(judge->max_cost, horizon),
      .is_hurried = query->deadline > 0 || attempt->beam_width > 0 || frozen->forest->is_relaxed,
      .threads = query->threads, .patience = patience_for(attempt, frozen)};
  if (frozen->merges)
    listing->demands.referee =
        referee_open(frozen->merges,
                     has_precedents(judge) && judge_has_begun(judge) ? &judge->precedents : NULL);
  else if (!frozen->forest->is_relaxed)
    list_ground(query, listing);
  if (listing->demands.referee && !attempt->joins_parts)
    referee_allow_parts(listing->demands.referee);
  listing->hides_choices |= frozen->forest->is_relaxed ||
                            (frozen->merges && has_precedents(judge) && !judge_has_begun(judge));
  if (!frozen->merges && !frozen->leaves_defences)
    defence_forget_all(judge);
  // Under `is_minimal`, a solution rules out those that make one of its choices in two ways.
  listing->misses_choices = listing->demands.is_minimal;
  start_enumerator(listing);
  judge_new_round(judge);
  attempt->listing = listing;
  attempt->has_listed = true;
  return ATTEMPT_BUSY;
}

// The solution goes where the recursion is cut off, so its real cost may be higher, but not lower.
// The other solutions of this cost can still be given, so the search goes on with the cut-off
// priced out.
static void cut_short(Listing *listing) {
  Frozen *frozen = listing->frozen;
  if (enumerator_has_expired(listing->enumerator))
    return;
  listing->is_cut_short = true;
  listing->demands.most = enumerator_cost(listing->enumerator);
  frozen->graph.atoms.at[frozen->merges->cut_off].price = 2 * listing->demands.most + 1;
  start_enumerator(listing);
}

static void gather_assumptions(Proof *proof, const Listing *listing) {
  Atoms atoms = enumerator_hypotheses(listing->enumerator, proof->pool);
  VECTOR_RESERVE(proof->pool, proof->classes, atoms.count);
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Assumption *assumption = &listing->frozen->assumptions.at[atoms.at[i]];
    proof_assume(proof, (Class){assumption->mark, {assumption->literal, 0}, assumption->price});
  }
  if (proof->setting->scope.traits & TRAIT_PENALTIES)
    proof->cost = enumerator_cost(listing->enumerator);
  proof->has_floats |= cost_is_fractional(proof->cost);
}

static Verdict judge_skimmed(Judge *judge, Listing *listing) {
  const Frozen *frozen = listing->frozen;
  judge_begin_set(judge);
  if (!listing->is_certain) {
    Thawed thawed =
        thaw_choices(frozen, enumerator_script(listing->enumerator), judge->proof->pool);
    listing->misses_choices |= thawed.chooses_twice;
    if (!proof_skim(judge->proof, frozen->forest, thawed.top))
      return VERDICT_REFUSED;
  }
  gather_assumptions(judge->proof, listing);
  return judge_finds_new(judge) ? VERDICT_NEW : VERDICT_REPEAT;
}

static Classes offers_taken(const Listing *listing, Pool *pool) {
  Classes taken = {0};
  if (!listing->frozen->forest->chart->setting->scope.may_defend)
    return taken;
  Atoms atoms = enumerator_hypotheses(listing->enumerator, pool);
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Assumption *assumption = &listing->frozen->assumptions.at[atoms.at[i]];
    if (assumption->offer != NO_TERM)
      VECTOR_PUSH(pool, taken,
                  (Class){assumption->mark, {assumption->literal, 0}, assumption->price});
  }
  return taken;
}

// A derivation that is to be kept lasts as long as the forest.
static Verdict judge_present(Query *query, Listing *listing, bool is_kept) {
  Judge *judge = &query->judge;
  const Frozen *frozen = listing->frozen;
  judge->is_certain = listing->is_certain;
  if (listing->is_certain && enumerator_cost(listing->enumerator) < judge->floor)
    return VERDICT_REPEAT;
  if (listing->is_plain && !is_kept &&
      query_may_skim(query, frozen->forest->chart, enumerator_cost(listing->enumerator)))
    return judge_skimmed(judge, listing);
  Pool *pool = pool_open(judge->setting->control);
  Thawed thawed = thaw_derivation(frozen, enumerator_script(listing->enumerator), pool);
  Verdict verdict = VERDICT_REPEAT;
  listing->misses_choices |= thawed.chooses_twice;
  if (thawed.is_cut_off) {
    cut_short(listing);
    judge_new_round(judge);
  } else if (!frozen->leaves_checks && !frozen->leaves_defences) {
    verdict = judge_checked(judge, frozen->forest, thawed.top, offers_taken(listing, pool));
    // Only replay can tell that two classes which were kept apart have become one.
    verdict = verdict == VERDICT_REFUSED && frozen->merges ? VERDICT_REPEAT : verdict;
  } else if (judge_admits(judge, frozen->forest, thawed.top)) {
    verdict = VERDICT_NEW;
  }
  if (is_kept && verdict == VERDICT_NEW)
    pool_put_under(pool, frozen->pool);
  else
    pool_close(pool);
  return verdict;
}

// Solutions repeat where the chart leaves out what would tell them apart, or packs apart what comes
// to the same. So it is begun again with more in its edges, a step at a time.
static Advance stem_repeats(Query *query, Attempt *attempt) {
  const Judge *judge = &query->judge;
  bool merges = attempt->listing->frozen->merges != NULL;
  uint64_t patience =
      merges && has_precedents(judge) ? REPEATS_BEFORE_ANSWERS : REPEATS_BEFORE_LITERAL;
  if (query->goal->arity > 0 && !(attempt->mode & MODE_GOAL_ANSWERS) &&
      judge_is_flooded(judge, patience))
    return attempt_restart(query, attempt, MODE_GOAL_ANSWERS);
  if (chart_leaves_out_terms(attempt->chart) && judge_is_flooded(judge, REPEATS_BEFORE_LITERAL))
    return attempt_restart(query, attempt, MODE_LITERAL);
  if (merges && judge_is_flooded(judge, REPEATS_BEFORE_SETS))
    return give_way_to_sets(query, attempt);
  return ATTEMPT_BUSY;
}

static Advance list_anew(const Query *query, Attempt *attempt) {
  if (query->is_over)
    return ATTEMPT_DONE;
  attempt->lower_bound =
      cost_max(attempt->lower_bound, listing_standings(attempt->listing).lower_bound);
  attempt_close_forest(attempt);
  return ATTEMPT_BUSY;
}

// The cheapest solution probably costs little more, and each step beyond it swells the graph.
static Advance stop_relaxing(const Query *query, Attempt *attempt) {
  Cost bound = listing_standings(attempt->listing).lower_bound;
  attempt->needs_merges = true;
  attempt->relaxed_cost = bound;
  attempt->reach = bound + (bound - attempt->least) / RELAXED_GAP_DIVISOR;
  return list_anew(query, attempt);
}

// Under a beam, failure must still mean that there is no solution.
static Advance after_last(Query *query, Attempt *attempt) {
  const Listing *listing = attempt->listing;
  Judge *judge = &query->judge;
  if (enumerator_has_expired(listing->enumerator)) {
    if (judge->given > 0 || judge->pending.slots.count > 0)
      return ATTEMPT_DONE;
    attempt->beam_width = 0;
    query->lower_bound = query->is_over ? query->lower_bound : COST_INFINITE;
  } else if (listing->is_cut_short) {
    attempt->deepenings++;
  } else if (listing->horizon < judge->max_cost) {
    Cost base = attempt->least;
    if (listing->is_certain)
      judge->floor = listing->horizon + cost_slack(listing->horizon);
    attempt->lower_bound = listing->horizon;
    attempt->reach =
        cost_max(cost_min(base + 2 * (attempt->reach - base), judge->max_cost * (1 + 4e-9)),
                 listing->horizon * (1 + 2e-9));
  } else {
    return ATTEMPT_DONE;
  }
  return list_anew(query, attempt);
}

Advance listing_advance(Query *query, Attempt *attempt) {
  Listing *listing = attempt->listing;
  Judge *judge = &query->judge;
  if (judge_has_begun(judge) && listing->hides_choices)
    return list_anew(query, attempt);
  if (judge_has_begun(judge) && listing->misses_choices && !attempt->separates_choices &&
      !enumerator_tells_choices_apart(listing->enumerator)) {
    attempt->separates_choices = true;
    return list_anew(query, attempt);
  }
  enumerator_limit(listing->enumerator, judge->max_cost);
  bool has_one = listing->is_pending || enumerator_next(listing->enumerator);
  if (listing->frozen->forest->is_relaxed && enumerator_has_expired(listing->enumerator) &&
      !query->is_over)
    return stop_relaxing(query, attempt);
  if (!query->is_over && enumerator_has_expired(listing->enumerator))
    query->lower_bound = listing_standings(listing).lower_bound;
  if (!has_one)
    return after_last(query, attempt);
  listing->is_pending = true;
  Verdict verdict = judge_present(query, listing, attempt->is_focused);
  listing->is_pending = false;
  if (verdict == VERDICT_NEW && !judge_is_past(judge, judge->proof->cost)) {
    if (!query->is_over && !enumerator_has_expired(listing->enumerator) &&
        (judge->given == 0 || attempt->beam_width == 0))
      query->lower_bound = COST_INFINITE;
    return ATTEMPT_FOUND;
  }
  if (query->is_over || judge->wanted & ~attempt->mode)
    return query->is_over && verdict == VERDICT_REFUSED ? ATTEMPT_DONE : ATTEMPT_BUSY;
  if (listing->frozen->forest->is_relaxed)
    return stop_relaxing(query, attempt);
  if (listing->demands.referee && listing->demands.referee->judges_parts && judge->proof &&
      judge->proof->is_refused) {
    attempt->joins_parts = true;
    return list_anew(query, attempt);
  }
  // What the enumerator has ruled out by a refused solution may be a solution after all.
  return verdict == VERDICT_REFUSED ? give_way_to_sets(query, attempt)
                                    : stem_repeats(query, attempt);
}

bool listing_expire(Listing *listing) {
  const Merges *merges = listing->frozen->merges;
  enumerator_expire(listing->enumerator);
  return enumerator_best(listing->enumerator) < listing->demands.most &&
         !listing->frozen->forest->is_relaxed && !(merges && merges->unfolding->is_cut_off) &&
         !chart_watches_depths(listing->frozen->forest->chart);
}

Standings listing_standings(const Listing *listing) {
  Cost bound =
      listing->is_cut_short ? listing->demands.most : enumerator_lower_bound(listing->enumerator);
  Cost best =
      listing->frozen->forest->is_relaxed ? COST_INFINITE : enumerator_best(listing->enumerator);
  return (Standings){best, cost_min(bound, listing->horizon)};
}
