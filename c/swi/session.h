// swi/ is the only folder that includes SWI-Prolog.h. It holds the foreign predicates, the copying
// of terms in both directions, the calls back into Prolog, and the cache of compiled code. The
// engine runs under `control_run`, so a fault ends there and becomes a Prolog exception. It never
// jumps over a frame of Prolog's.
//
// One query, with all that ties it to Prolog. It owns everything that the query allocates.
#ifndef ABDUCE_SESSION_H
#define ABDUCE_SESSION_H

#include "survey/survey.h"
#include "swi/batch.h"
#include "swi/running.h"

typedef struct {
  Host host; // first, so that the engine's pointer to it is the session's
  Control control;
  Bridge bridge;
  Running running;
  Query query;
  Term module; // of the query
  Term imported_goal;
  size_t goal_size;
  Map visibility;
  predicate_t run;
  // The arguments of the foreign predicate that is running.
  term_t goal;
  term_t options;
  term_t regimen;
  term_t result;
  Survey survey;
  Ranked *ranked;
  void *parser;
  Term stamp;            // all that its kept chart depends on
  struct Keeper *keeper; // that it goes back to, to be asked again at other prices
  size_t allowance;      // of bytes, for that
  uint32_t parts;
  bool has_result;
  bool reports_methods;
} Session;

static inline Session *session_of(const Control *control) {
  return (Session *)((const char *)control - offsetof(Session, control));
}

// session.c. The first gives NULL if there is no memory.
Session *session_new(term_t goal, term_t options);
Fault session_run(Session *session, void (*job)(void *));
void session_free(Session *session);
// Frees it, and raises the fault if there is one.
foreign_t session_end(Session *session, Fault fault);

// goal.c. The first reads `options`, and the second starts a query, in place of any earlier one.
void session_open(Session *session);
void session_read_goal(Session *session, term_t goal);
// Both, for `goal`.
void session_start(Session *session);
// Asks `goal`, with `options`, of the chart that the last query has kept. False if that cannot
// serve.
bool session_change_goal(Session *session);

// Asks the goal that it has, with `options`, of a chart that has been repriced.
void session_ask_again(Session *session);

// callbacks.c
void session_offer_host(Session *session);
bool session_sees(Session *session, Term module, Term name, uint32_t arity);

// solution.c: the query's present solution.
term_t export_solution(Session *session);

static inline term_t export_survey(Session *session, Term result) {
  return export_alone(&session->bridge, result == NO_TERM ? names.undecided : result);
}

#endif
