// Runs one job on several threads at once, each with a control of its own.
#ifndef ABDUCE_TEAM_H
#define ABDUCE_TEAM_H

#include "base/pool.h"

typedef void TeamJob(Control *own, uint32_t member, uint32_t size, void *argument);

// Afterwards the members' pools and tallies belong to `control`, which raises the first fault of
// any of them. The share of a thread that cannot be started is left undone.
void team_run(Control *control, uint32_t size, TeamJob *job, void *argument);
// For a member that waits for the others.
void team_pause(Control *own);

#endif
