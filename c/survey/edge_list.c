// Describes the edges of a chart for people to read, in the tuples that inspect/edges.pl
// takes apart.
#include "chart/work.h"
#include "check/check.h"
#include "survey/survey.h"

// Every edge of the chart, in the order of the agenda.
typedef struct {
  VECTOR(Edge *) edges;
} History;

static History *history_of(Chart *chart) {
  if (!chart->client_data)
    chart->client_data = POOL_NEW(chart->pool, History);
  return chart->client_data;
}

static void remember(Chart *chart, Edge *edge) {
  History *history = history_of(chart);
  VECTOR_PUSH(chart->pool, history->edges, edge);
}

static Term position_of(Store *store, Term position) {
  Term rest = position_rest(position);
  return rest == NO_TERM ? TERM_NIL : store_compound(store, TERM_TUPLE, 1, &rest);
}

static Term number_of(const Edge *edge) {
  return integer_term(edge && !edge_is_leaf(edge) ? edge->number : 0);
}

static Next kind_of_next(const Step *step) {
  if (step->kind == STEP_WORD)
    return NEXT_WORD;
  if (step->kind == STEP_DIF || step->kind == STEP_UNIFY || step->kind == STEP_PASS ||
      step_assumes(step))
    return NEXT_LITERAL;
  if (step->kind == STEP_ENTER || step->kind == STEP_LEAVE)
    return NEXT_PART;
  if (step->kind != STEP_CALL)
    return NEXT_GOAL;
  if (!step->callee || (step->callee->helper && !step->callee->gapped))
    return NEXT_PART;
  return step->grammar ? NEXT_NON_TERMINAL : NEXT_LITERAL;
}

static Term next_of(Chart *chart, const Step *step) {
  Next kind = kind_of_next(step);
  Term term = kind == NEXT_GOAL || step_assumes(step) ? step->goal : step->operands;
  if (step->kind == STEP_UNIFY || step->kind == STEP_PASS)
    term = term_arg(step[1].goal, 0);
  if (kind == NEXT_WORD)
    term = term_arg(term, 0);
  Term parts[] = {chart->setting->host->next_names[kind],
                  resolve(&chart->unifier, work_ref(chart, term))};
  return store_compound(chart->unifier.store, TERM_TUPLE, 2, parts);
}

static Role role_of(const Chart *chart, const Edge *edge, const Predicate *predicate) {
  if (edge->call == chart->root)
    return ROLE_GOAL;
  if (predicate->gapped)
    return ROLE_GAPPED;
  return predicate->non_terminal ? ROLE_NON_TERMINAL : ROLE_PREDICATE;
}

static void load_answer(Chart *chart, Edge *answer, Plan *plan) {
  *plan = (Plan){.clause = answer->links->clause};
  work_start(chart, answer->call, plan, answer->position, NULL);
  Ref values = ref_new(&chart->unifier, answer->term);
  for (uint32_t i = 0, taken = 0; taken < tuple_width(answer->term); i++)
    if (!mask_has(answer->call->erased, i))
      (void)unify(&chart->unifier, work_ref(chart, term_arg(plan->clause->head, i)),
                  ref_arg(values, taken++));
  work_take_conditions(chart, values, true);
}

static Term set_of(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < chart->held.count; i++) {
    const Held *held = &chart->held.at[i];
    Term pair[] = {resolve(unifier, held->literal), held->price};
    if (held->mark != TERM_NIL)
      cell_push(unifier, store_compound(unifier->store, TERM_TUPLE, 2, pair));
  }
  return cells_close(unifier, TERM_TUPLE, base);
}

// An item that holds a real list is at the list that its next word comes from. The words
// before a guard have not been passed until it commits.
static Term end_of(Chart *chart, const Edge *edge) {
  const Node *node = edge->node;
  if (edge->kind == EDGE_ITEM && node->step->kind == STEP_GUARD)
    return NO_TERM;
  if (edge->kind != EDGE_ITEM || node->step->kind != STEP_WORD ||
      plan_chains(node->plan, node->step))
    return edge->position;
  Term list = resolve(&chart->unifier, work_operand(chart, node->step, 1));
  return term_is_list(list) && edge->call->position != NO_TERM ? list : NO_TERM;
}

