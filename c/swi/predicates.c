// The foreign predicates that run one query.
#include "learn/learner.h"
#include "swi/cache.h"
#include "swi/fault.h"
#include "swi/keeper.h"
#include "swi/observations.h"
#include "swi/parser.h"
#include "swi/scan.h"
#include "swi/session.h"
#include "swi/solving.h"
#include "swi/tuning.h"

static void make_survey(void *argument) {
  Session *session = argument;
  session_start(session);
  Term result = survey_query(&session->query, session->survey);
  bridge_check(&session->bridge, PL_unify(session->result, export_survey(session, result)));
}

static Survey survey_named(Term name) {
  const Term known[] = {
      [SURVEY_COUNT] = names.count,           [SURVEY_NEXT_WORDS] = names.next_words,
      [SURVEY_RULES] = names.rules,           [SURVEY_PROBABILITIES] = names.probabilities,
      [SURVEY_POSTERIORS] = names.posteriors, [SURVEY_TOTAL] = names.total,
      [SURVEY_SENTENCES] = names.sentences,   [SURVEY_EDGES] = names.edges};
  Survey survey = SURVEY_COUNT;
  while (survey < SURVEY_FAILURES && known[survey] != name)
    survey++;
  return survey;
}

// '$abduce_survey'(+Kind, +Goal, +Options, -Result) is det
static foreign_t survey(term_t kind, term_t goal, term_t options, term_t result) {
  atom_t name;
  if (!PL_get_atom_ex(kind, &name))
    return false;
  Session *session = session_new(goal, options);
  if (!session)
    return raise_fault(FAULT_MEMORY);
  session->survey = survey_named(atom_term(name));
  session->result = result;
  Fault fault = session_run(session, make_survey);
  return session_end(session, fault);
}

static void rank_next(void *argument) {
  Session *session = argument;
  if (!session->ranked) {
    session_start(session);
    session->ranked = session->parts > 0 ? survey_best_answers(&session->query, session->parts)
                                         : survey_best_worlds(&session->query);
  }
  Term result = ranked_next(session->ranked);
  session->control.deadline = 0;
  session->has_result = result != TERM_NIL;
  if (session->has_result)
    bridge_check(&session->bridge, PL_unify(session->result, export_survey(session, result)));
}

// '$abduce_likeliest'(+Parts, +Goal, +Options, -Result) is nondet. With 0 parts it gives worlds.
static foreign_t likeliest(term_t parts, term_t goal, term_t options, term_t result,
                           control_t context) {
  bool is_first = PL_foreign_control(context) == PL_FIRST_CALL;
  int count = 0;
  if (is_first && !PL_get_integer_ex(parts, &count))
    return false;
  Session *session = is_first ? session_new(goal, options) : PL_foreign_context_address(context);
  if (!session)
    return raise_fault(FAULT_MEMORY);
  if (PL_foreign_control(context) == PL_PRUNED)
    return session_end(session, FAULT_NONE);
  session->parts = (uint32_t)count;
  session->result = result;
  Fault fault = session_run(session, rank_next);
  if (fault == FAULT_NONE && session->has_result)
    PL_retry_address(session);
  (void)session_end(session, fault);
  return false;
}

static void learn_from_examples(void *argument) {
  Session *session = argument;
  Bridge *bridge = &session->bridge;
  Learner learner = {.setting = &session->query.setting};
  session_open(session);
  session->control.next_report = 0;
  learner.setting->params.are_unknown = true;
  Term asked = import_alone(bridge, session->regimen);
  Term settings = term_arg(asked, 0);
  Term doubted = term_arg(asked, 1);
  term_t rest = bridge_handles(bridge, 2);
  bridge_check(bridge, PL_put_term(rest, session->goal));
  while (PL_get_list(rest, rest + 1, rest)) {
    bool is_doubted =
        doubted != TERM_NIL && term_integer(term_arg(doubted, 0)) == learner.examples.count + 1;
    doubted = is_doubted ? term_arg(doubted, 1) : doubted;
    session_read_goal(session, rest + 1);
    learner_add_example(&learner, &session->query, !is_doubted);
  }
  Regimen regimen = {(uint64_t)term_integer(term_arg(settings, 0)),
                     term_number(term_arg(settings, 1)),
                     session->query.threads,
                     term_arg(settings, 2) != names.nothing,
                     term_number(term_arg(settings, 3)),
                     term_arg(settings, 4)};
  bridge_check(bridge,
               PL_unify(session->result, export_alone(bridge, learner_run(&learner, regimen))));
}

// '$abduce_learn'(+Goals, +Options, +v(v(Rounds, Tolerance, Reports, Prior, Fixed), Doubted),
// -Result) Doubted has the sorted numbers of the examples that are not to be summed in arrays.
static foreign_t learn(term_t goals, term_t options, term_t regimen, term_t result) {
  Session *session = session_new(goals, options);
  if (!session)
    return raise_fault(FAULT_MEMORY);
  session->regimen = regimen;
  session->result = result;
  Fault fault = session_run(session, learn_from_examples);
  return session_end(session, fault);
}

