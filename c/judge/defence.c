#include "judge/defence.h"

#include "graph/freeze.h"
#include "solve/enumerator.h"

typedef struct {
  Proof *proof;
  Cost own_cost;
  uint32_t own_classes;
  bool has_floats;
  Checked checked;
  Frozen *frozen; // NULL if the proof needs no defence
  Enumerator *enumerator;
  Atoms defence;   // the next one
  bool is_offered; // so the one after it has to be found
} Case;

static Edge *extend(Forest *forest, Edge *before, Edge leaf, const Clause *clause) {
  Edge *edge = POOL_NEW(forest->pool, Edge);
  *edge = (Edge){.term = TERM_NIL, .links = POOL_NEW(forest->pool, Link), .kind = EDGE_ANSWER};
  *edge->links = (Link){.left = before, .clause = clause};
  if (edge_is_leaf(&leaf))
    edge->links->right = pool_copy(forest->pool, &leaf, sizeof leaf);
  return edge;
}

// It has one derivation, which holds the proof's facts for nothing and asks for its checks.
static Forest *forest_of_checks(const Case *pending, Chart *chart) {
  const Checked *checked = &pending->checked;
  const Scope *scope = &chart->setting->scope;
  Forest *forest = forest_open(chart, false);
  Edge *top = extend(forest, NULL, (Edge){0}, NULL);
  for (uint32_t i = 0; i < term_arity(checked->facts); i++) {
    Term fact = term_arg(checked->facts, i);
    top = extend(forest, top,
                 (Edge){.node = scope->marks.at[term_integer(term_arg(fact, 0))],
                        .position = integer_term(0),
                        .term = term_arg(fact, 1),
                        .kind = EDGE_ASSUMED},
                 NULL);
  }
  for (uint32_t i = 0; i < checked->questions.count; i++) {
    Question question = checked->questions.at[i];
    if (question.term != TERM_NIL || !check_always_binds(chart->setting, question.predicate))
      top = extend(forest, top,
                   (Edge){.node = question.predicate, .term = question.term, .kind = EDGE_NEGATION},
                   NULL);
  }
  forest_replace_top(forest, top);
  return forest;
}

static Enumerator *list_minimal_sets(Frozen *frozen, Pool *pool, Cost most) {
  return enumerator_open(pool, &frozen->graph, &frozen->index,
                         (Demands){most, .is_minimal = true, .threads = 1});
}

// A proper part comes first if it is cheaper. So only a free literal can be idle.
static bool has_idle_literal(const Case *pending) {
  Frozen *frozen = pending->frozen;
  Atom *atoms = frozen->graph.atoms.at;
  bool has_free = false;
  for (uint32_t i = 0; i < pending->defence.count; i++)
    has_free |= term_number(frozen->assumptions.at[pending->defence.at[i]].price) == 0;
  if (!has_free)
    return false;
  for (AtomId atom = frozen->first_offer; atom < frozen->assumptions.count; atom++)
    atoms[atom].price = pending->defence.count;
  for (uint32_t i = 0; i < pending->defence.count; i++)
    atoms[pending->defence.at[i]].price = 1;
  Pool *pool = pool_open(frozen->pool->control);
  bool has_part = enumerator_next(list_minimal_sets(frozen, pool, pending->defence.count - 1));
  pool_close(pool);
  return has_part;
}

static void close_case(Case *pending) {
  if (pending->frozen)
    pool_close(pending->frozen->pool);
  proof_close(pending->proof);
}

static bool is_member(const Judge *judge, Case *pending, const Assumption *offer) {
  return given_may_count(&judge->precedents, &pending->proof->unifier,
                         &(Class){offer->mark, {offer->literal, 0}, offer->price});
}

// A case waits with its next defence, so among those of one cost the fewest members must be first.
static void nudge_offers(const Judge *judge, Case *pending) {
  Frozen *frozen = pending->frozen;
  Cost dearest = 0;
  for (AtomId atom = frozen->first_offer; atom < frozen->assumptions.count; atom++)
    dearest = cost_max(dearest, frozen->graph.atoms.at[atom].price);
  for (AtomId atom = frozen->first_offer; atom < frozen->assumptions.count; atom++)
    if (is_member(judge, pending, &frozen->assumptions.at[atom]))
      frozen->graph.atoms.at[atom].price += cost_nudge(dearest);
}

static void await_turn(Judge *judge, Case *pending) {
  Proof *proof = pending->proof;
  Cost cost = pending->own_cost;
  uint32_t members = 0;
  for (ClassId id = 0; id < pending->own_classes; id++)
    members += given_may_count(&judge->precedents, &proof->unifier, &proof->classes.at[id]);
  for (uint32_t i = 0; i < pending->defence.count; i++) {
    const Assumption *member = &pending->frozen->assumptions.at[pending->defence.at[i]];
    members += is_member(judge, pending, member);
    cost += term_number(member->price);
  }
  heap_push(judge->setting->pool, &judge->pending, cost + members * cost_nudge(cost), pending);
}

