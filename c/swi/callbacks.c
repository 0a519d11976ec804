// What the engine asks of Prolog, through the predicates of compile/runtime.pl.
#include "swi/session.h"

enum {
  RUN_GOAL,
  RUN_DIFS,
  RUN_FORGIVES,
  RUN_ORIGIN,
  RUN_ERRED,
  RUN_ARITY,
  RUN_VALUES = RUN_ARITY,
  RUN_SPARE
};
enum { MOST_LISTS = 4, SUFFIX_SLACK = 64 };

typedef struct {
  Bridge *bridge;
  term_t arguments;
  uint32_t variable_count;
  Term lists[MOST_LISTS]; // the long ground lists in the goal
  uint32_t list_count;
} Run;

static predicate_t runtime(const char *name, int arity) {
  return PL_predicate(name, arity, "abduce_runtime");
}

static bool call_runtime(Bridge *bridge, const char *name, int arity, term_t arguments) {
  bool succeeded =
      PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, runtime(name, arity), arguments);
  bridge_check(bridge, succeeded || !PL_exception(0));
  return succeeded;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than `depth`
static void find_lists(Run *run, Term term, uint32_t depth) {
  if (!term_is_compound(term) || run->list_count == MOST_LISTS)
    return;
  if (term_is_cons(term) && term_compound(term)->handle)
    run->lists[run->list_count++] = term;
  else if (!term_is_ground(term) && !term_is_cons(term) && depth > 0)
    for (uint32_t i = 0; i < term_arity(term); i++)
      find_lists(run, term_arg(term, i), depth - 1);
}

// A non-terminal that Prolog runs gives back the rest of its input, which must not be copied.
// The search along the input goes no further than the value is long.
static Term find_suffix(const Run *run, term_t value, term_t spare) {
  for (uint32_t i = 0; i < run->list_count && PL_is_pair(value); i++) {
    bridge_check(run->bridge, PL_put_term(spare, value));
    uint32_t slack = SUFFIX_SLACK;
    for (Term rest = run->lists[i]; term_is_cons(rest) && term_compound(rest)->handle && slack > 0;
         rest = term_arg(rest, 1)) {
      if (PL_same_compound(value, term_compound(rest)->handle))
        return rest;
      slack -= !PL_get_tail(spare, spare);
    }
  }
  return NO_TERM;
}

static Term import_values(const Run *run, term_t values, term_t difs) {
  Bridge *bridge = run->bridge;
  Unifier *unifier = &bridge->unifier;
  import_begin(bridge);
  term_t value = bridge_handles(bridge, 2);
  for (uint32_t i = 0; i < run->variable_count; i++) {
    _PL_get_arg(i + 1, values, value);
    Term term = find_suffix(run, value, value + 1);
    if (term == NO_TERM && PL_is_compound(value) && !PL_is_acyclic(value))
      bridge_check(bridge, PL_type_error("acyclic_term", value));
    term = term == NO_TERM ? import_term(bridge, value) : term;
    cell_push(unifier, term);
  }
  Term pair[] = {cells_close(unifier, TERM_TUPLE, 0), bridge->store->empty_tuple};
  if (difs)
    pair[1] = import_term(bridge, difs);
  import_end(bridge);
  return store_compound(bridge->store, TERM_TUPLE, 2, pair);
}

static Term import_solution(const Run *run) {
  Bridge *bridge = run->bridge;
  Term solution = import_values(run, run->arguments + RUN_VALUES, 0);
  if (!bridge->met_attribute)
    return solution;
  term_t parts = bridge_handles(bridge, 3);
  bridge_check(bridge, PL_put_term(parts, run->arguments + RUN_VALUES));
  bridge_check(bridge, call_runtime(bridge, "without_attributes", 3, parts));
  return import_values(run, parts + 1, parts + 2);
}

