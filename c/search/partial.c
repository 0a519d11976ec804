// Making and undoing decisions.
#include "search/partial.h"

static EdgeFacts child_facts(const Partial *partial, const Edge *child) {
  if (child && partial->facts[edge_id(child)].is_open)
    return partial->facts[edge_id(child)];
  return (EdgeFacts){0, false};
}

// False if an open edge lies on a cycle.
static bool measure(Partial *partial, EdgeId id) {
  const Edge *edge = partial->forest->edges.at[id];
  EdgeFacts *facts = &partial->facts[id];
  facts->work = 1;
  for (const Link *link = edge->links; link; link = link->next) {
    EdgeFacts left = child_facts(partial, link->left);
    EdgeFacts right = child_facts(partial, link->right);
    if ((left.is_open && edge_id(link->left) >= id) ||
        (right.is_open && edge_id(link->right) >= id))
      return false;
    facts->work = fmax(facts->work, 1 + left.work + right.work);
  }
  partial->left_first |= edge->kind == EDGE_REUSED;
  partial->is_ground &= term_is_ground(edge->term);
  return true;
}

// Parents come after their children, so a backward sweep passes on what the user can see.
static void find_open_edges(Partial *partial) {
  const Forest *forest = partial->forest;
  partial->facts[edge_id(forest->top)].is_open = true;
  for (EdgeId id = forest->edges.count; id-- > 0;) {
    const Edge *edge = forest->edges.at[id];
    partial->facts[id].is_open |= forest->leafy[id];
    for (const Link *link = edge->links; link && partial->facts[id].is_open; link = link->next) {
      if (link->left)
        partial->facts[edge_id(link->left)].is_open |= forest_shows(forest, link->left);
      if (link->right)
        partial->facts[edge_id(link->right)].is_open |= forest_shows(forest, link->right);
    }
  }
}

Partial *partial_open(const Forest *forest) {
  Pool *pool = forest->pool;
  Partial *partial = pool_take(pool, sizeof *partial);
  *partial = (Partial){forest, pool, .facts = POOL_ARRAY(pool, EdgeFacts, forest->edges.count),
                       .is_ground = true};
  find_open_edges(partial);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    control_tick(pool->control);
    if (partial->facts[id].is_open && !measure(partial, id))
      return NULL;
  }
  if (partial->facts[edge_id(forest->top)].work >
      SPARE_DECISIONS + (double)forest->edges.count * DECISIONS_PER_EDGE)
    return NULL;
  unifier_open(&partial->unifier, pool, &forest->chart->setting->store);
  hypotheses_find(&partial->hypotheses, forest);
  hypotheses_relate(&partial->hypotheses, forest, &partial->unifier);
  partial->last_class = POOL_ARRAY(pool, ClassId, partial->hypotheses.all.count);
  VECTOR_PUSH(pool, partial->pending, (Pending){0});
  bound_open(&partial->bound, forest, &partial->hypotheses);
  return partial;
}

Snapshot partial_snapshot(const Partial *partial) {
  return (Snapshot){partial->top,           partial->penalties,
                    partial->price_bounds,  unifier_checkpoint(&partial->unifier),
                    partial->pending.count, partial->classes.count,
                    partial->difs.count,    partial->negations.count,
                    partial->changes.count, partial->decisions.count};
}

void partial_restore(Partial *partial, const Snapshot *snapshot) {
  while (partial->changes.count > snapshot->change_count) {
    Change change = VECTOR_POP(partial->changes);
    if (change.kind == CHANGED_PRICE)
      partial->classes.at[change.subject].price = change.before;
    else
      bound_set_price(&partial->bound, change.subject, change.before);
  }
  while (partial->classes.count > snapshot->class_count) {
    OpenClass class = VECTOR_POP(partial->classes);
    partial->last_class[class.hypothesis] = class.sibling;
  }
  unifier_undo(&partial->unifier, snapshot->bindings);
  partial->top = snapshot->top;
  partial->penalties = snapshot->penalties;
  partial->price_bounds = snapshot->price_bounds;
  partial->pending.count = snapshot->pending_count;
  partial->difs.count = snapshot->dif_count;
  partial->negations.count = snapshot->negation_count;
  partial->decisions.count = snapshot->decision_count;
}

// `wiring` gives the child's variables from its cell `first` on.
static void push_child(Partial *partial, const Edge *child, Ref wiring, uint32_t first) {
  EdgeFacts facts = child_facts(partial, child);
  if (!facts.is_open) {
    partial->penalties += bound_base(&partial->bound, child);
    return;
  }
  uint32_t count = term_variable_count(child->term);
  Frame frame = frame_new(&partial->unifier, count);
  for (Variable v = 0; v < count && wiring.term != NO_TERM; v++)
    slot_set(&partial->unifier, frame + v, deref(&partial->unifier, ref_arg(wiring, first + v)));
  // The difs that an item waits with hold in all its derivations, so merging may heed them at once.
  if (child->kind == EDGE_ITEM && term_name(child->term) == TERM_CONDITIONAL_TUPLE &&
      partial->difs.count < MOST_EARLY_DIFS)
    difs_add_all(&partial->unifier, &partial->difs,
                 (Ref){term_arg(child->term, tuple_width(child->term)), frame});
  Pending below = *partial_top(partial);
  VECTOR_PUSH(partial->pool, partial->pending,
              (Pending){child, frame, partial->top, below.depth + 1,
                        below.penalties + bound_base(&partial->bound, child),
                        below.work + facts.work});
  partial->top = partial->pending.count - 1;
}

