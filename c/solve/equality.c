// Makes the sameness atoms agree with the classes of a finished assignment.
#include "solve/classes.h"

static void push_ways_out(Equality *equality, Individual start, Literals *clause) {
  const ClassMember *members = equality->members;
  Individual member = start;
  do {
    const Relations *equations = &members[member].equations;
    for (uint32_t i = 0; i < equations->count; i++)
      if (members[equations->at[i].other].leader != members[start].leader)
        VECTOR_PUSH(equality->sat->pool, *clause, positive(equations->at[i].atom));
    member = members[member].next;
  } while (member != start);
}

// Compounds can become the same by an equation between any of their parts.
static void push_false_equations(Equality *equality) {
  for (AtomId atom = 0; atom < equality->model->problem->assumable_count; atom++)
    if (kind_of(equality->graph, atom) == ATOM_EQUATION && !model_holds(equality->model, atom))
      clause_push(equality, positive(atom));
}

// Two classes become one only by an equation that leaves one of them, and never if both are
// constants.
static void deny_sameness(Equality *equality, const Sameness *sameness) {
  const ClassMember *members = equality->members;
  const ClassMember *left = &members[members[sameness->pair.left].leader];
  const ClassMember *right = &members[members[sameness->pair.right].leader];
  clause_push(equality, negative(sameness->atom));
  if (left->constant != NO_INDIVIDUAL && right->constant != NO_INDIVIDUAL) {
    clause_push_path(equality, sameness->pair.left, left->constant);
    clause_push_path(equality, sameness->pair.right, right->constant);
  } else if (equality->graph->structures.count > 0) {
    push_false_equations(equality);
  } else {
    bool takes_left = right->constant != NO_INDIVIDUAL ||
                      (left->constant == NO_INDIVIDUAL && left->size <= right->size);
    push_ways_out(equality, takes_left ? sameness->pair.left : sameness->pair.right,
                  &equality->clauses);
  }
  clause_push(equality, NO_LITERAL);
}

bool equality_is_complete(Equality *equality) {
  const ClassMember *members = equality->members;
  AtomId undecided = NO_ATOM;
  if (!equality_follow(equality))
    return false;
  if (equality->graph->structures.count > 0 && !classes_close(equality))
    return add_gathered_clauses(equality);
  for (uint32_t i = 0; i < equality->samenesses.count; i++) {
    const Sameness *sameness = &equality->samenesses.at[i];
    bool is_same = members[sameness->pair.left].leader == members[sameness->pair.right].leader;
    if (is_same && !model_holds(equality->model, sameness->atom))
      imply_sameness(equality, sameness->pair.left,
                     (Relation){sameness->pair.right, sameness->atom});
    else if (!is_same && model_holds(equality->model, sameness->atom))
      deny_sameness(equality, sameness);
    else if (sameness->is_wanted && sat_is_open(equality->sat, positive(sameness->atom)))
      undecided = sameness->atom;
  }
  sat_spend(equality->sat, 4 * (Effort)equality->samenesses.count);
  if (!add_gathered_clauses(equality))
    return false;
  if (undecided != NO_ATOM)
    sat_decide(equality->sat, negative(undecided));
  return undecided == NO_ATOM;
}

static void relate(Pool *pool, Relations *one, Relations *other, Pair pair, AtomId atom) {
  VECTOR_PUSH(pool, *one, (Relation){pair.right, atom});
  VECTOR_PUSH(pool, *other, (Relation){pair.left, atom});
}

static void add_sameness(Equality *equality, Pair pair, AtomId atom) {
  Pool *pool = equality->sat->pool;
  ClassMember *left = &equality->members[pair.left];
  VECTOR_PUSH(pool, equality->samenesses, (Sameness){pair, atom, false});
  map_at(pool, &equality->places, pair_key(pair), 0)->number = equality->samenesses.count;
  relate(pool, &left->samenesses, &equality->members[pair.right].samenesses, pair, atom);
  for (uint32_t i = 0; i < left->equations.count; i++)
    if (left->equations.at[i].other == pair.right)
      sat_add_pair(equality->sat, negative(left->equations.at[i].atom), positive(atom));
}

// Where no compound has variables, one is the same as another only if some equation names it.
static void require_an_equation(Equality *equality, Individual variable, AtomId sameness) {
  const Relations *equations = &equality->members[variable].equations;
  if (equality->graph->is_constant.at[variable] || equality->graph->structures.count > 0)
    return;
  clause_push(equality, negative(sameness));
  for (uint32_t i = 0; i < equations->count; i++)
    clause_push(equality, positive(equations->at[i].atom));
  clause_push(equality, NO_LITERAL);
}

Literal equality_literal(Equality *equality, Pair pair, bool is_wanted) {
  if (map_get(&equality->places, pair_key(pair), 0).number == 0)
    add_sameness(equality, pair, sat_add_atom(equality->sat));
  Sameness *sameness =
      &equality->samenesses.at[map_get(&equality->places, pair_key(pair), 0).number - 1];
  if (is_wanted && !sameness->is_wanted) {
    sameness->is_wanted = true;
    require_an_equation(equality, pair.left, sameness->atom);
    require_an_equation(equality, pair.right, sameness->atom);
    (void)add_gathered_clauses(equality);
  }
  return positive(sameness->atom);
}

const Individual *equality_values(Equality *equality) {
  for (Individual i = 0; i < equality->graph->is_constant.count; i++) {
    Individual leader = equality->members[i].leader;
    Individual constant = equality->members[leader].constant;
    if (constant == NO_INDIVIDUAL && equality->graph->structures.count > 0)
      constant = equality->terms[leader];
    equality->values[i] = constant != NO_INDIVIDUAL ? constant : leader;
  }
  return equality->values;
}

Equality *equality_open(Model *model) {
  Pool *pool = model->sat->pool;
  const Graph *graph = &model->problem->graph;
  uint32_t count = graph->is_constant.count;
  Equality *equality = POOL_NEW(pool, Equality);
  *equality = (Equality){model,
                         model->sat,
                         graph,
                         POOL_ARRAY(pool, ClassMember, count),
                         .terms = POOL_ARRAY(pool, Individual, graph->structures.count),
                         .values = POOL_ARRAY(pool, Individual, count)};
  ClassMember *members = equality->members;
  for (Individual i = 0; i < count; i++)
    members[i] = (ClassMember){i, i, 1, .constant = graph->is_constant.at[i] ? i : NO_INDIVIDUAL};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    if (!has_pair(graph, atom))
      continue;
    Pair pair = graph->pairs.at[graph->atoms.at[atom].pair];
    if (graph->atoms.at[atom].is_sameness)
      add_sameness(equality, pair, atom);
    else
      relate(pool, &members[pair.left].equations, &members[pair.right].equations, pair, atom);
  }
  return equality;
}
