#include "swi/solving.h"

#include "swi/fault.h"
#include "swi/keeper.h"

// A solution that has been found is handed over, however late.
static void find_solution(void *argument) {
  Session *session = argument;
  if (!session->query.goal)
    session_start(session);
  session->has_result = query_next(&session->query);
  if (!session->has_result)
    return;
  Seconds deadline = session->control.deadline;
  session->control.deadline = 0;
  bridge_check(&session->bridge, PL_unify(session->result, export_solution(session)));
  session->control.deadline = deadline;
}

static void expire(void *argument) { query_expire(&((Session *)argument)->query); }

static Fault find_solution_in_time(Session *session) {
  Fault fault = session_run(session, find_solution);
  if (fault != FAULT_TIME || !session->query.judge.setting)
    return fault;
  if (!session->query.is_over) {
    fault = session_run(session, expire);
    if (fault == FAULT_NONE || fault == FAULT_TIME)
      fault = session_run(session, find_solution);
  }
  session->has_result &= fault == FAULT_NONE;
  if (session->has_result || (fault != FAULT_NONE && fault != FAULT_TIME))
    return fault;
  return session->query.judge.given == 0 ? FAULT_TIME : FAULT_NONE;
}

// A fault or the deadline may have stopped the chart in the middle of a step.
static bool may_be_kept(Session *session, Fault fault) {
  Query *query = &session->query;
  if (fault != FAULT_NONE || (query->deadline > 0 && control_now() >= query->deadline))
    return false;
  const Chart *chart = query_set_aside(query);
  return chart && chart_may_be_repriced(chart) && session->control.bytes <= session->allowance;
}

static void release(Session *session, Fault fault) {
  Keeper *keeper = session->keeper;
  if (!keeper) {
    session_free(session);
    return;
  }
  if (!may_be_kept(session, fault))
    keeper_empty(keeper);
  keeper_leave(keeper);
}

static foreign_t give_next(Session *session, term_t goal, term_t solution, control_t context) {
  if (PL_foreign_control(context) == PL_PRUNED) {
    release(session, FAULT_NONE);
    return true;
  }
  session->goal = goal;
  session->result = solution;
  Fault fault = find_solution_in_time(session);
  bool found = fault == FAULT_NONE && session->has_result;
  if (found && query_may_have_more(&session->query))
    PL_retry_address(session);
  release(session, fault);
  return found || raise_fault(fault);
}

// '$abduce_solve'(+Goal, +Options, -Solution) is nondet
static foreign_t solve(term_t goal, term_t options, term_t solution, control_t context) {
  Session *session = PL_foreign_control(context) == PL_FIRST_CALL
                         ? session_new(goal, options)
                         : PL_foreign_context_address(context);
  return session ? give_next(session, goal, solution, context) : raise_fault(FAULT_MEMORY);
}

static void ask_again(void *argument) { session_ask_again(argument); }

typedef struct {
  Term box;
  double value;
} Change;

// Each float is found before any is changed, since one may get the value that another had.
static void change_prices(void *argument) {
  Session *session = argument;
  Store *store = &session->query.setting.store;
  Pool *pool = pool_open(&session->control);
  VECTOR(Change) changes = {0};
  term_t rest = bridge_handles(&session->bridge, 2);
  bridge_check(&session->bridge, PL_put_term(rest, session->regimen));
  for (double old = 0, value = 0; PL_get_list(rest, rest + 1, rest);) {
    bridge_check(&session->bridge, PL_get_float_ex(rest + 1, &old) &&
                                       PL_get_list_ex(rest, rest + 1, rest) &&
                                       PL_get_float_ex(rest + 1, &value));
    VECTOR_PUSH(pool, changes, (Change){store_float(store, old), value});
  }
  for (uint32_t i = 0; i < changes.count; i++)
    store_change_float(store, changes.at[i].box, changes.at[i].value);
  pool_close(pool);
  query_reprice(&session->query);
}

// '$abduce_reprice'(+Keeper, +Changes) is semidet
// Changes is a list of floats, each followed by its new value. Fails if the keeper is busy.
static foreign_t reprice(term_t blob, term_t changes) {
  Keeper *keeper = keeper_take(blob);
  if (!keeper)
    return false;
  Fault fault = FAULT_NONE;
  if (keeper->session) {
    keeper->session->regimen = changes;
    fault = keeper_run(keeper, change_prices);
  }
  keeper_leave(keeper);
  return fault == FAULT_NONE || raise_fault(fault);
}

// '$abduce_solve'(+Keeper, +Bytes, +Goal, +Options, -Solution) is nondet
// The keeper only ever gets this goal. It keeps the chart if that takes no more than Bytes.
static foreign_t solve_again(term_t blob, term_t bytes, term_t goal, term_t options,
                             term_t solution, control_t context) {
  if (PL_foreign_control(context) != PL_FIRST_CALL)
    return give_next(PL_foreign_context_address(context), goal, solution, context);
  size_t allowance;
  Keeper *keeper = PL_get_size_ex(bytes, &allowance) ? keeper_take(blob) : NULL;
  if (!keeper)
    return false;
  Fault fault = FAULT_NONE;
  if (keeper->session) {
    keeper->session->options = options;
    fault = keeper_run(keeper, ask_again);
  }
  if (fault == FAULT_NONE && !keeper->session)
    keeper->session = session_new(goal, options);
  if (!keeper->session) {
    keeper_leave(keeper);
    return raise_fault(fault == FAULT_NONE ? FAULT_MEMORY : fault);
  }
  keeper->session->keeper = keeper;
  keeper->session->allowance = allowance;
  return give_next(keeper->session, goal, solution, context);
}

void solving_install(void) {
  DEFINE("$abduce_solve", 3, solve, PL_FA_NONDETERMINISTIC);
  DEFINE("$abduce_solve", 5, solve_again, PL_FA_NONDETERMINISTIC);
  DEFINE("$abduce_reprice", 2, reprice, 0);
}
