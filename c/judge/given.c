#include "judge/given.h"

static Outline outline_of(Proof *proof) {
  return (Outline){&proof->unifier,
                   proof_goal(proof),
                   {proof->classes.at, proof->classes.count, proof->classes.count}};
}

// The answer with so many of the classes, as a term that is the same for all its variants.
static Term key_of(Outline solution, const ClassId *ids, uint32_t count) {
  Unifier *unifier = solution.unifier;
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < term_arity(solution.answer.term); i++)
    cell_push(unifier, resolve(unifier, ref_arg(solution.answer, i)));
  for (uint32_t i = 0; i < count; i++)
    cell_push(unifier, resolve(unifier, solution.classes.at[ids[i]].literal));
  resolve_end(unifier);
  return cells_close(unifier, TERM_TUPLE, base);
}

bool given_may_count(const Given *given, Unifier *unifier, const Class *class) {
  return class->mark && matches_pattern(unifier, given->pattern, class->literal);
}

void given_note(Given *given, Proof *proof, Distinct distinct) {
  Pool *pool = proof->setting->pool;
  Outline solution = outline_of(proof);
  VECTOR(ClassId) ids = {0};
  if (given->pattern == NO_TERM && distinct != DISTINCT_ANSWER)
    return;
  Term answer = key_of(solution, NULL, 0);
  // A pending dif can make another answer of the same term.
  if (!term_is_ground(answer) && proof->difs.count > 0)
    return;
  for (ClassId id = 0; id < proof->classes.count && distinct != DISTINCT_ANSWER; id++)
    if (given_may_count(given, solution.unifier, &proof->classes.at[id]))
      VECTOR_PUSH(proof->pool, ids, id);
  Precedent *precedent = pool_take(pool, sizeof *precedent + ids.count * sizeof(Member));
  *precedent = (Precedent){map_get(&given->precedents, answer, 0).pointer,
                           key_of(solution, ids.at, ids.count), ids.count};
  for (uint32_t i = 0; i < ids.count; i++) {
    const Class *class = &proof->classes.at[ids.at[i]];
    precedent->members[i] = (Member){class->mark, resolve_alone(solution.unifier, class->literal)};
  }
  map_at(pool, &given->precedents, answer, 0)->pointer = precedent;
  given->excludes_all = term_arity(answer) == 0 && ids.count == 0;
}

typedef struct {
  Map firsts;        // one past the first class, by mark and literal
  ClassId *variants; // by class: one past the next that has the same
  ClassId *matches;
} Matching;

static bool has_members(Matching *matching, const Precedent *precedent) {
  for (uint32_t i = 0; i < precedent->count; i++) {
    Member member = precedent->members[i];
    ClassId next = (ClassId)map_get(&matching->firsts, map_key(member.mark), member.literal).number;
    for (uint32_t earlier = 0; earlier < i && next > 0 && !term_is_ground(member.literal);
         earlier++)
      next = matching->matches[earlier] == next - 1 ? matching->variants[next - 1] : next;
    if (next == 0)
      return false;
    matching->matches[i] = next - 1;
  }
  return true;
}

const Precedent *given_precedent(const Given *given, Outline solution, Pool *pool,
                                 const ClassId **matches) {
  const Precedent *precedent = map_get(&given->precedents, key_of(solution, NULL, 0), 0).pointer;
  if (!precedent)
    return NULL;
  Matching matching = {.variants = POOL_ARRAY(pool, ClassId, solution.classes.count),
                       .matches = POOL_ARRAY(pool, ClassId, solution.classes.count)};
  for (ClassId id = solution.classes.count; id-- > 0;) {
    const Class *class = &solution.classes.at[id];
    if (!class->mark)
      continue;
    Term literal = resolve_alone(solution.unifier, class->literal);
    MapValue *first = map_at(pool, &matching.firsts, map_key(class->mark), literal);
    matching.variants[id] = (ClassId)first->number;
    first->number = id + 1;
  }
  *matches = matching.matches;
  while (precedent &&
         !(precedent->count <= solution.classes.count && has_members(&matching, precedent) &&
           key_of(solution, matching.matches, precedent->count) == precedent->whole))
    precedent = precedent->next;
  return precedent;
}

bool given_rules_out(const Given *given, Proof *proof) {
  const ClassId *matches;
  return given->pattern != NO_TERM &&
         given_precedent(given, outline_of(proof), proof->pool, &matches) != NULL;
}
