// A least derivation never has an atom below itself. So it holds an atom twice only if that atom
// can lie below two atoms of one body. This is tested for 64 atoms at a time, one in each bit.
#include "ground/sharing.h"

enum { BATCH = 64, MOST_BATCHES = 1024, MOST_PASSES = 4 };

typedef struct {
  Workspace *space;
  const Assignment *assignment;
  const Cycles *cycles;
  uint64_t *below; // by atom: the atoms of the batch that a derivation of it can hold
  uint64_t twice;
} Batch;

// Returns whether anything changed.
static bool spread_upwards(Batch *batch) {
  const Graph *graph = batch->assignment->graph;
  uint64_t grown = 0;
  for (uint32_t i = 0; i < batch->cycles->count; i++) {
    const GroundAtom head = batch->cycles->order[i];
    GROUND_EACH(rule, graph_rules(graph, head)) {
      if (head == graph->problem.conflict || !rule_is_live(batch->assignment, *rule))
        continue;
      uint64_t below = 0;
      GROUND_EACH(atom, graph_body(graph, *rule)) {
        batch->twice |= below & batch->below[*atom];
        below |= batch->below[*atom];
      }
      grown |= below & ~batch->below[head];
      batch->below[head] |= below;
      ground_spend(batch->space, 2);
    }
  }
  return grown != 0;
}

// Returns false if cycles make it too slow.
static bool test_batch(Batch *batch, const GroundAtom *atoms, uint32_t count, bool *shared) {
  ground_clear(batch->space, batch->below,
               batch->assignment->graph->problem.atom_count * sizeof *batch->below);
  batch->twice = 0;
  for (uint32_t i = 0; i < count; i++)
    batch->below[atoms[i]] = UINT64_C(1) << i;
  for (int passes = 1; spread_upwards(batch) && batch->cycles->any; passes++)
    if (passes == MOST_PASSES)
      return false;
  for (uint32_t i = 0; i < count; i++)
    shared[atoms[i]] = batch->twice >> i & 1;
  return true;
}

// An assumable of one rule comes twice only if that rule's head does, which saves tests.
static GroundAtom stand_in(const Graph *graph, GroundAtom assumable) {
  const IndexRange uses = graph_uses(graph, assumable);
  return uses.end - uses.begin == 1 ? graph_head(graph, *uses.begin) : assumable;
}

static bool find_unshared(Batch *batch, bool *unshared) {
  const Graph *graph = batch->assignment->graph;
  const uint32_t assumable_count = graph->problem.assumable_count;
  bool *shared = GROUND_TAKE(batch->space, bool, graph->problem.atom_count);
  GroundAtom *tested = GROUND_TAKE(batch->space, GroundAtom, assumable_count);
  uint32_t count = 0;
  for (GroundAtom assumable = 0; assumable < assumable_count; assumable++) {
    const GroundAtom atom = stand_in(graph, assumable);
    if (!shared[atom])
      tested[count++] = atom;
    shared[atom] = true;
    ground_spend(batch->space, 2);
  }
  if (count > BATCH * MOST_BATCHES)
    return false;
  batch->below = GROUND_TAKE(batch->space, uint64_t, graph->problem.atom_count);
  for (uint32_t first = 0; first < count; first += BATCH)
    if (!test_batch(batch, tested + first, count - first < BATCH ? count - first : BATCH, shared))
      return false;
  bool any = false;
  for (GroundAtom assumable = 0; assumable < assumable_count; assumable++) {
    unshared[assumable] = !shared[stand_in(graph, assumable)];
    any = any || unshared[assumable];
    ground_spend(batch->space, 2);
  }
  return any;
}

const bool *ground_unshared(Workspace *space, const Assignment *assignment, const Cycles *cycles) {
  bool *unshared = GROUND_TAKE(space, bool, assignment->graph->problem.assumable_count);
  const MemoryMark mark = ground_mark(space);
  Batch batch = {.space = space, .assignment = assignment, .cycles = cycles};
  const bool any = find_unshared(&batch, unshared);
  ground_release(space, mark);
  return any ? unshared : NULL;
}
