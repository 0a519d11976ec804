// Numbered atoms and their literals, as graphs, the clause learner and the simplex share them.
#ifndef ABDUCE_LITERAL_H
#define ABDUCE_LITERAL_H

#include "base/vector.h"

typedef uint32_t AtomId;
typedef uint32_t Literal; // twice the atom, plus 1 if it is negative
typedef VECTOR(AtomId) Atoms;
typedef VECTOR(Literal) Literals;

#define NO_ATOM UINT32_MAX
#define NO_LITERAL UINT32_MAX

static inline Literal positive(AtomId atom) { return 2 * atom; }
static inline Literal negative(AtomId atom) { return 2 * atom + 1; }
static inline Literal negated(Literal literal) { return literal ^ 1; }
static inline AtomId atom_of(Literal literal) { return literal / 2; }
static inline bool is_negative(Literal literal) { return literal & 1; }

#define EACH_BETWEEN(item, from, to)                                                               \
  for (const uint32_t *(item) = (from), *item##_end = (to); (item) != item##_end; (item)++)

#endif
