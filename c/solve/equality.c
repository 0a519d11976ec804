#include "solve/equality.h"

#include "base/map.h"

typedef struct {
  Individual other;
  AtomId atom;
} Relation;
typedef VECTOR(Relation) Relations;

typedef struct {
  Individual leader;
  Individual next;     // in the ring of its class
  uint32_t size;       // of a leader's class
  Individual constant; // in a leader's class, or NO_INDIVIDUAL
  Relations equations;
  Relations samenesses;
  Relation via; // on the way from the start of the last search for a path
  uint64_t search;
} ClassMember;

typedef struct {
  uint32_t place; // in the trail
  Individual small;
  Individual large;
  Individual constant; // that the large class had
} Union;

typedef struct {
  Pair pair;
  AtomId atom;
  bool is_wanted;
} Sameness;

struct Equality {
  Model *model;
  Sat *sat;
  const Graph *graph;
  ClassMember *members;
  VECTOR(Union) unions;
  uint32_t read; // of the trail
  VECTOR(Sameness) samenesses;
  Map places; // one past that of each sameness, by pair
  VECTOR(Individual) queue;
  uint64_t searches;
  Literals clauses; // NO_LITERAL ends each
  Individual *values;
};

static void push(Equality *equality, Literal literal) {
  VECTOR_PUSH(equality->sat->pool, equality->clauses, literal);
}

// False if there were any.
static bool add_clauses(Equality *equality) {
  Literals *clauses = &equality->clauses;
  bool is_empty = clauses->count == 0;
  for (uint32_t start = 0, end = 0; end < clauses->count; end++) {
    if (clauses->at[end] != NO_LITERAL)
      continue;
    sat_add(equality->sat, clauses->at + start, end - start);
    start = end + 1;
  }
  clauses->count = 0;
  return is_empty;
}

// Pushes the negations of the fewest true equations that lead from one to the other.
static void push_path(Equality *equality, Individual from, Individual to) {
  ClassMember *members = equality->members;
  equality->queue.count = 0;
  members[from].search = ++equality->searches;
  VECTOR_PUSH(equality->sat->pool, equality->queue, from);
  for (uint32_t i = 0; members[to].search != equality->searches; i++) {
    assert(i < equality->queue.count);
    const Relations *equations = &members[equality->queue.at[i]].equations;
    equality->sat->effort += equations->count;
    for (uint32_t j = 0; j < equations->count; j++) {
      Relation equation = equations->at[j];
      if (!model_holds(equality->model, equation.atom) ||
          members[equation.other].search == equality->searches)
        continue;
      members[equation.other].search = equality->searches;
      members[equation.other].via = (Relation){equality->queue.at[i], equation.atom};
      VECTOR_PUSH(equality->sat->pool, equality->queue, equation.other);
    }
  }
  for (; to != from; to = members[to].via.other)
    push(equality, negative(members[to].via.atom));
}

static void imply_sameness(Equality *equality, Individual one, Relation sameness) {
  push_path(equality, one, sameness.other);
  push(equality, positive(sameness.atom));
  push(equality, NO_LITERAL);
}

static void relabel(Equality *equality, Individual ring, Individual leader) {
  Individual member = ring;
  do {
    equality->members[member].leader = leader;
    member = equality->members[member].next;
  } while (member != ring);
}

// Swapping the successors joins two rings. Swapping them again undoes that.
static void swap_next(ClassMember *one, ClassMember *other) {
  Individual next = one->next;
  one->next = other->next;
  other->next = next;
}

static void imply_samenesses(Equality *equality, Individual small, Individual large) {
  const ClassMember *members = equality->members;
  Individual member = small;
  do {
    const Relations *samenesses = &members[member].samenesses;
    equality->sat->effort += 4 + samenesses->count;
    for (uint32_t i = 0; i < samenesses->count; i++)
      if (members[samenesses->at[i].other].leader == large &&
          !model_holds(equality->model, samenesses->at[i].atom))
        imply_sameness(equality, member, samenesses->at[i]);
    member = members[member].next;
  } while (member != small);
}

