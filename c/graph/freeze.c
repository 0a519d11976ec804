#include "graph/freeze.h"

#include "check/check.h"
#include "graph/merges.h"
#include "graph/transcribe.h"

typedef struct {
  Setting *setting;
  Checks *checks; // NULL in a relaxed graph
  Pairs marked;   // each such hypothesis, with that denial
  Map markers;    // one past the hypothesis that says that a check applies
} Freezer;

static void note_assumption(Frozen *frozen, const Edge *leaf) {
  MapValue *known = map_at(frozen->pool, &frozen->hypotheses, map_key(leaf->node),
                           kind_of_leaf(&frozen->kinds, leaf));
  Term price = leaf->kind == EDGE_ASSUMED ? leaf->position : NO_TERM;
  if (known->number == 0) {
    VECTOR_PUSH(frozen->pool, frozen->assumptions,
                (Assumption){leaf_mark(leaf), leaf->term, price, .is_plain = price != NO_TERM});
    known->number = frozen->assumptions.count;
    return;
  }
  Assumption *assumption = &frozen->assumptions.at[known->number - 1];
  assumption->is_plain = false;
  if (assumption->price == NO_TERM ||
      (price != NO_TERM && term_number(price) < term_number(assumption->price)))
    assumption->price = price;
}

static void list_assumptions(Frozen *frozen) {
  const Forest *forest = frozen->forest;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest_edge(forest, id);
    frozen->has_difs |= edge->kind == EDGE_DIF;
    if (edge->kind == EDGE_ASSUMED || edge->kind == EDGE_REUSED)
      note_assumption(frozen, edge);
  }
}

static void add_hypotheses(Frozen *frozen, Freezing purpose) {
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    Term price = frozen->assumptions.at[atom].price;
    (void)graph_add_atom(frozen->pool, &frozen->graph,
                         (Atom){ATOM_HYPOTHESIS, .price = price == NO_TERM ? 0 : term_number(price),
                                .is_minimal = purpose & FREEZE_ONE_PROOF});
  }
}

static const Predicate *avoidable_in(const Freezer *freezer, Term module) {
  return freezer->checks ? checks_avoidable_in(freezer->checks, module) : NULL;
}

// Proofs with the same assumptions have other defences if other checks apply to them. Even a check
// that always passes may reach a price that another needs.
static Literal passes(Freezer *freezer, Frozen *frozen, const Predicate *check, Term term) {
  Literal denial = checks_denial(freezer->checks, check, term);
  bool has_prices = check->traits & (TRAIT_ASSUMES | TRAIT_INDIRECT);
  if (!frozen->leaves_defences || (denial == NO_LITERAL && !has_prices))
    return denial;
  MapValue *known = map_at(frozen->pool, &freezer->markers, has_prices ? map_key(check) : denial,
                           has_prices ? term : NO_TERM);
  if (known->number == 0) {
    Graph *graph = &frozen->graph;
    AtomId marker = graph_add_atom(frozen->pool, graph, (Atom){.kind = ATOM_HYPOTHESIS});
    known->number = marker + 1;
    if (denial != NO_LITERAL)
      VECTOR_PUSH(frozen->pool, freezer->marked, (Pair){marker, denial});
  }
  return positive((AtomId)known->number - 1);
}

static const Predicate *drawn_on_by(const Freezer *freezer, const Link *link) {
  const Predicate *constraint = link->clause ? link->clause->predicate->constraint : NULL;
  return constraint ? avoidable_in(freezer, constraint->module) : NULL;
}

static void push_markers(const Freezer *freezer, Merges *merges, const Link *link,
                         Literals *literals) {
  const Chart *chart = merges->frozen->forest->chart;
  const Edge *right = link->right;
  bool assumes = right && (right->kind == EDGE_ASSUMED || right->kind == EDGE_REUSED);
  bool is_answer = right && right->call == chart->root && chart_has(chart, MODE_GOAL_ANSWERS);
  const void *subjects[] = {drawn_on_by(freezer, link),
                            assumes ? avoidable_in(freezer, leaf_mark(right)->module) : NULL,
                            is_answer ? link : NULL};
  for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
    Literal marker = subjects[i] ? merges_marker(merges, subjects[i]) : NO_LITERAL;
    if (marker != NO_LITERAL)
      VECTOR_PUSH(merges->frozen->pool, *literals, marker);
  }
  if (is_answer)
    map_at(merges->frozen->pool, &merges->answers, known_marker(merges, link), 0)->pointer =
        (void *)link;
}

