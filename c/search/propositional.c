// Hands a ground forest to the ground optimiser, and reads a derivation off the set that it picks.
// Each edge is an atom and each link a rule; a second forest, of the constraints, derives the
// conflict.
#include "chart/check.h"
#include "ground/ground.h"
#include "search/explore.h"

enum { MOST_CONFLICT_EFFORT = 2000000 };

typedef struct {
  const Forest *forest;
  Setting *setting;
  Pool *pool;
  Hypotheses hypotheses;
  Map by_literal;
  VECTOR(GroundRule) rules;
  VECTOR(GroundAtom) bodies;
  VECTOR(const Link *) links; // of the goal's rules, which come first
  GroundAtom atom_count;
  Fault fault;
} Translation;

static bool is_free(const Forest *forest, const Edge *child) {
  return !child || forest->leafy[edge_id(child)] || child->inside == 0;
}

static bool is_propositional(const Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    if (!forest->leafy[id])
      continue;
    if (edge_is_leaf(edge) && (edge->kind != EDGE_ASSUMED || !term_is_ground(edge->term)))
      return false;
    for (const Link *link = edge->links; link; link = link->next)
      if (link->cost != 0 || !is_free(forest, link->left) || !is_free(forest, link->right))
        return false;
  }
  return true;
}

static void add_to_body(Translation *translation, const Forest *forest, GroundAtom base,
                        const Edge *child) {
  if (!child || !forest->leafy[edge_id(child)])
    return;
  GroundAtom atom = base + edge_id(child);
  if (edge_is_leaf(child))
    atom = (GroundAtom)map_get(&translation->by_literal, map_key(leaf_mark(child)), child->term)
               .number;
  VECTOR_PUSH(translation->pool, translation->bodies, atom);
}

static void add_rules(Translation *translation, const Forest *forest, GroundAtom top) {
  GroundAtom base = translation->atom_count;
  translation->atom_count += forest->edges.count;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    if (!forest->leafy[id] && edge != forest->top)
      continue;
    for (const Link *link = edge->links; link; link = link->next) {
      GroundRule rule = {edge == forest->top ? top : base + id, translation->bodies.count, 0};
      add_to_body(translation, forest, base, link->left);
      add_to_body(translation, forest, base, link->right);
      rule.body_length = translation->bodies.count - rule.body_start;
      VECTOR_PUSH(translation->pool, translation->rules, rule);
      if (forest == translation->forest)
        VECTOR_PUSH(translation->pool, translation->links, link);
      control_tick(translation->setting->control);
    }
  }
}

// A constraint that is left out here is still checked on the solution.
static void add_conflicts(Translation *translation, GroundAtom conflict) {
  Setting *setting = translation->setting;
  Unifier unifier;
  unifier_open(&unifier, translation->pool, &setting->store);
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++)
    facts_add(&unifier, translation->hypotheses.all.at[id].mark,
              translation->hypotheses.all.at[id].literal);
  Term facts = facts_close(&unifier);
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++) {
    const Predicate *constraint = setting->scope.constraints.at[i];
    Chart *chart = check_is_final(setting, constraint)
                       ? check_chart(setting, constraint, facts, MOST_CONFLICT_EFFORT)
                       : NULL;
    if (!chart)
      continue;
    Forest *forest = forest_open(chart, false);
    forest_walk(forest);
    add_rules(translation, forest, conflict);
    forest_close(forest);
    chart_close(chart);
  }
}

typedef struct {
  Translation *translation;
  size_t bytes;
  void *memory;
} Allocation;

static void allocate_or_fault(void *argument) {
  Allocation *allocation = argument;
  allocation->memory = pool_zeroed(allocation->translation->pool, allocation->bytes);
}

static void poll_or_fault(void *control) { control_poll(control); }

// The optimiser has threads to stop, so faults wait until it has returned.
static void *allocate(void *context, size_t bytes) {
  Allocation allocation = {context, bytes, NULL};
  Translation *translation = context;
  Fault fault = control_run(translation->setting->control, allocate_or_fault, &allocation);
  translation->fault = translation->fault ? translation->fault : fault;
  return allocation.memory;
}

static bool should_stop(void *context) {
  Translation *translation = context;
  Control *control = translation->setting->control;
  if (!translation->fault)
    translation->fault = control_run(control, poll_or_fault, control);
  return translation->fault != FAULT_NONE;
}

typedef struct Waiting {
  uint32_t rule;
  struct Waiting *next;
} Waiting;

