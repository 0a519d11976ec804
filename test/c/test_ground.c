// Tests the ground optimiser on seeded random problems: against brute force where they are small,
// and against known optima, other forms of themselves and other thread counts where they are not.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ground/ground.h"

// Checks

static unsigned failures;
static uint64_t seed;

#define CHECK(condition) check(condition, #condition, __LINE__)

static void check(bool holds, const char *condition, int line) {
  if (!holds && failures++ < 20)
    printf("test_ground.c:%d: seed %llu: %s\n", line, (unsigned long long)seed, condition);
}

static bool same_cost(Cost a, Cost b) {
  return a == b || (a < COST_INFINITE && fabs(a - b) <= 10 * cost_slack(a) && fabs(a - b) < 0.5);
}

static void *resized(void *memory, size_t count, size_t size) {
  memory = realloc(memory, (count + 1) * size);
  if (!memory)
    abort();
  return memory;
}

// Chance

static uint64_t random_state;

static void start_seed(uint64_t value) { random_state = (seed = value) * 0x9E3779B97F4A7C15U; }

static uint32_t pick(uint32_t count) {
  random_state = random_state * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)((random_state >> 33) % count);
}

typedef enum { WHOLE, EQUAL, OFTEN_FREE, TENTHS, LOGARITHMS, VAST, UNEVEN, PRICE_KINDS } PriceKind;

static Cost random_price(PriceKind kind) {
  switch (kind) {
  case EQUAL:
    return -log(0.01);
  case OFTEN_FREE:
    return pick(3);
  case TENTHS:
    return 0.1 * pick(30);
  case LOGARITHMS:
    return -log((1 + pick(999)) / 1000.0);
  case VAST:
    return 1e14 * pick(3) + pick(4);
  case UNEVEN:
    return pow(10, (double)pick(12) - 6) * (1 + pick(9)) / 7;
  default:
    return 1 + pick(100);
  }
}

// Problems

typedef struct {
  GroundProblem problem;
  Cost *prices;
  GroundRule *rules;
  GroundAtom *bodies;
  uint32_t literal_count;
} Draft;

static Draft new_draft(uint32_t assumables, PriceKind kind) {
  Draft draft = {.problem = {.atom_count = assumables + 2,
                             .assumable_count = assumables,
                             .goal = assumables,
                             .conflict = assumables + 1}};
  draft.problem.prices = draft.prices = resized(NULL, assumables, sizeof(Cost));
  for (uint32_t i = 0; i < assumables; i++)
    draft.prices[i] = random_price(kind);
  return draft;
}

static void free_draft(Draft *draft) {
  free(draft->prices);
  free(draft->rules);
  free(draft->bodies);
}

// Returns the first.
static GroundAtom add_atoms(Draft *draft, uint32_t count) {
  return (draft->problem.atom_count += count) - count;
}

static bool is_full(uint32_t count) { return (count & (count - 1)) == 0; }

static void add_rule(Draft *draft, GroundAtom head) {
  const uint32_t count = draft->problem.rule_count++;
  if (is_full(count))
    draft->problem.rules = draft->rules = resized(draft->rules, 2UL * count, sizeof(GroundRule));
  draft->rules[count] = (GroundRule){head, draft->literal_count, 0};
}

static void add_literal(Draft *draft, GroundAtom atom) {
  const uint32_t count = draft->literal_count++;
  if (is_full(count))
    draft->problem.bodies = draft->bodies = resized(draft->bodies, 2UL * count, sizeof(GroundAtom));
  draft->bodies[count] = atom;
  draft->rules[draft->problem.rule_count - 1].body_length++;
}

static void add_pair(Draft *draft, GroundAtom head, GroundAtom first, GroundAtom second) {
  add_rule(draft, head);
  add_literal(draft, first);
  add_literal(draft, second);
}

static void add_random_rule(Draft *draft, GroundAtom head, uint32_t length, GroundAtom first,
                            uint32_t choices) {
  add_rule(draft, head);
  while (length-- > 0)
    add_literal(draft, first + pick(choices));
}

