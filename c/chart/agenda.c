// The chart's life and its main loop.
#include "chart/deduce.h"

Chart *chart_open(Setting *setting, const Client *client, Precisions *precisions, Mode mode) {
  Pool *pool = pool_open(setting->control);
  Chart *chart = pool_take(pool, sizeof *chart);
  *chart = (Chart){.setting = setting,
                   .client = client,
                   .precisions = precisions,
                   .pool = pool,
                   .mode = mode,
                   .limit = COST_INFINITE,
                   .reach = COST_INFINITE,
                   .beyond = COST_INFINITE,
                   .off_beam = COST_INFINITE,
                   .link_margin = COST_INFINITE,
                   .path_margin = COST_INFINITE,
                   .scope_version = setting->scope.version};
  chart->erases = chart->hides_trees = precisions->hides_trees && may_hide_trees(chart);
  unifier_open(&chart->unifier, pool, &setting->store);
  return chart;
}

void chart_close(Chart *chart) { pool_close(chart->pool); }

// Once the chart is no longer valid, steps leave out work. So the call that was in hand may lack
// answers, and so may those that wait for it.
void finish_step(Chart *chart, Call *call) {
  if (chart->unifier.met_hidden != NO_TERM)
    show_what_was_met(chart, call);
  call->is_spoilt |= chart->is_refined;
}

static void predict_new_calls(Chart *chart) {
  while (chart->unpredicted.count > 0 && !chart->is_refined) {
    Call *call = VECTOR_POP(chart->unpredicted);
    control_tick(chart->setting->control);
    predict(chart, call, call->subject, NULL);
    finish_step(chart, call);
  }
}

static Call *ask(Chart *chart, Call key) {
  key.depth = chart_has(chart, MODE_DEPTHS) ? chart->setting->max_depth : UNBOUNDED;
  key.carries_set = chart_has(chart, MODE_SETS);
  if (key.arguments == NO_TERM) {
    bool keeps = chart_has(chart, MODE_GOAL_ANSWERS);
    key.erased = key.unpassed = keeps ? 0 : ALL_ARGUMENTS;
    key.arguments = distinct_variables(chart, keeps ? ((const Predicate *)key.subject)->arity : 0);
  }
  bool is_new;
  Call *call = call_for(chart, &key, &is_new);
  if (is_new)
    VECTOR_PUSH(chart->pool, chart->unpredicted, call);
  return call;
}

Call *chart_ask(Chart *chart, const Predicate *predicate, Term arguments) {
  return ask(chart, (Call){predicate, .arguments = arguments});
}

Call *chart_pose_as(Chart *chart, Question question, Polarity polarity) {
  Term arguments = question_arguments(&chart->setting->store, question);
  return ask(chart,
             (Call){question.predicate, .arguments = arguments, .polarity = (uint8_t)polarity});
}

void chart_start(Chart *chart, const Predicate *predicate, Term arguments) {
  chart->root = chart_ask(chart, predicate, arguments);
  predict_new_calls(chart);
}

void chart_start_without_words(Chart *chart, const Predicate *predicate) {
  chart->root = ask(chart, (Call){predicate, TERM_NIL, distinct_variables(chart, 0),
                                  own_arguments(predicate), .unpassed = own_arguments(predicate)});
}

// A later goal's assumptions could be reused by the calls that there are.
bool chart_may_go_on(const Chart *chart) {
  return chart_is_valid(chart) && chart_has(chart, MODE_WIRES) && isinf(chart->beyond) &&
         !chart->setting->scope.has_reuse && !(chart->setting->scope.traits & TRAIT_READS_LATTICE);
}

void chart_change_goal(Chart *chart, const Predicate *goal) {
  assert(chart_may_go_on(chart) && isinf(chart_frontier(chart)));
  chart->answers.count = 0;
  chart->now = chart->active = 0;
  chart->has_answer = false;
  chart_start(chart, goal, NO_TERM);
  chart->effort = 0;
}

void chart_give_up(Chart *chart, Mode wanted) { chart->wanted |= wanted; }

static bool is_finite(const Predicate *predicate) {
  return predicate->height != UNBOUNDED && !(predicate->traits & TRAIT_INDIRECT);
}

// A chart of leaves is filled before it is read, so its order matters only for being fair to each
// recursion. Whatever neither enters nor leaves one is done at once, while it is in the cache.
static bool is_urgent(const Chart *chart, const Edge *edge) {
  if (!chart_has(chart, MODE_WIRES))
    return false;
  if (edge->kind == EDGE_ANSWER)
    return edge->call->by_prolog || is_finite(edge->call->subject);
  if (edge->kind != EDGE_ITEM)
    return false;
  const Step *step = ((const Node *)edge->node)->step;
  return step->kind == STEP_CALL ? (step->callee ? is_finite(step->callee) : step_assumes(step))
                                 : step->kind != STEP_WORD && step->kind != STEP_LEAVE;
}

