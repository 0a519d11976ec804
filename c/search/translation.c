#include "search/translation.h"

#include <stdalign.h>

#include "chart/check.h"

enum { MOST_CONFLICT_EFFORT = THRESHOLD(2000000, 24) };

static Cost leafless_cost(const Forest *forest, const Edge *child) {
  return child && !forest->leafy[edge_id(child)] ? child->inside : 0;
}

static Cost toll_of(const Forest *forest, const Link *link) {
  return link->cost + leafless_cost(forest, link->left) + leafless_cost(forest, link->right);
}

bool forest_is_propositional(const Forest *forest) {
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    if (forest->leafy[id] && edge_is_leaf(edge) && edge->kind != EDGE_NEGATION &&
        (edge->kind != EDGE_ASSUMED || !term_is_ground(edge->term)))
      return false;
  }
  return true;
}

GroundAtom translation_atom(const Translation *translation, const Edge *leaf) {
  return (GroundAtom)map_get(&translation->by_literal, map_key(leaf->node), leaf->term).number;
}

static void add_to_body(Translation *translation, const Forest *forest, GroundAtom base,
                        const Edge *child) {
  if (!child || !forest->leafy[edge_id(child)])
    return;
  GroundAtom atom = base + edge_id(child);
  if (edge_is_leaf(child))
    atom = translation_atom(translation, child);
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
  translation->lacks_conflicts |= !chart;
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
  VECTOR_PUSH(translation->pool, translation->bodies, translation_atom(translation, leaf));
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
    if (leaf->kind != EDGE_NEGATION || !check_is_monotone(setting, leaf->node))
      continue;
    if (term_is_ground(leaf->term))
      add_negation(translation, leaf, facts, conflict);
    else
      translation->lacks_conflicts = true;
  }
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

Translation *translation_open(const Forest *forest, Pool *pool) {
  Translation *translation = POOL_NEW(pool, Translation);
  *translation = (Translation){forest, forest->chart->setting, .pool = pool};
  hypotheses_find(&translation->hypotheses, forest);
  find_prices(translation);
  translation->goal = translation->prices.count;
  translation->conflict = translation->goal + 1;
  translation->atom_count = translation->conflict + 1;
  add_rules(translation, forest, translation->goal);
  bool has_choice = translation->has_choice;
  translation->lacks_conflicts = !has_choice;
  if (has_choice)
    add_conflicts(translation, translation->conflict);
  translation->has_choice = has_choice;
  return translation;
}

void translation_add_rule(Translation *translation, GroundAtom head, const GroundAtom *body,
                          uint32_t length) {
  VECTOR_PUSH(translation->pool, translation->rules,
              (GroundRule){head, translation->bodies.count, length});
  for (uint32_t i = 0; i < length; i++)
    VECTOR_PUSH(translation->pool, translation->bodies, body[i]);
}

void translation_exclude(Translation *translation, const Exclusion **exclusions) {
  for (HypothesisId id = 0; exclusions && id < translation->hypotheses.all.count; id++)
    for (const Exclusion *set = exclusions[id]; set; set = set->next)
      if (set->members[0] == id)
        translation_add_rule(translation, translation->conflict, set->members, set->count);
}

typedef struct {
  Optimisation *optimisation;
  Control *control;
  Pool *pool;
  size_t bytes;
  void *memory;
} Run;

static void allocate_or_fault(void *argument) {
  Run *run = argument;
  char *memory = pool_zeroed(run->pool, run->bytes + alignof(max_align_t));
  run->memory = memory + -(uintptr_t)memory % alignof(max_align_t);
}

static void poll_or_fault(void *control) { control_poll(control); }

static void *allocate(void *context, size_t bytes) {
  Run *run = context;
  run->bytes = bytes;
  run->memory = NULL;
  Fault fault = control_run(run->control, allocate_or_fault, run);
  if (run->optimisation->fault == FAULT_NONE)
    run->optimisation->fault = fault;
  return run->memory;
}

static bool should_stop(void *context) {
  const Run *run = context;
  Optimisation *optimisation = run->optimisation;
  if (optimisation->fault == FAULT_NONE)
    optimisation->fault = control_run(run->control, poll_or_fault, run->control);
  return optimisation->fault != FAULT_NONE || ++optimisation->polls > optimisation->most_polls;
}

GroundResult translation_solve(const Translation *translation, GroundAtom goal,
                               Optimisation *optimisation, bool *chosen) {
  GroundProblem problem = {.atom_count = translation->atom_count,
                           .assumable_count = translation->prices.count,
                           .prices = translation->prices.at,
                           .rule_count = translation->rules.count,
                           .rules = translation->rules.at,
                           .bodies = translation->bodies.at,
                           .goal = goal,
                           .conflict = translation->conflict};
  Control *control = translation->setting->control;
  Run run = {optimisation, control, .pool = pool_open(control)};
  GroundHost host = {&run, allocate, should_stop, optimisation->threads};
  GroundResult result = ground_solve(&problem, &host, chosen);
  pool_close(run.pool);
  return result;
}
