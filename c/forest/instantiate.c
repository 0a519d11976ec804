#include "forest/instantiate.h"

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

typedef struct {
  Edge *copy;
  Term values;
} Instance;

typedef struct {
  const Forest *forest;
  Unifier unifier;
  Map copies;
  VECTOR(Instance) unlinked;
  bool is_ground;
} Instantiation;

// Replay takes the bindings from the links, so only the leaves need their terms changed.
static Edge *copy_for(Instantiation *state, Edge *edge, Term values) {
  if (!edge || (edge_is_leaf(edge) && term_is_ground(edge->term)))
    return edge;
  Pool *pool = state->forest->pool;
  Term term = edge_is_leaf(edge) ? instance_of(&state->unifier, edge->term, values) : edge->term;
  state->is_ground &= !edge_is_leaf(edge) || term_is_ground(term);
  values = state->forest->leafy[edge_id(edge)] ? values : NO_TERM;
  MapValue *known = map_at(state->unifier.pool, &state->copies, map_key(edge), values);
  if (!known->pointer) {
    Edge *copy = known->pointer = memcpy(POOL_NEW(pool, Edge), edge, sizeof *edge);
    copy->term = term;
    copy->number = 0;
    VECTOR_PUSH(state->unifier.pool, state->unlinked, (Instance){copy, values});
  }
  return known->pointer;
}

static void copy_links(Instantiation *state, Instance instance) {
  Pool *pool = state->forest->pool;
  for (Link **place = &instance.copy->links; *place && state->is_ground; place = &(*place)->next) {
    Link *link = *place = memcpy(POOL_NEW(pool, Link), *place, sizeof *link);
    ChildValues values = values_of_children(&state->unifier, link, instance.values);
    link->left = copy_for(state, link->left, values.left);
    link->right = copy_for(state, link->right, values.right);
    link->wiring = NO_TERM;
    control_tick(pool->control);
  }
}

void instantiate_forest(Forest *forest) {
  Pool *scratch = pool_open(forest->pool->control);
  Instantiation state = {forest, .is_ground = !forest->chart->has_open_heads};
  unifier_open(&state.unifier, scratch, &forest->chart->setting->store);
  Edge *top = copy_for(&state, forest->top, NO_TERM);
  uint64_t most = LEAST_UNFOLDING + (uint64_t)UNFOLDING_PER_EDGE * forest->edges.count;
  while (state.is_ground && state.unlinked.count > 0) {
    copy_links(&state, VECTOR_POP(state.unlinked));
    state.is_ground &= state.copies.count < most;
  }
  pool_close(scratch);
  if (state.is_ground)
    forest_replace_top(forest, top);
}
