// Builds a diagram from the top, by running a schedule in all worlds at once. It branches where a
// variable is drawn, and branches meet again where their states are the same. So the work grows
// with the states that can occur, as in the forward algorithm for a Markov chain.
#include "base/table.h"
#include "worlds/compiler.h"
#include "worlds/schedule.h"

enum { STATEMENTS_PER_EFFORT = 8, FIRST_SLOTS = 64 };

typedef uint32_t StateId;

typedef struct {
  Hash hash;
  StateId state; // 0 if the slot is free
} StateSlot;

// A state whose branches are being followed. If it draws no variable, it has one branch.
typedef struct {
  StateId state;
  const Condition *draw;
  uint32_t left; // outcomes, which are taken from the last to the first
  Signal later;  // the diagram for those already taken
} OpenState;

// Each entry of `states` is one word that holds its place and its result, followed by the words of
// the state itself. The place is twice its statement, plus 1 if it draws: a state that has been met
// before a statement may go on to draw there, while its first entry is unfinished.
typedef struct {
  Compiler compiler;
  const Formula *module;
  Pool *pool;
  Diagram diagram; // it tests the coins of the caller's diagram
  Signals roots;
  Schedule schedule;
  VECTOR(uint64_t) states;
  StateSlot *slots;
  uint32_t slot_count;
  uint32_t state_count;
  VECTOR(OpenState) path;
  VECTOR(uint64_t) present;
  uint64_t work;
} Sweep;

static uint64_t *stored(const Sweep *sweep, StateId state) {
  return sweep->states.at + (size_t)(state - 1) * (sweep->schedule.words + 1);
}

static void resize_slots(Sweep *sweep, uint32_t count, uint32_t kept) {
  StateSlot *slots =
      memset(pool_borrow(sweep->pool, count * sizeof *slots), 0, count * sizeof *slots);
  for (const StateSlot *old = sweep->slots; kept-- > 0; old++) {
    uint32_t at = old->hash & (count - 1);
    while (old->state > 0 && slots[at].state > 0)
      at = (at + 1) & (count - 1);
    slots[at] = old->state > 0 ? *old : slots[at];
  }
  pool_give_back(sweep->pool, sweep->slots, sweep->slot_count * sizeof *slots);
  sweep->slots = slots;
  sweep->slot_count = count;
}

static bool is_present(const Sweep *sweep, const uint64_t *state, uint32_t place) {
  bool is_same = state[0] >> 32 == place;
  for (uint32_t i = 0; i < sweep->schedule.words; i++)
    is_same &= state[i + 1] == sweep->present.at[i];
  return is_same;
}

// The result of the present state if it has been met. Otherwise its branches are begun.
static Signal meet(Sweep *sweep, uint32_t statement, const Condition *draw) {
  uint32_t words = sweep->schedule.words;
  uint32_t place = 2 * statement + (draw != NULL);
  uint64_t mixed = place;
  for (uint32_t i = 0; i < words; i++)
    mixed = hash_step(mixed * 31, sweep->present.at[i]);
  if (2 * sweep->state_count >= sweep->slot_count)
    resize_slots(sweep, 2 * sweep->slot_count, sweep->slot_count);
  sweep->work += STATEMENTS_PER_EFFORT + words;
  Hash hash = hash_finish(mixed);
  StateSlot *slot = &sweep->slots[hash & (sweep->slot_count - 1)];
  for (; slot->state > 0; slot = &sweep->slots[(slot - sweep->slots + 1) & (sweep->slot_count - 1)])
    if (slot->hash == hash && is_present(sweep, stored(sweep, slot->state), place))
      return (Signal)*stored(sweep, slot->state);
  *slot = (StateSlot){hash, ++sweep->state_count};
  VECTOR_PUSH(sweep->pool, sweep->states, (uint64_t)place << 32);
  for (uint32_t i = 0; i < words; i++)
    VECTOR_PUSH(sweep->pool, sweep->states, sweep->present.at[i]);
  uint32_t outcomes = draw ? sweep->module->variables.at[draw->variable].outcomes : 1;
  VECTOR_PUSH(sweep->pool, sweep->path, (OpenState){sweep->state_count, draw, outcomes, NO_SIGNAL});
  return NO_SIGNAL;
}

// The first condition that does not hold, or whose variable has not been drawn.
static inline const Condition *first_open(const uint64_t *state, const Condition *condition,
                                          const Condition *end) {
  for (; condition < end; condition++) {
    uint64_t value = state[condition->field.word] & condition->field.mask;
    if ((value == condition->value) != condition->must_equal ||
        (value == 0 && condition->variable != NO_VARIABLE))
      break;
  }
  return condition;
}

// States are also compared at intervals where no variable is drawn. Otherwise states that have
// become equal would each run a long way alone.
static Signal run_statements(Sweep *sweep, uint32_t first) {
  const Schedule *schedule = &sweep->schedule;
  uint64_t *state = sweep->present.at;
  for (uint32_t number = first; number < schedule->statements.count; number++, sweep->work++) {
    const Statement *statement = &schedule->statements.at[number];
    if (number - first >= STATEMENTS_BETWEEN_MEETINGS && number % STATEMENTS_BETWEEN_MEETINGS == 0)
      return meet(sweep, number, NULL);
    if (!(state[statement->gate.word] & statement->gate.mask)) {
      const Condition *end = schedule->conditions.at + statement->end_condition;
      const Condition *open =
          first_open(state, schedule->conditions.at + statement->first_condition, end);
      if (open < end && open->variable != NO_VARIABLE &&
          !(state[open->field.word] & open->field.mask))
        return meet(sweep, number, open);
      if (open == end && statement->gate.mask == 0)
        return SIGNAL_FALSE;
      state[statement->gate.word] |= open == end ? statement->gate.mask : 0;
    }
    for (uint32_t i = statement->first_clear; i < statement->end_clear; i++)
      state[schedule->clears.at[i].word] &= ~schedule->clears.at[i].mask;
  }
  return SIGNAL_TRUE;
}

