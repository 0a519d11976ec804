#include "forest/instantiate.h"

#include "chart/values.h"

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
    Edge *copy = known->pointer = pool_copy(pool, edge, sizeof *edge);
    copy->term = term;
    copy->number = 0;
    VECTOR_PUSH(state->unifier.pool, state->unlinked, (Instance){copy, values});
  }
  return known->pointer;
}

static void copy_links(Instantiation *state, Instance instance) {
  Pool *pool = state->forest->pool;
  for (Link **place = &instance.copy->links; *place && state->is_ground; place = &(*place)->next) {
    Link *link = *place = pool_copy(pool, *place, sizeof *link);
    ChildValues values = values_of_children(&state->unifier, link, instance.values);
    link->left = copy_for(state, link->left, values.left);
    if (!link->right || link->right->kind != EDGE_NEGATION ||
        !leaves_variables_behind(instance.copy, link))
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
