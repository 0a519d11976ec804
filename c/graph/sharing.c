// A tree holds an atom twice only if the atom lies on or below a cycle, or can lie below two
// literals of one body. That is tested for 64 atoms at a time, one in each bit. It is always safe
// to call an atom shared.
#include "graph/graph.h"

enum { BATCH = 64 };

typedef struct {
  const Graph *graph;
  const GraphIndex *index;
  Atoms atoms;
  bool *is_shared;
  uint64_t *below; // by atom: the atoms of the batch that a tree of it can hold
  int64_t effort_left;
} Sharing;

// The goal's own body is left out, since its literals belong to many parts.
static uint32_t count_uses(const Sharing *sharing, AtomId atom, bool *inherits) {
  uint32_t count = 0;
  *inherits = sharing->index->is_cyclic[atom] || sharing->is_shared[atom];
  EACH_USE(rule, sharing->index, atom) {
    AtomId head = head_of(sharing->graph, *rule);
    if (kind_of(sharing->graph, head) != ATOM_DERIVED)
      continue;
    count++;
    *inherits |= sharing->is_shared[head];
  }
  return count;
}

static uint64_t spread_upwards(Sharing *sharing, uint32_t lowest) {
  const Graph *graph = sharing->graph;
  uint64_t twice = 0;
  uint64_t in_goal = 0;
  for (uint32_t place = lowest; place < sharing->atoms.count; place++) {
    AtomId head = sharing->atoms.at[place];
    if (kind_of(graph, head) == ATOM_CHECKED)
      continue;
    EACH_RULE(rule, graph, head) {
      uint64_t below = 0;
      EACH_LITERAL(literal, graph, rule) {
        uint64_t more = is_negative(*literal) ? 0 : sharing->below[atom_of(*literal)];
        twice |= below & more;
        below |= more;
      }
      sharing->below[head] |= below;
      sharing->effort_left -= 1 + body_length(graph, rule);
    }
    EACH_USE(rule, sharing->index, head) {
      uint64_t more = head_of(graph, *rule) == graph->goal ? sharing->below[head] : 0;
      twice |= in_goal & more;
      in_goal |= more;
    }
  }
  for (uint32_t place = lowest; place < sharing->atoms.count; place++)
    sharing->below[sharing->atoms.at[place]] = 0;
  sharing->effort_left -= 2 * (int64_t)(sharing->atoms.count - lowest);
  return twice;
}

// Settles the atoms below `end`, down to the place that it gives.
static uint32_t settle_batch(Sharing *sharing, uint32_t end) {
  AtomId tested[BATCH];
  uint32_t count = 0;
  uint32_t place = end;
  while (place > 0 && count < BATCH) {
    AtomId atom = sharing->atoms.at[--place];
    bool inherits;
    bool is_doubtful = count_uses(sharing, atom, &inherits) > 1;
    sharing->is_shared[atom] = inherits || (is_doubtful && sharing->effort_left < 0);
    if (is_doubtful && !sharing->is_shared[atom]) {
      sharing->below[atom] = UINT64_C(1) << count;
      tested[count++] = atom;
    }
  }
  uint64_t twice = count > 0 ? spread_upwards(sharing, place) : 0;
  for (uint32_t i = 0; i < count; i++)
    sharing->is_shared[tested[i]] = twice >> i & 1;
  for (uint32_t i = end; twice && i-- > place;)
    (void)count_uses(sharing, sharing->atoms.at[i], &sharing->is_shared[sharing->atoms.at[i]]);
  return place;
}

void find_shared(Pool *pool, const Graph *graph, const GraphIndex *index, Atoms atoms,
                 bool *is_shared, uint64_t *scratch) {
  Sharing sharing = {graph, index, atoms, .effort_left = LEAST_SHARING_EFFORT};
  sharing.is_shared = is_shared;
  sharing.below = scratch;
  sharing.effort_left += (int64_t)SHARING_EFFORT_PER_ATOM * atoms.count;
  for (uint32_t end = atoms.count; end > 0; control_tick(pool->control))
    end = settle_batch(&sharing, end);
}
