// Hands over the solutions that the enumerator finds in a frozen forest.
#include "judge/referee.h"
#include "query/attempt.h"
#include "solve/enumerator.h"

typedef struct Listing {
  Frozen *frozen;
  Enumerator *enumerator;
  Demands demands;
  Reach reach;
  bool misses_choices; // from here on, solutions may have the same assumables and other answers
  bool is_cut_short;   // a solution of the cost `demands.most` goes where the forest is cut off
  bool is_certain;     // each solution is new, minimal where that is asked, and sure to replay
  bool needs_no_replay;
  bool has_expired;
  bool is_pending; // the present solution has not been judged
} Listing;

static void mark_minimal(const Query *query, Frozen *frozen) {
  Term pattern = query->judge.precedents.pattern;
  Unifier unifier;
  unifier_open(&unifier, frozen->pool, &frozen->forest->chart->setting->store);
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    unifier_reset(&unifier);
    frozen->graph.atoms.at[atom].is_minimal =
        unify(&unifier, ref_new(&unifier, pattern), (Ref){frozen->assumptions.at[atom].literal, 0});
  }
}

// Only a replay can tell which price was paid, and whether a penalty was a float.
static bool prices_tell_all(const Query *query, const Frozen *frozen) {
  bool is_plain = !(query->setting.scope.traits & TRAIT_PENALTIES);
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++)
    is_plain &= frozen->assumptions.at[atom].is_plain;
  return is_plain;
}

static void list_ground(Query *query, Listing *listing, bool shows) {
  const Judge *judge = &query->judge;
  Frozen *frozen = listing->frozen;
  bool has_pattern = judge->precedents.pattern != NO_TERM && judge->distinct != DISTINCT_ANSWER;
  if (has_pattern)
    mark_minimal(query, frozen);
  listing->demands.is_minimal = has_pattern || judge->distinct != DISTINCT_EXPLANATION;
  listing->is_certain = !shows && !frozen->has_difs && !frozen->forest->chart->hides_trees &&
                        !frozen->forest->chart->has_open_heads && !query->setting.skips_checks &&
                        judge->given == 0;
  listing->needs_no_replay =
      listing->is_certain && query->is_flat && prices_tell_all(query, frozen);
}

static bool has_precedents(const Judge *judge) {
  return judge->precedents.pattern != NO_TERM || judge->distinct == DISTINCT_ANSWER;
}

static void start_enumerator(Listing *listing) {
  Frozen *frozen = listing->frozen;
  listing->enumerator =
      enumerator_open(frozen->pool, &frozen->graph, &frozen->index, listing->demands);
}

// Checks that cannot be made ground are left to a referee, as they are under merging.
static Frozen *make_graph(Forest *forest, bool shows, Reach reach) {
  bool is_ground = forest_is_ground(forest);
  Frozen *frozen = is_ground && !reach.separates_choices ? freeze(forest, shows) : NULL;
  Unfolding *unfolding = frozen ? NULL : unfold(forest, reach);
  if (!unfolding)
    return frozen;
  if (is_ground && reach.separates_choices && !unfolding->is_cut_off)
    frozen = freeze(forest, shows);
  return frozen ? frozen : freeze_with_merges(forest, unfolding, shows);
}

Listing *listing_open(Query *query, Forest *forest, Reach reach) {
  Judge *judge = &query->judge;
  bool shows = query->goal->arity > 0 || judge->distinct == DISTINCT_PROOF;
  Listing *listing = POOL_NEW(forest->pool, Listing);
  *listing = (Listing){make_graph(forest, shows, reach), .reach = reach};
  listing->demands =
      (Demands){judge->max_cost, .is_hurried = query->deadline > 0, .threads = query->threads};
  if (!listing->frozen)
    return NULL;
  if (listing->frozen->merges)
    listing->demands.referee =
        referee_open(listing->frozen->merges, has_precedents(judge) ? &judge->precedents : NULL);
  else
    list_ground(query, listing, shows);
  start_enumerator(listing);
  // Under `is_minimal`, a solution rules out those that make one of its choices in two ways.
  listing->misses_choices = listing->demands.is_minimal;
  return listing;
}

// The solution goes where the recursion is cut off, so its real cost may be higher, but not lower.
// The other solutions of this cost can still be given, so the search goes on with the cut-off
// priced out.
static void cut_short(Listing *listing) {
  Frozen *frozen = listing->frozen;
  if (listing->has_expired)
    return;
  listing->is_cut_short = true;
  listing->demands.most = enumerator_cost(listing->enumerator);
  frozen->graph.atoms.at[frozen->merges->cut_off].price = 2 * listing->demands.most + 1;
  start_enumerator(listing);
}

