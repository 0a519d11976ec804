#include "forest/entailment.h"

#include "check/check.h"

typedef struct {
  Edge *edge;
  const Derivation *derivation; // NULL while it is being searched, and if it has none
} Finding;

typedef struct {
  const Edge *edge;
  const Link *link; // that is being tried
} Trial;

typedef struct {
  Pool *pool;
  Pool *scratch;
  Setting *setting;
  Premises *premises;
  VECTOR(Finding) findings; // by the numbers of the edges
  VECTOR(Trial) path;
} Search;

static const Derivation *derive_leaf(const Search *search, const Edge *leaf) {
  uint64_t known = 1;
  if (leaf->kind == EDGE_ASSUMED)
    known = map_get(&search->premises->classes, map_key(leaf->node), leaf->term).number;
  else if (leaf->kind == EDGE_NEGATION)
    known = !check_proves(search->setting, leaf->node, leaf->term, search->premises->facts);
  Derivation *node = known > 0 ? POOL_NEW(search->pool, Derivation) : NULL;
  if (node)
    node->joins = (ClassId)known - 1;
  return node;
}

static void meet(Search *search, Edge *edge, const Derivation *derivation) {
  VECTOR_PUSH(search->scratch, search->findings, (Finding){edge, derivation});
  edge->number = search->findings.count;
}

static const Derivation *found_for(const Search *search, const Edge *edge) {
  return edge ? search->findings.at[edge_id(edge)].derivation : NULL;
}

static bool has_failed(const Search *search, const Edge *child) {
  return child && child->number > 0 && !found_for(search, child);
}

static void begin_trial(Search *search, Edge *edge) {
  const Derivation *known =
      edge->kind == EDGE_ITEM ? NULL : map_get(&search->premises->proved, map_key(edge), 0).pointer;
  meet(search, edge, known);
  if (!known)
    VECTOR_PUSH(search->scratch, search->path, (Trial){edge, edge->links});
}

static void end_trial(Search *search) {
  Trial trial = VECTOR_POP(search->path);
  const Link *link = trial.link;
  Derivation *node = pool_take(search->pool, sizeof *node);
  *node = (Derivation){link, found_for(search, link->left), found_for(search, link->right), 0};
  search->findings.at[edge_id(trial.edge)].derivation = node;
  if (trial.edge->kind != EDGE_ITEM && search->path.count > 0)
    map_at(search->pool, &search->premises->proved, map_key(trial.edge), 0)->pointer = node;
}

static void take_step(Search *search) {
  Trial *trial = &VECTOR_LAST(search->path);
  const Link *link = trial->link;
  if (!link) {
    search->path.count--;
    return;
  }
  if (link_inside(link) > trial->edge->inside || has_failed(search, link->right) ||
      has_failed(search, link->left)) {
    trial->link = link->next;
    return;
  }
  Edge *child = link->right && link->right->number == 0 ? link->right : link->left;
  if (!child || child->number > 0)
    end_trial(search);
  else if (edge_is_leaf(child))
    meet(search, child, derive_leaf(search, child));
  else
    begin_trial(search, child);
}

Subproof find_entailment(Pool *pool, Setting *setting, const Edge *item, Premises *premises) {
  static const Derivation taken_as_given = {0};
  Search search = {pool, pool_open(pool->control), setting, .premises = premises};
  Edge root = *item;
  meet(&search, &root, NULL);
  if (item->links->left)
    meet(&search, item->links->left, &taken_as_given);
  VECTOR_PUSH(search.scratch, search.path, (Trial){&root, root.links});
  for (; search.path.count > 0; control_tick(pool->control))
    take_step(&search);
  const Derivation *found = found_for(&search, &root);
  for (uint32_t i = 0; i < search.findings.count; i++)
    search.findings.at[i].edge->number = 0;
  pool_close(search.scratch);
  return found ? (Subproof){found->link->right, found->right, 0} : (Subproof){0};
}
