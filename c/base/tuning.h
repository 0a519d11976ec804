// Every number that steers the engine. Each decides how much work goes where, and never what a
// query answers. Small programs cross few of the usual ones, so one build for the tests takes the
// low values. Effort is counted in rough words of memory read.
#ifndef ABDUCE_TUNING_H
#define ABDUCE_TUNING_H

#ifdef ABDUCE_LOW_THRESHOLDS
#define TUNED(usual, low) (low)
#else
#define TUNED(usual, low) (usual)
#endif

// Each time that a chart is begun again with a wider margin.
#define MARGIN_GROWTH 1.3
// Past the deadline: the seconds for checking what the charts have, and for replaying one solution.
#define GRACE 0.05
#define LAST_GRACE 5.0

// Terms and compiled code.
enum {
  UNSHARED_VISITS = TUNED(512, 2), // a walk remembers what it has seen only past so many compounds
  FEWEST_INDEXED_CLAUSES = TUNED(6, 2),
  FEWEST_INDEXED_COMPOUNDS = TUNED(16, 1),
  LEAST_BYTES_TO_SWEEP = TUNED(500000, 5000)
};

// The chart.
enum {
  FIRST_BATCH = TUNED(64, 1), // of the solutions of a Prolog goal
  BATCH_GROWTH = 4,
  LINKS_OF_DENSE_EDGE = TUNED(4, 1),
  FEWEST_DENSE_LINKS = TUNED(4096, 4),
  LONG_LIST = TUNED(48, 2), // tail calls in a row
  LINKS_OF_LIST_EDGE = 3,
  FIRST_LINK_MARGIN = TUNED(4, 1),
  MOST_DENSE_CELLS = 100000000,
  FIRST_PARSE_MARGIN = TUNED(2, 1),
  MANY_ANSWERS = TUNED(64, 0), // of one call, before their trees are hidden
  ANSWERS_PER_WORD = TUNED(1, 0),
  EXTRA_TREE_DEPTH = TUNED(2, 0),
  FEWEST_INDEXED_FACTS = TUNED(8, 0),
  LEVELS_PER_EFFORT = 8, // terms with variables are copied at each step, so deep ones count more
  MOST_LOCAL_REFINEMENTS = 6, // later ones are for all predicates
  DEEPEST_FEATURES = TUNED(12, 1),
  DEEPEST_GUESS = 5,
  FEWEST_GUESSES = 3, // answers of one call, before they are taken to be endless
  DEEPEST_LONE_GUESS = 24,
  MOST_CALLS_PAST_PREFIX = 200, // of one predicate, before they are taken to be endless
  EFFORT_PER_LEVEL = 20000
};

// When a chart without an answer offers a turn to Prolog's own order.
enum {
  FIRST_TURN_BYTES = TUNED(1 << 20, 1 << 14),
  TURN_GROWTH = 4,
  BYTES_PER_INFERENCE = 16,
  LARGE_CHART = TUNED(32 << 20, 256 << 10) // bytes
};

// How a query shares its work between charts.
enum {
  CHART_SLICE = TUNED(1 << 12, 16),
  EFFORT_PAST_BEAM = 8, // times that up to the last edge that it took in
  BEAM_GROWTH = 4,      // of a chart's beam that has dropped every parse
  FALLBACK_SLICE = 1 << 11,
  LEAST_WIDENING = TUNED(256, 4),
  LEAST_QUOTA = TUNED(16, 2),
  REPEATS_BEFORE_ANSWERS = TUNED(16, 1),
  REPEATS_BEFORE_LITERAL = TUNED(500, 8),
  REPEATS_BEFORE_SETS = TUNED(1000, 64),
  REPEATS_PER_EDGE = TUNED(4, 0),
  HEAD_START = TUNED(100000, 150), // of a chart of leaves, before one of sets gets a share
  RIVAL_TRIAL = TUNED(256, 8),
  MAIN_SHARE = 8,
  KEPT_AT_DEADLINE = 16
};

// Freezing a forest, and splitting its graph.
enum {
  LEAST_GROUNDING = 2000000, // effort for the chart of all checks
  GROUNDING_PER_EFFORT = 16,
  LEAST_SHARING_EFFORT = TUNED(1 << 20, 40),
  SHARING_EFFORT_PER_ATOM = TUNED(256, 0),
  LEAST_UNFOLDING = TUNED(200000, 2000), // edges and links
  UNFOLDING_PER_EDGE = 8,
  MOST_MERGES = TUNED(1000000, 60),
  MERGES_BESIDE_BEAM = 5000,
  MERGES_PER_WIDTH = 200,
  PAIRINGS_PER_MERGE = 20,
  MOST_RIVAL_BINDINGS = TUNED(12, 2),
  FIRST_TURNS = 1, // of a recursion, before it is cut off
  MOST_MERGING_PARTS = TUNED(32, 2),
  MOST_PARTS = TUNED(256, 3)
};

