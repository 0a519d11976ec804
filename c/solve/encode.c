// The clauses of a model.
#include "solve/equality.h"

static void push(Model *model, Literal literal) {
  VECTOR_PUSH(model->sat->pool, model->clause, literal);
}

static void add_clause(Model *model) {
  sat_add(model->sat, model->clause.at, model->clause.count);
  model->clause.count = 0;
}

// An assumable that no other rule of a tree uses is true just if its rule is picked.
static Literal private_assumable(const Model *model, RuleId rule) {
  const Problem *problem = model->problem;
  const uint32_t *starts = problem->index.use_starts;
  if (kind_of(&problem->graph, head_of(&problem->graph, rule)) != ATOM_DERIVED)
    return NO_LITERAL;
  EACH_LITERAL(literal, &problem->graph, rule) {
    AtomId atom = atom_of(*literal);
    if (!is_negative(*literal) && atom < problem->assumable_count &&
        starts[atom + 1] == starts[atom] + 1)
      return *literal;
  }
  return NO_LITERAL;
}

// A body of one literal can stand for its rule, unless it matters whether that rule is used.
static bool borrows_pick(const Model *model, RuleId rule, bool is_exact) {
  const Graph *graph = &model->problem->graph;
  AtomId head = head_of(graph, rule);
  return body_length(graph, rule) <= 1 && !model->problem->index.is_cyclic[head] &&
         !(is_exact && kind_of(graph, head) == ATOM_DERIVED) &&
         private_assumable(model, rule) == NO_LITERAL;
}

bool model_borrows_pick(const Model *model, RuleId rule) {
  return borrows_pick(model, rule, model->is_exact);
}

static void add_pick(Model *model, RuleId rule) {
  const Graph *graph = &model->problem->graph;
  const Atom *head = &graph->atoms.at[head_of(graph, rule)];
  if (head->end_rule == head->first_rule + 1) {
    model->picks[rule] = positive(head_of(graph, rule));
  } else if (model_borrows_pick(model, rule)) {
    model->picks[rule] = body_length(graph, rule) > 0
                             ? graph->bodies.at[graph->rules.at[rule].start]
                             : positive(graph->goal);
    return;
  } else {
    Literal own = private_assumable(model, rule);
    model->picks[rule] = own != NO_LITERAL ? own : positive(sat_add_atom(model->sat));
  }
  EACH_LITERAL(literal, graph, rule)
    sat_add_pair(model->sat, negated(model->picks[rule]), *literal);
}

static void require_a_pick(Model *model, AtomId head) {
  push(model, negative(head));
  EACH_RULE(rule, &model->problem->graph, head)
    push(model, model->picks[rule]);
  add_clause(model);
}

static bool has_literal(const Graph *graph, RuleId rule, Literal wanted) {
  EACH_LITERAL(literal, graph, rule)
    if (*literal == wanted)
      return true;
  return false;
}

// What all its rules need follows from the head, before any of them is picked.
static void require_common_literals(Model *model, AtomId head) {
  enum { LONGEST_BODY = 16 };
  const Graph *graph = &model->problem->graph;
  const Atom *atom = &graph->atoms.at[head];
  if (atom->end_rule < atom->first_rule + 2 || body_length(graph, atom->first_rule) > LONGEST_BODY)
    return;
  EACH_LITERAL(literal, graph, atom->first_rule) {
    RuleId rule = atom->first_rule + 1;
    while (rule < atom->end_rule && has_literal(graph, rule, *literal))
      rule++;
    if (rule == atom->end_rule)
      sat_add_pair(model->sat, negative(head), *literal);
  }
}

static void derive_forwards(Model *model, AtomId head) {
  const Graph *graph = &model->problem->graph;
  EACH_RULE(rule, graph, head) {
    push(model, positive(head));
    EACH_LITERAL(literal, graph, rule)
      push(model, negated(*literal));
    add_clause(model);
  }
}

static void encode_atom(Model *model, AtomId atom) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  if (kind_of(graph, atom) == ATOM_CHECKED) {
    derive_forwards(model, atom);
    if (problem->is_monotone || atom == graph->conflict || graph->atoms.at[atom].is_sameness)
      return;
  }
  EACH_RULE(rule, graph, atom)
    add_pick(model, rule);
  require_a_pick(model, atom);
  require_common_literals(model, atom);
}

void model_push_uses(Model *model, AtomId atom) {
  const Graph *graph = &model->problem->graph;
  EACH_USE(rule, &model->problem->index, atom)
    if (kind_of(graph, head_of(graph, *rule)) == ATOM_DERIVED)
      push(model, model->picks[*rule]);
}

