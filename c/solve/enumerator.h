// Lists the solutions of a graph in order of cost. Each is one solution of each of its parts.
#ifndef ABDUCE_ENUMERATOR_H
#define ABDUCE_ENUMERATOR_H

#include "graph/graph.h"

typedef struct Enumerator Enumerator;

typedef struct {
  Cost most;
  bool is_minimal;  // a solution rules out each later one that has all its minimal assumables
  bool is_hurried;  // time may run out, so it finds some solution before it looks for the best
  uint32_t threads; // for the first solution
  Referee *referee;
  uint64_t patience; // the effort for one solution of a part, after which it expires; 0 for any
} Demands;

Enumerator *enumerator_open(Pool *pool, const Graph *graph, const GraphIndex *index,
                            Demands demands);
// No dearer solution is wanted from here on.
void enumerator_limit(Enumerator *enumerator, Cost most);
// False after the last. A fault in here loses nothing that `enumerator_expire` needs.
bool enumerator_next(Enumerator *enumerator);
// From here on it only gives what it has found.
void enumerator_expire(Enumerator *enumerator);

bool enumerator_has_expired(const Enumerator *enumerator);

// Of the present solution.
Script enumerator_script(Enumerator *enumerator);
Atoms enumerator_hypotheses(Enumerator *enumerator, Pool *pool); // in order of first use
Cost enumerator_cost(const Enumerator *enumerator);
// No solution that is still to be given costs less.
Cost enumerator_lower_bound(const Enumerator *enumerator);
// Of the cheapest solution found; COST_INFINITE if there is none yet.
Cost enumerator_best(const Enumerator *enumerator);
// If one tree can make a choice twice, then trees with the same assumables may differ in what they
// show, and only one of them is given.
bool enumerator_tells_choices_apart(const Enumerator *enumerator);

#endif
