#include "worlds/cubes.h"

#include "base/partition.h"

typedef struct {
  Cubes *cubes;
  const Formula *formula;
  Pool *pool;
  uint32_t *uses;   // by signal
  bool *is_inlined; // by gate
  Signals waiting;
  Signals terms;
} Reading;

static void split_given(Reading *reading, Signal given) {
  bool *is_met = POOL_ARRAY(reading->pool, bool, signal_of(reading->formula->gates.count));
  VECTOR_PUSH(reading->pool, reading->waiting, given);
  while (reading->waiting.count > 0) {
    Signal signal = VECTOR_POP(reading->waiting);
    const Gate *gate = &reading->formula->gates.at[signal_number(signal)];
    if (is_met[signal])
      continue;
    is_met[signal] = true;
    if (signal_is_negated(signal) || gate->kind != GATE_AND)
      VECTOR_PUSH(reading->pool, reading->cubes->given, signal);
    else
      EACH_INPUT(input, reading->formula, signal_number(signal))
        VECTOR_PUSH(reading->pool, reading->waiting, *input);
  }
}

static void note_literal(Reading *reading, Signal signal) {
  if (is_outcome(reading->formula, signal))
    reading->cubes->is_public[variable_of(reading->formula, signal)] = true;
  else
    reading->cubes->is_atom[signal_number(signal)] = signal_number(signal) > 0;
}

static void note_roots(Reading *reading, Signals roots) {
  for (uint32_t i = 0; i < roots.count; i++) {
    reading->uses[roots.at[i]] += 2;
    note_literal(reading, roots.at[i]);
  }
}

static uint32_t gate_uses(const Reading *reading, GateId gate) {
  return reading->uses[signal_of(gate)] + reading->uses[signal_of(gate) + 1];
}

static void count_uses(Reading *reading) {
  const Formula *formula = reading->formula;
  for (GateId gate = formula->gates.count; gate-- > 1;)
    if (gate_uses(reading, gate) > 0 && gate_kind(formula, gate) == GATE_AND)
      EACH_INPUT(input, formula, gate)
        reading->uses[*input]++;
}

static bool may_be_private(const Reading *reading, Signal signal) {
  return is_outcome(reading->formula, signal) && reading->uses[signal] == 1 &&
         !(signal_is_negated(signal) &&
           gate_kind(reading->formula, signal_number(signal)) == GATE_OUTCOME);
}

static bool is_inlined(const Reading *reading, Signal signal) {
  return !signal_is_negated(signal) && reading->is_inlined[signal_number(signal)];
}

// A conjunction is written out where it is used, unless that copies much or copies a draw.
static void choose_inlined(Reading *reading) {
  const Formula *formula = reading->formula;
  uint32_t *lengths = POOL_ARRAY(reading->pool, uint32_t, formula->gates.count);
  for (GateId gate = 1; gate < formula->gates.count; gate++) {
    if (gate_kind(formula, gate) != GATE_AND || formula->gates.at[gate].number != ROLE_BODY)
      continue;
    EACH_INPUT(input, formula, gate) {
      uint32_t length = is_inlined(reading, *input) ? lengths[signal_number(*input)] : 1;
      lengths[gate] += may_be_private(reading, *input) || length > LONGEST_SHARED_CUBE
                           ? LONGEST_SHARED_CUBE + 1
                           : length;
    }
    reading->is_inlined[gate] =
        gate_uses(reading, gate) == 1 || lengths[gate] <= LONGEST_SHARED_CUBE;
  }
}

// Of the signals that wait. The last outcome that is written may be the private one.
static void add_cube(Reading *reading, GateId head) {
  Cubes *cubes = reading->cubes;
  Cube cube = {head, cubes->literals.count, .outcome = NO_SIGNAL};
  while (reading->waiting.count > 0) {
    Signal signal = VECTOR_POP(reading->waiting);
    if (is_inlined(reading, signal)) {
      EACH_INPUT(input, reading->formula, signal_number(signal))
        VECTOR_PUSH(reading->pool, reading->waiting, *input);
    } else if (cube.outcome == NO_SIGNAL && may_be_private(reading, signal)) {
      cube.outcome = signal;
    } else {
      note_literal(reading, signal);
      VECTOR_PUSH(reading->pool, cubes->literals, signal);
    }
  }
  cube.end = cubes->literals.count = cube.start + sort_distinct(cubes->literals.at + cube.start,
                                                                cubes->literals.count - cube.start);
  VECTOR_PUSH(reading->pool, cubes->all, cube);
  control_tick(reading->pool->control);
}

static void add_cubes(Reading *reading, GateId head) {
  const Formula *formula = reading->formula;
  if (!is_disjunction(formula, head)) {
    EACH_INPUT(input, formula, head)
      VECTOR_PUSH(reading->pool, reading->waiting, *input);
    add_cube(reading, head);
    return;
  }
  VECTOR_PUSH(reading->pool, reading->terms, signal_of(head));
  while (reading->terms.count > 0) {
    Signal denied = VECTOR_POP(reading->terms);
    const Gate *gate = &formula->gates.at[signal_number(denied)];
    if (denied == signal_of(head) ||
        (!signal_is_negated(denied) && gate->kind == GATE_AND && gate->number == ROLE_PART &&
         gate_uses(reading, signal_number(denied)) == 1)) {
      for (uint32_t i = gate->end; i-- > gate->start;)
        VECTOR_PUSH(reading->pool, reading->terms, formula->inputs.at[i]);
    } else {
      VECTOR_PUSH(reading->pool, reading->waiting, signal_not(denied));
      add_cube(reading, head);
    }
  }
}

