// Terms, their store, and unification, of c/term.
#include "term/unifier.h"
#include "unit.h"

enum { DEEP = 1000000, LEVELS = 60, VARIABLES = 4 };

#define A atom_term(1)
#define B atom_term(2)
#define F atom_term(3)
#define G atom_term(4)
#define X variable_term(0)
#define Y variable_term(1)
#define Z variable_term(2)

static Store *new_store(Pool *pool, bool interns) {
  Store *store = POOL_NEW(pool, Store);
  store_open(store, pool, interns);
  return store;
}

static Unifier *new_unifier(Pool *pool) {
  Unifier *unifier = POOL_NEW(pool, Unifier);
  unifier_open(unifier, pool, new_store(pool, true));
  return unifier;
}

static Term f(Store *store, Term left, Term right) {
  return store_compound(store, F, 2, (Term[]){left, right});
}

static Term g(Store *store, Term only) { return store_compound(store, G, 1, &only); }

static Term nested(Store *store, Term term) {
  for (uint32_t i = 0; i < DEEP; i++)
    term = g(store, term);
  return term;
}

static Term doubled(Store *store, Term term) {
  for (uint32_t i = 0; i < LEVELS; i++)
    term = f(store, term, term);
  return term;
}

// The store

static void integers_keep_their_sign(Pool *pool) {
  (void)pool;
  const int64_t values[] = {0, -1, 7, TERM_INTEGER_LIMIT - 1, -TERM_INTEGER_LIMIT};
  for (size_t i = 0; i < COUNT_OF(values); i++) {
    Term term = integer_term(values[i]);
    EXPECT(term_is_integer(term) && term_is_ground(term) && term_integer(term) == values[i]);
  }
}

static void floats_keep_their_bits(Pool *pool) {
  Store *store = new_store(pool, true);
  const double values[] = {0.1, -2.5e300, 5e-324, COST_INFINITE};
  for (size_t i = 0; i < COUNT_OF(values); i++)
    EXPECT(term_number(store_float(store, values[i])) == values[i]);
  EXPECT(store_float(store, 0.0) != store_float(store, -0.0));
  EXPECT(term_size(store_float(store, 1)) == 1 && term_depth(store_float(store, 1)) == 0);
}

static void equal_terms_are_one_pointer(Pool *pool) {
  Store *store = new_store(pool, true);
  Term first = f(store, g(store, A), X);
  EXPECT(first == f(store, g(store, A), X));
  EXPECT(first != f(store, g(store, A), Y) && first != f(store, X, g(store, A)));
  EXPECT(term_hash(first) == term_hash(f(new_store(pool, false), g(store, A), X)));
}

static void a_compound_knows_its_measures(Pool *pool) {
  Store *store = new_store(pool, true);
  Term term = f(store, g(store, A), Z);
  EXPECT(term_name(term) == F && term_arity(term) == 2 && term_arg(term, 1) == Z);
  EXPECT(term_size(term) == 3 && term_depth(term) == 2 && term_variable_count(term) == 3);
  EXPECT(term_is_list(store_cons(store, X, TERM_NIL)) && !term_is_list(store_cons(store, A, X)));
  EXPECT(term_size(doubled(store, A)) == UINT32_MAX);
  EXPECT(term_depth(nested(store, A)) == UINT16_MAX);
}

static void index_keys_ignore_arguments_but_not_values(Pool *pool) {
  Store *store = new_store(pool, true);
  EXPECT(term_index_key(f(store, A, X)) == term_index_key(f(store, Y, B)));
  EXPECT(term_index_key(f(store, A, A)) != term_index_key(g(store, A)));
  EXPECT(term_index_key(store_float(store, 1)) != term_index_key(store_float(store, 2)));
}

// Unification

static void frames_keep_variables_apart(Pool *pool) {
  Unifier *unifier = new_unifier(pool);
  Store *store = unifier->store;
  Ref left = ref_new(unifier, f(store, X, A));
  EXPECT(unifier_compare(unifier, left, (Ref){f(store, B, X), left.frame}) == TERMS_APART);
  EXPECT(unify(unifier, left, ref_new(unifier, f(store, B, X))));
  EXPECT(resolve_alone(unifier, left) == f(store, B, A));
}

static void the_occurs_check_follows_bindings(Pool *pool) {
  Unifier *unifier = new_unifier(pool);
  Store *store = unifier->store;
  EXPECT(!unify(unifier, ref_new(unifier, f(store, X, X)),
                ref_new(unifier, f(store, Y, g(store, Y)))));
}

static void undo_takes_bindings_back(Pool *pool) {
  Unifier *unifier = new_unifier(pool);
  Store *store = unifier->store;
  Ref pair = ref_new(unifier, f(store, X, Y));
  EXPECT(unify(unifier, ref_arg(pair, 0), (Ref){A, 0}));
  Checkpoint checkpoint = unifier_checkpoint(unifier);
  EXPECT(unify(unifier, pair, ref_new(unifier, f(store, X, X))));
  EXPECT(resolve_alone(unifier, pair) == f(store, A, A));
  unifier_undo(unifier, checkpoint);
  EXPECT(resolve_alone(unifier, pair) == f(store, A, X));
}

