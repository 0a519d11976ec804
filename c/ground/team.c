#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier)
#endif

#include "ground/team.h"

#include <time.h>

#include "base/thread.h"
#include "ground/frontier.h"

enum { WORK_BEFORE_HELPERS = 1 << 18 }; // about a millisecond
// Each helper has its own state, which grows with the graph and with the simplex.
enum { BYTES_PER_SIZE = 64, BYTES_PER_RANK = 1 << 14, MOST_HELPER_BYTES = 1 << 27 };
enum { IDLE_POLL_NANOSECONDS = 1000000, NANOSECONDS_PER_SECOND = 1000000000 };

typedef struct Team Team;

typedef struct {
  Team *team;
  Workspace *space;
  MemoryMark mark;
  Search *search;
  bool busy;
  pthread_t thread;
} Member;

struct Team {
  Relaxation *model;
  History *history;
  SavingRoom room;
  SearchTerms terms;
  GroundHost helpers_host;
  Member members[GROUND_MOST_HELPERS + 1]; // the first is the calling thread
  uint32_t count;
  atomic_bool over;

  pthread_mutex_t lock; // guards the incumbent and what follows
  pthread_cond_t changed;
  Frontier frontier;
  uint32_t busy_count;
};

static bool is_over(void *context) {
  Team *team = context;
  return atomic_load_explicit(&team->over, memory_order_relaxed);
}

static void end_work(Team *team) {
  team->over = true;
  pthread_cond_broadcast(&team->changed);
}

// Only a moment, so that the calling thread can go on asking whether to stop.
static void wait_for_change(Team *team) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += IDLE_POLL_NANOSECONDS;
  until.tv_sec += until.tv_nsec / NANOSECONDS_PER_SECOND;
  until.tv_nsec %= NANOSECONDS_PER_SECOND;
  pthread_cond_timedwait(&team->changed, &team->lock, &until);
}

static void exchange_work(Member *member, bool unfinished) {
  Team *team = member->team;
  const Incumbent *incumbent = team->model->incumbent;
  team->busy_count -= member->busy;
  if (unfinished)
    ground_collect(&team->frontier, member->search);
  member->busy = unfinished || ground_hand_out(&team->frontier, member->search, incumbent);
  team->busy_count += member->busy;
  if (team->busy_count == 0 || (team->terms.any_solution_will_do && incumbent->found))
    end_work(team);
  else if (member->busy && team->frontier.open.count > 0)
    pthread_cond_signal(&team->changed);
  else if (!member->busy && !team->over)
    wait_for_change(team);
}

static void take_turn(Member *member) {
  const bool unfinished = ground_search_step(member->search);
  pthread_mutex_lock(&member->team->lock);
  exchange_work(member, unfinished);
  pthread_mutex_unlock(&member->team->lock);
  if (!member->busy && !is_over(member->team))
    ground_poll(member->space);
}

static void help(void *argument) {
  Member *member = argument;
  while (!is_over(member->team))
    take_turn(member);
}

static void *run_helper(void *argument) {
  Member *member = argument;
  ground_attempt(member->space, help, member);
  return NULL;
}

static void equip(void *argument) {
  Member *member = argument;
  const Team *team = member->team;
  member->mark = ground_mark(member->space);
  Relaxation *relaxation =
      ground_relaxation(member->space, team->model->assignment.graph, team->model->incumbent);
  ground_prepare_search(relaxation);
  ground_use_method(relaxation, team->model->method);
  relaxation->unshared = team->model->unshared;
  member->search = ground_search(relaxation, team->history, team->room);
}

// Returns false if it has to do without.
static bool recruit(Team *team) {
  Workspace *space = &team->terms.helper_spaces[team->count - 1];
  Member *member = &team->members[team->count];
  *member = (Member){.team = team, .space = space};
  space->host = team->model->space->host;
  const GroundOutcome outcome = ground_attempt(space, equip, member);
  space->host = &team->helpers_host;
  if (outcome == GROUND_FINISHED && thread_start(&member->thread, run_helper, member)) {
    team->count++;
    return true;
  }
  if (member->mark.block)
    ground_release(space, member->mark);
  if (outcome == GROUND_STOPPED)
    ground_escape(team->model->space, outcome);
  return false;
}

static void recruit_helpers(Team *team) {
  const uint64_t size = graph_size(team->model->assignment.graph);
  const uint64_t rank = team->model->simplex.most_rank;
  const uint64_t bytes_each = BYTES_PER_SIZE * size + BYTES_PER_RANK * rank;
  while (team->count < team->model->space->host->threads && team->count <= GROUND_MOST_HELPERS &&
         team->count * bytes_each <= MOST_HELPER_BYTES && recruit(team))
    ;
}

// Only the calling thread may ask for memory.
static void grow_frontier(Team *team) {
  for (;;) {
    pthread_mutex_lock(&team->lock);
    const bool wanted = frontier_wants_slot(&team->frontier, team->count);
    pthread_mutex_unlock(&team->lock);
    if (!wanted)
      return;
    ShelvedNode *slot = ground_take(team->model->space, 1, team->frontier.node_bytes);
    pthread_mutex_lock(&team->lock);
    ground_add_slot(&team->frontier, slot);
    pthread_mutex_unlock(&team->lock);
  }
}

static void lead(void *argument) {
  Team *team = argument;
  const Workspace *space = team->model->space;
  const uint64_t start = space->work;
  bool may_recruit = team->terms.helper_spaces != NULL;
  while (!is_over(team) && space->work - start < team->terms.most_work) {
    grow_frontier(team);
    if (may_recruit && space->work - start >= WORK_BEFORE_HELPERS) {
      recruit_helpers(team);
      may_recruit = false;
    }
    take_turn(&team->members[0]);
  }
}

// Returns the bound of the solutions left unseen.
static Cost disband(Team *team) {
  pthread_mutex_lock(&team->lock);
  end_work(team);
  pthread_mutex_unlock(&team->lock);
  Cost bound = ground_search_bound(team->members[0].search);
  for (Member *helper = team->members + 1; helper < team->members + team->count; helper++) {
    pthread_join(helper->thread, NULL);
    bound = cost_min(bound, ground_search_bound(helper->search));
    ground_release(helper->space, helper->mark);
  }
  pthread_cond_destroy(&team->changed);
  pthread_mutex_destroy(&team->lock);
  return cost_min(bound, frontier_bound(&team->frontier));
}

Cost ground_run_team(Relaxation *relaxation, SearchTerms terms) {
  Workspace *space = relaxation->space;
  Incumbent *incumbent = relaxation->incumbent;
  Team team = {.model = relaxation,
               .history = ground_history(space, &relaxation->assignment.graph->problem),
               .room = ground_saving_room(relaxation),
               .terms = terms,
               .helpers_host = {.context = &team, .should_stop = is_over},
               .count = 1,
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .changed = PTHREAD_COND_INITIALIZER,
               .busy_count = 1};
  Search *search = ground_search(relaxation, team.history, team.room);
  team.members[0] = (Member){.team = &team, .space = space, .search = search, .busy = true};
  team.frontier = ground_frontier(space, ground_shelved_bytes(search));
  ground_search_start(search);
  incumbent->lock = &team.lock;
  const GroundOutcome outcome = ground_attempt(space, lead, &team);
  const Cost unseen = disband(&team);
  incumbent->lock = NULL;
  incumbent->lower_bound = cost_max(incumbent->lower_bound, unseen);
  if (outcome != GROUND_FINISHED)
    ground_escape(space, outcome);
  return unseen;
}
