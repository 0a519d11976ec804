// Gives the variables their values in the reverse of the order of elimination. The buckets then
// bound each partial choice, exactly if none had to be split (Kask and Dechter 2001).
#include "solve/method.h"
#include "solve/network.h"
#include "tables/pass.h"

typedef struct {
  Cost bound;
  Level level; // at which its value was seen to hold
} BucketStage;

typedef struct {
  Method method;
  Sat *sat;
  Network network;
  Variables order;
  BucketTree tree;
  Pass pass;               // in the tree's pool, which is its own
  uint32_t *first_buckets; // by variable
  VECTOR(Cost) costs;      // of the values of one
  uint64_t most_entries;
  Effort eliminated_at;
  AtomId *first_values; // by variable: the atom that says that it has value 0
  uint32_t *values;
  VECTOR(BucketStage) stages; // before the first variable, and after each
} Buckets;

static void add_variable(Buckets *buckets, VariableId variable, Literals *values) {
  Sat *sat = buckets->sat;
  values->count = 0;
  buckets->first_values[variable] = sat->vars.count;
  while (values->count < buckets->network.sizes.at[variable]) {
    Literal value = positive(sat_add_atom(sat));
    VECTOR_PUSH(sat->pool, *values, value);
  }
  sat_add(sat, values->at, values->count);
  sat_add_at_most_one(sat, values->at, values->count);
}

// A value holds just if one of its atoms does.
static void add_value_atoms(Buckets *buckets) {
  Sat *sat = buckets->sat;
  const Problem *problem = buckets->method.model->problem;
  Pool *scratch = pool_open(sat->pool->control);
  Literals values = {0};
  for (uint32_t i = 0; i < buckets->order.count; i++)
    add_variable(buckets, buckets->order.at[i], &values);
  Literals *members = POOL_ARRAY(scratch, Literals, sat->vars.count);
  for (AtomId atom = 0; atom < problem->graph.atoms.count; atom++) {
    Label label = buckets->network.labels[atom];
    if (!is_a_value(&problem->graph, &buckets->network, atom) ||
        buckets->first_values[label.variable] == 0)
      continue;
    AtomId value = buckets->first_values[label.variable] + label.value;
    sat_add_pair(sat, negative(atom), positive(value));
    VECTOR_PUSH(scratch, members[value], positive(atom));
  }
  for (AtomId value = 0; value < sat->vars.count; value++) {
    if (members[value].count == 0)
      continue;
    VECTOR_PUSH(scratch, members[value], negative(value));
    sat_add(sat, members[value].at, members[value].count);
  }
  pool_close(scratch);
}

static Effort effort_of(const Buckets *buckets) { return buckets->tree.reads / READS_PER_EFFORT; }

static void order_variables(Pool *pool, Buckets *buckets) {
  const Network *network = &buckets->network;
  uint32_t *sizes = POOL_ARRAY(pool, uint32_t, network->sizes.count);
  Hypergraph graph = {network->sizes.count, sizes, .widest = WIDEST_FACTOR};
  for (VariableId variable = 0; variable < network->sizes.count; variable++)
    sizes[variable] = network->is_needed[variable] ? network->sizes.at[variable] : 1;
  for (uint32_t i = 0; i < network->tables.count; i++)
    VECTOR_PUSH(pool, graph.scopes, network->tables.at[i].scope);
  buckets->order =
      decompose(pool, &graph, INFINITY, (double)effort_of(buckets) * TABLE_GROWTH).order;
}

static void eliminate(Buckets *buckets) {
  Sat *sat = buckets->sat;
  const Network *network = &buckets->network;
  BucketTree *tree = &buckets->tree;
  if (tree->pool)
    pool_close(tree->pool);
  *tree = tree_open(pool_open_under(sat->pool), network->sizes.at, network->sizes.count,
                    buckets->order);
  for (uint32_t i = 0; i < network->tables.count; i++)
    (void)tree_add_factor(tree, network->tables.at[i].scope);
  tree_plan(tree, (double)buckets->most_entries);
  buckets->pass = pass_open(tree->pool, tree, AS_LEAST_COSTS);
  for (uint32_t i = 0; i < network->tables.count; i++)
    buckets->pass.values[i] = network->tables.at[i].costs;
  pass_forward(&buckets->pass, true);
  Cost bound = network->constant;
  for (FactorId factor = 0; factor < tree->factors.count; factor++)
    bound += tree->factors.at[factor].scope.count == 0 ? buckets->pass.values[factor][0] : 0;
  for (uint32_t place = tree->buckets.count; place-- > 0;)
    buckets->first_buckets[tree->buckets.at[place].variable] = place;
  buckets->eliminated_at = sat->effort;
  buckets->stages.count = 0;
  VECTOR_PUSH(sat->pool, buckets->stages, (BucketStage){bound, 0});
  method_raise(&buckets->method, surely_below(bound));
}

