// Chooses between the two ways to compile, and weighs the result.
#include <fenv.h>

#include "worlds/modules.h"
#include "worlds/tables.h"

// False if that takes more than `effort`, or more memory than there is.
static bool compile_to_diagram(Pool *pool, const Formula *formula, const Request *request,
                               uint64_t effort, Circuit *circuit) {
  Pool *scratch = pool_open(pool->control);
  Formula *own = formula_copy(scratch, formula);
  uint32_t decisions = circuit->diagram.decisions.count;
  VECTOR_PUSH(scratch, own->roots, request->given);
  for (uint32_t i = 0; i < request->asked.count; i++) {
    Signal joint = formula_and(own, (Signal[]){request->asked.at[i], request->given}, 2);
    VECTOR_PUSH(scratch, own->roots, joint);
  }
  bool is_done = compile_formula(own, pool, &circuit->diagram, effort);
  if (is_done) {
    Signal *roots = memcpy(POOL_ARRAY(pool, Signal, own->roots.count), own->roots.at,
                           own->roots.count * sizeof(Signal));
    make_lone_factor(pool, roots, circuit);
    circuit->joints = (Signals){roots + 1, request->asked.count, request->asked.count};
    pool->control->tally[TALLY_DIAGRAMS]++;
  } else {
    circuit->diagram.decisions.count = decisions;
  }
  pool_close(scratch);
  return is_done;
}

static Signals renamed(Pool *pool, Signals signals, const Signal *names) {
  Signals copy = {0};
  for (uint32_t i = 0; i < signals.count; i++)
    VECTOR_PUSH(pool, copy, signal_signed(names[signal_number(signals.at[i])], signals.at[i]));
  return copy;
}

// NULL if the formula has a loop that no tables can stand for.
static Layout *plan_tables(Pool *scratch, const Formula *formula, Request request, Pool *pool,
                           Diagram *diagram) {
  if (formula_has_loop(formula)) {
    Signal *names;
    formula = formula_unroll(scratch, formula, &names);
    if (!formula)
      return NULL;
    Request own = {renamed(scratch, (Signals){&request.given, 1, 1}, names).at[0],
                   .asked = renamed(scratch, request.asked, names)};
    for (uint32_t i = 0; i < request.options.count; i++)
      VECTOR_PUSH(scratch, own.options, renamed(scratch, request.options.at[i], names));
    request = own;
  }
  BeliefNetwork *network =
      make_network(scratch, find_cubes(scratch, formula, &request), pool, diagram);
  return lay_out(network, &request);
}

// A sent table has at most half the entries that its bucket goes through.
static bool fits(const Control *control, Decomposition decomposition, bool goes_back) {
  double bytes = sizeof(double) * (goes_back ? decomposition.entries / 2 + decomposition.largest
                                             : 1.5 * decomposition.largest);
  return decomposition.entries <= (double)MOST_MILLIONS_OF_ENTRIES * 1e6 &&
         bytes < (double)(control->byte_limit - control->bytes);
}

// A diagram is tried first for as long as the search for a better order could take.
static double share_of_diagram(Decomposition plan, bool is_first_order) {
  double ordering = (double)plan.effort * MOST_ORDERINGS * ENTRIES_PER_ORDERING_EFFORT;
  return (is_first_order ? fmin(plan.entries, ordering) : plan.entries) / ENTRIES_PER_NODE;
}

// The cost of tables is known before they are filled, and that of a diagram is not. But a diagram
// can be far smaller, as it is for most fault trees, so it gets a share of that cost to try.
Circuit *compile_circuit(Pool *pool, const Formula *formula, uint32_t coin_count, Request request) {
  Control *control = pool->control;
  Pool *scratch = pool_open(control);
  Circuit *circuit = POOL_NEW(pool, Circuit);
  *circuit = (Circuit){{.coin_count = coin_count},
                       .goes_back = request.goes_back || request.asked.count > 0};
  Layout *layout = CIRCUIT_LAYERS & 1 || request.options.count > 0
                       ? plan_tables(scratch, formula, request, pool, &circuit->diagram)
                       : NULL;
  Decomposition plan = {.entries = INFINITY};
  double tried = formula->inputs.count;
  bool is_done = false;
  for (int round = request.options.count > 0; round < 2 && !is_done; round++) {
    if (layout)
      plan = layout_decompose(layout, MOST_MILLIONS_OF_ENTRIES * 1e6, round == 0 ? 0 : INFINITY);
    bool is_needed = round > 0 && !fits(control, plan, circuit->goes_back);
    double effort = is_needed ? MOST_MILLIONS_OF_NODES * 1e6 : share_of_diagram(plan, round == 0);
    if (request.options.count == 0 && (is_needed || (CIRCUIT_LAYERS & 2 && effort > tried)))
      is_done = compile_to_diagram(pool, formula, &request, (uint64_t)effort, circuit);
    tried = fmax(tried, 2 * effort);
  }
  if (!is_done) {
    control->width = layout ? (uint32_t)log2(plan.largest + 1) : 0;
    control->tally[TALLY_TABLES]++;
    if (fits(control, plan, circuit->goes_back))
      make_buckets(pool, layout, circuit);
    else if (request.options.count == 0)
      control_fail(control, FAULT_TOO_WIDE);
    else
      circuit = NULL;
  }
  pool_close(scratch);
  return circuit;
}

