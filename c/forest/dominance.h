// Drops each link that only repeats another of its edge at higher prices, as the dearer copy of a
// rule does. Both give the same explanations, so no search need tell them apart.
#ifndef ABDUCE_DOMINANCE_H
#define ABDUCE_DOMINANCE_H

#include "forest/forest.h"

// Unless `shows_choices`, it takes no account of bindings that the edges leave out.
void drop_dominated_links(Forest *forest, bool shows_choices);

#endif
