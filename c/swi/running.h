// The queries that are at work just now, and what reaches from them into the goals that Prolog runs
// for them: the deadline, and the guard against annotations.
#ifndef ABDUCE_RUNNING_H
#define ABDUCE_RUNNING_H

#include <pthread.h>

#include "swi/bridge.h"

typedef struct Running {
  Control *control;
  struct Running *outer; // in the same thread
  uint32_t depth;
  int64_t serial;            // 0 until it calls Prolog
  struct Running *next;      // among those with a serial, in any thread
  _Atomic(record_t) refusal; // of an annotation, which a catch/3 of the user's may have swallowed
  int prolog_thread;
  bool has_timer;
  bool is_ending;
  Seconds alarm_time;
  pthread_t timer;
  pthread_cond_t ending;
} Running;

void running_install(void);
void running_begin(Running *running, Control *control);
void running_end(Running *running);
// Comes before each goal that Prolog runs.
void running_calls_prolog(Running *running, Bridge *bridge);

uint32_t running_depth(void);
// The control of this thread's innermost query, or NULL.
const Control *running_control(void);
// Leaves the error with this thread's innermost query, or else with that of the serial. False if
// there is neither.
bool running_refuse(int64_t serial, term_t error);
// False, with an exception, if it has been left one.
bool running_is_unrefused(const Running *running);

#endif