// Anything goes: cycles, repeats, facts, atoms without rules, the goal or conflict in a body.
static Draft tangle(void) {
  const uint32_t assumables = pick(10);
  Draft draft = new_draft(assumables, pick(PRICE_KINDS));
  const uint32_t derived = 2 + pick(9);
  add_atoms(&draft, derived - 2);
  for (uint32_t rules = pick(4 * derived); rules > 0; rules--) {
    const GroundAtom head = assumables + pick(derived);
    const uint32_t length = pick(30) == 0 ? 0 : 1 + pick(3) + (head == draft.problem.conflict);
    add_random_rule(&draft, head, length, 0, draft.problem.atom_count);
  }
  if (pick(20) == 0)
    draft.problem.goal = pick(draft.problem.atom_count);
  return draft;
}

typedef struct {
  uint32_t assumables, layers, width, goals, conflicts, back_rules;
} Shape;

static Draft layered(Shape shape, PriceKind kind) {
  Draft draft = new_draft(shape.assumables, kind);
  const GroundAtom lowest = draft.problem.atom_count;
  GroundAtom below = 0;
  for (uint32_t layer = 0; layer < shape.layers; layer++) {
    const GroundAtom first = add_atoms(&draft, shape.width);
    for (GroundAtom head = first; head < first + shape.width; head++)
      for (uint32_t rules = 2 + pick(2); rules > 0; rules--)
        add_random_rule(&draft, head, 1 + pick(3), below, layer ? shape.width : shape.assumables);
    below = first;
  }
  add_random_rule(&draft, draft.problem.goal, shape.goals, below, shape.width);
  const uint32_t derived = shape.layers * shape.width;
  for (uint32_t i = 0; i < shape.back_rules; i++) {
    add_random_rule(&draft, lowest + pick(derived), 1, lowest, derived);
    add_literal(&draft, pick(shape.assumables));
  }
  for (uint32_t i = 0; i < shape.conflicts; i++) {
    add_random_rule(&draft, draft.problem.conflict, 2, 0, shape.assumables);
    if (pick(3) == 0)
      add_literal(&draft, lowest + pick(derived));
  }
  return draft;
}

static Draft small_layered(void) {
  Shape shape = {.assumables = 6 + pick(9)};
  shape.layers = 1 + pick(3);
  shape.width = 4 + pick(14);
  shape.goals = 1 + pick(12);
  shape.conflicts = pick(2) * (1 + seed % 8);
  shape.back_rules = pick(2) * (1 + seed % 13);
  return layered(shape, pick(PRICE_KINDS));
}

// The parses of a few words, each way to join two spans at a price of its own or a shared one.
static Draft forest_of(uint32_t words, uint32_t shared, uint32_t assumables, PriceKind kind) {
  Draft draft = new_draft(assumables, kind);
  const GroundAtom spans = add_atoms(&draft, words * words); // by first word, then last
  GroundAtom own = shared;
  for (uint32_t length = 1; length <= words; length++) {
    for (uint32_t first = 0, last = length - 1; last < words; first++, last++) {
      const GroundAtom head = spans + first * words + last;
      if (length == 1)
        add_random_rule(&draft, head, shared > 0 ? pick(2) : 0, 0, shared);
      for (uint32_t middle = first; middle < last; middle++) {
        add_pair(&draft, head, spans + first * words + middle, spans + (middle + 1) * words + last);
        add_literal(&draft, shared > 0 && (own == assumables || pick(2)) ? pick(shared) : own++);
      }
    }
  }
  add_random_rule(&draft, draft.problem.goal, 1, spans + words - 1, 1);
  return draft;
}

static Draft small_forest(void) {
  Draft draft = forest_of(5, 4, 14, pick(PRICE_KINDS));
  for (uint32_t conflicts = pick(6); conflicts > 0; conflicts--)
    add_random_rule(&draft, draft.problem.conflict, 2, 0, draft.problem.assumable_count);
  return draft;
}

static Draft hard_layered(void) {
  const Shape shape = {50, 3, 50, 14, seed % 2 * 20, seed % 3 == 0 ? 10 : 0};
  return layered(shape, seed % PRICE_KINDS == VAST ? WHOLE : seed % PRICE_KINDS);
}

