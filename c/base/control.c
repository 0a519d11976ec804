#include "base/control.h"

#include <time.h>

enum { TICKS_BETWEEN_POLLS = 1024 };

Fault control_run(Control *control, void (*job)(void *), void *argument) {
  jmp_buf escape;
  jmp_buf *outer = control->escape;
  control->escape = &escape;
  control->fault = FAULT_NONE;
  if (setjmp(escape) == 0)
    job(argument);
  control->escape = outer;
  return control->fault;
}

void control_fail(Control *control, Fault fault) {
  assert(control->escape && fault != FAULT_NONE);
  control->fault = fault;
  longjmp(*control->escape, 1);
}

void control_charge(Control *control, size_t bytes) {
  if (bytes > control->byte_limit - control->bytes)
    control_fail(control, FAULT_MEMORY_LIMIT);
  control->bytes += bytes;
}

Seconds control_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (Seconds)now.tv_sec + (Seconds)now.tv_nsec * 1e-9;
}

void control_poll(Control *control) {
  control->fuel = TICKS_BETWEEN_POLLS;
  if (control->interrupted && control->interrupted())
    control_fail(control, FAULT_HOST);
  if (control->deadline > 0 && control_now() >= control->deadline)
    control_fail(control, FAULT_TIME);
  if (control->next_report > 0 && control_now() >= control->next_report) {
    control->next_report = control_now() + 1;
    control->report(control);
  }
}
