// Gives each gate an ordered diagram, made from those of its inputs. The gates of a cycle are made
// together (sweep.h).
#include <stdlib.h>

#include "worlds/compiler.h"
#include "worlds/sweep.h"
#include "worlds/walk.h"

struct Builder {
  const Formula *module;
  Bdd bdd;
  Signals coins;          // by level
  BddLevel *first_levels; // by variable
  Signal *values; // by gate, and then the conjunction so far; NO_SIGNAL once it is not needed
  uint32_t *uses; // by gate: those still to come
  GateId first;   // the gates from here to `end` are one cycle, or just one
  GateId end;
  Pool *cycle_pool; // NULL outside a cycle
  HornProgram cycle;
  AtomId atom; // of the cycle, whose diagram is being made
  Pool *sweep_pool;
  Sweep *sweep;
  VECTOR(uint64_t)
  waiting; // the present gate's inputs that are still to be taken, after their level
  uint32_t live_nodes;
};

static Signal value_of(const Builder *builder, Signal signal) {
  return signal_signed(builder->values[signal_number(signal)], signal);
}

static Signal make_outcome(Builder *builder, uint32_t variable, uint32_t outcome) {
  BddLevel first = builder->first_levels[variable];
  Signal result = outcome + 1 < builder->module->variables.at[variable].outcomes
                      ? bdd_node(&builder->bdd, first + outcome, SIGNAL_TRUE, SIGNAL_FALSE)
                      : SIGNAL_TRUE;
  while (outcome-- > 0)
    result = bdd_node(&builder->bdd, first + outcome, SIGNAL_FALSE, result);
  return result;
}