static void gather_assumptions(Judge *judge, const Listing *listing) {
  judge_drop_proof(judge);
  Proof *proof = judge->proof = proof_open(judge->setting);
  Atoms atoms = enumerator_hypotheses(listing->enumerator, proof->pool);
  VECTOR_RESERVE(proof->pool, proof->classes, atoms.count);
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Assumption *assumption = &listing->frozen->assumptions.at[atoms.at[i]];
    VECTOR_PUSH(proof->pool, proof->classes,
                (Class){assumption->mark, {assumption->literal, 0}, assumption->price});
    proof->cost += proof_pay(proof, assumption->price);
  }
}

static Verdict judge_present(Judge *judge, Listing *listing) {
  const Frozen *frozen = listing->frozen;
  judge->is_certain = listing->is_certain;
  if (listing->needs_no_replay) {
    gather_assumptions(judge, listing);
    return VERDICT_NEW;
  }
  Pool *pool = pool_open(judge->setting->control);
  Thawed thawed = thaw_derivation(frozen, enumerator_script(listing->enumerator), pool);
  Verdict verdict = VERDICT_REPEAT;
  listing->misses_choices |= thawed.chooses_twice;
  if (thawed.is_cut_off)
    cut_short(listing);
  else if (!frozen->merges)
    verdict = judge_checked(judge, frozen->forest, thawed.top);
  else if (judge_admits(judge, frozen->forest, thawed.top))
    verdict = VERDICT_NEW;
  pool_close(pool);
  return verdict;
}

// Solutions repeat where the chart leaves out what would tell them apart, or packs apart what comes
// to the same. So it is begun again with more in its edges, a step at a time.
static Advance stem_repeats(Query *query, Attempt *attempt) {
  const Judge *judge = &query->judge;
  bool merges = attempt->listing->frozen->merges != NULL;
  if (query->is_over)
    return ATTEMPT_BUSY;
  uint64_t patience =
      merges && has_precedents(judge) ? REPEATS_BEFORE_ANSWERS : REPEATS_BEFORE_LITERAL;
  if (query->goal->arity > 0 && !(attempt->mode & MODE_GOAL_ANSWERS) &&
      judge_is_flooded(judge, patience))
    attempt_restart(query, attempt, MODE_GOAL_ANSWERS);
  else if (chart_leaves_out_terms(attempt->chart) &&
           judge_is_flooded(judge, REPEATS_BEFORE_LITERAL))
    attempt_restart(query, attempt, MODE_LITERAL);
  else if (merges && judge_is_flooded(judge, REPEATS_BEFORE_SETS))
    return attempt_give_way_to_sets(query, attempt);
  return ATTEMPT_BUSY;
}

Advance listing_advance(Query *query, Attempt *attempt) {
  Listing *listing = attempt->listing;
  Judge *judge = &query->judge;
  Reach reach = listing->reach;
  if (judge->given > 0 && listing->misses_choices && !reach.separates_choices &&
      !enumerator_tells_choices_apart(listing->enumerator))
    return attempt_list_anew(query, attempt, (Reach){reach.turns, true, reach.most_merges});
  if (!listing->is_pending && !enumerator_next(listing->enumerator)) {
    reach.turns *= 2;
    return listing->is_cut_short ? attempt_list_anew(query, attempt, reach) : ATTEMPT_DONE;
  }
  listing->is_pending = true;
  Verdict verdict = judge_present(judge, listing);
  listing->is_pending = false;
  if (verdict == VERDICT_REPEAT)
    return stem_repeats(query, attempt);
  // What the enumerator has ruled out by a refused solution may be a solution after all.
  if (verdict == VERDICT_REFUSED)
    return query->is_over ? ATTEMPT_DONE : attempt_give_way_to_sets(query, attempt);
  if (!query->is_over) {
    query->lower_bound = COST_INFINITE;
    judge->candidates.count = 0;
  }
  return ATTEMPT_FOUND;
}

Cost listing_shortlist(Query *query, Listing *listing, uint64_t effort) {
  const Frozen *frozen = listing->frozen;
  Enumerator *enumerator = listing->enumerator;
  enumerator_try(enumerator, effort);
  enumerator_expire(enumerator);
  if (enumerator_next(enumerator)) {
    Thawed thawed = thaw_derivation(frozen, enumerator_script(enumerator), frozen->pool);
    Cost cost = enumerator_cost(enumerator);
    if (thawed.top && !thawed.is_cut_off &&
        judge_shortlists(&query->judge, frozen->forest, thawed.top, cost))
      judge_add(&query->judge, frozen->forest, (Derivation *)thawed.top, cost);
  }
  return enumerator_lower_bound(enumerator);
}

bool listing_may_cut_off(const Listing *listing) {
  return listing->frozen->merges && listing->frozen->merges->unfolding->is_cut_off;
}

void listing_expire(Listing *listing) {
  listing->has_expired = true;
  enumerator_expire(listing->enumerator);
}

Standings listing_standings(const Listing *listing) {
  return (Standings){enumerator_best(listing->enumerator),
                     listing->is_cut_short ? listing->demands.most
                                           : enumerator_lower_bound(listing->enumerator)};
}
