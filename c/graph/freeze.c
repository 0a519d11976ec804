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

// With merges, only the checks need them.
static void list_assumptions(Frozen *frozen) {
  const Forest *forest = frozen->forest;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest_edge(forest, id);
    frozen->has_difs |= edge->kind == EDGE_DIF;
    if (edge_is_assumption(edge) && (!frozen->merges || leaf_mark(edge)->watched))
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

// The referee is told that the constraint applies, unless the graph states it.
static void push_constraint(Freezer *freezer, Frozen *frozen, const Predicate *constraint,
                            Literals *literals) {
  if (!constraint)
    return;
  Literal literal = frozen->has_checks ? passes(freezer, frozen, constraint, TERM_NIL)
                                       : merges_marker(frozen->merges, constraint);
  if (literal != NO_LITERAL)
    VECTOR_PUSH(frozen->pool, *literals, literal);
}

static void push_conditions(const Scribe *scribe, const Link *link, Literals *literals) {
  Freezer *freezer = scribe->context;
  Frozen *frozen = scribe->frozen;
  Merges *merges = frozen->merges;
  const Chart *chart = frozen->forest->chart;
  const Edge *right = link->right;
  push_constraint(freezer, frozen, drawn_on_by(freezer, link), literals);
  if (!merges)
    return;
  if (right && edge_is_assumption(right))
    push_constraint(freezer, frozen, avoidable_in(freezer, leaf_mark(right)->module), literals);
  if (right && right->call == chart->root && chart_has(chart, MODE_GOAL_ANSWERS)) {
    Literal marker = merges_marker(merges, link);
    VECTOR_PUSH(frozen->pool, *literals, marker);
    map_at(frozen->pool, &merges->answers, atom_of(marker), 0)->pointer = (void *)link;
  }
  merges_push_conditions(merges, link, literals);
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
  if (states_negation(scribe->frozen, leaf))
    return passes(freezer, scribe->frozen, leaf->node, leaf->term);
  if (scribe->frozen->merges)
    return scribe->frozen->merges->of_edge[edge_id(leaf)]->used;
  if (edge_is_assumption(leaf))
    return literal_of_assumption(freezer, scribe->frozen, leaf);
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
  frozen->has_checks = !forest->chart->setting->skips_checks;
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
  forest->is_relaxed = frozen->leaves_checks = true;
  frozen->kinds = find_kinds(forest, frozen->pool);
  list_assumptions(frozen);
  add_hypotheses(frozen, 0);
  add_roots(frozen);
  transcribe_forest(frozen, &(Freezer){.setting = forest->chart->setting}, 0);
  return frozen_close(frozen);
}

// What is cut off might be assumed in any form. A goal that Prolog runs might raise, or not end, on
// assumptions that no proof has together.
static bool may_state_checks(const Merges *merges) {
  const Setting *setting = merges->frozen->forest->chart->setting;
  bool may = !setting->skips_checks && !setting->scope.may_defend &&
             !setting->scope.checks_negate_marks && !setting->scope.checks_run_prolog &&
             !merges->unfolding->is_cut_off;
  for (const Leaf *leaf = merges->leaves.at; leaf < merges->leaves.at + merges->leaves.count;
       leaf++)
    if (edge_is_assumption(leaf->edge))
      may &= !leaf_mark(leaf->edge)->watched || term_is_ground(leaf->edge->term);
  return may;
}

// A literal is a fact if one of its leaves pays for it.
static void add_facts(Frozen *frozen) {
  const Merges *merges = frozen->merges;
  Atoms *payers = POOL_ARRAY(frozen->pool, Atoms, frozen->assumptions.count);
  for (const Leaf *leaf = merges->leaves.at; leaf < merges->leaves.at + merges->leaves.count;
       leaf++)
    if (leaf->edge->kind == EDGE_ASSUMED && leaf_mark(leaf->edge)->watched)
      VECTOR_PUSH(frozen->pool, payers[hypothesis_of(frozen, leaf->edge)], leaf->hypothesis);
  for (uint32_t i = 0; i < frozen->assumptions.count; i++) {
    bool is_lone = payers[i].count == 1;
    AtomId fact = frozen->assumptions.at[i].fact =
        is_lone ? payers[i].at[0]
                : graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_CHECKED});
    for (uint32_t j = 0; j < payers[i].count && !is_lone; j++)
      add_leaf_rule(frozen, fact, positive(payers[i].at[j]), NO_LITERAL, NO_LITERAL);
  }
}

Frozen *freeze_with_merges(const Forest *forest, Unfolding *unfolding, Freezing purpose) {
  Frozen *frozen = frozen_open(forest);
  add_roots(frozen);
  frozen->merges = merges_open(frozen, unfolding);
  if (!frozen->merges)
    return NULL;
  frozen->has_checks = !(purpose & FREEZE_NO_CHECKS) && may_state_checks(frozen->merges);
  if (frozen->has_checks) {
    list_assumptions(frozen);
    add_facts(frozen);
  }
  Freezer freezer = {forest->chart->setting, .checks = checks_open(frozen)};
  frozen->has_checks &= checks_transcribe(freezer.checks, purpose);
  transcribe_forest(frozen, &freezer, purpose);
  individuals_close(frozen->merges);
  checks_close(freezer.checks, freezer.marked);
  const Merges *merges = frozen->merges;
  const Scope *scope = &freezer.setting->scope;
  frozen->leaves_checks =
      !frozen->has_checks && (scope->constraints.count > 0 || scope->may_defend);
  for (const Leaf *leaf = merges->leaves.at; leaf < merges->leaves.at + merges->leaves.count;
       leaf++)
    frozen->leaves_checks |=
        leaf->edge->kind == EDGE_NEGATION && !states_negation(frozen, leaf->edge);
  return frozen_close(frozen);
}
