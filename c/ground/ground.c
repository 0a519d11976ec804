// Simplifies and splits the problem, then goes over the parts with rising effort, so that a whole
// solution and a bound exist early.
#include "ground/ground.h"

#include <string.h>

#include "ground/simplify.h"
#include "ground/split.h"
#include "ground/team.h"

// Threads start only once a search has lasted about a millisecond. Each copies its state.
enum { WORK_BEFORE_THREADS = 1 << 18, MOST_COPIED_SIZE = 1 << 21 };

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
  Incumbent *searched; // the part that `search` is for, while it runs on this thread alone
  Search *search;
} Solver;

static Cost chosen_cost(const Solver *solver) {
  Cost cost = 0;
  for (GroundAtom atom = 0; atom < solver->problem->assumable_count; atom++)
    cost += solver->chosen[atom] ? solver->problem->prices[atom] : 0;
  return cost;
}

static void raise_bound(Incumbent *part, Cost unseen) {
  const Cost bound = part->found ? cost_min(unseen, incumbent_cost(part)) : unseen;
  part->lower_bound = cost_max(part->lower_bound, bound);
}

static bool is_solved(const Incumbent *part) {
  return ground_headroom(part, part->lower_bound) < 0;
}

static void estimate_part(Relaxation *relaxation) {
  Incumbent *part = relaxation->incumbent;
  part->lower_bound = ground_relax(relaxation, 0);
  if (part->lower_bound < COST_INFINITE)
    ground_dive(relaxation->greedy, part->part->problem.prices);
  if (!is_solved(part))
    ground_improve(relaxation);
}

static uint32_t helpers_for(const Solver *solver, const Graph *graph) {
  const uint32_t threads = solver->space.host->threads;
  uint64_t count = threads > 1 ? threads - 1 : 0;
  if (count > GROUND_MOST_HELPERS)
    count = GROUND_MOST_HELPERS;
  if (count > MOST_COPIED_SIZE / graph_size(graph))
    count = MOST_COPIED_SIZE / graph_size(graph);
  return (uint32_t)count;
}

static void search_part(Solver *solver, Relaxation *relaxation, Effort effort) {
  Incumbent *part = relaxation->incumbent;
  Search *search = ground_search(relaxation);
  ground_search_start(search, part->lower_bound);
  const uint32_t helpers =
      effort == EFFORT_OPTIMUM ? helpers_for(solver, relaxation->assignment.graph) : 0;
  const uint64_t alone_until = helpers > 0 ? solver->space.work + WORK_BEFORE_THREADS : UINT64_MAX;
  solver->searched = part;
  solver->search = search;
  bool unfinished = true;
  while (unfinished && solver->space.work < alone_until &&
         !(effort == EFFORT_ANY_SOLUTION && part->found))
    unfinished = ground_search_step(search);
  solver->search = NULL;
  Cost unseen = ground_search_bound(search);
  GroundOutcome outcome = GROUND_FINISHED;
  if (unfinished && helpers > 0)
    outcome = ground_search_together(search, relaxation, solver->helper_spaces, helpers, &unseen);
  raise_bound(part, unseen);
  if (outcome != GROUND_FINISHED)
    ground_escape(&solver->space, outcome);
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
    search_part(solver, relaxation, effort);
  ground_release(space, mark);
  solver->unsolvable = is_solved(part) && !part->found;
}

static bool needs(const Solver *solver, const Incumbent *part, Effort effort) {
  if (effort == EFFORT_ANY_SOLUTION && (part->found || solver->part_count == 1))
    return false;
  return !is_solved(part);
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
  if (solver.search)
    raise_bound(solver.searched, ground_search_bound(solver.search));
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
