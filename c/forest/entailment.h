// Whether ground assumptions that are paid already prove one more conjunct, at no further cost.
#ifndef ABDUCE_ENTAILMENT_H
#define ABDUCE_ENTAILMENT_H

#include "forest/spine.h"

typedef struct {
  Map classes; // one past that of each assumption, by mark and literal
  Term facts;  // the same, as the checks see them
  Map proved;  // a derivation of each answer that they are known to entail
} Premises;

// A subproof of the item's conjunct that assumes only the premises, pays no more penalties than
// any other, and has only negations that hold. It may miss one that lies on a cycle. Its edge is
// NULL if it finds none. No forest of the chart may be numbered.
Subproof find_entailment(Pool *pool, Setting *setting, const Edge *item, Premises *premises);

#endif
