#include "search/bound.h"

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

// Makes a landmark of the members that have been gathered. Gives NULL if it is too large to be of
// use, or has been abandoned.
static const Landmark *close_landmark(Bound *bound, bool abandoned) {
  uint32_t members = bound->gathered.count;
  for (uint32_t i = 0; i < members && !abandoned; i++) {
    if (bound->gathered.at[i] >= bound->hypotheses->all.count)
      continue;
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

static const Landmark *dearest_landmark(const Bound *bound, const Link *link,
                                        const Landmark *surcharge) {
  Landmarks sides[] = {landmarks_of(bound, link->right), landmarks_of(bound, link->left)};
  Cost most = surcharge ? cheapest_member(bound, surcharge) : 0;
  const Landmark *dearest = most > 0 ? surcharge : NULL;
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

static Cost link_base(const Bound *bound, const Link *link) {
  return link->cost + bound_base(bound, link->left) + bound_base(bound, link->right);
}

// Gives the first link from this one on whose base cost is finite, or NULL.
static const Link *usable(const Bound *bound, const Link *link) {
  while (link && isinf(link_base(bound, link)))
    link = link->next;
  return link;
}

static void find_surcharges(Bound *bound, const Edge *edge) {
  bound->surcharges.count = 0;
  for (const Link *link = usable(bound, edge->links); link; link = usable(bound, link->next)) {
    Cost extra = link_base(bound, link) - bound_base(bound, edge);
    const Landmark *surcharge = NULL;
    if (extra > 0) {
      HypothesisId id = bound->id_count++;
      bound_set_price(bound, id, extra);
      gather(bound, &id, 1);
      surcharge = close_landmark(bound, false);
    }
    VECTOR_PUSH(bound->forest->pool, bound->surcharges, surcharge);
  }
}

// One landmark of each link makes a landmark of the edge. Charging it shows which to take next.
static Landmarks of_any(Bound *bound, const Edge *edge) {
  const Landmark *found[MOST_MADE_AT_A_CHOICE];
  uint32_t count = 0;
  find_surcharges(bound, edge);
  while (count < MOST_MADE_AT_A_CHOICE) {
    const Link *link = usable(bound, edge->links);
    const Landmark **surcharge = bound->surcharges.at;
    for (const Landmark *part; link && (part = dearest_landmark(bound, link, *surcharge++));
         link = usable(bound, link->next)) {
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
  const Link *first = usable(bound, edge->links);
  return usable(bound, first->next) ? of_any(bound, edge) : of_both(bound, first);
}

static void add_edge(Bound *bound, const Edge *edge) {
  assert(bound->charged.count == 0 && bound->gathered.count == 0);
  Cost base = edge->links ? COST_INFINITE : 0;
  bool has_landmarks = edge->kind == EDGE_ASSUMED;
  for (const Link *link = edge->links; link; link = link->next) {
    base = cost_min(base, link_base(bound, link));
    has_landmarks |=
        landmarks_of(bound, link->left).count + landmarks_of(bound, link->right).count > 0;
  }
  bound->bases[edge_id(edge)] = base;
  if (has_landmarks && !isinf(base))
    bound->of_edge[edge_id(edge)] = find_landmarks(bound, edge);
}

void bound_open(Bound *bound, const Forest *forest, const Hypotheses *hypotheses) {
  Pool *pool = forest->pool;
  size_t count = hypotheses->all.count;
  *bound = (Bound){forest, hypotheses, POOL_ARRAY(pool, Landmarks, forest->edges.count),
                   POOL_ARRAY(pool, Cost, forest->edges.count), .id_count = hypotheses->all.count};
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    const Edge *edge = forest->edges.at[id];
    bound->bases[id] = edge->inside;
    for (const Link *link = edge->links; link && forest->leafy[id] && edge->links->next;
         link = link->next)
      count++;
  }
  bound->asking = pool_take(pool, count * sizeof(Cost));
  bound->left = pool_take(pool, count * sizeof(Cost));
  bound->is_gathered = POOL_ARRAY(pool, bool, count);
  for (HypothesisId id = 0; id < hypotheses->all.count; id++)
    bound_set_price(bound, id, hypotheses->all.at[id].price_bound);
  for (EdgeId id = 0; id < forest->edges.count; id++) {
    control_tick(pool->control);
    if (forest->leafy[id])
      add_edge(bound, forest->edges.at[id]);
  }
}
