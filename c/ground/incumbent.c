#include "ground/incumbent.h"

#include <float.h>

// Euclid's algorithm, taking remainders up to `noise` for zero.
static Cost common_divisor(Cost a, Cost b, Cost noise) {
  while (b > noise) {
    const Cost rest = fabs(a - b * round(a / b));
    a = b;
    b = rest;
  }
  return a;
}

static Cost integer_grain(Workspace *space, const GroundProblem *problem) {
  uint64_t grain = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    const Cost price = problem->prices[atom];
    if (price > COST_EXACT_LIMIT || price != (Cost)(uint64_t)price)
      return 0;
    for (uint64_t other = (uint64_t)price; other != 0 && grain != 1;) {
      const uint64_t rest = grain % other;
      grain = other;
      other = rest;
    }
    ground_spend(space, 2);
  }
  return (Cost)grain;
}

// Prices such as 0.1 and 0.25, or equal logarithms, have a grain too, up to rounding.
static Cost float_grain(Workspace *space, const GroundProblem *problem, Cost total) {
  const Cost noise = total * 1e-9;
  Cost grain = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    const Cost price = problem->prices[atom];
    grain = common_divisor(grain, price, noise);
    if (price > noise)
      grain = price / round(price / grain);
    ground_spend(space, 8);
  }
  for (GroundAtom atom = 0; atom < problem->assumable_count && grain > 0; atom++) {
    const Cost price = problem->prices[atom];
    if (!(fabs(price - grain * round(price / grain)) <= 8 * DBL_EPSILON * price))
      return 0;
    ground_spend(space, 2);
  }
  return grain;
}

void ground_incumbent_init(Workspace *space, Incumbent *incumbent, const Subproblem *part,
                           bool *chosen) {
  const GroundProblem *problem = &part->problem;
  Cost total = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    total += problem->prices[atom];
    ground_spend(space, 1);
  }
  incumbent->part = part;
  incumbent->chosen = chosen;
  incumbent->grain = integer_grain(space, problem);
  // The first cost must lie a grain above every solution, and stay finite.
  if (incumbent->grain == 0 && total < DBL_MAX / 3)
    incumbent->grain = float_grain(space, problem, total);
  atomic_init(&incumbent->cost, total > 0 ? cost_min(3 * total, DBL_MAX) : 1);
}

void ground_offer(Incumbent *incumbent, const bool *holds, Cost cost) {
  if (incumbent->lock)
    pthread_mutex_lock(incumbent->lock);
  if (!incumbent->found || cost < incumbent_cost(incumbent)) {
    for (GroundAtom atom = 0; atom < incumbent->part->problem.assumable_count; atom++)
      incumbent->chosen[incumbent->part->origin[atom]] = holds[atom];
    incumbent->found = true;
    atomic_store_explicit(&incumbent->cost, cost, memory_order_relaxed);
  }
  if (incumbent->lock)
    pthread_mutex_unlock(incumbent->lock);
}

// A better solution is cheaper by a grain; without one, by more than the rounding of a sum.
Cost ground_headroom(const Incumbent *incumbent, Cost bound) {
  const Cost cost = incumbent_cost(incumbent);
  if (cost == 0 || bound >= cost)
    return -1;
  if (incumbent->grain > 0)
    return (cost - bound) - 0.999 * incumbent->grain;
  const Cost rounding = cost * DBL_EPSILON * incumbent->part->problem.assumable_count;
  return (cost - bound) - cost_max(cost * 1e-12, rounding);
}

Cost ground_reported_bound(const Incumbent *incumbent) {
  const Cost grain = incumbent->grain;
  const Cost bound = incumbent->found ? cost_min(incumbent->lower_bound, incumbent_cost(incumbent))
                                      : incumbent->lower_bound;
  return grain > 0 && bound > 0 ? grain * ceil(bound / grain - 0.001) : bound;
}
