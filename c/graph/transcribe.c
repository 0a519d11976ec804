#include "graph/transcribe.h"

#include "graph/family.h"

static void count_use(Scribe *scribe, EdgeId parent, const Edge *child) {
  if (!child)
    return;
  image_of(scribe, child)->uses++;
  image_of(scribe, child)->closes_cycle |= edge_id(child) >= parent;
}

static void count_uses(Scribe *scribe) {
  const Forest *forest = scribe->forest;
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    for (const Link *link = forest_edge(forest, id)->links; link && scribe->images[id].matters;
         link = link->next) {
      count_use(scribe, id, link->left);
      count_use(scribe, id, link->right);
    }
    control_tick(forest->pool->control);
  }
}

// Those are written out in the goal's rule if they can be, so that it may fall into parts.
static void find_needed_edges(Scribe *scribe) {
  VECTOR_PUSH(scribe->frozen->pool, scribe->stack, scribe->forest->top);
  while (scribe->stack.count > 0) {
    const Edge *edge = VECTOR_POP(scribe->stack);
    if (!edge || image_of(scribe, edge)->is_needed || !edge->links || edge->links->next)
      continue;
    image_of(scribe, edge)->is_needed = true;
    VECTOR_PUSH(scribe->frozen->pool, scribe->stack, edge->links->left);
    VECTOR_PUSH(scribe->frozen->pool, scribe->stack, edge->links->right);
  }
}

static void add_literal(Image *image, Literal literal) {
  if (literal == NO_LITERAL)
    return;
  image->size++;
  image->only = literal;
}

static void add_child(const Scribe *scribe, Image *image, EdgeId parent, const Edge *child) {
  if (!child)
    return;
  const Image *part = image_of(scribe, child);
  if (edge_id(child) >= parent) {
    image->size += 2;
    image->has_picks = true;
    return;
  }
  image->has_picks |= part->has_picks;
  image->size += part->size;
  image->penalty += part->penalty;
  if (part->size == 1)
    image->only = part->only;
}

// Only a constraint can make the answers of a family exclude each other.
static bool keeps_families(const Scribe *scribe) {
  return scribe->kind == ATOM_DERIVED && scribe->frozen->has_checks &&
         scribe->forest->chart->setting->scope.constraints.count > 0;
}

static void become_atom(Scribe *scribe, const Edge *edge) {
  Frozen *frozen = scribe->frozen;
  Image *image = image_of(scribe, edge);
  Atom atom = {.kind = scribe->kind};
  if (keeps_families(scribe))
    atom.family = family_of(frozen->pool, &scribe->families, edge);
  image->atom = graph_add_atom(frozen->pool, &frozen->graph, atom);
  image->size = 1;
  image->has_picks = true;
  image->only = positive(image->atom);
  image->penalty = 0;
}

static void make_image(Scribe *scribe, const Edge *edge) {
  Image *image = image_of(scribe, edge);
  const Link *link = edge->links;
  image->atom = NO_ATOM;
  if (!image->matters) {
    image->penalty = edge->inside;
  } else if (edge_is_leaf(edge)) {
    add_literal(image, scribe->leaf(scribe, edge));
    image->has_picks =
        image->size > 0 && kind_of(&scribe->frozen->graph, atom_of(image->only)) == ATOM_DERIVED;
  } else if (!link || link->next || image->closes_cycle) {
    become_atom(scribe, edge);
  } else {
    image->penalty = link->cost;
    add_child(scribe, image, edge_id(edge), link->left);
    add_child(scribe, image, edge_id(edge), link->right);
    scribe->asked.count = 0;
    scribe->conditions(scribe, link, &scribe->asked);
    for (uint32_t i = 0; i < scribe->asked.count; i++)
      add_literal(image, scribe->asked.at[i]);
    image->size = image->size < 2 ? image->size : 2;
    bool may_be_value = keeps_families(scribe) && has_a_family(edge) && !image->is_needed;
    if (image->size == 2 ? image->uses > 1 || may_be_value
                         : image->size == 1 && image->uses > 1 && may_be_value)
      become_atom(scribe, edge);
  }
}

static void push_literal(Scribe *scribe, Literal literal) {
  if (literal != NO_LITERAL)
    VECTOR_PUSH(scribe->frozen->pool, scribe->frozen->graph.bodies, literal);
}

static Cost open_link(Scribe *scribe, const Link *link) {
  scribe->conditions(scribe, link, &scribe->frozen->graph.bodies);
  if (link->right)
    VECTOR_PUSH(scribe->frozen->pool, scribe->stack, link->right);
  if (link->left)
    VECTOR_PUSH(scribe->frozen->pool, scribe->stack, link->left);
  return link->cost;
}

