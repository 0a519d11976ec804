#include "judge/judge.h"

#include "judge/defence.h"

Record *judge_record(Judge *judge, Map *records, Term key) {
  Pool *pool = judge->setting->pool;
  MapValue *known = map_at(pool, records, key, 0);
  if (!known->pointer)
    known->pointer = POOL_NEW(pool, Record);
  Record *record = known->pointer;
  if (record->round != judge->round)
    *record = (Record){record->given, 0, judge->round, COST_INFINITE};
  return record;
}

static Record *record_for(Judge *judge) {
  return judge_record(judge, &judge->records, proof_key(judge->proof, judge->distinct));
}

// Most queries want one solution, so the first gets its key only when a second is asked for.
static void record_first(Judge *judge) {
  if (!judge->unrecorded)
    return;
  Record *record = record_for(judge);
  record->given = record->met = 1;
  judge->unrecorded = false;
}

void judge_new_round(Judge *judge) {
  record_first(judge);
  judge->record = NULL;
  judge->round++;
  judge->repeats = judge->novelties = 0;
}

void judge_drop_proof(Judge *judge) {
  record_first(judge);
  if (judge->proof && !judge->is_borrowed)
    proof_close(judge->proof);
  judge->is_borrowed = false;
  judge->proof = NULL;
  judge->record = NULL;
}

void judge_begin_set(Judge *judge) {
  judge_drop_proof(judge);
  judge->proof = proof_open(judge->setting);
}

void judge_close(Judge *judge) {
  judge->unrecorded = false;
  defence_forget_all(judge);
}

// Past the deadline, a solution that was found in time still gets several seconds for its replay.
// Its checks get less, since a check may have no end.
static bool is_consistent_in_time(Judge *judge) {
  Control *control = judge->setting->control;
  Seconds deadline = control->deadline;
  if (judge->time_for_checks > 0)
    control->deadline = fmin(deadline, control_now() + judge->time_for_checks);
  bool is_consistent = proof_is_consistent(judge->proof);
  control->deadline = deadline;
  return is_consistent;
}

static bool replays(Judge *judge, const Forest *forest, const Derivation *derivation) {
  judge_begin_set(judge);
  judge->derivation = derivation;
  if (!proof_replay(judge->proof, forest, derivation))
    return false;
  bool is_too_deep = judge->proof->root->height > judge->setting->max_depth;
  judge->wanted |= is_too_deep ? MODE_DEPTHS : 0;
  return !is_too_deep;
}

bool judge_replays(Judge *judge, const Forest *forest, const Derivation *derivation) {
  bool holds = replays(judge, forest, derivation) && is_consistent_in_time(judge);
  judge->wanted |= !holds && judge->proof->could_avoid_refusal ? MODE_SHOWS_MODULES : 0;
  return holds;
}

bool judge_finds_new(Judge *judge) {
  if (judge->is_certain || judge->given == 0)
    return true;
  bool may_be_withdrawn = judge->mends && judge->setting->scope.traits & TRAIT_IMPURE;
  if (!may_be_withdrawn && given_rules_out(&judge->precedents, judge->proof)) {
    judge->repeats++;
    return false;
  }
  Record *record = judge->record = record_for(judge);
  bool repeats = record->met++ > 0 && judge->distinct != DISTINCT_PROOF;
  ++*(repeats ? &judge->repeats : &judge->novelties);
  Cost cost = judge->proof->cost;
  if (cost < judge->floor && record->given == 0) {
    record->given = 1;
    given_note(&judge->precedents, judge->proof, judge->distinct);
    return false;
  }
  // Two searches may not agree on whether merging and assuming again are two proofs.
  if (judge->distinct == DISTINCT_PROOF)
    return record->met > record->given && !judge_is_past(judge, cost);
  // A new search may meet an explanation that the last one passed over as not minimal.
  if (judge->precedents.pattern != NO_TERM && judge_is_past(judge, cost))
    return false;
  if (record->given > 0 || cost >= record->least - cost_slack(cost))
    return false;
  record->least = cost;
  return true;
}

bool judge_admits(Judge *judge, const Forest *forest, const Derivation *derivation) {
  judge->is_certain = false;
  if (!judge_defers(judge))
    return judge_replays(judge, forest, derivation) && judge_finds_new(judge);
  if (replays(judge, forest, derivation))
    defence_take(judge);
  return false;
}

// Cases outlast rounds, so those that look alike are counted with the cases.
static bool is_new_proof(Judge *judge) {
  judge->record = record_for(judge);
  return ++judge_record(judge, &judge->cases, proof_key(judge->proof, DISTINCT_PROOF))->given >
         judge->record->given;
}

bool judge_admits_borrowed(Judge *judge, Proof *proof) {
  judge->proof = proof;
  judge->is_borrowed = true;
  judge->is_certain = false;
  return judge_affords(judge, proof->cost) &&
         (judge->distinct == DISTINCT_PROOF ? is_new_proof(judge) : judge_finds_new(judge)) &&
         !judge_is_past(judge, proof->cost);
}

static void add_defence(Proof *proof, Classes offers) {
  Map is_own = {0};
  for (ClassId id = 0; id < proof->classes.count && offers.count > 0; id++)
    if (proof->classes.at[id].mark)
      map_at(proof->pool, &is_own, map_key(proof->classes.at[id].mark),
             resolve_alone(&proof->unifier, proof->classes.at[id].literal))
          ->number = true;
  for (uint32_t i = 0; i < offers.count; i++)
    if (!map_get(&is_own, map_key(offers.at[i].mark), offers.at[i].literal.term).number)
      proof_defend(proof, offers.at[i]);
}

// A query that skips its checks wants to know which of them would refuse.
Verdict judge_checked(Judge *judge, const Forest *forest, const Derivation *derivation,
                      Classes offers) {
  if (!replays(judge, forest, derivation) ||
      (judge->setting->skips_checks && !is_consistent_in_time(judge))) {
    assert(!judge->is_certain);
    return VERDICT_REFUSED;
  }
  add_defence(judge->proof, offers);
  return judge_finds_new(judge) ? VERDICT_NEW : VERDICT_REPEAT;
}

void judge_give(Judge *judge) {
  assert(!judge_is_past(judge, judge->proof->cost + 3 * cost_slack(judge->last_cost)));
  if (judge->record)
    judge->record->given++;
  judge->unrecorded = !judge->record && !judge->is_certain;
  if (judge->given++ == 0)
    judge->first_cost = judge->proof->cost;
  if (!judge->is_certain)
    given_note(&judge->precedents, judge->proof, judge->distinct);
  // Sums of the same floats differ in their last digits, which must not show as disorder.
  if (judge->proof->has_floats)
    judge->proof->cost = cost_max(judge->proof->cost, judge->last_cost);
  judge->last_cost = judge->proof->cost;
}

bool judge_is_flooded(const Judge *judge, uint64_t patience) {
  return judge->repeats > patience + REPEATS_PER_NOVELTY * judge->novelties;
}