// The same problem as a chart would give it: each body a chain of items, some rules twice.
static Draft binarised(const GroundProblem *problem) {
  Draft draft = new_draft(problem->assumable_count, WHOLE);
  memcpy(draft.prices, problem->prices, problem->assumable_count * sizeof(Cost));
  draft.problem.atom_count = problem->atom_count;
  draft.problem.goal = problem->goal;
  for (uint32_t r = 0; r < problem->rule_count; r += pick(8) != 0) {
    GroundAtom item = add_atoms(&draft, 1);
    add_rule(&draft, item);
    for (uint32_t i = 0; i < problem->rules[r].body_length; i++) {
      const GroundAtom longer = add_atoms(&draft, 1);
      add_pair(&draft, longer, item, problem->bodies[problem->rules[r].body_start + i]);
      item = longer;
    }
    add_rule(&draft, problem->rules[r].head);
    add_literal(&draft, item);
  }
  return draft;
}

// The goal needs each of several copies of a problem, which share nothing.
static Draft copies_of(const GroundProblem *problem, uint32_t copies) {
  const uint32_t assumables = problem->assumable_count;
  const uint32_t derived = problem->atom_count - assumables;
  Draft draft = new_draft(copies * assumables, WHOLE);
  const GroundAtom first = add_atoms(&draft, copies * derived);
  for (uint32_t copy = 0; copy < copies; copy++) {
    memcpy(draft.prices + (size_t)copy * assumables, problem->prices, assumables * sizeof(Cost));
    const uint32_t shift = first + copy * derived - assumables;
    for (const GroundRule *rule = problem->rules; rule < problem->rules + problem->rule_count;
         rule++) {
      add_rule(&draft,
               rule->head == problem->conflict ? draft.problem.conflict : rule->head + shift);
      for (uint32_t i = 0; i < rule->body_length; i++) {
        const GroundAtom atom = problem->bodies[rule->body_start + i];
        add_literal(&draft, atom < assumables ? atom + copy * assumables : atom + shift);
      }
    }
  }
  add_rule(&draft, draft.problem.goal);
  for (uint32_t copy = 0; copy < copies; copy++)
    add_literal(&draft, first + copy * derived - assumables + problem->goal);
  return draft;
}

// Brute force, on 64 sets at once: one in each bit

static uint64_t solving_sets(const GroundProblem *problem, uint64_t *holds) {
  memset(holds + problem->assumable_count, 0,
         (problem->atom_count - problem->assumable_count) * sizeof *holds);
  for (uint64_t grown = 1; grown != 0;) {
    grown = 0;
    for (uint32_t r = 0; r < problem->rule_count; r++) {
      const GroundRule *rule = &problem->rules[r];
      uint64_t fires = ~holds[rule->head];
      for (uint32_t i = 0; i < rule->body_length; i++)
        fires &= holds[problem->bodies[rule->body_start + i]];
      holds[rule->head] |= fires;
      grown |= fires;
    }
  }
  return holds[problem->goal] & ~holds[problem->conflict];
}

