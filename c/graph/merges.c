#include "graph/merges.h"

#include <stdlib.h>

typedef struct {
  Leaf *joiner;
  Leaf *payer;
  uint32_t start; // of its equations
  uint32_t end;
} Merge;

typedef struct Chain {
  Leaf *leaf;
  const struct Chain *next;
} Chain;

typedef struct {
  Merges *merges;
  Pool *scratch;
  VECTOR(Leaf *) order;
  VECTOR(Merge) found;
  Literals equations;
  Map chains;  // of the earlier leaves, by mark and by the key of one argument
  Map indexed; // which argument that is, by mark
  Map is_open; // by mark: some leaf has a variable
  uint64_t effort;
} Pairing;

enum { ANY_KEY, EVERY_KEY };

void merges_require(Merges *merges, const Link *link, Literal literal) {
  Pool *pool = merges->frozen->pool;
  MapValue *known = map_at(pool, &merges->required, map_key(link), 0);
  if (!known->pointer)
    known->pointer = POOL_NEW(pool, Literals);
  Literals *required = known->pointer;
  if (required->count == 0 || VECTOR_LAST(*required) != literal)
    VECTOR_PUSH(pool, *required, literal);
}

void merges_push_conditions(Merges *merges, const Link *link, Literals *literals) {
  const Literals *required = map_get(&merges->required, map_key(link), 0).pointer;
  for (uint32_t i = 0; required && i < required->count; i++)
    VECTOR_PUSH(merges->frozen->pool, *literals, required->at[i]);
  for (const Equation *equation = map_get(&merges->unfolding->equations, map_key(link), 0).pointer;
       equation; equation = equation->next)
    (void)push_unifier(merges, ATOM_EQUATION, equation->left, equation->right, merges->frozen->pool,
                       literals);
}

Literal merges_marker(Merges *merges, const void *subject) {
  Frozen *frozen = merges->frozen;
  MapValue *known = map_at(frozen->pool, &merges->markers, map_key(subject), 0);
  if (known->number == 0)
    known->number =
        graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_HYPOTHESIS}) + 1;
  return positive((AtomId)known->number - 1);
}

static Literal deny_sameness(Merges *merges, Pool *scratch, Ref pair) {
  Frozen *frozen = merges->frozen;
  Literals same = {0};
  if (!push_unifier(merges, ATOM_CHECKED, ref_arg(pair, 0), ref_arg(pair, 1), scratch, &same))
    return NO_LITERAL;
  if (same.count == 1)
    return negated(same.at[0]);
  AtomId all = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_CHECKED});
  for (uint32_t i = 0; i < same.count; i++)
    VECTOR_PUSH(frozen->pool, frozen->graph.bodies, same.at[i]);
  graph_add_rule(frozen->pool, &frozen->graph, all, 0);
  return negative(all);
}

static AtomId add_hypothesis(Merges *merges, Leaf *leaf, Cost price) {
  Frozen *frozen = merges->frozen;
  leaf->hypothesis =
      graph_add_atom(frozen->pool, &frozen->graph, (Atom){ATOM_HYPOTHESIS, .price = price});
  leaf->used = positive(leaf->hypothesis);
  map_at(frozen->pool, &merges->of_hypothesis, leaf->hypothesis, 0)->pointer = leaf;
  return leaf->hypothesis;
}

// A dif that is left pending is part of the explanation, so it has a hypothesis too.
static void add_dif(Merges *merges, Pool *scratch, Leaf *leaf) {
  Frozen *frozen = merges->frozen;
  Literal denial = deny_sameness(merges, scratch, leaf->term);
  if (denial == NO_LITERAL)
    return;
  VECTOR_PUSH(frozen->pool, frozen->graph.bodies, positive(add_hypothesis(merges, leaf, 0)));
  VECTOR_PUSH(frozen->pool, frozen->graph.bodies, denial);
  AtomId used = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_DERIVED});
  graph_add_rule(frozen->pool, &frozen->graph, used, 0);
  leaf->used = positive(used);
}

