// Writes a tree down as a solution: its picks, its assumables and its cost.
#include "solve/tree.h"

typedef struct TreeWalk {
  Solution solution;
  VECTOR(Pick) picks;
  VECTOR(uint32_t) ends;
  VECTOR(Stop) visits;
  VECTOR(Cost) penalties;     // of the subtree of each pick; the first is the goal's
  VECTOR(const Tree *) trees; // that stand for the derived literals still to come
  Atoms marked;
  Misuse misuse; // its hypothesis is NO_ATOM if there is none
} TreeWalk;

static TreeWalk *begin_walk(Model *model) {
  if (!model->walk)
    model->walk = POOL_NEW(model->sat->pool, TreeWalk);
  TreeWalk *walk = model->walk;
  walk->solution.assumables.count = walk->picks.count = walk->penalties.count = 0;
  walk->ends.count = 0;
  walk->solution.cost = 0;
  walk->misuse.hypothesis = NO_ATOM;
  return walk;
}

// Gives one past the number of the pick. The goal has none.
static uint32_t enter(Model *model, RuleId rule) {
  TreeWalk *walk = model->walk;
  Pool *pool = model->sat->pool;
  const Graph *graph = &model->problem->graph;
  if (head_of(graph, rule) != graph->goal)
    VECTOR_PUSH(pool, walk->picks,
                pick_of_rule(rule - graph->atoms.at[head_of(graph, rule)].first_rule));
  VECTOR_PUSH(pool, walk->visits, (Stop){rule, graph->rules.at[rule].start, walk->penalties.count});
  VECTOR_PUSH(pool, walk->penalties, graph->rules.at[rule].penalty);
  return walk->penalties.count - 1;
}

static void repeat(Model *model, uint32_t number) {
  TreeWalk *walk = model->walk;
  VECTOR_PUSH(model->sat->pool, walk->picks, pick_again(number - 1));
  walk->penalties.at[VECTOR_LAST(walk->visits).number] += walk->penalties.at[number];
}

static void use(Model *model, AtomId atom, RuleId rule) {
  TreeWalk *walk = model->walk;
  const Graph *graph = &model->problem->graph;
  model->marks[atom] = true;
  VECTOR_PUSH(model->sat->pool, walk->solution.assumables, atom);
  walk->solution.cost += graph->atoms.at[atom].price;
  if (!graph->atoms.at[head_of(graph, rule)].is_reuse || kind_of(graph, atom) != ATOM_HYPOTHESIS ||
      walk->misuse.hypothesis != NO_ATOM)
    return;
  walk->misuse.hypothesis = atom;
  walk->misuse.way.count = 0;
  for (uint32_t i = 0; i < walk->visits.count; i++)
    VECTOR_PUSH(model->sat->pool, walk->misuse.way, walk->visits.at[i]);
}

static void end_goal_literal(Model *model) {
  VECTOR_PUSH(model->sat->pool, model->walk->ends, model->walk->solution.assumables.count);
}

// Goes on to the next derived literal, and gives its atom. NO_ATOM at the end.
static AtomId next_derived(Model *model) {
  TreeWalk *walk = model->walk;
  const Graph *graph = &model->problem->graph;
  while (walk->visits.count > 0) {
    Stop *visit = &VECTOR_LAST(walk->visits);
    while (visit->next < graph->rules.at[visit->rule].end) {
      if (walk->visits.count == 1 && visit->next > graph->rules.at[visit->rule].start)
        end_goal_literal(model);
      Literal literal = graph->bodies.at[visit->next++];
      AtomId atom = atom_of(literal);
      if (is_negative(literal))
        continue;
      if (atom >= model->problem->assumable_count)
        return atom;
      if (!model->marks[atom])
        use(model, atom, visit->rule);
    }
    if (--walk->visits.count > 0)
      walk->penalties.at[visit[-1].number] += walk->penalties.at[visit->number];
  }
  return NO_ATOM;
}

static void unmark(Model *model, Atoms atoms) {
  for (uint32_t i = 0; i < atoms.count; i++)
    model->marks[atoms.at[i]] = 0;
}

static const Solution *end_walk(Model *model) {
  TreeWalk *walk = model->walk;
  unmark(model, walk->solution.assumables);
  walk->solution.cost += walk->penalties.at[0];
  end_goal_literal(model);
  walk->solution.ends = walk->ends.at;
  walk->solution.picks = walk->picks.at;
  walk->solution.pick_count = walk->picks.count;
  sat_spend(model->sat, 16 * (Effort)(walk->picks.count + walk->solution.assumables.count));
  return &walk->solution;
}

static RuleId picked_rule(void *context, AtomId atom) {
  const Model *model = context;
  if (model->problem->index.is_cyclic[atom])
    return model->chosen[atom];
  RuleId rule = model->problem->graph.atoms.at[atom].first_rule;
  while (!sat_holds(model->sat, model->picks[rule]))
    rule++;
  assert(rule < model->problem->graph.atoms.at[atom].end_rule);
  return rule;
}

const Solution *realize_choices(Model *model, RuleId (*choose)(void *context, AtomId atom),
                                void *context) {
  TreeWalk *walk = begin_walk(model);
  (void)enter(model, choose(context, model->problem->graph.goal));
  walk->marked.count = 0;
  for (AtomId atom; (atom = next_derived(model)) != NO_ATOM;) {
    if (model->marks[atom]) {
      repeat(model, model->marks[atom]);
    } else {
      model->marks[atom] = enter(model, choose(context, atom));
      VECTOR_PUSH(model->sat->pool, walk->marked, atom);
    }
  }
  unmark(model, walk->marked);
  return end_walk(model);
}

const Solution *realize_picks(Model *model, const Misuse **misuse) {
  const Solution *solution = realize_choices(model, picked_rule, model);
  *misuse = model->walk->misuse.hypothesis == NO_ATOM ? NULL : &model->walk->misuse;
  return solution;
}

static void enter_tree(Model *model, const Tree *tree) {
  ((Tree *)tree)->number = enter(model, tree->rule);
  for (; tree->last; tree = tree->before)
    VECTOR_PUSH(model->sat->pool, model->walk->trees, tree->last);
}

// Gives an assumable of the set that the tree lacks or misuses, or NO_ATOM.
static AtomId walk_tree(Model *model, const Tree *root, Atoms set) {
  TreeWalk *walk = begin_walk(model);
  enter_tree(model, root);
  while (next_derived(model) != NO_ATOM) {
    const Tree *tree = VECTOR_POP(walk->trees);
    if (tree->number > 0)
      repeat(model, tree->number);
    else
      enter_tree(model, tree);
  }
  AtomId fault = walk->misuse.hypothesis;
  for (uint32_t i = 0; i < set.count && fault == NO_ATOM; i++)
    fault = model->marks[set.at[i]] ? NO_ATOM : set.at[i];
  (void)end_walk(model);
  return fault;
}

// Most assumables of a set are in any of its trees, so only those that a tree missed are watched.
const Solution *realize_set(Model *model, Atoms assumables) {
  Atoms *watched = &begin_walk(model)->marked;
  for (watched->count = 0;;) {
    Pool *pool = pool_open(model->sat->pool->control);
    const Tree *tree = cheapest_tree(pool, model, *watched);
    AtomId fault = tree ? walk_tree(model, tree, assumables) : NO_ATOM;
    pool_close(pool);
    if (fault == NO_ATOM)
      return tree ? &model->walk->solution : NULL;
    VECTOR_PUSH(model->sat->pool, *watched, fault);
  }
}