typedef struct {
  Translation *translation;
  Derivation *of_atom;
  bool *holds;
  uint32_t *missing;
  VECTOR(GroundAtom) fresh;
} Support;

static void fire(Support *support, uint32_t number) {
  const Translation *translation = support->translation;
  const GroundRule *rule = &translation->rules.at[number];
  const Link *link = translation->links.at[number];
  if (support->holds[rule->head])
    return;
  Derivation *derivation = &support->of_atom[rule->head];
  const GroundAtom *body = translation->bodies.at;
  derivation->link = link;
  if (link->left && translation->forest->leafy[edge_id(link->left)])
    derivation->left = &support->of_atom[body[rule->body_start]];
  if (link->right && translation->forest->leafy[edge_id(link->right)])
    derivation->right = &support->of_atom[body[rule->body_start + rule->body_length - 1]];
  support->holds[rule->head] = true;
  VECTOR_PUSH(translation->pool, support->fresh, rule->head);
}

// Forward chaining from the chosen set, where each atom keeps the first rule that gives it.
static const Derivation *derive(Translation *translation, bool *holds, GroundAtom goal) {
  Pool *pool = translation->pool;
  Support support = {translation,
                     POOL_ARRAY(translation->forest->pool, Derivation, translation->atom_count),
                     .missing = POOL_ARRAY(pool, uint32_t, translation->links.count)};
  support.holds = holds;
  Waiting **waiting = POOL_ARRAY(pool, Waiting *, translation->atom_count);
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++) {
    support.of_atom[id].joins = id;
    if (holds[id])
      VECTOR_PUSH(pool, support.fresh, id);
  }
  for (uint32_t number = 0; number < translation->links.count; number++) {
    const GroundRule *rule = &translation->rules.at[number];
    support.missing[number] = rule->body_length;
    for (uint32_t i = 0; i < rule->body_length; i++) {
      Waiting **list = &waiting[translation->bodies.at[rule->body_start + i]];
      Waiting *added = pool_take(pool, sizeof *added);
      *added = (Waiting){number, *list};
      *list = added;
    }
    if (rule->body_length == 0)
      fire(&support, number);
  }
  for (uint32_t i = 0; i < support.fresh.count; i++)
    for (const Waiting *rule = waiting[support.fresh.at[i]]; rule; rule = rule->next)
      if (--support.missing[rule->rule] == 0)
        fire(&support, rule->rule);
  return &support.of_atom[goal];
}

// NULL if some literal has two prices.
static Cost *find_prices(Translation *translation) {
  Cost *prices = POOL_ARRAY(translation->pool, Cost, translation->hypotheses.all.count);
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++) {
    const Hypothesis *hypothesis = &translation->hypotheses.all.at[id];
    if (hypothesis->least_price != hypothesis->most_price)
      return NULL;
    prices[id] = hypothesis->least_price;
    map_at(translation->pool, &translation->by_literal, map_key(hypothesis->mark),
           hypothesis->literal)
        ->number = id;
  }
  return prices;
}

static bool solve(Translation *translation, Judge *judge, uint32_t threads, Cost *lower_bound) {
  const Forest *forest = translation->forest;
  hypotheses_find(&translation->hypotheses, forest);
  const Cost *prices = find_prices(translation);
  if (!prices)
    return false;
  GroundAtom goal = translation->hypotheses.all.count;
  translation->atom_count = goal + 2;
  add_rules(translation, forest, goal);
  add_conflicts(translation, goal + 1);
  GroundProblem problem = {
      translation->atom_count, goal, prices,  translation->rules.count, translation->rules.at,
      translation->bodies.at,  goal, goal + 1};
  bool *chosen = POOL_ARRAY(translation->pool, bool, translation->atom_count);
  GroundResult result =
      ground_solve(&problem, &(GroundHost){translation, allocate, should_stop, threads}, chosen);
  *lower_bound = result.lower_bound;
  if (result.found && result.cost < judge->threshold &&
      (translation->fault == FAULT_NONE || translation->fault == FAULT_TIME))
    judge_add(judge, forest, derive(translation, chosen, goal), result.cost);
  if (translation->fault != FAULT_NONE)
    control_fail(translation->setting->control, translation->fault);
  return true;
}

bool explore_ground(Judge *judge, const Forest *forest, uint32_t threads, Cost *lower_bound) {
  if (!is_propositional(forest))
    return false;
  Setting *setting = forest->chart->setting;
  Translation translation = {forest, setting, pool_open(setting->control), .fault = FAULT_NONE};
  bool solved = solve(&translation, judge, threads, lower_bound);
  pool_close(translation.pool);
  return solved;
}
