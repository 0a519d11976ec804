#include <stdlib.h>

#include "swi/fault.h"
#include "swi/session.h"
#include "swi/tuning.h"

Session *session_new(term_t goal, term_t options) {
  Session *session = calloc(1, sizeof *session);
  if (session) {
    session->control = (Control){.byte_limit = SIZE_MAX, .interrupted = bridge_interrupted};
    session->goal = goal;
    session->options = options;
  }
  return session;
}

void session_free(Session *session) {
  note_tallies(&session->control);
  bridge_close(&session->bridge);
  pool_close_all(&session->control);
  free(session);
}

foreign_t session_end(Session *session, Fault fault) {
  uint32_t width = session->control.width;
  session_free(session);
  return fault == FAULT_NONE ||
         (fault == FAULT_TOO_WIDE ? raise_too_wide(width) : raise_fault(fault));
}

// A goal that Prolog runs is stopped by a timer, which throws. It may be an outer query's.
static bool caught_deadline(const Control *control) {
  if (control->deadline == 0 || control_now() < control->deadline)
    return false;
  atom_t ball;
  if (!PL_exception(0) || !PL_get_atom(PL_exception(0), &ball) ||
      atom_term(ball) != names.abduce_deadline)
    return false;
  PL_clear_exception();
  return true;
}

Fault session_run(Session *session, void (*job)(void *)) {
  if (running_depth() >= DEEPEST_NESTING)
    return FAULT_NESTING;
  running_begin(&session->running, &session->control);
  Fault fault = control_run(&session->control, job, session);
  running_end(&session->running);
  bridge_unwind(&session->bridge);
  bridge_leave(&session->bridge);
  // A team's thread may fail first, while this one has met an exception.
  if (fault != FAULT_NONE && PL_exception(0))
    return caught_deadline(&session->control) ? FAULT_TIME : FAULT_HOST;
  return fault;
}
