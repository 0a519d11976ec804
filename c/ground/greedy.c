#include "ground/greedy.h"

#include <string.h>

#include "ground/heap.h"

// Estimates double with each level of sharing, and must stay finite.
static const Cost LARGEST_ESTIMATE = 1e290;
// Dropping redundant assumables seldom saves more than this share.
static const double MOST_SAVED = 0.25;
enum { MOST_TRIMMING_WORK = 1 << 22 };

struct Greedy {
  Workspace *space;
  const Graph *graph;
  Assignment *assignment;
  const Cycles *cycles;
  Incumbent *incumbent;
  Cost *estimate;
  uint32_t *rank; // with cycles: the order in which atoms got their estimates
  uint32_t *ranked_in_body;
  AtomHeap heap;
  bool *needed;
  GroundAtom *stack;
  Closure closure;
};

Greedy *ground_greedy(Workspace *space, Assignment *assignment, const Cycles *cycles,
                      Incumbent *incumbent) {
  const GroundProblem *problem = &assignment->graph->problem;
  Greedy *greedy = GROUND_TAKE(space, Greedy, 1);
  *greedy = (Greedy){.space = space,
                     .graph = assignment->graph,
                     .assignment = assignment,
                     .cycles = cycles,
                     .incumbent = incumbent};
  greedy->estimate = GROUND_TAKE(space, Cost, problem->atom_count);
  if (cycles->any) {
    greedy->rank = GROUND_TAKE(space, uint32_t, problem->atom_count);
    greedy->ranked_in_body = GROUND_TAKE(space, uint32_t, problem->rule_count);
  }
  greedy->heap = ground_heap(space, cycles->any ? problem->atom_count : problem->assumable_count);
  greedy->needed = GROUND_TAKE(space, bool, problem->atom_count);
  greedy->stack = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  greedy->closure = ground_closure(space, assignment->graph);
  return greedy;
}

// A true atom is paid for anyway.
static Cost body_estimate(const Greedy *greedy, RuleIndex rule) {
  const IndexRange body = graph_body(greedy->graph, rule);
  Cost sum = 0;
  GROUND_EACH(atom, body)
    sum += greedy->assignment->truth[*atom] == TRUTH_TRUE ? 0 : greedy->estimate[*atom];
  ground_spend(greedy->space, 1 + body.end - body.begin);
  return cost_min(sum, LARGEST_ESTIMATE);
}

static void estimate_in_order(Greedy *greedy) {
  for (uint32_t i = 0; i < greedy->cycles->count; i++) {
    const GroundAtom head = greedy->cycles->order[i];
    Cost least = COST_INFINITE;
    GROUND_EACH(rule, graph_rules(greedy->graph, head))
      if (rule_is_live(greedy->assignment, *rule))
        least = cost_min(least, body_estimate(greedy, *rule));
    greedy->estimate[head] = least;
  }
}

static void rank_atom(Greedy *greedy, GroundAtom atom, uint32_t rank) {
  greedy->rank[atom] = rank;
  GROUND_EACH(rule, graph_uses(greedy->graph, atom)) {
    const GroundRule *use = &greedy->graph->problem.rules[*rule];
    if (++greedy->ranked_in_body[*rule] != use->body_length ||
        !rule_is_live(greedy->assignment, *rule) || greedy->rank[use->head] != GROUND_NONE)
      continue;
    const Cost estimate = body_estimate(greedy, *rule);
    if (estimate < greedy->estimate[use->head]) {
      greedy->estimate[use->head] = estimate;
      ground_heap_set(&greedy->heap, use->head, estimate);
    }
  }
  ground_spend(greedy->space, 8);
}

