// Walks a derivation in the order in which the chart made it, with an explicit stack of actions.
#include "chart/plan.h"
#include "proof/proof.h"

typedef enum { ACTION_RULE, ACTION_TAIL_RULE, ACTION_LINK, ACTION_RETURN } ActionKind;

typedef struct {
  ActionKind kind;
  const void *subject;          // a Clause or a Link
  const Derivation *derivation; // whose link that is; NULL for the cheapest
} Action;

// A call that is being replayed.
typedef struct {
  Edge *answer;
  const Derivation *derivation;
  Instance *caller;
  uint32_t step; // in the caller
  uint32_t first_open;
  uint32_t changes;
} Activation;

typedef struct {
  Proof *proof;
  const Chart *chart;
  Instance *current;
  uint32_t next_call;  // where to look for the step that a trie's link stands for
  uint32_t changes;    // to the classes
  ClassId first_class; // of the goal's present conjunct
  VECTOR(Action) actions;
  VECTOR(Activation) activations;
  VECTOR(Instance *) open;
  VECTOR(ClassId) set; // in the order that a chart of sets keeps
  Map finished;
  bool skims;
} Replay;

static void push_action(Replay *replay, Action action) {
  VECTOR_PUSH(replay->proof->pool, replay->actions, action);
}

static bool unify_head(Proof *proof, const Instance *caller, uint32_t step,
                       const Instance *callee) {
  Ref operands = {caller->clause->steps[step].operands, caller->frame};
  Ref head = {callee->clause->head, callee->frame};
  for (uint32_t i = 0; i < term_arity(head.term); i++)
    if (!unify(&proof->unifier, ref_arg(head, i), ref_arg(operands, i)))
      return false;
  return true;
}

// Whether one proof can use this answer twice. That is so only if it spans no word, or is no phrase
// at all. A state may be reached again by a cycle, with another list before it.
static bool may_recur(const Replay *replay, const Edge *answer) {
  const Call *call = answer->call;
  if (replay->chart->facts)
    return false;
  return call->position == NO_TERM ||
         (call->position == answer->position && !term_is_state(call->position));
}

static ArgumentMask open_arguments(const Edge *answer) {
  ArgumentMask open = 0;
  uint32_t width = term_is_ground(answer->term) ? 0 : term_arity(answer->term);
  for (uint32_t i = 0, taken = 0; i < MASKED_ARGUMENTS && taken < width; i++)
    if (!mask_has(answer->call->erased, i) && !term_is_ground(term_arg(answer->term, taken++)))
      open |= argument_bit(i);
  return open;
}

// What the answer does not settle has to be the same in both calls.
static bool shares_earlier(Replay *replay, Edge *answer, const Derivation *derivation,
                           uint32_t step) {
  Proof *proof = replay->proof;
  Instance *earlier = map_get(&replay->finished, map_key(answer), map_key(derivation)).pointer;
  if (!earlier)
    return false;
  Ref operands = {replay->current->clause->steps[step].operands, replay->current->frame};
  ArgumentMask unsettled =
      (earlier->clause->predicate->dispensable & answer->call->erased) | open_arguments(answer);
  for (uint32_t i = 0; unsettled >> i; i++)
    if (mask_has(unsettled, i) &&
        unifier_compare(&proof->unifier, (Ref){term_arg(earlier->clause->head, i), earlier->frame},
                        ref_arg(operands, i)) != TERMS_IDENTICAL)
      return false;
  for (uint32_t i = 0; !earlier->is_shared && i < term_arity(earlier->clause->head); i++) {
    Ref argument = {term_arg(earlier->clause->head, i), earlier->frame};
    if (mask_has(answer->call->erased & ~unsettled, i) &&
        !term_is_ground(resolve_alone(&proof->unifier, argument)))
      return false;
  }
  earlier->is_shared = true;
  replay->current->outcomes[step].proved = earlier;
  return unify_head(proof, replay->current, step, earlier);
}

