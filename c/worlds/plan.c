// From a network to buckets.
#include "worlds/tables.h"

typedef VECTOR(uint32_t) Domain; // the values that are still possible

struct Layout {
  BeliefNetwork *network;
  Findings asked;
  VECTOR(Selector) selectors;
  Domain *domains;
  uint32_t *sizes;
  bool *is_chosen;
  bool is_impossible;
  Decomposition decomposition;
};

#define NO_OPTION UINT32_MAX

// NULL unless the options are different values of one variable.
static uint32_t *options_by_value(const BeliefNetwork *network, Findings options,
                                  VariableId variable) {
  size_t bytes = network->sizes.at[variable] * sizeof(uint32_t);
  uint32_t *by_value = memset(pool_take(network->pool, bytes), 0xFF, bytes);
  for (uint32_t i = 0; i < options.count; i++) {
    Finding option = options.at[i];
    if (option.variable == NO_VARIABLE && option.is_negated)
      continue;
    uint32_t value = option.value ^ option.is_negated;
    if (option.variable != variable || (option.is_negated && network->sizes.at[variable] > 2) ||
        by_value[value] != NO_OPTION)
      return NULL;
    by_value[value] = i;
  }
  return by_value;
}

// A new variable, each of whose values asks for its option.
static Selector add_selector(BeliefNetwork *network, Findings options) {
  Pool *pool = network->pool;
  Selector selector = {network->sizes.count, POOL_ARRAY(pool, uint32_t, options.count)};
  Map tables = {0};
  VECTOR_PUSH(pool, network->sizes, options.count);
  for (uint32_t i = 0; i < options.count; i++) {
    Finding option = options.at[i];
    selector.options[i] = option.variable == NO_VARIABLE && option.is_negated ? NO_OPTION : i;
    if (option.variable == NO_VARIABLE)
      continue;
    uint32_t size = network->sizes.at[option.variable];
    MapValue *known = map_at(pool, &tables, option.variable, 0);
    if (!known->pointer) {
      Potential potential = {.entries = POOL_ARRAY(pool, Signal, (size_t)options.count * size)};
      VECTOR_PUSH(pool, potential.scope, selector.variable);
      VECTOR_PUSH(pool, potential.scope, option.variable);
      VECTOR_PUSH(pool, network->potentials, potential);
      known->pointer = potential.entries;
    }
    for (uint32_t value = 0; value < size; value++)
      ((Signal *)known->pointer)[(size_t)i * size + value] =
          finding_allows(option, value) ? SIGNAL_TRUE : SIGNAL_FALSE;
  }
  return selector;
}

static Findings findings_of(BeliefNetwork *network, Signals signals) {
  Findings findings = {0};
  for (uint32_t i = 0; i < signals.count; i++) {
    Finding finding = network_finding(network, signals.at[i]);
    VECTOR_PUSH(network->pool, findings, finding);
  }
  return findings;
}

static Selector selector_for(BeliefNetwork *network, Findings options) {
  Selector selector = {NO_VARIABLE, NULL};
  for (uint32_t i = 0; i < options.count && selector.variable == NO_VARIABLE; i++)
    selector.variable = options.at[i].variable;
  if (selector.variable != NO_VARIABLE)
    selector.options = options_by_value(network, options, selector.variable);
  return selector.options ? selector : add_selector(network, options);
}

static void narrow_domains(Layout *layout, Findings given) {
  const BeliefNetwork *network = layout->network;
  Pool *pool = network->pool;
  bool **is_out = POOL_ARRAY(pool, bool *, network->sizes.count);
  for (VariableId variable = 0; variable < network->sizes.count; variable++)
    is_out[variable] = POOL_ARRAY(pool, bool, network->sizes.at[variable]);
  for (uint32_t i = 0; i < given.count; i++) {
    Finding finding = given.at[i];
    layout->is_impossible |= finding.variable == NO_VARIABLE && finding.is_negated;
    for (uint32_t value = 0;
         finding.variable != NO_VARIABLE && value < network->sizes.at[finding.variable]; value++)
      is_out[finding.variable][value] |= !finding_allows(finding, value);
  }
  for (uint32_t i = 0; i < layout->selectors.count; i++) {
    Selector selector = layout->selectors.at[i];
    layout->is_chosen[selector.variable] = true;
    for (uint32_t value = 0; value < network->sizes.at[selector.variable]; value++)
      is_out[selector.variable][value] |= selector.options[value] == NO_OPTION;
  }
  for (VariableId variable = 0; variable < network->sizes.count; variable++) {
    for (uint32_t value = 0; value < network->sizes.at[variable]; value++)
      if (!is_out[variable][value])
        VECTOR_PUSH(pool, layout->domains[variable], value);
    layout->sizes[variable] = layout->domains[variable].count;
    layout->is_impossible |= layout->sizes[variable] == 0;
  }
}

