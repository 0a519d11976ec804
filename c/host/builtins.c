#include "base/tuning.h"
#include "host/arithmetic.h"

typedef struct {
  const Builtins *builtins;
  Unifier *unifier;
  bool only_tests; // in a condition, where a binding would commit to something
  uint32_t depth;
} Decider;

static Decision holds_if(bool holds) { return holds ? GOAL_HOLDS : GOAL_FAILS; }

static Decision inverse(Decision decision) {
  return decision == GOAL_UNDECIDED ? decision : holds_if(decision == GOAL_FAILS);
}

static Decision are_identical(Unifier *unifier, Ref left, Ref right) {
  bool skipped = unifier->skips_occurs_check;
  unifier->skips_occurs_check = false;
  Likeness likeness = unifier_compare(unifier, left, right);
  unifier->skips_occurs_check = skipped;
  return likeness == TERMS_UNIFIABLE ? GOAL_UNDECIDED : holds_if(likeness == TERMS_IDENTICAL);
}

static Decision equate(Decider decider, Ref left, Ref right) {
  return decider.only_tests ? are_identical(decider.unifier, left, right)
                            : holds_if(unify(decider.unifier, left, right));
}

static Decision give_number(Decider decider, Number number, Ref result) {
  return isnan(number.value)
             ? GOAL_UNDECIDED
             : equate(decider, result, (Ref){number_term(decider.unifier->store, number), 0});
}

static Decision compare_numbers(Decider decider, Builtin relation, Ref goal) {
  double left = evaluate_expression(decider.builtins, decider.unifier, ref_arg(goal, 0)).value;
  double right = evaluate_expression(decider.builtins, decider.unifier, ref_arg(goal, 1)).value;
  if (isnan(left) || isnan(right))
    return GOAL_UNDECIDED;
  if (left == right)
    return holds_if(relation == BUILTIN_AT_LEAST || relation == BUILTIN_AT_MOST ||
                    relation == BUILTIN_EQUAL);
  return holds_if(relation == BUILTIN_UNEQUAL ||
                  relation == (left < right ? BUILTIN_LESS : BUILTIN_GREATER) ||
                  relation == (left < right ? BUILTIN_AT_MOST : BUILTIN_AT_LEAST));
}

typedef struct {
  Ref list;
  Ref member;
  Ref index;     // NO_TERM if there is none
  int64_t first; // that it counts from
  bool is_once;
} LookUp;

// Most members of a list of pairs are told apart by their keys, at far less cost than unifying.
static Term key_of(const Unifier *unifier, Ref member) {
  member = deref(unifier, member);
  bool has_key = term_arity(member.term) > 0 && !name_is_box(term_name(member.term));
  Term key = has_key ? deref(unifier, ref_arg(member, 0)).term : member.term;
  return term_is_atom(key) || term_is_integer(key) ? key : NO_TERM;
}

static Decision look_up(Decider decider, LookUp asked) {
  Unifier *unifier = decider.unifier;
  Term index = deref(unifier, asked.index).term;
  bool is_given = term_is_integer(index);
  if (is_given ? term_integer(index) < asked.first : index != NO_TERM && !term_is_variable(index))
    return GOAL_UNDECIDED;
  Ref found = {NO_TERM, 0};
  int64_t found_at = 0;
  bool is_last = false;
  Term wanted = key_of(unifier, asked.member);
  Ref rest = deref(unifier, asked.list);
  for (int64_t at = asked.first; !is_last && term_is_cons(rest.term) && at < LONGEST_LOOK_UP;
       at++, rest = deref(unifier, ref_arg(rest, 1))) {
    is_last = is_given && at == term_integer(index);
    Term key = wanted == NO_TERM ? NO_TERM : key_of(unifier, ref_arg(rest, 0));
    if ((is_given && !is_last) || (key != NO_TERM && key != wanted))
      continue;
    Decision match = are_identical(unifier, asked.member, ref_arg(rest, 0));
    if (match == GOAL_FAILS)
      continue;
    if (found.term != NO_TERM)
      return GOAL_UNDECIDED;
    found = ref_arg(rest, 0);
    found_at = at;
    is_last |= asked.is_once && match == GOAL_HOLDS;
  }
  if (!is_last && rest.term != TERM_NIL)
    return GOAL_UNDECIDED;
  Decision result = found.term == NO_TERM ? GOAL_FAILS : equate(decider, asked.member, found);
  return result == GOAL_HOLDS && index != NO_TERM
             ? equate(decider, asked.index, (Ref){integer_term(found_at), 0})
             : result;
}

static Decision check_choice(Decider decider, Ref goal) {
  Term key = resolve_alone(decider.unifier, ref_arg(goal, CHOICE_KEY));
  Term rest = resolve_alone(decider.unifier, ref_arg(goal, CHOICE_ALTERNATIVES));
  if (!term_is_ground(key) || !term_is_ground(rest) || !term_is_list(rest))
    return GOAL_UNDECIDED;
  for (; rest != TERM_NIL; rest = term_arg(rest, 1))
    if (builtin_of(decider.builtins, term_arg(rest, 0), BUILTIN_ALTERNATIVE) == BUILTINS)
      return GOAL_UNDECIDED;
  return GOAL_HOLDS;
}

static Decision decide(Decider decider, Ref goal);

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BUILTIN
static Decision test(Decider decider, Ref goal) {
  decider.only_tests = true;
  return decide(decider, goal);
}

