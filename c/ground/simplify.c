#include "ground/simplify.h"

enum { MOST_ROUNDS = 3 };

// Drops the assumables that lead to nothing needed; takes the free ones that can do no harm.
static void settle_assumables(Workspace *space, Assignment *assignment) {
  const GroundProblem *problem = &assignment->graph->problem;
  const MemoryMark mark = ground_mark(space);
  const bool *useful = ground_cone(space, assignment, TRUTH_TRUE);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    if (!useful[atom] || problem->prices[atom] == COST_INFINITE)
      ground_assign(assignment, atom, TRUTH_FALSE);
  ground_release(space, mark);
  const bool *risky = ground_cone(space, assignment, TRUTH_FALSE);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    if (!risky[atom] && problem->prices[atom] == 0)
      ground_assign(assignment, atom, TRUTH_TRUE);
  ground_release(space, mark);
}

// Returns whether it found any. Propagation alone misses atoms that only a cycle supports.
static bool deny_underivable(Assignment *assignment, Closure *possible) {
  const GroundProblem *problem = &assignment->graph->problem;
  const uint32_t assigned = assignment->count;
  ground_closure_clear(possible);
  for (uint32_t i = 0; i < assigned; i++)
    if (assignment->truth[assignment->trail[i]] == TRUTH_FALSE)
      closure_exclude(possible, assignment->trail[i]);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    ground_closure_add(possible, atom);
  for (GroundAtom atom = 0; atom < problem->atom_count; atom++)
    if (!possible->holds[atom])
      ground_assign(assignment, atom, TRUTH_FALSE);
  return assignment->count > assigned;
}

typedef enum { UNSOLVABLE, SIMPLIFIED, WORTH_ANOTHER_ROUND } RoundResult;

static RoundResult simplify_once(Workspace *space, const Subproblem *from, SubproblemStore *to,
                                 bool *chosen) {
  const Graph graph = ground_graph(space, &from->problem);
  Assignment assignment = ground_assignment(space, &graph);
  Closure possible = ground_closure(space, &graph);
  while (!assignment.contradictory) {
    settle_assumables(space, &assignment);
    if (assignment.contradictory || !deny_underivable(&assignment, &possible))
      break;
  }
  if (assignment.contradictory)
    return UNSOLVABLE;
  for (GroundAtom atom = 0; atom < from->problem.assumable_count; atom++)
    if (assignment.truth[atom] == TRUTH_TRUE)
      chosen[subproblem_origin(from, atom)] = true;
  const bool dropped_rules = ground_rewrite(space, from, &assignment, &possible, to);
  return dropped_rules ? WORTH_ANOTHER_ROUND : SIMPLIFIED;
}

static SubproblemStore store_for(Workspace *space, const GroundProblem *problem) {
  size_t literal_count = 0;
  for (RuleIndex rule = 0; rule < problem->rule_count; rule++) {
    literal_count += problem->rules[rule].body_length;
    ground_spend(space, 1);
  }
  // The new goal adds a rule, whose body may hold every atom.
  return ground_subproblem_store(space, problem->assumable_count, (size_t)problem->rule_count + 1,
                                 literal_count + problem->atom_count);
}

bool ground_simplify(Workspace *space, const GroundProblem *problem, Subproblem *rest,
                     bool *chosen) {
  *rest = (Subproblem){.problem = *problem};
  RoundResult result = WORTH_ANOTHER_ROUND;
  for (int round = 0; round < MOST_ROUNDS && result == WORTH_ANOTHER_ROUND; round++) {
    SubproblemStore store = store_for(space, &rest->problem);
    const MemoryMark mark = ground_mark(space);
    result = simplify_once(space, rest, &store, chosen);
    ground_release(space, mark);
    *rest = subproblem_in(&store);
  }
  return result != UNSOLVABLE;
}
