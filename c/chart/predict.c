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

// True if the clause commits.
static bool try_clause(Chart *chart, const Prediction *prediction, const Clause *clause) {
  bool threaded = prediction->position != NO_TERM;
  if ((clause->in_trie && prediction->trie_ran) ||
      is_retracted(prediction->predicate, (uint32_t)(clause - prediction->predicate->clauses)) ||
      (prediction->owner->depth == 0 && clause->number > 0) ||
      (threaded && clause->is_dead && !chart_has(chart, MODE_INSPECTS)) ||
      (threaded && !clause_may_start(clause, 0, prediction->word)))
    return false;
  if (term_is_state(prediction->position) && !chart_has(chart, MODE_INSPECTS) &&
      !clause_may_start_any(clause, &term_state(prediction->position)->first))
    return false;
  // Facts make no items, so a table of them needs no plans.
  Plan wanted = {clause, prediction->erased, prediction->unpassed, threaded,
                 .order = prediction->order};
  const Plan *plan = clause->step_count == 0 ? &wanted : plan_for(chart->setting, wanted);
  work_start(chart, prediction->owner, plan, prediction->position, prediction->tail);
  bool commits = match_head(chart, prediction, clause) && run_steps(chart, 0);
  chart->work.plan = NULL;
  return commits;
}

static bool use_indexes(const Prediction *prediction, Candidates *best) {
  const Predicate *predicate = prediction->predicate;
  Term arguments = prediction->owner->arguments;
  bool found = false;
  if (prediction->position != NO_TERM && prediction->word != UNKNOWN_WORD &&
      (prediction->trie_ran || !predicate->trie)) {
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
    prediction.trie_ran = predicate->trie && !owner->carries_set && owner->legacy == NO_TERM &&
                          owner->depth == UNBOUNDED && !chart_has(chart, MODE_INSPECTS);
  }
  if (prediction.trie_ran) {
    run_trie(chart, owner, predicate->trie, prediction.position, tail);
    if (predicate->trie_is_whole)
      return;
  }
  Candidates candidates;
  if (!use_indexes(&prediction, &candidates)) {
    for (uint32_t i = 0; i < predicate->clause_count; i++)
      if (try_clause(chart, &prediction, &predicate->clauses[i]))
        return;
    return;
  }
  for (uint32_t i; (i = candidates_next(&candidates)) != UNBOUNDED;)
    if (try_clause(chart, &prediction, &predicate->clauses[i]))
      return;
}
