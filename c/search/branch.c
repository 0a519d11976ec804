// The decisions open to a partial derivation, each with a bound on where it leads.
#include <stdlib.h>

#include "search/partial.h"

static Cost charge_pending(Partial *partial, PendingId id) {
  Cost sum = 0;
  for (uint32_t i = 0; id != 0 && i < CHARGED_EDGES; i++, id = partial->pending.at[id].below)
    sum += bound_charge(&partial->bound, partial->pending.at[id].edge);
  bound_reset(&partial->bound);
  return sum;
}

static Cost settled(const Partial *partial, PendingId rest) {
  return partial->penalties + partial->price_bounds + partial->pending.at[rest].penalties;
}

Cost partial_bound(Partial *partial) {
  return settled(partial, partial->top) + charge_pending(partial, partial->top);
}

// An edge keeps only so many landmarks. Where it has one link its children have more between them,
// so this charges the children instead.
Cost partial_goal_bound(Partial *partial) {
  Bound *bound = &partial->bound;
  const Edge *edge = partial->forest->top;
  Cost sum = 0;
  while (edge && edge->links && bound->of_edge[edge_id(edge)].count > 0) {
    const Link *link = edge->links;
    const Edge *shared = link->left ? link->left : link->right;
    for (const Link *other = link->next; other; other = other->next)
      shared = (link->left ? other->left : other->right) == shared ? shared : NULL;
    sum += bound_charge(bound, !link->next && link->left && link->right ? link->right : edge);
    edge = shared;
  }
  bound_reset(bound);
  return bound_base(bound, partial->forest->top) + sum;
}

static Cost child_bound(Partial *partial, const Edge *child) {
  if (!child || !partial->facts[edge_id(child)].is_open)
    return bound_base(&partial->bound, child);
  return bound_base(&partial->bound, child) + bound_charge(&partial->bound, child);
}

static Cost link_bound(Partial *partial, const Link *link, Cost threshold) {
  PendingId rest = partial_top(partial)->below;
  Cost bound = settled(partial, rest) + link->cost;
  bound += child_bound(partial, link->right);
  bound += child_bound(partial, link->left);
  return bound + charge_pending(partial, bound < threshold ? rest : 0);
}

typedef struct {
  Partial *partial;
  Cost threshold;
  Cost least_refused;
} Branching;

static void consider(Branching *branching, Decision decision) {
  if (decision.bound < branching->threshold)
    VECTOR_PUSH(branching->partial->pool, branching->partial->choices, decision);
  else
    branching->least_refused = cost_min(branching->least_refused, decision.bound);
}

static void branch_on_leaf(Branching *branching, const Pending *leaf) {
  Partial *partial = branching->partial;
  const Hypothesis *hypothesis =
      &partial->hypotheses.all.at[partial->hypotheses.of_leaf[edge_id(leaf->edge)]];
  Ref literal = {leaf->edge->term, leaf->frame};
  Cost bound = settled(partial, leaf->below);
  uint32_t first = partial->choices.count;
  if (leaf->edge->kind == EDGE_ASSUMED)
    consider(branching, (Decision){NULL, partial->classes.count, bound + hypothesis->price_bound});
  for (uint32_t i = 0; i < hypothesis->neighbour_count; i++) {
    for (ClassId next = partial->last_class[hypothesis->neighbours[i]]; next > 0;
         next = partial->classes.at[next - 1].sibling) {
      Likeness likeness =
          unifier_compare(&partial->unifier, literal, partial->classes.at[next - 1].literal);
      if (likeness == TERMS_IDENTICAL)
        partial->choices.count = first;
      if (likeness != TERMS_APART)
        consider(branching, (Decision){NULL, next - 1, bound});
      if (likeness == TERMS_IDENTICAL)
        return;
    }
  }
}

static int best_last(const void *a, const void *b) {
  const Decision *left = a;
  const Decision *right = b;
  if (left->bound != right->bound)
    return left->bound > right->bound ? -1 : 1;
  return (left->joins > right->joins) - (left->joins < right->joins);
}

static void sort_choices(Decision *choices, uint32_t count) {
  if (count > SORTED_BY_INSERTION) {
    qsort(choices, count, sizeof *choices, best_last);
    return;
  }
  for (uint32_t i = 1; i < count; i++) {
    Decision moved = choices[i];
    uint32_t at = i;
    for (; at > 0 && choices[at - 1].bound < moved.bound; at--)
      choices[at] = choices[at - 1];
    choices[at] = moved;
  }
}

Cost partial_branch(Partial *partial, Cost threshold) {
  Branching branching = {partial, threshold, COST_INFINITE};
  const Pending *top = partial_top(partial);
  const Link *links = top->edge->links;
  uint32_t first = partial->choices.count;
  if (leaf_has_hypothesis(top->edge)) {
    branch_on_leaf(&branching, top);
  } else if (!links || !links->next) {
    consider(&branching, (Decision){links, 0, settled(partial, partial->top)});
  } else {
    // A link's place stands in `joins`, to break ties the same way on every platform.
    for (uint32_t place = 0; links; links = links->next) {
      consider(&branching, (Decision){links, place++, link_bound(partial, links, threshold)});
      control_tick(partial->pool->control);
    }
    if (partial->choices.count > first)
      sort_choices(partial->choices.at + first, partial->choices.count - first);
  }
  return branching.least_refused;
}
