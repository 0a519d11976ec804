#include "check/check.h"

#include "chart/deduce.h"

typedef struct Check {
  Question question;
  Term facts;
  const struct Check *outer; // whose chart has met the negation of this question
  const Predicate *asker;    // that has that negation in a clause
} Check;

// What a chart of checks works on.
typedef struct {
  const Check *check;
  uint32_t nesting;
  const Check **postponed;    // receives a check that lies too deep for the C stack
  VECTOR(const Call *) roots; // of a chart that asks all its questions at once
  Map is_root;
} Task;

typedef enum { UNASKED, ASKED, REFUTED, PROVED } Finding;

static Chart *open_check(Setting *setting, const Client *client, Term facts, Task task, Mode mode) {
  Chart *chart =
      chart_open(setting, client, &setting->check_precisions, mode | MODE_LITERAL | MODE_ALL_LINKS);
  chart->client_data = pool_copy(chart->pool, &task, sizeof task);
  chart->facts = POOL_NEW(chart->pool, Facts);
  *chart->facts = (Facts){chart->pool, .tuple = facts};
  setting->control->tally[TALLY_CHECKS]++;
  return chart;
}

Chart *check_open_chart(Setting *setting, const Client *client, Term facts, Mode mode) {
  return open_check(setting, client, facts, (Task){0}, mode);
}

static NegationOutcome decide_at_once(Chart *chart, const Predicate *asker, Question negated);

static bool proves_within(Chart *chart, const Predicate *asker, Question question);

static uint64_t *finding_of(Setting *setting, const Check *check) {
  Term arguments = check->question.term;
  Term key = term_arity(arguments) > 0 ? store_cons(&setting->store, arguments, check->facts)
                                       : check->facts;
  return &map_at(setting->pool, &setting->verdicts, map_key(check->question.predicate), key)
              ->number;
}

// Runs a chart until the question has an answer or none can come, with any restarts that it asks
// for. Returns NULL if a deeper check has to come first.
static Chart *run_task(Setting *setting, Task task) {
  static const Client decider = {.negate = decide_at_once, .proves = proves_within};
  const Check *check = task.check;
  for (Mode mode = 0;;) {
    Chart *chart = open_check(setting, &decider, check->facts, task, mode);
    chart_start(chart, check->question.predicate, check->question.term);
    if (chart_run(chart, UINT64_MAX, true) != CHART_GAVE_UP && !*task.postponed) {
      *finding_of(setting, check) = chart->answers.count > 0 ? PROVED : REFUTED;
      return chart;
    }
    mode |= chart->wanted;
    chart_close(chart);
    if (*task.postponed)
      return NULL;
  }
}

// The chain of outer checks is the stack: those that waited for a postponed one run again.
static Chart *run_check(Setting *setting, const Check *root) {
  for (const Check *check = root;;) {
    const Check *postponed = NULL;
    Chart *chart = run_task(setting, (Task){check, .postponed = &postponed});
    if (chart && check == root)
      return chart;
    if (chart)
      chart_close(chart);
    check = chart ? check->outer : postponed;
  }
}

static void name_once(Pool *pool, Predicates *cycle, const Predicate *predicate) {
  for (uint32_t i = 0; i < cycle->count; i++)
    if (cycle->at[i] == predicate)
      return;
  VECTOR_PUSH(pool, *cycle, predicate);
}

static void refuse_self_negation(Setting *setting, const Check *check) {
  const Check *same = check->outer;
  while (same && (same->question.predicate != check->question.predicate ||
                  same->question.term != check->question.term))
    same = same->outer;
  if (!same)
    return;
  Predicates cycle = {0};
  for (; check != same; check = check->outer) {
    name_once(setting->pool, &cycle, check->asker);
    name_once(setting->pool, &cycle, check->outer->question.predicate);
  }
  setting->host->refuse_cycle(setting->host, cycle.at, cycle.count);
}

bool check_proves(Setting *setting, const Predicate *predicate, Term literal, Term facts) {
  Term arguments = question_arguments(&setting->store, (Question){predicate, literal});
  Check check = {{predicate, arguments}, .facts = facts};
  Finding finding = (Finding)*finding_of(setting, &check);
  if (finding > ASKED)
    return finding == PROVED;
  Chart *chart = run_check(setting, &check);
  bool is_proved = chart->answers.count > 0;
  chart_close(chart);
  return is_proved;
}

