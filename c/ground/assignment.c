#include "ground/assignment.h"

static void enqueue(Assignment *assignment, GroundAtom atom, Truth truth) {
  if (assignment->truth[atom] == TRUTH_OPEN) {
    assignment->truth[atom] = truth;
    assignment->trail[assignment->count++] = atom;
  } else if (assignment->truth[atom] != truth) {
    assignment->contradictory = true;
  }
}

// A true atom needs the body of its last live rule.
static void require_last_rule(Assignment *assignment, GroundAtom head) {
  if (assignment->live_rules[head] != 1 || assignment->truth[head] != TRUTH_TRUE)
    return;
  GROUND_EACH(rule, graph_rules(assignment->graph, head)) {
    if (rule_is_live(assignment, *rule)) {
      GROUND_EACH(atom, graph_body(assignment->graph, *rule))
        enqueue(assignment, *atom, TRUTH_TRUE);
      return;
    }
  }
}

// A rule of a false atom must not get the last atom of its body.
static void deny_last_atom(Assignment *assignment, RuleIndex rule) {
  if (assignment->rules[rule].not_true != 1 || !rule_is_live(assignment, rule) ||
      assignment->truth[graph_head(assignment->graph, rule)] != TRUTH_FALSE)
    return;
  GROUND_EACH(atom, graph_body(assignment->graph, rule))
    if (assignment->truth[*atom] == TRUTH_OPEN)
      enqueue(assignment, *atom, TRUTH_FALSE);
}

static void propagate_true(Assignment *assignment, GroundAtom atom) {
  GROUND_EACH(rule, graph_uses(assignment->graph, atom)) {
    if (--assignment->rules[*rule].not_true == 0)
      enqueue(assignment, graph_head(assignment->graph, *rule), TRUTH_TRUE);
    else
      deny_last_atom(assignment, *rule);
  }
  require_last_rule(assignment, atom);
}

static void propagate_false(Assignment *assignment, GroundAtom atom) {
  GROUND_EACH(rule, graph_uses(assignment->graph, atom)) {
    if (assignment->rules[*rule].are_false++ != 0)
      continue;
    const GroundAtom head = graph_head(assignment->graph, *rule);
    if (--assignment->live_rules[head] == 0)
      enqueue(assignment, head, TRUTH_FALSE);
    else
      require_last_rule(assignment, head);
  }
  if (assignment->live_rules[atom] != 0)
    GROUND_EACH(rule, graph_rules(assignment->graph, atom))
      deny_last_atom(assignment, *rule);
}

bool ground_assign(Assignment *assignment, GroundAtom atom, Truth truth) {
  enqueue(assignment, atom, truth);
  while (!assignment->contradictory && assignment->propagated < assignment->count) {
    const GroundAtom next = assignment->trail[assignment->propagated++];
    if (assignment->truth[next] == TRUTH_TRUE)
      propagate_true(assignment, next);
    else
      propagate_false(assignment, next);
    const IndexRange uses = graph_uses(assignment->graph, next);
    ground_spend(assignment->space, 2 + uses.end - uses.begin);
  }
  return !assignment->contradictory;
}

static void unpropagate(Assignment *assignment, GroundAtom atom) {
  const IndexRange uses = graph_uses(assignment->graph, atom);
  if (assignment->truth[atom] == TRUTH_TRUE) {
    GROUND_EACH(rule, uses)
      assignment->rules[*rule].not_true++;
  } else {
    GROUND_EACH(rule, uses)
      if (--assignment->rules[*rule].are_false == 0)
        assignment->live_rules[graph_head(assignment->graph, *rule)]++;
  }
  ground_spend(assignment->space, 1 + uses.end - uses.begin);
}

void ground_unassign(Assignment *assignment, uint32_t count) {
  while (assignment->propagated > count)
    unpropagate(assignment, assignment->trail[--assignment->propagated]);
  while (assignment->count > count)
    assignment->truth[assignment->trail[--assignment->count]] = TRUTH_OPEN;
  assignment->contradictory = false;
}

Assignment ground_assignment(Workspace *space, const Graph *graph) {
  const GroundProblem *problem = &graph->problem;
  Assignment assignment = {.graph = graph, .space = space};
  assignment.truth = GROUND_TAKE(space, Truth, problem->atom_count);
  assignment.rules = GROUND_TAKE(space, RuleState, problem->rule_count);
  assignment.live_rules = GROUND_TAKE(space, uint32_t, problem->atom_count);
  assignment.trail = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  for (RuleIndex rule = 0; rule < problem->rule_count; rule++) {
    assignment.rules[rule].not_true = problem->rules[rule].body_length;
    assignment.live_rules[graph_head(graph, rule)]++;
    ground_spend(space, 1);
  }
  for (uint32_t i = 0; i < graph->fact_count; i++)
    enqueue(&assignment, graph->facts[i], TRUTH_TRUE);
  for (GroundAtom atom = problem->assumable_count; atom < problem->atom_count; atom++) {
    if (assignment.live_rules[atom] == 0)
      enqueue(&assignment, atom, TRUTH_FALSE);
    ground_spend(space, 1);
  }
  enqueue(&assignment, problem->conflict, TRUTH_FALSE);
  ground_assign(&assignment, problem->goal, TRUTH_TRUE);
  return assignment;
}

const bool *ground_cone(Workspace *space, const Assignment *assignment, Truth truth) {
  const Graph *graph = assignment->graph;
  bool *inside = GROUND_TAKE(space, bool, graph->problem.atom_count);
  GroundAtom *stack = GROUND_TAKE(space, GroundAtom, graph->problem.atom_count);
  uint32_t count = 0;
  for (uint32_t i = 0; i < assignment->count; i++) {
    const GroundAtom root = assignment->trail[i];
    inside[root] = assignment->truth[root] == truth;
    if (inside[root])
      stack[count++] = root;
    ground_spend(space, 1);
  }
  while (count > 0) {
    const IndexRange rules = graph_rules(graph, stack[--count]);
    GROUND_EACH(rule, rules) {
      if (!rule_is_live(assignment, *rule))
        continue;
      GROUND_EACH(atom, graph_body(graph, *rule)) {
        if (!inside[*atom])
          stack[count++] = *atom;
        inside[*atom] = true;
        ground_spend(space, 1);
      }
    }
    ground_spend(space, 1);
  }
  return inside;
}
