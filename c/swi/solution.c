// A replayed proof as a Prolog term:
//   solution(Children, Goal, Cost, Difs, Status, Purity, Statistics, Filter, Refusal, Defence)
#include "swi/session.h"
#include "swi/tuning.h"

typedef struct {
  Instance *instance;
  uint32_t steps_left;
} OpenInstance;

typedef struct {
  Session *session;
  Bridge *bridge;
  Proof *proof;
  VECTOR(OpenInstance) places;
  Map sources;
} Writing;

static void push_atomic(Bridge *bridge, Term term) { export_push(bridge, (Ref){term, 0}); }

// `hidden` leading arguments are the compiler's own.
static void push_literal(Writing *writing, Term module, Ref literal, uint32_t hidden) {
  Bridge *bridge = writing->bridge;
  uint32_t arity = term_arity(literal.term) - hidden;
  bool is_seen = session_sees(writing->session, module, term_name(literal.term), arity);
  if (!is_seen)
    push_atomic(bridge, module);
  if (hidden == 0)
    export_push(bridge, literal);
  for (uint32_t i = 0; hidden > 0 && i < arity; i++)
    export_push(bridge, ref_arg(literal, hidden + i));
  if (hidden > 0)
    export_compound(bridge, term_name(literal.term), arity);
  if (!is_seen)
    export_compound(bridge, names.colon, 2);
}

static void push_source(Writing *writing, const Instance *instance, const Predicate *callee) {
  Bridge *bridge = writing->bridge;
  const Predicate *predicate = instance->clause->predicate;
  uint32_t number = clause_number(callee, instance->clause);
  MapValue *known = map_at(writing->proof->pool, &writing->sources, map_key(instance->clause),
                           (uint64_t)number << 1 | instance->in_grammar);
  if (known->number) {
    export_again(bridge, known->number);
    return;
  }
  push_atomic(bridge, predicate->module);
  push_atomic(bridge, predicate->name);
  push_atomic(bridge,
              integer_term(predicate->arity - predicate->gapped - (instance->in_grammar ? 2 : 0)));
  export_compound(bridge, instance->in_grammar ? names.double_slash : names.slash, 2);
  export_compound(bridge, names.colon, 2);
  push_atomic(bridge, integer_term(number));
  export_compound(bridge, names.clause, 2);
  known->number = export_keep(bridge);
}

static void prepend(Bridge *bridge) {
  term_t list = export_top(bridge) - 1;
  bridge_check(bridge, PL_cons_list(list, list + 1, list));
  bridge->height--;
}

// A clause without a number adds its children to its caller's.
static void enter(Writing *writing, Instance *instance) {
  const Clause *clause = instance->clause;
  if (instance->handle) {
    export_again(writing->bridge, instance->handle);
    prepend(writing->bridge);
    return;
  }
  if (clause->number > 0)
    export_list(writing->bridge, 0);
  VECTOR_PUSH(writing->proof->pool, writing->places, (OpenInstance){instance, clause->step_count});
}

static const Predicate *callee_of_present_step(const Writing *writing) {
  const OpenInstance *caller = &VECTOR_LAST(writing->places);
  return caller->instance->clause->steps[caller->steps_left].callee;
}

static void leave(Writing *writing) {
  Bridge *bridge = writing->bridge;
  Instance *done = VECTOR_POP(writing->places).instance;
  const Predicate *predicate = done->clause->predicate;
  if (done->clause->number == 0)
    return;
  push_literal(writing, predicate->module, (Ref){done->clause->head, done->frame},
               predicate->gapped);
  export_again(bridge, export_top(bridge) - 1);
  push_source(writing, done, callee_of_present_step(writing));
  export_compound(bridge, names.rule, 3);
  if (done->is_shared)
    done->handle = (uint32_t)export_keep(bridge);
  term_t rule = export_top(bridge);
  bridge_check(bridge, PL_cons_list(rule - 2, rule, rule - 2));
  bridge->height -= 2;
}

static void push_assumption(Writing *writing, const Step *step, Frame frame, StepProof outcome) {
  const Class *class = &writing->proof->classes.at[outcome.assumed - 1];
  push_literal(writing, class->mark->module, class->literal, 0);
  if (outcome.pays)
    export_push(writing->bridge, (Ref){step->price, frame});
  export_compound(writing->bridge, outcome.pays ? names.assumed : names.reused,
                  outcome.pays ? 2 : 1);
}

static void write_step(Writing *writing, const Instance *instance, uint32_t index) {
  const Step *step = &instance->clause->steps[index];
  StepProof outcome = instance->outcomes[index];
  if (outcome.proved) {
    outcome.proved->is_shared |= instance->clause->number == 0 && instance->is_shared;
    enter(writing, outcome.proved);
    return;
  }
  if (outcome.assumed) {
    push_assumption(writing, step, instance->frame, outcome);
  } else if (step->kind == STEP_WORD && instance->in_grammar) {
    export_push(writing->bridge, (Ref){term_arg(step->operands, 0), instance->frame});
    export_compound(writing->bridge, names.word, 1);
  } else if (step->kind == STEP_SHOW && !(step->is_aside && instance->in_grammar)) {
    export_push(writing->bridge, (Ref){step->goal, instance->frame});
  } else {
    return;
  }
  prepend(writing->bridge);
}

