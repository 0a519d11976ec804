// Checks a finished proof against its negations and the constraints of the modules it draws on.
#include "proof/proof.h"

static bool draws_on(const Proof *proof, const Predicate *constraint) {
  for (uint32_t i = 0; i < proof->instances.count; i++)
    if (proof->instances.at[i]->clause->predicate->constraint == constraint)
      return true;
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark && proof->classes.at[id].mark->module == constraint->module)
      return true;
  return false;
}

Checked proof_checks(Proof *proof) {
  Unifier *unifier = &proof->unifier;
  const Scope *scope = &proof->setting->scope;
  Checkpoint before = unifier_checkpoint(unifier);
  Checked checked = {0};
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark)
      (void)resolve(unifier, proof->classes.at[id].literal);
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    VECTOR_PUSH(proof->pool, checked.unknowns, unifier->numbered.at[i]);
  facts_name_unknowns(unifier);
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark)
      facts_add(unifier, proof->classes.at[id].mark,
                resolve_alone(unifier, proof->classes.at[id].literal));
  checked.facts = facts_close(unifier);
  for (uint32_t i = 0; i < proof->negations.count; i++) {
    Negation negation = proof->negations.at[i];
    Term arguments =
        arguments_under_difs(unifier, (Ref){negation.step->operands, negation.frame}, &proof->difs);
    VECTOR_PUSH(proof->pool, checked.questions, (Question){negation.step->callee, arguments});
  }
  for (uint32_t i = 0; i < scope->constraints.count; i++)
    if (draws_on(proof, scope->constraints.at[i]))
      VECTOR_PUSH(proof->pool, checked.questions, (Question){scope->constraints.at[i], TERM_NIL});
  unifier_undo(unifier, before);
  return checked;
}

bool proof_is_consistent(Proof *proof) {
  Setting *setting = proof->setting;
  if (proof->negations.count == 0 && setting->scope.constraints.count == 0)
    return true;
  Checked checked = proof_checks(proof);
  for (uint32_t i = 0; i < checked.questions.count && !proof->is_refused; i++) {
    const Predicate *check = checked.questions.at[i].predicate;
    proof->is_refused = check_proves(setting, check, checked.questions.at[i].term, checked.facts);
    if (proof->is_refused && i < proof->negations.count) {
      proof->refuted = &proof->negations.at[i];
    } else if (proof->is_refused) {
      proof->could_avoid_refusal = !check_always_binds(setting, check);
      if (setting->skips_checks)
        proof->refusing = &check->clauses[check_proving_clause(setting, check, checked.facts)];
    }
  }
  return !proof->is_refused || setting->skips_checks;
}

Ref proof_with_variables(Proof *proof, const Checked *checked, Term term) {
  Unifier *unifier = &proof->unifier;
  if (checked->unknowns.count == 0)
    return (Ref){term, 0};
  VECTOR(Visit) open = {0};
  uint32_t base = unifier->cells.count;
  for (Term next = term; next != NO_TERM || open.count > 0; control_tick(proof->pool->control)) {
    if (next == NO_TERM) {
      Visit *visit = &VECTOR_LAST(open);
      if (visit->done < visit->left->arity) {
        next = visit->left->args[visit->done++];
      } else {
        const Compound *done = VECTOR_POP(open).left;
        Term rebuilt = cells_close(unifier, done->name, unifier->cells.count - done->arity);
        cell_push(unifier, rebuilt);
      }
      continue;
    }
    if (term_name(next) == TERM_UNKNOWN)
      cell_push(unifier, variable_term((Variable)term_integer(term_arg(next, 0))));
    else if (term_is_compound(next))
      VECTOR_PUSH(proof->pool, open, (Visit){.left = term_compound(next)});
    else
      cell_push(unifier, next);
    next = NO_TERM;
  }
  assert(unifier->cells.count == base + 1);
  (void)base;
  Ref result = ref_new(unifier, VECTOR_POP(unifier->cells));
  for (Variable v = 0; v < term_variable_count(result.term); v++)
    slot_set(unifier, result.frame + v, slot_ref(checked->unknowns.at[v]));
  return result;
}

void proof_defend(Proof *proof, Class member) {
  proof_assume(proof, member);
  proof->defence_count++;
}
