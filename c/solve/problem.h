// solve/ is the optimiser. It takes a frozen graph and lists its solutions, cheapest first;
// enumerator.h is the way in. It knows nothing of terms or charts. What the graph cannot state, it
// asks of a `Referee` that its caller supplies.
//
// The graph is split into problems that share nothing. Each has a ledger of the solutions found so
// far, and methods that search it by turns. A method has a clause learner of its own, and keeps it
// from the first solution to the last. The methods differ only in their lower bound.
#ifndef ABDUCE_PROBLEM_H
#define ABDUCE_PROBLEM_H

#include "graph/graph.h"

// What a tree pays at each use has been moved into `base` and the surcharges. So no solution costs
// less than `base` and the weights of its assumables, and it costs more only if it uses a surcharge
// twice.
typedef struct {
  Graph graph; // its assumables are the first atoms, and its surcharges the first of those
  GraphIndex index;
  uint32_t assumable_count;
  uint32_t surcharge_count;
  Cost *weights; // by assumable
  Cost base;
  Cost total;      // of the weights
  Cost grain;      // every cost is a multiple of it; 0 if there is none
  bool *is_shared; // by atom: one tree may hold it twice
  Cost *estimates; // by atom: the weight of its cheapest tree, counting each use
  AtomId *origins; // by assumable, surcharges aside: its number in the whole graph
  Referee *referee;
  const AtomId *numbers; // by atom of the whole graph: its number in its own problem
  bool has_penalties;
  bool has_prices;
  bool has_reuse;
  bool is_monotone;     // more assumptions can only make more checked atoms true
  bool needs_exactness; // a set may be a solution although it holds a refuted or a dearer one
} Problem;

typedef struct {
  uint32_t count;
  Problem *problems;
  uint32_t *part_of; // by atom of the whole graph
  Cost constant;     // what every solution pays besides
  bool shares_a_choice;
} Parts;

// parts.c
Parts split_graph(Pool *pool, const Graph *graph, const GraphIndex *index, Referee *referee);

// trees.c: from the costs of the assumables, that of each derived atom's cheapest tree.
void price_trees(Pool *pool, const Graph *graph, const GraphIndex *index, bool with_penalties,
                 Cost *costs);
Cost price_body(const Graph *graph, RuleId rule, const Cost *costs);

// audit.c: for the checking build, the least cost of a solution, found by trying every set.
// COST_INFINITE if there is none, or the problem is too large or needs exactness.
Cost least_cost_by_trial(Pool *pool, const Problem *problem);

// problem.c: fills in what follows from the graph, the weights and `is_shared`.
void problem_finish(Pool *pool, Problem *problem);

#endif
