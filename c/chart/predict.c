// Tries the clauses that can match a new call, in order, until one commits.
#include "chart/deduce.h"

typedef struct {
  Call *owner;
  const Predicate *predicate;
  Edge *tail;
  Term position;
  ArgumentMask erased;
  ArgumentMask unpassed;
  Order order;
  WordBit word;
  bool trie_ran;
} Prediction;

static bool match_head(Chart *chart, const Prediction *prediction, const Clause *clause) {
  if (prediction->order == ORDER_HEAD_LAST)
    return true;
  Unifier *unifier = &chart->unifier;
  Ref arguments = ref_new(unifier, prediction->owner->arguments);
  uint32_t width = tuple_width(arguments.term);
  for (uint32_t i = 0, taken = 0; taken < width; i++)
    if (!mask_has(prediction->unpassed, i) &&
        !unify(unifier, work_ref(chart, term_arg(clause->head, i)), ref_arg(arguments, taken++)))
      return false;
  if (term_name(arguments.term) == TERM_CONDITIONAL_TUPLE)
    chart->work.origin = ref_arg(arguments, width + 2);
  work_take_conditions(chart, arguments, true);
  return true;
}

static bool may_apply(Chart *chart, const Prediction *prediction, const Clause *clause) {
  bool threaded = prediction->position != NO_TERM;
  if ((clause->in_trie && prediction->trie_ran) ||
      is_retracted(prediction->predicate, (uint32_t)(clause - prediction->predicate->clauses)) ||
      (prediction->owner->depth == 0 && clause->number > 0) ||
      (threaded && clause->is_dead && !chart_has(chart, MODE_INSPECTS)))
    return false;
  if (threaded && position_is_in(prediction->position, INPUT_LATTICE))
    return clause_may_go_on(chart, clause, 0, prediction->position,
                            prediction->owner->prefix + edge_inside(prediction->tail));
  return !threaded || clause_may_start(clause, 0, prediction->word);
}

static inline bool load_head(Chart *chart, const Prediction *prediction, const Plan *plan) {
  work_start(chart, prediction->owner, plan, prediction->position, prediction->tail);
  return match_head(chart, prediction, plan->clause);
}

static Commitment try_clause(Chart *chart, const Prediction *prediction, const Clause *clause) {
  if (!may_apply(chart, prediction, clause))
    return CUT_MISSED;
  // Facts make no items, so a table of them needs no plans.
  Plan wanted = {clause,
                 prediction->erased,
                 prediction->unpassed,
                 prediction->position != NO_TERM,
                 .order = prediction->order,
                 .drops_inert = drops_inert(chart)};
  const Plan *plan = clause->step_count == 0 ? &wanted : plan_for(chart->setting, wanted);
  Commitment outcome = CUT_MISSED;
  if (clause->cuts && position_has_promise(prediction->position) &&
      load_head(chart, prediction, plan))
    outcome = foresee_cut(chart, state_promise(term_state(prediction->position)));
  if (outcome != CUT_UNDECIDED && load_head(chart, prediction, plan) && run_steps(chart, 0))
    outcome = CUT_REACHED;
  chart->work.plan = NULL;
  return outcome;
}

static bool use_indexes(const Prediction *prediction, Candidates *best) {
  const Predicate *predicate = prediction->predicate;
  Term arguments = prediction->owner->arguments;
  bool found = false;
  if (prediction->position != NO_TERM && prediction->word != UNKNOWN_WORD &&
      (prediction->trie_ran || !predicate->trie || predicate->arity > 2)) {
    Term word = prediction->word == END_OF_INPUT ? TERM_NIL
                                                 : term_arg(position_rest(prediction->position), 0);
    candidates_narrow(best, &found, predicate->word_index, word);
  }
  for (uint32_t i = 0, taken = 0; predicate->argument_indexes && taken < tuple_width(arguments);
       i++)
    if (!mask_has(prediction->unpassed, i))
      candidates_narrow(best, &found, predicate->argument_indexes[i], term_arg(arguments, taken++));
  return found;
}

// The clauses that are left to try at one position.
typedef struct {
  Term position;
  uint32_t next;
  bool is_indexed;
  Candidates later;
} Rest;

static inline void skip_clause(const Predicate *predicate, Rest *rest) {
  rest->next = rest->is_indexed                           ? candidates_next(&rest->later)
               : rest->next + 1 < predicate->clause_count ? rest->next + 1
                                                          : UNBOUNDED;
}

static Commitment try_rest(Chart *chart, Prediction *prediction, Rest *rest) {
  prediction->position = rest->position;
  for (; rest->next != UNBOUNDED; skip_clause(prediction->predicate, rest)) {
    Commitment outcome = try_clause(chart, prediction, &prediction->predicate->clauses[rest->next]);
    if (outcome != CUT_MISSED)
      return outcome;
  }
  return CUT_MISSED;
}

// Splits a lattice's state by its next words, until it is clear which clause commits.
static void try_by_next_words(Chart *chart, Prediction *prediction, Rest first) {
  Pool *scratch = pool_open_small(chart->setting->control);
  VECTOR(Rest) undecided = {0};
  for (VECTOR_PUSH(scratch, undecided, first); undecided.count > 0;) {
    Rest whole = VECTOR_POP(undecided);
    Positions parts = split_state(&chart->setting->promises, term_state(whole.position), scratch);
    for (uint32_t i = 0; i < parts.count; i++) {
      Rest rest = whole;
      rest.position = parts.at[i];
      if (try_rest(chart, prediction, &rest) == CUT_UNDECIDED)
        VECTOR_PUSH(scratch, undecided, rest);
    }
  }
  pool_close(scratch);
}

void predict(Chart *chart, Call *owner, const Predicate *predicate, Edge *tail) {
  Prediction prediction = {owner,         predicate,       tail,     owner->position,
                           owner->erased, owner->unpassed, .word = 0};
  if (tail) {
    prediction.position = tail->position;
    prediction.erased = prediction.unpassed = ALL_ARGUMENTS;
  } else {
    prediction.order = order_for(chart, owner, predicate);
  }
  if (prediction.position != NO_TERM) {
    prediction.word = lookahead(chart, prediction.position, owner->prefix + edge_inside(tail));
    prediction.trie_ran = predicate->trie && !(own_arguments(predicate) & ~prediction.unpassed) &&
                          !owner->carries_set && owner->legacy == NO_TERM &&
                          owner->depth == UNBOUNDED && !chart_has(chart, MODE_INSPECTS);
  }
  if (prediction.trie_ran) {
    chart->may_pay_floats |= (predicate->traits & TRAIT_PENALTIES) != 0;
    run_trie(chart, owner, predicate->trie, prediction.position, tail);
    if (predicate->trie_is_whole)
      return;
  }
  Rest rest = {prediction.position, .next = UNBOUNDED};
  rest.is_indexed = use_indexes(&prediction, &rest.later);
  skip_clause(predicate, &rest);
  if (try_rest(chart, &prediction, &rest) != CUT_UNDECIDED)
    return;
  if (term_state(rest.position)->grows)
    chart_give_up(chart, MODE_LITERAL);
  else
    try_by_next_words(chart, &prediction, rest);
}
