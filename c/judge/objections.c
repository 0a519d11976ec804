// Words a refusal as a clause over the leaves that it used, and over which of their arguments are
// the same or different.
#include "judge/review.h"

// The individuals that a binding joins. False if it is of a variable that is no individual, or of a
// term that is none.
static bool pair_of_binding(Review *review, Slot slot, Pair *pair) {
  Merges *merges = review->merges;
  Individual one = (Individual)map_get(&merges->individuals, variable_term(0), slot).number - 1;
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
    // Compounds with variables can become a term that is no individual.
    bool is_related = slot < known.slots && pair_of_binding(review, slot, &pair);
    is_kept = slot >= known.slots || (!is_related && !review->merges->has_open_compounds);
    if (is_related && review->values[pair.left] != review->values[pair.right]) {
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
  for (uint32_t i = 0; negation && i < tuple_width(negation->term.term); i++)
    holds = holds && (is_existential(review, ref_arg(negation->term, i)) ||
                      unify(unifier, ref_arg(ref_arg(pattern, 0), i), ref_arg(negation->term, i)));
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

// What is cut off might make the same what the objection needs to be apart.
static void submit(Review *review, Objection objection, Literal condition, bool needs_apart) {
  Pool *pool = review->objections->pool;
  if (condition != NO_LITERAL)
    VECTOR_PUSH(pool, objection.literals, condition);
  if (needs_apart && review->merges->unfolding->is_cut_off)
    VECTOR_PUSH(pool, objection.literals, negative(review->merges->cut_off));
  VECTOR_PUSH(pool, review->objections->all, objection);
}

void object_to_proof(Review *review, const Chart *chart, const Edge *answer, const Link *link,
                     Literal condition, const Leaf *negation) {
  Proof *proof = proof_open(review->setting);
  Objection objection = {0};
  if (proof_generalise(proof, chart, answer, link) && !may_pass_a_cut(proof) &&
      match_pattern(review, proof, negation, &objection))
    submit(review, objection, condition, objection.apart.count > 0);
  proof_close(proof);
}

// The variable stays free only while it is apart from each constant that equations could reach.
static void keep_free(Review *review, Individual variable, Objection *objection) {
  const Graph *graph = &review->merges->frozen->graph;
  Individual group = partition_find(review->joinable, variable);
  Map is_met = {0};
  for (uint32_t i = 0; i < graph->pairs.count; i++) {
    Pair pair = graph->pairs.at[i];
    Individual constant = graph->is_constant.at[pair.left] ? pair.left : pair.right;
    if (graph->is_constant.at[constant] &&
        partition_find(review->joinable, pair.left + pair.right - constant) == group &&
        map_at(review->pool, &is_met, constant, 0)->number++ == 0)
      VECTOR_PUSH(review->objections->pool, objection->apart, ordered_pair(variable, constant));
  }
}

// The candidate's terms have been unified with `key`, whose variables stay distinct and free.
static void keep_variables_apart(Review *review, Ref key, Objection *objection) {
  VECTOR(Individual) earlier = {0};
  for (Variable v = 0; v < term_variable_count(key.term); v++) {
    Individual variable = known_individual(review->merges, slot_ref(key.frame + v));
    if (variable == NO_INDIVIDUAL)
      continue;
    keep_free(review, variable, objection);
    for (uint32_t i = 0; i < earlier.count; i++)
      if (partition_find(review->joinable, earlier.at[i]) ==
          partition_find(review->joinable, variable))
        VECTOR_PUSH(review->objections->pool, objection->apart,
                    ordered_pair(earlier.at[i], variable));
    VECTOR_PUSH(review->pool, earlier, variable);
  }
}

void object_to_repeat(Review *review, const Precedent *precedent, const ClassId *matches,
                      Ref answer, Literal condition) {
  Unifier *unifier = review->unifier;
  Objection objection = {0};
  bool is_ground = term_is_ground(precedent->whole);
  if (!is_ground && review->merges->has_open_compounds)
    return;
  Checkpoint before = unifier_checkpoint(unifier);
  Ref pattern = ref_new(unifier, precedent->whole);
  uint32_t width = term_arity(answer.term);
  bool holds = true;
  for (uint32_t i = 0; i < width; i++)
    holds = holds && unify(unifier, ref_arg(pattern, i), ref_arg(answer, i));
  for (uint32_t i = 0; i < precedent->count; i++) {
    const Leaf *leaf = review->payers.at[matches[i]];
    holds = holds && unify(unifier, ref_arg(pattern, width + i), leaf->term);
    VECTOR_PUSH(review->objections->pool, objection.literals, leaf->used);
  }
  if (holds && note_equalities(review, before, &objection)) {
    keep_variables_apart(review, pattern, &objection);
    submit(review, objection, condition, !is_ground);
  }
  unifier_undo(unifier, before);
}
