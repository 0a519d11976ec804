// Hands over the solutions that the enumerator finds in a frozen forest.
#include "query/attempt.h"
#include "query/referee.h"
#include "solve/enumerator.h"

typedef struct Listing {
  Frozen *frozen;
  Enumerator *enumerator;
  Demands demands;
  bool is_cut_short; // a solution of the cost `demands.most` goes where the forest is cut off
  bool is_certain;   // each solution is new, minimal where that is asked, and sure to replay
  bool needs_no_replay;
  bool has_expired;
  bool is_pending; // the present solution has not been judged
} Listing;

static void mark_minimal(const Query *query, Frozen *frozen) {
  Term pattern = query->judge.minimal.pattern;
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
  bool has_pattern = judge->minimal.pattern != NO_TERM && judge->distinct != DISTINCT_ANSWER;
  if (has_pattern)
    mark_minimal(query, frozen);
  listing->demands.is_minimal = has_pattern || judge->distinct != DISTINCT_EXPLANATION;
  listing->is_certain = !shows && !frozen->has_difs && !frozen->forest->chart->hides_trees &&
                        !query->setting.skips_checks && judge->given == 0;
  listing->needs_no_replay =
      listing->is_certain && query->is_flat && prices_tell_all(query, frozen);
}

// Whether earlier solutions must rule out later ones. A graph with merges cannot state that.
static bool wants_pruning(const Query *query) {
  const Judge *judge = &query->judge;
  return judge->given > 0 &&
         (judge->minimal.pattern != NO_TERM || judge->distinct != DISTINCT_EXPLANATION);
}

static void start_enumerator(Listing *listing) {
  Frozen *frozen = listing->frozen;
  listing->enumerator =
      enumerator_open(frozen->pool, &frozen->graph, &frozen->index, listing->demands);
}

Listing *listing_open(Query *query, Forest *forest, uint32_t turns) {
  bool shows = query->goal->arity > 0 || query->judge.distinct == DISTINCT_PROOF;
  Listing *listing = POOL_NEW(forest->pool, Listing);
  listing->demands = (Demands){query->judge.max_cost, .is_hurried = query->deadline > 0,
                               .threads = query->threads};
  if (forest_is_ground(forest))
    listing->frozen = freeze(forest, shows);
  else if (!wants_pruning(query) && referee_suits(forest))
    listing->frozen = freeze_with_merges(forest, shows, turns);
  if (!listing->frozen)
    return NULL;
  if (listing->frozen->merges)
    listing->demands.referee = referee_open(listing->frozen->merges);
  else
    list_ground(query, listing, shows);
  start_enumerator(listing);
  judge_new_round(&query->judge, 1);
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
  Atoms atoms =
      thaw_hypotheses(listing->frozen, enumerator_script(listing->enumerator), proof->pool);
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
  const Derivation *derivation;
  Verdict verdict = VERDICT_REPEAT;
  if (!thaw_derivation(frozen, enumerator_script(listing->enumerator), pool, &derivation))
    cut_short(listing);
  else if (!frozen->merges)
    verdict = judge_checked(judge, frozen->forest, derivation);
  else if (judge_admits(judge, frozen->forest, derivation))
    verdict = VERDICT_NEW;
  pool_close(pool);
  return verdict;
}

Advance listing_advance(Query *query, Attempt *attempt) {
  Listing *listing = attempt->listing;
  Judge *judge = &query->judge;
  bool merges = listing->frozen->merges != NULL;
  if ((judge->given > 0 && !enumerator_tells_choices_apart(listing->enumerator)) ||
      (merges && wants_pruning(query)))
    return attempt_list_anew(query, attempt, 0);
  if (!listing->is_pending && !enumerator_next(listing->enumerator))
    return listing->is_cut_short ? attempt_list_anew(query, attempt, 2 * attempt->turns)
                                 : ATTEMPT_DONE;
  listing->is_pending = true;
  Verdict verdict = judge_present(judge, listing);
  listing->is_pending = false;
  query->lower_bound = query->is_over ? query->lower_bound : COST_INFINITE;
  if (verdict == VERDICT_NEW)
    return ATTEMPT_FOUND;
  // What the enumerator has ruled out by a refused solution may be a solution after all.
  if (verdict == VERDICT_REFUSED || (merges && judge_is_flooded(judge, REPEATS_BEFORE_LITERAL)))
    return attempt_list_anew(query, attempt, 0);
  if (!(attempt->mode & MODE_GOAL_ANSWERS) && judge_is_flooded(judge, REPEATS_BEFORE_LITERAL))
    attempt_restart(query, attempt, MODE_LITERAL | MODE_GOAL_ANSWERS);
  return ATTEMPT_BUSY;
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
