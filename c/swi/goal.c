// Reads a query from the terms that query/goal.pl makes.
#include "swi/session.h"
#include "swi/tuning.h"

// With repair, the second steps mend the input. Otherwise they are the evidence for a probability.
enum { GOAL_HEAD, GOAL_STEPS, GOAL_SECOND_STEPS, GOAL_PREFIX, GOAL_CONSTRAINT };
enum {
  OPTION_MODULE,
  OPTION_STRATEGY,
  OPTION_DISTINCT,
  OPTION_MAX_COST,
  OPTION_MARGIN,
  OPTION_MAX_DEPTH,
  OPTION_SECONDS,
  OPTION_THREADS,
  OPTION_MAX_EDGES,
  OPTION_BYTES,
  OPTION_ASSUMES,
  OPTION_CHECKS,
  OPTION_CHEAPEST_EDIT,
  OPTION_MINIMAL,
  OPTION_FLAT,
  OPTION_METHODS,
  OPTION_PROGRESS,
  OPTION_TRIAL
};

static bool is_number(Term term) { return term_is_integer(term) || term_name(term) == TERM_FLOAT; }

static Cost number_or(Term term, Cost otherwise) {
  return is_number(term) ? term_number(term) : otherwise;
}

static uint64_t count_up_to(Term term, uint64_t most) {
  return term_is_integer(term) && (uint64_t)term_integer(term) < most ? (uint64_t)term_integer(term)
                                                                      : most;
}

static void read_strategy(Query *query, Term strategy) {
  if (strategy == names.ordered)
    query->strategy = STRATEGY_ORDERED;
  if (strategy == names.exhaustive)
    query->strategy = STRATEGY_EXHAUSTIVE;
  if (term_name(strategy) == names.beam) {
    query->strategy = STRATEGY_BEAM;
    query->beam_width = (uint32_t)count_up_to(term_arg(strategy, 0), INT32_MAX / 2);
  }
}

static void read_options(Session *session, Term options) {
  Query *query = &session->query;
  Setting *setting = &query->setting;
  session->module = term_arg(options, OPTION_MODULE);
  read_strategy(query, term_arg(options, OPTION_STRATEGY));
  if (term_arg(options, OPTION_DISTINCT) == names.answer)
    query->judge.distinct = DISTINCT_ANSWER;
  if (term_arg(options, OPTION_DISTINCT) == names.proof)
    query->judge.distinct = DISTINCT_PROOF;
  if (term_is_compound(term_arg(options, OPTION_MINIMAL)))
    query->judge.precedents.pattern = term_arg(term_arg(options, OPTION_MINIMAL), 0);
  query->is_flat = term_integer(term_arg(options, OPTION_FLAT));
  session->reports_methods = term_integer(term_arg(options, OPTION_METHODS));
  session->host.builtins.traces_prices = term_integer(term_arg(options, OPTION_TRIAL));
  if (term_integer(term_arg(options, OPTION_PROGRESS)))
    session->control.next_report = control_now() + 1;
  query->max_cost = number_or(term_arg(options, OPTION_MAX_COST), COST_INFINITE);
  query->margin = number_or(term_arg(options, OPTION_MARGIN), COST_INFINITE);
  query->threads = (uint32_t)count_up_to(term_arg(options, OPTION_THREADS), UINT16_MAX);
  query->purpose = (term_integer(term_arg(options, OPTION_ASSUMES)) ? MODE_ASSUMES : 0) |
                   (session->keeper ? MODE_REPRICES : 0);
  setting->skips_checks = !term_integer(term_arg(options, OPTION_CHECKS));
  setting->max_depth = (uint32_t)count_up_to(term_arg(options, OPTION_MAX_DEPTH), UNBOUNDED);
  setting->max_edges = count_up_to(term_arg(options, OPTION_MAX_EDGES), UINT64_MAX);
  query->cheapest_edit = number_or(term_arg(options, OPTION_CHEAPEST_EDIT), COST_INFINITE);
  if (is_number(term_arg(options, OPTION_SECONDS)))
    query->deadline = control_now() + term_number(term_arg(options, OPTION_SECONDS));
  session->control.deadline = query->deadline;
  session->control.byte_limit = (size_t)count_up_to(term_arg(options, OPTION_BYTES), SIZE_MAX);
  if (session->control.bytes > session->control.byte_limit)
    control_fail(&session->control, FAULT_MEMORY_LIMIT);
}

static void read_goal(Session *session, term_t given) {
  Query *query = &session->query;
  Term goal = session->imported_goal = import_alone(&session->bridge, given);
  Pool *pool = query->setting.pool;
  uint32_t count = term_is_list(term_arg(goal, GOAL_SECOND_STEPS)) ? 2 : 1;
  Predicate *predicates = POOL_ARRAY(pool, Predicate, count);
  for (uint32_t i = 0; i < count; i++) {
    Clause *clause = POOL_NEW(pool, Clause);
    *clause = (Clause){&predicates[i], term_arg(goal, GOAL_HEAD),
                       .variable_count = term_variable_count(goal)};
    read_steps(pool, clause, term_arg(goal, GOAL_STEPS + i), TERM_NIL);
    predicates[i] = (Predicate){.helper = true,
                                .arity = term_arity(clause->head),
                                .module = session->module,
                                .name = names.v,
                                .clause_count = 1,
                                .clauses = clause,
                                .constraint = read_reference(term_arg(goal, GOAL_CONSTRAINT))};
  }
  link_batch(pool, pool, predicates, count);
  query->goal = &predicates[0];
  if (count > 1)
    *(isinf(query->cheapest_edit) ? &query->evidence : &query->mending_goal) = &predicates[1];
  query->prefix = term_arg(goal, GOAL_PREFIX);
}

void session_open(Session *session) {
  Setting *setting = &session->query.setting;
  setting->control = &session->control;
  setting->pool = pool_open(&session->control);
  setting->host = &session->host;
  store_open(&setting->store, setting->pool, true);
  setting->open_lists = (OpenLists){.pool = setting->pool, .store = &setting->store};
  setting->promises = (Promises){.pool = setting->pool, .store = &setting->store};
  bridge_open(&session->bridge, setting->pool, &setting->store);
  session_offer_host(session);
  read_options(session, import_alone(&session->bridge, session->options));
  params_open(&setting->params, &session->host, setting->pool, &setting->store);
}

void session_read_goal(Session *session, term_t goal) {
  read_goal(session, goal);
  session->goal_size = session->query.setting.store.count;
  query_start(&session->query);
}

static void begin_next_query(Session *session) {
  Query *query = &session->query;
  *query =
      (Query){query->setting, query->goal, .main = query->main, .goals_asked = query->goals_asked};
  note_tallies(&session->control);
  memset(session->control.tally, 0, sizeof session->control.tally);
  read_options(session, import_alone(&session->bridge, session->options));
}

void session_ask_again(Session *session) {
  begin_next_query(session);
  query_ask_again(&session->query);
}

bool session_change_goal(Session *session) {
  Query *query = &session->query;
  begin_next_query(session);
  uint64_t known = query->setting.store.count;
  read_goal(session, session->goal);
  session->goal_size = query->setting.store.count - known;
  return query_change_goal(query);
}

void session_start(Session *session) {
  session_open(session);
  session_read_goal(session, session->goal);
}
