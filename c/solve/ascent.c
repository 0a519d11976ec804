#include "solve/ascent.h"

#define USELESS UINT32_MAX

typedef VECTOR(RuleId) RuleIds;

struct Ascent {
  const Model *model;
  const Graph *graph;
  Pool *pool;
  Cost bound;
  Cost *unpaid;
  bool *is_reached;  // by atom: the taken assumables derive it
  uint32_t *lacking; // by rule: its literals that are not reached, or USELESS
  Atoms news;
  Heap roots; // by the size of their last landmark
  // A zone has a root, and an atom from each rule of each of its atoms. None is reached.
  Atoms zone; // its derived atoms, from the root on
  uint32_t expanded;
  Atoms members;
  bool *in_zone;
  RuleIds frontier; // the rules that a member blocks
  RuleIds choices;  // rules that lack several atoms; they wait for the others
  double *breadths; // by atom: roughly, the size of its smallest landmark
};

static void leave_zone(Ascent *ascent, Atoms *atoms) {
  while (atoms->count > 0)
    ascent->in_zone[VECTOR_POP(*atoms)] = false;
}

// False if it has reached into the zone.
static bool reach(Ascent *ascent, AtomId first) {
  bool is_outside = true;
  ascent->is_reached[first] = true;
  VECTOR_PUSH(ascent->pool, ascent->news, first);
  while (ascent->news.count > 0) {
    AtomId atom = VECTOR_POP(ascent->news);
    EACH_USE(rule, &ascent->model->problem->index, atom) {
      AtomId head = head_of(ascent->graph, *rule);
      if (ascent->lacking[*rule] == USELESS || --ascent->lacking[*rule] > 0 ||
          ascent->is_reached[head])
        continue;
      ascent->is_reached[head] = true;
      is_outside &= !ascent->in_zone[head];
      VECTOR_PUSH(ascent->pool, ascent->news, head);
    }
  }
  return is_outside;
}

static void count_lacks(Ascent *ascent) {
  const Graph *graph = ascent->graph;
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    if (!rule_may_prove(ascent->model, rule)) {
      ascent->lacking[rule] = USELESS;
      continue;
    }
    EACH_LITERAL(literal, graph, rule)
      ascent->lacking[rule] += !is_negative(*literal);
  }
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    if (ascent->lacking[rule] == 0 && !ascent->is_reached[head_of(graph, rule)])
      (void)reach(ascent, head_of(graph, rule));
}

static void guess_breadths(Ascent *ascent) {
  const Graph *graph = ascent->graph;
  ascent->breadths = POOL_ARRAY(ascent->pool, double, graph->atoms.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    ascent->breadths[atom] = graph->atoms.count; // as a cycle finds those that come later
  for (uint32_t i = 0; i < graph->atoms.count; i++) {
    AtomId atom = ascent->model->problem->index.components.members[i];
    double sum = 1;
    EACH_RULE(rule, graph, atom) {
      if (ascent->lacking[rule] == USELESS)
        continue;
      double least = graph->atoms.count;
      EACH_LITERAL(literal, graph, rule)
        if (!is_negative(*literal) && !ascent->is_reached[atom_of(*literal)])
          least = cost_min(least, ascent->breadths[atom_of(*literal)]);
      sum += least;
    }
    ascent->breadths[atom] = sum;
  }
}

Ascent *ascent_open(Pool *pool, const Model *model) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  Ascent *ascent = POOL_NEW(pool, Ascent);
  *ascent = (Ascent){model,
                     graph,
                     pool,
                     problem->base,
                     POOL_ARRAY(pool, Cost, problem->assumable_count),
                     POOL_ARRAY(pool, bool, graph->atoms.count),
                     POOL_ARRAY(pool, uint32_t, graph->rules.count),
                     .in_zone = POOL_ARRAY(pool, bool, graph->atoms.count)};
  count_lacks(ascent);
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    ascent->bound += model_holds(model, atom) ? problem->weights[atom] : 0;
    ascent->unpaid[atom] = model_holds(model, atom) ? 0 : problem->weights[atom];
    if (ascent->unpaid[atom] == 0)
      (void)reach(ascent, atom);
  }
  for (AtomId atom = problem->assumable_count; atom < graph->atoms.count; atom++)
    if (is_root(model, atom))
      heap_push(pool, &ascent->roots, 0, (void *)&graph->atoms.at[atom]);
  guess_breadths(ascent);
  sat_spend(model->sat, 3 * graph_size(graph));
  return ascent;
}

