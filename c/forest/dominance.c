#include "forest/dominance.h"

#include "check/check.h"
#include "forest/prune.h"

enum { LONGEST_COMPARED_RULE = 256, MOST_RIVALS = 4 };

typedef struct {
  const Forest *forest;
  Pool *pool;
  uint64_t *shapes; // by part of a rule: a hash of its derivations, without their prices
  Map verdicts;     // by two such edges: 1 if the first is no dearer, and 2 if it may be
  Map is_dominated;
  bool may_avoid_constraint; // by drawing on other modules
} Comparison;

static bool is_item(const Edge *edge) { return edge && edge->kind == EDGE_ITEM; }

// Each copy of a rule has helpers of its own.
static bool is_part_of_rule(const Edge *edge) {
  return is_item(edge) || (edge && edge->kind == EDGE_ANSWER && !edge->call->by_prolog &&
                           ((const Predicate *)edge->call->subject)->helper);
}

static bool are_alike(const Edge *one, const Edge *other) {
  if (is_item(one))
    return term_variable_count(one->term) == term_variable_count(other->term);
  return one->term == other->term && one->call->position == other->call->position &&
         one->position == other->position &&
         ((const Predicate *)one->call->subject)->constraint ==
             ((const Predicate *)other->call->subject)->constraint;
}

// What assumes nothing, such as a fact or the working out of a price, matters only by its cost.
static bool is_constant(const Comparison *comparison, const Edge *edge) {
  return edge && !edge_is_leaf(edge) && !comparison->forest->leafy[edge_id(edge)] &&
         (edge->call->by_prolog || !comparison->may_avoid_constraint);
}

static bool is_mere_step(const Comparison *comparison, const Edge *item) {
  const Link *link = item->links;
  if (link->next || link->cost > 0 || !is_item(link->left) ||
      !is_constant(comparison, link->right) || link->right->inside > 0)
    return false;
  bool is_same = term_arity(link->wiring) == term_variable_count(item->term) &&
                 term_variable_count(link->left->term) == term_variable_count(item->term);
  for (Variable v = 0; is_same && v < term_arity(link->wiring); v++)
    is_same = term_arg(link->wiring, v) == variable_term(v);
  return is_same;
}

static const Edge *before_mere_steps(const Comparison *comparison, const Edge *edge) {
  while (is_item(edge) && is_mere_step(comparison, edge) &&
         edge_id(edge->links->left) < edge_id(edge))
    edge = edge->links->left;
  return edge;
}

static uint64_t shape_of_child(const Comparison *comparison, const Edge *child) {
  if (is_constant(comparison, child))
    return 0;
  if (is_part_of_rule(child))
    return comparison->shapes[edge_id(before_mere_steps(comparison, child))];
  if (child && child->kind == EDGE_ASSUMED)
    return hash_step(map_key(child->node), child->term);
  return map_key(child);
}

static uint64_t shape_of(const Comparison *comparison, const Link *link) {
  uint64_t left = hash_step(link->wiring, shape_of_child(comparison, link->left));
  return hash_finish(hash_step(left, shape_of_child(comparison, link->right)));
}

static bool is_no_dearer(Comparison *comparison, const Link *one, const Link *other,
                         uint32_t depth);

// Whether each derivation of the other child has a match in this one.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than LONGEST_COMPARED_RULE
static bool child_is_no_dearer(Comparison *comparison, const Edge *one, const Edge *other,
                               uint32_t depth) {
  if (is_constant(comparison, one) && is_constant(comparison, other))
    return one->inside <= other->inside &&
           term_variable_count(one->term) == term_variable_count(other->term);
  one = before_mere_steps(comparison, one);
  other = before_mere_steps(comparison, other);
  if (one == other || !one || !other || one->kind != other->kind)
    return one == other;
  if (one->kind == EDGE_ASSUMED)
    return one->node == other->node && one->term == other->term &&
           leaf_price(one) <= leaf_price(other);
  if (!is_part_of_rule(one) || !is_part_of_rule(other) || depth == LONGEST_COMPARED_RULE ||
      !are_alike(one, other))
    return false;
  MapValue *verdict = map_at(comparison->pool, &comparison->verdicts, map_key(one), map_key(other));
  if (verdict->number > 0)
    return verdict->number == 1;
  verdict->number = 2;
  bool holds = true;
  for (const Link *link = other->links; link && holds; link = link->next) {
    const Link *match = one->links;
    while (match && !is_no_dearer(comparison, match, link, depth + 1))
      match = match->next;
    holds = match != NULL;
  }
  map_at(comparison->pool, &comparison->verdicts, map_key(one), map_key(other))->number = 2 - holds;
  return holds;
}

