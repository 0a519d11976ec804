// Reads a proof in the graph as a derivation in the forest.
#include "graph/transcribe.h"

typedef struct {
  const Edge *edge;
  const Derivation **place;
  const Derivation *rule; // the nearest above that was picked; NULL for the goal's
} Gap;

typedef VECTOR(const Derivation *) Nodes;

typedef struct {
  const Frozen *frozen;
  Script script;
  Pool *pool;
  Nodes *picked; // by part
  VECTOR(Gap) gaps;
  Map classes; // one past each, by hypothesis
  Map choices; // one past the first pick of each atom that shows
  Map firsts;  // by rule and atom, where the graph lacks repeats
  bool needs_classes;
  Thawed result;
} Thawing;

static void await(Thawing *thawing, Gap gap) {
  const Image *image = gap.edge ? &thawing->frozen->images[edge_id(gap.edge)] : NULL;
  if (image && (thawing->needs_classes ? image->size > 0 : image->has_picks))
    VECTOR_PUSH(thawing->pool, thawing->gaps, gap);
}

// Each rule of a leaf begins with the hypothesis that pays for it.
static ClassId class_of(Thawing *thawing, const Edge *leaf, Pick pick) {
  const Graph *graph = &thawing->frozen->graph;
  AtomId atom = atom_of(thawing->frozen->images[edge_id(leaf)].only);
  if (!is_assumable(graph, atom))
    atom = atom_of(
        graph->bodies
            .at[graph->rules.at[graph->atoms.at[atom].first_rule + pick_number(pick)].start]);
  MapValue *known = map_at(thawing->pool, &thawing->classes, atom, 0);
  if (known->number == 0)
    known->number = thawing->classes.count;
  return (ClassId)known->number - 1;
}

static AtomId derived_atom_of(const Frozen *frozen, const Edge *edge) {
  const Image *image = &frozen->images[edge_id(edge)];
  if (edge_is_leaf(edge) && kind_of(&frozen->graph, atom_of(image->only)) == ATOM_DERIVED)
    return atom_of(image->only);
  return image->atom;
}

static const Derivation *derive(Thawing *thawing, Gap gap, AtomId atom) {
  const Edge *edge = gap.edge;
  uint32_t part = atom == NO_ATOM ? 0 : thawing->script.part_of[atom];
  Pick pick = atom == NO_ATOM ? pick_of_rule(0) : *thawing->script.picks[part]++;
  if (pick_repeats(pick))
    return thawing->picked[part].at[pick_number(pick)];
  Derivation *node = POOL_NEW(thawing->pool, Derivation);
  if (atom != NO_ATOM)
    VECTOR_PUSH(thawing->pool, thawing->picked[part], node);
  if (edge_is_assumption(edge))
    node->joins = class_of(thawing, edge, pick);
  thawing->result.is_cut_off |= edge->kind == EDGE_CUT_OFF;
  if (edge_is_leaf(edge))
    return node;
  if (atom != NO_ATOM && thawing->frozen->images[edge_id(edge)].shows) {
    MapValue *first = map_at(thawing->pool, &thawing->choices, atom, 0);
    first->number = first->number > 0 ? first->number : pick + 1;
    thawing->result.chooses_twice |= first->number != pick + 1;
  }
  const Frozen *frozen = thawing->frozen;
  node->link = atom == NO_ATOM
                   ? edge->links
                   : frozen->links.at[frozen->graph.atoms.at[atom].first_rule + pick_number(pick)];
  const Derivation *rule = atom == NO_ATOM ? gap.rule : node;
  await(thawing, (Gap){node->link->right, &node->right, rule});
  await(thawing, (Gap){node->link->left, &node->left, rule});
  return node;
}

static const Derivation *fill(Thawing *thawing, Gap gap) {
  AtomId atom = derived_atom_of(thawing->frozen, gap.edge);
  if (atom == NO_ATOM || !thawing->frozen->lacks_repeats)
    return derive(thawing, gap, atom);
  MapValue *first = map_at(thawing->pool, &thawing->firsts, atom + 1, map_key(gap.rule));
  if (!first->pointer)
    first->pointer = (void *)derive(thawing, gap, atom);
  return first->pointer;
}

static Thawed thaw(const Frozen *frozen, Script script, Pool *pool, bool needs_classes) {
  Thawing thawing = {frozen, script, pool, POOL_ARRAY(pool, Nodes, script.part_count),
                     .needs_classes = needs_classes};
  await(&thawing, (Gap){frozen->forest->top, &thawing.result.top, NULL});
  while (thawing.gaps.count > 0) {
    Gap gap = VECTOR_POP(thawing.gaps);
    *gap.place = fill(&thawing, gap);
    control_tick(pool->control);
  }
  return thawing.result;
}

Thawed thaw_derivation(const Frozen *frozen, Script script, Pool *pool) {
  return thaw(frozen, script, pool, true);
}

Thawed thaw_choices(const Frozen *frozen, Script script, Pool *pool) {
  return thaw(frozen, script, pool, false);
}
