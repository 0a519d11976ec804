// Gates come in depth-first order, causes before effects and the deepest cause first. What only the
// root needs, such as evidence, comes as soon as it can, so that the state forgets its inputs
// early.
#include "worlds/schedule.h"

#include <stdlib.h>

#include "worlds/walk.h"

enum { FIELD_WIDTHS = 6 }; // 1, 2, 4 and so on to 32 bits

// One input of a gate. It makes the gate false if all of its signals hold.
typedef struct {
  GateId gate;
  const Signal *body; // NULL if it has only one
  uint32_t count;
  Signal only;
  uint32_t missing; // the gates among them that are not complete
  uint32_t height;  // of the highest of those
  uint32_t place;
  bool is_written;
} GateInput;

static const Signal *signals_of(const GateInput *task) {
  return task->body ? task->body : &task->only;
}

#define EACH_SIGNAL(signal, task)                                                                  \
  EACH_BETWEEN(signal, signals_of(task), signals_of(task) + (task)->count)

typedef struct {
  VECTOR(GateInput *) readers;
  GateInput *tasks;
  uint32_t unwritten;
  uint32_t drawing; // its last tasks, which read no gate
  uint32_t height;
  uint32_t reads; // by statements still to come
  Field field;
  bool serves_only_root;
} GateState;

typedef struct {
  const Formula *module;
  Pool *pool;
  GateId root;
  const uint32_t *uses;
  GateState *gates;
  Schedule schedule;
  uint32_t fields; // in use
  VECTOR(GateInput *) due;
  VECTOR(Field) free_fields[FIELD_WIDTHS];
} Scheduler;

static GateId source_of(const Formula *module, Signal signal) {
  GateId gate = signal_number(signal);
  return gate_kind(module, gate) == GATE_OUTCOME ? signal_number(first_input(module, gate)) : gate;
}

static uint32_t width_class(const Formula *module, GateId source) {
  uint64_t most = gate_kind(module, source) == GATE_VARIABLE
                      ? module->variables.at[module->gates.at[source].number].outcomes
                      : 1;
  uint32_t class = 0;
  while (most >> (1U << class) > 0)
    class ++;
  return class;
}

static Field field_of(Scheduler *scheduler, GateId source) {
  Field *field = &scheduler->gates[source].field;
  uint32_t class = width_class(scheduler->module, source);
  if (field->mask == 0 && scheduler->free_fields[class].count == 0) {
    for (uint32_t shift = 0, width = 1U << class; shift < 64; shift += width)
      VECTOR_PUSH(scheduler->pool, scheduler->free_fields[class],
                  (Field){scheduler->schedule.words, shift, (((uint64_t)1 << width) - 1) << shift});
    scheduler->schedule.words++;
  }
  if (field->mask == 0) {
    *field = VECTOR_POP(scheduler->free_fields[class]);
    if (++scheduler->fields > scheduler->schedule.most_fields)
      scheduler->schedule.most_fields = scheduler->fields;
  }
  return *field;
}

static void add_condition(Scheduler *scheduler, Signal signal) {
  const Formula *module = scheduler->module;
  const Gate *gate = &module->gates.at[signal_number(signal)];
  GateId source = source_of(module, signal);
  Condition condition = {field_of(scheduler, source), 0, NO_VARIABLE, !signal_is_negated(signal)};
  if (gate->kind != GATE_AND) {
    condition.variable = module->gates.at[source].number;
    condition.value = (uint64_t)(gate->kind == GATE_OUTCOME ? gate->number + 1 : 1)
                      << condition.field.shift;
  }
  VECTOR_PUSH(scheduler->pool, scheduler->schedule.conditions, condition);
}

static void finish_read(Scheduler *scheduler, GateId source) {
  GateState *progress = &scheduler->gates[source];
  if (--progress->reads > 0)
    return;
  scheduler->fields--;
  VECTOR_PUSH(scheduler->pool, scheduler->schedule.clears, progress->field);
  VECTOR_PUSH(scheduler->pool, scheduler->free_fields[width_class(scheduler->module, source)],
              progress->field);
}