// An undecided question counts as proved, so that nothing runs on in a chart that will be dropped.
static bool proves_within(Chart *chart, const Predicate *asker, Question question) {
  Setting *setting = chart->setting;
  const Task *task = chart->client_data;
  question.term = question_arguments(&setting->store, question);
  Check asked = {question, task->check->facts, task->check, asker};
  uint64_t *finding = finding_of(setting, &asked);
  if (*finding <= ASKED && !*task->postponed) {
    if (*finding == ASKED)
      refuse_self_negation(setting, &asked);
    *finding = ASKED;
    const Check *check = pool_copy(setting->pool, &asked, sizeof asked);
    if (task->nesting == DEEPEST_NESTING)
      *task->postponed = check;
    Task inner = {check, task->nesting + 1, .postponed = task->postponed};
    Chart *done = *task->postponed ? NULL : run_task(setting, inner);
    if (done)
      chart_close(done);
  }
  if (*task->postponed)
    chart_give_up(chart, MODE_LITERAL);
  return *finding_of(setting, &asked) != REFUTED;
}

static NegationOutcome decide_at_once(Chart *chart, const Predicate *asker, Question negated) {
  return proves_within(chart, asker, negated) ? NEGATION_FAILS : NEGATION_HOLDS;
}

bool check_clauses_prove(Chart *chart, const Predicate *asker, Question question) {
  (void)asker;
  Setting *setting = chart->setting;
  return check_proves(setting, question.predicate, question.term, setting->store.empty_tuple);
}

// A chart of worlds derives the negated goal too, since it holds in some worlds only.
NegationOutcome check_negate(Chart *chart, const Predicate *asker, Question negated) {
  Setting *setting = chart->setting;
  if (!term_is_ground(negated.term))
    return NEGATION_WAITS;
  if (chart_has(chart, MODE_WORLDS)) {
    (void)chart_pose(chart, negated);
    return NEGATION_WAITS;
  }
  if (chart_has(chart, MODE_ASSUMES) && setting->scope.marks.count > 0)
    return NEGATION_WAITS;
  return check_clauses_prove(chart, asker, negated) ? NEGATION_FAILS : NEGATION_HOLDS;
}

// Every proof draws on the goal's module, and on those of the literals in the goal. Only a proof
// that makes a choice can break the constraint on choices.
bool check_always_binds(const Setting *setting, const Predicate *constraint) {
  const Predicate *goal = setting->scope.roots.at[0];
  for (uint32_t i = 0; i < goal->callee_count; i++)
    if (goal->callees[i]->constraint == constraint)
      return true;
  return goal->constraint == constraint || constraint->module == setting->host->choice_module;
}

bool check_may_be_avoided(const Setting *setting) {
  bool may = false;
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    may |= !check_always_binds(setting, setting->scope.constraints.at[i]);
  return may;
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
    if (check_is_final(setting, constraint) && check_proves(setting, constraint, TERM_NIL, facts))
      return true;
  }
  return false;
}

bool check_refuses_for_good(Setting *setting, Term facts) {
  return check_refuses_every_instance(setting, facts, facts);
}

uint32_t check_proving_clause(Setting *setting, const Predicate *constraint, Term facts) {
  Chart *chart =
      run_check(setting, &(Check){{constraint, setting->store.empty_tuple}, .facts = facts});
  uint32_t index = (uint32_t)(chart->answers.at[0]->links->clause - constraint->clauses);
  chart_close(chart);
  return index;
}

static void add_root(Chart *chart, Question question) {
  Task *task = chart->client_data;
  const Call *call = chart_pose(chart, question);
  if (map_at(chart->pool, &task->is_root, map_key(call), 0)->number++ == 0)
    VECTOR_PUSH(chart->pool, task->roots, call);
}

static NegationOutcome ask_too(Chart *chart, const Predicate *asker, Question negated) {
  (void)asker;
  add_root(chart, negated);
  return NEGATION_WAITS;
}

static void list_answers(Chart *chart) {
  const Task *task = chart->client_data;
  chart->answers.count = 0;
  for (uint32_t i = 0; i < task->roots.count; i++) {
    const Roster *answers = &task->roots.at[i]->answers;
    for (uint32_t place = 0; place < answers->count; place++)
      VECTOR_PUSH(chart->pool, chart->answers, ((const Answer *)answers->at)[place].edge);
  }
}

Chart *check_all(Setting *setting, Questions questions, Term facts, uint64_t effort) {
  static const Client gatherer = {.negate = ask_too, .proves = check_clauses_prove};
  for (Mode mode = 0;;) {
    Chart *chart = check_open_chart(setting, &gatherer, facts, mode);
    chart->mixes_proofs = effort != UINT64_MAX;
    for (uint32_t i = 0; i < questions.count; i++)
      add_root(chart, questions.at[i]);
    chart_start(chart, questions.at[0].predicate,
                question_arguments(&setting->store, questions.at[0]));
    ChartState state = chart_run(chart, effort, false);
    if (state == CHART_FULL && !chart->has_erred) {
      list_answers(chart);
      return chart;
    }
    mode |= chart->wanted;
    chart_close(chart);
    if (state != CHART_GAVE_UP)
      return NULL;
  }
}