static void call(Replay *replay, Edge *answer, const Derivation *derivation, uint32_t step) {
  Activation activation = {answer, derivation,         replay->current,
                           step,   replay->open.count, replay->changes};
  VECTOR_PUSH(replay->proof->pool, replay->activations, activation);
  push_action(replay, (Action){.kind = ACTION_RETURN});
  const Clause *clause = NULL;
  for (const Edge *edge = answer; edge;) {
    const Link *link = derivation ? derivation->link : edge->links;
    clause = link->clause ? link->clause : clause;
    if (link->right)
      push_action(replay, (Action){ACTION_LINK, link, derivation});
    edge = link->left;
    derivation = derivation ? derivation->left : NULL;
    if (!edge || edge->kind == EDGE_TAIL)
      push_action(replay,
                  (Action){.kind = edge ? ACTION_TAIL_RULE : ACTION_RULE, .subject = clause});
    control_tick(replay->proof->setting->control);
  }
}

static uint32_t last_call(const Clause *clause) {
  uint32_t step = clause->step_count - 1;
  while (clause->steps[step].kind != STEP_CALL)
    step--;
  return step;
}

static bool begin_rule(Replay *replay, const Action *action) {
  Proof *proof = replay->proof;
  Instance *caller = replay->current;
  const Clause *clause = action->subject;
  Instance *instance =
      proof_instance(proof, clause, frame_new(&proof->unifier, clause->variable_count));
  VECTOR_PUSH(proof->pool, replay->open, instance);
  instance->call = replay->chart->facts ? NULL : VECTOR_LAST(replay->activations).answer->call;
  replay->current = instance;
  replay->next_call = 0;
  if (!caller) {
    proof->root = instance;
    return true;
  }
  uint32_t index = action->kind == ACTION_TAIL_RULE ? last_call(caller->clause)
                                                    : VECTOR_LAST(replay->activations).step;
  const Step *step = &caller->clause->steps[index];
  caller->outcomes[index].proved = instance;
  instance->in_grammar = calls_grammar(step, clause->predicate, caller->in_grammar);
  return proof_run_steps(proof, caller,
                         action->kind == ACTION_TAIL_RULE ? caller->clause->step_count : index) &&
         unify_head(proof, caller, index, instance);
}

static bool return_from_call(Replay *replay) {
  if (!proof_run_steps(replay->proof, replay->current, replay->current->clause->step_count))
    return false;
  Activation done = VECTOR_POP(replay->activations);
  Instance *instance = replay->open.at[done.first_open];
  while (replay->open.count > done.first_open)
    proof_finish_instance(replay->proof, VECTOR_POP(replay->open));
  Term values = done.answer->term;
  bool is_plain = term_name(values) != TERM_CONDITIONAL_TUPLE &&
                  instance->clause->predicate->arity < MASKED_ARGUMENTS;
  if (done.changes == replay->changes && (is_plain || term_is_ground(values)) &&
      instance->clause->step_count > 0 && may_recur(replay, done.answer))
    map_at(replay->proof->pool, &replay->finished, map_key(done.answer), map_key(done.derivation))
        ->pointer = instance;
  replay->current = done.caller;
  replay->next_call = done.step + 1;
  return true;
}

static bool join_class(Replay *replay, ClassId id, uint32_t index) {
  Proof *proof = replay->proof;
  Instance *instance = replay->current;
  const Step *step = &instance->clause->steps[index];
  while (proof->classes.count <= id)
    VECTOR_PUSH(proof->pool, proof->classes, (Class){0});
  Class *class = &proof->classes.at[id];
  Ref literal = {step_literal(step), instance->frame};
  Term price = step_assumes(step) ? step_price(proof, instance, step) : class->price;
  instance->outcomes[index].assumed = id + 1;
  if (!class->mark) {
    *class = (Class){scope_mark(&proof->setting->scope, step), literal, price};
    replay->changes++;
  } else if (term_number(price) < term_number(class->price)) {
    class->price = price;
    replay->changes++;
  }
  return unify(&proof->unifier, literal, class->literal);
}

static ClassId class_chosen(Replay *replay, Choice choice) {
  uint32_t place = choice / 2;
  if (choice % 2 == 0) {
    VECTOR_PUSH(replay->proof->pool, replay->set, 0);
    ClassId *set = replay->set.at;
    memmove(set + place + 1, set + place, (replay->set.count - 1 - place) * sizeof *set);
    set[place] = replay->set.count - 1;
  }
  return replay->set.at[place];
}

