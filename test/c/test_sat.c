// The clause learner of c/sat, against trying every assignment.
#include "sat/sat.h"
#include "unit.h"

enum { ATOMS = 12, MOST_CLAUSES = 70, WIDTH = 3, CASES = 400 };

typedef struct {
  Literal clauses[MOST_CLAUSES][WIDTH];
  uint32_t count;
  Cost weights[ATOMS];
} Formula;

static Formula random_formula(uint64_t *seed) {
  Formula formula = {.count = 25 + random_below(seed, MOST_CLAUSES - 25)};
  for (uint32_t i = 0; i < formula.count; i++)
    for (uint32_t j = 0; j < WIDTH; j++)
      formula.clauses[i][j] = random_below(seed, 2 * ATOMS);
  for (AtomId atom = 0; atom < ATOMS; atom++)
    formula.weights[atom] = random_below(seed, 9);
  return formula;
}

static bool set_has(uint32_t set, Literal literal) {
  return (set >> atom_of(literal) & 1) != is_negative(literal);
}

static bool is_model(const Formula *formula, uint32_t set, Literals assumed, Cost bound) {
  bool holds = true;
  for (uint32_t i = 0; i < formula->count && holds; i++)
    holds = set_has(set, formula->clauses[i][0]) || set_has(set, formula->clauses[i][1]) ||
            set_has(set, formula->clauses[i][2]);
  for (uint32_t i = 0; i < assumed.count; i++)
    holds &= set_has(set, assumed.at[i]);
  for (AtomId atom = 0; atom < ATOMS; atom++)
    bound -= set >> atom & 1 ? formula->weights[atom] : 0;
  return holds && bound >= 0;
}

static uint32_t count_models(const Formula *formula, Literals assumed, Cost bound) {
  uint32_t count = 0;
  for (uint32_t set = 0; set < 1 << ATOMS; set++)
    count += is_model(formula, set, assumed, bound);
  return count;
}

static Sat *solver_of(Pool *pool, const Formula *formula) {
  Sat *sat = sat_open(pool, ATOMS);
  for (uint32_t i = 0; i < formula->count; i++)
    sat_add(sat, formula->clauses[i], WIDTH);
  return sat;
}

static bool find_model(Sat *sat, uint64_t *seed, uint32_t *set) {
  while (sat_settle(sat)) {
    AtomId open = sat_most_active(sat);
    *set = 0;
    for (AtomId atom = 0; atom < sat->vars.count; atom++) {
      open = open == NO_ATOM && sat_is_open(sat, positive(atom)) ? atom : open;
      *set |= (uint32_t)(atom < ATOMS && sat_holds(sat, positive(atom))) << atom % ATOMS;
    }
    if (open == NO_ATOM)
      return true;
    sat_decide(sat, positive(open) + random_below(seed, 2));
  }
  return false;
}

static uint32_t list_models(Sat *sat, uint64_t *seed, const Formula *formula, Cost bound) {
  uint32_t count = 0;
  for (uint32_t set; find_model(sat, seed, &set); count++) {
    Literal other[ATOMS];
    EXPECT(is_model(formula, set, (Literals){0}, bound));
    for (AtomId atom = 0; atom < ATOMS; atom++)
      other[atom] = positive(atom) + (set >> atom & 1);
    sat_add(sat, other, ATOMS);
  }
  return count;
}

static void every_model_is_found_once(Pool *pool) {
  for (uint64_t number = 0, seed = 1; number < CASES; number++) {
    Formula formula = random_formula(&seed);
    EXPECT(list_models(solver_of(pool, &formula), &seed, &formula, COST_INFINITE) ==
           count_models(&formula, (Literals){0}, COST_INFINITE));
  }
}

static void a_budget_leaves_the_cheap_models(Pool *pool) {
  for (uint64_t number = 0, seed = 2; number < CASES; number++) {
    Formula formula = random_formula(&seed);
    Sat *sat = solver_of(pool, &formula);
    sat_set_budget(sat, 0, formula.weights, ATOMS, 0);
    sat_renew_guard(sat);
    sat->bound = 10.5 + random_below(&seed, 20);
    EXPECT(list_models(sat, &seed, &formula, sat->bound) ==
           count_models(&formula, (Literals){0}, sat->bound));
  }
}

static void a_core_has_no_model(Pool *pool) {
  uint32_t cores = 0;
  for (uint64_t number = 0, seed = 3; number < CASES; number++) {
    Formula formula = random_formula(&seed);
    Sat *sat = solver_of(pool, &formula);
    Literal assumed[4];
    for (AtomId atom = 0; atom < COUNT_OF(assumed); atom++)
      assumed[atom] = positive(atom) + random_below(&seed, 2);
    sat_assume(sat, assumed, COUNT_OF(assumed));
    uint32_t set;
    bool is_found = find_model(sat, &seed, &set);
    EXPECT(is_found == (count_models(&formula, (Literals){assumed, 4, 4}, COST_INFINITE) > 0));
    if (!is_found && !sat->is_unsatisfiable && ++cores > 0)
      EXPECT(count_models(&formula, sat->core, COST_INFINITE) == 0);
  }
  EXPECT(cores > CASES / 10);
}

static void at_most_one_holds(Pool *pool) {
  for (uint32_t count = 1; count <= ATOMS; count++) {
    Sat *sat = sat_open(pool, ATOMS);
    Literal literals[ATOMS];
    uint64_t seed = count;
    for (AtomId atom = 0; atom < ATOMS; atom++)
      literals[atom] = positive(atom);
    sat_add_at_most_one(sat, literals, count);
    EXPECT(list_models(sat, &seed, &(Formula){0}, COST_INFINITE) == (count + 1) << (ATOMS - count));
  }
}

int main(void) {
  FEWEST_LEARNT = 8;
  const Test tests[] = {TEST(every_model_is_found_once), TEST(a_budget_leaves_the_cheap_models),
                        TEST(a_core_has_no_model), TEST(at_most_one_holds)};
  return run_tests(tests, COUNT_OF(tests));
}