// NOLINTNEXTLINE(misc-no-recursion): as above
static bool is_no_dearer(Comparison *comparison, const Link *one, const Link *other,
                         uint32_t depth) {
  control_tick(comparison->pool->control);
  return one->cost <= other->cost && one->wiring == other->wiring &&
         child_is_no_dearer(comparison, one->right, other->right, depth) &&
         child_is_no_dearer(comparison, one->left, other->left, depth);
}

typedef struct {
  const Link *links[MOST_RIVALS];
} Rivals;

// Of two links that match each other, the earlier stays.
static void compare_links(Comparison *comparison, Map *shapes, const Edge *edge) {
  for (const Link *link = edge->links; link; link = link->next) {
    MapValue *known = map_at(comparison->pool, shapes, shape_of(comparison, link), 0);
    if (!known->pointer)
      known->pointer = POOL_NEW(comparison->pool, Rivals);
    const Link **rivals = ((Rivals *)known->pointer)->links;
    for (int i = 0; i < MOST_RIVALS; i++) {
      if (rivals[i] && is_no_dearer(comparison, rivals[i], link, 0)) {
        map_at(comparison->pool, &comparison->is_dominated, map_key(link), 0)->number = true;
        break;
      }
      if (rivals[i] && !is_no_dearer(comparison, link, rivals[i], 0))
        continue;
      if (rivals[i])
        map_at(comparison->pool, &comparison->is_dominated, map_key(rivals[i]), 0)->number = true;
      rivals[i] = link;
      break;
    }
  }
}

// The only child that is more than a constant, or else NULL.
static const Edge *sole_child(const Forest *forest, const Link *link) {
  bool left = link->left && forest->leafy[edge_id(link->left)];
  bool right = link->right && forest->leafy[edge_id(link->right)];
  return left == right ? NULL : left ? link->left : link->right;
}

// Whether the link derives its edge from nothing but that edge.
static bool goes_round(const Forest *forest, const Edge *edge, const Link *link) {
  const Edge *child = sole_child(forest, link);
  for (; child && child != edge && child->links && !child->links->next;
       control_tick(forest->pool->control))
    child = sole_child(forest, child->links);
  return child == edge && term_is_ground(edge->term);
}

static void drop_idle_cycles(Comparison *comparison, const Edge *edge) {
  for (const Link *link = edge->links; link; link = link->next)
    if (goes_round(comparison->forest, edge, link))
      map_at(comparison->pool, &comparison->is_dominated, map_key(link), 0)->number = true;
}

static bool is_undominated(const void *context, const Edge *edge, const Link *link,
                           uint32_t place) {
  (void)edge;
  (void)place;
  return !map_get(context, map_key(link), 0).number;
}

// Which clause is used matters where it may explain itself, or where its tail is run in its place.
void drop_dominated_links(Forest *forest, bool shows_choices) {
  if (forest->every_proof || forest->chart->has_open_heads ||
      chart_has(forest->chart, MODE_LONG_LISTS | MODE_SHOWS_MODULES))
    return;
  Pool *pool = pool_open(forest->pool->control);
  Comparison comparison = {forest, pool, .shapes = POOL_ARRAY(pool, uint64_t, forest->edges.count)};
  comparison.may_avoid_constraint = check_may_be_avoided(forest->chart->setting);
  Map shapes = {0};
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest_edge(forest, id);
    for (const Link *link = edge->links; link && is_part_of_rule(edge); link = link->next)
      comparison.shapes[id] += shape_of(&comparison, link);
    if (!forest->leafy[id] || edge->kind != EDGE_ANSWER || !edge->links->next ||
        (shows_choices && forest_shows(forest, edge)))
      continue;
    map_clear(&shapes);
    compare_links(&comparison, &shapes, edge);
    if (forest->is_cyclic)
      drop_idle_cycles(&comparison, edge);
  }
  if (comparison.is_dominated.count > 0)
    keep_links(forest, is_undominated, &comparison.is_dominated);
  pool_close(pool);
}
