// Where no tree can pay anything twice and nothing can refuse one, surcharges only add. Each tree
// is then an earlier one with one more departure from the cheapest rules.
#include <stdlib.h>

#include "base/lawler.h"
#include "solve/method.h"

typedef struct {
  Cost surcharge;
  RuleId rule;
} Alternative;
typedef VECTOR(Alternative) Alternatives;

typedef struct {
  Method method;
  Pool *pool;
  Alternatives *alternatives; // by atom, cheapest first
  Lawler lawler;              // an option is a rank among them
  bool is_exact;              // as the ledger was when the listing began
} Departures;

static int cheapest_first(const void *a, const void *b) {
  const Alternative *left = a;
  const Alternative *right = b;
  if (left->surcharge != right->surcharge)
    return left->surcharge < right->surcharge ? -1 : 1;
  return (left->rule > right->rule) - (left->rule < right->rule);
}

static Alternatives alternatives_of(Departures *departures, AtomId atom) {
  const Problem *problem = departures->method.model->problem;
  Alternatives *all = &departures->alternatives[atom];
  if (all->count > 0)
    return *all;
  EACH_RULE(rule, &problem->graph, atom) {
    Cost surcharge = 0;
    EACH_LITERAL(literal, &problem->graph, rule)
      surcharge += problem->estimates[atom_of(*literal)];
    if (!isinf(surcharge))
      VECTOR_PUSH(departures->pool, *all, (Alternative){surcharge, rule});
  }
  assert(all->count > 0);
  qsort(all->at, all->count, sizeof *all->at, cheapest_first);
  return *all;
}

static RuleId choose_rule(void *context, AtomId atom) {
  Departures *departures = context;
  Alternatives all = alternatives_of(departures, atom);
  const Departure *made = lawler_choose(&departures->lawler);
  uint32_t rank = made ? made->option : 0;
  if (rank + 1 < all.count)
    lawler_branch(&departures->lawler, made ? made->base : departures->lawler.present, rank + 1,
                  all.at[rank + 1].surcharge - all.at[0].surcharge);
  return all.at[rank].rule;
}

static void begin(Departures *departures) {
  const Model *model = departures->method.model;
  departures->is_exact = model->ledger->is_exact;
  departures->lawler.waiting.slots.count = 0;
  if (!isinf(model->problem->estimates[model->problem->graph.goal]))
    lawler_offer(&departures->lawler, (Departure){0});
}

static void run(Method *method, Effort until) {
  Departures *departures = (Departures *)method;
  Ledger *ledger = method->model->ledger;
  if (departures->is_exact != ledger->is_exact)
    begin(departures);
  while (!ledger_has_next(ledger) && !isinf(ledger->bound) && method->model->sat->effort < until) {
    if (!lawler_next(&departures->lawler)) {
      ledger_raise(ledger, COST_INFINITE);
      return;
    }
    const Solution *solution = realize_choices(method->model, choose_rule, departures);
    if (solution->cost + 8 * cost_slack(solution->cost) >= ledger->bound &&
        (!ledger->is_exact || ledger_look_up(ledger, solution->assumables) == SET_IS_NEW))
      ledger_add(ledger, solution, 0);
    method_raise(method, solution->cost);
  }
}

static bool only_adds(const Problem *problem) {
  const Graph *graph = &problem->graph;
  bool adds = !problem->needs_exactness && !problem->index.has_cycle;
  for (AtomId atom = problem->surcharge_count; atom < graph->atoms.count && adds; atom++) {
    uint32_t rules = graph->atoms.at[atom].end_rule - graph->atoms.at[atom].first_rule;
    if (is_assumable(graph, atom))
      adds = problem->weights[atom] == 0;
    else
      adds = atom == graph->conflict ? rules == 0
                                     : kind_of(graph, atom) == ATOM_DERIVED &&
                                           (rules <= 1 || !problem->is_shared[atom]);
  }
  for (uint32_t i = 0; i < graph->bodies.count && adds; i++)
    adds = !is_negative(graph->bodies.at[i]);
  return adds;
}

Method *departures_open(Pool *pool, Ledger *ledger) {
  if (!only_adds(ledger->problem))
    return NULL;
  Departures *departures = POOL_NEW(pool, Departures);
  *departures = (Departures){{model_open_bare(pool, ledger), .run = run},
                             pool,
                             .alternatives =
                                 POOL_ARRAY(pool, Alternatives, ledger->problem->graph.atoms.count),
                             .lawler = {.pool = pool}};
  begin(departures);
  return &departures->method;
}
