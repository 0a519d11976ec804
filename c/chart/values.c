#include "chart/values.h"

Term instance_of(Unifier *unifier, Term term, Term values) {
  if (values == NO_TERM)
    return term;
  Ref given = ref_new(unifier, values);
  Ref instance = ref_new(unifier, term);
  for (Variable v = 0; v < term_arity(values); v++)
    slot_set(unifier, instance.frame + v, ref_arg(given, v));
  return resolve_alone(unifier, instance);
}

static Term values_of_child(Unifier *unifier, const Edge *child, Ref wiring, uint32_t first) {
  bool is_bound = false;
  for (Variable v = 0; child && v < term_variable_count(child->term); v++) {
    Term value = resolve(unifier, ref_arg(wiring, first + v));
    is_bound |= value != variable_term(v);
    cell_push(unifier, value);
  }
  resolve_end(unifier);
  Term values = cells_close(unifier, TERM_TUPLE, 0);
  return is_bound ? values : NO_TERM;
}

ChildValues values_of_children(Unifier *unifier, const Link *link, Term values) {
  unifier_reset(unifier);
  if (link->wiring == NO_TERM || term_arity(link->wiring) == 0)
    return (ChildValues){NO_TERM, NO_TERM};
  Ref wiring = ref_new(unifier, link->wiring);
  Ref given = ref_new(unifier, values == NO_TERM ? TERM_NIL : values);
  for (Variable v = 0; v < term_arity(given.term) && v < term_variable_count(link->wiring); v++)
    slot_set(unifier, wiring.frame + v, ref_arg(given, v));
  Term left = values_of_child(unifier, link->left, wiring, 0);
  uint32_t first = link->left ? term_variable_count(link->left->term) : 0;
  return (ChildValues){left, values_of_child(unifier, link->right, wiring, first)};
}
