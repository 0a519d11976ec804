// Chooses the fraction to branch on, by what branching on each has gained before. One that has no
// record yet is tried both ways (Achterberg, Koch and Martin 2005).
#include "solve/relaxation.h"

enum { MOST_BRANCH_CANDIDATES = 8 };
static const double LEAST_FRACTION = 1e-4;

// Of the bound, for each unit by which a share was moved.
typedef struct {
  Cost sum;
  uint32_t count;
} Gains;

typedef struct History {
  Gains overall[2]; // of taking, and of refusing
  Gains *by_literal;
  Literal decided; // NO_LITERAL once its gain is noted
  double share;
  Cost bound;
} History;

static History *history_of(Relaxation *relaxation) {
  Pool *pool = relaxation->sat->pool;
  if (!relaxation->history) {
    relaxation->history = POOL_NEW(pool, History);
    relaxation->history->by_literal =
        POOL_ARRAY(pool, Gains, positive(relaxation->simplex.column_count));
    relaxation->history->decided = NO_LITERAL;
  }
  return relaxation->history;
}

// Without a ceiling, a refuted branch counts as one that doubles the bound.
static Cost gain_between(const Relaxation *relaxation, Cost from, Cost to) {
  Cost most = cost_min(relaxation->model->ledger->aim, 2 * from);
  return cost_max(0, cost_min(to, most) - from);
}

static void record_gain(History *history, Literal literal, double share, Cost gain) {
  gain /= cost_max(is_negative(literal) ? share : 1 - share, 0.02);
  history->by_literal[literal].sum += gain;
  history->by_literal[literal].count++;
  history->overall[is_negative(literal)].sum += gain;
  history->overall[is_negative(literal)].count++;
}

void note_gain(Relaxation *relaxation, Cost bound) {
  History *history = history_of(relaxation);
  if (history->decided != NO_LITERAL && sat_holds(relaxation->sat, history->decided))
    record_gain(history, history->decided, history->share,
                gain_between(relaxation, history->bound, bound));
  history->decided = NO_LITERAL;
}

static Cost mean_gain(const Relaxation *relaxation, Literal literal) {
  const History *history = relaxation->history;
  const Gains *gains = history->by_literal[literal].count > 0
                           ? &history->by_literal[literal]
                           : &history->overall[is_negative(literal)];
  return gains->count > 0 ? gains->sum / gains->count
                          : relaxation->simplex.prices[atom_of(literal)];
}

// The score is a product, so that both branches must gain. Refusing an assumable often gains next
// to nothing, so that factor gets the larger constant.
static double score_of(const Relaxation *relaxation, Cost taken, Cost refused) {
  Cost scale = relaxation->bound > 0 ? relaxation->bound : 1;
  return (taken / scale + 1e-6) * (refused / scale + 1e-3);
}

// Gives how many; best first.
static uint32_t list_candidates(const Relaxation *relaxation, Weighted *candidates) {
  const Simplex *simplex = &relaxation->simplex;
  uint32_t count = 0;
  for (uint32_t b = 0; b < simplex->rank; b++) {
    AtomId atom = simplex->basic[b];
    double share = simplex->shares[atom];
    if (column_truth(simplex, atom) != TRUTH_OPEN || share < LEAST_FRACTION ||
        share > 1 - LEAST_FRACTION)
      continue;
    double score = score_of(relaxation, (1 - share) * mean_gain(relaxation, positive(atom)),
                            share * mean_gain(relaxation, negative(atom)));
    uint32_t place = count;
    for (; place > 0 && candidates[place - 1].weight < score; place--)
      candidates[place] = candidates[place - 1];
    candidates[place] = (Weighted){atom, score};
    count += count < MOST_BRANCH_CANDIDATES;
  }
  return count;
}

// False if the literal is refuted. Then its negation is implied.
static bool try_branch(Relaxation *relaxation, Literal literal, Cost *gain) {
  Sat *sat = relaxation->sat;
  Level level = sat_level(sat);
  double share = relaxation->simplex.shares[atom_of(literal)];
  Cost reached = COST_INFINITE;
  if (sat_try(sat, literal)) {
    reached = relax(relaxation, 0);
    sat_backtrack(sat, level);
    relaxation_restore(relaxation);
  }
  *gain = gain_between(relaxation, relaxation->bound, reached);
  record_gain(relaxation->history, literal, share, *gain);
  if (reached <= sat->bound && !isinf(reached))
    return true;
  sat_imply(sat, negated(literal));
  return false;
}

static bool is_untried(const History *history, AtomId atom) {
  return history->by_literal[positive(atom)].count < ENOUGH_GAINS ||
         history->by_literal[negative(atom)].count < ENOUGH_GAINS;
}

bool branch_on_fraction(Relaxation *relaxation) {
  History *history = history_of(relaxation);
  Weighted candidates[MOST_BRANCH_CANDIDATES + 1];
  uint32_t count = list_candidates(relaxation, candidates);
  Weighted best = {NO_ATOM, -1};
  for (uint32_t i = 0; i < count; i++) {
    Weighted candidate = candidates[i];
    Cost taken;
    Cost refused;
    if (relaxation->is_saved && is_untried(history, candidate.atom)) {
      if (!try_branch(relaxation, positive(candidate.atom), &taken) ||
          !try_branch(relaxation, negative(candidate.atom), &refused))
        return true;
      candidate.weight = score_of(relaxation, taken, refused);
    }
    best = best.atom == NO_ATOM || candidate.weight > best.weight ? candidate : best;
  }
  if (count == 0)
    return false;
  history->decided = positive(best.atom);
  history->share = relaxation->simplex.shares[best.atom];
  history->bound = relaxation->bound;
  sat_decide(relaxation->sat, positive(best.atom));
  return true;
}