static void add_leaf(Pairing *pairing, const Edge *edge) {
  Merges *merges = pairing->merges;
  const Copy *copy = copy_of_edge(merges->unfolding, edge);
  Leaf *leaf = merges->of_edge[edge_id(edge)] = &merges->leaves.at[merges->leaves.count++];
  *leaf = (Leaf){edge, copy, {edge->term, copy ? copy->frame : 0}, 0, NO_ATOM, NO_LITERAL, false};
  if (edge->kind == EDGE_DIF) {
    add_dif(merges, pairing->scratch, leaf);
  } else if (edge->kind == EDGE_NEGATION) {
    (void)add_hypothesis(merges, leaf, 0);
  } else if (edge->kind == EDGE_CUT_OFF) {
    leaf->used = positive(merges->cut_off);
  } else {
    leaf->variable_count = term_variable_count(resolve_alone(merges->unifier, leaf->term));
    VECTOR_PUSH(pairing->scratch, pairing->order, leaf);
    if (!term_is_ground(edge->term))
      map_at(pairing->scratch, &pairing->is_open, map_key(edge->node), 0)->number = true;
  }
  if (edge->kind == EDGE_ASSUMED)
    (void)add_hypothesis(merges, leaf, leaf_price(edge));
}

static Cost price_of(const Leaf *leaf) {
  return leaf->edge->kind == EDGE_ASSUMED ? leaf_price(leaf->edge) : COST_INFINITE;
}

// Among equals the more specific comes first, so that most equations bind to a constant.
static int cheapest_first(const void *a, const void *b) {
  const Leaf *left = *(const Leaf *const *)a;
  const Leaf *right = *(const Leaf *const *)b;
  if (price_of(left) != price_of(right))
    return price_of(left) < price_of(right) ? -1 : 1;
  if (left->variable_count != right->variable_count)
    return left->variable_count < right->variable_count ? -1 : 1;
  return (left > right) - (left < right);
}

// A reuse stands for the assumption that offered it. With any other, its equations might bind more
// than the proof does.
static bool may_join(const Leaf *leaf, const Leaf *payer) {
  return (leaf->edge->kind == EDGE_ASSUMED || leaf->edge->term == payer->edge->term) &&
         !(leaf->copy && payer->copy && copies_are_rivals(leaf->copy, payer->copy));
}

static void try_chain(Pairing *pairing, Leaf *leaf, uint64_t key) {
  for (const Chain *chain = map_get(&pairing->chains, map_key(leaf->edge->node), key).pointer;
       chain; chain = chain->next) {
    Merge merge = {leaf, chain->leaf, .start = pairing->equations.count};
    pairing->effort++;
    control_tick(pairing->scratch->control);
    if (!may_join(leaf, merge.payer) ||
        !push_unifier(pairing->merges, ATOM_EQUATION, leaf->term, merge.payer->term,
                      pairing->scratch, &pairing->equations))
      continue;
    merge.end = pairing->equations.count;
    merge.payer->is_joined = true;
    VECTOR_PUSH(pairing->scratch, pairing->found, merge);
  }
}

static void add_to_chain(Pairing *pairing, Leaf *leaf, uint64_t key) {
  MapValue *first = map_at(pairing->scratch, &pairing->chains, map_key(leaf->edge->node), key);
  Chain *chain = pool_take(pairing->scratch, sizeof *chain);
  *chain = (Chain){leaf, first->pointer};
  first->pointer = chain;
}

static uint64_t key_of(const Pairing *pairing, const Leaf *leaf, uint32_t argument) {
  Term term = argument < term_arity(leaf->term.term)
                  ? deref(pairing->merges->unifier, ref_arg(leaf->term, argument)).term
                  : TERM_NIL;
  return term_is_variable(term) ? ANY_KEY : (uint64_t)term_index_key(term) + EVERY_KEY + 1;
}

// The leaves of a mark are indexed on the argument that has the most different keys.
static void choose_indexes(Pairing *pairing) {
  Map is_seen = {0};
  Map counts = {0};
  for (uint32_t i = 0; i < pairing->order.count; i++) {
    const Leaf *leaf = pairing->order.at[i];
    uint64_t mark = map_key(leaf->edge->node);
    for (uint32_t argument = 0; argument < term_arity(leaf->term.term); argument++) {
      uint64_t key = key_of(pairing, leaf, argument);
      if (key == ANY_KEY ||
          map_at(pairing->scratch, &is_seen, mark, key << 16 ^ argument)->number++)
        continue;
      uint64_t count = ++map_at(pairing->scratch, &counts, mark, argument)->number;
      MapValue *best = map_at(pairing->scratch, &pairing->indexed, mark, 0);
      if (count > map_get(&counts, mark, best->number).number)
        best->number = argument;
    }
  }
}