// A rule in a trie has no variable for its word. So the arc's word has to be unified only where the
// link comes from an item of a clause.
static bool follow_arc(Replay *replay, const Link *link) {
  Proof *proof = replay->proof;
  const Arc *arc = link->right->node;
  replay->changes++;
  bool is_final = arc->to == NO_TERM;
  if (!is_final && arc->written != NO_TERM)
    VECTOR_PUSH(proof->pool, proof->path, arc->written);
  if (!link->left || link->left->kind != EDGE_ITEM || (!is_final && arc->word == NO_TERM) ||
      arc->word == TERM_ANY_WORD)
    return true;
  uint32_t index = node_index(link->left->node);
  Ref operands = {replay->current->clause->steps[index].operands, replay->current->frame};
  if (is_final)
    return proof_run_steps(proof, replay->current, index) &&
           proof_end_path(proof, arc->written, operands);
  return unify(&proof->unifier, ref_arg(operands, 0), (Ref){arc->word, 0});
}

// A rule in another order has a link for each goal, and may have run any of its unifications first.
static bool reach_step(Proof *proof, Instance *instance, const Link *link, uint32_t index) {
  const Clause *clause = instance->clause;
  if (instance->call && link->left && link->left->kind == EDGE_ITEM &&
      ((const Node *)link->left->node)->plan->order != ORDER_WRITTEN) {
    instance->call = NULL;
    for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
      Ref sides = {step->operands, instance->frame};
      if (step->kind == STEP_UNIFY && !unify(&proof->unifier, ref_arg(sides, 0), ref_arg(sides, 1)))
        return false;
    }
  }
  bool holds = proof_run_steps(proof, instance, index);
  instance->steps_run += instance->steps_run == index && clause->steps[index].kind == STEP_PROLOG;
  return holds;
}

static bool tells_all(const Edge *answer) {
  return answer->call->erased == 0 && answer->call->position == NO_TERM &&
         term_is_ground(answer->term);
}

static bool follow_answer(Replay *replay, Edge *answer, const Derivation *below, uint32_t index) {
  Proof *proof = replay->proof;
  const Step *step = &replay->current->clause->steps[index];
  if (step->sides != NO_TERM && replay->chart->facts && term_is_ground(answer->call->arguments)) {
    Ref sides = {step->sides, replay->current->frame};
    if (step->equates)
      return unify(&proof->unifier, ref_arg(sides, 0), ref_arg(sides, 1));
    difs_add(&proof->unifier, &proof->difs, sides);
    return true;
  }
  if (answer->call->by_prolog || (replay->skims && tells_all(answer)))
    return proof_take_answer(proof, (Ref){step->operands, replay->current->frame}, answer);
  if (!may_recur(replay, answer) || !shares_earlier(replay, answer, below, index))
    call(replay, answer, below, index);
  return true;
}

static bool follow_assumption(Replay *replay, Edge *leaf, const Derivation *below, uint32_t index) {
  Proof *proof = replay->proof;
  Ref literal = {step_literal(&replay->current->clause->steps[index]), replay->current->frame};
  if (replay->skims)
    return unify(&proof->unifier, literal, (Ref){leaf->term, 0});
  if (below)
    return join_class(replay, replay->first_class + below->joins, index);
  // The first links merge nothing, so only in a check can they reuse.
  if (leaf->kind == EDGE_REUSED && !replay->chart->facts)
    return false;
  VECTOR_PUSH(proof->pool, proof->facts, leaf);
  return join_class(replay, proof->classes.count, index);
}

