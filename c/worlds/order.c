// The size of an ordered diagram depends on its order of variables. Depth first keeps the variables
// of one gate together, which suits trees. The frontier suits grids and networks.
#include <stdlib.h>

#include "base/heap.h"
#include "worlds/compiler.h"
#include "worlds/walk.h"

typedef struct {
  double key;
  uint32_t place;
  Signal input;
} Keyed;

static int by_key(const void *a, const void *b) {
  const Keyed *left = a;
  const Keyed *right = b;
  if (left->key != right->key)
    return left->key < right->key ? -1 : 1;
  return left->place < right->place ? -1 : 1;
}

// The weight of a gate is the number of leaves that it would have as a tree.
static const Signal *inputs_by_weight(const Formula *module, Pool *pool, double direction) {
  double *weights = POOL_ARRAY(pool, double, module->gates.count);
  Keyed *keyed = POOL_ARRAY(pool, Keyed, module->inputs.count);
  Signal *sorted = POOL_ARRAY(pool, Signal, module->inputs.count);
  for (GateId id = 0; id < module->gates.count; id++, control_tick(pool->control)) {
    Gate gate = module->gates.at[id];
    weights[id] = gate.kind == GATE_VARIABLE;
    for (uint32_t i = gate.start; i < gate.end; i++) {
      double weight = weights[signal_number(module->inputs.at[i])];
      weights[id] += weight;
      keyed[i] = (Keyed){direction * weight, i, module->inputs.at[i]};
    }
    qsort(keyed + gate.start, gate.end - gate.start, sizeof *keyed, by_key);
  }
  for (uint32_t i = 0; i < module->inputs.count; i++)
    sorted[i] = keyed[i].input;
  return sorted;
}

static void go_depth_first(const Formula *module, Pool *pool, VariableOrder order,
                           uint32_t *variables) {
  GateWalk walk = walk_open(module, pool);
  if (order != VARIABLES_AS_WRITTEN)
    walk.inputs = inputs_by_weight(module, pool, order == VARIABLES_LIGHT_FIRST ? 1 : -1);
  for (GateVisit visit; walk_next(&walk, &visit);)
    if (visit.kind == VISIT_FIRST && gate_kind(module, visit.gate) == GATE_VARIABLE)
      *variables++ = module->gates.at[visit.gate].number;
}

// Each gate makes a net with those that use it. The frontier is the nets that are partly placed.
typedef struct {
  VECTOR(GateId) members;
  uint32_t placed;
  int32_t growth; // of the frontier, if this gate came next
  bool is_placed;
} Net;

typedef struct {
  const Formula *module;
  Pool *pool;
  Net *nets;
  Heap candidates;
} Frontier;

static void place_in_net(Frontier *frontier, Net *net) {
  int32_t gain = (net->placed == 0) + (net->placed + 2 == net->members.count);
  net->placed++;
  for (uint32_t i = 0; i < net->members.count && gain > 0; i++) {
    Net *member = &frontier->nets[net->members.at[i]];
    member->growth -= gain;
    if (!member->is_placed)
      heap_push(frontier->pool, &frontier->candidates, member->growth, member);
  }
}

static void follow_frontier(const Formula *module, Pool *pool, uint32_t *variables) {
  Frontier frontier = {module, pool, .nets = POOL_ARRAY(pool, Net, module->gates.count)};
  for (GateId gate = 1; gate < module->gates.count; gate++) {
    VECTOR_PUSH(pool, frontier.nets[gate].members, gate);
    frontier.nets[gate].growth++;
    EACH_INPUT(input, module, gate) {
      VECTOR_PUSH(pool, frontier.nets[signal_number(*input)].members, gate);
      frontier.nets[gate].growth++;
    }
  }
  for (uint32_t i = 0; i < module->roots.count; i++) {
    heap_push(pool, &frontier.candidates, 0, &frontier.nets[signal_number(module->roots.at[i])]);
    for (; frontier.candidates.slots.count > 0; control_tick(pool->control)) {
      Net *net = heap_pop(&frontier.candidates);
      GateId gate = (GateId)(net - frontier.nets);
      if (net->is_placed)
        continue;
      net->is_placed = true;
      if (gate_kind(module, gate) == GATE_VARIABLE)
        *variables++ = module->gates.at[gate].number;
      place_in_net(&frontier, net);
      EACH_INPUT(input, module, gate)
        place_in_net(&frontier, &frontier.nets[signal_number(*input)]);
    }
  }
}

uint32_t *order_for_diagram(const Formula *module, Pool *pool, VariableOrder order) {
  uint32_t *variables = POOL_ARRAY(pool, uint32_t, module->variables.count);
  if (order == VARIABLES_BY_FRONTIER)
    follow_frontier(module, pool, variables);
  else
    go_depth_first(module, pool, order, variables);
  if (order == VARIABLES_BY_LOOPS)
    order_by_loops(module, pool, variables);
  return variables;
}
