#include "graph/nudges.h"

#include "graph/merges.h"

enum { NUDGED_SPAN = 16 };

// A set costs more than any part of it if just its members have prices, and each is felt.
static bool may_tie(const Graph *graph, Cost felt) {
  bool may = false;
  for (const Atom *atom = graph->atoms.at; atom < graph->atoms.at + graph->atoms.count; atom++)
    may |= atom->kind == ATOM_HYPOTHESIS && atom->is_minimal ? atom->price < felt : atom->price > 0;
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    may |= graph->rules.at[rule].penalty > 0 && head_of(graph, rule) != graph->goal;
  return may;
}

static Atoms ground_members(Frozen *frozen, Term pattern, Cost felt) {
  Atoms members = {0};
  Unifier unifier;
  unifier_open(&unifier, frozen->pool, &frozen->forest->chart->setting->store);
  for (AtomId atom = 0; atom < frozen->assumptions.count; atom++) {
    unifier_reset(&unifier);
    bool is_member =
        matches_pattern(&unifier, pattern, (Ref){frozen->assumptions.at[atom].literal, 0});
    frozen->graph.atoms.at[atom].is_minimal = is_member;
    if (is_member)
      VECTOR_PUSH(frozen->pool, members, atom);
  }
  return may_tie(&frozen->graph, felt) ? members : (Atoms){0};
}

static Atoms merging_members(const Merges *merges, Term pattern) {
  Atoms members = {0};
  for (uint32_t i = 0; i < merges->leaves.count; i++) {
    const Leaf *leaf = &merges->leaves.at[i];
    if (leaf->edge->kind == EDGE_ASSUMED && matches_pattern(merges->unifier, pattern, leaf->term))
      VECTOR_PUSH(merges->frozen->pool, members, leaf->hypothesis);
  }
  return members;
}

static Cost dearest_conceivable(const Graph *graph) {
  Cost total = 0;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    total += graph->atoms.at[atom].price;
  for (RuleId rule = 0; rule < graph->rules.count; rule++)
    total += graph->rules.at[rule].penalty;
  return total;
}

Cost prefer_subsets(Frozen *frozen, Term pattern, Cost scale) {
  assert(scale > 0 && !frozen->forest->is_relaxed);
  if (frozen->leaves_defences)
    return COST_INFINITE;
  Atoms members = frozen->merges ? merging_members(frozen->merges, pattern)
                                 : ground_members(frozen, pattern, cost_nudge(scale));
  // All of them together stay below what tells two integers apart, unless rounding would hide them.
  Cost least = cost_max(16 * cost_slack(scale), DBL_MIN);
  Cost nudge = cost_min(cost_nudge(scale), cost_max(0.25 / (members.count + 1), least));
  for (uint32_t i = 0; i < members.count; i++)
    frozen->graph.atoms.at[members.at[i]].price += nudge;
  frozen->is_nudged = members.count > 0;
  Cost felt = scale * (nudge < cost_nudge(scale) ? 4 : NUDGED_SPAN);
  return frozen->is_nudged && dearest_conceivable(&frozen->graph) > felt && cost_nudge(felt) > nudge
             ? felt * (1 - 1e-9)
             : COST_INFINITE;
}
