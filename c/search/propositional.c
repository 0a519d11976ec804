// Hands a ground forest to the ground optimiser, and reads a derivation off the set that it picks.
// Each edge is an atom and each link a rule; a second forest, of the constraints, derives the
// conflict. A negation is a free assumable that conflicts with what it denies. Penalties become
// assumables too, and each literal gets its least price. That can only make a solution look
// cheaper, so one that replays at the cost found is the cheapest.
#include <stdalign.h>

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
  VECTOR(Cost) prices;        // of the hypotheses, the negations, and the links with penalties
  GroundAtom next_toll;
  bool is_relaxed;
  bool has_choice;
  GroundAtom atom_count;
  Fault fault;
} Translation;

static Cost leafless_cost(const Forest *forest, const Edge *child) {
  return child && !forest->leafy[edge_id(child)] ? child->inside : 0;
}

static Cost toll_of(const Forest *forest, const Link *link) {
  return link->cost + leafless_cost(forest, link->left) + leafless_cost(forest, link->right);
}

static bool is_propositional(const Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    if (forest->leafy[id] && edge_is_leaf(edge) && edge->kind != EDGE_NEGATION &&
        (edge->kind != EDGE_ASSUMED || !term_is_ground(edge->term)))
      return false;
  }
  return true;
}

static GroundAtom atom_of_leaf(const Translation *translation, const Edge *leaf) {
  return (GroundAtom)map_get(&translation->by_literal, map_key(leaf->node), leaf->term).number;
}

static void add_to_body(Translation *translation, const Forest *forest, GroundAtom base,
                        const Edge *child) {
  if (!child || !forest->leafy[edge_id(child)])
    return;
  GroundAtom atom = base + edge_id(child);
  if (edge_is_leaf(child))
    atom = atom_of_leaf(translation, child);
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
      if (toll_of(forest, link) > 0)
        VECTOR_PUSH(translation->pool, translation->bodies, translation->next_toll++);
      add_to_body(translation, forest, base, link->right);
      rule.body_length = translation->bodies.count - rule.body_start;
      VECTOR_PUSH(translation->pool, translation->rules, rule);
      translation->has_choice |= link->next != NULL;
      if (forest == translation->forest)
        VECTOR_PUSH(translation->pool, translation->links, link);
      control_tick(translation->setting->control);
    }
  }
}

static void add_proofs(Translation *translation, const Predicate *predicate, Term literal,
                       Term facts, GroundAtom head) {
  Chart *chart = check_chart(translation->setting, predicate, literal, facts, MOST_CONFLICT_EFFORT);
  if (!chart)
    return;
  Forest *forest = forest_open(chart, false);
  forest_walk(forest);
  add_rules(translation, forest, head);
  forest_close(forest);
  chart_close(chart);
}

static void add_negation(Translation *translation, const Edge *leaf, Term facts,
                         GroundAtom conflict) {
  GroundAtom denied = translation->atom_count++;
  add_proofs(translation, leaf->node, leaf->term, facts, denied);
  VECTOR_PUSH(translation->pool, translation->rules,
              (GroundRule){conflict, translation->bodies.count, 2});
  VECTOR_PUSH(translation->pool, translation->bodies, denied);
  VECTOR_PUSH(translation->pool, translation->bodies, atom_of_leaf(translation, leaf));
}

// What is left out here is still checked on the solution.
static void add_conflicts(Translation *translation, GroundAtom conflict) {
  Setting *setting = translation->setting;
  Unifier unifier;
  unifier_open(&unifier, translation->pool, &setting->store);
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++)
    facts_add(&unifier, translation->hypotheses.all.at[id].mark,
              translation->hypotheses.all.at[id].literal);
  Term facts = facts_close(&unifier);
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    if (check_is_final(setting, setting->scope.constraints.at[i]))
      add_proofs(translation, setting->scope.constraints.at[i], TERM_NIL, facts, conflict);
  for (EdgeId id = 0; id < translation->forest->edges.count; id++) {
    const Edge *leaf = translation->forest->edges.at[id];
    if (leaf->kind == EDGE_NEGATION && term_is_ground(leaf->term) &&
        check_is_monotone(setting, leaf->node))
      add_negation(translation, leaf, facts, conflict);
  }
}

