// Writes the edges of one forest into a graph: that of the goal, or that of the checks.
#ifndef ABDUCE_TRANSCRIBE_H
#define ABDUCE_TRANSCRIBE_H

#include "check/offers.h"
#include "graph/freeze.h"

typedef struct Scribe {
  Frozen *frozen;
  const Forest *forest;
  Image *images;
  AtomKind kind; // of the atoms that its edges become
  // What stands for a leaf, and what a link asks beyond its children. The first may be NO_LITERAL,
  // and the second pushes its literals.
  Literal (*leaf)(struct Scribe *scribe, const Edge *leaf);
  void (*conditions)(const struct Scribe *scribe, const Link *link, Literals *literals);
  void *context;
  VECTOR(const Edge *) stack;
  Literals asked;
  Map families;
  Map rules; // one past the cheapest of the present head, by the hash and the length of its body
  Literals bodies[2];
} Scribe;

// The images say which edges matter and show. Gives each the rest of its image, and its rules.
void transcribe_edges(Scribe *scribe);
void transcribe_link(Scribe *scribe, AtomId head, const Link *link);
void transcribe_goal(Scribe *scribe, Literals ending);
// Adds a rule whose body stands for the edge.
void transcribe_use(Scribe *scribe, AtomId head, const Edge *edge);

static inline Image *image_of(const Scribe *scribe, const Edge *edge) {
  return &scribe->images[edge_id(edge)];
}

static inline AtomId hypothesis_of(const Frozen *frozen, const Edge *leaf) {
  uint64_t known =
      map_get(&frozen->hypotheses, map_key(leaf_mark(leaf)), kind_of_leaf(&frozen->kinds, leaf))
          .number;
  assert(known > 0);
  return (AtomId)known - 1;
}

// checks.c: the negations and constraints, over all the hypotheses at once.
typedef struct Checks Checks;

Checks *checks_open(Frozen *frozen);
// Each is false if its chart grows too large. The first comes before the graph has atoms.
bool checks_find_offers(Checks *checks, Freezing purpose);
bool checks_transcribe(Checks *checks, Freezing purpose);
// The module's constraint, if it binds only a proof that draws on the module.
const Predicate *checks_avoidable_in(const Checks *checks, Term module);
// What holds just if the predicate cannot be proved of the term.
Literal checks_denial(Checks *checks, const Predicate *predicate, Term term);
// `demands` pairs hypotheses with the denials that they need.
void checks_close(Checks *checks, Pairs demands);

// defences.c, in this order.
void add_offers(Frozen *frozen, const Offers *offers, Freezing purpose);
void add_defence_atoms(Frozen *frozen);
// The literals that the goal's rule ends in.
Literals add_options(Frozen *frozen, Checks *checks);

#endif