// NOLINTNEXTLINE(misc-no-recursion): as above
static Decision branch(Decider decider, Ref choice, Ref otherwise) {
  if (builtin_of(decider.builtins, choice.term, BUILTIN_IF) != BUILTIN_IF)
    return GOAL_UNDECIDED;
  Decision condition = test(decider, ref_arg(choice, 0));
  if (condition == GOAL_FAILS && otherwise.term != NO_TERM)
    return decide(decider, otherwise);
  return condition == GOAL_HOLDS ? decide(decider, ref_arg(choice, 1)) : condition;
}

// NOLINTNEXTLINE(misc-no-recursion): as above
static Decision decide(Decider decider, Ref goal) {
  const Builtins *builtins = decider.builtins;
  Unifier *unifier = decider.unifier;
  Builtin builtin = builtin_of(builtins, goal.term, BUILTIN_IN_MODULE);
  switch (decider.depth++ < DEEPEST_BUILTIN ? builtin : BUILTINS) {
  case BUILTIN_IN_MODULE:
    return term_is_atom(term_arg(goal.term, 0)) ? decide(decider, ref_arg(goal, 1))
                                                : GOAL_UNDECIDED;
  case BUILTIN_AND: {
    Decision first = decide(decider, ref_arg(goal, 0));
    return first == GOAL_HOLDS ? decide(decider, ref_arg(goal, 1)) : first;
  }
  case BUILTIN_OR:
    return branch(decider, ref_arg(goal, 0), ref_arg(goal, 1));
  case BUILTIN_IF:
    return branch(decider, goal, (Ref){NO_TERM, 0});
  case BUILTIN_NOT:
    return inverse(test(decider, ref_arg(goal, 0)));
  case BUILTIN_SUCCEED:
  case BUILTIN_FAIL:
    return holds_if(builtin == BUILTIN_SUCCEED);
  case BUILTIN_UNIFY:
  case BUILTIN_UNIFY_FINITE:
    return equate(decider, ref_arg(goal, 0), ref_arg(goal, 1));
  case BUILTIN_IDENTICAL:
    return are_identical(unifier, ref_arg(goal, 0), ref_arg(goal, 1));
  case BUILTIN_NOT_IDENTICAL:
  case BUILTIN_NOT_UNIFIABLE:
    return inverse(are_identical(unifier, ref_arg(goal, 0), ref_arg(goal, 1)));
  case BUILTIN_IS:
    return give_number(decider, evaluate_expression(builtins, unifier, ref_arg(goal, 1)),
                       ref_arg(goal, 0));
  case BUILTIN_PRICE:
  case BUILTIN_LITERAL_PRICE:
    return give_number(decider, evaluate_price(builtins, unifier, ref_arg(goal, 2)),
                       ref_arg(goal, 3));
  case BUILTIN_INHERITED:
    return builtins->traces_prices || deref(unifier, ref_arg(goal, 1)).term == TERM_NIL
               ? GOAL_UNDECIDED
               : GOAL_HOLDS;
  case BUILTIN_MEMBER:
  case BUILTIN_MEMBERCHK:
    return look_up(decider, (LookUp){ref_arg(goal, 1), ref_arg(goal, 0),
                                     .is_once = builtin == BUILTIN_MEMBERCHK});
  case BUILTIN_NTH0:
  case BUILTIN_NTH1:
    return look_up(decider, (LookUp){ref_arg(goal, 1), ref_arg(goal, 2), ref_arg(goal, 0),
                                     .first = builtin == BUILTIN_NTH1});
  case BUILTIN_CHOICE:
    return check_choice(decider, goal);
  case BUILTIN_ALTERNATIVE:
  case BUILTINS:
    return GOAL_UNDECIDED;
  default:
    return compare_numbers(decider, builtin, goal);
  }
}

Decision builtins_decide(const Builtins *builtins, Unifier *unifier, Ref goal) {
  Checkpoint before = unifier_checkpoint(unifier);
  Decision decision = decide((Decider){builtins, .unifier = unifier}, goal);
  if (decision != GOAL_HOLDS)
    unifier_undo(unifier, before);
  return decision;
}

// A parameter may be missing, and that error is never forgiven.
static bool is_one_computation(const Builtins *builtins, const Unifier *unifier, Ref goal) {
  if (builtin_of(builtins, goal.term, BUILTIN_IN_MODULE) == BUILTIN_IN_MODULE)
    goal = ref_arg(goal, 1);
  Builtin builtin = builtin_of(builtins, goal.term, BUILTIN_IS);
  if (builtin == BUILTIN_PRICE || builtin == BUILTIN_LITERAL_PRICE)
    return builtin_of(builtins, deref(unifier, ref_arg(goal, 2)).term, BUILTIN_PLUS) <=
           BUILTIN_WEIGHT;
  return builtin <= BUILTIN_UNEQUAL;
}

bool is_computation(const Builtins *builtins, const Unifier *unifier, Ref goal) {
  if (builtin_of(builtins, goal.term, BUILTIN_IN_MODULE) == BUILTIN_IN_MODULE)
    goal = ref_arg(goal, 1);
  for (; builtin_of(builtins, goal.term, BUILTIN_AND) == BUILTIN_AND; goal = ref_arg(goal, 1))
    if (!is_one_computation(builtins, unifier, ref_arg(goal, 0)))
      return false;
  return is_one_computation(builtins, unifier, goal);
}
