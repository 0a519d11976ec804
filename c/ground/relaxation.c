#include "ground/relaxation.h"

// Below the root, a round of rows must close this share of the gap to earn another.
static const double LEAST_PROGRESS = 0.05;
// A tree pays for a shared assumable at each use, so a dive counts only part of its price.
static const double SHARED_PRICE_WEIGHT = 0.25;

Relaxation *ground_relaxation(Workspace *space, const Graph *graph, Incumbent *incumbent) {
  const uint32_t count = graph->problem.assumable_count;
  Relaxation *relaxation = GROUND_TAKE(space, Relaxation, 1);
  relaxation->space = space;
  relaxation->incumbent = incumbent;
  relaxation->assignment = ground_assignment(space, graph);
  if (relaxation->assignment.contradictory)
    return NULL;
  relaxation->cycles = ground_cycles(space, &relaxation->assignment);
  relaxation->trees = ground_trees(space, &relaxation->assignment, &relaxation->cycles);
  relaxation->greedy = ground_greedy(space, &relaxation->assignment, &relaxation->trees, incumbent);
  relaxation->ascent = ground_ascent(space, &relaxation->assignment);
  relaxation->guide = GROUND_TAKE(space, Cost, count);
  relaxation->unpaid = GROUND_TAKE(space, Cost, count);
  ground_use_method(relaxation, BY_ASCENT);
  return relaxation;
}

void ground_prepare_search(Relaxation *relaxation) {
  Workspace *space = relaxation->space;
  ground_simplex_init(&relaxation->simplex, space, &relaxation->assignment);
  relaxation->guessed_shares = GROUND_TAKE(space, double, relaxation->simplex.column_count);
  relaxation->landmarks =
      ground_landmark_finder(space, &relaxation->assignment, &relaxation->cycles);
  relaxation->nogoods = ground_nogood_finder(space, &relaxation->assignment, &relaxation->cycles);
}

void ground_use_method(Relaxation *relaxation, BoundMethod method) {
  const Simplex *simplex = &relaxation->simplex;
  relaxation->method = method;
  relaxation->shares = method == BY_SIMPLEX ? simplex->shares : relaxation->guessed_shares;
  relaxation->reduced_prices = method == BY_SIMPLEX ? simplex->reduced_prices : relaxation->unpaid;
}

static bool is_left_to_trees(const Relaxation *relaxation, GroundAtom assumable) {
  return relaxation->method == BY_TREES && relaxation->unshared[assumable];
}

static Cost relax_by_trees(Relaxation *relaxation) {
  const GroundProblem *problem = &relaxation->assignment.graph->problem;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    const bool counts =
        relaxation->unshared[atom] && relaxation->assignment.truth[atom] == TRUTH_OPEN;
    relaxation->trees.costs[atom] = counts ? problem->prices[atom] : 0;
    ground_spend(relaxation->space, 1);
  }
  ground_price_trees(&relaxation->trees, false);
  return relaxation->trees.costs[problem->goal];
}

static Cost relax_by_ascent(Relaxation *relaxation) {
  const GroundProblem *problem = &relaxation->assignment.graph->problem;
  Cost spent = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    relaxation->reduced_prices[atom] =
        is_left_to_trees(relaxation, atom) ? 0 : problem->prices[atom];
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

static Cost relax_by_simplex(Relaxation *relaxation, uint32_t rounds) {
  Simplex *simplex = &relaxation->simplex;
  const Cost ceiling = ground_headroom(relaxation->incumbent, 0) * (1 + 1e-9);
  SimplexStatus status = ground_optimise(simplex, ceiling);
  for (uint32_t round = 0; round < rounds && status == SIMPLEX_OPTIMAL && add_rows(relaxation);
       round++) {
    const Cost before = simplex->objective;
    status = ground_optimise(simplex, ceiling);
    if (rounds < ROUNDS_AT_THE_ROOT && round >= 1 &&
        simplex->objective - before < LEAST_PROGRESS * (ceiling - simplex->objective))
      break;
  }
  const Cost bound = ground_proved_bound(simplex);
  // Rounding has spoilt the basis.
  if (status == SIMPLEX_CUT_OFF && !relaxation_rules_out(relaxation, bound)) {
    ground_simplex_reset(simplex);
    return ground_proved_bound(simplex);
  }
  ground_drop_slack_rows(simplex);
  return bound;
}

Cost ground_relax(Relaxation *relaxation, uint32_t rounds) {
  if (relaxation->method == BY_SIMPLEX)
    return relax_by_simplex(relaxation, rounds);
  const Cost by_trees = relaxation->method == BY_TREES ? relax_by_trees(relaxation) : 0;
  return by_trees + relax_by_ascent(relaxation);
}

// Favours what the bound has already paid for.
static void set_guide(Relaxation *relaxation) {
  const GroundProblem *problem = &relaxation->assignment.graph->problem;
  if (relaxation->method == BY_ASCENT) {
    ground_ascent_guide(relaxation->ascent, relaxation->reduced_prices, relaxation->guide);
    return;
  }
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    const Cost price = problem->prices[atom];
    if (relaxation->method == BY_SIMPLEX)
      relaxation->guide[atom] = price * cost_max(0.01, 1 - relaxation->shares[atom]);
    else
      relaxation->guide[atom] = relaxation->unshared[atom]
                                    ? price
                                    : SHARED_PRICE_WEIGHT * relaxation->reduced_prices[atom];
    ground_spend(relaxation->space, 1);
  }
}

void ground_improve(Relaxation *relaxation) {
  if (relaxation->method != BY_SIMPLEX)
    ground_dive(relaxation->greedy, relaxation->assignment.graph->problem.prices);
  else if (ground_round(relaxation->greedy, relaxation->shares))
    return;
  if (incumbent_is_proved(relaxation->incumbent))
    return;
  set_guide(relaxation);
  ground_dive(relaxation->greedy, relaxation->guide);
}

void ground_guess_shares(Relaxation *relaxation) {
  if (relaxation->method == BY_SIMPLEX)
    return;
  set_guide(relaxation);
  const Cost cost =
      ground_sketch(relaxation->greedy, relaxation->guide, COST_INFINITE, relaxation->shares);
  if (relaxation->method == BY_ASCENT)
    ground_sketch(relaxation->greedy, relaxation->assignment.graph->problem.prices, cost,
                  relaxation->shares);
}
