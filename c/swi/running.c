// A query has a timer of its own, and does without library(time): that library's thread is gone
// after fork/1, and can deadlock at halt.
#include "swi/running.h"

#include <time.h>

#include "base/thread.h"

static _Thread_local Running *innermost;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Running *calling_prolog;
static int64_t last_serial;
static int deadline_signal;

// The signal may come late, when the query that asked for it has ended.
static void throw_deadline(int signal) {
  (void)signal;
  for (const Running *running = innermost; running; running = running->outer) {
    Seconds deadline = running->control->deadline;
    if (deadline > 0 && control_now() >= deadline) {
      term_t ball = PL_new_term_ref();
      if (ball && PL_put_atom(ball, term_atom(names.abduce_deadline)))
        (void)PL_raise_exception(ball);
      return;
    }
  }
}

void running_install(void) {
  pl_sigaction_t action = {.sa_cfunction = throw_deadline, .sa_flags = PLSIG_SYNC};
  deadline_signal = PL_sigaction(0, &action, NULL);
}

static struct timespec wall_clock_in(Seconds delay) {
  struct timespec when;
  clock_gettime(CLOCK_REALTIME, &when);
  Seconds fraction = (Seconds)when.tv_nsec * 1e-9 + delay;
  when.tv_sec += (time_t)fraction;
  when.tv_nsec = (long)((fraction - floor(fraction)) * 999999999.0);
  return when;
}

static void *keep_time(void *argument) {
  Running *running = argument;
  pthread_mutex_lock(&lock);
  while (!running->is_ending && control_now() < running->alarm_time) {
    struct timespec until = wall_clock_in(fmax(0, running->alarm_time - control_now()));
    pthread_cond_timedwait(&running->ending, &lock, &until);
  }
  bool is_late = !running->is_ending;
  pthread_mutex_unlock(&lock);
  if (is_late)
    (void)PL_thread_raise(running->prolog_thread, deadline_signal);
  return NULL;
}

static void start_timer(Running *running) {
  running->prolog_thread = PL_thread_self();
  running->alarm_time = running->control->deadline;
  pthread_cond_init(&running->ending, NULL);
  running->has_timer = thread_start(&running->timer, keep_time, running);
  if (!running->has_timer) {
    pthread_cond_destroy(&running->ending);
    control_fail(running->control, FAULT_MEMORY);
  }
}

// A thread that the goal starts inherits the flag, and so can tell whom it works for.
static void set_serial_flag(Running *running, Bridge *bridge) {
  pthread_mutex_lock(&lock);
  running->serial = ++last_serial;
  running->next = calling_prolog;
  calling_prolog = running;
  pthread_mutex_unlock(&lock);
  term_t serial = bridge_handles(bridge, 1);
  bridge_check(bridge, PL_put_int64(serial, running->serial));
  bridge_check(bridge, PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                                         PL_predicate("note_query", 1, "abduce_runtime"), serial));
}

void running_calls_prolog(Running *running, Bridge *bridge) {
  if (running->serial == 0)
    set_serial_flag(running, bridge);
  if (running->control->deadline == 0)
    return;
  // The timer throws only once, and a goal may have caught that, so the deadline is checked here
  // too.
  control_poll(running->control);
  if (!running->has_timer)
    start_timer(running);
}

void running_begin(Running *running, Control *control) {
  *running = (Running){.control = control, .outer = innermost, .depth = running_depth() + 1};
  innermost = running;
}

void running_end(Running *running) {
  assert(innermost == running);
  innermost = running->outer;
  if (running->serial == 0)
    return;
  pthread_mutex_lock(&lock);
  Running **place = &calling_prolog;
  while (*place != running)
    place = &(*place)->next;
  *place = running->next;
  running->is_ending = true;
  pthread_mutex_unlock(&lock);
  if (running->refusal)
    PL_erase(running->refusal);
  if (running->has_timer) {
    pthread_cond_signal(&running->ending);
    pthread_join(running->timer, NULL);
    pthread_cond_destroy(&running->ending);
  }
}

uint32_t running_depth(void) { return innermost ? innermost->depth : 0; }

const Control *running_control(void) { return innermost ? innermost->control : NULL; }

bool running_refuse(int64_t serial, term_t error) {
  if (!innermost && serial == 0)
    return false;
  record_t refusal = PL_record(error);
  pthread_mutex_lock(&lock);
  Running *running = innermost ? innermost : calling_prolog;
  while (!innermost && running && running->serial != serial)
    running = running->next;
  bool is_first = running && running->serial != 0 && !running->refusal;
  if (is_first)
    running->refusal = refusal;
  pthread_mutex_unlock(&lock);
  if (!is_first)
    PL_erase(refusal);
  return running != NULL;
}

bool running_is_unrefused(const Running *running) {
  term_t error = running->refusal ? PL_new_term_ref() : 0;
  return !running->refusal ||
         (error && PL_recorded(running->refusal, error) && PL_raise_exception(error));
}
