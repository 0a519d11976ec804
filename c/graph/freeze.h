// From a forest whose assumptions are ground to a graph, and from a proof in the graph back.
#ifndef ABDUCE_FREEZE_H
#define ABDUCE_FREEZE_H

#include "forest/forest.h"
#include "graph/graph.h"

// What became of an edge. One with a single link is written out in the rules that use it, unless
// that would copy more than one literal.
typedef struct {
  AtomId atom;   // NO_ATOM if it has no rules of its own
  uint32_t uses; // by the links that matter
  uint32_t size; // the literals that stand for it, counted up to 2
  Literal only;  // if that is one
  Cost penalty;  // if that is less than two
  bool matters;  // otherwise its cheapest derivation always serves
  bool shows;
  bool closes_cycle;
} Image;

typedef struct {
  const Mark *mark;
  Term literal;
  Term price;    // the least
  bool is_plain; // it has one price, and is never reused
} Assumption;

typedef struct {
  Pool *pool;
  Graph graph;
  GraphIndex index;
  const Forest *forest;
  Image *images;                  // by edge
  VECTOR(Assumption) assumptions; // the first atoms are their hypotheses
  Map hypotheses;                 // one past each, by mark and literal
  Map denials;                    // one past the atom of each goal that is negated
  bool has_difs;
} Frozen;

// With `shows`, the graph has a choice for each link that can change the answer.
// NULL if an assumption or a negation has a variable, or if the checks cannot be made ground.
Frozen *freeze(const Forest *forest, bool shows);

const Derivation *thaw_derivation(const Frozen *frozen, Script script, Pool *pool);

// The hypotheses in order of first use.
Atoms thaw_hypotheses(const Frozen *frozen, Script script, Pool *pool);

#endif