static void join(Ascent *ascent, Atoms *atoms, AtomId atom) {
  ascent->in_zone[atom] = true;
  VECTOR_PUSH(ascent->pool, *atoms, atom);
}

// Small landmarks are best, and of two assumables the dearer one lets the landmark pay more.
static void block(Ascent *ascent, RuleId rule) {
  uint32_t assumables = ascent->model->problem->assumable_count;
  AtomId best = NO_ATOM;
  Cost most = -COST_INFINITE;
  EACH_LITERAL(literal, ascent->graph, rule) {
    AtomId atom = atom_of(*literal);
    if (is_negative(*literal) || ascent->is_reached[atom])
      continue;
    if (ascent->in_zone[atom] && atom >= assumables)
      return;
    Cost worth = atom < assumables ? ascent->unpaid[atom] : -ascent->breadths[atom];
    worth = ascent->in_zone[atom] ? COST_INFINITE : worth;
    best = worth > most ? atom : best;
    most = cost_max(most, worth);
  }
  assert(best != NO_ATOM);
  if (best < assumables)
    VECTOR_PUSH(ascent->pool, ascent->frontier, rule);
  if (!ascent->in_zone[best])
    join(ascent, best < assumables ? &ascent->members : &ascent->zone, best);
}

static void meet(Ascent *ascent, RuleId rule) {
  ascent->model->sat->effort += 4;
  if (ascent->lacking[rule] == 1)
    block(ascent, rule);
  else if (ascent->lacking[rule] != USELESS)
    VECTOR_PUSH(ascent->pool, ascent->choices, rule);
}

// The frontier is what the zone's last landmark has left of it.
static void find_landmark(Ascent *ascent) {
  uint32_t count = ascent->frontier.count;
  ascent->frontier.count = 0;
  for (uint32_t i = 0; i < count; i++)
    meet(ascent, ascent->frontier.at[i]);
  while (ascent->expanded < ascent->zone.count || ascent->choices.count > 0) {
    if (ascent->expanded == ascent->zone.count) {
      block(ascent, VECTOR_POP(ascent->choices));
      continue;
    }
    AtomId head = ascent->zone.at[ascent->expanded++];
    EACH_RULE(rule, ascent->graph, head)
      meet(ascent, rule);
  }
  sat_spend(ascent->model->sat, ascent->members.count);
}

static void end_turn(Ascent *ascent, Cost size) {
  const Atom *root = &ascent->graph->atoms.at[ascent->zone.at[0]];
  if (!ascent->is_reached[ascent->zone.at[0]])
    heap_push(ascent->pool, &ascent->roots, size, (void *)root);
  leave_zone(ascent, &ascent->zone);
  leave_zone(ascent, &ascent->members);
  ascent->expanded = ascent->frontier.count = 0;
}

// Gives the members, which stay in place until the next landmark is found.
static Atoms pay_for_members(Ascent *ascent) {
  Atoms members = ascent->members;
  Cost least = COST_INFINITE;
  bool goes_on = true;
  for (uint32_t i = 0; i < members.count; i++)
    least = cost_min(least, ascent->unpaid[members.at[i]]);
  ascent->bound += least;
  for (uint32_t i = 0; i < members.count; i++) {
    if ((ascent->unpaid[members.at[i]] -= least) > cost_slack(least))
      continue;
    ascent->unpaid[members.at[i]] = 0;
    goes_on &= reach(ascent, members.at[i]);
  }
  leave_zone(ascent, &ascent->members);
  if (!goes_on)
    end_turn(ascent, members.count);
  return members;
}

// Small landmarks take least from the others, so a root keeps its turn while it has the smallest.
Atoms ascend(Ascent *ascent) {
  while (ascent->zone.count + ascent->roots.slots.count > 0 && !isinf(ascent->bound)) {
    if (ascent->zone.count == 0) {
      AtomId root = (AtomId)((const Atom *)heap_pop(&ascent->roots) - ascent->graph->atoms.at);
      if (ascent->is_reached[root])
        continue;
      join(ascent, &ascent->zone, root);
    }
    find_landmark(ascent);
    if (ascent->members.count <= heap_least(&ascent->roots))
      return pay_for_members(ascent);
    end_turn(ascent, ascent->members.count);
  }
  return (Atoms){0};
}

Cost ascent_bound(const Ascent *ascent) { return surely_below(ascent->bound); }

const Cost *ascent_unpaid(const Ascent *ascent) { return ascent->unpaid; }
