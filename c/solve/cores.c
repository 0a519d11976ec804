// Core-guided search (Andres and others 2012). It assumes that no weight is paid. A core of those
// assumptions raises the bound by its least weight, and gets a counter, whose outputs take over
// that weight for the second true member and each further one.
//
// Cores of unlike weights leave slivers, and in the end each gains next to nothing. The
// search then goes on under the ceiling, on the weights that the cores have left.
#include "solve/method.h"

// Output `i` holds if more than `i` of its inputs do (Bailleux and Boufkhad 2003).
typedef struct Counter {
  struct Counter *left;
  struct Counter *right;
  uint32_t size;
  Literals outputs;
  Cost weight;
} Counter;

typedef struct {
  Method method;
  Sat *sat;
  VECTOR(Cost) weights;       // by atom
  VECTOR(Counter *) counters; // by atom: the one whose last output it is
  VECTOR(Counter *) due;      // for another output, once the assumptions can hold
  Cost bound;
  Cost stratum; // lighter weights are not assumed away yet
  Literals soft;
  uint32_t swept; // of those: the cores that propagation finds in them have been taken
  uint32_t width; // of the stretch after them that is assumed; UINT32_MAX once all are
  Literals core;
  bool is_assumed;
  bool knows_opposites;
  bool uses_ceiling;
  uint32_t restart_at;
  uint32_t restarts;
} Cores;

static Counter *new_counter(Pool *pool, const Literal *inputs, uint32_t size) {
  Counter *counter = POOL_NEW(pool, Counter);
  counter->size = size;
  if (size == 1) {
    counter->outputs = (Literals){pool_take(pool, sizeof(Literal)), 1, 1};
    counter->outputs.at[0] = inputs[0];
  } else {
    counter->left = new_counter(pool, inputs, size / 2);
    counter->right = new_counter(pool, inputs + size / 2, size - size / 2);
  }
  return counter;
}

static void extend_counter(Sat *sat, Counter *counter, uint32_t count) {
  count = count < counter->size ? count : counter->size;
  if (counter->outputs.count >= count)
    return;
  extend_counter(sat, counter->left, count);
  extend_counter(sat, counter->right, count);
  const Literals *left = &counter->left->outputs;
  const Literals *right = &counter->right->outputs;
  for (uint32_t sum = counter->outputs.count + 1; sum <= count; sum++) {
    Literal output = positive(sat_add_atom(sat));
    VECTOR_PUSH(sat->pool, counter->outputs, output);
    for (uint32_t i = sum > right->count ? sum - right->count : 0; i <= sum && i <= left->count;
         i++) {
      Literal clause[3] = {output};
      uint32_t size = 1;
      if (i > 0)
        clause[size++] = negated(left->at[i - 1]);
      if (i < sum)
        clause[size++] = negated(right->at[sum - i - 1]);
      sat_add(sat, clause, size);
    }
  }
}

static void add_due_outputs(Cores *cores) {
  Sat *sat = cores->sat;
  sat_backtrack(sat, 0);
  while (cores->due.count > 0) {
    Counter *counter = VECTOR_POP(cores->due);
    extend_counter(sat, counter, counter->outputs.count == 0 ? 2 : counter->outputs.count + 1);
    AtomId atom = atom_of(VECTOR_LAST(counter->outputs));
    while (cores->weights.count <= atom) {
      VECTOR_PUSH(sat->pool, cores->weights, 0);
      VECTOR_PUSH(sat->pool, cores->counters, NULL);
    }
    cores->weights.at[atom] = counter->weight;
    cores->counters.at[atom] = counter->outputs.count < counter->size ? counter : NULL;
    VECTOR_PUSH(sat->pool, cores->soft, negative(atom));
  }
}

static bool is_spent(const Cores *cores, Literal soft) {
  return cores->weights.at[atom_of(soft)] == 0 || sat_holds(cores->sat, soft);
}

static void begin_sweep(Cores *cores) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < cores->soft.count; i++)
    if (!is_spent(cores, cores->soft.at[i]))
      cores->soft.at[kept++] = cores->soft.at[i];
  cores->soft.count = kept;
  cores->swept = 0;
  cores->width = UINT32_MAX;
}

