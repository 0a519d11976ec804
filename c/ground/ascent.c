// The zone is a set of atoms not yet reached. It holds the goal, and for each live rule of each of
// its atoms one body atom, the rule's blocker. So its assumables are a landmark. All of them are
// paid for at the same rate; one that is paid off is reached, and the zone moves on.
#include "ground/ascent.h"

#include <float.h>

#include "ground/heap.h"

enum { BLOCKER_CHOICES = 4, MOST_WORK_PER_SIZE = 64 };

typedef struct {
  uint32_t reached; // this many atoms at the start of the body are known to be reached
  GroundAtom blocker;
} RuleWatch;

typedef struct {
  GroundAtom *atoms;
  uint32_t count;
} AtomStack;

struct Ascent {
  Workspace *space;
  const Assignment *assignment;
  const Graph *graph;
  Closure reached;
  RuleWatch *watches;
  uint32_t *blocked; // by atom: how many rules it blocks; it is in the zone if any
  AtomStack entering;
  AtomStack leaving;
  AtomHeap landmark; // by the time when each is paid off
  Cost *prices;
  Cost time;
};

Ascent *ground_ascent(Workspace *space, const Assignment *assignment) {
  const GroundProblem *problem = &assignment->graph->problem;
  Ascent *ascent = GROUND_TAKE(space, Ascent, 1);
  *ascent = (Ascent){.space = space, .assignment = assignment, .graph = assignment->graph};
  ascent->reached = ground_closure(space, assignment->graph);
  ascent->watches = GROUND_TAKE(space, RuleWatch, problem->rule_count);
  ascent->blocked = GROUND_TAKE(space, uint32_t, problem->atom_count);
  ascent->entering.atoms = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  ascent->leaving.atoms = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  ascent->landmark = ground_heap(space, problem->assumable_count);
  return ascent;
}

// An atom already in the zone adds nothing to the landmark.
static GroundAtom choose_blocker(Ascent *ascent, RuleIndex rule) {
  const IndexRange body = graph_body(ascent->graph, rule);
  RuleWatch *watch = &ascent->watches[rule];
  while (ascent->reached.holds[body.begin[watch->reached]])
    watch->reached++;
  const GroundAtom *first = body.begin + watch->reached;
  for (const GroundAtom *atom = first; atom != body.end && atom - first < BLOCKER_CHOICES; atom++)
    if (ascent->blocked[*atom] != 0 && !ascent->reached.holds[*atom])
      return *atom;
  return *first;
}

static void block(Ascent *ascent, RuleIndex rule) {
  const GroundAtom blocker = choose_blocker(ascent, rule);
  ascent->watches[rule].blocker = blocker;
  if (ascent->blocked[blocker]++ == 0)
    ascent->entering.atoms[ascent->entering.count++] = blocker;
  ground_spend(ascent->space, 3);
}

static void grow_zone(Ascent *ascent) {
  while (ascent->entering.count > 0) {
    const GroundAtom atom = ascent->entering.atoms[--ascent->entering.count];
    if (graph_is_assumable(ascent->graph, atom))
      ground_heap_set(&ascent->landmark, atom,
                      cost_min(ascent->time + ascent->prices[atom], DBL_MAX));
    GROUND_EACH(rule, graph_rules(ascent->graph, atom))
      if (rule_is_live(ascent->assignment, *rule))
        block(ascent, *rule);
    ground_spend(ascent->space, 4);
  }
}

static void unblock_rules(Ascent *ascent, GroundAtom head) {
  GROUND_EACH(rule, graph_rules(ascent->graph, head)) {
    const GroundAtom blocker = ascent->watches[*rule].blocker;
    ascent->watches[*rule].blocker = GROUND_NONE;
    if (blocker != GROUND_NONE && --ascent->blocked[blocker] == 0)
      ascent->leaving.atoms[ascent->leaving.count++] = blocker;
    ground_spend(ascent->space, 2);
  }
}

static void stop_paying(Ascent *ascent, GroundAtom assumable) {
  ascent->prices[assumable] = ground_heap_remove(&ascent->landmark, assumable) - ascent->time;
  ground_spend(ascent->space, 4);
}

// A cycle keeps itself in the zone, which weakens the bound but leaves it sound.
static void shrink_zone(Ascent *ascent) {
  while (ascent->leaving.count > 0) {
    const GroundAtom atom = ascent->leaving.atoms[--ascent->leaving.count];
    if (!graph_is_assumable(ascent->graph, atom))
      unblock_rules(ascent, atom);
    else if (atom_heap_has(&ascent->landmark, atom))
      stop_paying(ascent, atom);
  }
}

static void reach(Ascent *ascent, GroundAtom assumable) {
  Closure *reached = &ascent->reached;
  const uint32_t first = reached->count;
  ground_closure_add(reached, assumable);
  for (uint32_t i = first; i < reached->count; i++)
    unblock_rules(ascent, reached->order[i]);
  shrink_zone(ascent);
  for (uint32_t i = first; i < reached->count; i++)
    GROUND_EACH(rule, graph_uses(ascent->graph, reached->order[i]))
      if (ascent->watches[*rule].blocker == reached->order[i])
        block(ascent, *rule);
  grow_zone(ascent);
}

static void restart(Ascent *ascent) {
  const GroundProblem *problem = &ascent->graph->problem;
  ground_closure_clear(&ascent->reached);
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++)
    if (ascent->assignment->truth[atom] == TRUTH_TRUE)
      ground_closure_add(&ascent->reached, atom);
  for (RuleIndex rule = 0; rule < problem->rule_count; rule++) {
    ascent->watches[rule] = (RuleWatch){0, GROUND_NONE};
    ground_spend(ascent->space, 1);
  }
  ground_clear(ascent->space, ascent->blocked, problem->atom_count * sizeof *ascent->blocked);
  ascent->time = 0;
}

Cost ground_ascend(Ascent *ascent, Cost *prices) {
  const GroundAtom goal = ascent->graph->problem.goal;
  restart(ascent);
  if (ascent->reached.holds[goal])
    return 0;
  ascent->prices = prices;
  ascent->blocked[goal] = 1;
  ascent->entering.atoms[ascent->entering.count++] = goal;
  grow_zone(ascent);
  const uint64_t limit = ascent->space->work + MOST_WORK_PER_SIZE * graph_size(ascent->graph);
  while (!ascent->reached.holds[goal] && ascent->space->work < limit) {
    if (ascent->landmark.count == 0)
      return COST_INFINITE;
    const GroundAtom paid = atom_heap_least(&ascent->landmark);
    ascent->time = ground_heap_remove(&ascent->landmark, paid);
    prices[paid] = 0;
    reach(ascent, paid);
  }
  while (ascent->landmark.count > 0)
    stop_paying(ascent, atom_heap_least(&ascent->landmark));
  return ascent->time;
}

void ground_ascent_guide(const Ascent *ascent, const Cost *left, Cost *guide) {
  const GroundProblem *problem = &ascent->graph->problem;
  const Cost unpaid = (Cost)problem->atom_count * problem->atom_count;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    guide[atom] = unpaid * (1 + (left[atom] > 0 ? left[atom] / problem->prices[atom] : 0));
    ground_spend(ascent->space, 1);
  }
  for (uint32_t i = 0; i < ascent->reached.count; i++) {
    if (graph_is_assumable(ascent->graph, ascent->reached.order[i]))
      guide[ascent->reached.order[i]] = i + 1;
    ground_spend(ascent->space, 1);
  }
}