static void join(Equality *equality, Pair pair) {
  ClassMember *members = equality->members;
  Individual small = members[pair.left].leader;
  Individual large = members[pair.right].leader;
  if (small == large)
    return;
  if (members[small].size > members[large].size) {
    small = large;
    large = members[pair.left].leader;
  }
  if (members[small].constant != NO_INDIVIDUAL && members[large].constant != NO_INDIVIDUAL) {
    push_path(equality, members[small].constant, members[large].constant);
    push(equality, NO_LITERAL);
    return;
  }
  imply_samenesses(equality, small, large);
  VECTOR_PUSH(equality->sat->pool, equality->unions,
              (Union){equality->read, small, large, members[large].constant});
  relabel(equality, small, large);
  swap_next(&members[small], &members[large]);
  members[large].size += members[small].size;
  if (members[small].constant != NO_INDIVIDUAL)
    members[large].constant = members[small].constant;
}

static void follow_backtracking(Equality *equality) {
  Sat *sat = equality->sat;
  ClassMember *members = equality->members;
  equality->read = equality->read < sat->kept ? equality->read : sat->kept;
  sat->kept = UINT32_MAX;
  while (equality->unions.count > 0 && VECTOR_LAST(equality->unions).place >= equality->read) {
    Union undone = VECTOR_POP(equality->unions);
    swap_next(&members[undone.small], &members[undone.large]);
    relabel(equality, undone.small, undone.small);
    members[undone.large].size -= members[undone.small].size;
    members[undone.large].constant = undone.constant;
  }
}

// A path may use equations further on in the trail, so a clash need not take back the one just
// read. It is then read again.
bool equality_follow(Equality *equality) {
  const Sat *sat = equality->sat;
  const Graph *graph = equality->graph;
  follow_backtracking(equality);
  for (; equality->read < sat->trail.count; equality->read++) {
    Literal literal = sat->trail.at[equality->read];
    if (is_negative(literal) || atom_of(literal) >= graph->atoms.count ||
        kind_of(graph, atom_of(literal)) != ATOM_EQUATION)
      continue;
    join(equality, graph->pairs.at[graph->atoms.at[atom_of(literal)].pair]);
    if (equality->clauses.count > 0)
      break;
  }
  return add_clauses(equality);
}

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

// Two classes become one only by an equation that leaves one of them, and never if both are
// constants.
static void deny_sameness(Equality *equality, const Sameness *sameness) {
  const ClassMember *members = equality->members;
  const ClassMember *left = &members[members[sameness->pair.left].leader];
  const ClassMember *right = &members[members[sameness->pair.right].leader];
  push(equality, negative(sameness->atom));
  if (left->constant != NO_INDIVIDUAL && right->constant != NO_INDIVIDUAL) {
    push_path(equality, sameness->pair.left, left->constant);
    push_path(equality, sameness->pair.right, right->constant);
  } else {
    bool takes_left = right->constant != NO_INDIVIDUAL ||
                      (left->constant == NO_INDIVIDUAL && left->size <= right->size);
    push_ways_out(equality, takes_left ? sameness->pair.left : sameness->pair.right,
                  &equality->clauses);
  }
  push(equality, NO_LITERAL);
}

bool equality_is_complete(Equality *equality) {
  const ClassMember *members = equality->members;
  AtomId undecided = NO_ATOM;
  if (!equality_follow(equality))
    return false;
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
  if (!add_clauses(equality))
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

// A variable is the same as another only if some equation names it.
static void require_an_equation(Equality *equality, Individual variable, AtomId sameness) {
  const Relations *equations = &equality->members[variable].equations;
  if (equality->graph->is_constant.at[variable])
    return;
  push(equality, negative(sameness));
  for (uint32_t i = 0; i < equations->count; i++)
    push(equality, positive(equations->at[i].atom));
  push(equality, NO_LITERAL);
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
    (void)add_clauses(equality);
  }
  return positive(sameness->atom);
}

const Individual *equality_values(Equality *equality) {
  for (Individual i = 0; i < equality->graph->is_constant.count; i++) {
    Individual leader = equality->members[i].leader;
    Individual constant = equality->members[leader].constant;
    equality->values[i] = constant != NO_INDIVIDUAL ? constant : leader;
  }
  return equality->values;
}

Equality *equality_open(Model *model) {
  Pool *pool = model->sat->pool;
  const Graph *graph = &model->problem->graph;
  uint32_t count = graph->is_constant.count;
  Equality *equality = POOL_NEW(pool, Equality);
  *equality = (Equality){model, model->sat, graph, POOL_ARRAY(pool, ClassMember, count),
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
