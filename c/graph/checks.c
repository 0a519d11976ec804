// One chart takes every hypothesis as a fact, and derives all that the checks ask about. Its forest
// then says under which hypotheses each check fails.
#include "check/check.h"
#include "graph/transcribe.h"

typedef struct {
  AtomId atom;
  const Call *call;
} Denial;

struct Checks {
  Frozen *frozen;
  Setting *setting;
  Questions questions;
  Chart *chart;
  Scribe scribe;
  VECTOR(Denial) denials;
  Predicates avoidable;
};

static Term all_facts(const Frozen *frozen, Setting *setting) {
  Unifier unifier;
  unifier_open(&unifier, frozen->pool, &setting->store);
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    const Assumption *assumption = &frozen->assumptions.at[atom];
    if (assumption->mark->watched)
      cell_push(&unifier, fact_of(&setting->store, assumption->mark, assumption->literal));
  }
  return facts_close(&unifier);
}

static void list_questions(Checks *checks) {
  const Forest *forest = checks->frozen->forest;
  const Scope *scope = &checks->setting->scope;
  Pool *pool = checks->frozen->pool;
  for (uint32_t i = 0; i < scope->constraints.count; i++)
    VECTOR_PUSH(pool, checks->questions, (Question){scope->constraints.at[i], TERM_NIL});
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest_edge(forest, id);
    if (states_negation(checks->frozen, leaf))
      VECTOR_PUSH(pool, checks->questions, (Question){leaf->node, leaf->term});
  }
}

Literal checks_denial(Checks *checks, const Predicate *predicate, Term term) {
  Frozen *frozen = checks->frozen;
  const Call *call = chart_pose(checks->chart, (Question){predicate, term});
  if (call->answers.count == 0)
    return NO_LITERAL;
  if (call->answers.count == 1) {
    const Image *image = image_of(&checks->scribe, call_answer(call, 0));
    if (image->size == 1 && !is_negative(image->only))
      return negated(image->only);
  }
  MapValue *known = map_at(frozen->pool, &frozen->denials, map_key(call), 0);
  if (known->number == 0) {
    AtomId atom = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_CHECKED});
    VECTOR_PUSH(frozen->pool, checks->denials, (Denial){atom, call});
    known->number = atom + 1;
  }
  return negative((AtomId)known->number - 1);
}

static Literal literal_of_leaf(Scribe *scribe, const Edge *leaf) {
  if (leaf->kind == EDGE_NEGATION)
    return checks_denial(scribe->context, leaf->node, leaf->term);
  return leaf->kind == EDGE_REUSED
             ? positive(scribe->frozen->assumptions.at[hypothesis_of(scribe->frozen, leaf)].fact)
             : NO_LITERAL;
}

static void no_conditions(const Scribe *scribe, const Link *link, Literals *literals) {
  (void)scribe;
  (void)link;
  (void)literals;
}

// The one child that the link needs, if it needs no other.
static const Edge *lone_child(const Scribe *scribe, const Link *link) {
  bool has_left = link->left && image_of(scribe, link->left)->size > 0;
  bool has_right = link->right && image_of(scribe, link->right)->size > 0;
  const Edge *child = has_left ? link->left : link->right;
  return has_left != has_right && !edge_is_leaf(child) ? child : NULL;
}

// The conflict takes over the rules of whatever implies it alone. Otherwise one atom would tie
// together parts that have nothing else in common.
static void add_conflicts(Checks *checks, const Edge *answer, bool *is_met) {
  Frozen *frozen = checks->frozen;
  VECTOR(const Edge *) waiting = {0};
  VECTOR_PUSH(frozen->pool, waiting, answer);
  while (waiting.count > 0) {
    const Edge *edge = VECTOR_POP(waiting);
    if (is_met[edge_id(edge)])
      continue;
    is_met[edge_id(edge)] = true;
    for (const Link *link = edge->links; link; link = link->next) {
      const Edge *child = lone_child(&checks->scribe, link);
      if (child)
        VECTOR_PUSH(frozen->pool, waiting, child);
      else
        transcribe_link(&checks->scribe, frozen->graph.conflict, link);
    }
  }
}

