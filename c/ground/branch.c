#include "ground/branch.h"

enum { MOST_CANDIDATES = 8, ENOUGH_GAINS = 2 };
static const double LEAST_FRACTION = 1e-4;

// Of the bound, for each unit by which a share was moved. Threads may lose each other's updates,
// which costs less than a lock.
typedef struct {
  _Atomic Cost sum;
  _Atomic double count;
} Gains;

typedef struct {
  Gains taken;
  Gains refused;
} Record;

struct History {
  Record overall;
  Record *by_atom;
};

typedef struct {
  GroundAtom atom;
  double score;
} Candidate;

History *ground_history(Workspace *space, const GroundProblem *problem) {
  History *history = GROUND_TAKE(space, History, 1);
  history->by_atom = GROUND_TAKE(space, Record, problem->assumable_count);
  return history;
}

static const GroundProblem *problem_of(const Brancher *brancher) {
  return &brancher->relaxation->assignment.graph->problem;
}

static bool is_fraction(double share) {
  return share > LEAST_FRACTION && share < 1 - LEAST_FRACTION;
}

static void note_gain(Record *record, Truth truth, Cost gain) {
  Gains *gains = truth == TRUTH_TRUE ? &record->taken : &record->refused;
  atomic_store_explicit(&gains->sum, gains->sum + gain, memory_order_relaxed);
  atomic_store_explicit(&gains->count, gains->count + 1, memory_order_relaxed);
}

static Cost gain_between(const Brancher *brancher, Cost from, Cost to) {
  return cost_max(0, cost_min(to, incumbent_cost(brancher->relaxation->incumbent)) - from);
}

void ground_record_gain(const Brancher *brancher, Branch branch, Cost from, Cost to) {
  if (!is_fraction(branch.share))
    return;
  const double moved = branch.truth == TRUTH_TRUE ? 1 - branch.share : branch.share;
  const Cost gain = gain_between(brancher, from, to) / cost_max(moved, 0.02);
  note_gain(&brancher->history->by_atom[branch.atom], branch.truth, gain);
  note_gain(&brancher->history->overall, branch.truth, gain);
}

static Cost mean_gain(const Gains *own, const Gains *overall, Cost otherwise) {
  const Gains *gains = own->count > 0 ? own : overall;
  return gains->count > 0 ? gains->sum / gains->count : otherwise;
}

static bool is_untried(const Record *record) {
  return record->taken.count < ENOUGH_GAINS || record->refused.count < ENOUGH_GAINS;
}

// A product, so that both sides must gain. Refusing often gains next to nothing, so it has a floor.
static double score_of(const Brancher *brancher, Cost taken, Cost refused) {
  const Cost scale = incumbent_cost(brancher->relaxation->incumbent);
  return (taken / scale + 1e-6) * (refused / scale + 1e-3);
}

static double expected_score(const Brancher *brancher, GroundAtom atom) {
  const Record *own = &brancher->history->by_atom[atom];
  const Record *overall = &brancher->history->overall;
  const double share = brancher->relaxation->shares[atom];
  const Cost price = problem_of(brancher)->prices[atom];
  return score_of(brancher, (1 - share) * mean_gain(&own->taken, &overall->taken, price),
                  share * mean_gain(&own->refused, &overall->refused, price));
}

// Returns how many; best first.
static uint32_t list_candidates(const Brancher *brancher, Candidate *candidates) {
  const Relaxation *relaxation = brancher->relaxation;
  uint32_t count = 0;
  for (uint32_t b = 0; relaxation->method == BY_SIMPLEX && b < relaxation->simplex.rank; b++) {
    const GroundAtom atom = relaxation->simplex.basic[b];
    if (relaxation->assignment.truth[atom] != TRUTH_OPEN || !is_fraction(relaxation->shares[atom]))
      continue;
    const Candidate candidate = {atom, expected_score(brancher, atom)};
    uint32_t place = count;
    for (; place > 0 && candidates[place - 1].score < candidate.score; place--)
      candidates[place] = candidates[place - 1];
    candidates[place] = candidate;
    count += count < MOST_CANDIDATES;
  }
  return count;
}

static Cost try_branch(const Brancher *brancher, Branch branch, Cost bound, SavedSimplex saved) {
  Relaxation *relaxation = brancher->relaxation;
  const uint32_t assigned = relaxation->assignment.count;
  const Cost reached = ground_assign(&relaxation->assignment, branch.atom, branch.truth)
                           ? ground_relax(relaxation, 0)
                           : COST_INFINITE;
  ground_unassign(&relaxation->assignment, assigned);
  ground_simplex_restore(&relaxation->simplex, saved);
  ground_record_gain(brancher, branch, bound, reached);
  return reached;
}

// Where no share is a fraction: an assumable that leads to a conflict, or else the dearest and most
// used of those with a share that a derivation may use twice.
static GroundAtom choose_whole(const Brancher *brancher) {
  const Relaxation *relaxation = brancher->relaxation;
  GroundAtom best = ground_threatening(relaxation->nogoods, relaxation->shares);
  if (best != GROUND_NONE)
    return best;
  double best_score = -1;
  for (GroundAtom atom = 0; atom < problem_of(brancher)->assumable_count; atom++) {
    if (relaxation->assignment.truth[atom] != TRUTH_OPEN)
      continue;
    const IndexRange uses = graph_uses(relaxation->assignment.graph, atom);
    const bool shared =
        relaxation->unshared ? !relaxation->unshared[atom] : uses.end - uses.begin > 1;
    const double score = (relaxation->shares[atom] + 1e-9) *
                         (problem_of(brancher)->prices[atom] + 1e-9) *
                         (shared ? (double)(uses.end - uses.begin) : 1e-6);
    if (best == GROUND_NONE || score > best_score) {
      best_score = score;
      best = atom;
    }
    ground_spend(relaxation->space, 1);
  }
  return best;
}

Branch ground_choose_branch(const Brancher *brancher, Cost bound, SavedSimplex saved) {
  const Relaxation *relaxation = brancher->relaxation;
  Candidate candidates[MOST_CANDIDATES + 1];
  const uint32_t count = list_candidates(brancher, candidates);
  if (count == 0)
    return (Branch){.atom = choose_whole(brancher), .truth = TRUTH_TRUE};
  Candidate best = candidates[0];
  best.score = -1;
  for (uint32_t i = 0; i < count; i++) {
    Candidate candidate = candidates[i];
    if (saved.size > 0 && is_untried(&brancher->history->by_atom[candidate.atom])) {
      const double share = relaxation->shares[candidate.atom];
      const Branch take = {candidate.atom, TRUTH_TRUE, true, share};
      const Branch refuse = {candidate.atom, TRUTH_FALSE, true, share};
      const Cost taken = try_branch(brancher, take, bound, saved);
      if (relaxation_rules_out(relaxation, taken))
        return refuse;
      const Cost refused = try_branch(brancher, refuse, bound, saved);
      if (relaxation_rules_out(relaxation, refused))
        return take;
      candidate.score = score_of(brancher, gain_between(brancher, bound, taken),
                                 gain_between(brancher, bound, refused));
    }
    if (candidate.score > best.score)
      best = candidate;
  }
  return (Branch){best.atom, TRUTH_TRUE, false, relaxation->shares[best.atom]};
}
