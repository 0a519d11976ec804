// Each use of an edge has variables of its own, and makes choices of its own. So the forest is
// copied until no derivation uses such an edge twice. Derivations that exclude each other still
// share their edges, and an edge that no derivation could use twice is copied only once.
#ifndef ABDUCE_UNFOLD_H
#define ABDUCE_UNFOLD_H

#include "chart/plan.h"
#include "forest/forest.h"

// One use of a call.
typedef struct CallUse {
  const struct CallUse *parent;
  const Node *site; // in the parent's rule; NULL if that does not show which uses are rivals
  const Call *call;
  uint32_t depth;
} CallUse;

typedef struct Arrival {
  struct Arrival *next;
  Link *link;
  Ref wiring;
  uint32_t first; // the cell of the wiring that stands for the copy's first variable
} Arrival;

typedef struct {
  Edge edge;
  const Edge *original;
  const CallUse *place;
  Frame frame; // of its variables
  Arrival *arrivals;
  uint32_t awaited; // links that use it, and have yet to say what its variables are
} Copy;

// Two terms that a link makes equal. The first is a variable.
typedef struct Equation {
  struct Equation *next;
  Ref left;
  Ref right;
} Equation;

// How far a forest is unfolded.
typedef struct {
  uint32_t turns;         // a call that lies so many times above itself is cut off there
  bool separates_choices; // edges that show are copied too, and not just those with open leaves
} Reach;

typedef struct {
  Unifier unifier; // its free slots are the variables of all copies
  Reach reach;
  Map is_copy;
  Map equations; // by link
  bool is_cut_off;
} Unfolding;

// Gives the forest a new top. NULL, and the forest is as it was, if it would grow too large or
// cutting it off could raise a cost.
Unfolding *unfold(Forest *forest, Reach reach);

// wiring.c: gives the copies under `top` their variables. False if they form a cycle, as the items
// of tail calls can.
bool wire_copies(Unfolding *unfolding, Copy *top, uint32_t copy_count);

// Whether no derivation holds both.
bool copies_are_rivals(const Copy *first, const Copy *second);

static inline const Copy *copy_of_edge(const Unfolding *unfolding, const Edge *edge) {
  return map_get(&unfolding->is_copy, map_key(edge), 0).number ? (const Copy *)edge : NULL;
}

#endif
