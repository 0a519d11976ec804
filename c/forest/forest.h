// forest/ numbers the edges of a chart that take part in proofs of the goal, and lists their
// derivations in order of cost where costs only add. Children come before their parents unless they
// lie on a cycle. A forest does not copy the chart's edges: it writes its numbers into them, and
// clears those when it is closed. So the chart must outlive it.
#ifndef ABDUCE_FOREST_H
#define ABDUCE_FOREST_H

#include "chart/chart.h"

typedef uint32_t EdgeId;
typedef uint32_t ClassId; // of assumptions that have merged

// One way to derive an edge. NULL stands for the cheapest, which first links give.
typedef struct Derivation {
  const Link *link;
  const struct Derivation *left;
  const struct Derivation *right;
  // The class of an assumption, which has no link. In an item of the goal, the number from which
  // the classes under `right` are counted.
  ClassId joins;
} Derivation;

typedef struct {
  Chart *chart;
  Pool *pool;
  Edge *top; // has a link to each answer of the goal
  VECTOR(Edge *) edges;
  bool *leafy; // some derivation has a leaf that the search must see
  bool is_cyclic;
  bool has_leaves;
  bool is_relaxed;  // its search merges assumptions that may not unify
  bool every_proof; // tell derivations apart even where they bind the same
} Forest;

// This takes time only by the number of answers; `forest_walk` does the rest.
Forest *forest_open(Chart *chart, bool every_proof);
void forest_walk(Forest *forest);
void forest_replace_top(Forest *forest, Edge *top);
// For a forest of copies that has lost links: puts the cheapest link of each edge first again.
void forest_settle_costs(Forest *forest);
// The same for some edges of a chart that has no forest just now, and for all below them.
void settle_edges(Chart *chart, Edges edges);
void forest_close(Forest *forest);
// Closes it, except that its pool, and so its derivations, last as long as the owner.
Pool *forest_hand_over(Forest *forest, Pool *owner);

// Whether nothing after the link can bind a variable of the negation that it takes in, or a term
// that one has to differ from.
bool leaves_variables_behind(const Edge *edge, const Link *link);
// Whether it is no assumption with a variable, and takes in no negation with one that may yet be
// bound.
bool edge_is_ground(const Edge *edge);
bool forest_is_ground(const Forest *forest);

static inline EdgeId edge_id(const Edge *edge) { return edge->number - 1; }

// For a pass in order. The edges lie scattered, so this asks early for a later one, and for the
// first link that follows it in memory.
static inline Edge *forest_edge(const Forest *forest, EdgeId id) {
  enum { AHEAD = 16, CACHE_LINE = 64, LINES = 4 };
  const char *later =
      (const char *)forest->edges.at[id + AHEAD < forest->edges.count ? id + AHEAD : id];
  for (size_t line = 0; line < LINES; line++)
    __builtin_prefetch(later + line * CACHE_LINE);
  return forest->edges.at[id];
}

// Whether its derivations can differ in anything that the user sees, leaves aside.
static inline bool forest_shows(const Forest *forest, const Edge *edge) {
  return !edge_is_leaf(edge) &&
         (forest->every_proof || edge == forest->top || call_shows(forest->chart, edge->call));
}

#endif
