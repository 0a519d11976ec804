#include "judge/review.h"

// A constraint or a negation that applies to the candidate.
typedef struct {
  Question question;
  Literal condition;
  const Leaf *negation;
} Duty;
typedef VECTOR(Duty) Duties;

static bool has_hypothesis(const Review *review, AtomId hypothesis) {
  for (uint32_t i = 0; i < review->hypotheses.count; i++)
    if (review->hypotheses.at[i] == hypothesis)
      return true;
  return false;
}

static Leaf *leaf_at(const Review *review, uint32_t place, EdgeKind kind) {
  Leaf *leaf = map_get(&review->merges->of_hypothesis, review->hypotheses.at[place], 0).pointer;
  return leaf && leaf->edge->kind == kind ? leaf : NULL;
}

static void bind_to_values(Review *review) {
  const Merges *merges = review->merges;
  for (Individual i = 0; review->values && i < merges->terms.count; i++)
    if (review->values[i] != i && term_is_variable(merges->terms.at[i].term))
      slot_bind(review->unifier, ref_slot(merges->terms.at[i]),
                merges->terms.at[review->values[i]]);
}

// Names the variables that have no value, and gives the facts.
static Term read_facts(Review *review) {
  Unifier *unifier = review->unifier;
  for (uint32_t i = 0; i < review->payers.count; i++)
    (void)resolve(unifier, review->payers.at[i]->term);
  facts_name_unknowns(unifier);
  for (uint32_t i = 0; i < review->payers.count; i++) {
    const Leaf *leaf = review->payers.at[i];
    Term literal = resolve_alone(unifier, leaf->term);
    map_at(review->pool, &review->leaves, map_key(leaf->edge->node), literal)->pointer =
        (void *)leaf;
    facts_add(unifier, leaf_mark(leaf->edge), literal);
  }
  return facts_close(unifier);
}

// Which difs limit such a variable shows only in the proof, so the judge has to decide.
static bool has_open_variable_in_dif(Review *review, const Leaf *negation) {
  Unifier *unifier = review->unifier;
  bool has = false;
  (void)resolve(unifier, negation->term);
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    has |= map_get(&review->is_in_dif, unifier->numbered.at[i], 0).number > 0;
  resolve_end(unifier);
  return has;
}

static Duties list_duties(Review *review) {
  const Scope *scope = &review->setting->scope;
  Duties duties = {0};
  if (review->setting->skips_checks)
    return duties;
  for (uint32_t i = 0; i < review->hypotheses.count; i++) {
    const Leaf *leaf = leaf_at(review, i, EDGE_NEGATION);
    if (!leaf || has_open_variable_in_dif(review, leaf))
      continue;
    Duty duty = {{leaf->edge->node, resolve_alone(review->unifier, leaf->term)}, leaf->used, leaf};
    VECTOR_PUSH(review->pool, duties, duty);
  }
  for (uint32_t i = 0; i < scope->constraints.count && !review->merges->frozen->has_checks; i++) {
    Question question = {scope->constraints.at[i], TERM_NIL};
    AtomId marker = known_marker(review->merges, question.predicate);
    if (check_always_binds(review->setting, question.predicate))
      VECTOR_PUSH(review->pool, duties, (Duty){question, NO_LITERAL, NULL});
    else if (has_hypothesis(review, marker))
      VECTOR_PUSH(review->pool, duties, (Duty){question, positive(marker), NULL});
  }
  return duties;
}

static bool is_monotone(const Review *review, const Duty *duty) {
  return check_is_monotone(review->setting, duty->question.predicate);
}

// One chart finds every way in which the monotone checks fail, and each becomes an objection.
static Chart *run_monotone_checks(Review *review, Duties duties, Term facts) {
  Questions questions = {0};
  for (uint32_t i = 0; i < duties.count; i++)
    if (is_monotone(review, &duties.at[i]))
      VECTOR_PUSH(review->pool, questions, duties.at[i].question);
  return questions.count > 0 ? check_all(review->setting, questions, facts, LEAST_GROUNDING) : NULL;
}