static Cost brute_force(const GroundProblem *problem) {
  static const uint64_t stripes[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                     0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  uint64_t *holds = resized(NULL, problem->atom_count, sizeof *holds);
  Cost least = COST_INFINITE;
  for (uint64_t base = 0; base >> problem->assumable_count == 0; base += 64) {
    for (uint32_t i = 0; i < problem->assumable_count; i++)
      holds[i] = i < 6 ? stripes[i] : -(base >> i & 1);
    uint64_t set = base;
    for (uint64_t sets = solving_sets(problem, holds); sets != 0; sets >>= 1, set++) {
      Cost cost = 0;
      for (uint32_t i = 0; i < problem->assumable_count && (sets & 1); i++)
        cost += (Cost)(set >> i & 1) * problem->prices[i];
      least = sets & 1 ? cost_min(least, cost) : least;
    }
  }
  free(holds);
  return least;
}

// Running the optimiser

typedef struct {
  uint32_t threads;
  unsigned stop_at, fail_at; // which poll or allocation; 0 for none
  unsigned polls, allocations;
  size_t bytes;
  void **blocks;
  pthread_t caller;
  uint64_t fingerprint; // of the set chosen
} Run;

static void *allocate(void *context, size_t bytes) {
  Run *run = context;
  CHECK(pthread_equal(run->caller, pthread_self()));
  run->blocks = resized(run->blocks, run->allocations, sizeof(void *));
  void **block = &run->blocks[run->allocations++];
  run->bytes += bytes;
  return *block = run->allocations == run->fail_at ? NULL : calloc(1, bytes);
}

static bool should_stop(void *context) {
  Run *run = context;
  CHECK(pthread_equal(run->caller, pthread_self()));
  return ++run->polls == run->stop_at;
}

static void check_solution(const GroundProblem *problem, const bool *chosen, Cost cost, Run *run) {
  uint64_t *holds = resized(NULL, problem->atom_count, sizeof *holds);
  Cost sum = 0;
  for (uint32_t i = 0; i < problem->assumable_count; i++) {
    holds[i] = chosen[i];
    sum += chosen[i] ? problem->prices[i] : 0;
    run->fingerprint = run->fingerprint * 31 + chosen[i];
  }
  CHECK(solving_sets(problem, holds) & 1);
  CHECK(same_cost(sum, cost));
  free(holds);
}

// Also checks that whatever it finds is a solution at the cost it states.
static GroundResult solve(const GroundProblem *problem, Run *run) {
  bool *chosen = resized(NULL, problem->assumable_count, sizeof *chosen);
  memset(chosen, 1, problem->assumable_count * sizeof *chosen);
  run->caller = pthread_self();
  const GroundHost host = {run, allocate, should_stop, run->threads};
  const GroundResult result = ground_solve(problem, &host, chosen);
  if (result.found)
    check_solution(problem, chosen, result.cost, run);
  for (unsigned i = 0; i < run->allocations; i++)
    free(run->blocks[i]);
  free(run->blocks);
  free(chosen);
  return result;
}

static Cost optimum_of(const GroundProblem *problem, Run *run) {
  const GroundResult result = solve(problem, run);
  CHECK(result.outcome == GROUND_FINISHED);
  CHECK(!result.found || result.lower_bound == result.cost);
  return result.found ? result.cost : COST_INFINITE;
}

static void check_optimum(const GroundProblem *problem, uint32_t threads, Cost expected) {
  CHECK(same_cost(optimum_of(problem, &(Run){.threads = threads}), expected));
}

static void check_unfinished(GroundResult result, Cost optimum) {
  CHECK(result.lower_bound <= optimum || same_cost(result.lower_bound, optimum));
  CHECK(!result.found || result.cost >= optimum || same_cost(result.cost, optimum));
}

// The tests

static void compare_with_brute_force(Draft (*make)(void), uint64_t seeds) {
  unsigned solvable = 0;
  for (uint64_t i = 0; i < seeds; i++) {
    start_seed(i);
    Draft draft = make();
    Draft chart = binarised(&draft.problem);
    const Cost optimum = brute_force(&draft.problem);
    solvable += optimum < COST_INFINITE;
    check_optimum(&draft.problem, 1, optimum);
    check_optimum(&chart.problem, 1, optimum);
    free_draft(&chart);
    free_draft(&draft);
  }
  CHECK(solvable > seeds / 4 && solvable < seeds);
}

static uint64_t scaled(uint64_t seeds) {
  const char *setting = getenv("ABDUCE_TEST_SEEDS");
  const double factor =
      (setting ? strtod(setting, NULL) : 1) / (getenv("ABDUCE_TEST_SANITIZED") ? 4 : 1);
  return (uint64_t)fmax(fmin((double)seeds / 2, 100), (double)seeds * factor);
}

static void tangles_match_brute_force(void) { compare_with_brute_force(tangle, scaled(20000)); }

static void layers_match_brute_force(void) {
  compare_with_brute_force(small_layered, scaled(2500));
}

static void forests_match_brute_force(void) {
  compare_with_brute_force(small_forest, scaled(1000));
}

static void threads_and_forms_agree(void) {
  for (uint64_t i = 0; i < scaled(14); i++) {
    start_seed(i);
    Draft draft = hard_layered();
    Draft chart = binarised(&draft.problem);
    const Cost optimum = optimum_of(&draft.problem, &(Run){.threads = 1});
    check_optimum(&draft.problem, i % 5 == 0 ? 1000 : 2, optimum);
    check_optimum(&chart.problem, 3, optimum);
    free_draft(&chart);
    free_draft(&draft);
  }
}

// Too large a basis to be shelved with its node.
static void wide_problem_agrees_with_itself(void) {
  start_seed(1);
  Draft draft =
      layered((Shape){.assumables = 220, .layers = 1, .width = 4000, .goals = 170}, WHOLE);
  Draft chart = binarised(&draft.problem);
  check_optimum(&chart.problem, 2, optimum_of(&draft.problem, &(Run){.threads = 1}));
  free_draft(&chart);
  free_draft(&draft);
}

static void one_thread_is_deterministic(void) {
  start_seed(EQUAL);
  Draft draft = hard_layered();
  Run first = {.threads = 1};
  Run second = {.threads = 1};
  CHECK(optimum_of(&draft.problem, &first) == optimum_of(&draft.problem, &second));
  CHECK(first.fingerprint == second.fingerprint && first.polls == second.polls);
  free_draft(&draft);
}

static void independent_parts_add_up(void) {
  start_seed(7);
  Draft one = hard_layered();
  Draft many = copies_of(&one.problem, 8);
  Run alone = {.threads = 1};
  Run together = {.threads = 1};
  const Cost optimum = optimum_of(&one.problem, &alone);
  CHECK(optimum < COST_INFINITE && optimum_of(&many.problem, &together) == 8 * optimum);
  CHECK(together.polls < 16 * alone.polls && together.bytes < 2 * alone.bytes);
  const GroundResult early = solve(&many.problem, &(Run){.stop_at = together.polls / 4});
  CHECK(early.found && early.lower_bound > 0);
  check_unfinished(early, 8 * optimum);
  check_optimum(&many.problem, 2, 8 * optimum);
  free_draft(&many);
  free_draft(&one);
}

static void stopping_gives_honest_bounds(void) {
  unsigned stopped = 0;
  for (uint64_t i = 0; i < scaled(6); i++) {
    start_seed(i);
    Draft draft = hard_layered();
    Run whole = {.threads = 1};
    const Cost optimum = optimum_of(&draft.problem, &whole);
    for (unsigned stop_at = 1; stop_at <= whole.polls; stop_at += 1 + stop_at / 2) {
      Run run = {.threads = 1 + stop_at % 3, .stop_at = stop_at};
      const GroundResult result = solve(&draft.problem, &run);
      CHECK(result.outcome == (run.polls < stop_at ? GROUND_FINISHED : GROUND_STOPPED));
      CHECK(run.polls <= stop_at);
      CHECK(stop_at < 4 || i % 2 == 1 || (result.found && result.lower_bound > 0));
      check_unfinished(result, optimum);
      stopped += result.outcome == GROUND_STOPPED;
    }
    free_draft(&draft);
  }
  CHECK(stopped > 5);
}

static void any_allocation_may_fail(void) {
  start_seed(7);
  Draft draft = hard_layered();
  Run alone = {.threads = 1};
  Run shared = {.threads = 3};
  const Cost optimum = optimum_of(&draft.problem, &alone);
  CHECK(optimum_of(&draft.problem, &shared) == optimum && shared.allocations > alone.allocations);
  unsigned survived = 0;
  for (unsigned fail_at = 1; fail_at <= shared.allocations; fail_at++) {
    const GroundResult result = solve(&draft.problem, &(Run){.threads = 3, .fail_at = fail_at});
    check_unfinished(result, optimum);
    CHECK(result.outcome == GROUND_OUT_OF_MEMORY ||
          (result.outcome == GROUND_FINISHED && result.cost == optimum));
    CHECK(fail_at > 1 || result.outcome == GROUND_OUT_OF_MEMORY);
    survived += result.outcome == GROUND_FINISHED;
  }
  CHECK(survived > 0); // a helper that gets no memory is done without
  free_draft(&draft);
}

enum { LARGE = 100000 };

// Polls count the work done.
static void check_easy(Draft *draft, Cost expected) {
  const size_t size = (size_t)draft->problem.rule_count + draft->literal_count;
  Run run = {.threads = 2};
  CHECK(same_cost(optimum_of(&draft->problem, &run), expected));
  CHECK(run.polls > size / 10000 && run.polls < size / 50 && run.bytes < 200 * size + (1 << 26));
  const GroundResult early = solve(&draft->problem, &(Run){.stop_at = run.polls / 2});
  CHECK(early.outcome == GROUND_STOPPED);
  check_unfinished(early, expected);
  free_draft(draft);
}

static void long_chain_is_easy(void) {
  start_seed(0);
  Draft draft = new_draft(2 * LARGE, WHOLE);
  GroundAtom below = add_atoms(&draft, 1);
  add_rule(&draft, below);
  Cost expected = 0;
  for (GroundAtom left = 0; left < 2 * LARGE; left += 2) {
    const GroundAtom head = left + 2 == 2 * LARGE ? draft.problem.goal : add_atoms(&draft, 1);
    add_pair(&draft, head, below, left);
    add_pair(&draft, head, left + 1, below);
    expected += cost_min(draft.prices[left], draft.prices[left + 1]);
    below = head;
  }
  check_easy(&draft, expected);
}

// The cheapest set that holds one of each two neighbours.
static Cost cheapest_cover_of_row(const Cost *prices, uint32_t count) {
  Cost with_last = 0;
  Cost without_last = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Cost either = cost_min(with_last, without_last);
    without_last = with_last;
    with_last = either + prices[i];
  }
  return cost_min(with_last, without_last);
}

