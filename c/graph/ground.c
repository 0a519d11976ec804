#include "graph/ground.h"

#include "graph/family.h"

#include "chart/values.h"
#include "check/check.h"

// What an atom stands for.
typedef struct {
  Edge *edge;
  const Call *call; // without an edge, the atom stands for any answer to this call
  Term values;      // of the edge's variables; NO_TERM where they do not matter
} Origin;

typedef struct {
  Grounding *grounding;
  Pool *pool;
  Chart *chart;
  Setting *setting;
  Unifier unifier;
  VECTOR(Origin) origins; // by atom
  Map atoms;              // one past each, by its origin, unless that is the number of its edge
  Map events;             // one past each, by mark and literal
  Map families;
  Term unbound; // an event that no proof has bound
} Grounder;

static AtomId new_atom(Grounder *grounder, AtomKind kind, Origin origin) {
  VECTOR_PUSH(grounder->pool, grounder->origins, origin);
  Atom atom = {.kind = kind};
  if (origin.edge && chart_has(grounder->chart, MODE_WORLDS))
    atom.family = family_of(grounder->pool, &grounder->families, origin.edge);
  return graph_add_atom(grounder->grounding->pool, &grounder->grounding->graph, atom);
}

static AtomId atom_for(Grounder *grounder, Origin origin) {
  if (origin.edge && origin.values == NO_TERM) {
    if (origin.edge->number == 0)
      origin.edge->number = new_atom(grounder, ATOM_DERIVED, origin) + 1;
    return origin.edge->number - 1;
  }
  uint64_t key = origin.edge ? map_key(origin.edge) : map_key(origin.call);
  MapValue *known = map_at(grounder->pool, &grounder->atoms, key, origin.values);
  if (known->number == 0)
    known->number = new_atom(grounder, ATOM_DERIVED, origin) + 1;
  return (AtomId)known->number - 1;
}

static void refuse(Grounder *grounder, const char *topic, uint32_t count, const Term *culprits) {
  Host *host = grounder->setting->host;
  (void)host->ask(host, topic,
                  store_compound(&grounder->setting->store, TERM_TUPLE, count, culprits));
}

static bool is_same_price(Term one, Term other) {
  if (price_is_name(one) || price_is_name(other))
    return one == other;
  return fabs(term_number(one) - term_number(other)) <= cost_slack(1 + term_number(one));
}

// An event that is only ever reused has no price, and is false.
static AtomId event_for(Grounder *grounder, const Mark *mark, Term literal, Term price) {
  Grounding *grounding = grounder->grounding;
  MapValue *known = map_at(grounder->pool, &grounder->events, map_key(mark), literal);
  if (known->number == 0) {
    AtomId atom = new_atom(grounder, ATOM_HYPOTHESIS, (Origin){0});
    VECTOR_PUSH(grounding->pool, grounding->events, (Event){mark, literal, price, atom});
    known->number = grounding->events.count;
  }
  Event *event = &grounding->events.at[known->number - 1];
  if (event->price == NO_TERM)
    event->price = price;
  else if (price != NO_TERM && !is_same_price(event->price, price))
    refuse(grounder, "two_prices", 3, (Term[]){literal, event->price, price});
  return event->atom;
}

static void push_literal(Grounder *grounder, Literal literal) {
  VECTOR_PUSH(grounder->grounding->pool, grounder->grounding->graph.bodies, literal);
}

// The variables of a constraint range over the events, so it has no use for an unbound one.
static bool push_event(Grounder *grounder, const Edge *leaf, Term literal) {
  if (term_is_ground(literal))
    push_literal(grounder, positive(event_for(grounder, leaf->node, literal, leaf->position)));
  else if (grounder->chart->is_at_constraints)
    return false;
  else if (leaf->kind == EDGE_ASSUMED || grounder->unbound == NO_TERM)
    grounder->unbound = literal;
  return true;
}

static bool is_free_step(const Edge *edge) {
  const Link *link = edge->links;
  return link && !link->next && !link->clause && link->cost == 0;
}

// In a world it does not matter how often a literal can be proved.
static bool holds_in_every_world(const Chart *chart, const Edge *edge) {
  if (edge->kind != EDGE_ANSWER || !chart_has(chart, MODE_WORLDS) || edge->call->by_prolog)
    return false;
  const Predicate *predicate = edge->call->subject;
  return !(predicate->traits &
           (TRAIT_TESTS | TRAIT_INDIRECT | TRAIT_PENALTIES | TRAIT_READS_LATTICE)) &&
         edge->call->position == NO_TERM &&
         !scope_reaches_assumable(&chart->setting->scope, predicate);
}

