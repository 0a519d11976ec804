#include "solve/ascent.h"

struct Ascent {
  const Model *model;
  const Graph *graph;
  Pool *pool;
  Cost bound;
  Cost *unpaid;
  bool *is_reached;  // by atom: the taken assumables derive it
  RuleId *reasons;   // by atom: the rule that did so first
  uint32_t *lacking; // by rule: its literals that are not reached; UINT32_MAX if it is of no use
  Heap roots;        // that every tree needs, by the size of their last landmark
  // A zone has a root, and an atom from each rule of each of its atoms. None is reached.
  Atoms zone;
  bool *in_zone;
  VECTOR(RuleId) choices; // rules that lack several atoms; they wait for the others
  Atoms members;
  double *breadths; // by atom: roughly, the size of its smallest landmark
};

static void reach(Ascent *ascent, AtomId first) {
  Atoms *news = &ascent->zone;
  ascent->is_reached[first] = true;
  VECTOR_PUSH(ascent->pool, *news, first);
  while (news->count > 0) {
    AtomId atom = VECTOR_POP(*news);
    EACH_USE(rule, &ascent->model->problem->index, atom) {
      AtomId head = head_of(ascent->graph, *rule);
      if (ascent->lacking[*rule] == UINT32_MAX || --ascent->lacking[*rule] > 0 ||
          ascent->is_reached[head])
        continue;
      ascent->is_reached[head] = true;
      ascent->reasons[head] = *rule;
      VECTOR_PUSH(ascent->pool, *news, head);
    }
  }
}

static void count_lacks(Ascent *ascent) {
  const Graph *graph = ascent->graph;
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    EACH_LITERAL(literal, graph, rule)
      ascent->lacking[rule] += !is_negative(*literal);
    if (kind_of(graph, head_of(graph, rule)) != ATOM_DERIVED || !rule_is_live(ascent->model, rule))
      ascent->lacking[rule] = UINT32_MAX;
  }
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    if (ascent->lacking[rule] == 0 && !ascent->is_reached[head_of(graph, rule)]) {
      ascent->reasons[head_of(graph, rule)] = rule;
      reach(ascent, head_of(graph, rule));
    }
  }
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
      double least = graph->atoms.count;
      EACH_LITERAL(literal, graph, rule)
        if (!is_negative(*literal) && !ascent->is_reached[atom_of(*literal)])
          least = fmin(least, ascent->breadths[atom_of(*literal)]);
      sum += ascent->lacking[rule] == UINT32_MAX ? 0 : least;
    }
    ascent->breadths[atom] = sum;
  }
}

Ascent *ascent_open(const Model *model) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  Pool *pool = model->sat->pool;
  Ascent *ascent = POOL_NEW(pool, Ascent);
  *ascent = (Ascent){model,
                     graph,
                     pool,
                     problem->base,
                     POOL_ARRAY(pool, Cost, problem->assumable_count),
                     POOL_ARRAY(pool, bool, graph->atoms.count),
                     POOL_ARRAY(pool, RuleId, graph->atoms.count),
                     POOL_ARRAY(pool, uint32_t, graph->rules.count),
                     .in_zone = POOL_ARRAY(pool, bool, graph->atoms.count)};
  count_lacks(ascent);
  for (AtomId atom = 0; atom < problem->assumable_count; atom++) {
    ascent->bound += model_holds(model, atom) ? problem->weights[atom] : 0;
    ascent->unpaid[atom] = model_holds(model, atom) ? 0 : problem->weights[atom];
    if (ascent->unpaid[atom] == 0)
      reach(ascent, atom);
  }
  for (AtomId atom = problem->assumable_count; atom < graph->atoms.count; atom++) {
    const Atom *root = &graph->atoms.at[atom];
    if (root->kind == ATOM_DERIVED && model_holds(model, atom) &&
        root->end_rule > root->first_rule + 1)
      heap_push(pool, &ascent->roots, 0, (void *)root);
  }
  guess_breadths(ascent);
  sat_spend(model->sat, 3 * graph_size(graph));
  return ascent;
}