const Diagram *circuit_diagram(const Circuit *circuit) { return &circuit->diagram; }

Pass circuit_open_pass(Pool *pool, const Circuit *circuit, Arithmetic arithmetic) {
  Pass pass = pass_open(pool, &circuit->tree, arithmetic);
  pass.is_chosen = circuit->is_chosen;
  for (FactorId factor = 0; factor < circuit->entries.count; factor++)
    pass.values[factor] = pool_borrow(pool, circuit->tree.factors.at[factor].size * sizeof(double));
  return pass;
}

Wide circuit_run_pass(Pass *pass, bool keeps_values) {
  const BucketTree *tree = pass->tree;
  Wide total = WIDE_ONE;
  pass_forward(pass, keeps_values);
  for (FactorId factor = 0; factor < tree->factors.count; factor++) {
    if (factor >= tree->given_count)
      total = wide_times(total, wide_in(pass, pass->scales[factor]));
    if (tree->factors.at[factor].scope.count == 0)
      total = wide_times(total, wide_in(pass, pass->values[factor][0]));
  }
  return total;
}

// False if some number was too small for the arithmetic.
static bool weigh_as(Arithmetic arithmetic, const Circuit *circuit, Pool *pool, const Wide *weights,
                     Wide *total, Wide *asked, Wide *derivatives) {
  Pass pass = circuit_open_pass(pool, circuit, arithmetic);
  (void)feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
  for (FactorId factor = 0; factor < circuit->entries.count; factor++) {
    const Signal *entries = circuit->entries.at[factor];
    for (size_t i = 0; i < circuit->tree.factors.at[factor].size; i++)
      pass.values[factor][i] = arithmetic == AS_WEIGHTS ? wide_value(weights[entries[i]])
                                                        : wide_cost(weights[entries[i]]);
  }
  *total = circuit_run_pass(&pass, asked || derivatives);
  for (size_t i = 0; derivatives && i < diagram_signals(&circuit->diagram); i++)
    derivatives[i] = WIDE_ZERO;
  if ((asked || derivatives) && !wide_is_zero(*total))
    pass_backward(&pass, circuit, weights, asked, derivatives);
  return arithmetic != AS_WEIGHTS || !fetestexcept(FE_UNDERFLOW | FE_OVERFLOW);
}

Wide circuit_weigh(const Circuit *circuit, Control *control, Wide *weights, Wide *asked,
                   Wide *derivatives) {
  assert(circuit->goes_back || !(asked || derivatives));
  diagram_weigh(&circuit->diagram, control, weights);
  for (Signal signal = 0; IS_CHECKING && signal < diagram_signals(&circuit->diagram); signal += 2)
    assert(fabs(wide_value(wide_plus(weights[signal], weights[signal_not(signal)])) - 1) < 1e-6);
  Wide total;
  bool is_done = false;
  for (Arithmetic arithmetic = WEIGHTS_FIRST ? AS_WEIGHTS : AS_COSTS; !is_done;
       arithmetic = AS_COSTS) {
    Pool *pool = pool_open(control);
    is_done = weigh_as(arithmetic, circuit, pool, weights, &total, asked, derivatives);
    pool_close(pool);
  }
  for (uint32_t i = 0; asked && i < circuit->joints.count && !wide_is_zero(total); i++)
    asked[i] = wide_over(weights[circuit->joints.at[i]], total);
  if (derivatives)
    diagram_derive(&circuit->diagram, control, weights, derivatives);
  return total;
}
