// A function with this mark is also compiled for wider vector instructions, and the loader picks
// the form that the processor can run. Elsewhere it has only its portable form.
#ifndef ABDUCE_SIMD_H
#define ABDUCE_SIMD_H

#include <stdlib.h>

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) &&       \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

// For the inner loops of such a function, which have to be compiled with it.
#define ALWAYS_INLINE __attribute__((always_inline)) inline

#endif