// Gates are read first, so that a variable is drawn only where it matters.
static void write_statement(Scheduler *scheduler, GateInput *task) {
  const Formula *module = scheduler->module;
  Schedule *schedule = &scheduler->schedule;
  Statement statement = {.first_condition = schedule->conditions.count,
                         .first_clear = schedule->clears.count};
  if (task->gate != scheduler->root)
    statement.gate = field_of(scheduler, task->gate);
  for (int draws = 0; draws < 2; draws++)
    EACH_SIGNAL(signal, task)
  if ((gate_kind(module, signal_number(*signal)) != GATE_AND) == draws)
    add_condition(scheduler, *signal);
  EACH_SIGNAL(signal, task)
  finish_read(scheduler, source_of(module, *signal));
  statement.end_condition = schedule->conditions.count;
  statement.end_clear = schedule->clears.count;
  VECTOR_PUSH(scheduler->pool, schedule->statements, statement);
  task->is_written = true;
}

static GateInput *first_unwritten(GateState *progress) {
  while (progress->tasks->is_written)
    progress->tasks++;
  return progress->tasks;
}

// The other outcomes of a choice are read at once, so that the choice and its causes can be
// forgotten.
static void finish_variable(Scheduler *scheduler, GateId source) {
  const Gate *gate = &scheduler->module->gates.at[source];
  const GateState *progress = &scheduler->gates[source];
  if (gate->kind != GATE_VARIABLE ||
      progress->readers.count > scheduler->module->variables.at[gate->number].outcomes ||
      progress->reads + 1 < progress->readers.count)
    return;
  for (uint32_t i = 0; i < progress->readers.count; i++)
    if (progress->readers.at[i]->missing == 0)
      VECTOR_PUSH(scheduler->pool, scheduler->due, progress->readers.at[i]);
}

static void carry_out(Scheduler *scheduler, GateInput *first) {
  scheduler->due.count = 0;
  VECTOR_PUSH(scheduler->pool, scheduler->due, first);
  for (uint32_t i = 0; i < scheduler->due.count; i++, control_tick(scheduler->pool->control)) {
    GateInput *task = scheduler->due.at[i];
    GateState *progress = &scheduler->gates[task->gate];
    if (task->is_written)
      continue;
    assert(task->missing == 0);
    write_statement(scheduler, task);
    progress->drawing -= task->height == 0;
    EACH_SIGNAL(signal, task)
    finish_variable(scheduler, source_of(scheduler->module, *signal));
    if (--progress->unwritten > 0) {
      if (progress->unwritten <= progress->drawing)
        VECTOR_PUSH(scheduler->pool, scheduler->due, first_unwritten(progress));
      continue;
    }
    for (uint32_t j = 0; j < progress->readers.count; j++) {
      GateInput *reader = progress->readers.at[j];
      if (--reader->missing == 0 && scheduler->gates[reader->gate].serves_only_root)
        VECTOR_PUSH(scheduler->pool, scheduler->due, reader);
    }
  }
}

// Whether the input is the body of a rule that one statement can test whole. It then needs no bit
// of its own. But if it waits for many gates, keeping their bits until then would cost more.
static bool is_body(const Scheduler *scheduler, Signal input) {
  GateId gate = signal_number(input);
  uint32_t gates = 0;
  if (!signal_is_negated(input) || gate_kind(scheduler->module, gate) != GATE_AND ||
      scheduler->uses[gate] > 1)
    return false;
  EACH_INPUT(part, scheduler->module, gate)
  if (gate_kind(scheduler->module, signal_number(*part)) == GATE_AND)
    gates += scheduler->uses[signal_number(*part)] > 1 ? 1 : MOST_GATES_IN_A_BODY;
  return gates <= MOST_GATES_IN_A_BODY;
}

static int highest_first(const void *a, const void *b) {
  const GateInput *left = a;
  const GateInput *right = b;
  if (left->height != right->height)
    return left->height > right->height ? -1 : 1;
  return left->place < right->place ? -1 : 1;
}

