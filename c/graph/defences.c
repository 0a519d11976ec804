// Lets the solutions of a graph hold what their checks need. The goal ends in one atom for each
// offer, whose rules leave it out or take it.
//
// An offer becomes a hypothesis where each solution is then an explanation: the search wants only
// minimal sets, and no idle literal is free. Otherwise it is a defence atom. Those tell no
// solutions apart, so each proof comes once, with a lower bound on what its defences cost.
#include "graph/transcribe.h"

static bool may_be_hypotheses(const Frozen *frozen, const Offers *offers) {
  bool may = offers->are_uniform;
  for (const Offer *offer = offers->all.at; may && offer < offers->all.at + offers->all.count;
       offer++) {
    uint64_t known = map_get(&frozen->hypotheses, map_key(offer->mark), offer->literal).number;
    may = term_number(offer->price) > 0 &&
          (known == 0 || (frozen->assumptions.at[known - 1].is_plain &&
                          frozen->assumptions.at[known - 1].price == offer->price));
  }
  return may;
}

void add_offers(Frozen *frozen, const Offers *offers, Freezing purpose) {
  frozen->leaves_defences = !(purpose & FREEZE_ONE_PROOF) && offers->all.count > 0 &&
                            !(purpose & FREEZE_MINIMAL && may_be_hypotheses(frozen, offers));
  for (uint32_t i = 0; i < offers->all.count; i++) {
    const Offer *offer = &offers->all.at[i];
    MapValue *known =
        map_at(frozen->pool, &frozen->hypotheses, map_key(offer->mark), offer->literal);
    if (known->number == 0) {
      VECTOR_PUSH(
          frozen->pool, frozen->assumptions,
          (Assumption){offer->mark, offer->literal, offer->price, true, .open = offer->open});
      known->number = frozen->assumptions.count;
    } else if (purpose & FREEZE_ONE_PROOF) {
      continue;
    }
    frozen->assumptions.at[known->number - 1].offer = offer->price;
  }
}

static void add_rule(Frozen *frozen, AtomId head, Literal literal) {
  VECTOR_PUSH(frozen->pool, frozen->graph.bodies, literal);
  graph_add_rule(frozen->pool, &frozen->graph, head, 0);
}

void add_defence_atoms(Frozen *frozen) {
  Graph *graph = &frozen->graph;
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    Assumption *assumption = &frozen->assumptions.at[atom];
    assumption->fact = assumption->defence = atom;
    if (assumption->offer == NO_TERM || !frozen->leaves_defences)
      continue;
    if (atom >= frozen->first_offer) {
      graph->atoms.at[atom].kind = ATOM_DEFENCE;
      continue;
    }
    assumption->defence = graph_add_atom(
        frozen->pool, graph, (Atom){ATOM_DEFENCE, .price = term_number(assumption->offer)});
    assumption->fact = graph_add_atom(frozen->pool, graph, (Atom){.kind = ATOM_CHECKED});
    add_rule(frozen, assumption->fact, positive(atom));
    add_rule(frozen, assumption->fact, positive(assumption->defence));
  }
}

Literals add_options(Frozen *frozen, Checks *checks) {
  Literals options = {0};
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    const Assumption *assumption = &frozen->assumptions.at[atom];
    if (assumption->offer == NO_TERM)
      continue;
    const Predicate *constraint = checks_avoidable_in(checks, assumption->mark->module);
    Literal consistent = constraint ? checks_denial(checks, constraint, TERM_NIL) : NO_LITERAL;
    AtomId option = graph_add_atom(frozen->pool, &frozen->graph, (Atom){.kind = ATOM_DERIVED});
    graph_add_rule(frozen->pool, &frozen->graph, option, 0);
    if (consistent != NO_LITERAL)
      VECTOR_PUSH(frozen->pool, frozen->graph.bodies, consistent);
    add_rule(frozen, option, positive(assumption->defence));
    VECTOR_PUSH(frozen->pool, options, positive(option));
  }
  return options;
}
