#include "query/referee.h"

#include "chart/check.h"
#include "proof/proof.h"

typedef struct {
  Referee referee;
  Merges *merges;
  Unifier *unifier;
  Setting *setting;
  Map is_assumed; // by slot: the variable stands in some assumption
  // The remaining fields last only while one candidate is reviewed.
  Pool *pool;
  const Individual *values;
  Objections *objections;
  Map leaves; // by mark and fact
  Questions questions;
  VECTOR(const Leaf *) negations; // of the first questions
  bool is_refused;
} Review;

bool referee_suits(const Forest *forest) {
  const Setting *setting = forest->chart->setting;
  bool suits = true;
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    suits &= check_is_final(setting, setting->scope.constraints.at[i]);
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (forest->edges.at[id]->kind == EDGE_NEGATION)
      suits &= check_is_monotone(setting, forest->edges.at[id]->node);
  return suits;
}

static void bind_to_values(Review *review) {
  const Merges *merges = review->merges;
  for (Individual i = 0; i < merges->terms.count; i++)
    if (review->values[i] != i)
      slot_bind(review->unifier, ref_slot(merges->terms.at[i]),
                merges->terms.at[review->values[i]]);
}

// Gives the facts, and lists the questions.
static Term read_candidate(Review *review, Atoms hypotheses) {
  Unifier *unifier = review->unifier;
  Checkpoint before = unifier_checkpoint(unifier);
  VECTOR(Leaf *) assumed = {0};
  bind_to_values(review);
  for (uint32_t i = 0; i < hypotheses.count; i++) {
    Leaf *leaf = map_get(&review->merges->of_hypothesis, hypotheses.at[i], 0).pointer;
    if (leaf && leaf->edge->kind == EDGE_NEGATION)
      VECTOR_PUSH(review->pool, review->negations, leaf);
    if (leaf && leaf->edge->kind == EDGE_ASSUMED) {
      VECTOR_PUSH(review->pool, assumed, leaf);
      (void)resolve(unifier, leaf->term);
    }
  }
  facts_name_unknowns(unifier);
  for (uint32_t i = 0; i < review->negations.count; i++) {
    const Leaf *leaf = review->negations.at[i];
    Question question = {leaf->edge->node, resolve_alone(unifier, leaf->term)};
    VECTOR_PUSH(review->pool, review->questions, question);
  }
  for (uint32_t i = 0; i < assumed.count; i++) {
    Term literal = resolve_alone(unifier, assumed.at[i]->term);
    map_at(review->pool, &review->leaves, map_key(assumed.at[i]->edge->node), literal)->pointer =
        assumed.at[i];
    facts_add(unifier, leaf_mark(assumed.at[i]->edge), literal);
  }
  unifier_undo(unifier, before);
  return facts_close(unifier);
}

// The individuals that a binding joins. False if it is of a variable that is no individual, or of a
// term that is none.
static bool pair_of_binding(Review *review, Slot slot, Pair *pair) {
  Merges *merges = review->merges;
  Individual one = (Individual)map_get(&merges->individuals, variable_term(slot), 0).number - 1;
  Individual other = known_individual(merges, slot_ref(slot));
  *pair = ordered_pair(one, other);
  return one != NO_INDIVIDUAL && other != NO_INDIVIDUAL;
}

// The variables of the pattern are younger than `known`, so they get bound first.
static bool note_equalities(Review *review, Checkpoint known, Objection *objection) {
  const Unifier *unifier = review->unifier;
  for (uint32_t i = known.trail; i < unifier->trail.count; i++) {
    Pair pair;
    if (unifier->trail.at[i] >= known.slots)
      continue;
    if (!pair_of_binding(review, unifier->trail.at[i], &pair) ||
        review->values[pair.left] != review->values[pair.right])
      return false;
    VECTOR_PUSH(review->objections->pool, objection->same, pair);
  }
  return true;
}

// Of the bindings that would break the dif, one that does not hold is enough to keep it.
static bool note_difference(Review *review, Checkpoint known, Ref sides, Objection *objection) {
  Unifier *unifier = review->unifier;
  Checkpoint before = unifier_checkpoint(unifier);
  bool is_kept = !unify(unifier, ref_arg(sides, 0), ref_arg(sides, 1));
  for (uint32_t i = before.trail; i < unifier->trail.count && !is_kept; i++) {
    Slot slot = unifier->trail.at[i];
    Term value = resolve_alone(unifier, slot_ref(slot));
    Pair pair;
    if (slot < known.slots && term_is_compound(value) && !term_is_ground(value))
      continue;
    is_kept = slot >= known.slots || !pair_of_binding(review, slot, &pair);
    if (!is_kept && review->values[pair.left] != review->values[pair.right]) {
      VECTOR_PUSH(review->objections->pool, objection->apart, pair);
      is_kept = true;
    }
  }
  unifier_undo(unifier, before);
  return is_kept;
}

// The pattern holds the question, the literal of each fact, and the sides of each dif.
static Term pattern_of(Proof *proof) {
  Unifier *unifier = &proof->unifier;
  cell_push(unifier, resolve(unifier, proof_goal(proof)));
  for (ClassId id = 0; id < proof->classes.count; id++)
    cell_push(unifier, resolve(unifier, proof->classes.at[id].literal));
  for (uint32_t i = 0; i < proof->difs.count; i++) {
    Term sides[] = {resolve(unifier, proof->difs.at[i].left),
                    resolve(unifier, proof->difs.at[i].right)};
    cell_push(unifier, store_compound(unifier->store, TERM_TUPLE, 2, sides));
  }
  resolve_end(unifier);
  return cells_close(unifier, TERM_TUPLE, 0);
}