static void note_reads(Scheduler *scheduler, GateInput *task) {
  GateState *progress = &scheduler->gates[task->gate];
  EACH_SIGNAL(signal, task) {
    GateId source = source_of(scheduler->module, *signal);
    GateState *read = &scheduler->gates[source];
    read->reads++;
    VECTOR_PUSH(scheduler->pool, read->readers, task);
    if (gate_kind(scheduler->module, source) != GATE_AND)
      continue;
    read->serves_only_root = progress->serves_only_root && scheduler->uses[source] == 1;
    task->missing++;
  }
  progress->drawing += task->missing == 0;
}

static void list_tasks(Scheduler *scheduler, GateId id) {
  const Formula *module = scheduler->module;
  Gate gate = module->gates.at[id];
  GateState *progress = &scheduler->gates[id];
  progress->unwritten = gate.end - gate.start;
  progress->tasks = POOL_ARRAY(scheduler->pool, GateInput, progress->unwritten);
  for (GateInput *task = progress->tasks; gate.start < gate.end; gate.start++, task++) {
    Signal input = module->inputs.at[gate.start];
    const Gate *body = &module->gates.at[signal_number(input)];
    *task = (GateInput){id, NULL, 1, signal_not(input), .place = gate.start};
    if (is_body(scheduler, input))
      *task = (GateInput){id, module->inputs.at + body->start, body->end - body->start,
                          .place = gate.start};
    EACH_SIGNAL(signal, task)
    if (scheduler->gates[signal_number(*signal)].height > task->height)
      task->height = scheduler->gates[signal_number(*signal)].height;
  }
  qsort(progress->tasks, progress->unwritten, sizeof(GateInput), highest_first);
  for (uint32_t i = 0; i < progress->unwritten; i++)
    note_reads(scheduler, &progress->tasks[i]);
}

static void find_heights(Scheduler *scheduler) {
  for (GateId gate = 1; gate <= scheduler->root; gate++) {
    uint32_t *height = &scheduler->gates[gate].height;
    EACH_INPUT(input, scheduler->module, gate)
    if (gate_kind(scheduler->module, gate) == GATE_AND &&
        scheduler->gates[signal_number(*input)].height >= *height)
      *height = scheduler->gates[signal_number(*input)].height + 1;
  }
}

// Writes the first task of the last gate on the path, or goes on to a gate that it waits for.
static void advance(Scheduler *scheduler, Signals *path) {
  GateState *progress = &scheduler->gates[signal_number(VECTOR_LAST(*path))];
  if (progress->unwritten == 0) {
    path->count--;
    return;
  }
  GateInput *task = first_unwritten(progress);
  Signal highest = SIGNAL_TRUE;
  EACH_SIGNAL(signal, task) {
    const GateState *read = &scheduler->gates[signal_number(*signal)];
    if (read->unwritten > 0 && read->height > scheduler->gates[signal_number(highest)].height)
      highest = *signal;
  }
  if (highest == SIGNAL_TRUE)
    carry_out(scheduler, task);
  else
    VECTOR_PUSH(scheduler->pool, *path, highest);
}

Schedule schedule_root(const Formula *module, Pool *pool, GateId root) {
  Signal signal = signal_of(root);
  GateWalk walk = walk_open(module, pool);
  walk.roots = &signal;
  walk.root_count = 1;
  Scheduler scheduler = {module, pool, root, walk_count_uses(walk),
                         .gates = POOL_ARRAY(pool, GateState, root + 1)};
  find_heights(&scheduler);
  scheduler.gates[root].serves_only_root = true;
  for (GateId gate = root; gate > 0; gate--)
    if (gate == root || (scheduler.gates[gate].reads > 0 && gate_kind(module, gate) == GATE_AND))
      list_tasks(&scheduler, gate);
  Signals path = {0};
  for (VECTOR_PUSH(pool, path, signal); path.count > 0;)
    advance(&scheduler, &path);
  return scheduler.schedule;
}
