#include "ground/search.h"

#include <string.h>

#include "ground/branch.h"

enum { ROOT_ROUNDS = 100, MOST_SAVED_BYTES = 1 << 24 };

typedef struct {
  Branch branch; // the side taken last
  bool pending;  // whether the other side is still to do
  uint32_t assigned;
  Cost bound;
  uint32_t saved_start, saved_end; // the simplex before branching; empty if there was no room
} Fork;

typedef enum { IDLE, AT_ROOT, AT_NODE, BRANCHED, GIVEN_WORK, BACKTRACKING } Phase;

typedef struct {
  GroundAtom atom;
  Truth truth;
} Literal;

struct Search {
  Relaxation *relaxation;
  Assignment *assignment;
  Brancher *brancher;
  uint32_t root_assigned;
  Phase phase;
  Cost bound; // of the present node
  Fork *forks;
  uint32_t depth;
  char *saved;
  size_t saved_room;
  Literal *given; // the way to the first fork, if that came from another search
  uint32_t given_count;
  uint32_t nodes;
};

static size_t room_for_saving(const Simplex *simplex) {
  const uint64_t rank = simplex->most_rank;
  const uint64_t each = 8 * rank * rank + 128 * rank + 20 * (uint64_t)simplex->column_count + 64;
  const uint64_t all = each * (rank < 32 ? rank + 1 : 32);
  return all < MOST_SAVED_BYTES ? all : MOST_SAVED_BYTES;
}

Search *ground_search(Relaxation *relaxation) {
  Workspace *space = relaxation->space;
  const size_t count = relaxation->assignment.graph->problem.assumable_count;
  ground_prepare_linear(relaxation);
  Search *search = GROUND_TAKE(space, Search, 1);
  search->relaxation = relaxation;
  search->assignment = &relaxation->assignment;
  search->brancher = ground_brancher(space, relaxation);
  search->root_assigned = relaxation->assignment.count;
  search->forks = GROUND_TAKE(space, Fork, count + 1);
  search->saved_room = room_for_saving(&relaxation->simplex);
  search->saved = GROUND_TAKE(space, char, search->saved_room);
  search->given = GROUND_TAKE(space, Literal, count);
  return search;
}

void ground_search_start(Search *search, Cost bound) {
  search->phase = AT_ROOT;
  search->bound = bound;
}

// Long derivations need more rounds than the simplex method can afford; ascent then does better.
static void choose_relaxation(Search *search) {
  Relaxation *relaxation = search->relaxation;
  relaxation->linear = true;
  const Cost bound = ground_relax(relaxation, ROOT_ROUNDS);
  relaxation->linear =
      bound >= search->bound * (1 - 1e-9) || relaxation_rules_out(relaxation, bound);
  search->bound = cost_max(search->bound, bound);
}

static bool is_hopeless(const Search *search) {
  return relaxation_rules_out(search->relaxation, search->bound);
}

static void look_for_solutions(Search *search, bool dive) {
  Relaxation *relaxation = search->relaxation;
  if (relaxation->linear) {
    if (!ground_round(relaxation->greedy, relaxation->shares) && dive)
      ground_improve(relaxation);
    return;
  }
  const Cost *prices = search->assignment->graph->problem.prices;
  ground_improve(relaxation);
  ground_dive(relaxation->greedy, prices);
  const Cost cost = ground_sketch(relaxation->greedy, prices, COST_INFINITE, relaxation->shares);
  ground_sketch(relaxation->greedy, relaxation->guide, cost, relaxation->shares);
}

static bool refuse_too_dear(Search *search, Cost bound) {
  const Relaxation *relaxation = search->relaxation;
  const Cost headroom = ground_headroom(relaxation->incumbent, bound);
  for (GroundAtom atom = 0; atom < relaxation->simplex.column_count; atom++)
    if (search->assignment->truth[atom] == TRUTH_OPEN &&
        relaxation->reduced_prices[atom] > headroom &&
        !ground_assign(search->assignment, atom, TRUTH_FALSE))
      return false;
  return true;
}

static void offer_leaf(Search *search) {
  Relaxation *relaxation = search->relaxation;
  for (GroundAtom atom = 0; atom < relaxation->simplex.column_count; atom++)
    relaxation->shares[atom] = search->assignment->truth[atom] == TRUTH_TRUE;
  ground_round(relaxation->greedy, relaxation->shares);
}

static Fork fork_here(Search *search) {
  Relaxation *relaxation = search->relaxation;
  const uint32_t start = search->depth > 0 ? search->forks[search->depth - 1].saved_end : 0;
  const size_t bytes = relaxation->linear
                           ? ground_simplex_save(&relaxation->simplex, search->saved + start,
                                                 search->saved_room - start)
                           : 0;
  return (Fork){.pending = true,
                .assigned = search->assignment->count,
                .bound = search->bound,
                .saved_start = start,
                .saved_end = start + (uint32_t)bytes};
}

