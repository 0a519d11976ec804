// A reading of an edge is known by a sign: its words, last first, where nothing else of it can
// show, and otherwise the signs of its parts. Readings are built bottom-up, in order of the
// cheapest whole derivation that holds them.
#include "forest/readings.h"

typedef struct Reading {
  Derivation derivation;
  struct Reading *next; // of the same edge
  const Edge *edge;
  const struct Reading *parts[2];
  Cost cost;
  Term sign;
} Reading;

typedef struct Parent {
  const struct Parent *next;
  const Edge *edge;
  const Link *link;
  bool is_right;
} Parent;

typedef struct {
  Cost outside;
  const Parent *parents;
  Reading *readings;
  bool is_settled;
} EdgeReadings;

struct Readings {
  const Forest *forest;
  Pool *pool;
  EdgeReadings *contexts;
  Heap waiting;
  Map known;
  VECTOR(Term) words;
  const Reading *next; // of the top
  uint64_t doubtful;   // readings since the last of those, which a cycle may have made look new
};

static EdgeReadings *context_of(const Readings *readings, const Edge *edge) {
  return &readings->contexts[edge_id(edge)];
}

static bool varies(const Readings *readings, const Edge *edge) {
  return edge && forest_shows(readings->forest, edge);
}

static void offer(Readings *readings, const Edge *edge, const Link *link, const Reading *left,
                  const Reading *right) {
  Reading *reading = pool_take(readings->pool, sizeof *reading);
  Cost cost = link->cost + (left ? left->cost : edge_inside(link->left)) +
              (right ? right->cost : edge_inside(link->right));
  *reading =
      (Reading){{link, left ? &left->derivation : NULL, right ? &right->derivation : NULL, 0},
                NULL,
                edge,
                {left, right},
                cost,
                NO_TERM};
  heap_push(readings->pool, &readings->waiting, cost + context_of(readings, edge)->outside,
            reading);
  readings->doubtful += readings->forest->is_cyclic && ((left && !term_is_list(left->sign)) ||
                                                        (right && !term_is_list(right->sign)));
  control_tick(readings->pool->control);
}

static void reach(Readings *readings, Heap *nearest, const Edge *edge, const Link *link,
                  bool is_right) {
  const Edge *child = is_right ? link->right : link->left;
  if (!varies(readings, child))
    return;
  EdgeReadings *context = context_of(readings, child);
  Parent *parent = pool_take(readings->pool, sizeof *parent);
  *parent = (Parent){context->parents, edge, link, is_right};
  Cost outside = context_of(readings, edge)->outside + link_inside(link) - child->inside;
  if (!context->parents || (outside < context->outside && !context->is_settled)) {
    context->outside = outside;
    heap_push(readings->pool, nearest, outside + child->inside, (void *)child);
  }
  context->parents = parent;
}

Readings *readings_open(Forest *forest) {
  forest_walk(forest);
  Readings *readings = POOL_NEW(forest->pool, Readings);
  *readings = (Readings){forest, forest->pool,
                         .contexts = POOL_ARRAY(forest->pool, EdgeReadings, forest->edges.count)};
  Heap nearest = {0};
  heap_push(forest->pool, &nearest, 0, forest->top);
  while (nearest.slots.count > 0) {
    const Edge *edge = heap_pop(&nearest);
    if (context_of(readings, edge)->is_settled)
      continue;
    context_of(readings, edge)->is_settled = true;
    for (const Link *link = edge->links; link; link = link->next) {
      reach(readings, &nearest, edge, link, false);
      reach(readings, &nearest, edge, link, true);
      if (!varies(readings, link->left) && !varies(readings, link->right))
        offer(readings, edge, link, NULL, NULL);
    }
    control_tick(forest->pool->control);
  }
  return readings;
}

static bool shows_only_words(const Readings *readings, const Edge *edge) {
  return edge != readings->forest->top && term_is_state(edge->call->position) &&
         edge->call->erased == 0 && !readings->forest->chart->hides_trees;
}

static Term append_words(Readings *readings, Term before, Term after) {
  Store *store = &readings->forest->chart->setting->store;
  for (; after != TERM_NIL; after = term_arg(after, 1))
    VECTOR_PUSH(readings->pool, readings->words, term_arg(after, 0));
  while (readings->words.count > 0)
    before = store_cons(store, VECTOR_POP(readings->words), before);
  return before;
}

static Term sign_of(Readings *readings, const Reading *reading) {
  Store *store = &readings->forest->chart->setting->store;
  const Link *link = reading->derivation.link;
  const Arc *arc = link->right && link->right->kind == EDGE_ARC ? link->right->node : NULL;
  Term left = reading->parts[0] ? reading->parts[0]->sign : TERM_NIL;
  Term right = reading->parts[1] ? reading->parts[1]->sign : TERM_NIL;
  if (arc && arc->word == NO_TERM)
    return left;
  if (arc) {
    Term word = arc->word == TERM_ANY_WORD ? link->right->term : arc->word;
    right = word == TERM_ANY_WORD ? word : store_cons(store, word, TERM_NIL);
  }
  if (shows_only_words(readings, reading->edge) && term_is_list(left) && term_is_list(right))
    return append_words(readings, left, right);
  Term parts[] = {left,
                  right,
                  integer_term((int64_t)map_key(link->clause)),
                  integer_term(link->left ? (int64_t)map_key(link->left->node) : 0),
                  link->left ? draft_intern(store, link->left->term) : TERM_NIL,
                  link->right && !arc ? link->right->term : TERM_NIL};
  return store_compound(store, TERM_TUPLE, sizeof parts / sizeof *parts, parts);
}

static void hand_up(Readings *readings, const Reading *reading, const Parent *parent) {
  const Edge *sibling = parent->is_right ? parent->link->left : parent->link->right;
  const Reading *other = varies(readings, sibling) ? context_of(readings, sibling)->readings : NULL;
  if (!other && varies(readings, sibling))
    return;
  do {
    offer(readings, parent->edge, parent->link, parent->is_right ? other : reading,
          parent->is_right ? reading : other);
    other = other ? other->next : NULL;
  } while (other);
}

bool readings_are_flooded(const Readings *readings) {
  return readings->doubtful >
         REPEATS_BEFORE_LITERAL + REPEATS_PER_NOVELTY * readings->forest->chart->link_count;
}

Cost readings_peek(Readings *readings) {
  while (!readings->next && readings->waiting.slots.count > 0 && !readings_are_flooded(readings)) {
    Reading *reading = heap_pop(&readings->waiting);
    EdgeReadings *context = context_of(readings, reading->edge);
    reading->sign = sign_of(readings, reading);
    if (map_at(readings->pool, &readings->known, map_key(reading->edge), reading->sign)->number++ >
        0)
      continue;
    reading->next = context->readings;
    context->readings = reading;
    for (const Parent *parent = context->parents; parent; parent = parent->next)
      hand_up(readings, reading, parent);
    if (reading->edge == readings->forest->top)
      readings->next = reading;
    control_tick(readings->pool->control);
  }
  return readings->next ? readings->next->cost : COST_INFINITE;
}

const Derivation *readings_take(Readings *readings) {
  const Derivation *derivation = &readings->next->derivation;
  readings->next = NULL;
  readings->doubtful = 0;
  return derivation;
}
