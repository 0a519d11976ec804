// Drops each link that only repeats another of its edge at no lower prices, as the copy of a rule
// does, and each that only leads back to its edge. They give no further explanation, so no search
// need see them.
#ifndef ABDUCE_DOMINANCE_H
#define ABDUCE_DOMINANCE_H

#include "forest/forest.h"

// Unless `shows_choices`, it takes no account of bindings that the edges leave out.
void drop_dominated_links(Forest *forest, bool shows_choices);

#endif
