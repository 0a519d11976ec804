// What bounds a job: its memory, its deadline and the host's interrupts. A fault leaves by
// longjmp, which is safe because pools own all memory and no host frame lies in between.
#ifndef ABDUCE_CONTROL_H
#define ABDUCE_CONTROL_H

#include <assert.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/tally.h"

typedef enum {
  FAULT_NONE,
  FAULT_HOST, // the host has an exception pending
  FAULT_MEMORY,
  FAULT_MEMORY_LIMIT,
  FAULT_TOO_WIDE,
  FAULT_EDGE_LIMIT,
  FAULT_NESTING,
  FAULT_COST_RANGE,
  FAULT_TIME
} Fault;

// The checking build verifies what the engine claims, at any cost in time.
#ifdef ABDUCE_CHECKING
enum { IS_CHECKING = true };
#else
enum { IS_CHECKING = false };
#endif

typedef double Seconds;

typedef struct Control {
  jmp_buf *escape;
  Fault fault;
  uint32_t width; // of the problem that was too wide, in bits; 0 if it is not known
  int32_t fuel;
  size_t bytes;
  size_t byte_limit;
  Seconds deadline; // 0 for none
  bool (*interrupted)(void);
  Seconds next_report; // 0 for none
  void (*report)(struct Control *control);
  struct Pool *pools;
  uint64_t tally[TALLIES];
} Control;

// Runs the job, and gives the fault that ended it, if any.
Fault control_run(Control *control, void (*job)(void *), void *argument);
_Noreturn void control_fail(Control *control, Fault fault);
// Counts memory that the job keeps alive elsewhere, until it ends.
void control_charge(Control *control, size_t bytes);
void control_poll(Control *control);
Seconds control_now(void);

// Every loop that input can make long calls this, so that deadlines and interrupts are noticed.
static inline void control_tick(Control *control) {
  if (--control->fuel < 0)
    control_poll(control);
}

#endif
