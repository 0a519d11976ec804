// The tuning numbers, and the counts of what all queries so far have done, as Prolog sees them.
#ifndef ABDUCE_SWI_TUNING_H
#define ABDUCE_SWI_TUNING_H

#include "base/control.h"

void tuning_install(void);
void note_tallies(const Control *control);

extern const char *const tally_names[TALLIES];

#endif