static void require_neighbours(Draft *draft, uint32_t pairs) {
  const GroundAtom first = add_atoms(draft, pairs);
  for (uint32_t i = 0; i < pairs; i++) {
    add_random_rule(draft, first + i, 1, i, 1);
    add_random_rule(draft, first + i, 1, (i + 1) % draft->problem.assumable_count, 1);
  }
  add_rule(draft, draft->problem.goal);
  for (uint32_t i = 0; i < pairs; i++)
    add_literal(draft, first + i);
}

static void wide_conjunction_is_easy(void) {
  start_seed(0);
  Draft draft = new_draft(LARGE + 1, WHOLE);
  require_neighbours(&draft, LARGE);
  check_easy(&draft, cheapest_cover_of_row(draft.prices, LARGE + 1));
}

// The relaxation takes half of everything, with a basis as large as the ring.
static void odd_rings_are_covered(void) {
  for (uint32_t count = 3; count < 1500; count += 2 * (1 + count / 4)) {
    start_seed(count);
    Draft draft = new_draft(count, LOGARITHMS);
    for (uint32_t i = 0; i < count; i++)
      draft.prices[i] += 1000;
    require_neighbours(&draft, count);
    const Cost *prices = draft.prices;
    const Cost with_first = prices[0] + cheapest_cover_of_row(prices + 1, count - 1);
    const Cost without =
        prices[1] + prices[count - 1] + cheapest_cover_of_row(prices + 2, count - 3);
    check_optimum(&draft.problem, 1, cost_min(with_first, without));
    free_draft(&draft);
  }
}