// The optimiser's turns and rounds.
enum {
  LEAST_SLICE = TUNED(20000, 30),
  SLICE_PER_WORD = TUNED(16, 0),
  HEAD_START_SLICES = TUNED(3, 0),
  HEAD_START_DIVISOR = TUNED(2, 1000),
  HANDICAP_STEP = TUNED(3, 1),
  MOST_HANDICAP = TUNED(6, 1),
  EFFORT_PER_REVIEW = TUNED(20000, 1),
  FEWEST_WANTED = TUNED(16, 1),
  WANTED_PER_GIVEN = TUNED(3, 1),
  STEP_GROWTH = 3,
  FIRST_STEP_DIVISOR = 2 // of the mean weight
};

// Clause learning, and cores.
enum {
  FEWEST_LEARNT = TUNED(4000, 8),
  LEARNT_GROWTH_DIVISOR = 32,
  RECENT_CONFLICTS = TUNED(50, 4),
  CONFLICTS_PER_RESTART = TUNED(100, 2),
  CONFLICTS_BEFORE_CEILING = TUNED(500, 3),
  MOST_CORES_TO_GO = TUNED(8, 1),
  STRATUM_DIVISOR = 2,
  COARSE_WEIGHT = TUNED(8, 1), // in grains
  CONFLICTS_BEFORE_OPPOSITES = TUNED(200, 1),
  DECISIONS_PER_OPPOSITE = 40
};

// The linear relaxation.
enum {
  MOST_RANK = TUNED(1024, 12),
  MOST_SAVED_BYTES = TUNED(64 << 20, 4000),
  SPARE_ROWS = TUNED(32, 1),
  ROW_ROUNDS_AT_ROOT = 3000,
  ROW_ROUNDS = 10,
  DIVE_DIVISOR = 10,
  MOST_LEAVING_CANDIDATES = 4,
  MOST_BRANCH_CANDIDATES = 8,
  ENOUGH_GAINS = 4
};
// A round of rows must close this share of the gap to earn another.
#define LEAST_ROW_PROGRESS 0.05

// Variable elimination.
enum {
  MOST_CAUSES = 64,
  LONGEST_READ_BODY = 64,
  ENTRIES_PER_RULE = 256,
  FIRST_TABLE_ENTRIES = TUNED(1 << 18, 2),
  TABLE_GROWTH = TUNED(8, 2),
  MOST_TABLE_ENTRIES = 1 << 22,
  MOST_ELIMINATION_EFFORT = 40000000
};

// Decision diagrams and learning. Here effort is counted in nodes.
enum {
  LEAST_COMPILING_TURN = TUNED(2000, 3),
  TURN_PER_INPUT = TUNED(8, 0),
  TURN_GROWTH_DIVISOR = 4,
  LAGGARD_HANDICAP = TUNED(5, 1),
  MOST_NARROW_FIELDS = 24,
  FEWEST_NODES_TO_COLLECT = TUNED(1 << 18, 4),
  NODES_PER_LIVE_NODE = 3,
  MOST_GATES_IN_A_BODY = TUNED(8, 1),
  LEARNING_BATCHES = 32
};

// The probe and the beam.
enum {
  BRIEF_DECISIONS = TUNED(1000, 0),
  LEAF_TRIPLES_PER_DECISION = TUNED(2400, 10000000),
  MOST_BRIEF_DECISIONS = 300000,
  DECISIONS_PER_STATE = 20000,
  SPARE_DECISIONS = 100000,
  DECISIONS_PER_EDGE = 64,
  MOST_EARLY_DIFS = 256,
  MOST_COMPARISONS = TUNED(16 << 20, 24),
  FEWEST_TO_SORT = TUNED(16, 3),
  MOST_LANDMARKS = TUNED(64, 3),
  MOST_MADE_AT_A_CHOICE = TUNED(16, 2),
  LARGEST_LANDMARK = TUNED(512, 6),
  CHARGED_EDGES = TUNED(24, 3), // those further down the stack are left out of a bound
  SORTED_BY_INSERTION = TUNED(16, 2)
};

#endif