static Variables open_variables(Pool *pool, const Layout *layout, Variables scope) {
  Variables open = {0};
  for (uint32_t i = 0; i < scope.count; i++)
    if (layout->sizes[scope.at[i]] > 1)
      VECTOR_PUSH(pool, open, scope.at[i]);
  return open;
}

static void find_order(Layout *layout, double most_entries) {
  const BeliefNetwork *network = layout->network;
  Hypergraph graph = {network->sizes.count, layout->sizes, layout->is_chosen,
                      .widest = WIDEST_TABLE};
  for (uint32_t i = 0; i < network->potentials.count; i++)
    VECTOR_PUSH(network->pool, graph.scopes,
                open_variables(network->pool, layout, network->potentials.at[i].scope));
  layout->decomposition = decompose(network->pool, &graph, most_entries, INFINITY);
}

Layout *lay_out(BeliefNetwork *network, const Request *request, double most_entries) {
  Pool *pool = network->pool;
  Layout *layout = POOL_NEW(pool, Layout);
  *layout = (Layout){network, .asked = findings_of(network, request->asked)};
  Findings given = findings_of(network, network->cubes->given);
  for (uint32_t i = 0; i < request->options.count; i++) {
    Selector selector = selector_for(network, findings_of(network, request->options.at[i]));
    VECTOR_PUSH(pool, layout->selectors, selector);
  }
  layout->domains = POOL_ARRAY(pool, Domain, network->sizes.count);
  layout->sizes = POOL_ARRAY(pool, uint32_t, network->sizes.count);
  layout->is_chosen = POOL_ARRAY(pool, bool, network->sizes.count);
  narrow_domains(layout, given);
  if (!layout->is_impossible)
    find_order(layout, most_entries);
  return layout;
}

Decomposition layout_decomposition(const Layout *layout) { return layout->decomposition; }

typedef struct {
  Pool *pool;
  const Layout *layout;
  Circuit *circuit;
  uint32_t *turns; // by variable: its place in the order
} Planning;

static void insert_in_order(const Planning *planning, Variables *scope, VariableId variable) {
  uint32_t place = 0;
  while (place < scope->count && planning->turns[scope->at[place]] < planning->turns[variable])
    place++;
  if (place < scope->count && scope->at[place] == variable)
    return;
  VECTOR_PUSH(planning->pool, *scope, variable);
  memmove(scope->at + place + 1, scope->at + place, (scope->count - 1 - place) * sizeof variable);
  scope->at[place] = variable;
}

static size_t stride_in(const uint32_t *sizes, Variables scope, VariableId variable) {
  size_t stride = 1;
  for (uint32_t i = scope.count; i-- > 0; stride *= sizes[scope.at[i]])
    if (scope.at[i] == variable)
      return stride;
  return 0;
}

static CircuitTable *add_table(const Planning *planning, Variables scope) {
  Circuit *circuit = planning->circuit;
  CircuitTable table = {scope, 1, NULL};
  assert(scope.count <= WIDEST_TABLE);
  for (uint32_t i = 0; i < scope.count; i++)
    table.size *= circuit->sizes[scope.at[i]];
  if (scope.count > 0)
    VECTOR_PUSH(planning->pool, circuit->buckets.at[planning->turns[scope.at[0]]].operands,
                (Operand){.table = circuit->tables.count});
  VECTOR_PUSH(planning->pool, circuit->tables, table);
  return &VECTOR_LAST(circuit->tables);
}

// Each index so far is followed by those of the variable's further values. NULL values are 0, 1 and
// so on.
static uint32_t spread(uint32_t *indexes, uint32_t count, Domain values, size_t stride) {
  for (uint32_t i = count; i-- > 0;)
    for (uint32_t j = values.count; j-- > 0;)
      indexes[(size_t)i * values.count + j] =
          indexes[i] + (uint32_t)((values.at ? values.at[j] : j) * stride);
  return count * values.count;
}

static void add_potential(const Planning *planning, Potential potential) {
  const Layout *layout = planning->layout;
  const uint32_t *whole = layout->network->sizes.at;
  Variables scope = {0};
  uint32_t first = 0;
  for (uint32_t i = 0; i < potential.scope.count; i++) {
    VariableId variable = potential.scope.at[i];
    if (layout->sizes[variable] > 1)
      insert_in_order(planning, &scope, variable);
    else
      first +=
          (uint32_t)(layout->domains[variable].at[0] * stride_in(whole, potential.scope, variable));
  }
  CircuitTable *table = add_table(planning, scope);
  uint32_t *entries = pool_take(planning->pool, table->size * sizeof *entries);
  entries[0] = first;
  for (uint32_t i = 0, count = 1; i < scope.count; i++)
    count = spread(entries, count, layout->domains[scope.at[i]],
                   stride_in(whole, potential.scope, scope.at[i]));
  for (size_t i = 0; i < table->size; i++)
    entries[i] = potential.entries[entries[i]];
  table->entries = entries;
}

