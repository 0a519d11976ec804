// Starts the engine's own threads.
#ifndef ABDUCE_THREAD_H
#define ABDUCE_THREAD_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

// Signals are the host's business, so the thread starts with all of them blocked.
static inline bool thread_start(pthread_t *thread, void *(*job)(void *), void *argument) {
#ifdef _WIN32
  return pthread_create(thread, NULL, job, argument) == 0;
#else
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = pthread_create(thread, NULL, job, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return started;
#endif
}

#endif
