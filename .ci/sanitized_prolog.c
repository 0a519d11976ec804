// SWI-Prolog as a program linked with a sanitizer, which has to be there before anything else
// loads.
#include <SWI-Prolog.h>

// Prolog frees little at halt, so its tests count the engine's bytes instead. It also installs
// signal stacks of its own.
const char *__asan_default_options(void) {
  return "detect_leaks=0:use_sigaltstack=0:allocator_may_return_null=1";
}

// Prolog is not instrumented, so its calls of memcpy and free would look like races, and the order
// of its locks is its own affair. The locks themselves still count.
const char *__tsan_default_options(void) {
  return "halt_on_error=1:ignore_interceptors_accesses=1:detect_deadlocks=0:report_mutex_bugs=0:"
         "report_thread_leaks=0:report_signal_unsafe=0";
}

int main(int argc, char **argv) {
  if (!PL_initialise(argc, argv))
    PL_halt(1);
  PL_halt(PL_toplevel() ? 0 : 1);
}