static bool is_too_dear(const Buckets *buckets, Cost bound) {
  return isinf(bound) || surely_below(bound) > buckets->sat->bound;
}

// Gives the cheapest value that is not false, or NO_LITERAL if even that is too dear.
static Literal best_value(Buckets *buckets, VariableId variable, Cost *bound, bool *is_only) {
  const Network *network = &buckets->network;
  const Bucket *first = &buckets->tree.buckets.at[buckets->first_buckets[variable]];
  Cost before = VECTOR_LAST(buckets->stages).bound;
  VECTOR_RESERVE(buckets->sat->pool, buckets->costs, network->sizes.at[variable]);
  memset(buckets->costs.at, 0, network->sizes.at[variable] * sizeof(Cost));
  for (const Bucket *mini = first; mini < first + first->siblings; mini++) {
    before -=
        buckets->pass.values[mini->result][index_in(&buckets->tree, mini->result, buckets->values)];
    pass_add_costs(&buckets->pass, mini, buckets->values, buckets->costs.at);
  }
  uint32_t best = 0;
  uint32_t count = 0;
  for (uint32_t value = 0; value < network->sizes.at[variable]; value++) {
    if (sat_denies(buckets->sat, positive(buckets->first_values[variable] + value)))
      continue;
    Cost cost = before + buckets->costs.at[value];
    buckets->sat->effort += 16;
    if (!is_too_dear(buckets, cost) && (count++ == 0 || cost < *bound)) {
      *bound = cost;
      best = value;
    }
  }
  buckets->values[variable] = best;
  *is_only = count == 1;
  return count > 0 ? positive(buckets->first_values[variable] + best) : NO_LITERAL;
}

static void take_step(Buckets *buckets) {
  Sat *sat = buckets->sat;
  while (VECTOR_LAST(buckets->stages).level > sat->lowest)
    buckets->stages.count--;
  sat->lowest = UINT32_MAX;
  if (is_too_dear(buckets, VECTOR_LAST(buckets->stages).bound)) {
    sat_refute_decisions(sat);
    return;
  }
  if (buckets->stages.count > buckets->order.count) {
    (void)model_advance(buckets->method.model);
    return;
  }
  Cost bound = 0;
  bool is_only;
  Literal value = best_value(
      buckets, buckets->order.at[buckets->order.count - buckets->stages.count], &bound, &is_only);
  if (value == NO_LITERAL) {
    sat_refute_decisions(sat);
    return;
  }
  if (sat_is_open(sat, value) && is_only)
    sat_imply(sat, value);
  else if (sat_is_open(sat, value))
    sat_decide(sat, value);
  VECTOR_PUSH(sat->pool, buckets->stages, (BucketStage){bound, sat_level(sat)});
}

// Larger tables are made once the search has cost about as much as they will.
static void run(Method *method, Effort until) {
  Buckets *buckets = (Buckets *)method;
  if (!buckets->tree.pool) {
    eliminate(buckets);
  } else if (!tree_is_exact(&buckets->tree) && effort_of(buckets) < MOST_ELIMINATION_EFFORT &&
             buckets->most_entries < MOST_TABLE_ENTRIES &&
             buckets->sat->effort - buckets->eliminated_at > 2 * effort_of(buckets)) {
    buckets->most_entries *= TABLE_GROWTH;
    order_variables(buckets->sat->pool, buckets);
    eliminate(buckets);
  }
  (void)model_bind(method->model);
  while (method_goes_on(method, until))
    take_step(buckets);
}

Method *buckets_open(Pool *pool, Ledger *ledger) {
  const Problem *problem = ledger->problem;
  const Atom *conflict = &problem->graph.atoms.at[problem->graph.conflict];
  if (conflict->first_rule == conflict->end_rule || problem->graph.pairs.count > 0)
    return NULL;
  Pool *own = pool_open_under(pool);
  Model *model = model_open(own, ledger);
  Buckets *buckets = POOL_NEW(own, Buckets);
  *buckets = (Buckets){{model, .run = run}, model->sat, .most_entries = FIRST_TABLE_ENTRIES};
  Network *network = &buckets->network;
  if (sat_settle(model->sat))
    find_variables(own, model, network);
  if (network->sizes.count > 0) {
    hand_up_labels(model, network);
    find_nodes(own, model, network);
    find_factors(own, model, network);
    order_variables(own, buckets);
  }
  if (buckets->order.count == 0 || network->charged < problem->total / 2) {
    pool_close(own);
    return NULL;
  }
  buckets->first_values = POOL_ARRAY(own, AtomId, network->sizes.count);
  buckets->first_buckets = POOL_ARRAY(own, uint32_t, network->sizes.count);
  buckets->values = POOL_ARRAY(own, uint32_t, network->sizes.count);
  sat_backtrack(model->sat, 0);
  add_value_atoms(buckets);
  return &buckets->method;
}