typedef struct {
  Translation *translation;
  size_t bytes;
  void *memory;
} Allocation;

static void allocate_or_fault(void *argument) {
  Allocation *allocation = argument;
  char *memory =
      pool_zeroed(allocation->translation->pool, allocation->bytes + alignof(max_align_t));
  allocation->memory = memory + -(uintptr_t)memory % alignof(max_align_t);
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
  for (GroundAtom id = 0; id < translation->prices.count; id++) {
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

static void find_prices(Translation *translation) {
  const Forest *forest = translation->forest;
  for (HypothesisId id = 0; id < translation->hypotheses.all.count; id++) {
    const Hypothesis *hypothesis = &translation->hypotheses.all.at[id];
    translation->is_relaxed |= hypothesis->least_price != hypothesis->most_price;
    VECTOR_PUSH(translation->pool, translation->prices, hypothesis->least_price);
    map_at(translation->pool, &translation->by_literal, map_key(hypothesis->mark),
           hypothesis->literal)
        ->number = id;
  }
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *leaf = forest->edges.at[id];
    if (leaf->kind != EDGE_NEGATION)
      continue;
    map_at(translation->pool, &translation->by_literal, map_key(leaf->node), leaf->term)->number =
        translation->prices.count;
    VECTOR_PUSH(translation->pool, translation->prices, 0);
  }
  translation->next_toll = translation->prices.count;
  for (EdgeId id = 0; id < forest->edges.count; id++)
    for (const Link *link = forest->edges.at[id]->links; link && forest->leafy[id];
         link = link->next)
      if (toll_of(forest, link) > 0)
        VECTOR_PUSH(translation->pool, translation->prices, toll_of(forest, link));
  translation->is_relaxed |= translation->prices.count > translation->next_toll;
}

// True if it is the cheapest solution, as far as costs go.
static bool shortlist(Translation *translation, Judge *judge, const Derivation *derivation,
                      Cost least) {
  const Forest *forest = translation->forest;
  if (!translation->is_relaxed || (translation->fault == FAULT_TIME && isinf(judge->max_cost))) {
    judge_add(judge, forest, derivation, least);
    return true;
  }
  if (translation->fault != FAULT_NONE || !judge_replays(judge, forest, derivation))
    return false;
  Cost cost = judge->proof->cost;
  if (cost < judge->threshold)
    judge_add(judge, forest, derivation, cost);
  return cost <= least + cost_slack(least);
}

// With one derivation there is nothing to optimise, and a long one spares much memory.
static GroundResult choose_all(const GroundProblem *problem, bool *chosen) {
  Cost cost = 0;
  for (GroundAtom atom = 0; atom < problem->assumable_count; atom++) {
    chosen[atom] = true;
    cost += problem->prices[atom];
  }
  return (GroundResult){GROUND_FINISHED, true, cost, cost};
}

static bool solve(Translation *translation, Judge *judge, uint32_t threads, Cost *lower_bound) {
  hypotheses_find(&translation->hypotheses, translation->forest);
  find_prices(translation);
  GroundAtom goal = translation->prices.count;
  translation->atom_count = goal + 2;
  add_rules(translation, translation->forest, goal);
  bool has_choice = translation->has_choice;
  if (has_choice)
    add_conflicts(translation, goal + 1);
  GroundProblem problem = {.atom_count = translation->atom_count,
                           .assumable_count = goal,
                           .prices = translation->prices.at,
                           .rule_count = translation->rules.count,
                           .rules = translation->rules.at,
                           .bodies = translation->bodies.at,
                           .goal = goal,
                           .conflict = goal + 1};
  bool *chosen = POOL_ARRAY(translation->pool, bool, translation->atom_count);
  GroundHost host = {translation, allocate, should_stop, threads};
  GroundResult result =
      has_choice ? ground_solve(&problem, &host, chosen) : choose_all(&problem, chosen);
  *lower_bound = result.lower_bound;
  bool solved = true;
  if (result.found && result.cost < judge->threshold &&
      (translation->fault == FAULT_NONE || translation->fault == FAULT_TIME))
    solved = shortlist(translation, judge, derive(translation, chosen, goal), result.cost);
  if (translation->fault != FAULT_NONE)
    control_fail(translation->setting->control, translation->fault);
  return solved;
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
