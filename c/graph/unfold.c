#include "graph/unfold.h"

#include "graph/graph.h"

typedef struct {
  Unfolding *unfolding;
  Pool *pool;
  Pool *scratch;
  const Forest *forest;
  bool *is_open;   // by edge: it has to be copied
  bool *is_shared; // by edge: one derivation may use it twice
  Copy **singles;  // by edge: the only copy of one that is not shared
  Map copies;      // of the shared edges, by edge and place
  Map places;      // by parent and site, and then by call
  VECTOR(Copy *) unlinked;
  uint32_t copy_count;
  uint64_t size;
} Unfolder;

static bool is_open(const Unfolder *unfolder, const Edge *edge) {
  return edge && unfolder->is_open[edge_id(edge)];
}

static bool differs_by_use(const Unfolder *unfolder, const Edge *edge) {
  if (edge_is_leaf(edge))
    return !term_is_ground(edge->term);
  return unfolder->unfolding->reach.separates_choices && edge->links && edge->links->next &&
         forest_shows(unfolder->forest, edge);
}

static void find_open_edges(Unfolder *unfolder) {
  const Forest *forest = unfolder->forest;
  bool *open = unfolder->is_open = POOL_ARRAY(unfolder->scratch, bool, forest->edges.count);
  for (bool changed = true; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++) {
      const Edge *edge = forest_edge(forest, id);
      bool was_open = open[id];
      open[id] |= differs_by_use(unfolder, edge);
      for (const Link *link = edge->links; link && !open[id]; link = link->next)
        open[id] = is_open(unfolder, link->left) || is_open(unfolder, link->right);
      changed |= open[id] != was_open;
      control_tick(forest->pool->control);
    }
  }
}

// The test works on a graph, so this writes one whose atoms are the edges.
static void find_shared_edges(Unfolder *unfolder) {
  const Forest *forest = unfolder->forest;
  Pool *pool = unfolder->scratch;
  Graph graph = {.goal = NO_ATOM};
  VECTOR_RESERVE(pool, graph.atoms, forest->edges.count);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    (void)graph_add_atom(pool, &graph, (Atom){.kind = ATOM_DERIVED});
    for (const Link *link = forest_edge(forest, id)->links; link && unfolder->is_open[id];
         link = link->next) {
      if (is_open(unfolder, link->left))
        VECTOR_PUSH(pool, graph.bodies, positive(edge_id(link->left)));
      if (is_open(unfolder, link->right))
        VECTOR_PUSH(pool, graph.bodies, positive(edge_id(link->right)));
      graph_add_rule(pool, &graph, id, 0);
    }
  }
  GraphIndex index = graph_index(pool, &graph);
  unfolder->is_shared = POOL_ARRAY(pool, bool, graph.atoms.count);
  find_shared(pool, &graph, &index,
              (Atoms){(AtomId *)index.components.members, graph.atoms.count, graph.atoms.count},
              unfolder->is_shared, POOL_ARRAY(pool, uint64_t, graph.atoms.count));
}

static Copy *new_copy(Unfolder *unfolder, const Edge *edge, const CallUse *place) {
  Copy *copy = POOL_NEW(unfolder->pool, Copy);
  *copy = (Copy){*edge, edge, .place = place};
  copy->edge.links = NULL;
  copy->edge.number = 0;
  map_at(unfolder->pool, &unfolder->unfolding->is_copy, map_key(copy), 0)->number = true;
  unfolder->copy_count++;
  unfolder->size++;
  return copy;
}

static const CallUse *new_place(Unfolder *unfolder, const CallUse *parent, const Node *site,
                                const Call *call) {
  CallUse *place = pool_take(unfolder->pool, sizeof *place);
  *place = (CallUse){parent, site, call, parent->depth + 1};
  return place;
}

static void level_places(const CallUse **one, const CallUse **other) {
  while ((*one)->depth > (*other)->depth)
    *one = (*one)->parent;
  while ((*other)->depth > (*one)->depth)
    *other = (*other)->parent;
}

// A copy that is wanted in two places lies somewhere under their common ancestor.
static const CallUse *place_between(Unfolder *unfolder, const CallUse *one, const CallUse *other) {
  level_places(&one, &other);
  while (one != other) {
    one = one->parent;
    other = other->parent;
  }
  return new_place(unfolder, one, NULL, NULL);
}

static Edge *copy_in(Unfolder *unfolder, const Edge *edge, const CallUse *place) {
  Copy *copy;
  if (unfolder->is_shared[edge_id(edge)]) {
    MapValue *known = map_at(unfolder->scratch, &unfolder->copies, map_key(edge), map_key(place));
    if (!known->pointer) {
      known->pointer = new_copy(unfolder, edge, place);
      VECTOR_PUSH(unfolder->scratch, unfolder->unlinked, (Copy *)known->pointer);
    }
    copy = known->pointer;
  } else {
    Copy **single = &unfolder->singles[edge_id(edge)];
    copy = *single = *single ? *single : new_copy(unfolder, edge, place);
    if (copy->place != place)
      copy->place = place_between(unfolder, copy->place, place);
  }
  copy->awaited++;
  return &copy->edge;
}

