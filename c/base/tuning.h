// Every number that steers the engine, Prolog's part of it too. Each decides how much work goes
// where. Small programs cross few of the usual values, so each number also has a low one, and the
// random tests draw between the two. None changes a cost. The budgets of direct runs decide
// whether Prolog's first solution comes first, and the numbers about guesses how many words
// next_words/3 lists that it could not refute. Effort is counted in rough words of memory read.
#ifndef ABDUCE_TUNING_H
#define ABDUCE_TUNING_H

#include <stdint.h>

// clang-format off
#define ABDUCE_TUNING(X) \
  /* Terms and compiled code. */ \
  X(UNSHARED_VISITS, 512, 2) /* a walk remembers what it has seen only past so many compounds */ \
  X(FEWEST_INDEXED_CLAUSES, 6, 2) \
  X(FEWEST_INDEXED_COMPOUNDS, 16, 1) \
  X(LEAST_BYTES_TO_SWEEP, 500000, 5000) \
  X(FEWEST_TABLE_ROWS, 16, 2) /* dynamic clauses, to be kept in segments */ \
  X(FEWEST_FOLLOWED_ROWS, 1000, 4) /* the same, before they have ever changed */ \
  /* The chart. */ \
  X(FIRST_BATCH, 64, 1) /* of the solutions of a Prolog goal */ \
  X(BATCH_GROWTH, 4, 4) \
  X(LONGEST_LOOK_UP, 128, 2) /* in a list. Past that it pays to table the answer. */ \
  X(LINKS_OF_DENSE_EDGE, 4, 1) \
  X(FEWEST_DENSE_LINKS, 4096, 4) \
  X(CUBE_PER_REPEAT, 32, 32) /* of a sentence's length */ \
  X(LONG_LIST, 48, 2) /* tail calls in a row */ \
  X(FIRST_LINK_MARGIN, 4, 1) \
  X(MOST_DENSE_CELLS, 100000000, 100000000) \
  X(MOST_QUOTING_EFFORT, 1 << 17, 24) /* for the goals of one rule */ \
  X(MOST_PATTERNED_CATEGORIES, 256, 5) \
  X(FIRST_PARSE_MARGIN, 2, 1) \
  X(MANY_ANSWERS, 64, 0) /* of one call, before their trees are hidden */ \
  X(ANSWERS_PER_WORD, 1, 0) \
  X(EXTRA_TREE_DEPTH, 2, 0) \
  X(MOST_SHOWN_SLOTS, 16, 2) \
  X(FEWEST_INDEXED_FACTS, 8, 0) \
  X(LEVELS_PER_EFFORT, 8, 8) /* terms with variables are copied at each step, so deep ones count more */ \
  X(MOST_LOCAL_REFINEMENTS, 6, 6) /* later ones are for all predicates */ \
  X(DEEPEST_FEATURES, 12, 1) \
  X(DEEPEST_GUESS, 5, 5) \
  X(FEWEST_GUESSES, 3, 3) /* answers of one call, before they are taken to be endless */ \
  X(DEEPEST_LONE_GUESS, 24, 24) \
  X(MOST_CALLS_PAST_PREFIX, 200, 200) /* of one predicate, before they are taken to be endless */ \
  X(MOST_DOUBTFUL_SOLUTIONS, 256, 256) \
  X(PREFIXES_PER_WORD, 4, 2) /* that a parser's large chart may hold */ \
  X(LARGE_CHART, 32 << 20, 256 << 10) /* bytes */ \
  X(GOALS_PER_STEP, 4, 2) /* of the last one, that a session's chart may be asked */ \
  X(EFFORT_PER_LEVEL, 20000, 20000) \
  X(MARGIN_GROWTH_PERCENT, 30, 300) /* each time that a chart is begun with a wider margin */ \
  X(MOST_PLACES, 1024, 4) /* that a dense chart numbers */ \
  /* When a chart without an answer offers a turn to Prolog's own order. */ \
  X(FIRST_TURN_BYTES, 1 << 20, 1 << 14) \
  X(MEMORY_SHARE_DIVISOR, 4, 4096) /* of the limit, if the goal has costs */ \
  X(TURN_GROWTH, 4, 4) \
  X(BYTES_PER_INFERENCE, 16, 16) \
  X(FIRST_BUDGET, 20000, 200) /* inferences */ \
  X(BUDGET_PER_WORD, 200, 2) \
  X(MOST_DIRECT_SOLUTIONS, 64, 2) \
  /* How a query shares its work between charts. */ \
  X(CHART_SLICE, 1 << 12, 16) \
  X(EFFORT_PAST_BEAM, 8, 8) /* times that up to the last edge that it took in */ \
  X(BEAM_GROWTH, 4, 4) /* of a chart's beam that has dropped every parse */ \
  X(FALLBACK_SLICE, 1 << 11, 1 << 11) \
  X(LEAST_WIDENING, 256, 4) \
  X(REPRICED_GROWTH, 4, 1) /* of a chart, past which a new one is made for the new prices */ \
  X(LEAST_QUOTA, 16, 2) \
  X(REPEATS_BEFORE_ANSWERS, 16, 1) \
  X(REPEATS_BEFORE_LITERAL, 500, 8) \
  X(REPEATS_BEFORE_SETS, 1000, 64) \
  X(REPEATS_PER_EDGE, 4, 0) \
  X(REPEATS_PER_NOVELTY, 32, 1) \
  X(HEAD_START, 100000, 150) /* of a chart of leaves, before one of sets gets a share */ \
  X(RIVAL_TRIAL, 256, 8) \
  X(MAIN_SHARE, 8, 8) \
  X(EFFORT_PER_WIDTH, 20000, 1) /* of the optimiser, under a beam */ \
  X(KEPT_AT_DEADLINE, 16, 16) \
  /* Freezing a forest, and splitting its graph. */ \
  X(LEAST_GROUNDING, 2000000, 2000000) /* effort for the chart of all checks */ \
  X(GROUNDING_PER_EFFORT, 16, 16) \
  X(LEAST_SHARING_EFFORT, 1 << 20, 40) \
  X(SHARING_EFFORT_PER_ATOM, 256, 0) \
  X(LEAST_UNFOLDING, 200000, 2000) /* edges and links */ \
  X(UNFOLDING_PER_EDGE, 8, 8) \
  X(COPIES_BEFORE_RELAXING, 3, 1) /* for each leaf */ \
  X(EFFORT_PER_RELAXED_WORD, 4000, 4) \
  X(RELAXED_GAP_DIVISOR, 16, 16) \
  X(MOST_MERGES, 1000000, 60) \
  X(PAIRINGS_PER_MERGE, 20, 20) \
  X(MOST_RIVAL_BINDINGS, 12, 2) \
  X(FIRST_TURNS, 1, 1) /* of a recursion, before it is cut off */ \
  X(MOST_MERGING_PARTS, 32, 2) \
  X(MOST_PARTS, 256, 3) \
  /* The optimiser's turns and rounds. */ \
  X(OPTIMISER_METHODS, 63, 63) /* a bit for each that may run */ \
  X(LEAST_SLICE, 20000, 30) \
  X(SLICE_PER_WORD, 16, 0) \
  X(HEAD_START_SLICES, 3, 0) \
  X(EFFORT_BEFORE_TEAM, 4000000, 0) \
  X(HANDICAP_STEP, 3, 1) \
  X(MOST_HANDICAP, 6, 1) \
  X(LONG_LISTING, 4096, 1) /* solutions, from which a diagram of them all gets a full share */ \
  X(EFFORT_PER_REVIEW, 20000, 1) \
  X(FEWEST_WANTED, 16, 1) \
  X(WANTED_PER_GIVEN, 2, 1) \
  X(STEP_GROWTH, 3, 3) \
  X(FIRST_STEP_DIVISOR, 2, 2) /* of the mean weight */ \
  /* Clause learning, and cores. */ \
  X(FEWEST_LEARNT, 12000, 8) \
  X(LEARNT_GROWTH_DIVISOR, 32, 32) \
  X(RECENT_CONFLICTS, 50, 4) \
  X(CONFLICTS_PER_RESTART, 50, 2) \
  X(CONFLICTS_BEFORE_CEILING, 500, 3) \
  X(MOST_CORES_TO_GO, 8, 1) \
  X(FIRST_STRETCH, 64, 1) /* assumptions, after a core */ \
  X(STRATUM_DIVISOR, 2, 2) \
  X(COARSE_WEIGHT, 8, 1) /* in grains */ \
  X(CONFLICTS_BEFORE_OPPOSITES, 200, 1) \
  X(DECISIONS_PER_OPPOSITE, 40, 40) \
  X(DEEPEST_REDUNDANCY, 24, 1) \
  X(LONGEST_LEMMA, 4, 4) /* that threads hand on */ \
  X(FEWEST_FOR_A_LADDER, 6, 2) \
  /* The linear relaxation. */ \
  X(MOST_RANK, 1024, 12) \
  X(MOST_SAVED_BYTES, 64 << 20, 4000) \
  X(SPARE_ROWS, 32, 1) \
  X(ROW_ROUNDS_AT_ROOT, 3000, 3000) \
  X(ROW_ROUNDS, 10, 10) \
  X(NODES_PER_NEIGHBOURHOOD, 50, 2) \
  X(DIVE_DIVISOR, 10, 10) \
  X(ENOUGH_GAINS, 4, 4) \
  X(ROW_PROGRESS_PERCENT, 5, 50) /* of the gap, that earns another round of rows */ \
  X(HEAVIEST_LANDMARK_PERCENT, 90, 50) \
  X(MOST_LACK_PERCENT, 95, 50) /* of a nogood */ \
  X(NARROWING_DIVISOR, 10, 1) /* of the open atoms, whose refusal earns another dual ascent */ \
  /* Variable elimination. */ \
  X(MOST_CAUSES, 64, 64) \
  X(LONGEST_READ_BODY, 64, 64) \
  X(ENTRIES_PER_RULE, 256, 256) \
  X(FIRST_TABLE_ENTRIES, 1 << 14, 2) \
  X(TABLE_GROWTH, 4, 2) \
  X(READS_PER_EFFORT, 4, 4) /* of a table's entries */ \
  X(MOST_TABLE_ENTRIES, 1 << 22, 1 << 22) \
  X(MOST_ELIMINATION_EFFORT, 40000000, 40000000) \
  /* Decision diagrams and learning. Here effort is counted in nodes. */ \
  X(CIRCUIT_LAYERS, 3, 3) /* 1 for tables, and 2 for a diagram that might be cheaper */ \
  X(WEIGHTS_FIRST, 1, 0) /* tables are summed as costs only after an underflow */ \
  X(LONGEST_SHARED_CUBE, 16, 1) \
  X(CELLS_PER_ROW, 8, 1) \
  X(MOST_DRAFTS_TRIED, 4, 0) \
  X(MOST_ORDERINGS, 64, 1) \
  X(ENTRIES_PER_ORDERING_EFFORT, 16, 0) \
  X(ENTRIES_PER_NODE, 128, 1) \
  X(MOST_MILLIONS_OF_ENTRIES, 16000, 16000) \
  X(MOST_MILLIONS_OF_NODES, 200, 200) \
  X(DIAGRAM_ORDERS, 31, 31) /* a bit for each that may run */ \
  X(LEAST_COMPILING_TURN, 2000, 3) \
  X(TURN_PER_INPUT, 8, 0) \
  X(TURN_GROWTH_DIVISOR, 4, 4) \
  X(LAGGARD_HANDICAP, 5, 1) \
  X(FEWEST_NODES_TO_COLLECT, 1 << 18, 4) \
  X(NODES_PER_LIVE_NODE, 3, 3) \
  X(SURE_SHARE_DIVISOR, 10000, 2) /* a smaller posterior is weighed by itself */
// clang-format on

// Only tests change them, and only while no query runs.
#define DECLARE_TUNING(name, usual, low) extern uint32_t name;
ABDUCE_TUNING(DECLARE_TUNING)

typedef struct {
  const char *name; // NULL after the last
  uint32_t *value;
  uint32_t usual;
  uint32_t low;
} Tuning;

extern const Tuning tunings[];

#endif
