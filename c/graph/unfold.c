#include "graph/unfold.h"

typedef VECTOR(Copy *) Copies;

// A place, with the answers or leaves that its parent wants of it.
typedef struct {
  CallUse place;
  Copies wanted;
} UnfoldTask;

typedef struct {
  Unfolding *unfolding;
  Unifier *unifier;
  Pool *pool;
  Pool *scratch;
  const Forest *forest;
  uint32_t turns;
  bool *is_open; // by edge: some leaf below it has a variable
  VECTOR(UnfoldTask *) tasks;
  Map copies; // of the present place, and the tasks and answers of its calls
  Copies ready;
  VECTOR(bool) is_claimed; // by slot: it is the variable of a copy, and not just of one link
  uint64_t size;
} Unfolder;

static bool is_open(const Unfolder *unfolder, const Edge *edge) {
  return edge && unfolder->is_open[edge_id(edge)];
}

static void find_open_edges(Unfolder *unfolder) {
  const Forest *forest = unfolder->forest;
  bool *open = unfolder->is_open = POOL_ARRAY(unfolder->scratch, bool, forest->edges.count);
  for (bool changed = true; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++) {
      const Edge *edge = forest->edges.at[id];
      bool was_open = open[id];
      open[id] |= edge_is_leaf(edge) && !term_is_ground(edge->term);
      for (const Link *link = edge->links; link && !open[id]; link = link->next)
        open[id] = is_open(unfolder, link->left) || is_open(unfolder, link->right);
      changed |= open[id] != was_open;
      control_tick(forest->pool->control);
    }
  }
}

static Copy *new_copy(Unfolder *unfolder, const Edge *edge, const CallUse *place) {
  Copy *copy = POOL_NEW(unfolder->pool, Copy);
  *copy = (Copy){*edge, edge, .place = place};
  copy->edge.links = NULL;
  copy->edge.number = 0;
  map_at(unfolder->pool, &unfolder->unfolding->is_copy, map_key(copy), 0)->number = true;
  unfolder->size++;
  return copy;
}

static Copy *copy_in(Unfolder *unfolder, const Edge *edge, const CallUse *place, Copies *news) {
  Copy *copy = map_get(&unfolder->copies, map_key(edge), map_key(place)).pointer;
  if (copy)
    return copy;
  copy = new_copy(unfolder, edge, place);
  assert(news);
  VECTOR_PUSH(unfolder->scratch, *news, copy);
  return map_at(unfolder->scratch, &unfolder->copies, map_key(edge), map_key(place))->pointer =
             copy;
}

// No derivation holds two items at the same step of one use of a rule, so they can share the copies
// that they take in.
static UnfoldTask *task_for(Unfolder *unfolder, const CallUse *parent, const Link *link) {
  bool has_site = link->left && link->left->kind == EDGE_ITEM &&
                  !chart_has(unfolder->forest->chart, MODE_LONG_LISTS);
  const void *key = has_site ? link->left->node : link->left ? (const void *)link->left : link;
  MapValue *known =
      map_at(unfolder->scratch, &unfolder->copies, map_key(key), map_key(link->right->call) + 1);
  if (!known->pointer) {
    UnfoldTask *task = known->pointer = POOL_NEW(unfolder->pool, UnfoldTask);
    task->place = (CallUse){parent, has_site ? key : NULL, link->right->call, parent->depth + 1};
    VECTOR_PUSH(unfolder->scratch, unfolder->tasks, task);
  }
  return known->pointer;
}

static bool is_too_deep(Unfolder *unfolder, const CallUse *place, const Call *call) {
  uint32_t turns = 0;
  for (; place && call && unfolder->forest->is_cyclic; place = place->parent, unfolder->size++)
    turns += place->call == call;
  return turns >= unfolder->turns;
}

static Edge *arrive(Unfolder *unfolder, Copy *child, Arrival arrival) {
  arrival.next = child->arrivals;
  child->arrivals = pool_take(unfolder->scratch, sizeof arrival);
  *child->arrivals = arrival;
  return &child->edge;
}