static bool object_to_failures(Review *review, Chart *chart, const Duty *duty) {
  const Roster *answers = &chart_pose(chart, duty->question)->answers;
  const Edge *answer = answers->count > 0 ? ((const Answer *)answers->at)->edge : NULL;
  for (const Link *link = answer ? answer->links : NULL; link; link = link->next)
    object_to_proof(review, chart, answer, link, duty->condition, duty->negation);
  return answer != NULL;
}

// A check that more facts could mend refuses only this one candidate, and none if a defence might.
static bool fails_a_check(Review *review, Duties duties, Term facts) {
  Chart *chart = run_monotone_checks(review, duties, facts);
  bool fails = false;
  for (uint32_t i = 0; i < duties.count && chart; i++)
    if (is_monotone(review, &duties.at[i]))
      fails |= object_to_failures(review, chart, &duties.at[i]);
  for (uint32_t i = 0; i < duties.count && !fails; i++)
    if (is_monotone(review, &duties.at[i]) ? !chart : !review->setting->scope.may_defend)
      fails = check_proves(review->setting, duties.at[i].question.predicate,
                           duties.at[i].question.term, facts);
  if (chart)
    chart_close(chart);
  return fails;
}

typedef struct {
  Ref term; // NO_TERM if the forest does not show it
  Literal condition;
} GoalInstance;

static GoalInstance find_answer(Review *review) {
  const Merges *merges = review->merges;
  const Forest *forest = merges->frozen->forest;
  if (((const Predicate *)forest->chart->root->subject)->arity == 0)
    return (GoalInstance){{review->setting->store.empty_tuple, 0}, NO_LITERAL};
  for (uint32_t i = 0; i < review->hypotheses.count; i++) {
    const Link *link = map_get(&merges->answers, review->hypotheses.at[i], 0).pointer;
    if (!link || term_name(link->right->term) != TERM_TUPLE)
      continue;
    const Copy *copy = copy_of_edge(merges->unfolding, link->right);
    return (GoalInstance){copy ? (Ref){copy->edge.term, copy->frame}
                               : ref_new(review->unifier, link->right->term),
                          positive(review->hypotheses.at[i])};
  }
  return (GoalInstance){{NO_TERM, 0}, NO_LITERAL};
}

static bool repeats_a_precedent(Review *review) {
  Unifier *unifier = review->unifier;
  GoalInstance answer = find_answer(review);
  if (answer.term.term == NO_TERM)
    return false;
  Outline solution = {unifier, .answer = answer.term};
  for (uint32_t i = 0; i < review->payers.count; i++) {
    const Leaf *leaf = review->payers.at[i];
    VECTOR_PUSH(review->pool, solution.classes,
                (Class){leaf_mark(leaf->edge), leaf->term, NO_TERM});
  }
  Checkpoint unbound = unifier_checkpoint(unifier);
  bind_to_values(review);
  const ClassId *matches;
  const Precedent *precedent = given_precedent(review->given, solution, review->pool, &matches);
  // A pending dif can make another answer of the same term.
  bool repeats =
      precedent && (!review->has_difs || term_is_ground(resolve_alone(unifier, answer.term)));
  unifier_undo(unifier, unbound);
  if (repeats)
    object_to_repeat(review, precedent, matches, answer.term, answer.condition);
  return repeats;
}

static bool is_refused(Review *review) {
  for (uint32_t i = 0; i < review->hypotheses.count; i++)
    if (leaf_at(review, i, EDGE_ASSUMED))
      VECTOR_PUSH(review->pool, review->payers, leaf_at(review, i, EDGE_ASSUMED));
  if (review->given && repeats_a_precedent(review))
    return true;
  Checkpoint unbound = unifier_checkpoint(review->unifier);
  bind_to_values(review);
  Term facts = read_facts(review);
  Duties duties = list_duties(review);
  unifier_undo(review->unifier, unbound);
  return fails_a_check(review, duties, facts);
}

// What is cut off might merge anything, so a candidate that goes there is let through.
static bool refuses(Referee *referee, Atoms hypotheses, const Individual *values,
                    Objections *objections) {
  Review review = *(Review *)referee;
  review.hypotheses = hypotheses;
  review.values = values;
  review.objections = objections;
  if (has_hypothesis(&review, review.merges->cut_off))
    return false;
  Checkpoint before = unifier_checkpoint(review.unifier);
  review.pool = pool_open(review.setting->control);
  bool verdict = is_refused(&review);
  pool_close(review.pool);
  unifier_undo(review.unifier, before);
  return verdict;
}

