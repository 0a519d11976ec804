// Writes the edges of one forest into a graph: that of the goal, or that of the checks.
#ifndef ABDUCE_TRANSCRIBE_H
#define ABDUCE_TRANSCRIBE_H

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
} Scribe;

// The images say which edges matter and show. Gives each the rest of its image, and its rules.
void transcribe_edges(Scribe *scribe);
void transcribe_link(Scribe *scribe, AtomId head, const Link *link);
// Adds a rule whose body stands for the edge.
void transcribe_use(Scribe *scribe, AtomId head, const Edge *edge);

static inline Image *image_of(const Scribe *scribe, const Edge *edge) {
  return &scribe->images[edge_id(edge)];
}

static inline AtomId hypothesis_of(const Frozen *frozen, const Edge *leaf) {
  uint64_t known = map_get(&frozen->hypotheses, map_key(leaf_mark(leaf)), leaf->term).number;
  assert(known > 0);
  return (AtomId)known - 1;
}

// checks.c: the negations and constraints, over all the hypotheses at once.
typedef struct Checks Checks;

// NULL if their chart grows too large.
Checks *checks_open(Frozen *frozen);
// What holds just if the predicate cannot be proved of the term.
Literal checks_denial(Checks *checks, const Predicate *predicate, Term term);
void checks_close(Checks *checks);

#endif
