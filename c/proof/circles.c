// Under `inherited`, nothing explains itself.
#include "proof/proof.h"

typedef struct {
  const Instance *instance;
  uint32_t step;
  Term head; // NO_TERM unless it may not come again
} Ancestor;

// All terms share one numbering of their variables, so identical ones are equal.
bool proof_has_circle(Proof *proof) {
  Unifier *unifier = &proof->unifier;
  VECTOR(Ancestor) path = {0};
  Map above = {0};
  bool has_circle = false;
  VECTOR_PUSH(proof->pool, path, (Ancestor){proof->root, 0, NO_TERM});
  while (path.count > 0 && !has_circle) {
    Ancestor last = VECTOR_LAST(path);
    const Clause *clause = last.instance->clause;
    control_tick(proof->setting->control);
    if (VECTOR_LAST(path).step++ == clause->step_count) {
      map_at(proof->pool, &above, map_key(clause->predicate), last.head)->number = false;
      path.count--;
      continue;
    }
    const Step *step = &clause->steps[last.step];
    const Instance *child = last.instance->outcomes[last.step].proved;
    if (step->kind != STEP_CALL || (step->callee && step->callee->height != UNBOUNDED))
      continue;
    Term literal = resolve(unifier, (Ref){step->operands, last.instance->frame});
    has_circle = map_get(&above, map_key(step->callee), literal).number;
    if (!child)
      continue;
    Term head = clause_may_explain_itself(child->clause) ? literal : NO_TERM;
    map_at(proof->pool, &above, map_key(step->callee), head)->number = true;
    VECTOR_PUSH(proof->pool, path, (Ancestor){child, 0, head});
  }
  resolve_end(unifier);
  return has_circle;
}
