// Storing edges, links and calls, each once.
#include "chart/deduce.h"

// A call keeps its first edges in a list, which spares most lookups a miss in the cache.
enum { LISTED_EDGES = 16 };

static inline Hash edge_hash(const Edge *key) {
  return hash_finish(hash_step(map_key(key->call) * 31 + map_key(key->node), key->position << 20) +
                     (key->kind == EDGE_ITEM ? term_hash(key->term) : key->term));
}

static inline uint64_t hash_bits(Hash hash) {
  return UINT64_C(1) << (hash >> 26) | UINT64_C(1) << (hash >> 20 & 63);
}

// The tuple of an item is not interned, since nothing else would share it.
static inline bool has_key(const Edge *edge, const Edge *key) {
  if (edge->call != key->call || edge->node != key->node || edge->position != key->position ||
      edge->kind != key->kind)
    return false;
  const Compound *tuple = term_compound(key->term);
  return edge->term == key->term ||
         (key->kind == EDGE_ITEM &&
          compound_has_parts(term_compound(edge->term), tuple->name, tuple->arity, tuple->args));
}

static inline Edge *find_edge(const Chart *chart, const Edge *key, Hash hash) {
  const Call *call = key->call;
  if (call && call->edge_count <= LISTED_EDGES) {
    Edge *edge = hash_bits(hash) & ~call->edge_hashes ? NULL : call->last_edge;
    while (edge && !has_key(edge, key))
      edge = edge->sibling;
    return edge;
  }
  Edge *edge;
  for (Probe probe = table_probe(&chart->edges, hash); (edge = probe_next(&probe));)
    if (has_key(edge, key))
      return edge;
  return NULL;
}

static inline Edge *store_edge(Chart *chart, const Edge *key, Hash hash) {
  Call *call = key->call;
  Edge *edge = pool_take(chart->pool, sizeof *edge);
  *edge = *key;
  if (!call || call->edge_count > LISTED_EDGES) {
    table_add(chart->pool, &chart->edges, hash, edge);
    return edge;
  }
  edge->sibling = call->last_edge;
  call->last_edge = edge;
  call->edge_hashes |= hash_bits(hash);
  if (++call->edge_count > LISTED_EDGES)
    for (Edge *listed = edge; listed; listed = listed->sibling)
      table_add(chart->pool, &chart->edges, edge_hash(listed), listed);
  return edge;
}

// The charts that check constraints come and go, so each is held to the limit by itself.
static void count_edge(Chart *chart) {
  Setting *setting = chart->setting;
  chart->edge_count++;
  if (!chart->only_computes &&
      (chart->facts ? chart->edge_count : ++setting->edges) > setting->max_edges)
    control_fail(setting->control, FAULT_EDGE_LIMIT);
}

static inline bool has_late_edges(const Chart *chart) {
  return chart->has_reused || chart->has_passed_toll;
}

// The edge has left the agenda at a higher cost.
static void meet_late_link(Chart *chart) {
  if (chart_is_repriced(chart))
    chart->is_unsettled = true;
  else if (has_late_edges(chart) && !chart_bears_late_links(chart))
    chart_give_up(chart, MODE_NO_TOLLS);
}