static void push_conditions(const Scribe *scribe, const Link *link, Literals *literals) {
  Freezer *freezer = scribe->context;
  Merges *merges = scribe->frozen->merges;
  if (merges) {
    push_markers(freezer, merges, link, literals);
    merges_push_conditions(merges, link, literals);
    return;
  }
  const Predicate *constraint = drawn_on_by(freezer, link);
  Literal denial = constraint ? passes(freezer, scribe->frozen, constraint, TERM_NIL) : NO_LITERAL;
  if (denial != NO_LITERAL)
    VECTOR_PUSH(scribe->frozen->pool, *literals, denial);
}

static void add_leaf_rule(Frozen *frozen, AtomId head, Literal first, Literal second,
                          Literal third) {
  const Literal body[] = {first, second, third};
  for (int i = 0; i < 3; i++)
    if (body[i] != NO_LITERAL)
      VECTOR_PUSH(frozen->pool, frozen->graph.bodies, body[i]);
  graph_add_rule(frozen->pool, &frozen->graph, head, 0);
}

// Where the uses of a hypothesis differ in price or in being reuses, each gets an atom. Its rules
// let it either set the price or leave that to another use.
static Literal literal_of_assumption(const Freezer *freezer, Frozen *frozen, const Edge *leaf) {
  Graph *graph = &frozen->graph;
  AtomId hypothesis = hypothesis_of(frozen, leaf);
  const Assumption *assumption = &frozen->assumptions.at[hypothesis];
  const Predicate *constraint = avoidable_in(freezer, assumption->mark->module);
  if (assumption->is_plain && !constraint)
    return positive(hypothesis);
  Literal consistent =
      constraint ? checks_denial(freezer->checks, constraint, TERM_NIL) : NO_LITERAL;
  bool is_reuse = leaf->kind == EDGE_REUSED;
  AtomId use = graph_add_atom(frozen->pool, graph, (Atom){ATOM_DERIVED, .is_reuse = is_reuse});
  if (!is_reuse && !assumption->is_plain) {
    Atom price = {ATOM_PRICE, .hypothesis = hypothesis,
                  .price = leaf_price(leaf) - graph->atoms.at[hypothesis].price};
    add_leaf_rule(frozen, use, positive(hypothesis), consistent,
                  positive(graph_add_atom(frozen->pool, graph, price)));
  }
  if (assumption->price != NO_TERM)
    add_leaf_rule(frozen, use, positive(hypothesis), consistent, NO_LITERAL);
  return positive(use);
}

// Without merges the chart has seen to the difs, since nothing later can bind their variables.
static Literal literal_of_leaf(Scribe *scribe, const Edge *leaf) {
  Freezer *freezer = scribe->context;
  if (scribe->frozen->merges)
    return scribe->frozen->merges->of_edge[edge_id(leaf)]->used;
  if (leaf->kind == EDGE_ASSUMED || leaf->kind == EDGE_REUSED)
    return literal_of_assumption(freezer, scribe->frozen, leaf);
  if (leaf->kind == EDGE_NEGATION && freezer->checks && !freezer->setting->skips_checks)
    return passes(freezer, scribe->frozen, leaf->node, leaf->term);
  return NO_LITERAL;
}

static void find_showing_edges(Frozen *frozen) {
  const Forest *forest = frozen->forest;
  VECTOR(const Edge *) waiting = {0};
  VECTOR_PUSH(frozen->pool, waiting, forest->top);
  while (waiting.count > 0) {
    const Edge *edge = VECTOR_POP(waiting);
    if (!edge || frozen->images[edge_id(edge)].shows || !forest_shows(forest, edge))
      continue;
    frozen->images[edge_id(edge)].shows = true;
    for (const Link *link = edge->links; link; link = link->next) {
      VECTOR_PUSH(frozen->pool, waiting, link->left);
      VECTOR_PUSH(frozen->pool, waiting, link->right);
    }
    control_tick(frozen->pool->control);
  }
}

