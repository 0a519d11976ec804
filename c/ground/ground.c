// Simplifies and splits the problem, then goes over the parts with rising effort, so that a whole
// solution and a bound exist early.
#include "ground/ground.h"

#include <string.h>

#include "ground/simplify.h"
#include "ground/split.h"
#include "ground/strategy.h"

typedef enum { EFFORT_NO_SEARCH, EFFORT_ANY_SOLUTION, EFFORT_OPTIMUM } Effort;

typedef struct {
  const GroundProblem *problem;
  bool *chosen;
  Workspace space;
  Workspace *helper_spaces;
  Cost settled_cost; // of the assumables that every solution holds
  bool unsolvable;
  Incumbent *parts; // NULL until all are known
  uint32_t part_count;
} Solver;

static Cost chosen_cost(const Solver *solver) {
  Cost cost = 0;
  for (GroundAtom atom = 0; atom < solver->problem->assumable_count; atom++)
    cost += solver->chosen[atom] ? solver->problem->prices[atom] : 0;
  return cost;
}

static void estimate_part(Relaxation *relaxation) {
  Incumbent *part = relaxation->incumbent;
  part->lower_bound = ground_relax(relaxation, 0);
  if (!incumbent_is_proved(part))
    ground_improve(relaxation);
}

static void solve_part(Solver *solver, Incumbent *part, Effort effort) {
  Workspace *space = &solver->space;
  const MemoryMark mark = ground_mark(space);
  const Graph graph = ground_graph(space, &part->part->problem);
  Relaxation *relaxation = ground_relaxation(space, &graph, part);
  if (!relaxation)
    part->lower_bound = COST_INFINITE;
  else if (effort == EFFORT_NO_SEARCH)
    estimate_part(relaxation);
  else
    ground_search_part(relaxation,
                       (SearchTerms){.any_solution_will_do = effort == EFFORT_ANY_SOLUTION,
                                     .most_work = UINT64_MAX,
                                     .helper_spaces = solver->helper_spaces});
  ground_release(space, mark);
  solver->unsolvable = incumbent_is_proved(part) && !part->found;
}

static bool needs(const Solver *solver, const Incumbent *part, Effort effort) {
  if (effort == EFFORT_ANY_SOLUTION && (part->found || solver->part_count == 1))
    return false;
  return !incumbent_is_proved(part);
}

static void solve(void *argument) {
  Solver *solver = argument;
  Workspace *space = &solver->space;
  Subproblem rest;
  solver->unsolvable = !ground_simplify(space, solver->problem, &rest, solver->chosen);
  if (solver->unsolvable)
    return;
  solver->settled_cost = chosen_cost(solver);
  if (space->host->threads > 1)
    solver->helper_spaces = GROUND_TAKE(space, Workspace, GROUND_MOST_HELPERS);
  const Split split = ground_split(space, &rest);
  Incumbent *parts = GROUND_TAKE(space, Incumbent, split.count);
  for (uint32_t i = 0; i < split.count; i++)
    ground_incumbent_init(space, &parts[i], &split.parts[i], solver->chosen);
  solver->parts = parts;
  solver->part_count = split.count;
  for (Effort effort = EFFORT_NO_SEARCH; effort <= EFFORT_OPTIMUM; effort++)
    for (uint32_t i = 0; i < split.count && !solver->unsolvable; i++)
      if (needs(solver, &parts[i], effort))
        solve_part(solver, &parts[i], effort);
}

GroundResult ground_solve(const GroundProblem *problem, const GroundHost *host, bool *chosen) {
  Solver solver = {.problem = problem, .chosen = chosen, .space.host = host};
  if (problem->assumable_count > 0)
    memset(chosen, 0, problem->assumable_count * sizeof *chosen);
  GroundResult result = {.outcome = ground_attempt(&solver.space, solve, &solver)};
  result.found = solver.parts && !solver.unsolvable;
  result.lower_bound = solver.settled_cost;
  for (uint32_t i = 0; i < solver.part_count; i++) {
    result.found = result.found && solver.parts[i].found;
    result.lower_bound += ground_reported_bound(&solver.parts[i]);
  }
  result.cost = result.found ? chosen_cost(&solver) : COST_INFINITE;
  if (result.outcome == GROUND_FINISHED || result.lower_bound > result.cost)
    result.lower_bound = result.cost;
  return result;
}
