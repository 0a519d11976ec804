// Reads a word lattice as the user writes it.
//
// Only states that lead to a final one are kept. The weight of an arc is what it costs above the
// cheapest way on from its state, so no weight is negative, and a chart that goes by weight looks
// first along the cheapest paths (Hart, Nilsson and Raphael 1968).
#ifndef ABDUCE_LATTICE_H
#define ABDUCE_LATTICE_H

#include "input/input.h"
#include "program/vocabulary.h"

// The names of the terms that input is written in.
typedef struct {
  Term lattice;
  Term arc;
  Term final;
  Term edits;
} InputNames;

// Arcs with a word outside the vocabulary are left out, so that no weight counts on them.
const Input *lattice_read(Pool *pool, Term term, const InputNames *names,
                          const Vocabulary *vocabulary);

#endif