static term_t export_job(Session *session, const PrologJob *job) {
  Bridge *bridge = &session->bridge;
  unifier_reset(&bridge->unifier);
  Frame frame = frame_new(&bridge->unifier, job->variable_count);
  const Term forgiven[] = {names.nothing, names.instantiation, names.unknowns, names.errors,
                           names.mending, names.completing,    names.summing};
  Ref operands = ref_new(&bridge->unifier, job->step->operands);
  for (uint32_t i = 0; i < term_arity(operands.term); i++)
    (void)unify(&bridge->unifier, ref_arg(operands, i), (Ref){term_arg(job->values, i), frame});
  export_begin(bridge, &bridge->unifier);
  export_push(bridge, (Ref){job->step->goal, operands.frame});
  export_push(bridge, (Ref){job->difs, frame});
  export_push(
      bridge,
      (Ref){job->forgives < FORGIVE_MENDING ? forgiven[job->forgives] : job->guessed, frame});
  if (job->forgives >= FORGIVE_MENDING)
    export_compound(bridge, forgiven[job->forgives], 1);
  export_push(bridge, (Ref){job->step->origin, 0});
  bridge_check(bridge, PL_put_variable(export_new(bridge)));
  for (Variable v = 0; v < job->variable_count; v++)
    export_push(bridge, slot_ref(frame + v));
  export_compound(bridge, TERM_TUPLE, job->variable_count);
  return bridge->stack;
}

static void solve(Host *host, const PrologJob *job, Pool *pool, PrologResult *result) {
  Session *session = (Session *)host;
  Bridge *bridge = &session->bridge;
  running_calls_prolog(&session->running, bridge);
  Run run = {bridge, export_job(session, job), job->variable_count, .list_count = 0};
  for (uint32_t i = 0; i < term_arity(job->step->operands); i++)
    find_lists(&run, term_arg(job->values, i), 4);
  result->has_more = result->erred = result->has_guessed = result->loops = false;
  bridge->query = PL_open_query(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG | PL_Q_EXT_STATUS,
                                session->run, run.arguments);
  bridge_check(bridge, bridge->query != 0);
  int status = PL_S_TRUE;
  for (uint64_t number = 0; status == PL_S_TRUE && !result->has_more; number++) {
    status = PL_next_solution(bridge->query);
    bridge_check(bridge, status != PL_S_EXCEPTION);
    atom_t outcome = 0;
    bool has_outcome = status != PL_S_FALSE && PL_get_atom(run.arguments + RUN_ERRED, &outcome);
    result->has_guessed |= has_outcome && atom_term(outcome) == names.guessed;
    result->erred = has_outcome && atom_term(outcome) != names.guessed;
    result->loops = has_outcome && atom_term(outcome) == names.loops;
    if (status == PL_S_FALSE || result->erred)
      break;
    control_tick(&session->control);
    if (number < job->skipped)
      continue;
    Term solution = import_solution(&run);
    VECTOR_PUSH(pool, result->solutions, solution);
    result->has_more = status == PL_S_TRUE && result->solutions.count >= job->wanted;
  }
  qid_t query = bridge->query;
  bridge->query = 0;
  bridge_check(bridge, PL_close_query(query) || !PL_exception(0));
  bridge_check(bridge, running_is_unrefused(&session->running));
}

static const Predicate *select_predicate(Host *host, Term selector) {
  (void)host;
  return batch_predicate(selector);
}

static void refuse_cycle(Host *host, const Predicate **cycle, uint32_t length) {
  Bridge *bridge = &((Session *)host)->bridge;
  uint32_t named = 0;
  export_begin(bridge, &bridge->unifier);
  for (uint32_t i = length; i-- > 0;) {
    if (cycle[i]->helper)
      continue;
    export_push(bridge, (Ref){cycle[i]->module, 0});
    export_push(bridge, (Ref){cycle[i]->name, 0});
    export_push(bridge, (Ref){integer_term(cycle[i]->arity), 0});
    export_compound(bridge, names.slash, 2);
    export_compound(bridge, names.colon, 2);
    named++;
  }
  export_list(bridge, named);
  (void)call_runtime(bridge, "refuse_negative_cycle", 1, export_top(bridge));
}

