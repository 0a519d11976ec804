#include "ground/split.h"

#include "ground/graph.h"

static GroundAtom find_leader(GroundAtom *leader, GroundAtom atom) {
  while (leader[atom] != atom)
    atom = leader[atom] = leader[leader[atom]];
  return atom;
}

// The atom that tells the part of any rule but the goal's.
static GroundAtom anchor_of(const GroundProblem *problem, RuleIndex rule) {
  const GroundAtom head = problem->rules[rule].head;
  return head == problem->conflict ? *rule_body(problem, rule).begin : head;
}

// The goal's rule comes first.
enum { GOAL_RULE = 0 };

// Gives each atom its part plus one, or 0 if no goal needs it. Returns the number of parts.
static uint32_t find_parts(Workspace *space, const GroundProblem *problem, uint32_t *part_of) {
  const MemoryMark mark = ground_mark(space);
  GroundAtom *leader = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  for (GroundAtom atom = 0; atom < problem->atom_count; atom++) {
    leader[atom] = atom;
    ground_spend(space, 1);
  }
  for (RuleIndex rule = GOAL_RULE + 1; rule < problem->rule_count; rule++) {
    const GroundAtom anchor = find_leader(leader, anchor_of(problem, rule));
    GROUND_EACH(atom, rule_body(problem, rule)) {
      leader[find_leader(leader, *atom)] = anchor;
      ground_spend(space, 2);
    }
  }
  uint32_t count = 0;
  GROUND_EACH(atom, rule_body(problem, GOAL_RULE)) {
    uint32_t *part = &part_of[find_leader(leader, *atom)];
    if (*part == 0)
      *part = ++count;
    ground_spend(space, 2);
  }
  for (GroundAtom atom = 0; atom < problem->atom_count; atom++) {
    part_of[atom] = part_of[find_leader(leader, atom)];
    ground_spend(space, 2);
  }
  ground_release(space, mark);
  return count;
}

typedef struct {
  Workspace *space;
  const Subproblem *whole;
  const uint32_t *part_of;
  SubproblemStore *stores; // from 1
  GroundAtom *number;      // by atom: its number in its part
} Splitter;

static SubproblemStore *store_of(const Splitter *splitter, GroundAtom atom) {
  return &splitter->stores[splitter->part_of[atom]];
}

static void measure_parts(Splitter *splitter) {
  const GroundProblem *problem = &splitter->whole->problem;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    store_of(splitter, atom)->assumable_count++;
    ground_spend(splitter->space, 2);
  }
  GROUND_EACH(atom, rule_body(problem, GOAL_RULE)) {
    store_of(splitter, *atom)->literal_count++;
    ground_spend(splitter->space, 2);
  }
  for (RuleIndex rule = GOAL_RULE + 1; rule < problem->rule_count; rule++) {
    SubproblemStore *store = store_of(splitter, anchor_of(problem, rule));
    store->rule_count++;
    store->literal_count += problem->rules[rule].body_length;
    ground_spend(splitter->space, 2);
  }
}

static void copy_atoms(Splitter *splitter) {
  const GroundProblem *problem = &splitter->whole->problem;
  for (GroundAtom atom = 0; atom < problem->atom_count; atom++) {
    SubproblemStore *store = store_of(splitter, atom);
    splitter->number[atom] = atom < problem->assumable_count
                                 ? store_assumable(store, splitter->whole, atom)
                                 : store->atom_count++;
    ground_spend(splitter->space, 2);
  }
}

static void copy_rules(Splitter *splitter) {
  const GroundProblem *problem = &splitter->whole->problem;
  GROUND_EACH(atom, rule_body(problem, GOAL_RULE)) {
    SubproblemStore *store = store_of(splitter, *atom);
    store->bodies[store->literal_count++] = splitter->number[*atom];
    store->rules[GOAL_RULE] = (GroundRule){store_goal(store), 0, store->literal_count};
    store->rule_count = 1;
    ground_spend(splitter->space, 2);
  }
  for (RuleIndex rule = GOAL_RULE + 1; rule < problem->rule_count; rule++) {
    const GroundRule *old = &problem->rules[rule];
    SubproblemStore *store = store_of(splitter, anchor_of(problem, rule));
    const GroundAtom head =
        old->head == problem->conflict ? store_conflict(store) : splitter->number[old->head];
    store->rules[store->rule_count++] = (GroundRule){head, store->literal_count, old->body_length};
    GROUND_EACH(atom, rule_body(problem, rule)) {
      store->bodies[store->literal_count++] = splitter->number[*atom];
      ground_spend(splitter->space, 2);
    }
  }
}

Split ground_split(Workspace *space, const Subproblem *whole) {
  uint32_t *part_of = GROUND_TAKE(space, uint32_t, whole->problem.atom_count);
  Split split = {.count = find_parts(space, &whole->problem, part_of)};
  split.parts = GROUND_TAKE(space, Subproblem, split.count);
  if (split.count == 1)
    split.parts[0] = *whole;
  if (split.count <= 1)
    return split;
  Splitter splitter = {.space = space, .whole = whole, .part_of = part_of};
  splitter.stores = GROUND_TAKE(space, SubproblemStore, (size_t)split.count + 1);
  splitter.number = GROUND_TAKE(space, GroundAtom, whole->problem.atom_count);
  measure_parts(&splitter);
  for (uint32_t part = 0; part <= split.count; part++) {
    const SubproblemStore size = splitter.stores[part];
    splitter.stores[part] = ground_subproblem_store(
        space, size.assumable_count, (size_t)size.rule_count + 1, size.literal_count);
    splitter.stores[part].atom_count = store_conflict(&size) + 1;
  }
  copy_atoms(&splitter);
  copy_rules(&splitter);
  for (uint32_t part = 0; part < split.count; part++) {
    split.parts[part] = subproblem_in(&splitter.stores[part + 1]);
    ground_spend(space, 4);
  }
  return split;
}