static Map variables_of_leaves(const Merges *merges, EdgeKind kind) {
  Map slots = {0};
  for (uint32_t i = 0; i < merges->leaves.count; i++)
    if (merges->leaves.at[i].edge->kind == kind)
      (void)resolve(merges->unifier, merges->leaves.at[i].term);
  for (uint32_t i = 0; i < merges->unifier->numbered.count; i++)
    map_at(merges->frozen->pool, &slots, merges->unifier->numbered.at[i], 0)->number = true;
  resolve_end(merges->unifier);
  return slots;
}

static void note_variables(Review *review) {
  const Merges *merges = review->merges;
  const Graph *graph = &merges->frozen->graph;
  Pool *pool = merges->frozen->pool;
  review->is_assumed = variables_of_leaves(merges, EDGE_ASSUMED);
  review->is_in_dif = variables_of_leaves(merges, EDGE_DIF);
  review->joinable = partition_open(pool, merges->terms.count);
  for (uint32_t i = 0; i < graph->pairs.count && review->given; i++) {
    Pair pair = graph->pairs.at[i];
    if (!graph->is_constant.at[pair.left] && !graph->is_constant.at[pair.right])
      partition_join(review->joinable, pair.left, pair.right);
  }
}

// What a check says of a leaf depends on the values of its variables.
static void tie_variables(Review *review, const Leaf *leaf, Map *firsts) {
  Merges *merges = review->merges;
  Unifier *unifier = review->unifier;
  Pool *pool = merges->frozen->pool;
  (void)resolve(unifier, leaf->term);
  for (uint32_t i = 0; i < unifier->numbered.count; i++) {
    Slot slot = unifier->numbered.at[i];
    uint64_t known = map_get(&merges->individuals, variable_term(0), slot).number;
    MapValue *first = map_at(pool, firsts, slot, 0);
    if (first->number == 0)
      first->number = known > 0 ? merges->frozen->graph.atoms.count + known : leaf->hypothesis + 1;
    VECTOR_PUSH(pool, review->referee.ties, (Pair){leaf->hypothesis, (uint32_t)first->number - 1});
  }
  resolve_end(unifier);
}

// A negation that sees no assumption depends only on the values of its variables.
static bool holds_of_more(const Review *review, const Predicate *check) {
  const Setting *setting = review->setting;
  return !setting->skips_checks && !(check->traits & TRAIT_INDIRECT) &&
         !(check->traits & TRAIT_NEGATES && setting->scope.checks_negate_marks);
}

void referee_allow_parts(Referee *referee) {
  Review *review = (Review *)referee;
  const Merges *merges = review->merges;
  const Scope *scope = &review->setting->scope;
  Map firsts = {0};
  referee->judges_parts = !review->given && !merges->unfolding->is_cut_off;
  for (uint32_t i = 0; i < scope->constraints.count; i++)
    referee->judges_parts &= holds_of_more(review, scope->constraints.at[i]);
  for (const Leaf *leaf = merges->leaves.at; leaf < merges->leaves.at + merges->leaves.count;
       leaf++) {
    if (leaf->edge->kind == EDGE_NEGATION)
      referee->judges_parts &= holds_of_more(review, leaf->edge->node);
    if (leaf->hypothesis != NO_ATOM)
      tie_variables(review, leaf, &firsts);
  }
}

Referee *referee_open(Merges *merges, const Given *given) {
  Setting *setting = merges->frozen->forest->chart->setting;
  bool has_difs = false;
  for (uint32_t i = 0; i < merges->leaves.count; i++)
    has_difs |= merges->leaves.at[i].edge->kind == EDGE_DIF;
  if (!given && (!merges->frozen->leaves_checks || setting->skips_checks))
    return NULL;
  Review *review = POOL_NEW(merges->frozen->pool, Review);
  *review =
      (Review){{.refuses = refuses}, merges, merges->unifier, setting, given, .has_difs = has_difs};
  note_variables(review);
  return &review->referee;
}
