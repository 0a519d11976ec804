#include "solve/classes.h"

bool add_gathered_clauses(Equality *equality) {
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

static void go_along(Equality *equality, Individual from, bool takes_consequences) {
  ClassMember *members = equality->members;
  const Relations *ways =
      takes_consequences ? &members[from].consequences : &members[from].equations;
  equality->sat->effort += ways->count;
  for (uint32_t i = 0; i < ways->count; i++) {
    Relation way = ways->at[i];
    if ((!takes_consequences && !model_holds(equality->model, way.atom)) ||
        members[way.other].search == equality->searches)
      continue;
    members[way.other].search = equality->searches;
    members[way.other].via = (Relation){from, way.atom};
    members[way.other].is_via_consequence = takes_consequences;
    VECTOR_PUSH(equality->sat->pool, equality->queue, way.other);
  }
}

static void push_step(Equality *equality, const ClassMember *member) {
  if (!member->is_via_consequence) {
    clause_push(equality, negative(member->via.atom));
    return;
  }
  Consequence consequence = equality->consequences.at[member->via.atom];
  for (uint32_t i = consequence.start; i < consequence.end; i++)
    clause_push(equality, equality->reasons.at[i]);
}

// The search is breadth first, since a shorter clause rules out more.
void clause_push_path(Equality *equality, Individual from, Individual to) {
  ClassMember *members = equality->members;
  equality->queue.count = 0;
  members[from].search = ++equality->searches;
  VECTOR_PUSH(equality->sat->pool, equality->queue, from);
  for (uint32_t i = 0; members[to].search != equality->searches; i++) {
    assert(i < equality->queue.count);
    go_along(equality, equality->queue.at[i], false);
    go_along(equality, equality->queue.at[i], true);
  }
  for (; to != from; to = members[to].via.other)
    push_step(equality, &members[to]);
}

void imply_sameness(Equality *equality, Individual one, Relation sameness) {
  clause_push_path(equality, one, sameness.other);
  clause_push(equality, positive(sameness.atom));
  clause_push(equality, NO_LITERAL);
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

void classes_join(Equality *equality, Pair pair) {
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
    clause_push_path(equality, members[small].constant, members[large].constant);
    clause_push(equality, NO_LITERAL);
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
  while (equality->consequences.count > 0) {
    Pair pair = VECTOR_POP(equality->consequences).pair;
    members[pair.left].consequences.count = members[pair.right].consequences.count = 0;
  }
  equality->reasons.count = 0;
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
    classes_join(equality, graph->pairs.at[graph->atoms.at[atom_of(literal)].pair]);
    if (equality->clauses.count > 0)
      break;
  }
  return add_gathered_clauses(equality);
}
