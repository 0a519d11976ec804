#include "ground/greedy.h"

// Dropping redundant assumables seldom saves more than this share.
static const double MOST_SAVED = 0.25;

struct Greedy {
  Workspace *space;
  const Graph *graph;
  Assignment *assignment;
  Trees *trees;
  Incumbent *incumbent;
  bool *needed;
  GroundAtom *stack;
  Closure closure;
  Assignment trimming; // free of the decisions of the search
  AtomHeap dearest;
};

Greedy *ground_greedy(Workspace *space, Assignment *assignment, Trees *trees,
                      Incumbent *incumbent) {
  const GroundProblem *problem = &assignment->graph->problem;
  Greedy *greedy = GROUND_TAKE(space, Greedy, 1);
  *greedy = (Greedy){.space = space,
                     .graph = assignment->graph,
                     .assignment = assignment,
                     .trees = trees,
                     .incumbent = incumbent};
  greedy->needed = GROUND_TAKE(space, bool, problem->atom_count);
  greedy->stack = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  greedy->closure = ground_closure(space, assignment->graph);
  greedy->trimming = ground_assignment(space, assignment->graph);
  greedy->dearest = ground_heap(space, problem->assumable_count);
  return greedy;
}

// Makes the body of some rule of a true atom true. An atom that cannot be true is made false.
static RuleIndex support(Greedy *greedy, GroundAtom head) {
  Assignment *assignment = greedy->assignment;
  for (;;) {
    const RuleIndex rule = ground_best_rule(greedy->trees, head);
    GROUND_EACH(atom, graph_body(greedy->graph, rule)) {
      const uint32_t assigned = assignment->count;
      if (ground_assign(assignment, *atom, TRUTH_TRUE))
        continue;
      ground_unassign(assignment, assigned);
      if (!ground_assign(assignment, *atom, TRUTH_FALSE))
        return GROUND_NONE;
      break;
    }
    if (rule_is_live(assignment, rule))
      return rule;
  }
}

static bool mark_needed(Greedy *greedy, bool assigning) {
  const GroundProblem *problem = &greedy->graph->problem;
  ground_clear(greedy->space, greedy->needed, problem->atom_count * sizeof *greedy->needed);
  uint32_t count = 0;
  greedy->stack[count++] = problem->goal;
  while (count > 0) {
    const GroundAtom head = greedy->stack[--count];
    const RuleIndex rule =
        assigning ? support(greedy, head) : ground_best_rule(greedy->trees, head);
    if (rule == GROUND_NONE)
      return false;
    GROUND_EACH(atom, graph_body(greedy->graph, rule)) {
      if (!greedy->needed[*atom] && !graph_is_assumable(greedy->graph, *atom))
        greedy->stack[count++] = *atom;
      greedy->needed[*atom] = true;
    }
  }
  return true;
}

static Cost needed_cost(const Greedy *greedy) {
  const GroundProblem *problem = &greedy->graph->problem;
  Cost cost = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    cost += greedy->needed[atom] ? problem->prices[atom] : 0;
  ground_spend(greedy->space, problem->assumable_count);
  return cost;
}

static bool needed_is_solution(Greedy *greedy) {
  const GroundProblem *problem = &greedy->graph->problem;
  ground_closure_clear(&greedy->closure);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    if (greedy->needed[atom])
      ground_closure_add(&greedy->closure, atom);
  return greedy->closure.holds[problem->goal] && !greedy->closure.holds[problem->conflict];
}

// Drops each needed assumable that propagation can do without, the dearest first. That may leave
// an atom with only a cycle to support it.
static void trim(Greedy *greedy) {
  const GroundProblem *problem = &greedy->graph->problem;
  Assignment *trimming = &greedy->trimming;
  const uint32_t root = trimming->count;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    if (!greedy->needed[atom])
      ground_assign(trimming, atom, TRUTH_FALSE);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    if (trimming->truth[atom] == TRUTH_OPEN)
      ground_heap_set(&greedy->dearest, atom, -problem->prices[atom]);
    ground_spend(greedy->space, 2);
  }
  while (greedy->dearest.count > 0) {
    const GroundAtom atom = atom_heap_least(&greedy->dearest);
    const uint32_t assigned = trimming->count;
    ground_heap_remove(&greedy->dearest, atom);
    ground_spend(greedy->space, 8);
    if (trimming->truth[atom] != TRUTH_OPEN || trimming->contradictory)
      continue;
    greedy->needed[atom] = !ground_assign(trimming, atom, TRUTH_FALSE);
    if (greedy->needed[atom]) {
      ground_unassign(trimming, assigned);
      ground_assign(trimming, atom, TRUTH_TRUE);
    }
  }
  ground_unassign(trimming, root);
}

static void offer_needed(Greedy *greedy) {
  Incumbent *incumbent = greedy->incumbent;
  ground_offer(incumbent, greedy->needed, needed_cost(greedy));
  if (incumbent_is_proved(incumbent))
    return;
  trim(greedy);
  const Cost cost = needed_cost(greedy);
  if (cost < incumbent_cost(incumbent) && needed_is_solution(greedy))
    ground_offer(incumbent, greedy->needed, cost);
}

static void estimate_all(Greedy *greedy, const Cost *prices) {
  for (GroundAtom atom = 0; atom < greedy->graph->problem.assumable_count; atom++) {
    greedy->trees->costs[atom] = prices[atom];
    ground_spend(greedy->space, 1);
  }
  ground_price_trees(greedy->trees, true);
}

void ground_dive(Greedy *greedy, const Cost *prices) {
  estimate_all(greedy, prices);
  const uint32_t assigned = greedy->assignment->count;
  const bool supported = mark_needed(greedy, true);
  ground_unassign(greedy->assignment, assigned);
  if (supported && needed_cost(greedy) * (1 - MOST_SAVED) <= incumbent_cost(greedy->incumbent) &&
      needed_is_solution(greedy))
    offer_needed(greedy);
}

Cost ground_sketch(Greedy *greedy, const Cost *prices, Cost to_beat, double *shares) {
  estimate_all(greedy, prices);
  mark_needed(greedy, false);
  const Cost cost = needed_cost(greedy);
  if (cost >= to_beat)
    return to_beat;
  for (GroundAtom atom = 0; atom < greedy->graph->problem.assumable_count; atom++)
    shares[atom] = greedy->needed[atom];
  return cost;
}

bool ground_round(Greedy *greedy, const double *shares) {
  for (GroundAtom atom = 0; atom < greedy->graph->problem.assumable_count; atom++)
    greedy->needed[atom] = shares[atom] > 0.5;
  if (!needed_is_solution(greedy))
    return false;
  offer_needed(greedy);
  return true;
}