static bool adds_nothing(const Chart *chart, const Edge *edge) {
  return !edge || holds_in_every_world(chart, edge) ||
         (is_free_step(edge) && !edge->links->left && !edge->links->right);
}

// Such steps have bound some variables, and mean no more. NULL if nothing else is left.
static Edge *before_idle_steps(const Chart *chart, Edge *edge) {
  while (edge && is_free_step(edge) && adds_nothing(chart, edge->links->right))
    edge = edge->links->left;
  return edge && holds_in_every_world(chart, edge) ? NULL : edge;
}

// False if it cannot hold.
static bool push_child(Grounder *grounder, Edge *child, Term values) {
  if (!grounder->chart->has_open_leaves) {
    child = before_idle_steps(grounder->chart, child);
    if (child && child->kind == EDGE_ITEM && is_free_step(child) &&
        !edge_is_leaf(child->links->right) &&
        !before_idle_steps(grounder->chart, child->links->left))
      child = child->links->right;
  }
  if (!child)
    return true;
  if (!edge_is_leaf(child)) {
    push_literal(grounder, positive(atom_for(grounder, (Origin){child, .values = values})));
    return true;
  }
  Term term = instance_of(&grounder->unifier, child->term, values);
  if (edge_is_assumption(child) || child->kind == EDGE_PARAM)
    return push_event(grounder, child, term);
  if (child->kind != EDGE_NEGATION)
    return true;
  if (!chart_has(grounder->chart, MODE_WORLDS))
    return !check_proves(grounder->setting, child->node, term,
                         grounder->setting->store.empty_tuple);
  const Call *call = chart_pose(grounder->chart, (Question){child->node, term});
  push_literal(grounder, negative(atom_for(grounder, (Origin){.call = call})));
  return true;
}

static bool push_children(Grounder *grounder, const Link *link, Term values) {
  ChildValues given = {NO_TERM, NO_TERM};
  unifier_reset(&grounder->unifier);
  if (grounder->chart->has_open_leaves)
    given = values_of_children(&grounder->unifier, link, values);
  return (!link->left || push_child(grounder, link->left, given.left)) &&
         (!link->right || push_child(grounder, link->right, given.right));
}

// With nothing assumed, a constraint that holds rules out each proof that draws on its module.
static bool is_inconsistent(Grounder *grounder, const Link *link) {
  const Predicate *constraint = link->clause ? link->clause->predicate->constraint : NULL;
  return constraint && !chart_has(grounder->chart, MODE_WORLDS) &&
         check_proves(grounder->setting, constraint, TERM_NIL,
                      grounder->setting->store.empty_tuple);
}

static void add_link(Grounder *grounder, AtomId head, const Link *link, Term values) {
  Grounding *grounding = grounder->grounding;
  Params *params = &grounder->setting->params;
  uint32_t start = grounding->graph.bodies.count;
  if (is_inconsistent(grounder, link) || !push_children(grounder, link, values)) {
    grounding->graph.bodies.count = start;
    return;
  }
  bool is_merged = link->clause && (!link->left || link->left->kind != EDGE_ITEM);
  bool pays_param = is_merged && link->clause->param != NO_TERM;
  if (pays_param && param_is_unknown(params, link->clause->param)) {
    Term name = param_price(params, link->clause->param);
    push_literal(grounder, positive(event_for(grounder, NULL, name, name)));
  }
  grounding->has_penalties |=
      link->cost != 0 || pays_param || (link->right && link->right->kind == EDGE_PARAM);
  graph_add_rule(grounding->pool, &grounding->graph, head, link->cost);
}

static void add_use(Grounder *grounder, AtomId head, Origin origin) {
  push_literal(grounder, positive(atom_for(grounder, origin)));
  graph_add_rule(grounder->grounding->pool, &grounder->grounding->graph, head, 0);
}

static void add_rules(Grounder *grounder, AtomId head) {
  Origin origin = grounder->origins.at[head];
  for (const Link *link = origin.edge ? origin.edge->links : NULL; link; link = link->next)
    add_link(grounder, head, link, origin.values);
  for (uint32_t i = 0; origin.call && i < origin.call->answers.count; i++)
    add_use(grounder, head, (Origin){.edge = ((const Answer *)origin.call->answers.at)[i].edge});
}

