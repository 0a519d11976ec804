// States are compared only with others that have as much left to do, in a stage of their own.
#include "search/explore.h"

// A state, as the decisions that lead to it from an earlier one.
typedef struct State {
  const struct State *before;
  uint32_t length; // of the whole path
  uint32_t count;
  Decision decisions[];
} State;

typedef struct {
  Heap dearest_first;
} BeamStage;

typedef struct Beam {
  Explorer *explorer;
  Pool *pool;
  uint32_t width;
  Heap stages; // most work first
  Map stage_by_work;
  const State *current;
  VECTOR(const State *) path; // to the state that is loaded
  VECTOR(Snapshot) snapshots; // after each of those
  VECTOR(const State *) missing;
  VECTOR(HeapSlot) batch;
} Beam;

static BeamStage *stage_for(Beam *beam, double work) {
  MapValue *known = map_at(beam->pool, &beam->stage_by_work, (uint64_t)work, 0);
  if (!known->pointer) {
    known->pointer = POOL_NEW(beam->pool, BeamStage);
    heap_push(beam->pool, &beam->stages, -work, known->pointer);
  }
  return known->pointer;
}

static Cost worst_kept(const Beam *beam, const BeamStage *stage) {
  return stage->dearest_first.slots.count < beam->width ? COST_INFINITE
                                                        : -heap_least(&stage->dearest_first);
}

static void keep_state(Explorer *explorer) {
  Beam *beam = explorer->beam;
  Partial *partial = explorer->partial;
  BeamStage *stage = stage_for(beam, partial_top(partial)->work);
  Cost bound = partial_bound(partial);
  Cost worst = worst_kept(beam, stage);
  explorer->least_cut = cost_min(explorer->least_cut, cost_max(bound, worst));
  if (bound < worst) {
    uint32_t known = beam->current ? beam->current->length : 0;
    uint32_t count = partial->decisions.count - known;
    State *state = pool_take(beam->pool, sizeof *state + count * sizeof(Decision));
    *state = (State){beam->current, partial->decisions.count, count};
    memcpy(state->decisions, partial->decisions.at + known, count * sizeof(Decision));
    if (!isinf(worst))
      (void)heap_pop(&stage->dearest_first);
    heap_push(beam->pool, &stage->dearest_first, -bound, state);
  }
  explorer->cutoff = worst_kept(beam, stage);
}

// Goes back only as far as the state shares a path with the one loaded.
static void load(Beam *beam, const State *state) {
  Partial *partial = beam->explorer->partial;
  for (beam->current = state; state; state = state->before) {
    while (beam->path.count > 0 && VECTOR_LAST(beam->path)->length > state->length)
      beam->path.count--;
    if (beam->path.count > 0 && VECTOR_LAST(beam->path) == state)
      break;
    VECTOR_PUSH(beam->pool, beam->missing, state);
  }
  beam->snapshots.count = beam->path.count = state ? beam->path.count : 0;
  if (state)
    partial_restore(partial, &VECTOR_LAST(beam->snapshots));
  else
    partial_restart(partial, partial->forest->top);
  partial->choices.count = 0;
  while (beam->missing.count > 0) {
    state = VECTOR_POP(beam->missing);
    for (uint32_t i = 0; i < state->count; i++)
      (void)partial_decide(partial, state->decisions[i]);
    VECTOR_PUSH(beam->pool, beam->path, state);
    VECTOR_PUSH(beam->pool, beam->snapshots, partial_snapshot(partial));
    control_tick(beam->pool->control);
  }
}

static void extend(Beam *beam, const State *state, Cost bound) {
  Explorer *explorer = beam->explorer;
  load(beam, state);
  explorer->stop_depth = state ? partial_top(explorer->partial)->depth : UNBOUNDED;
  if (!explore(explorer, DECISIONS_PER_STATE))
    explorer->least_cut = cost_min(explorer->least_cut, bound);
}

Cost explore_by_beam(Explorer *explorer, uint32_t width) {
  Beam beam = {explorer, pool_open(explorer->partial->pool->control), width, .current = NULL};
  explorer->stop = keep_state;
  explorer->cutoff = explorer->least_cut = COST_INFINITE;
  explorer->beam = &beam;
  extend(&beam, NULL, 0);
  while (beam.stages.slots.count > 0) {
    BeamStage *stage = heap_pop(&beam.stages);
    while (stage->dearest_first.slots.count > 0) {
      VECTOR_PUSH(beam.pool, beam.batch, stage->dearest_first.slots.at[0]);
      (void)heap_pop(&stage->dearest_first);
    }
    explorer->cutoff = COST_INFINITE;
    while (beam.batch.count > 0) {
      HeapSlot best = VECTOR_POP(beam.batch);
      extend(&beam, best.entry, -best.cost);
    }
  }
  explorer->stop = NULL;
  explorer->beam = NULL;
  explorer->cutoff = COST_INFINITE;
  pool_close(beam.pool);
  return explorer->least_cut;
}
