// A sweep keeps the loops that have some of their rules behind it and some ahead. So the loops are
// put in a row that leaves few of them open at a time, and each rule's variables come once all its
// loops have. The row is built greedily from several starts.
#include "base/heap.h"
#include "worlds/compiler.h"
#include "worlds/walk.h"

// Each further open loop is taken to multiply the states by so much.
static const double STATES_PER_LOOP = 4;

typedef VECTOR(uint32_t) Numbers;

typedef struct {
  Numbers loops;
  Numbers variables;
} LoopRule;

typedef struct {
  Numbers neighbours;
  Numbers rules;
  uint32_t left;   // neighbours that are not placed
  uint32_t closes; // placed neighbours of which it is the last
  uint32_t turn;   // one past its place in the row
} Loop;

typedef struct {
  Pool *pool;
  const Formula *module;
  uint32_t *numbers; // by gate: one past that of its loop
  bool *is_met;
  VECTOR(Loop) loops;
  VECTOR(LoopRule) rules;
  Map are_neighbours;
  Heap candidates;
  Numbers row;
} Lining;

// What several rules share goes with the first.
static void read_rule(Lining *lining, uint32_t head, GateId body) {
  const Formula *module = lining->module;
  LoopRule rule = {0};
  Numbers waiting = {0};
  VECTOR_PUSH(lining->pool, rule.loops, head);
  VECTOR_PUSH(lining->pool, waiting, body);
  while (waiting.count > 0) {
    GateId gate = VECTOR_POP(waiting);
    if (lining->numbers[gate] > 0)
      VECTOR_PUSH(lining->pool, rule.loops, lining->numbers[gate] - 1);
    else if (gate_kind(module, gate) == GATE_VARIABLE)
      VECTOR_PUSH(lining->pool, rule.variables, module->gates.at[gate].number);
    else if (!lining->is_met[gate])
      EACH_INPUT(input, module, gate)
        VECTOR_PUSH(lining->pool, waiting, signal_number(*input));
    lining->is_met[gate] = true;
    control_tick(lining->pool->control);
  }
  for (uint32_t i = 0; i < rule.loops.count; i++) {
    uint32_t other = rule.loops.at[i];
    VECTOR_PUSH(lining->pool, lining->loops.at[other].rules, lining->rules.count);
    if (other == head || map_at(lining->pool, &lining->are_neighbours, head < other ? head : other,
                                head < other ? other : head)
                                 ->number++ > 0)
      continue;
    VECTOR_PUSH(lining->pool, lining->loops.at[head].neighbours, other);
    VECTOR_PUSH(lining->pool, lining->loops.at[other].neighbours, head);
  }
  VECTOR_PUSH(lining->pool, lining->rules, rule);
}

static void read_loops(Lining *lining) {
  const Formula *module = lining->module;
  for (GateId gate = 0; gate < module->gates.count; gate++) {
    if (gate_kind(module, gate) == GATE_LOOP) {
      VECTOR_PUSH(lining->pool, lining->loops, (Loop){0});
      lining->numbers[gate] = lining->loops.count;
    }
  }
  for (GateId gate = 0; gate < module->gates.count; gate++) {
    if (lining->numbers[gate] == 0)
      continue;
    Signal rules = first_input(module, gate);
    if (signal_is_negated(rules) && gate_kind(module, signal_number(rules)) == GATE_AND)
      EACH_INPUT(input, module, signal_number(rules))
        read_rule(lining, lining->numbers[gate] - 1, signal_number(*input));
    else
      read_rule(lining, lining->numbers[gate] - 1, signal_number(rules));
  }
}

// First by how the number of open loops would change, and then by the most placed neighbours.
static void offer(Lining *lining, Loop *loop) {
  double growth = (double)(loop->left > 0) - loop->closes;
  heap_push(lining->pool, &lining->candidates,
            growth + 1.0 / (1 + loop->neighbours.count - loop->left), loop);
}

static void note_last_neighbour(Lining *lining, const Loop *loop) {
  for (uint32_t i = 0; loop->left == 1 && i < loop->neighbours.count; i++) {
    Loop *other = &lining->loops.at[loop->neighbours.at[i]];
    if (other->turn == 0) {
      other->closes++;
      offer(lining, other);
    }
  }
}

