// The parts of a clause that replay the same way in every derivation.
#include "chart/plan.h"
#include "proof/proof.h"

Proof *proof_open(Setting *setting) {
  Pool *pool = pool_open(setting->control);
  Proof *proof = pool_take(pool, sizeof *proof);
  *proof = (Proof){.setting = setting, .pool = pool};
  unifier_open(&proof->unifier, pool, &setting->store);
  proof->unifier.skips_occurs_check = true; // the chart and the search have already done it
  return proof;
}

void proof_close(Proof *proof) { pool_close(proof->pool); }

static bool replay_word(Proof *proof, Ref operands) {
  Unifier *unifier = &proof->unifier;
  Ref list = deref(unifier, ref_arg(operands, 1));
  if (term_is_cons(list.term))
    return unify(unifier, ref_arg(operands, 0), ref_arg(list, 0)) &&
           unify(unifier, ref_arg(operands, 2), ref_arg(list, 1));
  Frame cell = frame_new(unifier, 2);
  slot_set(unifier, cell, ref_arg(operands, 0));
  slot_set(unifier, cell + 1, ref_arg(operands, 2));
  return unify(unifier, list, (Ref){proof->setting->store.any_cons, cell});
}

static bool run_step(Proof *proof, const Step *step, Frame frame) {
  Ref operands = {step->operands, frame};
  switch (step->kind) {
  case STEP_WORD:
    return replay_word(proof, operands);
  case STEP_PASS:
  case STEP_UNIFY:
    return unify(&proof->unifier, ref_arg(operands, 0), ref_arg(operands, 1));
  case STEP_ENTER:
    VECTOR_PUSH(proof->pool, proof->path, NO_TERM);
    return step_lists_strings(step) ||
           unify(&proof->unifier, ref_arg(operands, ENTER_WORDS), ref_arg(operands, ENTER_START));
  case STEP_PARAM:
    return unify(
        &proof->unifier, ref_arg(operands, PARAM_PRICE),
        (Ref){param_price(&proof->setting->params, term_arg(step->operands, PARAM_NAME)), 0});
  case STEP_PENALTY:
  case STEP_MISSING:
    return deref(&proof->unifier, (Ref){step->price, frame}).term != TERM_NIL;
  case STEP_DIF:
    difs_add(&proof->unifier, &proof->difs, operands);
    return true;
  default:
    return true;
  }
}

void proof_assume(Proof *proof, Class member) {
  VECTOR_PUSH(proof->pool, proof->classes, member);
  proof->cost += proof_pay(proof, member.price);
}

Instance *proof_instance(Proof *proof, const Clause *clause, Frame frame) {
  Instance *instance =
      pool_zeroed(proof->pool, sizeof *instance + clause->step_count * sizeof(StepProof));
  instance->clause = clause;
  instance->frame = frame;
  return instance;
}

void proof_finish_instance(Proof *proof, Instance *instance) {
  for (uint32_t i = 0; i < instance->clause->step_count; i++) {
    const Step *step = &instance->clause->steps[i];
    if (step->kind == STEP_PENALTY || step->kind == STEP_MISSING)
      instance->penalties += proof_pay(proof, step_price(proof, instance, step));
    const Instance *child = instance->outcomes[i].proved;
    if (child) {
      instance->penalties += child->penalties;
      instance->height = child->height > instance->height ? child->height : instance->height;
    }
  }
  instance->height += instance->clause->number > 0;
  VECTOR_PUSH(proof->pool, proof->instances, instance);
}

static bool decide_again(Proof *proof, const Instance *instance, const Step *step) {
  if (step->kind == STEP_INHERIT)
    return unify(&proof->unifier, (Ref){term_arg(step->operands, 0), instance->frame},
                 (Ref){cost_for_clause(instance->call, instance->clause), 0});
  Decision decision = builtins_decide(&proof->setting->host->builtins, &proof->unifier,
                                      (Ref){step->goal, instance->frame});
  assert(decision != GOAL_UNDECIDED || step->callee || proof->is_relaxed);
  return decision == GOAL_HOLDS || (decision == GOAL_UNDECIDED && step->callee);
}

