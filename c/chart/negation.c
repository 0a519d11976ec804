// A negation that can see assumptions waits for the finished proof, unless its facts are known.
#include "chart/check.h"
#include "chart/deduce.h"

typedef struct Path {
  const Predicate *predicate;
  const struct Path *from;
} Path;

static void report_cycle(Chart *chart, Pool *pool, const Path *path) {
  VECTOR(const Predicate *) cycle = {0};
  for (; path; path = path->from)
    VECTOR_PUSH(pool, cycle, path->predicate);
  chart->setting->host->refuse_cycle(chart->setting->host, cycle.at, cycle.count);
}

static void refuse_recursion(Chart *chart, Node *node) {
  Pool *pool = pool_open(chart->setting->control);
  VECTOR(const Path *) paths = {0};
  Map seen = {0};
  Path start = {node->step->callee, NULL};
  VECTOR_PUSH(pool, paths, &start);
  for (uint32_t i = 0; i < paths.count; i++) {
    const Predicate *predicate = paths.at[i]->predicate;
    if (predicate == node->plan->clause->predicate)
      report_cycle(chart, pool, paths.at[i]);
    for (uint32_t j = 0; j < predicate->callee_count; j++) {
      const Predicate *callee = predicate->callees[j];
      if (callee->traits & TRAIT_NEGATES &&
          map_at(pool, &seen, map_key(callee), 0)->number++ == 0) {
        Path *path = pool_take(pool, sizeof *path);
        *path = (Path){callee, paths.at[i]};
        VECTOR_PUSH(pool, paths, path);
      }
    }
  }
  pool_close(pool);
  node->checked = true;
}

// What call/N reaches is unknown. With no variable to bind later, waiting changes nothing else.
static bool sees_assumptions(const Scope *scope, const Predicate *callee, Term arguments) {
  return scope_reaches_assumable(scope, callee) ||
         (callee->traits & TRAIT_INDIRECT && scope->has_leaves && term_is_ground(arguments));
}

bool process_negation(Chart *chart, Edge *item) {
  Node *node = (Node *)item->node;
  const Step *step = node->step;
  Setting *setting = chart->setting;
  work_load(chart, item);
  Term arguments = resolve_alone(&chart->unifier, work_ref(chart, step->operands));
  if (!sees_assumptions(&setting->scope, step->callee, arguments))
    return false;
  if (!is_in_full_view(chart, arguments))
    return true;
  if (!node->checked)
    refuse_recursion(chart, node);
  bool none_assumed = !chart_has(chart, MODE_ASSUMES) || setting->scope.marks.count == 0;
  if (chart_has(chart, MODE_CHECKS) || (none_assumed && term_is_ground(arguments))) {
    Term facts = chart->facts ? chart->facts : setting->store.empty_tuple;
    if (check_proves(setting, step->callee, arguments, facts, chart->nesting + 1))
      return true;
  } else {
    work_take_leaf(chart, leaf_for(chart, EDGE_NEGATION, step->callee, arguments, NO_TERM),
                   work_ref(chart, step->operands));
    if (chart_has(chart, MODE_SETS))
      hold_negation(chart, step);
  }
  (void)run_steps(chart, node->after);
  return true;
}
