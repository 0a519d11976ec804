// Drops a partial derivation as soon as a constraint or a negation is sure to refuse whatever it
// becomes.
#include "check/check.h"
#include "search/partial.h"

static const Mark *class_mark(const Partial *partial, ClassId id) {
  return partial->hypotheses.all.at[partial->classes.at[id].hypothesis].mark;
}

static Term ground_facts(Partial *partial) {
  for (ClassId id = 0; id < partial->classes.count; id++) {
    if (!class_mark(partial, id)->watched)
      continue;
    Term literal = resolve_alone(&partial->unifier, partial->classes.at[id].literal);
    if (term_is_ground(literal))
      facts_add(&partial->unifier, class_mark(partial, id), literal);
  }
  return facts_close(&partial->unifier);
}

// With unknown individuals in place of their variables.
static Term all_facts(Partial *partial) {
  Checkpoint before = unifier_checkpoint(&partial->unifier);
  for (ClassId id = 0; id < partial->classes.count; id++)
    if (class_mark(partial, id)->watched)
      (void)resolve(&partial->unifier, partial->classes.at[id].literal);
  facts_name_unknowns(&partial->unifier);
  Term facts = ground_facts(partial);
  unifier_undo(&partial->unifier, before);
  return facts;
}

static bool refutes(Partial *partial, Term facts, const Pending *negation) {
  Term arguments = resolve_alone(&partial->unifier, (Ref){negation->edge->term, negation->frame});
  return term_is_ground(arguments) &&
         check_proves(partial->forest->chart->setting, negation->edge->node, arguments, facts);
}

static bool is_refused(Partial *partial) {
  Setting *setting = partial->forest->chart->setting;
  if (setting->scope.constraints.count + partial->negations.count == 0)
    return false;
  Term facts = ground_facts(partial);
  for (uint32_t i = 0; i < partial->negations.count; i++)
    if (refutes(partial, facts, &partial->negations.at[i]))
      return true;
  if (partial->is_ground || setting->scope.constraints.count == 0)
    return check_refuses_for_good(setting, facts);
  return check_refuses_every_instance(setting, facts, all_facts(partial));
}

bool partial_note_class(Partial *partial, const Pending *leaf) {
  return !leaf_mark(leaf->edge)->watched || !is_refused(partial);
}

bool partial_note_negation(Partial *partial, const Pending *negation) {
  if (!check_is_monotone(partial->forest->chart->setting, negation->edge->node))
    return true;
  VECTOR_PUSH(partial->pool, partial->negations, *negation);
  return !refutes(partial, ground_facts(partial), negation);
}

bool partial_note_bindings(Partial *partial) { return !is_refused(partial); }