// '$abduce_is_learning': whether this thread's innermost query wants names in place of values.
static foreign_t is_learning(void) {
  const Control *control = running_control();
  return control && session_of(control)->query.setting.params.are_unknown;
}

// '$abduce_is_repairing': the same for the option repair.
static foreign_t is_repairing(void) {
  const Control *control = running_control();
  return control && session_of(control)->query.setting.store.pool &&
         !isinf(session_of(control)->query.cheapest_edit);
}

static void begin_calling(void *argument) {
  Session *session = argument;
  Setting *setting = &session->query.setting;
  bridge_open(&session->bridge, pool_open_small(&session->control), &setting->store);
  running_calls_prolog(&session->running, &session->bridge);
}

// '$abduce_leave'(+Depth): ends the direct runs that have begun since the depth was that.
static foreign_t leave(term_t depth) {
  size_t kept;
  if (!PL_get_size_ex(depth, &kept))
    return false;
  bool is_unrefused = true;
  while (running_depth() > kept) {
    Session *session = session_of(running_control());
    is_unrefused = is_unrefused && running_is_unrefused(&session->running);
    running_end(&session->running);
    session_free(session);
  }
  return is_unrefused;
}

// '$abduce_enter'(+Seconds): from now on Prolog runs a query directly.
static foreign_t enter(term_t seconds) {
  if (running_depth() >= DEEPEST_NESTING)
    return raise_fault(FAULT_NESTING);
  Session *session = session_new(0, 0);
  if (!session)
    return raise_fault(FAULT_MEMORY);
  session->control.byte_limit = SIZE_MAX; // the stacks have the run's limit
  if (PL_get_float(seconds, &session->control.deadline))
    session->control.deadline += control_now();
  running_begin(&session->running, &session->control);
  Fault fault = control_run(&session->control, begin_calling, session);
  return fault == FAULT_NONE || raise_fault(fault);
}

static foreign_t depth(term_t count) { return PL_unify_int64(count, running_depth()); }

// '$abduce_traits'(+Handle, -Traits, ?Tail)
static foreign_t traits_of(term_t handle, term_t traits, term_t tail) {
  const struct {
    uint32_t traits;
    Term name;
  } kinds[] = {
      {TRAIT_ASSUMES | TRAIT_ASSUMABLE | TRAIT_READS_LATTICE | TRAIT_INHERITS, names.leaves},
      {TRAIT_CONSTRAINED, names.constrained},
      {TRAIT_PENALTIES, names.penalties},
      {TRAIT_IMPURE, names.impure}};
  const Predicate *predicate = batch_get_predicate(handle);
  term_t rest = predicate ? PL_copy_term_ref(traits) : 0;
  term_t name = rest ? PL_new_term_ref() : 0;
  bool is_done = name != 0;
  for (size_t i = 0; is_done && i < sizeof kinds / sizeof *kinds; i++)
    if (predicate->traits & kinds[i].traits)
      is_done = PL_unify_list(rest, name, rest) && PL_unify_atom(name, term_atom(kinds[i].name));
  return is_done && PL_unify(rest, tail);
}

// '$abduce_refuse'(+Serial, +Error): a query is running, in this thread or in the one that started
// it, and will raise the error.
static foreign_t refuse(term_t serial, term_t error) {
  int64_t number = 0;
  return PL_get_int64_ex(serial, &number) && running_refuse(number, error);
}

static foreign_t built_for(term_t version) { return PL_unify_integer(version, PLVERSION); }

static foreign_t live_bytes(term_t bytes) {
  return PL_unify_int64(bytes, (int64_t)pool_bytes_held() - (int64_t)program_bytes_held());
}

#ifdef ABDUCE_FAILING_ALLOCATIONS
static foreign_t fail_allocation(term_t countdown) {
  size_t count;
  if (!PL_get_size_ex(countdown, &count))
    return false;
  pool_fail_after(count);
  return true;
}
#endif

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
    install_t install_abduce4pl(void);

install_t install_abduce4pl(void) {
  names_create();
  running_install();
  cache_install();
  tuning_install();
  keeper_install();
  parser_install();
  observations_install();
  solving_install();
  DEFINE("$abduce_survey", 4, survey, 0);
  DEFINE("$abduce_likeliest", 4, likeliest, PL_FA_NONDETERMINISTIC);
  DEFINE("$abduce_learn", 4, learn, 0);
  DEFINE("$abduce_is_learning", 0, is_learning, 0);
  DEFINE("$abduce_is_repairing", 0, is_repairing, 0);
  DEFINE("$abduce_enter", 1, enter, 0);
  DEFINE("$abduce_leave", 1, leave, 0);
  DEFINE("$abduce_depth", 1, depth, 0);
  DEFINE("$abduce_traits", 3, traits_of, 0);
  DEFINE("$abduce_refuse", 2, refuse, 0);
  DEFINE("$abduce_may_hold", 2, scan_may_hold, 0);
  DEFINE("$abduce_built_for", 1, built_for, 0);
  DEFINE("$abduce_live_bytes", 1, live_bytes, 0);
#ifdef ABDUCE_FAILING_ALLOCATIONS
  DEFINE("$abduce_fail_allocation", 1, fail_allocation, 0);
#endif
}
