#include "judge/judge.h"

#include <stdlib.h>

static Record *record_for(Judge *judge) {
  Pool *pool = judge->setting->pool;
  Term key = proof_key(judge->proof, judge->distinct);
  MapValue *known = map_at(pool, &judge->records, key, 0);
  if (!known->pointer)
    known->pointer = POOL_NEW(pool, Record);
  Record *record = known->pointer;
  if (record->round != judge->round)
    *record = (Record){record->given, 0, judge->round, COST_INFINITE};
  return record;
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
  judge->wanted = 1;
  judge->threshold = nextafter(judge->max_cost + cost_slack(judge->max_cost), COST_INFINITE);
}

void judge_new_shortlist(Judge *judge, uint32_t wanted) {
  judge_new_round(judge);
  judge->candidates.count = 0;
  judge->wanted = wanted;
}

void judge_forget_chart(Judge *judge, const Chart *chart) {
  if (judge->candidates.count > 0 && judge->candidates.at[0].forest->chart == chart)
    judge->candidates.count = 0;
}

void judge_drop_proof(Judge *judge) {
  record_first(judge);
  if (judge->proof)
    proof_close(judge->proof);
  judge->proof = NULL;
  judge->record = NULL;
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

bool judge_replays(Judge *judge, const Forest *forest, const Derivation *derivation) {
  judge_drop_proof(judge);
  judge->proof = proof_open(judge->setting);
  bool holds = proof_replay(judge->proof, forest, derivation) && is_consistent_in_time(judge);
  judge->met_avoidable_refusal |= !holds && judge->proof->could_avoid_refusal;
  return holds;
}

static bool is_new(Judge *judge) {
  if (judge->is_certain || (judge->given == 0 && judge->wanted <= 1))
    return true;
  if (given_rules_out(&judge->precedents, judge->proof)) {
    judge->repeats++;
    return false;
  }
  Record *record = judge->record = record_for(judge);
  bool repeats = record->met++ > 0 && judge->distinct != DISTINCT_PROOF;
  ++*(repeats ? &judge->repeats : &judge->novelties);
  Cost cost = judge->proof->cost;
  // Two searches may not agree on whether merging and assuming again are two proofs.
  if (judge->distinct == DISTINCT_PROOF)
    return record->met > record->given && cost >= judge->last_cost - cost_slack(judge->last_cost);
  // A new search may meet an explanation that the last one passed over as not minimal.
  if (judge->precedents.pattern != NO_TERM &&
      cost < judge->last_cost - cost_slack(judge->last_cost))
    return false;
  if (record->given > 0 || cost >= record->least - cost_slack(cost))
    return false;
  record->least = cost;
  return true;
}

bool judge_admits(Judge *judge, const Forest *forest, const Derivation *derivation) {
  return judge_replays(judge, forest, derivation) && is_new(judge);
}

// A query that skips its checks wants to know which of them would refuse.
Verdict judge_checked(Judge *judge, const Forest *forest, const Derivation *derivation) {
  judge_drop_proof(judge);
  judge->proof = proof_open(judge->setting);
  if (!proof_replay(judge->proof, forest, derivation) ||
      (judge->setting->skips_checks && !is_consistent_in_time(judge))) {
    assert(!judge->is_certain);
    return VERDICT_REFUSED;
  }
  return is_new(judge) ? VERDICT_NEW : VERDICT_REPEAT;
}

void judge_give(Judge *judge) {
  assert(judge->proof->cost >= judge->last_cost - 4 * cost_slack(judge->last_cost));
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

bool judge_shortlists(Judge *judge, const Forest *forest, const Derivation *derivation, Cost cost) {
  if (cost >= judge->threshold || cost < judge->last_cost - cost_slack(judge->last_cost))
    return false;
  judge->record = NULL;
  bool may_be_refused = judge->distinct == DISTINCT_PROOF || judge->given > 0 ||
                        judge->wanted > 1 ||
                        judge->setting->scope.traits & (TRAIT_NEGATES | TRAIT_CONSTRAINED);
  return !may_be_refused || judge_admits(judge, forest, derivation);
}

static int dearest_first(const void *a, const void *b) {
  const Candidate *left = a;
  const Candidate *right = b;
  if (left->cost != right->cost)
    return left->cost > right->cost ? -1 : 1;
  return (left->arrival < right->arrival) - (left->arrival > right->arrival);
}

void judge_sort(Judge *judge) {
  Candidate *candidates = judge->candidates.at;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < judge->candidates.count; i++) {
    const Record *record = candidates[i].record;
    if (!record || judge->distinct == DISTINCT_PROOF ||
        candidates[i].cost <= record->least + cost_slack(record->least))
      candidates[kept++] = candidates[i];
  }
  if (kept > 1)
    qsort(candidates, kept, sizeof *candidates, dearest_first);
  if (kept >= judge->wanted) {
    memmove(candidates, candidates + kept - judge->wanted, judge->wanted * sizeof *candidates);
    kept = judge->wanted;
    judge->threshold = candidates[0].cost - cost_slack(candidates[0].cost);
  }
  judge->candidates.count = kept;
}

// The top and its links belong to the forest, which may be closed before the candidate is given.
void judge_add(Judge *judge, const Forest *forest, Derivation *derivation, Cost cost) {
  Pool *pool = forest->chart->pool;
  Forest *kept = POOL_NEW(pool, Forest);
  *kept = (Forest){forest->chart, .every_proof = forest->every_proof};
  derivation->link = memcpy(POOL_NEW(pool, Link), derivation->link, sizeof(Link));
  Candidate candidate = {kept, derivation, judge->record ? judge->proof->cost : cost, judge->record,
                         judge->arrivals++};
  VECTOR_PUSH(judge->setting->pool, judge->candidates, candidate);
  if (judge->candidates.count >= judge->wanted + judge->wanted / 8)
    judge_sort(judge);
}
