// SWI-Prolog as a program linked with a sanitizer, which has to be there before anything else
// loads.
#include <SWI-Prolog.h>

// Prolog frees little at halt, so its tests count the engine's bytes instead. It also installs
// signal stacks of its own.
const char *__asan_default_options(void) {
  return "detect_leaks=0:use_sigaltstack=0:allocator_may_return_null=1";
}

// Prolog is not instrumented, so its own atomic operations would look like races.
const char *__tsan_default_options(void) { return "halt_on_error=1"; }
const char *__tsan_default_suppressions(void) { return "called_from_lib:libswipl.so\n"; }

int main(int argc, char **argv) {
  if (!PL_initialise(argc, argv))
    PL_halt(1);
  PL_halt(PL_toplevel() ? 0 : 1);
}
