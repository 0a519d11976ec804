// What a query counts of its own work. `statistics` reports these by name.
#ifndef ABDUCE_TALLY_H
#define ABDUCE_TALLY_H

#define ABDUCE_TALLIES(X)                                                                          \
  X(TALLY_CHARTS, charts)                                                                          \
  X(TALLY_REPRICED, kept_charts)                                                                   \
  X(TALLY_CHECKS, checks)                                                                          \
  X(TALLY_RANKED, ranked)                                                                          \
  X(TALLY_PARTS, parts)                                                                            \
  X(TALLY_ROUNDS, rounds)                                                                          \
  X(TALLY_SOLUTIONS, candidates)                                                                   \
  X(TALLY_CONFLICTS, conflicts)                                                                    \
  X(TALLY_CORES, cores)                                                                            \
  X(TALLY_REVIEWS, reviews)                                                                        \
  X(TALLY_NODES, nodes)                                                                            \
  X(TALLY_DEPARTURES_EFFORT, by_departures)                                                        \
  X(TALLY_BUCKETS_EFFORT, by_elimination)                                                          \
  X(TALLY_CORES_EFFORT, by_cores)                                                                  \
  X(TALLY_PATHS_EFFORT, by_ascent)                                                                 \
  X(TALLY_RELAXATION_EFFORT, by_relaxation)                                                        \
  X(TALLY_FAMILIES_EFFORT, by_diagram)                                                             \
  X(TALLY_DIAGRAMS, diagrams)                                                                      \
  X(TALLY_TABLES, tables)                                                                          \
  X(TALLY_FOR_LISTS, again_with_lists)                                                             \
  X(TALLY_FOR_ANSWERS, again_with_answers)                                                         \
  X(TALLY_FOR_PATHS, again_for_paths)                                                              \
  X(TALLY_FOR_DENSITY, again_with_pruning)                                                         \
  X(TALLY_FOR_SETS, again_with_sets)                                                               \
  X(TALLY_FOR_FEATURES, again_with_features)                                                       \
  X(TALLY_FOR_LONG_LISTS, again_for_right_recursion)                                               \
  X(TALLY_FOR_ORDER, again_in_written_order)                                                       \
  X(TALLY_FOR_MODULES, again_for_constraints)                                                      \
  X(TALLY_FOR_DEPTHS, again_with_depths)                                                           \
  X(TALLY_FOR_TOLLS, again_without_tolls)                                                          \
  X(TALLY_FOR_PRICES, again_for_prices)                                                            \
  X(TALLY_FOR_TREES, again_for_trees)                                                              \
  X(TALLY_FOR_SCOPE, again_for_new_predicates)                                                     \
  X(TALLY_FOR_BUDGET, again_with_larger_budget)

#define TALLY_CONSTANT(constant, name) constant,
typedef enum { ABDUCE_TALLIES(TALLY_CONSTANT) TALLIES } Tally;

#endif
