#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#endif

#include "ground/team.h"

#include <signal.h>
#include <time.h>

enum { IDLE_POLL_NANOSECONDS = 1000000, NANOSECONDS_PER_SECOND = 1000000000 };

typedef struct Team Team;

typedef struct {
  Team *team;
  Workspace *space;
  MemoryMark mark;
  Search *search;
  bool idle;
  pthread_t thread;
} Member;

struct Team {
  const Relaxation *model;
  GroundHost helpers_host;
  Member members[GROUND_MOST_HELPERS + 1]; // the first is the calling thread
  pthread_mutex_t lock;                    // guards the idle members and the counts
  pthread_cond_t changed;
  uint32_t count;
  _Atomic uint32_t idle_count;
  atomic_bool over;
};

static bool is_over(void *context) {
  Team *team = context;
  return atomic_load_explicit(&team->over, memory_order_relaxed);
}

static void end_work(Team *team) {
  pthread_mutex_lock(&team->lock);
  team->over = true;
  pthread_cond_broadcast(&team->changed);
  pthread_mutex_unlock(&team->lock);
}

static void share_work(Member *giver) {
  Team *team = giver->team;
  pthread_mutex_lock(&team->lock);
  for (Member *taker = team->members; taker < team->members + team->count; taker++) {
    if (taker->idle && ground_hand_over(giver->search, taker->search)) {
      taker->idle = false;
      team->idle_count--;
      pthread_cond_broadcast(&team->changed);
    }
  }
  pthread_mutex_unlock(&team->lock);
}

// Waits a moment at most, so that the calling thread can go on asking whether to stop.
static bool await_work(Member *member) {
  Team *team = member->team;
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += IDLE_POLL_NANOSECONDS;
  until.tv_sec += until.tv_nsec / NANOSECONDS_PER_SECOND;
  until.tv_nsec %= NANOSECONDS_PER_SECOND;
  pthread_mutex_lock(&team->lock);
  if (member->idle && !team->over)
    pthread_cond_timedwait(&team->changed, &team->lock, &until);
  const bool has_work = !member->idle;
  pthread_mutex_unlock(&team->lock);
  return has_work;
}

static void become_idle(Member *member) {
  Team *team = member->team;
  pthread_mutex_lock(&team->lock);
  member->idle = true;
  const bool all_idle = ++team->idle_count == team->count;
  pthread_mutex_unlock(&team->lock);
  if (all_idle)
    end_work(team);
}

static void work(void *argument) {
  Member *member = argument;
  while (!is_over(member->team)) {
    if (!await_work(member)) {
      ground_poll(member->space);
      continue;
    }
    while (ground_search_step(member->search))
      if (atomic_load_explicit(&member->team->idle_count, memory_order_relaxed) > 0)
        share_work(member);
    become_idle(member);
  }
}

static void *run_helper(void *argument) {
  Member *member = argument;
  ground_attempt(member->space, work, member);
  return NULL;
}

static void equip(void *argument) {
  Member *member = argument;
  const Relaxation *model = member->team->model;
  member->mark = ground_mark(member->space);
  member->search =
      ground_search(ground_relaxation(member->space, model->assignment.graph, model->incumbent));
}

// Signals are the host's business, so helpers start with all of them blocked.
static bool start_thread(Member *member) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const bool started = pthread_create(&member->thread, NULL, run_helper, member) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return started;
}

static GroundOutcome recruit(Team *team, Workspace *space) {
  Member *member = &team->members[team->count];
  *member = (Member){.team = team, .space = space, .idle = true};
  space->host = team->model->space->host;
  GroundOutcome outcome = ground_attempt(space, equip, member);
  space->host = &team->helpers_host;
  if (outcome == GROUND_FINISHED && !start_thread(member))
    outcome = GROUND_OUT_OF_MEMORY;
  if (outcome != GROUND_FINISHED) {
    if (member->mark.block)
      ground_release(space, member->mark);
    return outcome;
  }
  team->count++;
  team->idle_count++;
  return outcome;
}

static GroundOutcome lead(Team *team, Workspace *spaces, uint32_t helper_count) {
  GroundOutcome outcome = GROUND_FINISHED;
  for (uint32_t i = 0; i < helper_count && outcome == GROUND_FINISHED; i++)
    outcome = recruit(team, &spaces[i]);
  if (outcome != GROUND_STOPPED)
    outcome = ground_attempt(team->members[0].space, work, &team->members[0]);
  end_work(team);
  for (uint32_t i = 1; i < team->count; i++)
    pthread_join(team->members[i].thread, NULL);
  return outcome;
}

GroundOutcome ground_search_together(Search *search, const Relaxation *relaxation,
                                     Workspace *spaces, uint32_t helper_count, Cost *bound) {
  Team team = {.model = relaxation,
               .helpers_host = {.context = &team, .should_stop = is_over},
               .members = {{.team = &team, .space = relaxation->space, .search = search}},
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .changed = PTHREAD_COND_INITIALIZER,
               .count = 1};
  relaxation->incumbent->lock = &team.lock;
  const GroundOutcome outcome = lead(&team, spaces, helper_count);
  relaxation->incumbent->lock = NULL;
  *bound = ground_search_bound(search);
  for (uint32_t i = 1; i < team.count; i++) {
    *bound = cost_min(*bound, ground_search_bound(team.members[i].search));
    ground_release(team.members[i].space, team.members[i].mark);
  }
  pthread_cond_destroy(&team.changed);
  pthread_mutex_destroy(&team.lock);
  return outcome;
}
