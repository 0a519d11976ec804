// Each atom keeps those of its trees that no other beats in penalties and in watched assumables.
#include "solve/tree.h"

typedef struct {
  Pool *pool;
  const Model *model;
  const Graph *graph;
  uint32_t words;   // of each of a tree's two sets
  uint32_t *places; // by assumable: one past its bit
  bool *holds;      // by assumable or checked atom
  Tree **trees;     // by atom
} Growing;

static Tree *new_tree(const Growing *growing, const Tree *like) {
  size_t bytes = sizeof(Tree) + 2 * sizeof(uint64_t) * growing->words;
  control_tick(growing->pool->control);
  Tree *tree = pool_zeroed(growing->pool, bytes);
  return like ? memcpy(tree, like, bytes) : tree;
}

static bool beats(const Growing *growing, const Tree *winner, const Tree *loser) {
  for (uint32_t i = 0, words = growing->words; i < words; i++)
    if (loser->bits[i] & ~winner->bits[i] || winner->bits[words + i] & ~loser->bits[words + i])
      return false;
  return winner->penalties <= loser->penalties;
}

static bool keep_if_unbeaten(const Growing *growing, Tree **list, Tree *tree) {
  for (const Tree *other = *list; other; other = other->next) {
    control_tick(growing->pool->control);
    if (beats(growing, other, tree))
      return false;
  }
  for (Tree **place = list; *place;)
    if (beats(growing, tree, *place))
      *place = (*place)->next;
    else
      place = &(*place)->next;
  tree->next = *list;
  *list = tree;
  return true;
}

static void take_assumable(const Growing *growing, Tree *tree, AtomId atom, bool is_reuse) {
  uint32_t place = growing->places[atom];
  if (place-- == 0)
    return;
  uint64_t bit = UINT64_C(1) << place % 64;
  if (is_reuse)
    tree->bits[growing->words + place / 64] |= bit & ~tree->bits[place / 64];
  tree->bits[place / 64] |= bit;
}

static Tree *take_derived(const Growing *growing, const Tree *partial, AtomId atom) {
  Tree *longer = NULL;
  for (; partial; partial = partial->next) {
    for (const Tree *child = growing->trees[atom]; child; child = child->next) {
      Tree *tree = new_tree(growing, partial);
      tree->before = partial;
      tree->last = child;
      tree->penalties += child->penalties;
      for (uint32_t i = 0, words = growing->words; i < words; i++) {
        tree->bits[words + i] |= child->bits[words + i] & ~tree->bits[i];
        tree->bits[i] |= child->bits[i];
      }
      (void)keep_if_unbeaten(growing, &longer, tree);
    }
  }
  return longer;
}

static bool is_usable(const Growing *growing, RuleId rule) {
  const Graph *graph = growing->graph;
  EACH_LITERAL(literal, graph, rule) {
    AtomId atom = atom_of(*literal);
    if (kind_of(graph, atom) == ATOM_DERIVED) {
      if (!growing->trees[atom])
        return false;
    } else if (kind_of(graph, atom) != ATOM_SURCHARGE &&
               growing->holds[atom] == is_negative(*literal)) {
      return false;
    }
  }
  return true;
}

static bool grow_by_rule(const Growing *growing, RuleId rule) {
  const Graph *graph = growing->graph;
  AtomId head = head_of(graph, rule);
  if (!is_usable(growing, rule))
    return false;
  Tree *partial = new_tree(growing, NULL);
  *partial = (Tree){.rule = rule, .penalties = graph->rules.at[rule].penalty};
  EACH_LITERAL(literal, graph, rule) {
    if (kind_of(graph, atom_of(*literal)) == ATOM_DERIVED)
      partial = take_derived(growing, partial, atom_of(*literal));
    else if (!is_negative(*literal))
      for (Tree *tree = partial; tree; tree = tree->next)
        take_assumable(growing, tree, atom_of(*literal),
                       graph->atoms.at[head].is_reuse &&
                           kind_of(graph, atom_of(*literal)) == ATOM_HYPOTHESIS);
  }
  bool has_grown = false;
  for (Tree *next; partial; partial = next) {
    next = partial->next;
    has_grown |= keep_if_unbeaten(growing, &growing->trees[head], partial);
  }
  return has_grown;
}

static bool derives_checked(const Growing *growing, RuleId rule) {
  bool *holds = growing->holds;
  AtomId head = head_of(growing->graph, rule);
  if (holds[head] || !is_usable(growing, rule))
    return false;
  return holds[head] = true;
}

static void grow_component(const Growing *growing, uint32_t component) {
  const GraphIndex *index = &growing->model->problem->index;
  for (bool changed = true; changed;) {
    changed = false;
    EACH_MEMBER(atom, &index->components, component)
      EACH_RULE(rule, growing->graph, *atom)
        changed |= (kind_of(growing->graph, *atom) == ATOM_CHECKED ? derives_checked(growing, rule)
                                                                   : grow_by_rule(growing, rule)) &&
                   index->is_cyclic[*atom];
  }
}

const Tree *cheapest_tree(Pool *pool, const Model *model, Atoms watched) {
  const Problem *problem = model->problem;
  const Graph *graph = &problem->graph;
  Growing growing = {pool,
                     model,
                     graph,
                     (watched.count + 63) / 64,
                     POOL_ARRAY(pool, uint32_t, problem->assumable_count),
                     POOL_ARRAY(pool, bool, graph->atoms.count),
                     POOL_ARRAY(pool, Tree *, graph->atoms.count)};
  Tree *wanted = new_tree(&growing, NULL);
  wanted->penalties = COST_INFINITE;
  for (uint32_t i = 0; i < watched.count; i++) {
    growing.places[watched.at[i]] = i + 1;
    take_assumable(&growing, wanted, watched.at[i], false);
  }
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    growing.holds[atom] =
        (is_assumable(graph, atom) || has_pair(graph, atom)) && model_holds(model, atom);
  for (uint32_t component = 0; component < problem->index.components.count; component++)
    grow_component(&growing, component);
  sat_spend(model->sat, 4 * graph_size(graph));
  const Tree *best = wanted;
  for (const Tree *tree = growing.trees[graph->goal]; tree; tree = tree->next)
    best = beats(&growing, tree, best) ? tree : best;
  return best == wanted ? NULL : best;
}
