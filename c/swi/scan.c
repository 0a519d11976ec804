// Every rule that Prolog loads is searched for a few functors, so the search has to be quick.
#include "swi/scan.h"

enum { DEEPEST_SCAN = 200, MOST_WANTED = 8 };

typedef struct {
  functor_t functors[MOST_WANTED];
  size_t count;
} Wanted;

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_SCAN
static bool may_hold(const Wanted *wanted, term_t term, int depth) {
  term_t argument = PL_new_term_ref();
  bool found = !argument || depth == DEEPEST_SCAN;
  functor_t functor;
  while (!found && PL_is_compound(term) && PL_get_functor(term, &functor)) {
    size_t arity = PL_functor_arity(functor);
    for (size_t i = 0; i < wanted->count; i++)
      found |= functor == wanted->functors[i];
    for (size_t i = 1; i < arity && !found; i++) {
      _PL_get_arg(i, term, argument);
      found = PL_is_compound(argument) && may_hold(wanted, argument, depth + 1);
    }
    if (arity == 0)
      break;
    _PL_get_arg(arity, term, term);
  }
  if (argument)
    PL_reset_term_refs(argument);
  return found;
}

foreign_t scan_may_hold(term_t term, term_t examples) {
  Wanted wanted = {.count = 0};
  term_t rest = PL_copy_term_ref(examples);
  term_t example = PL_new_term_ref();
  term_t root = PL_copy_term_ref(term);
  if (!rest || !example || !root)
    return false;
  while (wanted.count < MOST_WANTED && PL_get_list(rest, example, rest))
    wanted.count += PL_get_functor(example, &wanted.functors[wanted.count]) ? 1 : 0;
  return !PL_is_acyclic(root) || may_hold(&wanted, root, 0);
}
