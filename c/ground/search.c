#include "ground/search.h"

#include <string.h>

enum { ROUNDS_AT_A_NODE = 4, NODES_BETWEEN_DIVES = 4 };
enum { MOST_SAVED_FORKS = 32, MOST_SAVED_BYTES = 1 << 24 };
enum { LARGEST_SHELVED_BASIS = 1 << 17, SPARE_BYTES = 1 << 12 };

typedef struct {
  Branch branch; // the side taken last
  bool pending;  // whether the other side is still to do
  uint32_t assigned;
  Cost bound;
  uint32_t saved_start, saved_end; // the simplex before branching; empty if there was no room
} Fork;

typedef enum { IDLE, AT_NODE, BRANCHED, TAKING_UP, BACKTRACKING } Phase;

typedef struct {
  GroundAtom atom;
  Truth truth;
} Literal;

struct ShelvedNode {
  Fork fork;
  uint32_t way_length;
  Literal way[]; // followed by the simplex
};

struct Search {
  Relaxation *relaxation;
  Assignment *assignment;
  Brancher brancher;
  uint32_t root_assigned;
  Phase phase;
  Cost bound; // of the present node
  Fork *forks;
  uint32_t depth;
  char *saved;
  SavingRoom room;
  Literal *way; // to the first fork, if that was taken up
  uint32_t way_length;
  uint32_t nodes;
};

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// A large basis would crowd the shelves, so it is worked out again from the rows.
SavingRoom ground_saving_room(Relaxation *relaxation) {
  if (relaxation->method != BY_SIMPLEX)
    return (SavingRoom){0, 0};
  const size_t whole = ground_simplex_bytes(&relaxation->simplex) * 3 / 2 + SPARE_BYTES;
  const size_t rows = ground_simplex_row_bytes(&relaxation->simplex) * 2 + SPARE_BYTES;
  const size_t at_forks = smaller(MOST_SAVED_FORKS * whole, MOST_SAVED_BYTES);
  return (SavingRoom){at_forks, smaller(whole <= LARGEST_SHELVED_BASIS ? whole : rows, at_forks)};
}

Search *ground_search(Relaxation *relaxation, History *history, SavingRoom room) {
  Workspace *space = relaxation->space;
  const size_t count = relaxation->assignment.graph->problem.assumable_count;
  Search *search = GROUND_TAKE(space, Search, 1);
  *search = (Search){.relaxation = relaxation,
                     .assignment = &relaxation->assignment,
                     .brancher = {relaxation, history},
                     .room = room,
                     .root_assigned = relaxation->assignment.count};
  search->forks = GROUND_TAKE(space, Fork, count + 1);
  search->saved = GROUND_TAKE(space, char, search->room.at_forks);
  search->way = GROUND_TAKE(space, Literal, count);
  return search;
}

void ground_search_start(Search *search) { search->phase = AT_NODE; }

static bool is_hopeless(const Search *search) {
  return relaxation_rules_out(search->relaxation, search->bound);
}

static void look_for_solutions(Search *search) {
  Relaxation *relaxation = search->relaxation;
  if (relaxation->method != BY_SIMPLEX || search->nodes++ % NODES_BETWEEN_DIVES == 0)
    ground_improve(relaxation);
  else
    ground_round(relaxation->greedy, relaxation->shares);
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
  const size_t bytes =
      relaxation->method == BY_SIMPLEX
          ? ground_simplex_save(&relaxation->simplex, (SavedSimplex){search->saved + start,
                                                                     search->room.at_forks - start})
          : 0;
  return (Fork){.pending = true,
                .assigned = search->assignment->count,
                .bound = search->bound,
                .saved_start = start,
                .saved_end = start + (uint32_t)bytes};
}

static SavedSimplex saved_at(const Search *search, const Fork *fork) {
  return (SavedSimplex){search->saved + fork->saved_start, fork->saved_end - fork->saved_start};
}