static void transcribe_checks(Checks *checks) {
  Frozen *frozen = checks->frozen;
  Forest *forest = forest_open(checks->chart, false);
  forest_walk(forest);
  Image *images = POOL_ARRAY(forest->pool, Image, forest->edges.count);
  for (EdgeId id = 0; id + 1 < forest->edges.count; id++)
    images[id].matters = forest->leafy[id];
  for (const Link *link = forest->top->links; link; link = link->next)
    images[edge_id(link->right)].uses++;
  checks->scribe = (Scribe){frozen,          forest,        images,           ATOM_CHECKED,
                            literal_of_leaf, no_conditions, .context = checks};
  transcribe_edges(&checks->scribe);
}

static void transcribe_constraints(Checks *checks) {
  const Scope *scope = &checks->setting->scope;
  const Forest *forest = checks->scribe.forest;
  bool *is_met = POOL_ARRAY(forest->pool, bool, forest->edges.count);
  for (uint32_t i = 0; i < scope->constraints.count; i++) {
    const Predicate *constraint = scope->constraints.at[i];
    const Call *call = chart_pose(checks->chart, (Question){constraint, TERM_NIL});
    if (call->answers.count > 0 && check_always_binds(checks->setting, constraint))
      add_conflicts(checks, call_answer(call, 0), is_met);
  }
}

Checks *checks_open(Frozen *frozen) {
  Checks *checks = POOL_NEW(frozen->pool, Checks);
  *checks = (Checks){frozen, .setting = frozen->forest->chart->setting};
  if (frozen->has_checks)
    list_questions(checks);
  const Scope *scope = &checks->setting->scope;
  for (uint32_t i = 0; i < scope->constraints.count && !checks->setting->skips_checks; i++)
    if (!check_always_binds(checks->setting, scope->constraints.at[i]))
      VECTOR_PUSH(frozen->pool, checks->avoidable, scope->constraints.at[i]);
  return checks;
}

const Predicate *checks_avoidable_in(const Checks *checks, Term module) {
  for (uint32_t i = 0; i < checks->avoidable.count; i++)
    if (checks->avoidable.at[i]->module == module)
      return checks->avoidable.at[i];
  return NULL;
}

// With merges a referee is at hand anyway, so a small problem gains nothing by trying for long.
static uint64_t most_effort(const Checks *checks, Freezing purpose) {
  const Frozen *frozen = checks->frozen;
  return purpose & FREEZE_ONE_PROOF ? UINT64_MAX
                                    : (frozen->merges ? 0 : LEAST_GROUNDING) +
                                          GROUNDING_PER_EFFORT * frozen->forest->chart->effort;
}

bool checks_find_offers(Checks *checks, Freezing purpose) {
  Frozen *frozen = checks->frozen;
  frozen->first_offer = frozen->assumptions.count;
  if (checks->questions.count == 0 || !checks->setting->scope.may_defend)
    return true;
  const Offers *offers =
      find_offers(frozen->pool, checks->setting, checks->questions,
                  all_facts(frozen, checks->setting), most_effort(checks, purpose));
  if (offers)
    add_offers(frozen, offers, purpose);
  return offers != NULL;
}

bool checks_transcribe(Checks *checks, Freezing purpose) {
  if (checks->questions.count == 0)
    return true;
  checks->chart =
      check_all(checks->setting, checks->questions, all_facts(checks->frozen, checks->setting),
                most_effort(checks, purpose));
  if (checks->chart)
    transcribe_checks(checks);
  return checks->chart != NULL;
}

void checks_close(Checks *checks, Pairs demands) {
  Frozen *frozen = checks->frozen;
  if (!checks->chart)
    return;
  transcribe_constraints(checks);
  for (uint32_t i = 0; i < demands.count; i++) {
    VECTOR_PUSH(frozen->pool, frozen->graph.bodies, positive(demands.at[i].left));
    VECTOR_PUSH(frozen->pool, frozen->graph.bodies, negated(demands.at[i].right));
    graph_add_rule(frozen->pool, &frozen->graph, frozen->graph.conflict, 0);
  }
  for (uint32_t i = 0; i < checks->denials.count; i++) {
    Denial denial = checks->denials.at[i];
    for (uint32_t place = 0; place < denial.call->answers.count; place++)
      transcribe_use(&checks->scribe, denial.atom, call_answer(denial.call, place));
  }
  forest_close((Forest *)checks->scribe.forest);
  chart_close(checks->chart);
}
