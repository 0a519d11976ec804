#include "proof/memo.h"

enum { MOST_SOLUTIONS = 64 };

static const Solutions *ask_prolog(Memo *memo, const Step *step, Term operands) {
  Setting *setting = memo->setting;
  Pool *pool = memo->unifier->pool;
  PrologResult *result = &memo->result;
  PrologJob job = {step,
                   operands,
                   setting->store.empty_tuple,
                   memo->variables.count,
                   .wanted = MOST_SOLUTIONS,
                   .forgives = FORGIVE_ERRORS};
  result->solutions.count = 0;
  setting->host->solve(setting->host, &job, pool, result);
  if (result->erred || result->has_more)
    return NULL;
  Solutions *solutions =
      pool_take(pool, sizeof *solutions + result->solutions.count * sizeof(Term));
  *solutions = (Solutions){.commits = step->kind == STEP_GUARD};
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

const Solutions *memo_solve(Memo *memo, const Step *step, Frame frame) {
  Unifier *unifier = memo->unifier;
  Term operands = resolve(unifier, (Ref){step->operands, frame});
  memo->variables.count = 0;
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    VECTOR_PUSH(unifier->pool, memo->variables, unifier->numbered.at[i]);
  MapValue *known = map_at(unifier->pool, &memo->known, map_key(step), operands);
  if (!known->pointer)
    known->pointer = (void *)ask_prolog(memo, step, operands);
  resolve_end(unifier);
  return known->pointer;
}

void memo_bind(Memo *memo, Term solution) {
  Ref values = ref_new(memo->unifier, solution);
  memo->unifier->young = 0;
  for (uint32_t i = 0; i < memo->variables.count; i++)
    slot_bind(memo->unifier, memo->variables.at[i], ref_arg(values, i));
}
