// Checks a finished proof against its negations and the constraints of the modules it draws on.
#include "check/check.h"
#include "proof/proof.h"

// The variables of the assumptions are distinct individuals.
static void name_unknowns(Proof *proof) {
  Unifier *unifier = &proof->unifier;
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark)
      (void)resolve(unifier, proof->classes.at[id].literal);
  facts_name_unknowns(unifier);
}

static Term facts_of(Proof *proof) {
  for (ClassId id = 0; id < proof->classes.count; id++) {
    const Class *class = &proof->classes.at[id];
    if (class->mark)
      facts_add(&proof->unifier, class->mark, resolve_alone(&proof->unifier, class->literal));
  }
  return facts_close(&proof->unifier);
}

static bool draws_on(const Proof *proof, const Predicate *constraint) {
  for (uint32_t i = 0; i < proof->instances.count; i++) {
    const Instance *instance = proof->instances.at[i];
    if (instance->clause->predicate->constraint == constraint)
      return true;
  }
  for (ClassId id = 0; id < proof->classes.count; id++)
    if (proof->classes.at[id].mark && proof->classes.at[id].mark->module == constraint->module)
      return true;
  return false;
}

static bool passes_checks(Proof *proof, Term facts) {
  Setting *setting = proof->setting;
  for (uint32_t i = 0; i < proof->negations.count; i++) {
    Negation negation = proof->negations.at[i];
    Term arguments = resolve_alone(&proof->unifier, (Ref){negation.step->operands, negation.frame});
    if (check_proves(setting, negation.step->callee, arguments, facts)) {
      proof->refuted = &proof->negations.at[i];
      return false;
    }
  }
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++) {
    const Predicate *constraint = setting->scope.constraints.at[i];
    if (draws_on(proof, constraint) && check_proves(setting, constraint, TERM_NIL, facts)) {
      proof->could_avoid_refusal = !check_always_binds(setting, constraint);
      if (setting->skips_checks)
        proof->refusing = &constraint->clauses[check_proving_clause(setting, constraint, facts)];
      return false;
    }
  }
  return true;
}

bool proof_is_consistent(Proof *proof) {
  if (proof->negations.count == 0 && proof->setting->scope.constraints.count == 0)
    return true;
  Checkpoint before = unifier_checkpoint(&proof->unifier);
  name_unknowns(proof);
  proof->is_refused = !passes_checks(proof, facts_of(proof));
  unifier_undo(&proof->unifier, before);
  return !proof->is_refused || proof->setting->skips_checks;
}