// From right to left, so that each level of a deep proof holds one handle.
static void push_children(Writing *writing) {
  export_list(writing->bridge, 0);
  enter(writing, writing->proof->root);
  while (writing->places.count > 0) {
    OpenInstance *place = &VECTOR_LAST(writing->places);
    control_tick(&writing->session->control);
    if (place->steps_left > 0)
      write_step(writing, place->instance, --place->steps_left);
    else
      leave(writing);
  }
}

static void push_assumptions(Writing *writing, ClassId first) {
  const Proof *proof = writing->proof;
  export_list(writing->bridge, 0);
  for (ClassId id = proof->classes.count; id-- > first;) {
    const Class *class = &proof->classes.at[id];
    if (!class->mark)
      continue;
    push_literal(writing, class->mark->module, class->literal, 0);
    push_atomic(writing->bridge, class->price);
    export_compound(writing->bridge, names.assumed, 2);
    prepend(writing->bridge);
  }
}

static void make_room(Session *session, const Proof *proof) {
  enum { CELLS_PER_RULE = 12, CELLS_PER_STEP = 6 };
  size_t cells = 0;
  for (uint32_t i = 0; i < proof->instances.count; i++)
    cells += CELLS_PER_RULE + (size_t)CELLS_PER_STEP * proof->instances.at[i]->clause->step_count;
  export_reserve(&session->bridge, session->goal_size + 2 * (size_t)proof->instances.count, cells);
}

static void push_difs(Bridge *bridge, Proof *proof) {
  uint32_t pending = 0;
  for (uint32_t i = 0; i < proof->difs.count; i++) {
    Dif dif = proof->difs.at[i];
    if (unifier_compare(&proof->unifier, dif.left, dif.right) == TERMS_APART)
      continue;
    export_push(bridge, dif.left);
    export_push(bridge, dif.right);
    export_compound(bridge, names.dif, 2);
    pending++;
  }
  export_list(bridge, pending);
}

static void push_cost(Bridge *bridge, Cost cost, bool is_float) {
  term_t target = export_new(bridge);
  bridge_check(bridge, is_float ? PL_put_float(target, cost) : PL_put_int64(target, (int64_t)cost));
}

static void push_status(Bridge *bridge, const Query *query, const Proof *proof) {
  if (query->lower_bound >= proof->cost - 2 * cost_slack(proof->cost))
    push_atomic(bridge, names.optimal);
  else
    push_cost(bridge, query->lower_bound - proof->deposits,
              proof->has_floats || query->lower_bound != floor(query->lower_bound));
}

static void push_refusal(Bridge *bridge, const Proof *proof) {
  if (proof->refuted) {
    export_push(bridge, (Ref){proof->refuted->step->goal, proof->refuted->frame});
    export_compound(bridge, names.negation, 1);
  } else if (proof->refusing) {
    const Predicate *constraint = proof->refusing->predicate;
    push_atomic(bridge, constraint->module);
    push_atomic(bridge, integer_term(proof->refusing - constraint->clauses + 1));
    export_compound(bridge, names.clause, 2);
  } else {
    push_atomic(bridge, TERM_NIL);
  }
}

static void push_statistics(Session *session) {
  Bridge *bridge = &session->bridge;
  uint32_t count = 0;
  push_atomic(bridge, integer_term((int64_t)session->query.setting.edges));
  push_atomic(bridge, integer_term((int64_t)session->control.bytes));
  for (Tally tally = 0; tally < TALLIES && session->reports_methods; tally++) {
    if (session->control.tally[tally] == 0)
      continue;
    bridge_check(bridge, PL_put_atom_chars(export_new(bridge), tally_names[tally]));
    push_atomic(bridge, integer_term((int64_t)session->control.tally[tally]));
    export_compound(bridge, names.v, 2);
    count++;
  }
  export_list(bridge, count);
  export_compound(bridge, names.v, 3);
}

static term_t export_turn(Bridge *bridge, uint64_t inferences) {
  export_begin(bridge, &bridge->unifier);
  push_atomic(bridge, integer_term((int64_t)inferences));
  export_compound(bridge, names.turn, 1);
  return export_top(bridge);
}

term_t export_solution(Session *session) {
  if (session->query.turn > 0)
    return export_turn(&session->bridge, session->query.turn);
  Bridge *bridge = &session->bridge;
  const Query *query = &session->query;
  Proof *proof = query->judge.proof;
  Writing writing = {.session = session, .bridge = bridge, .proof = proof};
  if (!query->is_flat) {
    proof_mark_payments(proof);
    make_room(session, proof);
  }
  export_adopt(bridge, session->goal, session->imported_goal);
  export_begin(bridge, &proof->unifier);
  if (query->is_flat)
    push_assumptions(&writing, 0);
  else
    push_children(&writing);
  export_push(bridge, proof->root ? proof_goal(proof) : (Ref){query->goal->clauses->head, 0});
  push_cost(bridge, proof->cost - proof->deposits, proof->has_floats);
  push_difs(bridge, proof);
  push_status(bridge, query, proof);
  push_atomic(bridge, query->setting.scope.traits & TRAIT_IMPURE ? names.impure : names.pure);
  push_statistics(session);
  push_atomic(bridge, query->judge.is_certain ? names.minimal : TERM_NIL);
  push_refusal(bridge, proof);
  push_assumptions(&writing, proof->classes.count - (query->is_flat ? 0 : proof->defence_count));
  export_compound(bridge, names.solution, 10);
  return export_top(bridge);
}
