#include "swi/observations.h"

#include "swi/fault.h"
#include "swi/keeper.h"

// Leaves the query without a goal if the session cannot serve it.
static void ask_again(void *argument) {
  Session *session = argument;
  bool is_current = import_alone(&session->bridge, session->regimen) == session->stamp;
  if (!is_current || !session_change_goal(session))
    session->query.goal = NULL;
}

static void ask_first(void *argument) {
  Session *session = argument;
  session_start(session);
  session->stamp = import_alone(&session->bridge, session->regimen);
}

static void find_first_solution(void *argument) {
  Session *session = argument;
  session->query.keeps_groups = !(session->query.setting.scope.traits & TRAIT_READS_LATTICE);
  session->has_result = query_next(&session->query);
  session->control.deadline = 0;
  term_t result =
      session->has_result ? export_solution(session) : export_alone(&session->bridge, TERM_NIL);
  bridge_check(&session->bridge, PL_unify(session->result, result));
  if (!query_keep_chart(&session->query))
    session->query.goal = NULL;
}

static Fault run(Keeper *keeper, term_t stamp, term_t goal, term_t options, void (*job)(void *)) {
  if (keeper->session) {
    keeper->session->regimen = stamp;
    keeper->session->goal = goal;
    keeper->session->options = options;
  }
  Fault fault = keeper_run(keeper, job);
  if (keeper->session && !keeper->session->query.goal)
    keeper_empty(keeper);
  return fault;
}

// '$abduce_first'(+Keeper, +Stamp, +Goal, +Options, -Result) is semidet
// Result is the first of '$abduce_solve'/3, or [] if there is none. What was kept under another
// stamp is dropped. Fails if the keeper is busy or a limit is reached, since a query of its own
// might need less.
static foreign_t first(term_t blob, term_t stamp, term_t goal, term_t options, term_t result) {
  Keeper *keeper = keeper_take(blob);
  if (!keeper)
    return false;
  Fault fault = keeper->session ? run(keeper, stamp, goal, options, ask_again) : FAULT_NONE;
  if (fault == FAULT_NONE && !keeper->session) {
    keeper->session = session_new(goal, options);
    fault = run(keeper, stamp, goal, options, ask_first);
  }
  if (fault == FAULT_NONE) {
    keeper->session->result = result;
    fault = run(keeper, stamp, goal, options, find_first_solution);
  }
  keeper_leave(keeper);
  return fault == FAULT_NONE;
}

void observations_install(void) { DEFINE("$abduce_first", 5, first, 0); }
