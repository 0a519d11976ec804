// From a forest to a graph, and from a proof in the graph back.
#ifndef ABDUCE_FREEZE_H
#define ABDUCE_FREEZE_H

#include "forest/kinds.h"
#include "graph/graph.h"
#include "graph/unfold.h"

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
  bool is_needed; // by every derivation, through edges of one link
  bool has_picks; // it or some edge below it has an atom with rules
} Image;

typedef struct {
  const Mark *mark;
  Term literal;
  Term price;     // the least
  bool is_plain;  // it has one price, and is never reused
  Term offer;     // its price in a defence, or NO_TERM
  Term open;      // as in an Offer
  AtomId defence; // true if a defence holds it
  AtomId fact;    // true if that or the proof does
} Assumption;

typedef struct {
  Pool *pool;
  Graph graph;
  GraphIndex index;
  const Forest *forest;
  Image *images;                  // by edge
  VECTOR(Assumption) assumptions; // without merges, the first atoms are their hypotheses
  Kinds kinds;
  Map hypotheses;             // one past each, by mark and kind
  VECTOR(const Link *) links; // by rule, of the atoms that stand for edges
  Map denials;                // one past the atom of each goal that is negated
  struct Merges *merges;      // NULL where the assumptions are ground
  AtomId first_offer;         // no proof has the assumptions from here on
  bool has_checks;            // it states the constraints and the ground negations in rules
  bool leaves_checks;         // others apply too, so a solution may yet be refused
  bool leaves_defences;       // a solution has only a lower bound on their cost
  bool is_nudged;             // its costs are a little above the real ones; see nudges.h
  bool lacks_repeats;         // a body stands for later uses of its atoms too
  bool has_difs;
} Frozen;

enum {
  FREEZE_CHOICES = 1 << 0,   // each link that can change the answer gets a choice atom
  FREEZE_MINIMAL = 1 << 1,   // only minimal sets are wanted
  FREEZE_ONE_PROOF = 1 << 2, // the forest has one derivation, whose defences are wanted
  FREEZE_NO_CHECKS = 1 << 3  // they are known to be too large to state
};
typedef uint32_t Freezing;
// NULL if the checks cannot be made ground.
Frozen *freeze(const Forest *forest, Freezing purpose);
// For any forest, as if all assumptions of one kind merged and no check refused. No solution costs
// less than the cheapest here, which replay may find to be one.
Frozen *freeze_relaxed(Forest *forest);
// For any forest, once it is unfolded. Checks that may see a variable are left to a referee. NULL
// if there are too many merges.
Frozen *freeze_with_merges(const Forest *forest, Unfolding *unfolding, Freezing purpose);

// repeats.c: keeps the cheapest solution and the minimal ones, but perhaps not their unions.
void drop_repeats(Frozen *frozen);

// Whether the graph itself says when this negation holds.
static inline bool states_negation(const Frozen *frozen, const Edge *leaf) {
  return leaf->kind == EDGE_NEGATION && frozen->has_checks &&
         (!frozen->merges || term_is_ground(leaf->term));
}

typedef struct {
  const Derivation *top;
  bool is_cut_off;    // it goes where the forest is cut off
  bool chooses_twice; // it uses an edge that shows twice, by different links
} Thawed;

Thawed thaw_derivation(const Frozen *frozen, Script script, Pool *pool);
// Leaves out each part in which nothing was picked, and so its classes.
Thawed thaw_choices(const Frozen *frozen, Script script, Pool *pool);

#endif
