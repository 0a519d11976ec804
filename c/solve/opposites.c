// Rules often come in two rails, as those for a wire being 0 and being 1 do. That no tree uses both
// takes an induction to see, which a search would repeat at every conflict. So atoms that come out
// opposite under random sets of assumables are put to the test, bodies first (Kuehlmann 2004).
#include "base/map.h"
#include "solve/model.h"

enum { SAMPLE_WORDS = 4 };

typedef struct {
  uint64_t words[SAMPLE_WORDS]; // a bit for each random set that derives the atom
} Sample;

static void sample_atom(const Graph *graph, Sample *samples, AtomId atom) {
  for (uint32_t i = 0; i < SAMPLE_WORDS; i++) {
    uint64_t *word = &samples[atom].words[i];
    if (is_assumable(graph, atom))
      *word = kind_of(graph, atom) == ATOM_HYPOTHESIS ? hash_thoroughly(atom + 1, i) : UINT64_MAX;
    EACH_RULE(rule, graph, atom) {
      uint64_t body = UINT64_MAX;
      EACH_LITERAL(literal, graph, rule)
        body &= samples[atom_of(*literal)].words[i] ^ (is_negative(*literal) ? UINT64_MAX : 0);
      *word |= body;
    }
  }
}

static uint64_t hash_sample(const Sample *sample, uint64_t flipped) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < SAMPLE_WORDS; i++)
    hash = hash_step(hash, sample->words[i] ^ flipped);
  return hash;
}

static void try_to_separate(Model *model, AtomId first, AtomId second) {
  Sat *sat = model->sat;
  sat_assume(sat, (Literal[]){positive(first), positive(second)}, 2);
  for (uint32_t left = DECISIONS_PER_OPPOSITE; sat_settle(sat); left--) {
    if (sat->cursor < sat->levels.at[0].assigned)
      sat->cursor = sat->levels.at[0].assigned;
    Literal lack = model_next_lack(model);
    if (lack == NO_LITERAL || left == 0)
      return;
    sat_decide(sat, lack);
  }
  sat_add_pair(sat, negative(first), negative(second));
}

void model_separate_opposites(Model *model) {
  const Graph *graph = &model->problem->graph;
  Pool *pool = pool_open(model->sat->pool->control);
  Sample *samples = POOL_ARRAY(pool, Sample, graph->atoms.count);
  Map latest = {0}; // one past the last atom with each sample
  for (uint32_t i = 0; i < graph->atoms.count; i++) {
    AtomId atom = model->problem->index.components.members[i];
    sample_atom(graph, samples, atom);
    if (kind_of(graph, atom) != ATOM_DERIVED)
      continue;
    uint64_t opposite = map_get(&latest, hash_sample(&samples[atom], UINT64_MAX), 0).number;
    map_at(pool, &latest, hash_sample(&samples[atom], 0), 0)->number = atom + 1;
    if (opposite > 0)
      try_to_separate(model, (AtomId)opposite - 1, atom);
  }
  sat_assume(model->sat, NULL, 0);
  sat_spend(model->sat, SAMPLE_WORDS * graph_size(graph));
  pool_close(pool);
}
