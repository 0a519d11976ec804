#include "chart/plan.h"

static uint32_t moment_of(uint32_t index) { return 2 * index + 2; }

static void note_use(Plan *plan, Variable variable, uint32_t from, uint32_t until) {
  VariableUse *use = &plan->uses[variable];
  if (use->count++ == 0 || from < use->first)
    use->first = from;
  if (until > use->last)
    use->last = until;
}

static void note_head(Plan *plan) {
  const Clause *clause = plan->clause;
  uint32_t lists = plan->threaded ? term_arity(clause->head) - 2 : UNBOUNDED;
  bool opens = plan->threaded && clause->opening != UNBOUNDED;
  for (uint32_t i = 0; i < clause->occurrences.count; i++) {
    Occurrence at = clause->occurrences.at[i];
    if (at.argument < lists && !mask_has(plan->erased, at.argument))
      note_use(plan, at.variable, plan->head_last ? UNBOUNDED : 0, UNBOUNDED);
    else if (at.argument < lists && !mask_has(plan->unpassed, at.argument))
      note_use(plan, at.variable, 0, 0);
    else if (opens && at.argument >= lists && (at.argument > lists || clause->opening == 0))
      note_use(plan, at.variable, 0, at.argument > lists ? UNBOUNDED : 1);
  }
  if (opens && term_is_variable(clause->cursor))
    note_use(plan, term_variable(clause->cursor), moment_of(clause->opening) - 1, 0);
}

static void note_step(Plan *plan, uint32_t index) {
  const Step *step = &plan->clause->steps[index];
  uint32_t lists = plan_chains(plan, step) ? term_arity(step->operands) - 2 : NO_ARGUMENT;
  for (uint32_t i = 0; i < step->occurrences.count; i++) {
    Occurrence at = step->occurrences.at[i];
    if ((at.argument < lists && !mask_has(plan->dropped[index], at.argument)) ||
        at.argument == NO_ARGUMENT) {
      note_use(plan, at.variable, moment_of(index), moment_of(index));
      plan->uses[at.variable].steps |= index < MOST_REORDERED_STEPS ? (StepsDone)1 << index : 0;
    }
  }
}

static ArgumentMask void_operands(const Plan *plan, const Step *step) {
  ArgumentMask voids = 0;
  for (uint32_t i = 0; i < term_arity(step->operands) && i < MASKED_ARGUMENTS; i++)
    voids |= plan_is_void(plan, term_arg(step->operands, i)) ? argument_bit(i) : 0;
  return voids;
}

// A position stands for the lists of a step that is chained.
static ArgumentMask needless_operands(const Plan *plan, uint32_t index) {
  const Step *step = &plan->clause->steps[index];
  ArgumentMask left = step_dispensable(step) & ~plan->dropped[index];
  if (!left || plan->idle[index] || (step->kind == STEP_CALL && !plan->drops_inert))
    return 0;
  ArgumentMask own =
      plan_chains(plan, step) ? argument_bit(term_arity(step->operands) - 2) - 1 : ALL_ARGUMENTS;
  ArgumentMask voids = void_operands(plan, step) & own & ~plan->dropped[index];
  ArgumentMask needless = 0;
  for (uint32_t i = 0; left >> i; i++)
    needless |= mask_has(left & own, i) && !(step_outlets(step, i) & ~voids) ? argument_bit(i) : 0;
  return needless;
}

// A unification that can do without one side does nothing.
static bool drop_needless_operands(Plan *plan) {
  bool found = false;
  for (uint32_t turn = 0; turn < 2 * plan->clause->step_count; turn++) {
    uint32_t index = there_and_back(plan->clause, turn);
    const Step *step = &plan->clause->steps[index];
    ArgumentMask needless = needless_operands(plan, index);
    if (!needless)
      continue;
    found = true;
    plan->idle[index] = step->kind != STEP_CALL;
    plan->dropped[index] |= needless = plan->idle[index] ? ALL_ARGUMENTS : needless;
    for (uint32_t i = 0; i < step->occurrences.count; i++)
      plan->uses[step->occurrences.at[i].variable].count -=
          mask_has(needless, step->occurrences.at[i].argument);
  }
  return found;
}

static void note_uses(Setting *setting, Plan *plan) {
  for (uint32_t i = 0; i < plan->clause->step_count; i++)
    plan->idle[i] = plan->threaded && plan->clause->steps[i].is_hint;
  do {
    memset(plan->uses, 0, plan->clause->variable_count * sizeof(VariableUse));
    note_head(plan);
    for (uint32_t i = 0; i < plan->clause->step_count; i++) {
      control_tick(setting->control);
      if (!plan->idle[i])
        note_step(plan, i);
    }
  } while (drop_needless_operands(plan));
}

