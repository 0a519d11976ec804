// What the true equations make the same. Transitivity would take too many clauses, so each is
// added only when an assignment breaks it (Inoue and Inui 2013).
#ifndef ABDUCE_EQUALITY_H
#define ABDUCE_EQUALITY_H

#include "solve/model.h"

typedef struct Equality Equality;

Equality *equality_open(Model *model);
// Reads the new part of the trail. False if it has added clauses.
bool equality_follow(Equality *equality);
// Once no atom lacks anything. False if it has added a clause or made a decision.
bool equality_is_complete(Equality *equality);
// True if the two are the same. With `is_wanted`, some clause may need it to be true.
Literal equality_literal(Equality *equality, Pair pair, bool is_wanted);
// By individual: the constant or compound that it is, or else one variable for its whole class.
const Individual *equality_values(Equality *equality);

#endif
