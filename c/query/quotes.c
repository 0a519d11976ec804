// A rule is tried on all the words of the input, and a parse might never offer it those. So no goal
// runs that could commit, throw, have effects or not end. To pass over one can only lower a cost.
#include "query/quotes.h"

#include "chart/values.h"

struct Quoter {
  Pool *pool;
  Setting *setting;
  Chart *chart;        // of the goals that rules call
  bool is_chart_spent; // one of those has raised an error, or may have no end
  Precisions precisions;
  Unifier unifier;
  Term input;
  Map is_in_input;
  Map quoted; // by clause and pattern
  Map places; // one past each quote, by its list and its words
  // Of the rule in hand.
  const Clause *clause;
  Frame frame;
  Quotes *quotes;
  VECTOR(Term) words;
  Term rest;          // of the input after the last of those; NO_TERM where that is not known
  bool has_open_word; // that was not known before it was read
  bool has_skipped_test;
  uint64_t visits;
  bool has_failed;
};

Quoter *quoter_open(Pool *pool, const Query *query, Term words) {
  Quoter *quoter = POOL_NEW(pool, Quoter);
  Setting *setting = query->judge.setting;
  *quoter = (Quoter){pool, setting, .precisions = {.pool = pool}, .input = words};
  quoter->chart = chart_open(setting, query->client, &quoter->precisions, MODE_SUMS | MODE_LITERAL);
  quoter->chart->mixes_proofs = quoter->chart->only_computes = true;
  pool_put_under(quoter->chart->pool, pool);
  unifier_open(&quoter->unifier, pool, &setting->store);
  for (; words != TERM_NIL; words = term_arg(words, 1))
    map_at(pool, &quoter->is_in_input, term_arg(words, 0), 0)->number = true;
  return quoter;
}

static void add_quote(Quoter *quoter, Cost cost) {
  Term words =
      store_compound(&quoter->setting->store, TERM_TUPLE, quoter->words.count, quoter->words.at);
  MapValue *place = map_at(quoter->pool, &quoter->places, map_key(quoter->quotes), words);
  if (place->number == 0) {
    VECTOR_PUSH(quoter->pool, *quoter->quotes, (Quote){words, cost});
    place->number = quoter->quotes->count;
  }
  Quote *quote = &quoter->quotes->at[place->number - 1];
  quote->cost = cost_min(quote->cost, cost);
}

static bool may_call(const Quoter *quoter, const Step *step) {
  const Predicate *callee = step->callee;
  const Scope *scope = &quoter->setting->scope;
  return !quoter->is_chart_spent && callee && !step_assumes(step) && !scope_mark(scope, step) &&
         !scope_reaches_assumable(scope, callee) &&
         !(callee->traits &
           (TRAIT_COMMITS | TRAIT_TESTS | TRAIT_INDIRECT | TRAIT_INHERITS | TRAIT_READS_LATTICE));
}

static void run_from(Quoter *quoter, const Step *step, Cost cost);

// NOLINTBEGIN(misc-no-recursion): no deeper than LONGEST_QUOTED_RULE
static void run_unified(Quoter *quoter, const Step *step, Ref left, Ref right, Cost cost) {
  Checkpoint before = unifier_checkpoint(&quoter->unifier);
  if (unify(&quoter->unifier, left, right))
    run_from(quoter, step + 1, cost);
  unifier_undo(&quoter->unifier, before);
}

static void pass_over(Quoter *quoter, const Step *step, Cost cost) {
  Term rest = quoter->rest;
  quoter->has_skipped_test |=
      !step->chained && !step->is_hint && step->kind != STEP_DIF && !step_assumes(step);
  quoter->rest = step->chained ? NO_TERM : rest;
  run_from(quoter, step + 1, cost);
  quoter->rest = rest;
}

static void take_word(Quoter *quoter, const Step *step, Term word, Term rest, Cost cost) {
  Term before = quoter->rest;
  VECTOR_PUSH(quoter->pool, quoter->words, word);
  quoter->rest = rest;
  run_unified(quoter, step, (Ref){term_arg(step->operands, 0), quoter->frame}, (Ref){word, 0},
              cost);
  quoter->rest = before;
  quoter->words.count--;
}

static void read_word(Quoter *quoter, const Step *step, Ref word, Cost cost) {
  Term known = resolve_alone(&quoter->unifier, word);
  quoter->has_open_word |= !term_is_ground(known);
  if (quoter->rest != NO_TERM) {
    if (quoter->rest != TERM_NIL)
      take_word(quoter, step, term_arg(quoter->rest, 0), term_arg(quoter->rest, 1), cost);
  } else if (!term_is_ground(known)) {
    for (Term rest = quoter->input; rest != TERM_NIL; rest = term_arg(rest, 1))
      take_word(quoter, step, term_arg(rest, 0), term_arg(rest, 1), cost);
  } else if (map_get(&quoter->is_in_input, known, 0).number) {
    take_word(quoter, step, known, NO_TERM, cost);
  }
}

// Its earlier calls have all their answers, so it may begin again from the cost 0.
static void run_call(Quoter *quoter, const Step *step, Ref operands, Cost cost) {
  Unifier *unifier = &quoter->unifier;
  Chart *chart = quoter->chart;
  chart->now = chart->active = 0;
  const Call *call = chart_pose(chart, (Question){step->callee, resolve_alone(unifier, operands)});
  quoter->is_chart_spent =
      chart_run(chart, chart->effort + MOST_QUOTING_EFFORT, false) != CHART_FULL ||
      chart->has_erred;
  if (quoter->is_chart_spent) {
    pass_over(quoter, step, cost);
    return;
  }
  for (uint32_t i = 0; i < call->answers.count; i++) {
    const Edge *answer = call_answer(call, i);
    Checkpoint before = unifier_checkpoint(unifier);
    Ref found = ref_new(unifier, answer->term);
    bool fits = true;
    for (uint32_t j = 0; fits && j < term_arity(operands.term); j++)
      fits = unify(unifier, ref_arg(operands, j), ref_arg(found, j));
    if (fits)
      run_from(quoter, step + 1, cost + answer->inside);
    unifier_undo(unifier, before);
  }
}

