// Assumptions as leaves of the forest. The chart does not know which proof a leaf will be part of:
// it reuses any leaf, and leaves it to the search to keep only what stands to the left.
#include "chart/deduce.h"
#include "host/arithmetic.h"

// Leaves and the items that may reuse them meet in calls. Ground ones meet under their literal.
#define OF_ALL_LEAVES TERM_ANY_WORDS
#define OF_OPEN_LEAVES TERM_ANY_WORD

static Call *reuse_call(Chart *chart, const Mark *mark, Term key) {
  bool is_new;
  return call_for(chart, &(Call){.subject = mark, .legacy = key}, &is_new);
}

static void offer_for_reuse(Chart *chart, const Mark *mark, Term literal) {
  Edge *leaf = leaf_for(chart, EDGE_REUSED, mark, literal, NO_TERM);
  if (leaf->offered)
    return;
  leaf->offered = true;
  const Term keys[] = {OF_ALL_LEAVES, term_is_ground(literal) ? literal : OF_OPEN_LEAVES};
  for (int i = 0; i < 2; i++) {
    Edge *offer = pool_take(chart->pool, sizeof *offer);
    *offer = (Edge){.call = reuse_call(chart, mark, keys[i]), .node = leaf, .kind = EDGE_OFFER};
    chart_schedule(chart, offer, 0);
  }
}

static Edge *assumed_leaf(Chart *chart, const Mark *mark, Term literal, Term price) {
  Edge *leaf = leaf_for(chart, EDGE_ASSUMED, mark, literal, price);
  if (chart_has(chart, MODE_WORLDS) && !leaf->offered) {
    leaf->offered = true;
    VECTOR_PUSH(chart->pool, chart->assumed, leaf);
  }
  return leaf;
}

void chart_offer_event(Chart *chart, const Mark *mark, Term literal, Term price) {
  if (price != NO_TERM)
    (void)assumed_leaf(chart, mark, literal, price);
  offer_for_reuse(chart, mark, literal);
}

static Term price_of_alternative(Chart *chart, Term module, Term cost) {
  Host *host = chart->setting->host;
  Store *store = &chart->setting->store;
  Number price = evaluate_price(&host->builtins, &chart->unifier, (Ref){cost, 0});
  return isnan(price.value)
             ? host->ask(host, "price_of_alternative",
                         store_compound(store, TERM_TUPLE, 2, (Term[]){module, cost}))
             : number_term(store, price);
}

void add_alternatives(Chart *chart, const Step *step) {
  Setting *setting = chart->setting;
  Ref check = work_ref(chart, term_arg(term_arg(step->goal, 1), 0));
  Term key = resolve_alone(&chart->unifier, ref_arg(check, CHOICE_KEY));
  Term all = resolve_alone(&chart->unifier, ref_arg(check, CHOICE_ALTERNATIVES));
  if (map_at(chart->pool, &chart->choices, key, all)->number++ > 0 ||
      builtins_decide(&setting->host->builtins, &chart->unifier, check) != GOAL_HOLDS)
    return;
  const Mark *mark = scope_mark(&setting->scope, step + 1);
  for (Term rest = all; rest != TERM_NIL; rest = term_arg(rest, 1)) {
    Term alternative = term_arg(rest, 0);
    Term price =
        price_of_alternative(chart, term_arg(check.term, CHOICE_MODULE), term_arg(alternative, 1));
    if (price == TERM_NIL)
      continue;
    Edge *leaf = assumed_leaf(chart, mark,
                              store_compound(&setting->store, term_name(step[1].goal), 2,
                                             (Term[]){key, term_arg(alternative, 0)}),
                              price);
    // One alternative twice would be one event, and lose its second share.
    if (leaf->listed_in == all)
      (void)setting->host->ask(setting->host, "repeated_alternative", all);
    leaf->listed_in = all;
    control_tick(setting->control);
  }
}

