#include "search/bound.h"

enum { MOST_LANDMARKS = 64, MOST_MADE_AT_A_CHOICE = 16, LARGEST_LANDMARK = 512 };

static inline Cost cheapest_member(const Bound *bound, const Landmark *landmark) {
  Cost least = bound->left[landmark->ids[0]];
  for (uint32_t i = 1; i < landmark->member_count; i++)
    least = cost_min(least, bound->left[landmark->ids[i]]);
  return least;
}

static inline Cost charge(Bound *bound, const Landmark *landmark) {
  Cost share = cheapest_member(bound, landmark);
  if (share <= 0)
    return 0;
  for (uint32_t i = 0; i < landmark->charged_count; i++)
    bound->left[landmark->ids[i]] -= share;
  VECTOR_PUSH(bound->forest->pool, bound->charged, landmark);
  return share;
}

Cost bound_charge(Bound *bound, const Edge *edge) {
  const Landmarks *landmarks = &bound->of_edge[edge_id(edge)];
  Cost sum = 0;
  for (uint32_t i = 0; i < landmarks->count; i++)
    sum += charge(bound, landmarks->at[i]);
  return sum;
}

void bound_reset(Bound *bound) {
  while (bound->charged.count > 0) {
    const Landmark *landmark = VECTOR_POP(bound->charged);
    for (uint32_t i = 0; i < landmark->charged_count; i++)
      bound->left[landmark->ids[i]] = bound->asking[landmark->ids[i]];
  }
}

static void gather(Bound *bound, const HypothesisId *ids, uint32_t count) {
  for (uint32_t i = 0; i < count && bound->gathered.count <= LARGEST_LANDMARK; i++) {
    if (!bound->is_gathered[ids[i]])
      VECTOR_PUSH(bound->forest->pool, bound->gathered, ids[i]);
    bound->is_gathered[ids[i]] = true;
  }
}

// Of the members gathered. NULL if it is too large to be of use, or has been abandoned.
static const Landmark *close_landmark(Bound *bound, bool abandoned) {
  uint32_t members = bound->gathered.count;
  for (uint32_t i = 0; i < members && !abandoned; i++) {
    const Hypothesis *member = &bound->hypotheses->all.at[bound->gathered.at[i]];
    gather(bound, member->neighbours, member->neighbour_count);
  }
  uint32_t count = bound->gathered.count;
  while (bound->gathered.count > 0)
    bound->is_gathered[VECTOR_POP(bound->gathered)] = false;
  if (abandoned || count > LARGEST_LANDMARK)
    return NULL;
  Landmark *landmark =
      pool_take(bound->forest->pool, sizeof *landmark + count * sizeof(HypothesisId));
  *landmark = (Landmark){members, count};
  memcpy(landmark->ids, bound->gathered.at, count * sizeof(HypothesisId));
  return landmark;
}

static Landmarks landmarks_of(const Bound *bound, const Edge *edge) {
  return edge ? bound->of_edge[edge_id(edge)] : (Landmarks){0};
}

static Landmarks keep(Bound *bound, const Landmark **found, uint32_t count) {
  size_t bytes = count * sizeof(Landmark *);
  return (Landmarks){count,
                     memcpy(pool_take(bound->forest->pool, bytes), (const void *)found, bytes)};
}

static Landmarks of_both(Bound *bound, const Link *link) {
  Landmarks sides[] = {landmarks_of(bound, link->right), landmarks_of(bound, link->left)};
  if (sides[0].count == 0 || sides[1].count == 0)
    return sides[sides[0].count == 0];
  const Landmark *found[MOST_LANDMARKS];
  uint32_t count = 0;
  for (int side = 0; side < 2; side++)
    for (uint32_t i = 0; i < sides[side].count && count < MOST_LANDMARKS; i++)
      found[count++] = sides[side].at[i];
  return keep(bound, found, count);
}

static const Landmark *dearest_landmark(const Bound *bound, const Link *link) {
  Landmarks sides[] = {landmarks_of(bound, link->right), landmarks_of(bound, link->left)};
  const Landmark *dearest = NULL;
  Cost most = 0;
  for (int side = 0; side < 2; side++) {
    for (uint32_t i = 0; i < sides[side].count; i++) {
      Cost share = cheapest_member(bound, sides[side].at[i]);
      if (share > most) {
        most = share;
        dearest = sides[side].at[i];
      }
    }
  }
  return dearest;
}

// One landmark of each link makes a landmark of the edge. Charging it shows which to take next.
static Landmarks of_any(Bound *bound, const Edge *edge) {
  const Landmark *found[MOST_MADE_AT_A_CHOICE];
  uint32_t count = 0;
  while (count < MOST_MADE_AT_A_CHOICE) {
    const Link *link = edge->links;
    for (const Landmark *part; link && (part = dearest_landmark(bound, link)); link = link->next) {
      gather(bound, part->ids, part->member_count);
      control_tick(bound->forest->pool->control);
    }
    found[count] = close_landmark(bound, link != NULL);
    if (!found[count])
      break;
    (void)charge(bound, found[count++]);
  }
  bound_reset(bound);
  return keep(bound, found, count);
}

static Landmarks find_landmarks(Bound *bound, const Edge *edge) {
  if (edge->kind == EDGE_ASSUMED) {
    gather(bound, &bound->hypotheses->of_leaf[edge_id(edge)], 1);
    const Landmark *own = close_landmark(bound, false);
    return keep(bound, &own, own != NULL);
  }
  if (!edge->links)
    return (Landmarks){0};
  return edge->links->next ? of_any(bound, edge) : of_both(bound, edge->links);
}

void bound_open(Bound *bound, const Forest *forest, const Hypotheses *hypotheses) {
  Pool *pool = forest->pool;
  uint32_t count = hypotheses->all.count;
  *bound = (Bound){forest,
                   hypotheses,
                   POOL_ARRAY(pool, Landmarks, forest->edges.count),
                   POOL_ARRAY(pool, Cost, count),
                   POOL_ARRAY(pool, Cost, count),
                   .is_gathered = POOL_ARRAY(pool, bool, count)};
  for (HypothesisId id = 0; id < count; id++)
    bound_set_price(bound, id, hypotheses->all.at[id].floor);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    control_tick(pool->control);
    if (forest->leafy[id])
      bound->of_edge[id] = find_landmarks(bound, forest->edges.at[id]);
  }
}