static Ref wired(const Unfolder *unfolder, const Arrival *arrival, Variable variable) {
  return deref(unfolder->unifier, ref_arg(arrival->wiring, arrival->first + variable));
}

static bool claim(Unfolder *unfolder, Ref term) {
  if (!term_is_variable(term.term))
    return false;
  while (unfolder->is_claimed.count <= ref_slot(term))
    VECTOR_PUSH(unfolder->scratch, unfolder->is_claimed, false);
  bool was_free = !unfolder->is_claimed.at[ref_slot(term)];
  return (unfolder->is_claimed.at[ref_slot(term)] = true) && was_free;
}

static bool all_links_agree(const Unfolder *unfolder, const Copy *copy, Variable variable) {
  for (const Arrival *other = copy->arrivals->next; other; other = other->next)
    if (unifier_compare(unfolder->unifier, wired(unfolder, copy->arrivals, variable),
                        wired(unfolder, other, variable)) != TERMS_IDENTICAL)
      return false;
  return true;
}

// The variables inside a compound may be shared with a sibling, so they count as claimed too.
static void claim_all(Unfolder *unfolder, Ref term) {
  Unifier *unifier = unfolder->unifier;
  (void)resolve(unifier, term);
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    (void)claim(unfolder, slot_ref(unifier->numbered.at[i]));
  resolve_end(unifier);
}

// Where the links that use a copy differ, it keeps a variable, and each link gets an equation.
static void settle_variable(Unfolder *unfolder, const Copy *copy, Variable variable) {
  Slot slot = copy->frame + variable;
  if (all_links_agree(unfolder, copy, variable)) {
    slot_set(unfolder->unifier, slot, wired(unfolder, copy->arrivals, variable));
    claim_all(unfolder, slot_ref(slot));
    return;
  }
  (void)claim(unfolder, slot_ref(slot));
  for (const Arrival *arrival = copy->arrivals; arrival; arrival = arrival->next) {
    Ref term = wired(unfolder, arrival, variable);
    if (claim(unfolder, term)) {
      slot_set(unfolder->unifier, ref_slot(term), slot_ref(slot));
      continue;
    }
    claim_all(unfolder, term);
    MapValue *list =
        map_at(unfolder->pool, &unfolder->unfolding->equations, map_key(arrival->link), 0);
    Equation *equation = pool_take(unfolder->pool, sizeof *equation);
    *equation = (Equation){list->pointer, slot_ref(slot), term};
    list->pointer = equation;
  }
}

static void settle(Unfolder *unfolder, Copy *copy) {
  uint32_t count = term_variable_count(copy->edge.term);
  copy->frame = frame_new(unfolder->unifier, count);
  for (Variable v = 0; v < count; v++) {
    if (copy->arrivals && copy->arrivals->wiring.term != NO_TERM)
      settle_variable(unfolder, copy, v);
    else
      (void)claim(unfolder, slot_ref(copy->frame + v));
  }
}

static Ref instantiate_wiring(Unfolder *unfolder, const Copy *copy, const Link *link) {
  if (link->wiring == NO_TERM)
    return (Ref){NO_TERM, 0};
  uint32_t own = term_variable_count(copy->edge.term);
  Ref wiring = ref_new(unfolder->unifier, link->wiring);
  for (Variable v = 0; v < own && v < term_variable_count(link->wiring); v++)
    slot_set(unfolder->unifier, wiring.frame + v,
             deref(unfolder->unifier, slot_ref(copy->frame + v)));
  return wiring;
}

static void copy_right(Unfolder *unfolder, const Copy *copy, Link *link, Arrival arrival) {
  if (is_too_deep(unfolder, copy->place, link->right->call)) {
    link->right = POOL_NEW(unfolder->pool, Edge);
    *link->right = (Edge){.term = TERM_NIL, .kind = EDGE_CUT_OFF};
    unfolder->unfolding->is_cut_off = true;
    return;
  }
  UnfoldTask *task = task_for(unfolder, copy->place, link);
  link->right =
      arrive(unfolder, copy_in(unfolder, link->right, &task->place, &task->wanted), arrival);
}

