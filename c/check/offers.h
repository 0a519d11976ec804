// What a defence may hold: the literals that checks reach under an odd number of further negations,
// since only there can one more fact help, and that are priced at some place which they reach.
#ifndef ABDUCE_OFFERS_H
#define ABDUCE_OFFERS_H

#include "check/check.h"

typedef struct {
  const Mark *mark;
  Term literal;
  Term price; // the lowest
  Term open;  // the literal as it was reached, if nothing binds its variables; else NO_TERM
} Offer;

typedef struct {
  VECTOR(Offer) all;
  bool are_uniform; // each is offered at that price wherever it can help, whichever checks apply
} Offers;

// Offers can lead to further offers, so they count as facts too. NULL if that takes more than
// `effort`.
const Offers *find_offers(Pool *pool, Setting *setting, Questions questions, Term facts,
                          uint64_t effort);

#endif