bool proof_run_steps(Proof *proof, Instance *instance, uint32_t end) {
  for (; instance->steps_run < end; instance->steps_run++) {
    const Step *step = &instance->clause->steps[instance->steps_run];
    bool is_decided = instance->call && (step->kind == STEP_PROLOG || step->kind == STEP_INHERIT);
    if (!(is_decided ? decide_again(proof, instance, step)
                     : run_step(proof, step, instance->frame)))
      return false;
  }
  proof->unifier.trail.count = 0;
  return true;
}

bool proof_take_answer(Proof *proof, Ref operands, const Edge *answer) {
  Ref values = ref_new(&proof->unifier, answer->term);
  uint32_t width = tuple_width(answer->term);
  for (uint32_t i = 0; i < width; i++)
    if (!unify(&proof->unifier, ref_arg(operands, i), ref_arg(values, i)))
      return false;
  if (width < term_arity(answer->term))
    difs_add_all(&proof->unifier, &proof->difs, ref_arg(values, width));
  return true;
}

bool proof_end_path(Proof *proof, Term final, Ref operands) {
  Unifier *unifier = &proof->unifier;
  Term arcs = TERM_NIL;
  Cost cost = proof_pay(proof, written_cost(final));
  bool is_whole = term_is_integer(written_cost(final));
  uint64_t place = 0;
  for (Term arc; (arc = VECTOR_POP(proof->path)) != NO_TERM; place++) {
    if (written_is_edit(arc) && term_number(written_cost(arc)) > 0)
      proof->edits += hash_thoroughly(place, term_hash(arc));
    arcs = store_cons(unifier->store, arc, arcs);
    cost += proof_pay(proof, written_cost(arc));
    is_whole &= term_is_integer(written_cost(arc));
  }
  proof->cost += cost + proof->setting->deposit;
  proof->deposits += proof->setting->deposit;
  Term paid = is_whole && fabs(cost) < COST_EXACT_LIMIT ? integer_term((int64_t)cost)
                                                        : store_float(unifier->store, cost);
  return unify(unifier, ref_arg(operands, LEAVE_STATE), (Ref){TERM_NIL, 0}) &&
         unify(unifier, ref_arg(operands, LEAVE_PATH), (Ref){arcs, 0}) &&
         unify(unifier, ref_arg(operands, LEAVE_COST), (Ref){paid, 0});
}

uint32_t step_of_link(const Clause *clause, const Link *link, uint32_t *next_call) {
  if (link->left && link->left->kind == EDGE_ITEM)
    return node_index(link->left->node);
  while (clause->steps[*next_call].kind != STEP_CALL)
    ++*next_call;
  return (*next_call)++;
}

typedef struct {
  Instance *instance;
  uint32_t step;
} StepCursor;

static void mark_payment(Proof *proof, StepCursor place, Cost *paid) {
  const Step *step = &place.instance->clause->steps[place.step];
  StepProof *outcome = &place.instance->outcomes[place.step];
  if (!outcome->assumed || !step_assumes(step))
    return;
  Cost price = term_number(step_price(proof, place.instance, step));
  outcome->pays = price < paid[outcome->assumed - 1];
  paid[outcome->assumed - 1] = cost_min(price, paid[outcome->assumed - 1]);
}

void proof_mark_payments(Proof *proof) {
  if (proof->classes.count == 0)
    return;
  Cost *paid = POOL_ARRAY(proof->pool, Cost, proof->classes.count);
  for (ClassId id = 0; id < proof->classes.count; id++)
    paid[id] = COST_INFINITE;
  Map entered = {0};
  VECTOR(StepCursor) places = {0};
  VECTOR_PUSH(proof->pool, places, (StepCursor){proof->root, 0});
  while (places.count > 0) {
    StepCursor place = VECTOR_LAST(places);
    control_tick(proof->setting->control);
    if (VECTOR_LAST(places).step++ == place.instance->clause->step_count) {
      places.count--;
      continue;
    }
    mark_payment(proof, place, paid);
    Instance *child = place.instance->outcomes[place.step].proved;
    if (child &&
        !(child->is_shared && map_at(proof->pool, &entered, map_key(child), 0)->number++ > 0))
      VECTOR_PUSH(proof->pool, places, (StepCursor){child, 0});
  }
}
