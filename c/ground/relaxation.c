#include "ground/relaxation.h"

#include <string.h>

Relaxation *ground_relaxation(Workspace *space, const Graph *graph, Incumbent *incumbent) {
  const uint32_t count = graph->problem.assumable_count;
  Relaxation *relaxation = GROUND_TAKE(space, Relaxation, 1);
  relaxation->space = space;
  relaxation->incumbent = incumbent;
  relaxation->assignment = ground_assignment(space, graph);
  if (relaxation->assignment.contradictory)
    return NULL;
  relaxation->cycles = ground_cycles(space, &relaxation->assignment);
  relaxation->greedy =
      ground_greedy(space, &relaxation->assignment, &relaxation->cycles, incumbent);
  relaxation->ascent = ground_ascent(space, &relaxation->assignment);
  relaxation->guide = GROUND_TAKE(space, Cost, count);
  relaxation->shares = GROUND_TAKE(space, double, count);
  relaxation->reduced_prices = GROUND_TAKE(space, Cost, count);
  return relaxation;
}

void ground_prepare_linear(Relaxation *relaxation) {
  Workspace *space = relaxation->space;
  ground_simplex_init(&relaxation->simplex, space, &relaxation->assignment);
  relaxation->shares = relaxation->simplex.shares;
  relaxation->reduced_prices = relaxation->simplex.reduced_prices;
  relaxation->landmarks =
      ground_landmark_finder(space, &relaxation->assignment, &relaxation->cycles);
  relaxation->nogoods = ground_nogood_finder(space, &relaxation->assignment, &relaxation->cycles);
}

static Cost relax_by_ascent(Relaxation *relaxation) {
  const GroundProblem *problem = &relaxation->assignment.graph->problem;
  Cost spent = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    relaxation->reduced_prices[atom] = problem->prices[atom];
    spent += relaxation->assignment.truth[atom] == TRUTH_TRUE ? problem->prices[atom] : 0;
    ground_spend(relaxation->space, 1);
  }
  return spent + ground_ascend(relaxation->ascent, relaxation->reduced_prices);
}

static bool add_rows(Relaxation *relaxation) {
  Simplex *simplex = &relaxation->simplex;
  ground_drop_slack_rows(simplex);
  const uint32_t nogoods = ground_add_nogoods(relaxation->nogoods, simplex);
  return nogoods + ground_add_landmarks(relaxation->landmarks, simplex) > 0;
}

// Rounds go on while they promise to close the gap.
static Cost relax_linearly(Relaxation *relaxation, uint32_t rounds) {
  Simplex *simplex = &relaxation->simplex;
  const Cost ceiling = ground_headroom(relaxation->incumbent, 0) * (1 + 1e-13);
  SimplexStatus status = ground_optimise(simplex, ceiling);
  for (uint32_t round = 0; round < rounds && status == SIMPLEX_OPTIMAL && add_rows(relaxation);
       round++) {
    const Cost before = simplex->objective;
    status = ground_optimise(simplex, ceiling);
    if (rounds < 50 && round >= 1 &&
        simplex->objective - before < 0.05 * (ceiling - simplex->objective))
      break;
  }
  const Cost bound = ground_proved_bound(simplex);
  // Rounding has spoilt the basis.
  if (status == SIMPLEX_CUT_OFF && !relaxation_rules_out(relaxation, bound) &&
      fabs(simplex->objective - bound) > 1e-9 * ceiling) {
    ground_simplex_reset(simplex);
    return ground_proved_bound(simplex);
  }
  ground_drop_slack_rows(simplex);
  return bound;
}

Cost ground_relax(Relaxation *relaxation, uint32_t rounds) {
  return relaxation->linear ? relax_linearly(relaxation, rounds) : relax_by_ascent(relaxation);
}

void ground_improve(Relaxation *relaxation) {
  const GroundProblem *problem = &relaxation->assignment.graph->problem;
  if (relaxation->linear) {
    for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
      relaxation->guide[atom] =
          problem->prices[atom] * cost_max(0.01, 1 - relaxation->shares[atom]);
  } else {
    ground_ascent_guide(relaxation->ascent, relaxation->reduced_prices, relaxation->guide);
  }
  ground_dive(relaxation->greedy, relaxation->guide);
}
