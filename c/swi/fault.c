#include "swi/fault.h"

#include <inttypes.h>
#include <stdio.h>

static bool throw_time_limit(void) {
  term_t ball = PL_new_term_ref();
  return ball && PL_put_atom_chars(ball, "time_limit_exceeded") && PL_raise_exception(ball);
}

static bool throw_error(const char *kind, const char *what, const char *advice) {
  term_t ball = PL_new_term_ref();
  return ball &&
         PL_unify_term(ball, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, kind, 1, PL_CHARS,
                       what, PL_FUNCTOR_CHARS, "context", 2, PL_VARIABLE, PL_CHARS, advice) &&
         PL_raise_exception(ball);
}

foreign_t raise_too_wide(uint32_t width) {
  char advice[200];
  char measure[48] = "";
  if (width)
    snprintf(measure, sizeof measure, ", with a width of %" PRIu32 " bits", width);
  snprintf(advice, sizeof advice,
           "the problem is too entangled for the option memory_limit%s; its default is the flag "
           "table_space",
           measure);
  return throw_error("resource_error", "memory_limit", advice);
}

foreign_t raise_fault(Fault fault) {
  switch (fault) {
  case FAULT_MEMORY:
    return throw_error("resource_error", "memory", "the system has no more for this query");
  case FAULT_MEMORY_LIMIT:
    return throw_error("resource_error", "memory_limit",
                       "the query may be endless; else raise the option memory_limit, or its "
                       "default, the flag table_space");
  case FAULT_EDGE_LIMIT:
    return throw_error("resource_error", "max_edges",
                       "the chart needs more edges than this option allows");
  case FAULT_NESTING:
    return throw_error("resource_error", "query_nesting",
                       "queries and negations nest at most 64 deep");
  case FAULT_COST_RANGE:
    return throw_error("representation_error", "cost",
                       "a sum must be finite, and below 2^53 if it is of integers");
  case FAULT_TIME:
    return throw_time_limit();
  default:
    return false;
  }
}