// Where all the leaves of a mark are ground, the whole literal is the key.
static void pair_leaf(Pairing *pairing, Leaf *leaf) {
  uint64_t mark = map_key(leaf->edge->node);
  uint64_t key = map_get(&pairing->is_open, mark, 0).number
                     ? key_of(pairing, leaf, (uint32_t)map_get(&pairing->indexed, mark, 0).number)
                     : leaf->edge->term;
  try_chain(pairing, leaf, key == ANY_KEY ? EVERY_KEY : key);
  if (key != ANY_KEY)
    try_chain(pairing, leaf, ANY_KEY);
  if (leaf->edge->kind == EDGE_ASSUMED) {
    add_to_chain(pairing, leaf, key);
    add_to_chain(pairing, leaf, EVERY_KEY);
  }
}

// The price atom sees to it that a leaf which pays for others is in the tree itself.
static const Merge *add_rules(const Pairing *pairing, Leaf *leaf, const Merge *merge) {
  Pool *pool = pairing->merges->frozen->pool;
  Graph *graph = &pairing->merges->frozen->graph;
  const Merge *end = pairing->found.at + pairing->found.count;
  bool is_reuse = leaf->edge->kind == EDGE_REUSED;
  if (!is_reuse && !leaf->is_joined && (merge == end || merge->joiner != leaf))
    return merge;
  AtomId used = graph_add_atom(pool, graph, (Atom){ATOM_DERIVED, .is_reuse = is_reuse});
  leaf->used = positive(used);
  if (!is_reuse) {
    VECTOR_PUSH(pool, graph->bodies, positive(leaf->hypothesis));
    if (leaf->is_joined)
      VECTOR_PUSH(pool, graph->bodies,
                  positive(graph_add_atom(pool, graph,
                                          (Atom){ATOM_PRICE, .hypothesis = leaf->hypothesis})));
    graph_add_rule(pool, graph, used, 0);
  }
  for (; merge != end && merge->joiner == leaf; merge++) {
    VECTOR_PUSH(pool, graph->bodies, positive(merge->payer->hypothesis));
    for (uint32_t i = merge->start; i < merge->end; i++)
      VECTOR_PUSH(pool, graph->bodies, pairing->equations.at[i]);
    graph_add_rule(pool, graph, used, 0);
  }
  return merge;
}

Merges *merges_open(Frozen *frozen, Unfolding *unfolding) {
  const Forest *forest = frozen->forest;
  Merges *merges = POOL_NEW(frozen->pool, Merges);
  *merges = (Merges){
      frozen, unfolding, &unfolding->unifier,
      .of_edge = POOL_ARRAY(frozen->pool, Leaf *, forest->edges.count),
      .cut_off = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_HYPOTHESIS})};
  Pairing pairing = {merges, .scratch = pool_open(frozen->pool->control)};
  uint32_t count = 0;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    count += edge_is_leaf(forest_edge(forest, id));
  VECTOR_RESERVE(frozen->pool, merges->leaves, count);
  VECTOR_RESERVE(pairing.scratch, pairing.found, 1);
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (edge_is_leaf(forest_edge(forest, id)))
      add_leaf(&pairing, forest_edge(forest, id));
  if (pairing.order.count > 1)
    qsort((void *)pairing.order.at, pairing.order.count, sizeof(Leaf *), cheapest_first);
  choose_indexes(&pairing);
  uint64_t most = MOST_MERGES;
  bool fits = true;
  for (uint32_t i = 0; i < pairing.order.count && fits; i++) {
    pair_leaf(&pairing, pairing.order.at[i]);
    fits = pairing.found.count < most && pairing.effort < PAIRINGS_PER_MERGE * most;
  }
  const Merge *next = pairing.found.at;
  for (uint32_t i = 0; i < pairing.order.count && fits; i++)
    next = add_rules(&pairing, pairing.order.at[i], next);
  if (fits)
    forbid_circles(merges, pairing.scratch);
  pool_close(pairing.scratch);
  return fits ? merges : NULL;
}