static void make_picks_exact(Model *model, AtomId head, bool has_borrowed) {
  const Graph *graph = &model->problem->graph;
  const Atom *atom = &graph->atoms.at[head];
  uint32_t count = atom->end_rule - atom->first_rule;
  bool has_changed = false;
  if (count < 2)
    return;
  EACH_RULE(rule, graph, head) {
    if (has_borrowed && borrows_pick(model, rule, false)) {
      add_pick(model, rule);
      has_changed = true;
    }
    sat_add_pair(model->sat, negated(model->picks[rule]), positive(head));
  }
  if (has_changed)
    require_a_pick(model, head);
  if (!model->problem->is_shared[head])
    sat_add_at_most_one(model->sat, model->picks + atom->first_rule, count);
}

// A hypothesis that has prices is paid at just one of them.
static void require_prices(Model *model) {
  const Problem *problem = model->problem;
  Pool *pool = pool_open(model->sat->pool->control);
  Literals *prices = POOL_ARRAY(pool, Literals, problem->assumable_count);
  for (AtomId atom = 0; atom < problem->assumable_count; atom++)
    if (kind_of(&problem->graph, atom) == ATOM_PRICE)
      VECTOR_PUSH(pool, prices[problem->graph.atoms.at[atom].hypothesis], positive(atom));
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    if (prices[atom].count == 0)
      continue;
    sat_add_at_most_one(model->sat, prices[atom].at, prices[atom].count);
    VECTOR_PUSH(pool, prices[atom], negative(atom));
    sat_add(model->sat, prices[atom].at, prices[atom].count);
  }
  pool_close(pool);
}

// With these clauses nothing is true unless a picked rule uses it.
static void make_exact(Model *model, bool has_borrowed) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  sat_backtrack(model->sat, 0);
  model->is_exact = true;
  for (AtomId atom = problem->assumable_count; atom < graph->atoms.count; atom++)
    if (kind_of(graph, atom) == ATOM_DERIVED)
      make_picks_exact(model, atom, has_borrowed);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    if (kind_of(graph, atom) == ATOM_CHECKED || atom == graph->goal)
      continue;
    push(model, negative(atom));
    model_push_uses(model, atom);
    add_clause(model);
  }
  if (problem->has_prices)
    require_prices(model);
}

static Model *new_model(Pool *pool, Ledger *ledger, uint32_t sat_atoms) {
  Model *model = POOL_NEW(pool, Model);
  *model = (Model){ledger->problem, ledger, sat_open(pool, sat_atoms), .is_exact = ledger->is_exact,
                   .marks = POOL_ARRAY(pool, uint32_t, ledger->problem->graph.atoms.count)};
  return model;
}

Model *model_open_bare(Pool *pool, Ledger *ledger) { return new_model(pool, ledger, 1); }

Model *model_open(Pool *pool, Ledger *ledger) {
  const Problem *problem = ledger->problem;
  const Graph *graph = &problem->graph;
  Model *model = new_model(pool, ledger, graph->atoms.count);
  model->picks = POOL_ARRAY(pool, Literal, graph->rules.count);
  model->chosen = POOL_ARRAY(pool, RuleId, problem->index.has_cycle * graph->atoms.count);
  sat_add(model->sat, (Literal[]){positive(graph->goal)}, 1);
  sat_add(model->sat, (Literal[]){negative(graph->conflict)}, 1);
  for (AtomId atom = graph->atoms.count; atom-- > problem->assumable_count;)
    encode_atom(model, atom);
  if (model->is_exact)
    make_exact(model, false);
  if (graph->pairs.count > 0)
    model->equality = equality_open(model);
  sat_set_budget(model->sat, 0, problem->weights, problem->assumable_count, problem->base);
  return model;
}

static void add_objection(Model *model, const Objection *objection) {
  for (uint32_t i = 0; i < objection->literals.count; i++) {
    Literal literal = objection->literals.at[i];
    push(model, negative(model->problem->numbers[atom_of(literal)]) - is_negative(literal));
  }
  for (uint32_t i = 0; i < objection->same.count; i++)
    push(model, negated(equality_literal(model->equality, objection->same.at[i], false)));
  for (uint32_t i = 0; i < objection->apart.count; i++)
    push(model, equality_literal(model->equality, objection->apart.at[i], true));
  add_clause(model);
}

void model_update(Model *model) {
  const Ledger *ledger = model->ledger;
  if (!model->picks)
    return;
  model->clause.count = 0;
  if (ledger->is_exact && !model->is_exact)
    make_exact(model, true);
  for (uint32_t end = model->blocks_read; end < ledger->blocks.count; end++) {
    if (ledger->blocks.at[end] != NO_LITERAL)
      continue;
    sat_add(model->sat, ledger->blocks.at + model->blocks_read, end - model->blocks_read);
    model->blocks_read = end + 1;
  }
  while (model->objections_read < ledger->objections.all.count)
    add_objection(model, &ledger->objections.all.at[model->objections_read++]);
  if (model->round == ledger->round)
    model->sat->bound = ledger->ceiling;
}

bool model_bind(Model *model) {
  bool is_new = model->round != model->ledger->round;
  if (is_new)
    sat_renew_guard(model->sat);
  model->round = model->ledger->round;
  model->sat->bound = model->ledger->ceiling;
  return is_new;
}