static bool follow_link(Replay *replay, const Action *action) {
  Proof *proof = replay->proof;
  const Link *link = action->subject;
  Edge *right = link->right;
  const Derivation *below = action->derivation ? action->derivation->right : NULL;
  if (action->derivation && replay->activations.count == 1)
    replay->first_class = action->derivation->joins;
  if (right->kind == EDGE_ARC)
    return follow_arc(replay, link);
  Instance *instance = replay->current;
  uint32_t index = step_of_link(instance->clause, link, &replay->next_call);
  if (!reach_step(proof, instance, link, index))
    return false;
  switch (right->kind) {
  case EDGE_ANSWER:
    return follow_answer(replay, right, below, index);
  case EDGE_CHOICE:
    return join_class(replay, class_chosen(replay, (Choice)term_integer(right->term)), index);
  case EDGE_ASSUMED:
  case EDGE_REUSED:
    return follow_assumption(replay, right, below, index);
  case EDGE_NEGATION:
    VECTOR_PUSH(proof->pool, proof->negations,
                (Negation){&instance->clause->steps[index], instance->frame});
    return true;
  default:
    return true;
  }
}

static bool run_actions(Replay *replay) {
  bool holds = true;
  while (holds && replay->actions.count > 0) {
    Action action = VECTOR_POP(replay->actions);
    control_tick(replay->proof->setting->control);
    if (action.kind == ACTION_RETURN)
      holds = return_from_call(replay);
    else
      holds =
          action.kind == ACTION_LINK ? follow_link(replay, &action) : begin_rule(replay, &action);
  }
  return holds;
}

static void move_members(Proof *proof, ClassId from, ClassId to) {
  for (uint32_t i = 0; i < proof->instances.count; i++) {
    Instance *instance = proof->instances.at[i];
    for (uint32_t j = 0; j < instance->clause->step_count; j++)
      if (instance->outcomes[j].assumed == from + 1)
        instance->outcomes[j].assumed = to + 1;
    control_tick(proof->setting->control);
  }
}

// Classes that were kept apart may have become one. Another derivation merges them outright, but an
// inexact search may never meet it.
static bool unite_equal_classes(Proof *proof) {
  Map seen = {0};
  bool united = false;
  for (ClassId id = 0; id < proof->classes.count; id++) {
    Class *class = &proof->classes.at[id];
    if (!class->mark)
      continue;
    MapValue *first =
        map_at(proof->pool, &seen, resolve(&proof->unifier, class->literal), class->mark->id);
    if (first->number == 0) {
      first->number = id + 1;
      continue;
    }
    Class *kept = &proof->classes.at[first->number - 1];
    kept->price = term_number(class->price) < term_number(kept->price) ? class->price : kept->price;
    class->mark = NULL;
    move_members(proof, id, (ClassId)first->number - 1);
    united = true;
  }
  resolve_end(&proof->unifier);
  return united;
}

static bool replay_goal(Replay replay, const Forest *forest, const Derivation *derivation) {
  Proof *proof = replay.proof;
  const Link *link = derivation ? derivation->link : forest->top->links;
  replay.chart = forest->chart;
  proof->is_relaxed = forest->is_relaxed;
  proof->unifier.skips_occurs_check &= !forest->is_relaxed;
  call(&replay, link->right, derivation ? derivation->right : NULL, 0);
  bool holds = run_actions(&replay);
  proof->unifier.skips_occurs_check = false;
  return holds && difs_hold(&proof->unifier, &proof->difs);
}

bool proof_replay(Proof *proof, const Forest *forest, const Derivation *derivation) {
  if (!replay_goal((Replay){.proof = proof}, forest, derivation) ||
      (forest->chart->has_open_heads && proof_has_circle(proof)))
    return false;
  proof->cost += proof->root->penalties;
  if (unite_equal_classes(proof) && forest->every_proof)
    return false;
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark)
      proof->cost += proof_pay(proof, proof->classes.at[id].price);
  return true;
}

bool proof_skim(Proof *proof, const Forest *forest, const Derivation *derivation) {
  bool holds = replay_goal((Replay){.proof = proof, .skims = true}, forest, derivation);
  proof->has_floats = false;
  return holds;
}

bool proof_generalise(Proof *proof, const Chart *chart, const Edge *answer, const Link *link) {
  Replay replay = {.proof = proof, .chart = chart};
  Derivation derivation = {.link = link};
  call(&replay, (Edge *)answer, &derivation, 0);
  return run_actions(&replay);
}
