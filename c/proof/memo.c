#include "proof/memo.h"

static const Solutions *ask_prolog(Memo *memo, const Step *step, Term operands, uint32_t from) {
  Setting *setting = memo->setting;
  Pool *pool = memo->unifier->pool;
  PrologResult *result = &memo->result;
  PrologJob job = {step,
                   operands,
                   setting->store.empty_tuple,
                   memo->variables.count,
                   .wanted = FIRST_BATCH + (uint64_t)BATCH_GROWTH * from,
                   .forgives = FORGIVE_ERRORS};
  result->solutions.count = 0;
  setting->host->solve(setting->host, &job, pool, result);
  if (step->kind == STEP_GUARD && (result->erred || result->has_more))
    return NULL;
  Solutions *solutions =
      pool_take(pool, sizeof *solutions + result->solutions.count * sizeof(Term));
  *solutions = (Solutions){step->kind == STEP_GUARD, result->has_more, result->erred, 0};
  for (uint32_t i = 0; i < result->solutions.count; i++) {
    Term values = term_arg(result->solutions.at[i], 0);
    if (term_arity(term_arg(result->solutions.at[i], 1)) > 0)
      return NULL;
    if (step->kind == STEP_GUARD && term_arg(values, 0) == integer_term(0))
      solutions->commits = false;
    else
      solutions->at[solutions->count++] = values;
  }
  return solutions;
}

const Solutions *memo_solve(Memo *memo, const Step *step, Frame frame, uint32_t from) {
  Unifier *unifier = memo->unifier;
  Term operands = resolve(unifier, (Ref){step->operands, frame});
  memo->variables.count = 0;
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    VECTOR_PUSH(unifier->pool, memo->variables, unifier->numbered.at[i]);
  MapValue *known = map_at(unifier->pool, &memo->known, map_key(step), operands);
  const Solutions *earlier = known->pointer;
  if (!earlier || (earlier->has_more && from >= earlier->count))
    known->pointer = (void *)ask_prolog(memo, step, operands, from);
  resolve_end(unifier);
  return known->pointer;
}

void memo_bind(Memo *memo, Term solution) {
  Ref values = ref_new(memo->unifier, solution);
  memo->unifier->young = 0;
  for (uint32_t i = 0; i < memo->variables.count; i++)
    slot_bind(memo->unifier, memo->variables.at[i], ref_arg(values, i));
}
