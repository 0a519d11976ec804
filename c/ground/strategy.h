// Searches a part with whichever bound does best on it in a short trial.
#ifndef ABDUCE_GROUND_STRATEGY_H
#define ABDUCE_GROUND_STRATEGY_H

#include "ground/team.h"

void ground_search_part(Relaxation *relaxation, SearchTerms terms);

#endif