// Small landmarks are best, and of two assumables the dearer one lets the landmark pay more.
static void block(Ascent *ascent, RuleId rule) {
  const Problem *problem = ascent->model->problem;
  AtomId best = NO_ATOM;
  Cost most = -COST_INFINITE;
  EACH_LITERAL(literal, ascent->graph, rule) {
    AtomId atom = atom_of(*literal);
    if (is_negative(*literal) || ascent->is_reached[atom])
      continue;
    if (ascent->in_zone[atom])
      return;
    Cost worth = atom < problem->assumable_count ? ascent->unpaid[atom] : -ascent->breadths[atom];
    best = worth > most ? atom : best;
    most = cost_max(most, worth);
  }
  assert(best != NO_ATOM);
  ascent->in_zone[best] = true;
  VECTOR_PUSH(ascent->pool, *(best < problem->assumable_count ? &ascent->members : &ascent->zone),
              best);
}

static void find_landmark(Ascent *ascent, AtomId root) {
  Effort effort = 0;
  ascent->members.count = 0;
  ascent->in_zone[root] = true;
  VECTOR_PUSH(ascent->pool, ascent->zone, root);
  for (uint32_t expanded = 0; expanded < ascent->zone.count || ascent->choices.count > 0;) {
    if (expanded == ascent->zone.count) {
      block(ascent, VECTOR_POP(ascent->choices));
      continue;
    }
    AtomId head = ascent->zone.at[expanded++];
    EACH_RULE(rule, ascent->graph, head) {
      effort += 4;
      if (ascent->lacking[rule] == 1)
        block(ascent, rule);
      else if (ascent->lacking[rule] != UINT32_MAX)
        VECTOR_PUSH(ascent->pool, ascent->choices, rule);
    }
  }
  while (ascent->zone.count > 0)
    ascent->in_zone[VECTOR_POP(ascent->zone)] = false;
  for (uint32_t i = 0; i < ascent->members.count; i++)
    ascent->in_zone[ascent->members.at[i]] = false;
  sat_spend(ascent->model->sat, effort);
}

static void pay_for_members(Ascent *ascent) {
  Cost least = COST_INFINITE;
  for (uint32_t i = 0; i < ascent->members.count; i++)
    least = cost_min(least, ascent->unpaid[ascent->members.at[i]]);
  ascent->bound += least;
  for (uint32_t i = 0; i < ascent->members.count; i++)
    if ((ascent->unpaid[ascent->members.at[i]] -= least) <= cost_slack(least))
      reach(ascent, ascent->members.at[i]);
}

// Small landmarks go first, since they take least from the others.
Atoms ascend(Ascent *ascent) {
  while (ascent->roots.slots.count > 0 && !isinf(ascent->bound)) {
    const Atom *root = heap_pop(&ascent->roots);
    if (ascent->is_reached[root - ascent->graph->atoms.at])
      continue;
    find_landmark(ascent, (AtomId)(root - ascent->graph->atoms.at));
    Cost size = ascent->members.count;
    bool is_small = size <= 1.25 * heap_least(&ascent->roots);
    heap_push(ascent->pool, &ascent->roots, size, (void *)root);
    if (is_small) {
      pay_for_members(ascent);
      return ascent->members;
    }
  }
  return (Atoms){0};
}

Cost ascent_bound(const Ascent *ascent) {
  return isinf(ascent->bound) ? ascent->bound : ascent->bound - cost_slack(ascent->bound) / 2;
}

const bool *ascent_tree(const Ascent *ascent) {
  const Graph *graph = ascent->graph;
  bool *is_used = POOL_ARRAY(ascent->pool, bool, graph->atoms.count);
  Atoms waiting = {0};
  if (ascent->is_reached[graph->goal])
    VECTOR_PUSH(ascent->pool, waiting, graph->goal);
  while (waiting.count > 0) {
    RuleId rule = ascent->reasons[VECTOR_POP(waiting)];
    EACH_LITERAL(literal, graph, rule) {
      AtomId atom = atom_of(*literal);
      if (is_negative(*literal) || is_used[atom])
        continue;
      is_used[atom] = true;
      if (!is_assumable(graph, atom))
        VECTOR_PUSH(ascent->pool, waiting, atom);
    }
  }
  return is_used;
}
