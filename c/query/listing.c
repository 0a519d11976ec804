// Hands over the solutions that the enumerator finds in a frozen forest.
#include "graph/freeze.h"
#include "query/attempt.h"
#include "solve/enumerator.h"

typedef struct Listing {
  Frozen *frozen;
  Enumerator *enumerator;
  bool is_certain; // each solution is new, minimal where that is asked, and sure to replay
  bool needs_no_replay;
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

Listing *listing_open(Query *query, const Forest *forest) {
  Judge *judge = &query->judge;
  bool shows = query->goal->arity > 0 || judge->distinct == DISTINCT_PROOF;
  Frozen *frozen = freeze(forest, shows);
  if (!frozen)
    return NULL;
  bool has_pattern = judge->minimal.pattern != NO_TERM && judge->distinct != DISTINCT_ANSWER;
  if (has_pattern)
    mark_minimal(query, frozen);
  Demands demands = {judge->max_cost, has_pattern || judge->distinct != DISTINCT_EXPLANATION,
                     query->deadline > 0};
  Listing *listing = POOL_NEW(forest->pool, Listing);
  *listing =
      (Listing){frozen, enumerator_open(forest->pool, &frozen->graph, &frozen->index, demands),
                .is_certain = !shows && !frozen->has_difs && !forest->chart->hides_trees &&
                              !query->setting.skips_checks && judge->given == 0};
  listing->needs_no_replay =
      listing->is_certain && query->is_flat && prices_tell_all(query, frozen);
  judge_new_round(judge, 1);
  return listing;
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

static Verdict judge_present(Judge *judge, const Listing *listing) {
  const Forest *forest = listing->frozen->forest;
  judge->is_certain = listing->is_certain;
  if (listing->needs_no_replay) {
    gather_assumptions(judge, listing);
    return VERDICT_NEW;
  }
  Pool *pool = pool_open(judge->setting->control);
  const Derivation *derivation =
      thaw_derivation(listing->frozen, enumerator_script(listing->enumerator), pool);
  Verdict verdict = judge_checked(judge, forest, derivation);
  pool_close(pool);
  return verdict;
}

Advance listing_advance(Query *query, Attempt *attempt) {
  Listing *listing = attempt->listing;
  Judge *judge = &query->judge;
  if (judge->given > 0 && !enumerator_tells_choices_apart(listing->enumerator)) {
    attempt->listing = NULL;
    return ATTEMPT_BUSY;
  }
  if (!listing->is_pending && !enumerator_next(listing->enumerator))
    return ATTEMPT_DONE;
  listing->is_pending = true;
  Verdict verdict = judge_present(judge, listing);
  listing->is_pending = false;
  query->lower_bound = query->is_over ? query->lower_bound : COST_INFINITE;
  if (verdict == VERDICT_NEW)
    return ATTEMPT_FOUND;
  // What the enumerator has ruled out by this solution may be a solution after all.
  if (verdict == VERDICT_REFUSED)
    attempt->listing = NULL;
  else if (!(attempt->mode & MODE_GOAL_ANSWERS) && judge_is_flooded(judge, REPEATS_BEFORE_LITERAL))
    attempt_restart(query, attempt, MODE_LITERAL | MODE_GOAL_ANSWERS);
  return ATTEMPT_BUSY;
}

void listing_expire(Listing *listing) { enumerator_expire(listing->enumerator); }

Standings listing_standings(const Listing *listing) {
  return (Standings){enumerator_best(listing->enumerator),
                     enumerator_lower_bound(listing->enumerator)};
}