// No derivation holds two items at the same step of one use of a rule, so they can share the copies
// that they take in.
static const CallUse *place_of_right(Unfolder *unfolder, const CallUse *parent, const Link *link) {
  bool has_site = link->left && link->left->kind == EDGE_ITEM &&
                  !chart_has(unfolder->forest->chart, MODE_LONG_LISTS);
  const void *key = has_site ? link->left->node : link->left ? (const void *)link->left : link;
  MapValue *site = map_at(unfolder->scratch, &unfolder->places, map_key(parent), map_key(key));
  if (site->number == 0)
    site->number = unfolder->places.count;
  MapValue *known =
      map_at(unfolder->scratch, &unfolder->places, site->number, map_key(link->right->call) + 1);
  if (!known->pointer)
    known->pointer = (void *)new_place(unfolder, parent, has_site ? key : NULL, link->right->call);
  return known->pointer;
}

static bool is_too_deep(Unfolder *unfolder, const CallUse *place, const Edge *edge) {
  uint32_t turns = 0;
  if (!edge->call || !unfolder->forest->is_cyclic || !unfolder->is_shared[edge_id(edge)])
    return false;
  for (; place; place = place->parent, unfolder->size++)
    turns += place->call == edge->call;
  return turns >= unfolder->unfolding->reach.turns;
}

static Edge *copy_right(Unfolder *unfolder, const Copy *copy, const Link *link) {
  if (!is_too_deep(unfolder, copy->place, link->right))
    return copy_in(unfolder, link->right, place_of_right(unfolder, copy->place, link));
  Edge *rest = POOL_NEW(unfolder->pool, Edge);
  *rest = (Edge){.term = TERM_NIL, .kind = EDGE_CUT_OFF};
  unfolder->unfolding->is_cut_off = true;
  return rest;
}

static void copy_links(Unfolder *unfolder, Copy *copy) {
  Link **end = &copy->edge.links;
  for (const Link *original = copy->original->links; original; original = original->next) {
    Link *link = *end = pool_take(unfolder->pool, sizeof *link);
    *link = *original;
    link->next = NULL;
    end = &link->next;
    if (is_open(unfolder, original->right))
      link->right = copy_right(unfolder, copy, original);
    if (is_open(unfolder, original->left))
      link->left = copy_in(unfolder, original->left, copy->place);
    unfolder->size += unfolder->is_shared[edge_id(copy->original)];
    control_tick(unfolder->pool->control);
  }
}

// What is cut off must not be able to lower the price of what is left, or be reused there.
static bool may_cut_off(const Unfolder *unfolder) {
  const Forest *forest = unfolder->forest;
  Map prices = {0};
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest_edge(forest, id);
    if (edge->kind == EDGE_REUSED)
      return false;
    if (edge->kind != EDGE_ASSUMED)
      continue;
    MapValue *price = map_at(unfolder->scratch, &prices, map_key(edge->node), 0);
    if (price->number != NO_TERM && price->number != edge->position)
      return false;
    price->number = edge->position;
  }
  return true;
}

// The place of a single copy is final once all its parents have their links, so parents come first.
static bool copy_all(Unfolder *unfolder) {
  uint32_t count = unfolder->forest->edges.count;
  for (EdgeId id = count; id-- > 0;)
    if (unfolder->singles[id])
      copy_links(unfolder, unfolder->singles[id]);
  while (unfolder->unlinked.count > 0) {
    if (unfolder->size >= LEAST_UNFOLDING + (uint64_t)UNFOLDING_PER_EDGE * count)
      return false;
    copy_links(unfolder, VECTOR_POP(unfolder->unlinked));
  }
  return true;
}

Unfolding *unfold(Forest *forest, Reach reach) {
  Pool *pool = forest->pool;
  Unfolding *unfolding = POOL_NEW(pool, Unfolding);
  unfolding->reach = reach;
  unifier_open(&unfolding->unifier, pool, &forest->chart->setting->store);
  Unfolder unfolder = {unfolding, pool, pool_open(pool->control), .forest = forest};
  find_open_edges(&unfolder);
  find_shared_edges(&unfolder);
  unfolder.singles = POOL_ARRAY(unfolder.scratch, Copy *, forest->edges.count);
  Copy *top = new_copy(&unfolder, forest->top, POOL_NEW(pool, CallUse));
  unfolder.singles[edge_id(forest->top)] = top;
  bool fits = copy_all(&unfolder) && (!unfolding->is_cut_off || may_cut_off(&unfolder)) &&
              wire_copies(unfolding, top, unfolder.copy_count);
  pool_close(unfolder.scratch);
  if (fits)
    forest_replace_top(forest, &top->edge);
  return fits ? unfolding : NULL;
}

bool copies_are_rivals(const Copy *first, const Copy *second) {
  const CallUse *one = first->place;
  const CallUse *other = second->place;
  level_places(&one, &other);
  if (one == other)
    return false;
  while (one->parent != other->parent) {
    one = one->parent;
    other = other->parent;
  }
  return one->site && other->site &&
         (one->site == other->site || one->site->plan->clause != other->site->plan->clause);
}