enum { SIDE = 80, CELLS = SIDE * SIDE };

// Crossing a grid, where each edge is an assumable that serves both ways.
static Draft grid(void) {
  Draft draft = new_draft(2 * CELLS, LOGARITHMS);
  const GroundAtom first = add_atoms(&draft, CELLS);
  add_rule(&draft, first);
  for (GroundAtom edge = 0; edge < 2 * CELLS; edge++) {
    const uint32_t cell = edge / 2;
    const uint32_t neighbour = cell + (edge % 2 ? SIDE : 1);
    if (neighbour < CELLS && (edge % 2 || neighbour % SIDE != 0)) {
      add_pair(&draft, first + neighbour, first + cell, edge);
      add_pair(&draft, first + cell, edge, first + neighbour);
    }
  }
  add_random_rule(&draft, draft.problem.goal, 1, first + CELLS - 1, 1);
  return draft;
}

// The optimum, where no derivation uses an assumable twice.
static Cost cheapest_tree(const GroundProblem *problem) {
  Cost *costs = resized(NULL, problem->atom_count, sizeof *costs);
  for (GroundAtom atom = 0; atom < problem->atom_count; atom++)
    costs[atom] = atom < problem->assumable_count ? problem->prices[atom] : COST_INFINITE;
  for (bool fell = true; fell;) {
    fell = false;
    for (const GroundRule *rule = problem->rules; rule < problem->rules + problem->rule_count;
         rule++) {
      Cost sum = 0;
      for (uint32_t i = 0; i < rule->body_length; i++)
        sum += costs[problem->bodies[rule->body_start + i]];
      fell = fell || sum < costs[rule->head];
      costs[rule->head] = cost_min(costs[rule->head], sum);
    }
  }
  const Cost cost = costs[problem->goal];
  free(costs);
  return cost;
}