// The values for the variables of `general` that make it `answer`, or NO_TERM.
static Term match_answer(Grounder *grounder, Term general, Term answer) {
  Unifier *unifier = &grounder->unifier;
  unifier_reset(unifier);
  Ref pattern = ref_new(unifier, general);
  Ref instance = ref_new(unifier, answer);
  for (uint32_t i = 0; i < tuple_width(general); i++)
    if (!unify(unifier, ref_arg(pattern, i), ref_arg(instance, i)))
      return NO_TERM;
  Term difs = term_name(general) == TERM_CONDITIONAL_TUPLE ? term_arg(general, tuple_width(general))
                                                           : TERM_NIL;
  for (uint32_t i = 0; i < term_arity(difs); i++) {
    Ref pair = {term_arg(difs, i), pattern.frame};
    if (unifier_compare(unifier, ref_arg(pair, 0), ref_arg(pair, 1)) != TERMS_APART)
      return NO_TERM;
  }
  if (resolve_alone(unifier, instance) != answer)
    return NO_TERM;
  for (Variable v = 0; v < term_variable_count(general); v++)
    cell_push(unifier, resolve(unifier, slot_ref(pattern.frame + v)));
  resolve_end(unifier);
  return cells_close(unifier, TERM_TUPLE, 0);
}

// An instance is also proved by each answer that is more general.
static void add_instances(Grounder *grounder) {
  const Chart *chart = grounder->chart;
  VECTOR(Edge *) general = {0};
  for (uint32_t i = 0; i < chart->answers.count; i++)
    if (!term_is_ground(chart->answers.at[i]->term))
      VECTOR_PUSH(grounder->pool, general, chart->answers.at[i]);
  for (uint32_t i = 0; i < chart->answers.count; i++) {
    Edge *answer = chart->answers.at[i];
    AtomId atom = new_atom(grounder, ATOM_DERIVED, (Origin){0});
    VECTOR_PUSH(grounder->grounding->pool, grounder->grounding->instances,
                (GoalInstance){answer->term, atom});
    add_use(grounder, atom, (Origin){.edge = answer});
    for (uint32_t j = 0; j < general.count; j++, control_tick(grounder->pool->control)) {
      Term values = general.at[j] == answer
                        ? NO_TERM
                        : match_answer(grounder, general.at[j]->term, answer->term);
      if (values != NO_TERM)
        add_use(grounder, atom, (Origin){general.at[j], .values = values});
    }
  }
}

static void add_roots(Grounder *grounder, const Predicate *evidence) {
  Chart *chart = grounder->chart;
  Grounding *grounding = grounder->grounding;
  const Scope *scope = &grounder->setting->scope;
  for (uint32_t i = 0; i < chart->assumed.count; i++) {
    const Edge *leaf = chart->assumed.at[i];
    if (term_is_ground(leaf->term))
      (void)event_for(grounder, leaf->node, leaf->term, leaf->position);
  }
  grounding->graph.goal = atom_for(grounder, (Origin){.call = chart->root});
  grounding->graph.conflict = new_atom(grounder, ATOM_DERIVED, (Origin){0});
  grounding->evidence =
      evidence ? atom_for(grounder, (Origin){.call = chart_ask(chart, evidence, NO_TERM)})
               : NO_ATOM;
  if (!chart_has(chart, MODE_WORLDS))
    return;
  for (uint32_t i = 0; i < scope->constraints.count && chart->is_at_constraints; i++)
    if (scope->constraints.at[i]->module != grounder->setting->host->choice_module)
      add_use(grounder, grounding->graph.conflict,
              (Origin){.call = chart_pose(chart, (Question){scope->constraints.at[i], TERM_NIL})});
  add_instances(grounder);
}

static void refuse_negative_cycle(Grounder *grounder) {
  const Grounding *grounding = grounder->grounding;
  const Components *components = &grounding->index.components;
  uint32_t cycle = 0;
  for (RuleId rule = 0; rule < grounding->graph.rules.count; rule++)
    EACH_LITERAL(literal, &grounding->graph, rule)
      if (is_negative(*literal) && components->of_node[atom_of(*literal)] ==
                                       components->of_node[head_of(&grounding->graph, rule)])
        cycle = components->of_node[atom_of(*literal)];
  Predicates named = {0};
  Map is_named = {0};
  EACH_MEMBER(atom, components, cycle) {
    const Edge *edge = grounder->origins.at[*atom].edge;
    if (edge && map_at(grounder->pool, &is_named, map_key(edge->call->subject), 0)->number++ == 0)
      VECTOR_PUSH(grounder->pool, named, (const Predicate *)edge->call->subject);
  }
  grounder->setting->host->refuse_cycle(grounder->setting->host, named.at, named.count);
}