const Plan *plan_for(Setting *setting, Plan wanted) {
  const Clause *clause = wanted.clause;
  Pool *pool = setting->pool;
  MapValue *known = map_at(pool, &setting->plans,
                           map_key(clause) | wanted.order << 1 | wanted.threaded, wanted.erased);
  for (const Plan *plan = known->pointer; plan; plan = plan->sibling)
    if (plan->unpassed == wanted.unpassed && plan->drops_inert == wanted.drops_inert)
      return plan;
  Plan *plan = pool_take(pool, sizeof *plan);
  *plan = wanted;
  plan->head_last = wanted.order == ORDER_HEAD_LAST;
  if (plan->head_last || clause->step_count < 2 || clause->step_count > MOST_REORDERED_STEPS ||
      (plan->threaded && clause->opening != UNBOUNDED))
    plan->order = ORDER_WRITTEN;
  plan->sibling = known->pointer;
  plan->uses = pool_take(pool, clause->variable_count * sizeof(VariableUse));
  plan->idle = POOL_ARRAY(pool, bool, clause->step_count);
  plan->dropped = POOL_ARRAY(pool, ArgumentMask, clause->step_count);
  plan->nodes = POOL_ARRAY(pool, Node *, clause->step_count);
  plan->first_goal = UNBOUNDED;
  for (uint32_t i = clause->step_count; i-- > 0 && plan->order == ORDER_WRITTEN;)
    plan->first_goal = clause->steps[i].kind == STEP_PROLOG ? i : plan->first_goal;
  note_uses(setting, plan);
  return known->pointer = plan;
}

bool plan_needs_later(const Node *node, Variable variable) {
  return node->plan->uses[variable].last > moment_of(node_index(node));
}

static bool is_live(const Plan *plan, const VariableUse *use, StepsDone done, uint32_t index) {
  if (use->count == 0)
    return false;
  if (plan->order == ORDER_WRITTEN)
    return use->first < moment_of(index) && use->last >= moment_of(index);
  return use->last == UNBOUNDED || ((use->first == 0 || use->steps & done) && use->steps & ~done);
}

static Term last_argument(Term compound) { return term_arg(compound, term_arity(compound) - 1); }

static void look_past(Node *node, uint32_t index) {
  const Plan *plan = node->plan;
  const Clause *clause = plan->clause;
  if (!plan->threaded || plan->order != ORDER_WRITTEN || node->step->kind != STEP_CALL ||
      term_arity(node->step->operands) < 2)
    return;
  Term rest = last_argument(node->step->operands);
  node->ends_rule = node->step->chained && clause->opening == UNBOUNDED;
  for (uint32_t i = index + 1; i < clause->step_count; i++) {
    const Step *step = &clause->steps[i];
    bool passes = step->kind == STEP_PASS && term_arg(step->operands, 0) == rest;
    rest = passes ? last_argument(step->operands) : rest;
    node->ends_rule &= passes || plan->idle[i] || step->kind == STEP_SHOW;
    if (step->chained && !passes)
      break;
  }
  node->ends_words = rest == last_argument(clause->head);
}

static Node *new_node(Setting *setting, const Plan *plan, StepsDone done, uint32_t index) {
  const Step *step = &plan->clause->steps[index];
  uint32_t live_count = 0;
  for (Variable v = 0; v < plan->clause->variable_count; v++)
    live_count += is_live(plan, &plan->uses[v], done, index);
  Node *node = pool_take(setting->pool, sizeof *node + live_count * sizeof(Variable));
  *node = (Node){.plan = plan, .step = step, .after = plan_after(plan, done, index)};
  for (Variable v = 0; v < plan->clause->variable_count; v++)
    if (is_live(plan, &plan->uses[v], done, index))
      node->live[node->live_count++] = v;
  if (step->kind == STEP_CALL) {
    node->mark = scope_mark(&setting->scope, step);
    node->voids = void_operands(plan, step) & ~plan->dropped[index];
    for (uint32_t i = 0; plan->dropped[index] >> i; i++)
      node->needless |=
          mask_has(plan->dropped[index], i) ? argument_bit(i) | step_outlets(step, i) : 0;
  }
  look_past(node, index);
  return node;
}

Node *plan_node(Setting *setting, const Plan *plan, StepsDone done, uint32_t index) {
  if (plan->order == ORDER_WRITTEN) {
    if (!plan->nodes[index])
      plan->nodes[index] = new_node(setting, plan, done, index);
    return plan->nodes[index];
  }
  MapValue *known = map_at(setting->pool, &setting->plans, map_key(&plan->nodes[index]), done);
  if (!known->pointer)
    known->pointer = new_node(setting, plan, done, index);
  return known->pointer;
}