static void find_next_defence(Judge *judge, Case *pending) {
  Frozen *frozen = pending->frozen;
  pending->is_offered = false;
  while (frozen && enumerator_next(pending->enumerator)) {
    Atoms all = enumerator_hypotheses(pending->enumerator, frozen->pool);
    pending->defence = (Atoms){all.at, 0, all.count};
    for (uint32_t i = 0; i < all.count; i++)
      if (all.at[i] >= frozen->first_offer)
        all.at[pending->defence.count++] = all.at[i];
    if (!has_idle_literal(pending)) {
      await_turn(judge, pending);
      return;
    }
  }
  close_case(pending);
}

static void look_for_defences(Judge *judge, Case *pending) {
  static const Client none = {0};
  Setting *setting = judge->setting;
  Chart *chart = chart_open(setting, &none, &setting->check_precisions, 0);
  Frozen *frozen = pending->frozen = freeze(forest_of_checks(pending, chart), FREEZE_ONE_PROOF);
  chart_close(chart);
  if (!frozen)
    (void)setting->host->ask(setting->host, "circular_defence", TERM_NIL);
  assert(frozen);
  frozen->forest = NULL;
  nudge_offers(judge, pending);
  pending->enumerator = list_minimal_sets(
      frozen, frozen->pool, judge->max_cost - pending->own_cost + cost_slack(judge->max_cost));
  find_next_defence(judge, pending);
}

// Proofs that differ in nothing which a check or the user sees have the same defences.
static bool is_new_case(Judge *judge, Case *pending) {
  Proof *proof = pending->proof;
  Store *store = &judge->setting->store;
  Term key = store_cons(
      store,
      proof_key(proof, judge->distinct == DISTINCT_PROOF ? DISTINCT_PROOF : DISTINCT_EXPLANATION),
      pending->checked.facts);
  for (uint32_t i = 0; i < pending->checked.questions.count; i++) {
    Question question = pending->checked.questions.at[i];
    key = store_compound(
        store, TERM_TUPLE, 3,
        (Term[]){integer_term((int64_t)map_key(question.predicate)), question.term, key});
  }
  Record *record = judge_record(judge, &judge->cases, key);
  bool is_new =
      ++record->met > record->given && (judge->distinct == DISTINCT_PROOF || record->given == 0);
  record->given += is_new;
  ++*(record->met > 1 && !is_new ? &judge->repeats : &judge->novelties);
  return is_new;
}

void defence_take(Judge *judge) {
  Proof *proof = judge->proof;
  Case *pending = POOL_NEW(proof->pool, Case);
  *pending = (Case){proof, proof->cost, proof->classes.count, proof->has_floats,
                    .checked = proof_checks(proof)};
  bool needs_defence = false;
  for (uint32_t i = 0; i < pending->checked.questions.count; i++) {
    Question question = pending->checked.questions.at[i];
    if (!check_proves(judge->setting, question.predicate, question.term, pending->checked.facts))
      continue;
    needs_defence = true;
    proof->is_refused |= check_is_monotone(judge->setting, question.predicate);
  }
  if (proof->is_refused || !is_new_case(judge, pending))
    return;
  judge->proof = NULL;
  judge->taken++;
  if (needs_defence)
    look_for_defences(judge, pending);
  else
    await_turn(judge, pending);
}

static void add_defence(Setting *setting, const Case *pending) {
  Proof *proof = pending->proof;
  proof->cost = pending->own_cost;
  proof->classes.count = pending->own_classes;
  proof->has_floats = pending->has_floats;
  proof->defence_count = 0;
  for (uint32_t i = 0; i < pending->defence.count; i++) {
    const Assumption *member = &pending->frozen->assumptions.at[pending->defence.at[i]];
    if (member->open != NO_TERM)
      (void)setting->host->ask(setting->host, "open_defence",
                               store_compound(&setting->store, TERM_TUPLE, 1, &member->open));
    proof_defend(proof, (Class){member->mark,
                                proof_with_variables(proof, &pending->checked, member->literal),
                                member->price});
  }
  for (uint32_t i = 0; i < proof->instances.count; i++)
    proof->instances.at[i]->handle = 0;
}

bool defence_offer_next(Judge *judge) {
  judge_drop_proof(judge);
  Cost cost = heap_least(&judge->pending);
  Case *pending = heap_pop(&judge->pending);
  if (pending->is_offered) {
    find_next_defence(judge, pending);
    return false;
  }
  pending->is_offered = true;
  heap_push(judge->setting->pool, &judge->pending, cost, pending);
  add_defence(judge->setting, pending);
  return judge_admits_borrowed(judge, pending->proof);
}

void defence_forget_all(Judge *judge) {
  judge_drop_proof(judge);
  while (judge->pending.slots.count > 0)
    close_case(heap_pop(&judge->pending));
  map_clear(&judge->cases);
}