static Cost push_body(Scribe *scribe, Cost penalty) {
  while (scribe->stack.count > 0) {
    const Edge *edge = VECTOR_POP(scribe->stack);
    const Image *image = image_of(scribe, edge);
    penalty += image->size == 2 ? open_link(scribe, edge->links) : image->penalty;
    if (image->size == 1)
      push_literal(scribe, image->only);
  }
  return penalty;
}

static void finish_rule(Scribe *scribe, AtomId head, Cost penalty) {
  penalty = push_body(scribe, penalty);
  graph_add_rule(scribe->frozen->pool, &scribe->frozen->graph, head,
                 scribe->kind == ATOM_DERIVED ? penalty : 0);
}

void transcribe_link(Scribe *scribe, AtomId head, const Link *link) {
  finish_rule(scribe, head, open_link(scribe, link));
}

void transcribe_goal(Scribe *scribe, Literals ending) {
  VECTOR_PUSH(scribe->frozen->pool, scribe->stack, scribe->forest->top);
  Cost penalty = push_body(scribe, 0);
  for (uint32_t i = 0; i < ending.count; i++)
    push_literal(scribe, ending.at[i]);
  finish_rule(scribe, scribe->frozen->graph.goal, penalty);
}

void transcribe_use(Scribe *scribe, AtomId head, const Edge *edge) {
  VECTOR_PUSH(scribe->frozen->pool, scribe->stack, edge);
  finish_rule(scribe, head, 0);
}

// The order of a body matters only to reuse.
static Literals normal_body(Scribe *scribe, RuleId rule, Literals *body) {
  const Graph *graph = &scribe->frozen->graph;
  body->count = 0;
  EACH_LITERAL(literal, graph, rule)
    VECTOR_PUSH(scribe->frozen->pool, *body, *literal);
  if (!scribe->forest->chart->has_reused)
    sort_numbers(body->at, body->count);
  return *body;
}

// Takes back the last rule if an earlier one of its head has the same body at no more cost.
static bool drop_if_repeated(Scribe *scribe) {
  Graph *graph = &scribe->frozen->graph;
  RuleId last = graph->rules.count - 1;
  uint64_t hash = 0;
  EACH_LITERAL(literal, graph, last)
    hash += hash_step(1, *literal);
  MapValue *known = map_at(scribe->frozen->pool, &scribe->rules, hash, body_length(graph, last));
  RuleId rival = (RuleId)known->number - 1;
  if (known->number == 0 || graph->rules.at[rival].penalty > graph->rules.at[last].penalty) {
    known->number = last + 1;
    return false;
  }
  Literals one = normal_body(scribe, rival, &scribe->bodies[0]);
  Literals other = normal_body(scribe, last, &scribe->bodies[1]);
  if (one.count > 0 && memcmp(one.at, other.at, one.count * sizeof(Literal)) != 0)
    return false;
  graph->atoms.at[head_of(graph, last)].end_rule--;
  graph->bodies.count = VECTOR_POP(graph->rules).start;
  return true;
}

static void add_rules(Scribe *scribe, const Edge *edge) {
  map_clear(&scribe->rules);
  Frozen *frozen = scribe->frozen;
  const Image *image = image_of(scribe, edge);
  for (const Link *link = edge->links; link; link = link->next) {
    if (image->shows && edge->links->next)
      push_literal(scribe, positive(graph_add_atom(frozen->pool, &frozen->graph,
                                                   (Atom){ATOM_CHOICE, .is_minimal = true})));
    transcribe_link(scribe, image->atom, link);
    // Which clause is used matters where it may explain itself.
    if (edge->links->next && !scribe->forest->chart->has_open_heads && drop_if_repeated(scribe))
      continue;
    while (frozen->links.count < frozen->graph.rules.count)
      VECTOR_PUSH(frozen->pool, frozen->links, link);
  }
}

void transcribe_edges(Scribe *scribe) {
  const Forest *forest = scribe->forest;
  count_uses(scribe);
  if (keeps_families(scribe))
    find_needed_edges(scribe);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    make_image(scribe, forest_edge(forest, id));
    control_tick(forest->pool->control);
  }
  for (EdgeId id = 0; id < forest->edges.count; id++)
    if (scribe->images[id].atom != NO_ATOM)
      add_rules(scribe, forest_edge(forest, id));
}
