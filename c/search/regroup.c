#include "search/regroup.h"

typedef uint32_t GoalNodeId;
#define NO_PLACE UINT32_MAX

// A node that every derivation has. Those with no link are the conjuncts.
typedef struct {
  Edge *edge;
  const Link *link;
  GoalNodeId parent;
  bool is_left;
  GoalNodeId group;   // a conjunct that it is grouped with, or itself
  GoalNodeId earlier; // the conjunct before it in its group
  GoalNodeId last;    // of the group that it stands for
  Edge *grouped;      // the conjunction of that group so far
} GoalNode;

typedef struct Regrouping {
  VECTOR(GoalNode) places; // parents first, and from left to right
  VECTOR(GoalNodeId) groups;
  Cost fixed_cost;
  uint32_t conjunct_count;
} Regrouping;

static bool is_closed(const Edge *child) { return !child || term_is_ground(child->term); }

static bool is_forced(const Forest *forest, const Edge *edge) {
  const Link *link = edge->links;
  return forest->leafy[edge_id(edge)] && link && !link->next && is_closed(link->left) &&
         is_closed(link->right);
}

static void find_places(Regrouping *regrouping, const Forest *forest) {
  VECTOR(GoalNode) pending = {0};
  VECTOR_PUSH(forest->pool, pending, (GoalNode){forest->top, .parent = NO_PLACE});
  while (pending.count > 0) {
    GoalNode place = VECTOR_POP(pending);
    GoalNodeId id = place.group = regrouping->places.count;
    const Link *link = place.link = is_forced(forest, place.edge) ? place.edge->links : NULL;
    place.last = NO_PLACE;
    VECTOR_PUSH(forest->pool, regrouping->places, place);
    regrouping->conjunct_count += !link && forest->leafy[edge_id(place.edge)];
    regrouping->fixed_cost += link ? link->cost : 0;
    if (link && link->right)
      VECTOR_PUSH(forest->pool, pending, (GoalNode){link->right, .parent = id});
    if (link && link->left)
      VECTOR_PUSH(forest->pool, pending, (GoalNode){link->left, .parent = id, .is_left = true});
    control_tick(forest->pool->control);
  }
}

static GoalNodeId group_of(GoalNode *places, GoalNodeId id) {
  while (places[id].group != id)
    id = places[id].group = places[places[id].group].group;
  return id;
}

// `owner` is one past a conjunct, or 0.
static void claim(GoalNode *places, GoalNodeId *owner, GoalNodeId id) {
  if (*owner == 0)
    *owner = id + 1;
  GoalNodeId other = group_of(places, *owner - 1);
  places[group_of(places, id)].group = other;
}

// Parents come after their children, so a backward sweep hands each owner down.
static void find_groups(Regrouping *regrouping, const Forest *forest,
                        const Hypotheses *hypotheses) {
  GoalNode *places = regrouping->places.at;
  GoalNodeId *of_edge = POOL_ARRAY(forest->pool, GoalNodeId, forest->edges.count);
  GoalNodeId *of_hypothesis = POOL_ARRAY(forest->pool, GoalNodeId, hypotheses->all.count);
  for (GoalNodeId id = 0; id < regrouping->places.count; id++)
    if (!places[id].link)
      claim(places, &of_edge[edge_id(places[id].edge)], id);
  for (EdgeId id = forest->edges.count; id-- > 0;) {
    const Edge *edge = forest->edges.at[id];
    control_tick(forest->pool->control);
    if (of_edge[id] == 0 || !forest->leafy[id])
      continue;
    for (const Link *link = edge->links; link; link = link->next) {
      if (link->left && forest->leafy[edge_id(link->left)])
        claim(places, &of_edge[edge_id(link->left)], of_edge[id] - 1);
      if (link->right && forest->leafy[edge_id(link->right)])
        claim(places, &of_edge[edge_id(link->right)], of_edge[id] - 1);
    }
    const Hypothesis *hypothesis =
        leaf_has_hypothesis(edge) ? &hypotheses->all.at[hypotheses->of_leaf[id]] : NULL;
    for (uint32_t i = 0; hypothesis && i < hypothesis->neighbour_count; i++) {
      claim(places, &of_hypothesis[hypothesis->neighbours[i]], of_edge[id] - 1);
      control_tick(forest->pool->control);
    }
  }
}

static Edge *conjoin(const Forest *forest, Edge *left, Edge *right) {
  Edge *edge = POOL_NEW(forest->pool, Edge);
  Link *link = POOL_NEW(forest->pool, Link);
  *link = (Link){.left = left, .right = right};
  *edge = *forest->top;
  edge->links = link;
  edge->inside = link_inside(link);
  edge->number = 0;
  return edge;
}

// Gives the number of groups that have leaves.
static uint32_t conjoin_groups(Regrouping *regrouping, const Forest *forest) {
  uint32_t leafy = 0;
  for (GoalNodeId id = 0; id < regrouping->places.count; id++) {
    GoalNode *place = &regrouping->places.at[id];
    if (place->link)
      continue;
    GoalNodeId group_id = group_of(regrouping->places.at, id);
    GoalNode *group = &regrouping->places.at[group_id];
    if (!group->grouped) {
      VECTOR_PUSH(forest->pool, regrouping->groups, group_id);
      leafy += forest->leafy[edge_id(place->edge)];
    }
    place->earlier = group->last;
    group->last = id;
    group->grouped = conjoin(forest, group->grouped, place->edge);
    control_tick(forest->pool->control);
  }
  return leafy;
}

bool regroup(Forest *forest, const Hypotheses *hypotheses) {
  Regrouping *regrouping = POOL_NEW(forest->pool, Regrouping);
  if (forest->regrouping || chart_has(forest->chart, MODE_GOAL_ANSWERS))
    return false;
  find_places(regrouping, forest);
  if (regrouping->conjunct_count < FEWEST_CONJUNCTS)
    return false;
  find_groups(regrouping, forest, hypotheses);
  if (conjoin_groups(regrouping, forest) < 2)
    return false;
  Edge *top = NULL;
  for (uint32_t i = 0; i < regrouping->groups.count; i++)
    top = conjoin(forest, top, regrouping->places.at[regrouping->groups.at[i]].grouped);
  assert(top);
  top->links->cost = regrouping->fixed_cost;
  top->inside += regrouping->fixed_cost;
  forest_replace_top(forest, top, regrouping);
  return true;
}

const Derivation *regroup_undo(const Forest *forest, const Derivation *derivation, Pool *pool) {
  const Regrouping *regrouping = forest->regrouping;
  if (!regrouping || !derivation || derivation->link != forest->top->links)
    return derivation;
  const GoalNode *places = regrouping->places.at;
  Derivation *nodes = POOL_ARRAY(pool, Derivation, regrouping->places.count);
  const Derivation **of_place = POOL_ARRAY(pool, const Derivation *, regrouping->places.count);
  for (uint32_t i = regrouping->groups.count; i-- > 0 && derivation;
       derivation = derivation->left) {
    const Derivation *group = derivation->right;
    for (GoalNodeId id = places[regrouping->groups.at[i]].last; id != NO_PLACE && group;
         id = places[id].earlier, group = group->left)
      of_place[id] = group->right;
  }
  for (GoalNodeId id = 0; id < regrouping->places.count; id++) {
    nodes[id].link = places[id].link;
    if (places[id].parent != NO_PLACE)
      *(places[id].is_left ? &nodes[places[id].parent].left : &nodes[places[id].parent].right) =
          places[id].link ? &nodes[id] : of_place[id];
  }
  return nodes;
}