static void finish(Grounder *grounder) {
  Grounding *grounding = grounder->grounding;
  if (grounder->unbound != NO_TERM)
    refuse(grounder, "unbound_event", 1, &grounder->unbound);
  grounding->index = graph_index(grounding->pool, &grounding->graph);
  if (grounding->index.has_negative_cycle)
    refuse_negative_cycle(grounder);
}

// A literal that is called without its price gets the one that the program states elsewhere, so
// that no result depends on which place is reached first. True if the chart has more to do.
static bool price_bare_literals(Chart *chart) {
  Setting *setting = chart->setting;
  bool has_news = false;
  Map is_priced = {0};
  for (uint32_t i = 0; i < chart->assumed.count && chart->bare.count > 0; i++)
    map_at(chart->pool, &is_priced, map_key(chart->assumed.at[i]->node), 0)->number = true;
  while (chart->bare.count > 0) {
    const Edge *leaf = VECTOR_POP(chart->bare);
    if (leaf->offered)
      continue;
    Term reached = integer_term((int64_t)map_get(&is_priced, map_key(leaf->node), 0).number);
    Term question = store_compound(&setting->store, TERM_TUPLE, 3,
                                   (Term[]){leaf_mark(leaf)->module, leaf->term, reached});
    for (Term rest = setting->host->ask(setting->host, "stated_prices", question); rest != TERM_NIL;
         rest = term_arg(rest, 1), has_news = true)
      chart_offer_event(chart, leaf->node, term_arg(term_arg(rest, 0), 0),
                        term_arg(term_arg(rest, 0), 1));
  }
  return has_news;
}

// The walk asks for the constraints, and for negated goals as their proofs bind them. What the
// chart then derives may give new links to any edge, so the walk begins again.
static Grounding *ground_so_far(Chart *chart, const Predicate *evidence) {
  Control *control = chart->setting->control;
  if (evidence)
    (void)chart_ask(chart, evidence, NO_TERM);
  while (chart_run(chart, UINT64_MAX, false) == CHART_FULL) {
    if (price_bare_literals(chart))
      continue;
    Pool *pool = pool_open(control);
    Grounding *grounding = POOL_NEW(pool, Grounding);
    Grounder grounder = {grounding, pool_open(control), chart, .setting = chart->setting};
    grounding->pool = pool;
    unifier_open(&grounder.unifier, grounder.pool, &chart->setting->store);
    add_roots(&grounder, evidence);
    bool is_full = chart->unpredicted.count == 0;
    for (AtomId atom = 0; is_full && atom < grounder.origins.count; atom++)
      add_rules(&grounder, atom);
    is_full = chart->unpredicted.count == 0 && chart_is_valid(chart);
    if (is_full)
      finish(&grounder);
    for (AtomId atom = 0; atom < grounder.origins.count; atom++)
      if (grounder.origins.at[atom].edge)
        grounder.origins.at[atom].edge->number = 0;
    pool_close(grounder.pool);
    if (is_full)
      return grounding;
    pool_close(pool);
  }
  return NULL;
}

static bool has_own_constraints(const Setting *setting) {
  for (uint32_t i = 0; i < setting->scope.constraints.count; i++)
    if (setting->scope.constraints.at[i]->module != setting->host->choice_module)
      return true;
  return false;
}

Grounding *ground(Chart *chart, const Predicate *evidence) {
  Grounding *grounding = ground_so_far(chart, evidence);
  if (!grounding)
    return NULL;
  uint32_t own_events = 0;
  for (uint32_t i = 0; i < grounding->events.count; i++)
    own_events += grounding->events.at[i].mark != NULL;
  if (chart_has(chart, MODE_WORLDS) && has_own_constraints(chart->setting)) {
    for (const Event *event = grounding->events.at;
         event < grounding->events.at + grounding->events.count; event++)
      if (event->mark && event->mark->watched)
        chart_offer_event(chart, event->mark, event->literal, event->price);
    pool_close(grounding->pool);
    chart->is_at_constraints = true;
    grounding = ground_so_far(chart, evidence);
  }
  if (grounding)
    grounding->own_events = own_events;
  return grounding;
}
