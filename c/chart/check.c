#include "chart/check.h"

void facts_add(Unifier *unifier, const Mark *mark, Term literal) {
  if (mark->watched)
    cell_insert(
        unifier, 0,
        store_compound(unifier->store, TERM_TUPLE, 2, (Term[]){integer_term(mark->id), literal}));
}

Term facts_close(Unifier *unifier) { return cells_close(unifier, TERM_TUPLE, 0); }

void facts_name_unknowns(Unifier *unifier) {
  for (uint32_t i = 0; i < unifier->numbered.count; i++) {
    Term unknown = store_compound(unifier->store, TERM_UNKNOWN, 1, (Term[]){integer_term(i)});
    (void)unify(unifier, slot_ref(unifier->numbered.at[i]), (Ref){unknown, 0});
  }
  resolve_end(unifier);
}

typedef struct {
  const Predicate *predicate;
  Term arguments;
  Term facts;
  uint32_t nesting;
  uint64_t effort;
  bool until_answer;
} Question;

static Chart *run_check(Setting *setting, const Question *question, ChartState *state) {
  if (question->nesting > DEEPEST_NESTING)
    control_fail(setting->control, FAULT_NESTING);
  for (Mode mode = MODE_CHECKS | MODE_LITERAL | MODE_ALL_LINKS;;) {
    Chart *chart = chart_open(setting, mode, COST_INFINITE);
    chart->facts = question->facts;
    chart->nesting = question->nesting;
    chart_start(chart, question->predicate, question->arguments);
    *state = chart_run(chart, question->effort, question->until_answer);
    if (*state != CHART_GAVE_UP)
      return chart;
    mode |= chart->wanted;
    chart_close(chart);
  }
}

static Term arguments_of(Store *store, Term literal) {
  uint32_t arity = term_arity(literal);
  return arity > 0 ? store_compound(store, TERM_TUPLE, arity, term_compound(literal)->args)
                   : store->empty_tuple;
}

bool check_proves(Setting *setting, const Predicate *predicate, Term literal, Term facts,
                  uint32_t nesting) {
  enum { UNDECIDED, REFUTED, PROVED };
  Store *store = &setting->store;
  Term arguments = arguments_of(store, literal);
  Term key = term_arity(literal) > 0 ? store_cons(store, arguments, facts) : facts;
  uint64_t verdict = map_get(&setting->verdicts, map_key(predicate), key).number;
  if (verdict == UNDECIDED) {
    ChartState state;
    Chart *chart = run_check(
        setting, &(Question){predicate, arguments, facts, nesting, UINT64_MAX, true}, &state);
    verdict = chart->answers.count > 0 ? PROVED : REFUTED;
    chart_close(chart);
    map_at(setting->pool, &setting->verdicts, map_key(predicate), key)->number = verdict;
  }
  return verdict == PROVED;
}

// Every proof draws on the goal's module, and on those of the literals in the goal.
bool check_always_binds(const Setting *setting, const Predicate *constraint) {
  const Predicate *goal = setting->scope.roots.at[0];
  for (uint32_t i = 0; i < goal->callee_count; i++)
    if (goal->callees[i]->constraint == constraint)
      return true;
  return goal->constraint == constraint;
}

bool check_is_monotone(const Setting *setting, const Predicate *predicate) {
  return !setting->skips_checks && !(predicate->traits & (TRAIT_NEGATES | TRAIT_INDIRECT));
}

bool check_is_final(const Setting *setting, const Predicate *constraint) {
  return check_is_monotone(setting, constraint) && check_always_binds(setting, constraint);
}

bool check_refuses_every_instance(Setting *setting, Term ground, Term all) {
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++) {
    const Predicate *constraint = setting->scope.constraints.at[i];
    Term facts = constraint->traits & (TRAIT_IMPURE | TRAIT_DIFFERS) ? ground : all;
    if (check_is_final(setting, constraint) &&
        check_proves(setting, constraint, TERM_NIL, facts, 0))
      return true;
  }
  return false;
}

bool check_refuses_for_good(Setting *setting, Term facts) {
  return check_refuses_every_instance(setting, facts, facts);
}

uint32_t check_proving_clause(Setting *setting, const Predicate *constraint, Term facts) {
  ChartState state;
  Question question = {constraint, setting->store.empty_tuple, facts, 0, UINT64_MAX, true};
  Chart *chart = run_check(setting, &question, &state);
  uint32_t index = (uint32_t)(chart->answers.at[0]->links->clause - constraint->clauses);
  chart_close(chart);
  return index;
}

Chart *check_chart(Setting *setting, const Predicate *predicate, Term literal, Term facts,
                   uint64_t effort) {
  ChartState state;
  Question question = {predicate, arguments_of(&setting->store, literal), facts, 0, effort, false};
  Chart *chart = run_check(setting, &question, &state);
  if (state == CHART_FULL)
    return chart;
  chart_close(chart);
  return NULL;
}