// A helper belongs to no module of the user's, so it is shown in the module of its next literal.
static Term module_of(const Edge *edge, const Predicate *predicate) {
  const Predicate *callee =
      edge->kind == EDGE_ITEM ? ((const Node *)edge->node)->step->callee : NULL;
  return predicate->helper && !predicate->gapped && callee ? callee->module : predicate->module;
}

static Term describe(Chart *chart, Edge *edge, bool was_used) {
  Unifier *unifier = &chart->unifier;
  Plan of_answer;
  if (edge->kind == EDGE_ANSWER)
    load_answer(chart, edge, &of_answer);
  else
    work_load(chart, edge);
  const Clause *clause = chart->work.plan->clause;
  const Predicate *predicate = clause->predicate;
  Term head = resolve(unifier, work_ref(chart, clause->head));
  Term next =
      edge->kind == EDGE_ANSWER ? TERM_NIL : next_of(chart, ((const Node *)edge->node)->step);
  Term parts[] = {integer_term(edge->number),
                  module_of(edge, predicate),
                  chart->setting->host->role_names[role_of(chart, edge, predicate)],
                  integer_term(clause_number(edge->call->subject, clause)),
                  head,
                  next,
                  position_of(unifier->store, edge->call->position),
                  position_of(unifier->store, end_of(chart, edge)),
                  store_float(unifier->store, edge->call->prefix + edge->inside),
                  set_of(chart),
                  number_of(edge->links->left),
                  number_of(edge->links->right),
                  number_of(edge->call->caller),
                  integer_term(was_used)};
  resolve_end(unifier);
  chart->work.plan = NULL;
  return store_compound(unifier->store, TERM_TUPLE, sizeof parts / sizeof *parts, parts);
}

static uint32_t least_rest(const History *history) {
  uint32_t least = UINT32_MAX;
  for (uint32_t i = 0; i < history->edges.count; i++) {
    Term position = position_rest(history->edges.at[i]->position);
    if (position != NO_TERM && term_size(position) < least)
      least = term_size(position);
  }
  return least;
}

// `rest` is the size of a position. Edges that end more than one word before it are left out.
static bool is_described(const Edge *edge, uint32_t rest) {
  Term words = position_rest(edge->position);
  if (words != NO_TERM && term_is_cons(words) && term_size(term_arg(words, 1)) > rest)
    return false;
  return edge->kind == EDGE_ITEM || (edge->kind == EDGE_ANSWER && !edge->call->by_prolog);
}

static Term describe_edges(Chart *chart, bool only_furthest) {
  const History *history = history_of(chart);
  uint32_t rest = only_furthest ? least_rest(history) : UINT32_MAX;
  uint32_t count = 0;
  for (uint32_t i = 0; i < history->edges.count; i++)
    if (is_described(history->edges.at[i], rest))
      history->edges.at[i]->number = ++count;
  bool *used = POOL_ARRAY(chart->pool, bool, count + 1);
  for (uint32_t i = 0; i < history->edges.count; i++)
    for (const Link *link = history->edges.at[i]->links; link; link = link->next)
      used[link->left ? link->left->number : 0] = true;
  Term *described = POOL_ARRAY(chart->pool, Term, count);
  for (uint32_t i = 0; i < history->edges.count; i++) {
    Edge *edge = history->edges.at[i];
    control_tick(chart->setting->control);
    if (edge->number > 0)
      described[edge->number - 1] = describe(chart, edge, used[edge->number]);
  }
  return store_compound(&chart->setting->store, TERM_TUPLE, count, described);
}

Term survey_edges(Query *query, bool failures) {
  static const Client historian = {check_negate, check_clauses_prove, check_refuses_for_good,
                                   .observe = remember};
  Mode mode = MODE_ASSUMES | MODE_INSPECTS | MODE_WHOLE_RULES |
              (failures ? MODE_SHOWS_FAILURES : MODE_SETS);
  query->client = &historian;
  return describe_edges(query_fill_chart(query, mode, 0), failures);
}
