// The terms that merging relates, as the individuals of a graph, and the atoms that relate them.
#include "graph/merges.h"

// A variable goes by its slot, and a ground term by itself. Any other term goes by where it stands,
// and the optimiser finds out which of those are equal.
static Ref canonical(Merges *merges, Ref term) {
  term = deref(merges->unifier, term);
  if (term_is_variable(term.term))
    return slot_ref(ref_slot(term));
  Term resolved = resolve_alone(merges->unifier, term);
  return term_is_ground(resolved) ? (Ref){resolved, 0} : term;
}

Individual known_individual(Merges *merges, Ref term) {
  term = canonical(merges, term);
  return (Individual)map_get(&merges->individuals, term.term, term.frame).number - 1;
}

static Individual individual_of(Merges *merges, Ref term) {
  Frozen *frozen = merges->frozen;
  MapValue *known = map_at(frozen->pool, &merges->individuals, term.term, term.frame);
  if (known->number == 0) {
    VECTOR_PUSH(frozen->pool, merges->terms, term);
    VECTOR_PUSH(frozen->pool, frozen->graph.is_constant, term_is_ground(term.term));
    merges->has_open_compounds |= term_is_compound(term.term) && !term_is_ground(term.term);
    known->number = merges->terms.count;
  }
  return (Individual)known->number - 1;
}

static Literal relate(Merges *merges, AtomKind kind, Slot slot) {
  Frozen *frozen = merges->frozen;
  Individual variable = individual_of(merges, slot_ref(slot));
  Pair pair = ordered_pair(variable, individual_of(merges, canonical(merges, slot_ref(slot))));
  MapValue *known = map_at(frozen->pool, &merges->atoms, pair_key(pair), kind);
  if (known->number == 0) {
    Atom atom = {kind, .pair = frozen->graph.pairs.count, .is_sameness = kind == ATOM_CHECKED};
    VECTOR_PUSH(frozen->pool, frozen->graph.pairs, pair);
    known->number = graph_add_atom(frozen->pool, &frozen->graph, atom) + 1;
  }
  return positive((AtomId)known->number - 1);
}

bool push_unifier(Merges *merges, AtomKind kind, Ref left, Ref right, Pool *pool,
                  Literals *literals) {
  Unifier *unifier = merges->unifier;
  Checkpoint before = unifier_checkpoint(unifier);
  bool unifies = unify(unifier, left, right);
  for (uint32_t i = before.trail; unifies && i < unifier->trail.count; i++) {
    Literal literal = relate(merges, kind, unifier->trail.at[i]);
    VECTOR_PUSH(pool, *literals, literal);
  }
  unifier_undo(unifier, before);
  return unifies;
}

// Adds a conflict for two equations that bind one variable to different constants. The optimiser
// would find these by itself, but its linear relaxation sees only what is written as a rule.
static void add_rival_bindings(Merges *merges) {
  Pool *pool = merges->frozen->pool;
  Graph *graph = &merges->frozen->graph;
  Atoms *bindings = POOL_ARRAY(pool, Atoms, merges->terms.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    if (kind_of(graph, atom) != ATOM_EQUATION)
      continue;
    Pair pair = graph->pairs.at[graph->atoms.at[atom].pair];
    if (!graph->is_constant.at[pair.left] && !graph->is_constant.at[pair.right])
      continue;
    Atoms *others = &bindings[graph->is_constant.at[pair.left] ? pair.right : pair.left];
    for (uint32_t i = 0; i < others->count && others->count < MOST_RIVAL_BINDINGS; i++) {
      VECTOR_PUSH(pool, graph->bodies, positive(atom));
      VECTOR_PUSH(pool, graph->bodies, positive(others->at[i]));
      graph_add_rule(pool, graph, graph->conflict, 0);
    }
    VECTOR_PUSH(pool, *others, atom);
  }
}

// Arguments become individuals in their turn, so the list grows while it is read.
static void add_structures(Merges *merges) {
  Pool *pool = merges->frozen->pool;
  Graph *graph = &merges->frozen->graph;
  Map functors = {0};
  for (Individual i = 0; i < merges->terms.count; i++) {
    Ref term = merges->terms.at[i];
    bool is_box = name_is_box(term_name(term.term));
    Structure structure = {0, graph->arguments.count, is_box ? 0 : term_arity(term.term)};
    if (!term_is_variable(term.term)) {
      MapValue *known = map_at(pool, &functors, is_box ? term.term : term_name(term.term),
                               2 * (uint64_t)structure.arity + term_is_compound(term.term));
      known->number = known->number > 0 ? known->number : functors.count;
      structure.functor = (uint32_t)known->number;
    }
    for (uint32_t place = 0; place < structure.arity; place++) {
      Individual argument = individual_of(merges, canonical(merges, ref_arg(term, place)));
      VECTOR_PUSH(pool, graph->arguments, argument);
    }
    VECTOR_PUSH(pool, graph->structures, structure);
    control_tick(pool->control);
  }
}

void individuals_close(Merges *merges) {
  add_rival_bindings(merges);
  if (merges->has_open_compounds)
    add_structures(merges);
}
