// What one thread works with: a stack of memory, and a meter that asks now and then whether to
// stop. Stopping and running out of memory both leave by longjmp, which leaks nothing because the
// host owns all memory.
#ifndef ABDUCE_GROUND_WORKSPACE_H
#define ABDUCE_GROUND_WORKSPACE_H

#include <setjmp.h>

#include "ground/ground.h"

typedef struct MemoryBlock MemoryBlock;

typedef struct {
  MemoryBlock *block;
  size_t used;
} MemoryMark;

typedef struct {
  const GroundHost *host;
  MemoryMark top;
  uint64_t work; // in steps of a few nanoseconds
  uint64_t next_poll;
  jmp_buf *escape;
  GroundOutcome outcome;
} Workspace;

typedef void (*GroundJob)(void *argument);

// Runs the job, and tells how it ended. Calls may nest.
GroundOutcome ground_attempt(Workspace *space, GroundJob job, void *argument);
_Noreturn void ground_escape(Workspace *space, GroundOutcome outcome);

// Zeroed memory, good until an earlier mark is released.
void *ground_take(Workspace *space, size_t count, size_t size);
#define GROUND_TAKE(space, Type, count) ((Type *)ground_take(space, count, sizeof(Type)))

void ground_clear(Workspace *space, void *memory, size_t bytes);

MemoryMark ground_mark(Workspace *space);
void ground_release(Workspace *space, MemoryMark mark);

void ground_poll(Workspace *space);

static inline void ground_spend(Workspace *space, uint64_t work) {
  space->work += work;
  if (space->work >= space->next_poll)
    ground_poll(space);
}

#endif
