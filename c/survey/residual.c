// Reads the forest as a program: each way through a rule's items becomes one clause.
#include "proof/proof.h"
#include "survey/survey.h"

typedef struct {
  const Forest *forest;
  VECTOR(const Link *) path; // from the answer back towards the start of its rule
  VECTOR(Term) rules;
} RuleWriter;

static Term answer_number(const Forest *forest, const Edge *answer) {
  return integer_term(answer->call == forest->chart->root ? 0 : answer->number);
}

static void take_arguments(Unifier *unifier, Ref literal, const Edge *answer) {
  Ref values = ref_new(unifier, answer->term);
  for (uint32_t i = 0, taken = 0; taken < tuple_width(answer->term); i++)
    if (!mask_has(answer->call->erased, i))
      (void)unify(unifier, ref_arg(literal, i), ref_arg(values, taken++));
}

// Notes in `used` what each step took in.
static void follow_path(const RuleWriter *writer, Proof *proof, const Instance *instance,
                        const Edge **used) {
  const Step *steps = instance->clause->steps;
  for (uint32_t i = writer->path.count, next_call = 0; i-- > 0;) {
    const Link *link = writer->path.at[i];
    if (!link->right)
      continue;
    uint32_t index = step_of_link(instance->clause, link, &next_call);
    Ref operands = {steps[index].operands, instance->frame};
    used[index] = link->right;
    if (link->right->kind == EDGE_ANSWER && link->right->call->by_prolog)
      (void)proof_take_answer(proof, operands, link->right);
    else if (link->right->kind == EDGE_ANSWER)
      take_arguments(&proof->unifier, operands, link->right);
  }
}

static void push_pair(Unifier *unifier, Term first, Ref second) {
  Term pair[] = {first, resolve(unifier, second)};
  cell_push(unifier, store_compound(unifier->store, TERM_TUPLE, 2, pair));
}

static void push_body(const RuleWriter *writer, Proof *proof, const Instance *instance,
                      const Edge **used) {
  Unifier *unifier = &proof->unifier;
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < instance->clause->step_count; i++) {
    const Step *step = &instance->clause->steps[i];
    if (used[i] && used[i]->kind == EDGE_NEGATION)
      push_pair(unifier, TERM_NIL, (Ref){step->goal, instance->frame});
    else if (used[i] && step->kind == STEP_CALL)
      push_pair(unifier, answer_number(writer->forest, used[i]),
                (Ref){step->operands, instance->frame});
  }
  Term calls = cells_close(unifier, TERM_TUPLE, base);
  cell_push(unifier, calls);
  for (uint32_t i = 0; i < proof->difs.count; i++)
    push_pair(unifier, resolve(unifier, proof->difs.at[i].left), proof->difs.at[i].right);
  Term difs = cells_close(unifier, TERM_TUPLE, base + 1);
  cell_push(unifier, difs);
}

static void add_rule(RuleWriter *writer, const Edge *answer) {
  Proof *proof = proof_open(writer->forest->chart->setting);
  Unifier *unifier = &proof->unifier;
  const Clause *clause = writer->path.at[0]->clause;
  Instance *instance =
      proof_instance(proof, clause, frame_new(&proof->unifier, clause->variable_count));
  const Edge **used = POOL_ARRAY(proof->pool, const Edge *, instance->clause->step_count);
  Ref head = {instance->clause->head, instance->frame};
  take_arguments(unifier, head, answer);
  (void)proof_run_steps(proof, instance, instance->clause->step_count);
  follow_path(writer, proof, instance, used);
  cell_push(unifier, answer_number(writer->forest, answer));
  cell_push(unifier, resolve(unifier, head));
  push_body(writer, proof, instance, used);
  Term rule = cells_close(unifier, TERM_TUPLE, 0);
  VECTOR_PUSH(writer->forest->pool, writer->rules, rule);
  proof_close(proof);
}

static void add_rules(RuleWriter *writer, const Edge *answer) {
  Pool *pool = writer->forest->pool;
  VECTOR_PUSH(pool, writer->path, answer->links);
  while (writer->path.count > 0) {
    control_tick(pool->control);
    const Edge *item = VECTOR_LAST(writer->path)->left;
    if (item) {
      VECTOR_PUSH(pool, writer->path, item->links);
      continue;
    }
    add_rule(writer, answer);
    while (writer->path.count > 0 && !(VECTOR_LAST(writer->path) = VECTOR_LAST(writer->path)->next))
      writer->path.count--;
  }
}

Term survey_rules(const Forest *forest) {
  RuleWriter writer = {.forest = forest};
  for (EdgeId id = forest->edges.count; id-- > 0;) {
    const Edge *edge = forest->edges.at[id];
    if (edge->kind == EDGE_ANSWER && edge != forest->top && !edge->call->by_prolog)
      add_rules(&writer, edge);
  }
  return store_compound(&forest->chart->setting->store, TERM_TUPLE, writer.rules.count,
                        writer.rules.at);
}