static void variables_are_numbered_as_met(Pool *pool) {
  Unifier *unifier = new_unifier(pool);
  Store *store = unifier->store;
  Ref term = ref_new(unifier, f(store, Z, g(store, X)));
  EXPECT(resolve(unifier, term) == f(store, X, g(store, Y)));
  EXPECT(resolve(unifier, ref_arg(term, 1)) == g(store, Y));
  resolve_end(unifier);
  EXPECT(resolve_alone(unifier, ref_arg(term, 1)) == g(store, X));
}

static void check_large(Pool *pool, Term (*around)(Store *, Term)) {
  Unifier *unifier = new_unifier(pool);
  Term open = around(new_store(pool, false), X);
  Term ground = around(unifier->store, A);
  Ref left = ref_new(unifier, open);
  EXPECT(unifier_compare(unifier, left, (Ref){X, left.frame}) == TERMS_APART);
  EXPECT(unifier_compare(unifier, left, ref_new(unifier, open)) == TERMS_UNIFIABLE);
  EXPECT(unify(unifier, left, (Ref){ground, 0}));
  EXPECT(resolve_alone(unifier, left) == ground);
}

static void deep_terms_need_no_stack(Pool *pool) { check_large(pool, nested); }
static void shared_terms_take_their_shared_size(Pool *pool) { check_large(pool, doubled); }

// Against the textbook algorithm, which substitutes at once

static Term substituted(Store *store, Term term, Term variable, Term value) {
  if (!term_is_compound(term))
    return term == variable ? value : term;
  Term args[2];
  for (uint32_t i = 0; i < term_arity(term); i++)
    args[i] = substituted(store, term_arg(term, i), variable, value);
  return store_compound(store, term_name(term), term_arity(term), args);
}

// Gives the common instance, or NO_TERM.
static Term textbook_unify(Store *store, Term left, Term right) {
  while (left != right) {
    Term one = left;
    Term other = right;
    while (term_is_compound(one) && term_is_compound(other) && term_name(one) == term_name(other)) {
      uint32_t differing = term_arg(one, 0) == term_arg(other, 0);
      one = term_arg(one, differing);
      other = term_arg(other, differing);
    }
    Term variable = term_is_variable(one) ? one : other;
    Term value = term_is_variable(one) ? other : one;
    if (!term_is_variable(variable) || substituted(store, value, variable, A) != value)
      return NO_TERM;
    left = substituted(store, left, variable, value);
    right = substituted(store, right, variable, value);
  }
  return left;
}

static Term random_term(Store *store, uint64_t *seed, uint32_t depth) {
  uint32_t kind = random_below(seed, depth == 0 ? 4 : 10);
  if (kind == 0)
    return random_below(seed, 2) ? A : B;
  if (kind < 4)
    return variable_term(random_below(seed, VARIABLES));
  Term first = random_term(store, seed, depth - 1);
  return kind == 4 ? g(store, first) : f(store, first, random_term(store, seed, depth - 1));
}

static void random_terms_unify_as_in_the_textbook(Pool *pool) {
  Unifier *unifier = new_unifier(pool);
  Store *store = unifier->store;
  uint64_t seed = 1;
  uint32_t outcomes[3] = {0};
  for (int round = 0; round < 50000; round++) {
    unifier_reset(unifier);
    Frame frame = frame_new(unifier, VARIABLES);
    Ref left = {random_term(store, &seed, 4), frame};
    Ref right = {random_term(store, &seed, 4), frame};
    Term common = textbook_unify(store, left.term, right.term);
    Likeness likeness = unifier_compare(unifier, left, right);
    outcomes[likeness]++;
    EXPECT((likeness == TERMS_APART) == (common == NO_TERM));
    EXPECT((likeness == TERMS_IDENTICAL) == (left.term == right.term));
    if (common != NO_TERM && unify(unifier, left, right))
      EXPECT(resolve_alone(unifier, left) == resolve_alone(unifier, ref_new(unifier, common)));
  }
  for (size_t i = 0; i < COUNT_OF(outcomes); i++)
    EXPECT(outcomes[i] > 500);
}

int main(void) {
  const Test tests[] = {
      TEST(integers_keep_their_sign),
      TEST(floats_keep_their_bits),
      TEST(equal_terms_are_one_pointer),
      TEST(a_compound_knows_its_measures),
      TEST(index_keys_ignore_arguments_but_not_values),
      TEST(frames_keep_variables_apart),
      TEST(the_occurs_check_follows_bindings),
      TEST(undo_takes_bindings_back),
      TEST(variables_are_numbered_as_met),
      TEST(deep_terms_need_no_stack),
      TEST(shared_terms_take_their_shared_size),
      TEST(random_terms_unify_as_in_the_textbook),
  };
  return run_tests(tests, COUNT_OF(tests));
}