static int ascending(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

// The deepest inputs go first, so that the others are put on top of what is already there.
static void list_inputs(Builder *builder) {
  const Gate *gate = &builder->module->gates.at[builder->first];
  for (uint32_t i = gate->start; i < gate->end; i++) {
    BddLevel level = bdd_level(&builder->bdd, value_of(builder, builder->module->inputs.at[i]));
    VECTOR_PUSH(builder->bdd.pool, builder->waiting, (uint64_t)level << 32 | i);
  }
  qsort(builder->waiting.at, builder->waiting.count, sizeof(uint64_t), ascending);
}

// NO_SIGNAL if it has to wait for its next turn.
static Signal make_gate(Builder *builder, uint64_t effort) {
  const Formula *module = builder->module;
  const Gate *gate = &module->gates.at[builder->first];
  if (gate->kind == GATE_VARIABLE)
    return make_outcome(builder, gate->number, 0);
  if (gate->kind == GATE_OUTCOME)
    return make_outcome(builder,
                        module->gates.at[signal_number(first_input(module, builder->first))].number,
                        gate->number);
  Signal *so_far = &builder->values[module->gates.count];
  if (builder->waiting.count == 0) {
    *so_far = SIGNAL_TRUE;
    list_inputs(builder);
  }
  for (; builder->waiting.count > 0; builder->waiting.count--) {
    if (builder->bdd.count >
        FEWEST_NODES_TO_COLLECT + NODES_PER_LIVE_NODE * (uint64_t)builder->live_nodes) {
      bdd_collect(&builder->bdd, builder->values, module->gates.count + 1);
      builder->live_nodes = builder->bdd.count;
    }
    Signal input = module->inputs.at[(uint32_t)VECTOR_LAST(builder->waiting)];
    Signal result = bdd_and(&builder->bdd, *so_far, value_of(builder, input), effort);
    if (result == NO_SIGNAL)
      return NO_SIGNAL;
    *so_far = result;
  }
  return *so_far;
}

// Each use within the cycle is done with once it has been read.
static void open_cycle(Builder *builder) {
  builder->cycle_pool = pool_open_under(builder->bdd.pool);
  builder->cycle = read_cycle(builder->cycle_pool, builder->module, builder->first, builder->end,
                              &builder->bdd, builder->values, builder->uses);
  builder->atom = 0;
  for (GateId gate = builder->first; gate < builder->end; gate++)
    EACH_INPUT(input, builder->module, gate)
      builder->uses[signal_number(*input)] -= signal_number(*input) >= builder->first;
}

// False if it has to wait for its next turn.
static bool make_cycle(Builder *builder, uint64_t effort) {
  if (!builder->cycle_pool)
    open_cycle(builder);
  for (; builder->atom < builder->cycle.atom_count; builder->atom++) {
    Signal own = builder->cycle.signals.at[builder->atom];
    if (builder->uses[signal_number(own)] == 0)
      continue;
    if (!builder->sweep) {
      builder->sweep_pool = pool_open_under(builder->cycle_pool);
      builder->sweep = sweep_open(builder->sweep_pool, &builder->cycle,
                                  builder->cycle.deputies[builder->atom], &builder->bdd);
    }
    Signal value = sweep_run(builder->sweep, effort);
    if (value == NO_SIGNAL)
      return false;
    builder->values[signal_number(own)] = signal_signed(value, own);
    builder->sweep = NULL;
    pool_close(builder->sweep_pool);
  }
  pool_close(builder->cycle_pool);
  builder->cycle_pool = NULL;
  return true;
}

// Moves on to the next gate that is used, or the next cycle. The range grows until it holds every
// input of its gates.
static void begin_next_gates(Builder *builder) {
  const Formula *module = builder->module;
  for (GateId gate = builder->first; gate < builder->end; gate++)
    EACH_INPUT(input, module, gate)
      if (signal_number(*input) < builder->first && --builder->uses[signal_number(*input)] == 0)
        builder->values[signal_number(*input)] = NO_SIGNAL;
  while (builder->end < module->gates.count && builder->uses[builder->end] == 0)
    builder->end++;
  builder->first = builder->end++;
  for (GateId gate = builder->first; gate < builder->end && gate < module->gates.count; gate++) {
    builder->values[gate] = SIGNAL_FALSE;
    EACH_INPUT(input, module, gate)
      builder->end =
          signal_number(*input) < builder->end ? builder->end : signal_number(*input) + 1;
  }
}

uint64_t builder_progress(const Builder *builder) {
  return builder->first + (builder->cycle_pool ? builder->atom : 0);
}

bool builder_run(Builder *builder, uint64_t effort) {
  for (; builder->first < builder->module->gates.count; begin_next_gates(builder)) {
    control_tick(builder->bdd.pool->control);
    if (builder->end > builder->first + 1) {
      if (!make_cycle(builder, effort))
        return false;
      continue;
    }
    Signal value = make_gate(builder, effort);
    if (value == NO_SIGNAL)
      return false;
    builder->values[builder->first] = value;
  }
  return true;
}

const Bdd *builder_bdd(const Builder *builder) { return &builder->bdd; }

Signal builder_root(const Builder *builder, uint32_t root) {
  return value_of(builder, builder->module->roots.at[root]);
}

Signal builder_coin(const Builder *builder, BddLevel level) { return builder->coins.at[level]; }

void builder_deliver(Builder *builder, Pool *pool, Diagram *diagram, Signal *roots) {
  const Formula *module = builder->module;
  Bdd *bdd = &builder->bdd;
  for (uint32_t i = 0; i < module->roots.count; i++)
    roots[i] = builder_root(builder, i);
  bdd_collect(bdd, roots, module->roots.count);
  Signal *signals = bdd->buckets;
  signals[0] = SIGNAL_TRUE;
  for (uint32_t number = 1; number < bdd->count; number++) {
    BddNode node = bdd->nodes[number];
    signals[number] =
        diagram_add(pool, diagram,
                    (DiagramNode){builder->coins.at[node.level], signals[signal_number(node.high)],
                                  signal_signed(signals[signal_number(node.low)], node.low)});
  }
  for (uint32_t i = 0; i < module->roots.count; i++)
    roots[i] = signal_signed(signals[signal_number(roots[i])], roots[i]);
}

Builder *builder_open(const Formula *module, Pool *pool, VariableOrder order) {
  uint32_t gates = module->gates.count;
  Builder *builder = POOL_NEW(pool, Builder);
  *builder = (Builder){module, .first_levels = POOL_ARRAY(pool, BddLevel, module->variables.count),
                       .values = POOL_ARRAY(pool, Signal, gates + 1),
                       .uses = walk_count_uses(walk_open(module, pool)), .end = 1};
  const uint32_t *variables = order_for_diagram(module, pool, order);
  for (uint32_t i = 0; i < module->variables.count; i++) {
    RandomVariable variable = module->variables.at[variables[i]];
    builder->first_levels[variables[i]] = builder->coins.count;
    for (uint32_t coin = 0; coin + 1 < variable.outcomes; coin++)
      VECTOR_PUSH(pool, builder->coins, variable.first_coin + signal_of(coin));
  }
  VECTOR_RESERVE(pool, builder->waiting, 1);
  bdd_open(&builder->bdd, pool, builder->coins.count);
  begin_next_gates(builder);
  return builder;
}
