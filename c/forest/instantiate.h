// An assumption whose variables are bound later in every proof is as good as a ground one.
#ifndef ABDUCE_INSTANTIATE_H
#define ABDUCE_INSTANTIATE_H

#include "forest/forest.h"

// Copies each edge for each way in which the rest of a proof binds it, if that makes all leaves
// ground. Otherwise the forest stays as it is.
void instantiate_forest(Forest *forest);

#endif
