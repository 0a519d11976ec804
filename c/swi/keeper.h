// A keeper is a blob that owns a session between calls, for the parsers or the observations that
// grow from one start, or for an example in training. Whoever finds it busy or empty does without,
// or fills it anew.
#ifndef ABDUCE_KEEPER_H
#define ABDUCE_KEEPER_H

#include <stdatomic.h>

#include "swi/session.h"

typedef struct Keeper {
  atomic_flag is_busy;
  Session *session; // NULL at first, and after a fault
  size_t counted_bytes;
} Keeper;

void keeper_install(void);
// NULL if the term is no keeper, or it is busy.
Keeper *keeper_take(term_t blob);
void keeper_leave(Keeper *keeper);
void keeper_empty(Keeper *keeper);
// Runs a job on its session. A fault empties it.
Fault keeper_run(Keeper *keeper, void (*job)(void *));

#endif