static void place_operand(const Planning *planning, const TableBucket *bucket, Operand *operand) {
  const Circuit *circuit = planning->circuit;
  Variables own = circuit->tables.at[operand->table].scope;
  Variables sent = circuit->tables.at[bucket->result].scope;
  size_t *strides = POOL_ARRAY(planning->pool, size_t, bucket->outer_width);
  uint32_t offsets[LARGEST_BLOCK];
  offsets[0] = 0;
  for (uint32_t i = 0, count = 1; i < sent.count; i++) {
    size_t stride = stride_in(circuit->sizes, own, sent.at[i]);
    if (i < bucket->outer_width)
      strides[i] = stride;
    else
      count = spread(offsets, count, (Domain){.count = circuit->sizes[sent.at[i]]}, stride);
  }
  operand->own_stride = stride_in(circuit->sizes, own, bucket->variable);
  operand->strides = strides;
  operand->step = offsets[bucket->block - 1] > 0;
  if (operand->step && offsets[bucket->block - 1] != bucket->block - 1)
    operand->offsets = memcpy(pool_take(planning->pool, bucket->block * sizeof *offsets), offsets,
                              bucket->block * sizeof *offsets);
}

static void close_bucket(const Planning *planning, TableBucket *bucket) {
  Circuit *circuit = planning->circuit;
  Variables scope = {0};
  for (uint32_t i = 0; i < bucket->operands.count; i++) {
    Variables own = circuit->tables.at[bucket->operands.at[i].table].scope;
    for (uint32_t j = 1; j < own.count; j++)
      insert_in_order(planning, &scope, own.at[j]);
  }
  bucket->result = circuit->tables.count;
  (void)add_table(planning, scope);
  bucket->block = 1;
  for (bucket->outer_width = scope.count;
       bucket->outer_width > 0 &&
       (size_t)bucket->block * circuit->sizes[scope.at[bucket->outer_width - 1]] <= LARGEST_BLOCK;)
    bucket->block *= circuit->sizes[scope.at[--bucket->outer_width]];
  for (uint32_t i = 0; i < bucket->operands.count; i++)
    place_operand(planning, bucket, &bucket->operands.at[i]);
  control_tick(planning->pool->control);
}

static Finding in_domain(const Layout *layout, Finding finding) {
  if (finding.variable == NO_VARIABLE)
    return finding;
  Domain domain = layout->domains[finding.variable];
  uint32_t place = 0;
  while (place < domain.count && domain.at[place] != finding.value)
    place++;
  if (place == domain.count || domain.count == 1)
    return (Finding){NO_VARIABLE, 0, finding.is_negated != (place == domain.count)};
  return (Finding){finding.variable, place, finding.is_negated};
}

void make_buckets(Pool *pool, const Layout *layout, Circuit *circuit) {
  static const Signal never = SIGNAL_FALSE;
  const BeliefNetwork *network = layout->network;
  Variables order = layout->decomposition.order;
  Planning planning = {pool, layout, circuit,
                       POOL_ARRAY(network->pool, uint32_t, network->sizes.count)};
  if (layout->is_impossible) {
    add_table(&planning, (Variables){0})->entries = &never;
    return;
  }
  circuit->variable_count = network->sizes.count;
  circuit->sizes = memcpy(POOL_ARRAY(pool, uint32_t, network->sizes.count), layout->sizes,
                          network->sizes.count * sizeof(uint32_t));
  for (uint32_t turn = 0; turn < order.count; turn++) {
    planning.turns[order.at[turn]] = turn;
    VECTOR_PUSH(pool, circuit->buckets,
                (TableBucket){order.at[turn], .is_chosen = layout->is_chosen[order.at[turn]]});
  }
  for (uint32_t i = 0; i < network->potentials.count; i++)
    add_potential(&planning, network->potentials.at[i]);
  for (uint32_t turn = 0; turn < order.count; turn++)
    close_bucket(&planning, &circuit->buckets.at[turn]);
  for (uint32_t i = 0; i < layout->asked.count; i++)
    VECTOR_PUSH(pool, circuit->asked, in_domain(layout, layout->asked.at[i]));
  for (uint32_t i = 0; i < layout->selectors.count; i++) {
    Selector selector = layout->selectors.at[i];
    Domain domain = layout->domains[selector.variable];
    uint32_t *options = POOL_ARRAY(pool, uint32_t, domain.count);
    for (uint32_t value = 0; value < domain.count; value++)
      options[value] = selector.options[domain.at[value]];
    VECTOR_PUSH(pool, circuit->selectors, (Selector){selector.variable, options});
  }
}