static void shortest_path_is_easy(void) {
  start_seed(0);
  Draft draft = grid();
  check_easy(&draft, cheapest_tree(&draft.problem));
}

// No parse uses a price twice, though nearly every span serves many others.
static void large_forest_is_easy(void) {
  enum { WORDS = 40 };
  start_seed(0);
  Draft draft = forest_of(WORDS, 0, WORDS * WORDS * WORDS / 6, WHOLE);
  check_easy(&draft, cheapest_tree(&draft.problem));
}

static Cost cheapest_tree_without(Draft *draft, GroundAtom assumable) {
  const Cost price = draft->prices[assumable];
  draft->prices[assumable] = COST_INFINITE;
  const Cost cost = cheapest_tree(&draft->problem);
  draft->prices[assumable] = price;
  return cost;
}

static void shortest_path_avoids_a_conflict(void) {
  start_seed(1);
  Draft draft = grid();
  const GroundAtom leaving =
      cheapest_tree_without(&draft, 1) < cheapest_tree_without(&draft, 0) ? 0 : 1;
  const GroundAtom from_left = 2 * (CELLS - 2);
  const GroundAtom from_above = 2 * (CELLS - 1 - SIDE) + 1;
  const GroundAtom arriving =
      cheapest_tree_without(&draft, from_above) < cheapest_tree_without(&draft, from_left)
          ? from_left
          : from_above;
  const Cost expected =
      cost_min(cheapest_tree_without(&draft, leaving), cheapest_tree_without(&draft, arriving));
  CHECK(expected > cheapest_tree(&draft.problem));
  add_pair(&draft, draft.problem.conflict, leaving, arriving);
  check_optimum(&draft.problem, 1, expected);
  check_optimum(&draft.problem, 2, expected);
  free_draft(&draft);
}

#define TEST(function)                                                                             \
  { #function, function }

int main(void) {
  static const struct {
    const char *name;
    void (*run)(void);
  } tests[] = {
      TEST(tangles_match_brute_force),
      TEST(layers_match_brute_force),
      TEST(forests_match_brute_force),
      TEST(large_forest_is_easy),
      TEST(threads_and_forms_agree),
      TEST(wide_problem_agrees_with_itself),
      TEST(one_thread_is_deterministic),
      TEST(independent_parts_add_up),
      TEST(stopping_gives_honest_bounds),
      TEST(any_allocation_may_fail),
      TEST(long_chain_is_easy),
      TEST(wide_conjunction_is_easy),
      TEST(odd_rings_are_covered),
      TEST(shortest_path_is_easy),
      TEST(shortest_path_avoids_a_conflict),
  };
  const unsigned count = sizeof tests / sizeof *tests;
  unsigned failed = 0;
  for (unsigned i = 0; i < count; i++) {
    failures = 0;
    tests[i].run();
    if (failures > 0)
      printf("FAILED %s\n", tests[i].name);
    failed += failures > 0;
  }
  printf("%u passed, %u failed\n", count - failed, failed);
  return failed > 0;
}