static void copy_links(Unfolder *unfolder, Copy *copy) {
  Link **end = &copy->edge.links;
  for (const Link *original = copy->original->links; original; original = original->next) {
    Link *link = *end = pool_take(unfolder->pool, sizeof *link);
    *link = *original;
    link->next = NULL;
    end = &link->next;
    Arrival arrival = {NULL, link, instantiate_wiring(unfolder, copy, original), 0};
    unfolder->size++;
    if (is_open(unfolder, original->right))
      copy_right(unfolder, copy, link,
                 (Arrival){NULL, link, arrival.wiring,
                           link->left ? term_variable_count(link->left->term) : 0});
    if (is_open(unfolder, original->left)) {
      Copy *left = copy_in(unfolder, original->left, copy->place, NULL);
      link->left = arrive(unfolder, left, arrival);
      if (--left->awaited == 0)
        VECTOR_PUSH(unfolder->scratch, unfolder->ready, left);
    }
  }
}

// False if its items form a cycle, as those of tail calls can.
static bool unfold_place(Unfolder *unfolder, const UnfoldTask *task) {
  Copies all = {0};
  map_clear(&unfolder->copies);
  for (uint32_t i = 0; i < task->wanted.count; i++) {
    VECTOR_PUSH(unfolder->scratch, all, task->wanted.at[i]);
    VECTOR_PUSH(unfolder->scratch, unfolder->ready, task->wanted.at[i]);
  }
  for (uint32_t i = 0; i < all.count; i++)
    for (const Link *link = all.at[i]->original->links; link; link = link->next)
      if (is_open(unfolder, link->left))
        copy_in(unfolder, link->left, &task->place, &all)->awaited++;
  for (; unfolder->ready.count > 0; all.count--) {
    Copy *copy = VECTOR_POP(unfolder->ready);
    settle(unfolder, copy);
    copy_links(unfolder, copy);
    control_tick(unfolder->pool->control);
  }
  return all.count == 0;
}

// What is cut off must not be able to lower the price of what is left, or be reused there.
static bool may_cut_off(const Unfolder *unfolder) {
  const Forest *forest = unfolder->forest;
  Map prices = {0};
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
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

Unfolding *unfold(Forest *forest, uint32_t turns) {
  Pool *pool = forest->pool;
  Unfolding *unfolding = POOL_NEW(pool, Unfolding);
  unifier_open(&unfolding->unifier, pool, &forest->chart->setting->store);
  Unfolder unfolder = {unfolding, &unfolding->unifier, pool, pool_open(pool->control),
                       forest,    .turns = turns};
  find_open_edges(&unfolder);
  UnfoldTask *first = POOL_NEW(pool, UnfoldTask);
  Copy *top = new_copy(&unfolder, forest->top, &first->place);
  VECTOR_PUSH(pool, first->wanted, top);
  bool fits = unfold_place(&unfolder, first);
  while (fits && unfolder.tasks.count > 0)
    fits = unfold_place(&unfolder, VECTOR_POP(unfolder.tasks)) &&
           unfolder.size < LEAST_UNFOLDING + (uint64_t)UNFOLDING_PER_EDGE * forest->edges.count;
  fits = fits && (!unfolding->is_cut_off || may_cut_off(&unfolder));
  pool_close(unfolder.scratch);
  if (fits)
    forest_replace_top(forest, &top->edge, NULL);
  return fits ? unfolding : NULL;
}

bool copies_are_rivals(const Copy *first, const Copy *second) {
  const CallUse *one = first->place;
  const CallUse *other = second->place;
  while (one->depth > other->depth)
    one = one->parent;
  while (other->depth > one->depth)
    other = other->parent;
  while (one->parent != other->parent) {
    one = one->parent;
    other = other->parent;
  }
  return one->site && other->site &&
         (one->site == other->site || one->site->plan->clause != other->site->plan->clause);
}