static bool link_matters(const Freezer *freezer, const Image *images, const Link *link) {
  return drawn_on_by(freezer, link) || (link->left && images[edge_id(link->left)].matters) ||
         (link->right && images[edge_id(link->right)].matters);
}

static void find_edges_that_matter(const Freezer *freezer, Frozen *frozen) {
  const Forest *forest = frozen->forest;
  Image *images = frozen->images;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    images[id].matters = forest->leafy[id] || images[id].shows;
  for (bool changed = true; changed; changed &= forest->is_cyclic) {
    changed = false;
    for (EdgeId id = 0; id < forest->edges.count; id++) {
      control_tick(frozen->pool->control);
      for (const Link *link = forest_edge(forest, id)->links; link && !images[id].matters;
           link = link->next)
        changed |= images[id].matters = link_matters(freezer, images, link);
    }
  }
}

static Frozen *frozen_open(const Forest *forest) {
  Frozen *frozen = POOL_NEW(forest->pool, Frozen);
  *frozen = (Frozen){forest->pool, .forest = forest,
                     .images = POOL_ARRAY(forest->pool, Image, forest->edges.count)};
  return frozen;
}

static void add_roots(Frozen *frozen) {
  frozen->graph.goal = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_DERIVED});
  frozen->graph.conflict =
      graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_CHECKED});
}

static void transcribe_forest(Frozen *frozen, Freezer *freezer, Freezing purpose) {
  if (purpose & FREEZE_CHOICES)
    find_showing_edges(frozen);
  find_edges_that_matter(freezer, frozen);
  Scribe scribe = {frozen,          frozen->forest,  frozen->images,    ATOM_DERIVED,
                   literal_of_leaf, push_conditions, .context = freezer};
  transcribe_edges(&scribe);
  transcribe_goal(&scribe, freezer->checks ? add_options(frozen, freezer->checks) : (Literals){0});
}

static Frozen *frozen_close(Frozen *frozen) {
  assert(graph_is_sound(&frozen->graph));
  frozen->index = graph_index(frozen->pool, &frozen->graph);
  return frozen->index.has_negative_cycle ? NULL : frozen;
}

Frozen *freeze(const Forest *forest, Freezing purpose) {
  Frozen *frozen = frozen_open(forest);
  list_assumptions(frozen);
  Freezer freezer = {forest->chart->setting, .checks = checks_open(frozen)};
  if (!checks_find_offers(freezer.checks, purpose))
    return NULL;
  add_hypotheses(frozen, purpose);
  add_roots(frozen);
  add_defence_atoms(frozen);
  if (!checks_transcribe(freezer.checks, purpose))
    return NULL;
  transcribe_forest(frozen, &freezer, purpose);
  checks_close(freezer.checks, freezer.marked);
  return frozen_close(frozen);
}

Frozen *freeze_relaxed(Forest *forest) {
  Frozen *frozen = frozen_open(forest);
  forest->is_relaxed = true;
  frozen->kinds = find_kinds(forest, frozen->pool);
  list_assumptions(frozen);
  add_hypotheses(frozen, 0);
  add_roots(frozen);
  transcribe_forest(frozen, &(Freezer){.setting = forest->chart->setting}, 0);
  return frozen_close(frozen);
}

Frozen *freeze_with_merges(const Forest *forest, Unfolding *unfolding, Freezing purpose) {
  Frozen *frozen = frozen_open(forest);
  add_roots(frozen);
  frozen->merges = merges_open(frozen, unfolding);
  if (!frozen->merges)
    return NULL;
  transcribe_forest(frozen, &(Freezer){forest->chart->setting, .checks = checks_open(frozen)},
                    purpose);
  individuals_close(frozen->merges);
  return frozen_close(frozen);
}
