// Where only minimal sets are wanted, a diagram may hold them all in far less room than the clauses
// that a search needs to rule each out. They are then read off it in order of cost, and one pass
// over the rules finds the trees of 64 sets, one in each bit.
#include "solve/method.h"
#include "worlds/compiler.h"
#include "worlds/zdd.h"

enum { BATCH = 64, EFFORT_PER_NODE = 16 };

typedef struct Member {
  const struct Member *next;
  AtomId atom;
} Member;

// The sets that have these members, and then one of the family.
typedef struct {
  const Member *members;
  SetFamily rest;
} Branch;

typedef struct {
  Method method;
  Pool *pool;
  const Problem *problem;
  Contest *contest;
  Builder *builder; // that has won it
  Zdd zdd;
  Cost *least; // by family
  Heap branches;
  uint64_t *holds; // by literal
  uint64_t bit;
  Atoms set;
} Families;

static AtomId atom_at(const Families *families, BddLevel level) {
  return builder_coin(families->builder, level);
}

static Cost cost_with(const Families *families, ZddNode node) {
  return families->problem->graph.atoms.at[atom_at(families, node.level)].price +
         families->least[node.with];
}

static void offer(Families *families, Cost cost, Branch branch) {
  if (branch.rest != NO_SETS)
    heap_push(families->pool, &families->branches, cost,
              pool_copy(families->pool, &branch, sizeof branch));
}

static void begin_listing(Families *families, SetFamily all) {
  families->least = POOL_ARRAY(families->pool, Cost, families->zdd.nodes.count);
  families->least[NO_SETS] = COST_INFINITE;
  for (SetFamily family = ONLY_THE_EMPTY_SET + 1; family < families->zdd.nodes.count; family++) {
    ZddNode node = families->zdd.nodes.at[family];
    families->least[family] = cost_min(cost_with(families, node), families->least[node.without]);
  }
  offer(families, families->least[all], (Branch){NULL, all});
  families->method.stage = STAGE_LISTING;
}

static void compile(Families *families, Effort effort) {
  sat_spend(families->method.model->sat, effort);
  uint64_t nodes = effort / EFFORT_PER_NODE + 1;
  if (!families->builder) {
    families->builder = contest_run(families->contest, &nodes);
    if (!families->builder)
      return;
    zdd_open(&families->zdd, families->pool, builder_bdd(families->builder));
  }
  SetFamily all = zdd_minimal_sets(&families->zdd, builder_root(families->builder, 0),
                                   families->zdd.effort + nodes + 1);
  if (all != UNKNOWN_FAMILY)
    begin_listing(families, all);
}

static const Member *with_member(Families *families, const Member *members, ZddNode node) {
  Member *member = pool_take(families->pool, sizeof *member);
  *member = (Member){members, atom_at(families, node.level)};
  return member;
}

// Leaves the cheapest set of the next branch in `set`, and offers what departs from it.
static void take_set(Families *families) {
  Cost cost = heap_least(&families->branches);
  Branch branch = *(const Branch *)heap_pop(&families->branches);
  while (branch.rest != ONLY_THE_EMPTY_SET) {
    ZddNode node = families->zdd.nodes.at[branch.rest];
    Cost rise = cost_with(families, node) - families->least[node.without];
    Branch with = {with_member(families, branch.members, node), node.with};
    Branch without = {branch.members, node.without};
    offer(families, cost + fabs(rise), rise <= 0 ? without : with);
    branch = rise <= 0 ? with : without;
    sat_spend(families->method.model->sat, 16);
  }
  families->set.count = 0;
  for (const Member *member = branch.members; member; member = member->next)
    VECTOR_PUSH(families->pool, families->set, member->atom);
}

static uint64_t sets_that_fire(const Families *families, RuleId rule) {
  uint64_t sets = UINT64_MAX;
  EACH_LITERAL(literal, &families->problem->graph, rule)
    sets &= families->holds[*literal];
  return sets;
}