static void place(Lining *lining, Loop *loop) {
  VECTOR_PUSH(lining->pool, lining->row, (uint32_t)(loop - lining->loops.at));
  loop->turn = lining->row.count;
  for (uint32_t i = 0; i < loop->neighbours.count; i++) {
    Loop *other = &lining->loops.at[loop->neighbours.at[i]];
    other->left--;
    if (other->turn == 0)
      offer(lining, other);
    else
      note_last_neighbour(lining, other);
  }
  note_last_neighbour(lining, loop);
  control_tick(lining->pool->control);
}

// Gives the states that a sweep is likely to have.
static double line_up(Lining *lining, uint32_t start) {
  uint32_t count = lining->loops.count;
  double states = 0;
  double open = 0;
  lining->row.count = 0;
  for (Loop *loop = lining->loops.at; loop < lining->loops.at + count; loop++)
    *loop = (Loop){loop->neighbours, loop->rules, .left = loop->neighbours.count};
  for (uint32_t i = 0; i < count; i++) {
    for (offer(lining, &lining->loops.at[(start + i) % count]);
         lining->candidates.slots.count > 0;) {
      Loop *loop = heap_pop(&lining->candidates);
      if (loop->turn > 0)
        continue;
      place(lining, loop);
      states += (1 + loop->neighbours.count - loop->left) * pow(STATES_PER_LOOP, open);
      open += (double)(loop->left > 0) - loop->closes;
    }
  }
  return states;
}

// The rules that close a loop go first.
static uint32_t turn_of(const Lining *lining, const LoopRule *rule, uint32_t *stay) {
  uint32_t turn = 0;
  *stay = UINT32_MAX;
  for (uint32_t i = 0; i < rule->loops.count; i++) {
    const Loop *loop = &lining->loops.at[rule->loops.at[i]];
    turn = loop->turn > turn ? loop->turn : turn;
  }
  for (uint32_t i = 0; i < rule->loops.count; i++) {
    const Loop *loop = &lining->loops.at[rule->loops.at[i]];
    *stay = loop->turn < turn && loop->left * lining->loops.count + loop->turn < *stay
                ? loop->left * lining->loops.count + loop->turn
                : *stay;
  }
  return turn;
}

void order_by_loops(const Formula *module, Pool *pool, uint32_t *variables) {
  Lining lining = {pool, module, POOL_ARRAY(pool, uint32_t, module->gates.count),
                   .is_met = POOL_ARRAY(pool, bool, module->gates.count)};
  read_loops(&lining);
  uint32_t count = lining.loops.count;
  uint32_t tries = count < MOST_ORDERINGS ? count : MOST_ORDERINGS;
  uint32_t best = 0;
  double least = INFINITY;
  for (uint32_t i = 0; i < tries && i * (double)count < least; i++) {
    uint32_t start = (uint32_t)((uint64_t)i * count / tries);
    double states = line_up(&lining, start);
    best = states < least ? start : best;
    least = fmin(least, states);
  }
  (void)line_up(&lining, best);
  // From here on `left` is the turn of a loop's last neighbour.
  for (Loop *loop = lining.loops.at; loop < lining.loops.at + count; loop++)
    for (uint32_t i = 0; i < loop->neighbours.count; i++)
      if (lining.loops.at[loop->neighbours.at[i]].turn > loop->left)
        loop->left = lining.loops.at[loop->neighbours.at[i]].turn;
  Heap rules = {0};
  for (uint32_t i = 0; i < lining.rules.count; i++) {
    uint32_t stay;
    double turn = turn_of(&lining, &lining.rules.at[i], &stay);
    heap_push(pool, &rules, turn * 0x1p32 + stay, &lining.rules.at[i]);
  }
  bool *is_listed = POOL_ARRAY(pool, bool, module->variables.count);
  Numbers listed = {0};
  while (rules.slots.count > 0) {
    const LoopRule *rule = heap_pop(&rules);
    for (uint32_t i = 0; i < rule->variables.count; i++)
      VECTOR_PUSH(pool, listed, rule->variables.at[i]);
  }
  for (uint32_t i = 0; i < module->variables.count; i++)
    VECTOR_PUSH(pool, listed, variables[i]);
  for (uint32_t i = 0; i < listed.count; i++) {
    if (!is_listed[listed.at[i]])
      *variables++ = listed.at[i];
    is_listed[listed.at[i]] = true;
  }
}