static void estimate_cheapest_first(Greedy *greedy) {
  const Graph *graph = greedy->graph;
  const GroundProblem *problem = &graph->problem;
  ground_clear(greedy->space, greedy->ranked_in_body,
               problem->rule_count * sizeof *greedy->ranked_in_body);
  for (GroundAtom atom = problem->assumable_count; atom < problem->atom_count; atom++) {
    greedy->estimate[atom] = COST_INFINITE;
    greedy->rank[atom] = GROUND_NONE;
    ground_spend(greedy->space, 1);
  }
  for (uint32_t i = 0; i < graph->fact_count; i++) {
    greedy->estimate[graph->facts[i]] = 0;
    ground_heap_set(&greedy->heap, graph->facts[i], 0);
  }
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    rank_atom(greedy, atom, 0);
  for (uint32_t rank = 1; greedy->heap.count > 0; rank++) {
    const GroundAtom atom = atom_heap_least(&greedy->heap);
    ground_heap_remove(&greedy->heap, atom);
    rank_atom(greedy, atom, rank);
  }
}

static bool may_go_in_circles(const Greedy *greedy, RuleIndex rule) {
  if (!greedy->cycles->any)
    return false;
  const GroundAtom head = graph_head(greedy->graph, rule);
  GROUND_EACH(atom, graph_body(greedy->graph, rule))
    if (greedy->cycles->component[*atom] == greedy->cycles->component[head] &&
        greedy->rank[*atom] >= greedy->rank[head])
      return true;
  return false;
}

static RuleIndex best_rule(const Greedy *greedy, GroundAtom head) {
  RuleIndex best = GROUND_NONE;
  Cost least = COST_INFINITE;
  GROUND_EACH(rule, graph_rules(greedy->graph, head)) {
    if (!rule_is_live(greedy->assignment, *rule))
      continue;
    const Cost estimate = body_estimate(greedy, *rule) +
                          (may_go_in_circles(greedy, *rule) ? 4 * LARGEST_ESTIMATE : 0);
    if (estimate < least) {
      least = estimate;
      best = *rule;
    }
  }
  return best;
}

// Makes the body of some rule of a true atom true. An atom that cannot be true is made false.
static RuleIndex support(Greedy *greedy, GroundAtom head) {
  Assignment *assignment = greedy->assignment;
  for (;;) {
    const RuleIndex rule = best_rule(greedy, head);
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
    const RuleIndex rule = assigning ? support(greedy, head) : best_rule(greedy, head);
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

// Drops each needed assumable that the others can do without, the dearest first.
static void trim(Greedy *greedy) {
  const GroundProblem *problem = &greedy->graph->problem;
  Closure *closure = &greedy->closure;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    if (greedy->needed[atom])
      ground_heap_set(&greedy->heap, atom, -problem->prices[atom]);
    ground_spend(greedy->space, 2);
  }
  uint32_t count = 0;
  for (; greedy->heap.count > 0; count++) {
    greedy->stack[count] = atom_heap_least(&greedy->heap);
    ground_heap_remove(&greedy->heap, greedy->stack[count]);
    ground_spend(greedy->space, 8);
  }
  const uint64_t limit = greedy->space->work + MOST_TRIMMING_WORK;
  ground_closure_clear(closure);
  for (uint32_t i = 0; i < count && greedy->space->work < limit; i++) {
    const uint32_t kept = closure->count;
    for (uint32_t later = i + 1; later < count; later++)
      ground_closure_add(closure, greedy->stack[later]);
    greedy->needed[greedy->stack[i]] = !closure->holds[problem->goal];
    ground_closure_undo(closure, kept);
    if (greedy->needed[greedy->stack[i]])
      ground_closure_add(closure, greedy->stack[i]);
  }
}

static void offer_needed(Greedy *greedy) {
  Incumbent *incumbent = greedy->incumbent;
  ground_offer(incumbent, greedy->needed, needed_cost(greedy));
  if (ground_headroom(incumbent, incumbent->lower_bound) < 0)
    return;
  trim(greedy);
  ground_offer(incumbent, greedy->needed, needed_cost(greedy));
}

static void estimate_all(Greedy *greedy, const Cost *prices) {
  memcpy(greedy->estimate, prices, greedy->graph->problem.assumable_count * sizeof *prices);
  if (greedy->cycles->any)
    estimate_cheapest_first(greedy);
  else
    estimate_in_order(greedy);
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