static char *saved_at(const Search *search, const Fork *fork) {
  return fork->saved_end > fork->saved_start ? search->saved + fork->saved_start : NULL;
}

// Returns false if the node is done with. Otherwise the assignment has grown.
static bool explore(Search *search, bool just_branched) {
  const Cost bound = ground_relax(search->relaxation, 4);
  if (just_branched) {
    const Fork *parent = &search->forks[search->depth - 1];
    ground_record_gain(search->brancher, parent->branch, parent->bound, bound);
  }
  search->bound = cost_max(search->bound, bound);
  if (is_hopeless(search))
    return false;
  look_for_solutions(search, search->nodes++ % 4 == 0);
  if (is_hopeless(search) || !refuse_too_dear(search, bound))
    return false;
  Fork fork = fork_here(search);
  fork.branch = ground_choose_branch(search->brancher, bound, saved_at(search, &fork));
  if (fork.branch.atom == GROUND_NONE) {
    offer_leaf(search);
    return false;
  }
  if (!fork.branch.forced)
    search->forks[search->depth++] = fork;
  search->phase = fork.branch.forced ? AT_NODE : BRANCHED;
  return ground_assign(search->assignment, fork.branch.atom, fork.branch.truth);
}

static void backtrack(Search *search) {
  Relaxation *relaxation = search->relaxation;
  while (search->depth > 0 &&
         (!search->forks[search->depth - 1].pending ||
          relaxation_rules_out(relaxation, search->forks[search->depth - 1].bound)))
    search->depth--;
  if (search->depth == 0) {
    search->phase = IDLE;
    return;
  }
  Fork *fork = &search->forks[search->depth - 1];
  ground_unassign(search->assignment, fork->assigned);
  if (saved_at(search, fork))
    ground_simplex_restore(&relaxation->simplex, saved_at(search, fork));
  else if (relaxation->linear)
    ground_simplex_reset(&relaxation->simplex);
  fork->branch.truth = truth_opposite(fork->branch.truth);
  if (ground_assign(search->assignment, fork->branch.atom, fork->branch.truth))
    search->phase = BRANCHED;
  search->bound = fork->bound;
  fork->pending = false;
}

// The other search has been this way, so nothing contradicts.
static void go_to_given_fork(Search *search) {
  ground_unassign(search->assignment, search->root_assigned);
  for (uint32_t i = 0; i < search->given_count; i++)
    ground_assign(search->assignment, search->given[i].atom, search->given[i].truth);
  search->forks[0].assigned = search->assignment->count;
}

bool ground_search_step(Search *search) {
  switch (search->phase) {
  case AT_ROOT:
    choose_relaxation(search);
    search->phase = AT_NODE;
    break;
  case AT_NODE:
  case BRANCHED:
    if (!explore(search, search->phase == BRANCHED))
      search->phase = BACKTRACKING;
    break;
  case GIVEN_WORK:
    go_to_given_fork(search);
    search->phase = BACKTRACKING;
    break;
  case BACKTRACKING:
    backtrack(search);
    break;
  case IDLE:
    break;
  }
  return search->phase != IDLE;
}

Cost ground_search_bound(const Search *search) {
  const bool at_node =
      search->phase == AT_ROOT || search->phase == AT_NODE || search->phase == BRANCHED;
  Cost bound = at_node ? search->bound : COST_INFINITE;
  for (uint32_t i = 0; i < search->depth; i++)
    if (search->forks[i].pending)
      bound = cost_min(bound, search->forks[i].bound);
  return bound;
}

bool ground_hand_over(Search *from, Search *to) {
  Fork *fork = from->forks;
  while (fork < from->forks + from->depth && !fork->pending)
    fork++;
  // Giving away its only work would gain nothing.
  if (fork == from->forks + from->depth || from->phase != BRANCHED)
    return false;
  const Assignment *assignment = from->assignment;
  to->given_count = 0;
  for (uint32_t i = from->root_assigned; i < fork->assigned; i++) {
    const GroundAtom atom = assignment->trail[i];
    if (graph_is_assumable(assignment->graph, atom))
      to->given[to->given_count++] = (Literal){atom, assignment->truth[atom]};
  }
  to->forks[0] = *fork;
  to->forks[0].saved_start = 0;
  to->forks[0].saved_end = fork->saved_end - fork->saved_start;
  memcpy(to->saved, from->saved + fork->saved_start, to->forks[0].saved_end);
  ground_share_history(to->brancher, from->brancher);
  to->relaxation->linear = from->relaxation->linear;
  to->depth = 1;
  to->phase = GIVEN_WORK;
  fork->pending = false;
  return true;
}
