// Where checks may need defences, a search gives proofs, and each proof has its defences listed by
// an optimiser of its own. An explanation waits here until no later proof can undercut it.
#ifndef ABDUCE_DEFENCE_H
#define ABDUCE_DEFENCE_H

#include "judge/judge.h"

// Takes over `judge->proof`, which has been replayed but not checked. It stays where it is if it
// is nothing new, or a check refuses it that no defence can mend.
void defence_take(Judge *judge);
// Looks at the cheapest explanation that waits. True if that is new, and is now `judge->proof`.
bool defence_offer_next(Judge *judge);
// For a search that gives the defences itself.
void defence_forget_all(Judge *judge);

#endif
