#include "base/team.h"

#include <stdatomic.h>
#include <time.h>

#include "base/thread.h"

typedef struct {
  Control *control;
  TeamJob *job;
  void *argument;
  uint32_t size;
  atomic_uint running;
  atomic_int fault; // the first
} Team;

typedef struct {
  Team *team;
  uint32_t number;
  Control control;
  pthread_t thread;
  bool is_started;
} Teammate;

static _Thread_local const Team *own_team;

static bool has_stopped(void) { return own_team->fault != FAULT_NONE; }

static void note_fault(Team *team, Fault fault) {
  int none = FAULT_NONE;
  atomic_compare_exchange_strong(&team->fault, &none, (int)fault);
}

static void do_share(void *argument) {
  Teammate *mate = argument;
  mate->team->job(&mate->control, mate->number, mate->team->size, mate->team->argument);
}

static void *work(void *argument) {
  Teammate *mate = argument;
  own_team = mate->team;
  note_fault(mate->team, control_run(&mate->control, do_share, mate));
  mate->team->running--;
  return NULL;
}

void team_pause(Control *own) {
  nanosleep(&(struct timespec){0, 100000}, NULL);
  control_poll(own);
}

// Only the caller's thread can take the host's signals.
static void watch(void *argument) {
  Team *team = argument;
  for (long pause = 20000; team->running > 0; pause += pause < 1000000 ? pause / 4 : 0) {
    nanosleep(&(struct timespec){0, pause}, NULL);
    control_poll(team->control);
  }
}

static void take_over(Control *control, const Control *own) {
  for (Pool *pool = own->pools, *next; pool; pool = next) {
    next = pool->next;
    pool->control = control;
    pool->next = control->pools;
    control->pools = pool;
  }
  control->bytes += own->bytes;
  for (Tally tally = 0; tally < TALLIES; tally++)
    control->tally[tally] += own->tally[tally];
}

void team_run(Control *control, uint32_t size, TeamJob *job, void *argument) {
  Pool *pool = pool_open(control);
  Teammate *mates = POOL_ARRAY(pool, Teammate, size);
  Team team = {control, job, argument, size, size, FAULT_NONE};
  Seconds next_report = control->next_report;
  control->next_report = 0; // a report would read what the members are writing
  for (uint32_t i = 0; i < size; i++) {
    mates[i] = (Teammate){&team, i,
                          .control = {.byte_limit = (control->byte_limit - control->bytes) / size,
                                      .deadline = control->deadline,
                                      .interrupted = has_stopped}};
    mates[i].is_started = thread_start(&mates[i].thread, work, &mates[i]);
    team.running -= !mates[i].is_started;
  }
  note_fault(&team, control_run(control, watch, &team));
  for (uint32_t i = 0; i < size; i++) {
    if (mates[i].is_started)
      pthread_join(mates[i].thread, NULL);
    take_over(control, &mates[i].control);
  }
  control->next_report = next_report;
  pool_close(pool);
  if (team.fault != FAULT_NONE)
    control_fail(control, (Fault)team.fault);
}
