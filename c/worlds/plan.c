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

Decomposition layout_decompose(Layout *layout, double most, double filled) {
  const BeliefNetwork *network = layout->network;
  Hypergraph graph = {network->sizes.count, layout->sizes, layout->is_chosen,
                      .widest = WIDEST_FACTOR};
  for (uint32_t i = 0; i < network->potentials.count; i++)
    VECTOR_PUSH(network->pool, graph.scopes,
                open_variables(network->pool, layout, network->potentials.at[i].scope));
  if (!layout->is_impossible)
    layout->decomposition = decompose(network->pool, &graph, most, filled);
  return layout->decomposition;
}

Layout *lay_out(BeliefNetwork *network, const Request *request) {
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
  return layout;
}

static void add_potential(const Layout *layout, Potential potential, Circuit *circuit) {
  BucketTree *tree = &circuit->tree;
  const uint32_t *whole = layout->network->sizes.at;
  Variables scope = {0};
  uint32_t first = 0;
  for (uint32_t i = 0; i < potential.scope.count; i++) {
    VariableId variable = potential.scope.at[i];
    if (layout->sizes[variable] > 1)
      tree_insert_in_order(tree, &scope, variable);
    else
      first +=
          (uint32_t)(layout->domains[variable].at[0] * stride_in(whole, potential.scope, variable));
  }
  FactorId factor = tree_add_factor(tree, scope);
  size_t size = tree->factors.at[factor].size;
  uint32_t *entries = pool_take(tree->pool, size * sizeof *entries);
  entries[0] = first;
  for (uint32_t i = 0, count = 1; i < scope.count; i++) {
    Domain domain = layout->domains[scope.at[i]];
    count = spread_indexes(entries, count, domain.at, domain.count,
                           stride_in(whole, potential.scope, scope.at[i]));
  }
  for (size_t i = 0; i < size; i++)
    entries[i] = potential.entries[entries[i]];
  VECTOR_PUSH(tree->pool, circuit->entries, entries);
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

void make_lone_factor(Pool *pool, const Signal *entries, Circuit *circuit) {
  circuit->tree = tree_open(pool, NULL, 0, (Variables){0});
  (void)tree_add_factor(&circuit->tree, (Variables){0});
  VECTOR_PUSH(pool, circuit->entries, entries);
  tree_plan(&circuit->tree, INFINITY);
}

void make_buckets(Pool *pool, const Layout *layout, Circuit *circuit) {
  static const Signal never = SIGNAL_FALSE;
  const BeliefNetwork *network = layout->network;
  if (layout->is_impossible) {
    make_lone_factor(pool, &never, circuit);
    return;
  }
  uint32_t count = circuit->variable_count = network->sizes.count;
  Variables order = layout->decomposition.order;
  order.at = pool_copy(pool, order.at, order.count * sizeof(VariableId));
  circuit->is_chosen = pool_copy(pool, layout->is_chosen, count * sizeof(bool));
  circuit->tree =
      tree_open(pool, pool_copy(pool, layout->sizes, count * sizeof(uint32_t)), count, order);
  for (uint32_t i = 0; i < network->potentials.count; i++)
    add_potential(layout, network->potentials.at[i], circuit);
  tree_plan(&circuit->tree, INFINITY);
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