// A literal of probability 0 has [] for its price.
void process_assumption(Chart *chart, Edge *item) {
  Unifier *unifier = &chart->unifier;
  const Node *node = item->node;
  work_load(chart, item);
  if (deref(unifier, work_ref(chart, node->step->price)).term == TERM_NIL)
    return;
  if (node->mark->is_non_terminal && !node->step->declared) {
    Ref literal = work_ref(chart, node->step->goal);
    Term words = deref(unifier, ref_arg(literal, term_arity(literal.term) - 2)).term;
    if (words == TERM_NIL || term_is_cons(words))
      scope_note_assumed_phrase(&chart->setting->scope);
  }
  if (chart_has(chart, MODE_SETS)) {
    assume_into_set(chart, item);
    return;
  }
  Ref instance = work_ref(chart, node->step->goal);
  Term literal = resolve_alone(unifier, instance);
  Term price = resolve_alone(unifier, work_ref(chart, node->step->price));
  if (waits_for_toll(chart, item, literal, price))
    return;
  if (may_reuse(chart, node->mark) && !node->step->declared) {
    // A goal that Prolog runs on a reused leaf would not see what later steps bind in the
    // assumption. Sets carry those bindings.
    if (!term_is_ground(literal) && chart->setting->scope.traits & TRAIT_IMPURE &&
        !chart_has(chart, MODE_WORLDS))
      chart_give_up(chart, MODE_SETS);
    offer_for_reuse(chart, node->mark, literal);
  }
  hold_variables(chart, instance);
  work_take_leaf(chart, assumed_leaf(chart, node->mark, literal, price), instance);
  (void)run_steps(chart, node->after);
}

static void reuse_facts(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Term literal = resolve_alone(&chart->unifier, work_ref(chart, step_literal(node->step)));
  FactCursor cursor = facts_like(chart->facts, node->mark, literal);
  for (Term fact; (fact = next_fact(chart->facts, &cursor)) != NO_TERM;)
    resume_reuse(chart, item, leaf_for(chart, EDGE_REUSED, node->mark, fact, NO_TERM));
}

// In a world, a ground literal that is only declared needs no other call to price it.
static bool needs_events(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Term literal = resolve_alone(&chart->unifier, work_ref(chart, step_literal(node->step)));
  bool is_ground = term_is_ground(literal);
  chart->has_open_leaves |= !is_ground;
  if (!node->mark->annotated || (!is_ground && chart->is_at_constraints))
    return !is_ground;
  Edge *leaf = leaf_for(chart, EDGE_REUSED, node->mark, literal, NO_TERM);
  if (!leaf->popped)
    VECTOR_PUSH(chart->pool, chart->bare, leaf);
  return leaf->popped = true;
}

static void wait_for_leaves(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const Waiter waiter = {.item = item, .owner = item->call};
  work_load(chart, item);
  Term literal = resolve_alone(&chart->unifier, work_ref(chart, step_literal(node->step)));
  if (term_is_ground(literal))
    wait_for(chart, reuse_call(chart, node->mark, literal), &waiter);
  wait_for(chart,
           reuse_call(chart, node->mark, term_is_ground(literal) ? OF_OPEN_LEAVES : OF_ALL_LEAVES),
           &waiter);
}

static void suppose(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Ref instance = work_ref(chart, step_literal(node->step));
  Term literal = resolve_alone(&chart->unifier, instance);
  Term price = step_assumes(node->step) ? price_of_step(chart, node->step) : TERM_NIL;
  if (chart->client->suppose(chart, node->mark, literal, price == TERM_NIL ? NO_TERM : price)) {
    hold_variables(chart, instance);
    work_take_leaf(chart, assumed_leaf(chart, node->mark, literal, price), instance);
    (void)run_steps(chart, node->after);
  }
  wait_for_leaves(chart, item);
}

void process_reuse(Chart *chart, Edge *item) {
  if (chart->client->suppose)
    suppose(chart, item);
  if (chart->facts)
    reuse_facts(chart, item);
  else if (chart_has(chart, MODE_SETS))
    reuse_from_set(chart, item);
  else if (!chart_has(chart, MODE_WORLDS) || needs_events(chart, item))
    wait_for_leaves(chart, item);
}

void resume_reuse(Chart *chart, Edge *item, Edge *leaf) {
  const Node *node = item->node;
  work_load(chart, item);
  chart->effort += 1 + term_depth(leaf->term); // also where it fails, as most do
  Ref copy = ref_new(&chart->unifier, leaf->term);
  if (!unify(&chart->unifier, work_ref(chart, step_literal(node->step)), copy))
    return;
  chart->has_reused |= !chart->facts && !chart_has(chart, MODE_WORLDS);
  hold_variables(chart, copy);
  chart->work.right = leaf;
  chart->work.right_frame = copy.frame;
  (void)run_steps(chart, node->after);
}

void process_dif(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Ref pair = work_ref(chart, node->step->operands);
  Term resolved = resolve_alone(&chart->unifier, pair);
  work_take_leaf(chart, leaf_for(chart, EDGE_DIF, NULL, resolved, NO_TERM), pair);
  difs_add(&chart->unifier, &chart->difs, pair);
  (void)run_steps(chart, node->after);
}