// Nothing can bind such a variable, so a negation may give it any value.
static bool is_existential(Review *review, Ref term) {
  term = deref(review->unifier, term);
  return term_is_variable(term.term) && !map_get(&review->is_assumed, ref_slot(term), 0).number &&
         known_individual(review->merges, term) == NO_INDIVIDUAL;
}

static bool match_pattern(Review *review, Proof *proof, const Leaf *negation,
                          Objection *objection) {
  Unifier *unifier = review->unifier;
  Pool *pool = review->objections->pool;
  Checkpoint before = unifier_checkpoint(unifier);
  Ref pattern = ref_new(unifier, pattern_of(proof));
  bool holds = !term_mentions(unifier, pattern.term, TERM_UNKNOWN);
  for (uint32_t i = 0; negation && i < term_arity(negation->term.term); i++)
    holds = holds && (is_existential(review, ref_arg(negation->term, i)) ||
                      unify(unifier, ref_arg(ref_arg(pattern, 0), i), ref_arg(negation->term, i)));
  if (negation)
    VECTOR_PUSH(pool, objection->literals, negation->used);
  for (ClassId id = 0; id < proof->classes.count && holds; id++) {
    const Edge *fact = proof->facts.at[id];
    const Leaf *leaf = map_get(&review->leaves, map_key(fact->node), fact->term).pointer;
    holds = unify(unifier, ref_arg(pattern, 1 + id), leaf->term);
    VECTOR_PUSH(pool, objection->literals, leaf->used);
  }
  holds = holds && note_equalities(review, before, objection);
  for (uint32_t i = 1 + proof->classes.count; i < term_arity(pattern.term) && holds; i++)
    holds = note_difference(review, before, ref_arg(pattern, i), objection);
  unifier_undo(unifier, before);
  return holds;
}

// Whether a cut is reached can depend on what is not merged yet.
static bool may_pass_a_cut(const Proof *proof) {
  for (uint32_t i = 0; i < proof->instances.count; i++) {
    const Clause *clause = proof->instances.at[i]->clause;
    for (const Clause *other = clause->predicate->clauses; other <= clause; other++)
      if (other->cuts)
        return true;
  }
  return false;
}

static void object_to(Review *review, const Chart *chart, const Edge *answer, const Link *link,
                      const Leaf *negation) {
  Proof *proof = proof_open(review->setting);
  Objection objection = {0};
  review->is_refused = true;
  if (proof_generalise(proof, chart, answer, link) && !may_pass_a_cut(proof) &&
      match_pattern(review, proof, negation, &objection)) {
    if (objection.apart.count > 0 && review->merges->unfolding->is_cut_off)
      VECTOR_PUSH(review->objections->pool, objection.literals, negative(review->merges->cut_off));
    VECTOR_PUSH(review->objections->pool, review->objections->all, objection);
  }
  proof_close(proof);
}

static bool is_cut_off(const Review *review, Atoms hypotheses) {
  for (uint32_t i = 0; i < hypotheses.count; i++)
    if (hypotheses.at[i] == review->merges->cut_off)
      return true;
  return false;
}

// What is cut off might merge anything, so a candidate that goes there is let through.
static bool refuses(Referee *referee, Atoms hypotheses, const Individual *values,
                    Objections *objections) {
  Review review = *(Review *)referee;
  const Scope *scope = &review.setting->scope;
  if (is_cut_off(&review, hypotheses))
    return false;
  review.pool = pool_open(review.setting->control);
  review.values = values;
  review.objections = objections;
  Term facts = read_candidate(&review, hypotheses);
  for (uint32_t i = 0; i < scope->constraints.count; i++)
    VECTOR_PUSH(review.pool, review.questions, (Question){scope->constraints.at[i], TERM_NIL});
  Chart *chart = review.questions.count > 0
                     ? check_all(review.setting, review.questions, facts, LEAST_GROUNDING)
                     : NULL;
  for (uint32_t i = 0; chart && i < review.questions.count; i++) {
    const Roster *answers = &check_call(chart, review.questions.at[i])->answers;
    const Edge *answer = answers->count > 0 ? ((const Answer *)answers->at)->edge : NULL;
    for (const Link *link = answer ? answer->links : NULL; link; link = link->next)
      object_to(&review, chart, answer, link,
                i < review.negations.count ? review.negations.at[i] : NULL);
  }
  if (chart)
    chart_close(chart);
  pool_close(review.pool);
  return review.is_refused;
}

Referee *referee_open(Merges *merges) {
  Setting *setting = merges->frozen->forest->chart->setting;
  bool has_checks = setting->scope.constraints.count > 0;
  for (uint32_t i = 0; i < merges->leaves.count; i++)
    has_checks |= merges->leaves.at[i].edge->kind == EDGE_NEGATION;
  if (!has_checks)
    return NULL;
  Review *review = POOL_NEW(merges->frozen->pool, Review);
  *review = (Review){{refuses}, merges, merges->unifier, .setting = setting};
  for (uint32_t i = 0; i < merges->leaves.count; i++)
    if (merges->leaves.at[i].edge->kind == EDGE_ASSUMED)
      (void)resolve(merges->unifier, merges->leaves.at[i].term);
  for (uint32_t i = 0; i < merges->unifier->numbered.count; i++)
    map_at(merges->frozen->pool, &review->is_assumed, merges->unifier->numbered.at[i], 0)->number =
        true;
  resolve_end(merges->unifier);
  return &review->referee;
}