void partial_restart(Partial *partial, const Edge *edge) {
  partial_restore(partial, &(Snapshot){.pending_count = 1});
  partial->choices.count = 0;
  push_child(partial, edge, (Ref){0}, 0);
}

static void follow(Partial *partial, const Pending *pending, const Link *link) {
  Ref wiring = {link->wiring, 0};
  if (wiring.term != NO_TERM && !term_is_ground(wiring.term)) {
    uint32_t count = term_variable_count(wiring.term);
    uint32_t own = term_variable_count(pending->edge->term);
    wiring.frame = count <= own ? pending->frame : frame_new(&partial->unifier, count);
    for (Variable v = 0; count > own && v < own; v++)
      slot_set(&partial->unifier, wiring.frame + v, slot_ref(pending->frame + v));
  }
  uint32_t right_cells = link->left ? term_variable_count(link->left->term) : 0;
  partial->penalties += link->cost;
  if (partial->left_first)
    push_child(partial, link->right, wiring, right_cells);
  push_child(partial, link->left, wiring, 0);
  if (!partial->left_first)
    push_child(partial, link->right, wiring, right_cells);
}

static bool merge(Partial *partial, const Pending *leaf, ClassId id) {
  OpenClass *class = &partial->classes.at[id];
  if (leaf->edge->kind == EDGE_ASSUMED && leaf_price(leaf->edge) < class->price) {
    VECTOR_PUSH(partial->pool, partial->changes, (Change){CHANGED_PRICE, id, class->price});
    class->price = leaf_price(leaf->edge);
  }
  uint32_t bindings = partial->unifier.trail.count;
  if (!unify(&partial->unifier, (Ref){leaf->edge->term, leaf->frame}, class->literal))
    return false;
  return partial->unifier.trail.count == bindings ||
         (difs_hold(&partial->unifier, &partial->difs) && partial_note_bindings(partial));
}

// A hypothesis that could merge into the new class may now cost nothing, so the bound stops
// charging for it.
static void cover_neighbours(Partial *partial, const OpenClass *class) {
  Unifier *unifier = &partial->unifier;
  const Hypothesis *hypothesis = &partial->hypotheses.all.at[class->hypothesis];
  for (uint32_t i = 0; i < hypothesis->neighbour_count; i++) {
    HypothesisId id = hypothesis->neighbours[i];
    Checkpoint before = unifier_checkpoint(unifier);
    if (partial->bound.asking[id] > 0 &&
        (id == class->hypothesis ||
         unify(unifier, ref_new(unifier, partial->hypotheses.all.at[id].literal),
               class->literal))) {
      VECTOR_PUSH(partial->pool, partial->changes,
                  (Change){CHANGED_COVER, id, partial->bound.asking[id]});
      bound_set_price(&partial->bound, id, 0);
    }
    unifier_undo(unifier, before);
  }
}

static bool open_class(Partial *partial, const Pending *leaf) {
  HypothesisId id = partial->hypotheses.of_leaf[edge_id(leaf->edge)];
  OpenClass class = {
      id, partial->last_class[id], {leaf->edge->term, leaf->frame}, leaf_price(leaf->edge)};
  VECTOR_PUSH(partial->pool, partial->classes, class);
  partial->last_class[id] = partial->classes.count;
  partial->price_bounds += partial->hypotheses.all.at[id].price_bound;
  cover_neighbours(partial, &class);
  return partial_note_class(partial, leaf);
}

bool partial_decide(Partial *partial, Decision decision) {
  Pending pending = *partial_top(partial);
  partial->top = pending.below;
  VECTOR_PUSH(partial->pool, partial->decisions, decision);
  Ref term = {pending.edge->term, pending.frame};
  switch (pending.edge->kind) {
  case EDGE_ASSUMED:
  case EDGE_REUSED:
    return decision.joins < partial->classes.count ? merge(partial, &pending, decision.joins)
                                                   : open_class(partial, &pending);
  case EDGE_DIF:
    difs_add(&partial->unifier, &partial->difs, term);
    return difs_hold(&partial->unifier, &partial->difs);
  case EDGE_NEGATION:
    return partial_note_negation(partial, &pending);
  default:
    follow(partial, &pending, decision.link);
    return true;
  }
}

Cost partial_cost(const Partial *partial) {
  Cost cost = partial->penalties;
  for (ClassId id = 0; id < partial->classes.count; id++)
    cost += partial->classes.at[id].price;
  return cost;
}

static void await(Partial *partial, const Edge *child, const Derivation **gap) {
  if (child_facts(partial, child).is_open)
    VECTOR_PUSH(partial->pool, partial->gaps, gap);
}

const Derivation *partial_derivation(Partial *partial, Derivation *nodes) {
  const Derivation *top = NULL;
  partial->gaps.count = 0;
  VECTOR_PUSH(partial->pool, partial->gaps, &top);
  for (uint32_t i = 0; i < partial->decisions.count; i++) {
    const Link *link = partial->decisions.at[i].link;
    nodes[i] = (Derivation){.link = link, .joins = partial->decisions.at[i].joins};
    *VECTOR_POP(partial->gaps) = &nodes[i];
    if (!link)
      continue;
    if (partial->left_first)
      await(partial, link->right, &nodes[i].right);
    await(partial, link->left, &nodes[i].left);
    if (!partial->left_first)
      await(partial, link->right, &nodes[i].right);
  }
  return top;
}
