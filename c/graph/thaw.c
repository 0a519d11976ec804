// Reads a proof in the graph as a derivation in the forest.
#include "graph/transcribe.h"

typedef struct {
  const Edge *edge;
  const Derivation **place;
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
  bool needs_classes;
  Thawed result;
} Thawing;

static void await(Thawing *thawing, const Edge *edge, const Derivation **place) {
  const Image *image = edge ? &thawing->frozen->images[edge_id(edge)] : NULL;
  if (image && (thawing->needs_classes ? image->size > 0 : image->has_picks))
    VECTOR_PUSH(thawing->pool, thawing->gaps, (Gap){edge, place});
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

static const Derivation *derive(Thawing *thawing, const Edge *edge) {
  AtomId atom = derived_atom_of(thawing->frozen, edge);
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
  await(thawing, node->link->right, &node->right);
  await(thawing, node->link->left, &node->left);
  return node;
}

static Thawed thaw(const Frozen *frozen, Script script, Pool *pool, bool needs_classes) {
  Thawing thawing = {frozen, script, pool, POOL_ARRAY(pool, Nodes, script.part_count),
                     .needs_classes = needs_classes};
  await(&thawing, frozen->forest->top, &thawing.result.top);
  while (thawing.gaps.count > 0) {
    Gap gap = VECTOR_POP(thawing.gaps);
    *gap.place = derive(&thawing, gap.edge);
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
