#include "swi/batch.h"

static bool throw_time_limit(void) {
  term_t ball = PL_new_term_ref();
  return ball && PL_put_atom_chars(ball, "time_limit_exceeded") && PL_raise_exception(ball);
}

foreign_t raise_fault(Fault fault) {
  switch (fault) {
  case FAULT_MEMORY:
    return PL_resource_error("memory");
  case FAULT_MEMORY_LIMIT:
    return PL_resource_error("memory_limit");
  case FAULT_EDGE_LIMIT:
    return PL_resource_error("max_edges");
  case FAULT_NESTING:
    return PL_resource_error("query_nesting");
  case FAULT_COST_RANGE:
    return PL_representation_error("cost");
  case FAULT_TIME:
    return throw_time_limit();
  default:
    return false;
  }
}