static void refuse_lattice(Host *host, Term lattice, InputFault fault) {
  Bridge *bridge = &((Session *)host)->bridge;
  const Term faults[] = {[INPUT_MALFORMED] = names.malformed,
                         [INPUT_NEGATIVE_CYCLE] = names.negative_cycle,
                         [INPUT_NEGATIVE_PATH] = names.negative_path};
  Term pair = store_compound(bridge->store, names.minus, 2, (Term[]){faults[fault], lattice});
  (void)call_runtime(bridge, "refuse_lattice", 1, export_alone(bridge, pair));
}

static Term ask(Host *host, const char *topic, Term question) {
  Bridge *bridge = &((Session *)host)->bridge;
  unifier_reset(&bridge->unifier);
  Ref asked = ref_new(&bridge->unifier, question);
  export_begin(bridge, &bridge->unifier);
  bridge_check(bridge, PL_put_atom_chars(export_new(bridge), topic));
  export_push(bridge, asked);
  bridge_check(bridge, PL_put_variable(export_new(bridge)));
  term_t reply = export_top(bridge);
  return call_runtime(bridge, "reply", 3, reply - 2) ? import_alone(bridge, reply) : TERM_NIL;
}

// It may be called in the middle of an export, so it keeps off the bridge's stack.
static void report_progress(Control *control) {
  Session *session = session_of(control);
  Standings standings = query_standings(&session->query);
  fid_t frame = PL_open_foreign_frame();
  term_t arguments = frame ? PL_new_term_refs(3) : 0;
  bool is_done =
      arguments && PL_put_float(arguments, control_now() - session->query.started) &&
      PL_put_float(arguments + 1, isinf(standings.best) ? -1 : standings.best) &&
      PL_put_float(arguments + 2, cost_min(standings.lower_bound, 1e300)) &&
      PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, runtime("report_progress", 3), arguments);
  if (frame)
    PL_close_foreign_frame(frame);
  bridge_check(&session->bridge, is_done);
}

void session_offer_host(Session *session) {
  session->control.report = report_progress;
  session->host = (Host){solve,
                         select_predicate,
                         refuse_cycle,
                         refuse_lattice,
                         ask,
                         {names.lattice, names.arc, names.minus, names.edits},
                         names.abduce_choice,
                         {[NEXT_WORD] = names.word,
                          [NEXT_LITERAL] = names.literal,
                          [NEXT_NON_TERMINAL] = names.non_terminal,
                          [NEXT_GOAL] = names.goal,
                          [NEXT_PART] = names.part},
                         {[ROLE_PREDICATE] = names.predicate,
                          [ROLE_NON_TERMINAL] = names.non_terminal,
                          [ROLE_GAPPED] = names.gapped,
                          [ROLE_GOAL] = names.goal},
                         {.names = names.builtins}};
  session->run = runtime("run", RUN_ARITY);
}

bool session_sees(Session *session, Term module, Term name, uint32_t arity) {
  enum { UNKNOWN, HIDDEN, SEEN };
  if (module == session->module)
    return true;
  Bridge *bridge = &session->bridge;
  MapValue *known =
      map_at(bridge->pool, &session->visibility, module ^ (uint64_t)arity << 44, name);
  if (known->number == UNKNOWN) {
    Term arguments[] = {session->module, module, name, integer_term(arity)};
    for (int i = 0; i < 4; i++)
      export_push(bridge, (Ref){arguments[i], 0});
    bridge->height -= 4;
    known->number = call_runtime(bridge, "sees", 4, bridge->stack + bridge->height) ? SEEN : HIDDEN;
  }
  return known->number == SEEN;
}