void chart_schedule(Chart *chart, Edge *edge, Cost cost) {
  if (cost > chart->now && !chart_has(chart, MODE_UNORDERED))
    heap_push(chart->pool, &chart->later, cost, edge);
  else if (is_urgent(chart, edge))
    VECTOR_PUSH(chart->pool, chart->urgent.edges, edge);
  else
    VECTOR_PUSH(chart->pool, chart->queue.edges, edge);
}

// All edges of one cost move to the queue together, so that none of them starves.
Edge *chart_next_edge(Chart *chart) {
  if (!queue_is_empty(&chart->urgent))
    return queue_take(&chart->urgent);
  if (queue_is_empty(&chart->queue)) {
    if (chart->later.slots.count == 0)
      return NULL;
    chart->now = heap_least(&chart->later);
    chart->now += cost_slack(chart->now);
    while (chart->later.slots.count > 0 && heap_least(&chart->later) <= chart->now) {
      Edge *edge = heap_pop(&chart->later);
      VECTOR_PUSH(chart->pool, chart->queue.edges, edge);
    }
    if (chart->later.slots.count > 0)
      __builtin_prefetch(chart->later.slots.at[0].entry);
  }
  return queue_take(&chart->queue);
}

Cost chart_link_frontier(const Chart *chart) {
  Cost least = COST_INFINITE;
  for (uint32_t i = 0; chart->has_dropped_links && i < chart->answers.count; i++)
    least = cost_min(least, chart->answers.at[i]->inside + chart->link_margin);
  return least;
}

Cost chart_frontier(const Chart *chart) {
  if (!queue_is_empty(&chart->queue) || !queue_is_empty(&chart->urgent))
    return cost_min(chart->now, chart->beyond);
  return cost_min(heap_least(&chart->later), chart->beyond);
}

static void process(Chart *chart, Edge *edge) {
  switch (edge->kind) {
  case EDGE_ITEM:
    process_item(chart, edge);
    break;
  case EDGE_TRIE_ITEM:
    run_trie(chart, edge->call, edge->node, edge->position, edge);
    break;
  case EDGE_TAIL:
    predict(chart, edge->call, edge->node, edge);
    break;
  case EDGE_MORE:
    process_more(chart, edge);
    break;
  case EDGE_TOLL:
    pass_toll(chart, edge);
    break;
  case EDGE_OFFER:
    process_answer(chart, edge->call, (Edge *)edge->node);
    break;
  default:
    process_answer(chart, edge->call, edge);
  }
}

static bool is_within_depth(Chart *chart, Edge *edge) {
  const Link *link = edge->links;
  uint32_t before = link && link->left ? link->left->height : 0;
  uint32_t below = link && link->right ? link->right->height + 1U : 0;
  edge->height = (uint16_t)(before > below ? before : below);
  uint32_t depth = edge->call->level + edge->height + 1U;
  if (depth >= chart->setting->max_depth || depth >= INT16_MAX)
    chart_give_up(chart, MODE_DEPTHS);
  return chart_is_valid(chart);
}

bool chart_has_reached(const Chart *chart, Cost cost) {
  return queue_is_empty(&chart->urgent) && queue_is_empty(&chart->queue) &&
         chart->later.slots.count > 0 && heap_least(&chart->later) > cost;
}

ChartState chart_run(Chart *chart, uint64_t effort, bool until_answer) {
  predict_new_calls(chart);
  while (chart_is_valid(chart)) {
    if (chart->effort >= effort || chart_has_reached(chart, chart->reach))
      return CHART_PAUSED;
    Edge *edge = chart_next_edge(chart);
    if (!edge)
      return CHART_FULL;
    if (edge->popped || (chart->beam_width > 0 && !beam_keeps(chart, edge)))
      continue;
    edge->popped = true;
    chart->active = edge->call->prefix + edge->inside;
    if (chart_watches_depths(chart) && !is_within_depth(chart, edge))
      break;
    control_tick(chart->setting->control);
    if (chart->client->observe)
      chart->client->observe(chart, edge);
    process(chart, edge);
    finish_step(chart, edge->call);
    predict_new_calls(chart);
    if (edge->kind == EDGE_ANSWER && edge->call == chart->root) {
      chart->has_answer = true;
      if (until_answer && chart_is_valid(chart))
        return CHART_PAUSED;
    }
  }
  return CHART_GAVE_UP;
}