Link *add_edge(Chart *chart, const Edge *key, const Link *link) {
  Cost inside = link_inside(link);
  Cost priority = key->call->prefix + inside;
  chart->effort++;
  if (priority > chart->limit || isinf(link->cost)) {
    chart->beyond = cost_min(chart->beyond, priority);
    return NULL;
  }
  Hash hash = edge_hash(key);
  Edge *edge = find_edge(chart, key, hash);
  chart->link_count++;
  if (!edge) {
    if (chart->beam_width > 0 && !beam_admits(chart, key, priority))
      return NULL;
    count_edge(chart);
    edge = store_edge(chart, key, hash);
    if (edge->kind == EDGE_ITEM)
      edge->term = draft_keep(chart->pool, edge->term);
    if (edge->call == chart->root && edge->kind == EDGE_ANSWER)
      VECTOR_PUSH(chart->pool, chart->answers, edge);
  }
  bool is_best = !edge->links || (!edge->popped && inside < edge->inside);
  if (!is_best && inside < edge->inside && inside < surely_below(surely_below(edge->inside)))
    meet_late_link(chart);
  bool is_prefix = chart_has(chart, MODE_PREFIX);
  if (!is_best && !(is_prefix ? spans_next_word(chart, edge) : keeps_links(chart, edge->call)))
    return NULL;
  assert(link->cost >= 0 || chart_has(chart, MODE_SUMS));
  Link *stored = pool_take(chart->pool, sizeof *stored);
  *stored = *link;
  if (is_prefix && edge->number > 0)
    VECTOR_PUSH(chart->pool, chart->late_links, (LateLink){edge, stored});
  if (!is_best) {
    stored->next = edge->links->next;
    edge->links->next = stored;
    return stored;
  }
  stored->next = edge->links;
  edge->links = stored;
  edge->inside = inside;
  chart_schedule(chart, edge, priority);
  return stored;
}

Link *add_answer(Chart *chart, Call *call, Term position, Term arguments, const Link *link) {
  if (call->follow &&
      !(term_is_state(position) ? words_meet(call->follow, &term_state(position)->first)
                                : words_have(call->follow, list_bit(position))))
    return NULL;
  if (call->is_selected && position != call->position &&
      !selection_has_end(chart->selection,
                         selection_start(chart->selection, call->subject, call->position),
                         position))
    return NULL;
  Edge key = {.call = call, .position = position, .term = arguments, .kind = EDGE_ANSWER};
  return add_edge(chart, &key, link);
}

Edge *leaf_for(Chart *chart, EdgeKind kind, const void *node, Term term, Term price) {
  Edge key = {.node = node, .position = price, .term = term, .kind = (uint8_t)kind};
  Hash hash = edge_hash(&key);
  Edge *leaf = find_edge(chart, &key, hash);
  chart->has_open_leaves |= kind != EDGE_DIF && !term_is_ground(term);
  if (chart->has_open_leaves && chart->hides_trees && chart_has(chart, MODE_WIRES))
    chart_refine(chart, chart->root, REFINE_SHOW_TREES);
  if (chart->has_open_leaves && chart->erases_patterns && chart_has(chart, MODE_WIRES))
    chart_give_up(chart, MODE_OPEN_LEAVES);
  return leaf ? leaf : store_edge(chart, &key, hash);
}

Call *call_for(Chart *chart, const Call *key, bool *is_new) {
  uint64_t rarely_set = key->erased + map_key(key->follow) + key->depth + key->legacy;
  Hash hash = hash_finish(hash_step(map_key(key->subject) + rarely_set * 31, key->position << 20) +
                          key->arguments);
  Call *call;
  for (Probe probe = table_probe(&chart->calls, hash); (call = probe_next(&probe));) {
    if (call->subject == key->subject && call->position == key->position &&
        call->arguments == key->arguments && call->erased == key->erased &&
        call->unpassed == key->unpassed && call->follow == key->follow &&
        call->depth == key->depth && call->legacy == key->legacy &&
        call->polarity == key->polarity && call->is_selected == key->is_selected) {
      *is_new = false;
      return call;
    }
  }
  call = pool_take(chart->pool, sizeof *call);
  *call = *key;
  // Reuse or a toll can wake an item that is cheaper than `now`. Its calls must still run in order
  // of cost.
  call->prefix =
      cost_max(chart->active, has_late_edges(chart) ? chart->now - cost_slack(chart->now) : 0);
  table_add(chart->pool, &chart->calls, hash, call);
  if (chart_has(chart, MODE_REPRICES))
    VECTOR_PUSH(chart->pool, chart->every_call, call);
  *is_new = true;
  return call;
}