static void run_in_prolog(Quoter *quoter, const Step *step, Ref operands, Cost cost) {
  Unifier *unifier = &quoter->unifier;
  Term none = quoter->setting->store.empty_tuple;
  Term values = resolve_alone(unifier, operands);
  PrologJob job = {step,
                   values,
                   none,
                   none,
                   term_variable_count(values),
                   .wanted = 1,
                   .forgives = FORGIVE_ERRORS};
  PrologResult result = {0};
  quoter->setting->host->solve(quoter->setting->host, &job, quoter->pool, &result);
  if (result.erred) {
    pass_over(quoter, step, cost);
  } else if (result.solutions.count > 0) {
    Term found = instance_of(unifier, values, term_arg(result.solutions.at[0], 0));
    run_unified(quoter, step, operands, ref_new(unifier, found), cost);
  }
}

static void run_goal(Quoter *quoter, const Step *step, Ref operands, Cost cost) {
  Checkpoint before = unifier_checkpoint(&quoter->unifier);
  const Builtins *builtins = &quoter->setting->host->builtins;
  Ref goal = {step->goal, quoter->frame};
  Decision decision = builtins_decide(builtins, &quoter->unifier, goal);
  if (decision == GOAL_HOLDS)
    run_from(quoter, step + 1, cost);
  else if (decision == GOAL_UNDECIDED && is_computation(builtins, &quoter->unifier, goal))
    run_in_prolog(quoter, step, operands, cost);
  else if (decision == GOAL_UNDECIDED)
    pass_over(quoter, step, cost);
  unifier_undo(&quoter->unifier, before);
}

static void pay(Quoter *quoter, const Step *step, Cost cost) {
  Term price = deref(&quoter->unifier, (Ref){step->price, quoter->frame}).term;
  quoter->has_failed |= term_is_variable(price);
  if (price != TERM_NIL && !quoter->has_failed)
    run_from(quoter, step + 1, cost + term_number(price));
}

static void look_up_param(Quoter *quoter, const Step *step, Ref operands, Cost cost) {
  Params *params = &quoter->setting->params;
  Term name = term_arg(operands.term, PARAM_NAME);
  quoter->has_failed |= param_is_faulty(params, name);
  if (!quoter->has_failed)
    run_unified(quoter, step, ref_arg(operands, PARAM_PRICE), (Ref){param_price(params, name), 0},
                cost);
}

static void run_from(Quoter *quoter, const Step *step, Cost cost) {
  control_tick(quoter->pool->control);
  quoter->has_failed |= ++quoter->visits > MOST_QUOTING_EFFORT;
  if (quoter->has_failed)
    return;
  if (step == quoter->clause->steps + quoter->clause->step_count) {
    add_quote(quoter, cost);
    return;
  }
  Ref operands = {step->operands, quoter->frame};
  if (step->kind == STEP_WORD && step->chained)
    read_word(quoter, step, ref_arg(operands, 0), cost);
  else if (step->kind == STEP_UNIFY && !step->is_hint)
    run_unified(quoter, step, ref_arg(operands, 0), ref_arg(operands, 1), cost);
  else if (step->kind == STEP_CALL && !step->chained && may_call(quoter, step))
    run_call(quoter, step, operands, cost);
  else if (step->kind == STEP_PROLOG)
    run_goal(quoter, step, operands, cost);
  else if (step->kind == STEP_PARAM)
    look_up_param(quoter, step, operands, cost);
  else if (step->kind == STEP_PENALTY || step->kind == STEP_MISSING)
    pay(quoter, step, cost);
  else if (step->kind == STEP_SHOW || step->kind == STEP_CUT ||
           (step->kind == STEP_PASS && step->chained))
    run_from(quoter, step + 1, cost);
  else
    pass_over(quoter, step, cost);
}
// NOLINTEND(misc-no-recursion)

const Quotes *quotes_for_rule(Quoter *quoter, const Clause *clause, Term pattern) {
  enum { LONGEST_QUOTED_RULE = 128 };
  Quotes *known = map_get(&quoter->quoted, map_key(clause), pattern).pointer;
  quoter->has_failed |= clause->step_count > LONGEST_QUOTED_RULE;
  if (known || quoter->has_failed)
    return known;
  unifier_reset(&quoter->unifier);
  quoter->clause = clause;
  quoter->frame = frame_new(&quoter->unifier, clause->variable_count);
  quoter->quotes = POOL_NEW(quoter->pool, Quotes);
  quoter->visits = 0;
  quoter->has_open_word = quoter->has_skipped_test = false;
  for (uint32_t i = 0; pattern != NO_TERM && i < term_arity(pattern); i++)
    if (term_arg(pattern, i) != TERM_ANY_WORD &&
        !unify(&quoter->unifier, (Ref){term_arg(clause->head, i), quoter->frame},
               (Ref){term_arg(pattern, i), 0}))
      return quoter->quotes;
  run_from(quoter, clause->steps, 0);
  // If it seems to take any word for want of a test, the bounds would do more harm than good.
  quoter->has_failed |= quoter->has_open_word && quoter->has_skipped_test &&
                        quoter->quotes->count >= quoter->is_in_input.count;
  map_at(quoter->pool, &quoter->quoted, map_key(clause), pattern)->pointer = quoter->quotes;
  return quoter->has_failed ? NULL : quoter->quotes;
}