// Returns false if the node is done with. Otherwise the assignment has grown.
static bool explore(Search *search, bool just_branched) {
  const Cost bound = ground_relax(search->relaxation, ROUNDS_AT_A_NODE);
  if (just_branched) {
    const Fork *parent = &search->forks[search->depth - 1];
    ground_record_gain(&search->brancher, parent->branch, parent->bound, bound);
  }
  search->bound = cost_max(search->bound, bound);
  if (is_hopeless(search))
    return false;
  look_for_solutions(search);
  if (is_hopeless(search) || !refuse_too_dear(search, bound))
    return false;
  ground_guess_shares(search->relaxation);
  Fork fork = fork_here(search);
  fork.branch = ground_choose_branch(&search->brancher, bound, saved_at(search, &fork));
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
  if (relaxation->method == BY_SIMPLEX)
    ground_simplex_restore(&relaxation->simplex, saved_at(search, fork));
  fork->branch.truth = truth_opposite(fork->branch.truth);
  if (ground_assign(search->assignment, fork->branch.atom, fork->branch.truth))
    search->phase = BRANCHED;
  search->bound = fork->bound;
  fork->pending = false;
  fork->saved_end = fork->saved_start;
}

// A search has been this way, so nothing contradicts.
static void follow_way(Search *search) {
  ground_unassign(search->assignment, search->root_assigned);
  for (uint32_t i = 0; i < search->way_length; i++)
    ground_assign(search->assignment, search->way[i].atom, search->way[i].truth);
  search->forks[0].assigned = search->assignment->count;
}

bool ground_search_step(Search *search) {
  switch (search->phase) {
  case AT_NODE:
  case BRANCHED:
    if (!explore(search, search->phase == BRANCHED))
      search->phase = BACKTRACKING;
    break;
  case TAKING_UP:
    follow_way(search);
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
  const bool at_node = search->phase == AT_NODE || search->phase == BRANCHED;
  Cost bound = at_node ? search->bound : COST_INFINITE;
  for (uint32_t i = 0; i < search->depth; i++)
    if (search->forks[i].pending)
      bound = cost_min(bound, search->forks[i].bound);
  return bound;
}

size_t ground_shelved_bytes(const Search *search) {
  return sizeof(ShelvedNode) + search->room.in_shelved_node +
         search->assignment->graph->problem.assumable_count * sizeof(Literal);
}

static Fork *first_pending(const Search *search) {
  for (uint32_t i = 0; i < search->depth; i++)
    if (search->forks[i].pending)
      return &search->forks[i];
  return NULL;
}

bool ground_can_shelve(const Search *search) {
  return search->phase == BRANCHED && first_pending(search);
}

Cost ground_shelve(Search *search, ShelvedNode *node) {
  const Assignment *assignment = search->assignment;
  Fork *fork = first_pending(search);
  node->way_length = 0;
  for (uint32_t i = search->root_assigned; i < fork->assigned; i++) {
    const GroundAtom atom = assignment->trail[i];
    if (graph_is_assumable(assignment->graph, atom))
      node->way[node->way_length++] = (Literal){atom, assignment->truth[atom]};
  }
  const uint32_t bytes = fork->saved_end - fork->saved_start;
  node->fork = *fork;
  node->fork.saved_start = 0;
  node->fork.saved_end = (uint32_t)smaller(bytes, search->room.in_shelved_node);
  memcpy(node->way + node->way_length, search->saved + fork->saved_start, node->fork.saved_end);
  fork->pending = false;
  if (fork == &search->forks[search->depth - 1])
    fork->saved_end = fork->saved_start;
  return fork->bound;
}

void ground_take_up(Search *search, const ShelvedNode *node) {
  search->way_length = node->way_length;
  memcpy(search->way, node->way, node->way_length * sizeof *node->way);
  memcpy(search->saved, node->way + node->way_length, node->fork.saved_end);
  search->forks[0] = node->fork;
  search->depth = 1;
  search->phase = TAKING_UP;
}