// The assumptions are those of `soft` that are heavy enough. After a core only the next stretch of
// them is assumed, so that one sweep finds all the cores that share no member.
static void assume_stratum(Cores *cores) {
  Sat *sat = cores->sat;
  const Literals *soft = &cores->soft;
  sat_assume(sat, NULL, 0);
  if (cores->swept >= soft->count || cores->width == UINT32_MAX)
    begin_sweep(cores);
  uint32_t first = cores->swept;
  uint32_t end = soft->count - first > cores->width ? first + cores->width : soft->count;
  for (uint32_t i = first; i < end; i++)
    if (!is_spent(cores, soft->at[i]) && cores->weights.at[atom_of(soft->at[i])] >= cores->stratum)
      VECTOR_PUSH(sat->pool, sat->assumptions, soft->at[i]);
  cores->is_assumed = true;
  sat_spend(sat, 2 * (Effort)(end - first));
}

static void sweep_past_core(Cores *cores) {
  const Sat *sat = cores->sat;
  while (sat->core.count > 0 && cores->swept < cores->soft.count &&
         cores->soft.at[cores->swept] != VECTOR_LAST(sat->core))
    cores->swept++;
  cores->width = FIRST_STRETCH;
}

static void widen_stretch(Cores *cores) {
  bool is_last = cores->soft.count - cores->swept <= cores->width;
  cores->width = is_last ? UINT32_MAX : 4 * cores->width;
  cores->is_assumed = false;
}

// False if every weight is assumed away already.
static bool lower_stratum(Cores *cores) {
  Cost heaviest = 0;
  for (uint32_t i = 0; i < cores->soft.count; i++) {
    Cost weight = cores->weights.at[atom_of(cores->soft.at[i])];
    heaviest = weight < cores->stratum ? cost_max(heaviest, weight) : heaviest;
  }
  cores->stratum = heaviest / STRATUM_DIVISOR;
  return heaviest > 0;
}

static void copy_core(Cores *cores) {
  cores->core.count = 0;
  for (uint32_t i = 0; i < cores->sat->core.count; i++)
    VECTOR_PUSH(cores->sat->pool, cores->core, cores->sat->core.at[i]);
}

// Tries the core's members in another order, in which fewer of them may be enough for a conflict.
static void shrink_core(Cores *cores) {
  Sat *sat = cores->sat;
  copy_core(cores);
  for (uint32_t before = UINT32_MAX; cores->core.count > 2 && cores->core.count < before;) {
    before = cores->core.count;
    sat_assume(sat, cores->core.at, cores->core.count);
    if (!sat_settle(sat) && !sat->is_unsatisfiable)
      copy_core(cores);
  }
  sat_assume(sat, NULL, 0);
}

// False if it may leave slivers of weight.
static bool relax_core(Cores *cores) {
  Sat *sat = cores->sat;
  Literals *core = &cores->core;
  Cost least = COST_INFINITE;
  Cost most = 0;
  for (uint32_t i = 0; i < core->count; i++) {
    core->at[i] = negated(core->at[i]);
    least = cost_min(least, cores->weights.at[atom_of(core->at[i])]);
    most = cost_max(most, cores->weights.at[atom_of(core->at[i])]);
  }
  for (uint32_t i = 0; i < core->count; i++) {
    AtomId atom = atom_of(core->at[i]);
    Cost left = cores->weights.at[atom] - least;
    cores->weights.at[atom] = left > cost_slack(least) / 64 ? left : 0;
    if (cores->counters.at[atom])
      VECTOR_PUSH(sat->pool, cores->due, cores->counters.at[atom]);
    cores->counters.at[atom] = NULL;
  }
  sat_add(sat, core->at, core->count);
  if (core->count > 1) {
    Counter *counter = new_counter(sat->pool, core->at, core->count);
    counter->weight = least;
    VECTOR_PUSH(sat->pool, cores->due, counter);
  }
  cores->bound += least;
  cores->is_assumed = false;
  sat->pool->control->tally[TALLY_CORES]++;
  return most - least <= cost_slack(most) ||
         most <= COARSE_WEIGHT * cores->method.model->problem->grain;
}