static void derive_all(Families *families) {
  const Graph *graph = &families->problem->graph;
  for (uint32_t i = 0; i < graph->atoms.count; i++) {
    AtomId atom = families->problem->index.components.members[i];
    uint64_t *holds = &families->holds[positive(atom)];
    *holds |= kind_of(graph, atom) == ATOM_SURCHARGE ? UINT64_MAX : 0;
    EACH_RULE(rule, graph, atom)
      *holds |= sets_that_fire(families, rule);
    families->holds[negative(atom)] = ~*holds;
  }
  sat_spend(families->method.model->sat, graph_size(graph));
}

static RuleId firing_rule(void *context, AtomId atom) {
  const Families *families = context;
  RuleId rule = families->problem->graph.atoms.at[atom].first_rule;
  while (!(sets_that_fire(families, rule) & families->bit))
    rule++;
  assert(rule < families->problem->graph.atoms.at[atom].end_rule);
  return rule;
}

// Only an equal set could rule out a minimal one.
static void list_batch(Families *families) {
  Model *model = families->method.model;
  uint32_t count = 0;
  memset(families->holds, 0, positive(families->problem->graph.atoms.count) * sizeof(uint64_t));
  while (count < BATCH && families->branches.slots.count > 0) {
    take_set(families);
    if (ledger_look_up(model->ledger, families->set) != SET_IS_NEW)
      continue;
    for (uint32_t i = 0; i < families->set.count; i++)
      families->holds[positive(families->set.at[i])] |= UINT64_C(1) << count;
    count++;
  }
  derive_all(families);
  for (uint32_t i = 0; i < count; i++) {
    families->bit = UINT64_C(1) << i;
    ledger_add(model->ledger, realize_choices(model, firing_rule, families), UINT32_MAX);
  }
  method_raise(&families->method, surely_below(heap_least(&families->branches)));
}

static void run(Method *method, Effort until) {
  Families *families = (Families *)method;
  if (method->stage == STAGE_PREPARING)
    compile(families, until - method->model->sat->effort);
  if (method->stage == STAGE_LISTING)
    list_batch(families);
}

// The coin of a variable is its atom. Each is a root too, so that it gets a level.
static Formula *formula_of(Pool *pool, const Problem *problem) {
  const Graph *graph = &problem->graph;
  Formula *formula = formula_open(pool);
  Signal *signals = POOL_ARRAY(pool, Signal, graph->atoms.count);
  VECTOR_PUSH(pool, formula->roots, NO_SIGNAL);
  for (AtomId atom = problem->surcharge_count; atom < graph->atoms.count; atom++) {
    Signal outcomes[] = {NO_SIGNAL, NO_SIGNAL};
    if (atom < problem->assumable_count) {
      formula_add_variable(formula, (RandomVariable){2, atom}, outcomes);
      VECTOR_PUSH(pool, formula->roots, outcomes[0]);
    }
    signals[atom] = outcomes[0];
  }
  formula_add_graph(formula, graph, &problem->index, signals);
  formula->roots.at[0] = formula_and(
      formula, (Signal[]){signals[graph->goal], signal_not(signals[graph->conflict])}, 2);
  return formula;
}

static bool wants_just_minimal_sets(const Ledger *ledger) {
  const Problem *problem = ledger->problem;
  bool wants = ledger->is_minimal && !ledger->is_exact && !problem->has_penalties &&
               !problem->index.has_cycle;
  for (AtomId atom = problem->surcharge_count; atom < problem->assumable_count && wants; atom++)
    wants = kind_of(&problem->graph, atom) == ATOM_HYPOTHESIS &&
            problem->graph.atoms.at[atom].is_minimal;
  return wants;
}

Method *families_open(Pool *pool, Ledger *ledger) {
  const Problem *problem = ledger->problem;
  if (!wants_just_minimal_sets(ledger))
    return NULL;
  Families *families = POOL_NEW(pool, Families);
  *families = (Families){{model_open_bare(pool, ledger), run, .stage = STAGE_PREPARING},
                         pool,
                         problem,
                         contest_open(formula_of(pool, problem), pool),
                         .holds = POOL_ARRAY(pool, uint64_t, positive(problem->graph.atoms.count))};
  return &families->method;
}
