// Unification of compounds, on a finished assignment. Equal compounds have equal functors and
// arguments, compounds with equal arguments are equal, and none lies inside itself. What follows
// from the first two joins classes, and what fails becomes a clause over the equations behind it.
#include "solve/classes.h"

static Structure structure_of(const Equality *equality, Individual individual) {
  return equality->graph->structures.at[individual];
}

static Individual argument_of(const Equality *equality, Individual compound, uint32_t place) {
  return equality->graph->arguments.at[structure_of(equality, compound).start + place];
}

// Its reason is what has been pushed since the clauses had the length `base`.
static void conclude(Equality *equality, Pair pair, uint32_t base) {
  Pool *pool = equality->sat->pool;
  uint32_t *marks = equality->model->marks;
  uint32_t start = equality->reasons.count;
  while (equality->clauses.count > base) {
    Literal literal = VECTOR_POP(equality->clauses);
    if (marks[atom_of(literal)]++ == 0)
      VECTOR_PUSH(pool, equality->reasons, literal);
  }
  for (uint32_t i = start; i < equality->reasons.count; i++)
    marks[atom_of(equality->reasons.at[i])] = 0;
  uint32_t number = equality->consequences.count;
  VECTOR_PUSH(pool, equality->consequences, (Consequence){pair, start, equality->reasons.count});
  VECTOR_PUSH(pool, equality->members[pair.left].consequences, (Relation){pair.right, number});
  VECTOR_PUSH(pool, equality->members[pair.right].consequences, (Relation){pair.left, number});
  classes_join(equality, pair);
}

static void decompose_pair(Equality *equality, Individual one, Individual other) {
  if (structure_of(equality, one).functor != structure_of(equality, other).functor) {
    clause_push_path(equality, one, other);
    clause_push(equality, NO_LITERAL);
    return;
  }
  for (uint32_t place = 0; place < structure_of(equality, one).arity; place++) {
    Pair pair = {argument_of(equality, one, place), argument_of(equality, other, place)};
    if (leader_of(equality, pair.left) == leader_of(equality, pair.right))
      continue;
    uint32_t base = equality->clauses.count;
    clause_push_path(equality, one, other);
    conclude(equality, pair, base);
  }
}

static void decompose_all(Equality *equality) {
  uint32_t count = equality->graph->structures.count;
  for (Individual i = 0; i < count; i++)
    equality->terms[i] = NO_INDIVIDUAL;
  for (Individual i = 0; i < count; i++) {
    Individual *first = &equality->terms[leader_of(equality, i)];
    if (structure_of(equality, i).functor == 0)
      continue;
    if (*first == NO_INDIVIDUAL)
      *first = i;
    else
      decompose_pair(equality, *first, i);
  }
}

// Numbers the functor with the classes of its arguments, one argument at a time.
static MapValue *signature_of(const Equality *equality, Pool *pool, Map *signatures,
                              Individual compound) {
  uint64_t number = (uint64_t)structure_of(equality, compound).functor << 32;
  for (uint32_t place = 0; place < structure_of(equality, compound).arity; place++) {
    MapValue *longer = map_at(pool, signatures, number,
                              leader_of(equality, argument_of(equality, compound, place)));
    number = longer->number = longer->number > 0 ? longer->number : signatures->count;
  }
  return map_at(pool, signatures, number, NO_INDIVIDUAL);
}

// A signature may be out of date by a union of this pass, but its arguments are then still equal.
static void join_congruent(Equality *equality, Pool *pool) {
  Map signatures = {0};
  for (Individual i = 0; i < equality->graph->structures.count; i++) {
    uint32_t arity = structure_of(equality, i).arity;
    if (arity == 0)
      continue;
    MapValue *first = signature_of(equality, pool, &signatures, i);
    first->number = first->number > 0 ? first->number : i + 1;
    Individual other = (Individual)first->number - 1;
    if (leader_of(equality, other) == leader_of(equality, i))
      continue;
    uint32_t base = equality->clauses.count;
    for (uint32_t place = 0; place < arity; place++)
      clause_push_path(equality, argument_of(equality, i, place),
                       argument_of(equality, other, place));
    conclude(equality, (Pair){i, other}, base);
  }
}

static Components order_classes(const Equality *equality, Pool *pool) {
  const Graph *graph = equality->graph;
  uint32_t *starts = POOL_ARRAY(pool, uint32_t, graph->structures.count + 1);
  uint32_t *targets = POOL_ARRAY(pool, uint32_t, graph->arguments.count);
  for (Individual i = 0; i < graph->structures.count; i++) {
    Individual term = equality->terms[i];
    starts[i + 1] = starts[i];
    for (uint32_t place = 0; term != NO_INDIVIDUAL && place < structure_of(equality, term).arity;
         place++)
      targets[starts[i + 1]++] = leader_of(equality, argument_of(equality, term, place));
  }
  return find_components(pool, (Digraph){graph->structures.count, starts, targets});
}

// An argument of the class's compound that leads back to the class, or NO_INDIVIDUAL.
static Individual argument_in_cycle(const Equality *equality, const Components *components,
                                    Individual leader) {
  Individual term = equality->terms[leader];
  for (uint32_t place = 0; term != NO_INDIVIDUAL && place < structure_of(equality, term).arity;
       place++) {
    Individual argument = argument_of(equality, term, place);
    if (components->of_node[leader_of(equality, argument)] == components->of_node[leader])
      return argument;
  }
  return NO_INDIVIDUAL;
}

static void check_occurrences(Equality *equality, Pool *pool) {
  Components components = order_classes(equality, pool);
  uint32_t count = equality->graph->structures.count;
  Individual leader = 0;
  while (leader < count && argument_in_cycle(equality, &components, leader) == NO_INDIVIDUAL)
    leader++;
  if (leader == count)
    return;
  for (bool *is_met = POOL_ARRAY(pool, bool, count); !is_met[leader];) {
    Individual argument = argument_in_cycle(equality, &components, leader);
    is_met[leader] = true;
    leader = leader_of(equality, argument);
    clause_push_path(equality, argument, equality->terms[leader]);
  }
  clause_push(equality, NO_LITERAL);
}

bool classes_close(Equality *equality) {
  Pool *pool = pool_open(equality->sat->pool->control);
  for (uint32_t before = UINT32_MAX;
       before != equality->consequences.count && equality->clauses.count == 0;) {
    before = equality->consequences.count;
    decompose_all(equality);
    join_congruent(equality, pool);
    sat_spend(equality->sat, 16 * (Effort)equality->graph->structures.count);
  }
  if (equality->clauses.count == 0)
    check_occurrences(equality, pool);
  pool_close(pool);
  return equality->clauses.count == 0;
}