// The intervals between restarts grow as 1, 2, 1, 4, 1, 2, 1, 8. There are none under a ceiling,
// where everything must be searched anyway and a restart only loses work.
static bool take_step(Cores *cores) {
  Sat *sat = cores->sat;
  if (sat->conflicts >= cores->restart_at && !cores->uses_ceiling) {
    uint32_t turn = ++cores->restarts;
    cores->restart_at = sat->conflicts + CONFLICTS_PER_RESTART * (turn & -turn);
    sat_backtrack(sat, 1);
  }
  AtomId active = sat_most_active(sat);
  if (active == NO_ATOM)
    return model_advance(cores->method.model);
  sat_decide(sat, sat->vars.at[active].was_true ? positive(active) : negative(active));
  return false;
}

// With every weight assumed away, what was found is the cheapest, whatever rounding says.
static void after_solution(Cores *cores) {
  Model *model = cores->method.model;
  if (cores->due.count > 0) {
    add_due_outputs(cores);
    cores->is_assumed = false;
  } else if (cores->stratum > 0 && lower_stratum(cores)) {
    cores->is_assumed = false;
  } else if (!model->is_exact) {
    ledger_raise(model->ledger, heap_least(&model->ledger->waiting));
  }
}

static void turn_to_ceiling(Cores *cores) {
  add_due_outputs(cores);
  sat_set_budget(cores->sat, 1, cores->weights.at, cores->weights.count, cores->bound);
  cores->uses_ceiling = true;
}

static bool gains_too_little(const Cores *cores) {
  Cost gap = cores->method.model->ledger->cheapest - cores->bound;
  return cores->sat->conflicts > CONFLICTS_BEFORE_CEILING && !isinf(gap) &&
         gap > MOST_CORES_TO_GO * cores->stratum;
}

static void find_cores(Cores *cores, Effort until) {
  Sat *sat = cores->sat;
  Ledger *ledger = cores->method.model->ledger;
  while (!ledger_round_is_over(ledger) && sat->effort < until && !cores->uses_ceiling) {
    if (sat->conflicts >= CONFLICTS_BEFORE_OPPOSITES && !cores->knows_opposites) {
      model_separate_opposites(cores->method.model);
      cores->knows_opposites = true;
      cores->is_assumed = false;
    }
    if (!cores->is_assumed)
      assume_stratum(cores);
    if (model_settle(cores->method.model)) {
      if (cores->width != UINT32_MAX)
        widen_stretch(cores);
      else if (take_step(cores))
        after_solution(cores);
      continue;
    }
    sweep_past_core(cores);
    shrink_core(cores);
    if (sat->is_unsatisfiable)
      cores->bound = COST_INFINITE;
    else if (!relax_core(cores) && (ledger->given.count > 0 || gains_too_little(cores)))
      turn_to_ceiling(cores);
    method_raise(&cores->method, cores->bound);
  }
}

static void run(Method *method, Effort until) {
  Cores *cores = (Cores *)method;
  find_cores(cores, until);
  if (!cores->uses_ceiling)
    return;
  (void)model_bind(method->model);
  while (method_goes_on(method, until))
    (void)take_step(cores);
}

Method *cores_open(Pool *pool, Ledger *ledger) {
  const Problem *problem = ledger->problem;
  Cores *cores = POOL_NEW(pool, Cores);
  Model *model = model_open(pool, ledger);
  *cores = (Cores){{model, .run = run},
                   model->sat,
                   .bound = problem->base,
                   .stratum = COST_INFINITE,
                   .width = UINT32_MAX};
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    VECTOR_PUSH(pool, cores->weights, problem->weights[atom]);
    VECTOR_PUSH(pool, cores->counters, NULL);
    VECTOR_PUSH(pool, cores->soft, negative(atom));
  }
  return &cores->method;
}