static Signal follow_branch(Sweep *sweep) {
  const OpenState *branching = &VECTOR_LAST(sweep->path);
  const uint64_t *state = stored(sweep, branching->state);
  for (uint32_t i = 0; i < sweep->schedule.words; i++)
    sweep->present.at[i] = state[i + 1];
  if (branching->draw)
    sweep->present.at[branching->draw->field.word] |= (uint64_t)branching->left
                                                      << branching->draw->field.shift;
  return run_statements(sweep, (uint32_t)(state[0] >> 33));
}

static Signal decide(Sweep *sweep, Signal test, Signal high, Signal low) {
  if (high == low)
    return high;
  VECTOR_PUSH(sweep->pool, sweep->diagram.decisions, (DiagramNode){test, high, low});
  return signal_of(sweep->diagram.decisions.count);
}

static void take_result(Sweep *sweep, Signal result) {
  while (sweep->path.count > 0) {
    OpenState *branching = &VECTOR_LAST(sweep->path);
    branching->left--;
    if (branching->later != NO_SIGNAL)
      result = decide(sweep,
                      sweep->module->variables.at[branching->draw->variable].first_coin +
                          signal_of(branching->left),
                      result, branching->later);
    branching->later = result;
    if (branching->left > 0)
      return;
    *stored(sweep, branching->state) |= result;
    sweep->path.count--;
  }
  result = signal_signed(result, sweep->module->roots.at[sweep->roots.count]);
  VECTOR_PUSH(sweep->pool, sweep->roots, result);
}

static Signal make_outcome(Sweep *sweep, GateId gate) {
  const Formula *module = sweep->module;
  bool is_outcome = gate_kind(module, gate) == GATE_OUTCOME;
  uint32_t outcome = is_outcome ? module->gates.at[gate].number : 0;
  RandomVariable variable =
      module->variables.at
          [module->gates.at[is_outcome ? signal_number(first_input(module, gate)) : gate].number];
  Signal result = SIGNAL_TRUE;
  for (uint32_t coin = variable.outcomes - 1; coin-- > 0;)
    result = decide(sweep, variable.first_coin + signal_of(coin),
                    coin == outcome ? SIGNAL_TRUE : SIGNAL_FALSE,
                    coin == outcome ? SIGNAL_FALSE : result);
  return result;
}

static Signal begin_root(Sweep *sweep) {
  GateId root = signal_number(sweep->module->roots.at[sweep->roots.count]);
  if (root == 0 || gate_kind(sweep->module, root) != GATE_AND)
    return root == 0 ? SIGNAL_TRUE : make_outcome(sweep, root);
  sweep->schedule = schedule_root(sweep->module, sweep->pool, root);
  sweep->compiler.is_narrow = sweep->schedule.most_fields <= MOST_NARROW_FIELDS;
  sweep->work += (uint64_t)STATEMENTS_PER_EFFORT * sweep->module->inputs.count;
  sweep->states.count = sweep->state_count = sweep->present.count = 0;
  resize_slots(sweep, FIRST_SLOTS, 0);
  for (uint32_t i = 0; i < sweep->schedule.words; i++)
    VECTOR_PUSH(sweep->pool, sweep->present, 0);
  return run_statements(sweep, 0);
}

static bool run(Compiler *compiler, uint64_t effort) {
  Sweep *sweep = (Sweep *)compiler;
  while (sweep->roots.count < sweep->module->roots.count) {
    if (sweep->work / STATEMENTS_PER_EFFORT >= effort)
      return false;
    Signal result = sweep->path.count > 0 ? follow_branch(sweep) : begin_root(sweep);
    if (result != NO_SIGNAL)
      take_result(sweep, result);
    control_tick(sweep->pool->control);
  }
  return true;
}

static Signal moved(Signal signal, Signal offset) {
  return signal <= SIGNAL_FALSE ? signal : signal + offset;
}

static void deliver(Compiler *compiler, Pool *pool, Diagram *diagram, Signal *roots) {
  const Sweep *sweep = (Sweep *)compiler;
  Signal offset = (Signal)diagram_signals(diagram) - signal_of(1);
  for (uint32_t i = 0; i < sweep->diagram.decisions.count; i++) {
    DiagramNode node = sweep->diagram.decisions.at[i];
    (void)diagram_add(pool, diagram,
                      (DiagramNode){node.test, moved(node.high, offset), moved(node.low, offset)});
  }
  for (uint32_t i = 0; i < sweep->roots.count; i++)
    roots[i] = moved(sweep->roots.at[i], offset);
}

Compiler *sweep_open(const Formula *module, Pool *pool) {
  Sweep *sweep = POOL_NEW(pool, Sweep);
  *sweep = (Sweep){{.run = run, .deliver = deliver}, module, .pool = pool};
  return &sweep->compiler;
}