static bool have_one_condition(const Cubes *cubes, const Cube *one, const Cube *other) {
  return one->end - one->start == other->end - other->start &&
         memcmp(cubes->literals.at + one->start, cubes->literals.at + other->start,
                (one->end - one->start) * sizeof(Signal)) == 0;
}

static void form_groups(Reading *reading) {
  Cubes *cubes = reading->cubes;
  const Formula *formula = reading->formula;
  const Cube **firsts = POOL_ARRAY(reading->pool, const Cube *, formula->variables.count);
  Partition groups = partition_open(reading->pool, formula->gates.count);
  for (int pass = 0; pass < 2; pass++) {
    for (const Cube *cube = cubes->all.at; cube < cubes->all.at + cubes->all.count; cube++) {
      if (cube->outcome == NO_SIGNAL)
        continue;
      uint32_t variable = variable_of(formula, cube->outcome);
      firsts[variable] = firsts[variable] ? firsts[variable] : cube;
      cubes->is_public[variable] |= !have_one_condition(cubes, firsts[variable], cube);
      if (pass == 1 && !cubes->is_public[variable])
        partition_join(groups, firsts[variable]->head, cube->head);
    }
  }
  for (GateId gate = 0; gate < formula->gates.count; gate++)
    groups.parents[gate] = partition_find(groups, gate);
  cubes->groups = groups.parents;
}

static Digraph arcs_between_groups(const Reading *reading) {
  const Cubes *cubes = reading->cubes;
  uint32_t count = reading->formula->gates.count;
  uint32_t *starts = POOL_ARRAY(reading->pool, uint32_t, count + 2);
  uint32_t *targets = POOL_ARRAY(reading->pool, uint32_t, cubes->literals.count);
  for (const Cube *cube = cubes->all.at; cube < cubes->all.at + cubes->all.count; cube++)
    starts[cubes->groups[cube->head] + 2] += cube->end - cube->start;
  for (GateId gate = 0; gate < count; gate++)
    starts[gate + 2] += starts[gate + 1];
  for (const Cube *cube = cubes->all.at; cube < cubes->all.at + cubes->all.count; cube++)
    for (uint32_t i = cube->start; i < cube->end; i++)
      targets[starts[cubes->groups[cube->head] + 1]++] =
          cubes->groups[signal_number(cubes->literals.at[i])];
  return (Digraph){count, starts, targets};
}

// False if some groups read each other. Their variables have then been made public.
static bool find_levels(Reading *reading) {
  Cubes *cubes = reading->cubes;
  Digraph arcs = arcs_between_groups(reading);
  Components components = find_components(reading->pool, arcs);
  bool *is_cyclic = POOL_ARRAY(reading->pool, bool, arcs.node_count);
  bool has_cycle = false;
  cubes->levels = POOL_ARRAY(reading->pool, uint32_t, arcs.node_count);
  for (uint32_t i = 0; i < arcs.node_count; i++) {
    GateId group = components.members[i];
    EACH_BETWEEN(read, arcs.targets + arcs.starts[group], arcs.targets + arcs.starts[group + 1]) {
      has_cycle |= is_cyclic[group] |= components.of_node[*read] == components.of_node[group];
      if (cubes->is_atom[*read] && cubes->levels[*read] >= cubes->levels[group])
        cubes->levels[group] = cubes->levels[*read] + 1;
    }
  }
  for (const Cube *cube = cubes->all.at; cube < cubes->all.at + cubes->all.count; cube++)
    if (cube->outcome != NO_SIGNAL && is_cyclic[cubes->groups[cube->head]])
      cubes->is_public[variable_of(reading->formula, cube->outcome)] = true;
  return !has_cycle;
}

Cubes *find_cubes(Pool *pool, const Formula *formula, const Request *request) {
  uint32_t count = formula->gates.count;
  Cubes *cubes = POOL_NEW(pool, Cubes);
  *cubes = (Cubes){formula, .is_atom = POOL_ARRAY(pool, bool, count),
                   .is_public = POOL_ARRAY(pool, bool, formula->variables.count)};
  Reading reading = {cubes, formula, pool, POOL_ARRAY(pool, uint32_t, signal_of(count)),
                     .is_inlined = POOL_ARRAY(pool, bool, count)};
  VECTOR_RESERVE(pool, cubes->literals, 1);
  VECTOR_RESERVE(pool, cubes->all, 1);
  split_given(&reading, request->given);
  note_roots(&reading, cubes->given);
  note_roots(&reading, request->asked);
  for (uint32_t i = 0; i < request->options.count; i++)
    note_roots(&reading, request->options.at[i]);
  count_uses(&reading);
  choose_inlined(&reading);
  for (GateId gate = count; gate-- > 1;)
    if (cubes->is_atom[gate])
      add_cubes(&reading, gate);
  do
    form_groups(&reading);
  while (!find_levels(&reading));
  return cubes;
}
