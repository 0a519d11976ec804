// Hands variables down an unfolded forest, from each link to the copies that it uses.
#include "graph/unfold.h"

typedef struct {
  Unfolding *unfolding;
  Unifier *unifier;
  Pool *scratch;
  VECTOR(Copy *) ready;
  VECTOR(bool) is_claimed; // by slot: it is the variable of a copy, and not just of one link
} Wirer;

static Ref wired(const Wirer *wirer, const Arrival *arrival, Variable variable) {
  return deref(wirer->unifier, ref_arg(arrival->wiring, arrival->first + variable));
}

static bool claim(Wirer *wirer, Ref term) {
  if (!term_is_variable(term.term))
    return false;
  while (wirer->is_claimed.count <= ref_slot(term))
    VECTOR_PUSH(wirer->scratch, wirer->is_claimed, false);
  bool was_free = !wirer->is_claimed.at[ref_slot(term)];
  return (wirer->is_claimed.at[ref_slot(term)] = true) && was_free;
}

static bool all_links_agree(const Wirer *wirer, const Copy *copy, Variable variable) {
  for (const Arrival *other = copy->arrivals->next; other; other = other->next)
    if (unifier_compare(wirer->unifier, wired(wirer, copy->arrivals, variable),
                        wired(wirer, other, variable)) != TERMS_IDENTICAL)
      return false;
  return true;
}

// The variables inside a compound may be shared with a sibling, so they count as claimed too.
static void claim_all(Wirer *wirer, Ref term) {
  Unifier *unifier = wirer->unifier;
  (void)resolve(unifier, term);
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    (void)claim(wirer, slot_ref(unifier->numbered.at[i]));
  resolve_end(unifier);
}

// Where the links that use a copy differ, it keeps a variable, and each link gets an equation.
static void settle_variable(Wirer *wirer, const Copy *copy, Variable variable) {
  Slot slot = copy->frame + variable;
  if (all_links_agree(wirer, copy, variable)) {
    slot_set(wirer->unifier, slot, wired(wirer, copy->arrivals, variable));
    claim_all(wirer, slot_ref(slot));
    return;
  }
  (void)claim(wirer, slot_ref(slot));
  for (const Arrival *arrival = copy->arrivals; arrival; arrival = arrival->next) {
    Ref term = wired(wirer, arrival, variable);
    if (claim(wirer, term)) {
      slot_set(wirer->unifier, ref_slot(term), slot_ref(slot));
      continue;
    }
    claim_all(wirer, term);
    MapValue *list =
        map_at(wirer->unifier->pool, &wirer->unfolding->equations, map_key(arrival->link), 0);
    Equation *equation = pool_take(wirer->unifier->pool, sizeof *equation);
    *equation = (Equation){list->pointer, slot_ref(slot), term};
    list->pointer = equation;
  }
}

static void settle(Wirer *wirer, Copy *copy) {
  uint32_t count = term_variable_count(copy->edge.term);
  copy->frame = frame_new(wirer->unifier, count);
  for (Variable v = 0; v < count; v++) {
    if (copy->arrivals && copy->arrivals->wiring.term != NO_TERM)
      settle_variable(wirer, copy, v);
    else
      (void)claim(wirer, slot_ref(copy->frame + v));
  }
}

static Ref instantiate_wiring(Wirer *wirer, const Copy *copy, const Link *link) {
  if (link->wiring == NO_TERM)
    return (Ref){NO_TERM, 0};
  uint32_t own = term_variable_count(copy->edge.term);
  Ref wiring = ref_new(wirer->unifier, link->wiring);
  for (Variable v = 0; v < own && v < term_variable_count(link->wiring); v++)
    slot_set(wirer->unifier, wiring.frame + v, deref(wirer->unifier, slot_ref(copy->frame + v)));
  return wiring;
}

static void arrive(Wirer *wirer, Edge *child, Arrival arrival) {
  Copy *copy = (Copy *)child;
  arrival.next = copy->arrivals;
  copy->arrivals = pool_take(wirer->scratch, sizeof arrival);
  *copy->arrivals = arrival;
  if (--copy->awaited == 0)
    VECTOR_PUSH(wirer->scratch, wirer->ready, copy);
}

static void wire_links(Wirer *wirer, Copy *copy) {
  const Link *original = copy->original->links;
  for (Link *link = copy->edge.links; link; link = link->next, original = original->next) {
    Ref wiring = instantiate_wiring(wirer, copy, link);
    uint32_t left_count = link->left ? term_variable_count(link->left->term) : 0;
    if (link->right != original->right && link->right->kind != EDGE_CUT_OFF)
      arrive(wirer, link->right, (Arrival){NULL, link, wiring, left_count});
    if (link->left != original->left)
      arrive(wirer, link->left, (Arrival){NULL, link, wiring, 0});
  }
}

bool wire_copies(Unfolding *unfolding, Copy *top, uint32_t copy_count) {
  Control *control = unfolding->unifier.pool->control;
  Wirer wirer = {unfolding, &unfolding->unifier, .scratch = pool_open(control)};
  VECTOR_PUSH(wirer.scratch, wirer.ready, top);
  for (; wirer.ready.count > 0; copy_count--) {
    Copy *copy = VECTOR_POP(wirer.ready);
    settle(&wirer, copy);
    wire_links(&wirer, copy);
    control_tick(control);
  }
  pool_close(wirer.scratch);
  return copy_count == 0;
}
