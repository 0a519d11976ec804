// Runs the rules that a trie has merged. No variable of theirs matters, so nothing here unifies.
#include "chart/deduce.h"

// The `term` of an item that has just taken a silent arc, and so has to take a word next.
#define WANTS_A_WORD TERM_NIL

static inline bool is_end(const TrieNode *node) {
  return node->word_count == 0 && node->call_count == 0;
}

static inline Cost penalty_of(const Chart *chart, const Clause *clause) {
  Params *params = &chart->setting->params;
  if (chart_pays(chart))
    return clause_penalty(params, clause);
  return clause->param != NO_TERM && param_is_zero(params, clause->param) ? COST_INFINITE : 0;
}

static inline void note_param(Chart *chart, Link *link) {
  if (!chart_has(chart, MODE_REPRICES) || !link || link->clause->param == NO_TERM)
    return;
  note_payment(chart, link, param_price(&chart->setting->params, link->clause->param));
}

static inline bool may_come(Chart *chart, const WordSet *words, Term position, WordBit word,
                            Cost priority) {
  return position_is_in(position, INPUT_LATTICE)
             ? may_afford(chart, words, term_state(position), priority)
             : words_have(words, word);
}

static inline void finish(Chart *chart, Call *owner, const TrieNode *node, Term position,
                          Link link) {
  Cost before = link.cost;
  for (uint32_t i = 0; i < node->end_count; i++) {
    link.clause = node->ends[i];
    link.cost = before + penalty_of(chart, link.clause);
    note_param(chart, add_answer(chart, owner, position, chart->setting->store.empty_tuple, &link));
  }
}

// Past a prefix it matters only that the rest of the rules derive something, as those in a trie do.
static inline bool needs_no_parse(const Chart *chart, const TrieNode *node) {
  return chart_has(chart, MODE_PREFIX) && node->is_closed;
}

static inline void arrive(Chart *chart, Call *owner, const TrieNode *node, Term position,
                          Link link) {
  if (needs_no_parse(chart, node) && position_is_endless(position)) {
    add_answer(chart, owner, position, chart->setting->store.empty_tuple, &link);
    return;
  }
  finish(chart, owner, node, position, link);
  if (is_end(node))
    return;
  Cost priority = owner->prefix + link_inside(&link);
  WordBit word = lookahead(chart, position, priority);
  if (node->nullable_beyond || may_come(chart, node->first, position, word, priority)) {
    Edge key = {owner, node, position, chart->setting->store.empty_tuple, .kind = EDGE_TRIE_ITEM};
    add_edge(chart, &key, &link);
  }
}

// A call on wholly unknown input has one answer at most. Once it has that, more work is useless
// unless further links are wanted.
static inline bool is_settled(const Chart *chart, const Call *owner) {
  return position_is_endless(owner->position) && owner->answers.count > 0 &&
         !keeps_links(chart, owner);
}

void resume_trie(Chart *chart, const Waiter *waiter, Edge *answer) {
  control_tick(chart->setting->control);
  if (!is_settled(chart, waiter->owner))
    arrive(chart, waiter->owner, waiter->after, answer->position,
           (Link){.left = waiter->item, .right = answer});
}

// NULL if all its words come before this one.
static const TrieWord *first_word_from(const TrieNode *node, Term word) {
  uint32_t low = 0;
  for (uint32_t high = node->word_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (node->words[middle].word < word)
      low = middle + 1;
    else
      high = middle;
  }
  return low < node->word_count ? &node->words[low] : NULL;
}

static inline Cost priority_after(const Chart *chart, const Call *owner, const Edge *item,
                                  const Arc *arc) {
  return owner->prefix + edge_inside(item) + arc_weight(chart, arc);
}

static inline Link link_by(Chart *chart, Edge *item, const InputState *state, const Arc *arc,
                           Term word) {
  return (Link){
      .left = item, .right = arc_leaf(chart, state, arc, word), .cost = arc_weight(chart, arc)};
}

static void take_silent_arcs(Chart *chart, Call *owner, const TrieNode *node,
                             const InputState *state, Edge *item) {
  for (const Arc *arc = state->arcs; arc < state->wild; arc++) {
    Cost priority = priority_after(chart, owner, item, arc);
    if (arc->to == NO_TERM || !is_affordable(chart, priority) ||
        !may_come(chart, node->first, arc->to, lookahead(chart, arc->to, priority), priority))
      continue;
    Link link = link_by(chart, item, state, arc, NO_TERM);
    add_edge(chart, &(Edge){owner, node, arc->to, WANTS_A_WORD, .kind = EDGE_TRIE_ITEM}, &link);
  }
}

static void take_wild_arcs(Chart *chart, Call *owner, const TrieNode *node, const InputState *state,
                           Edge *item) {
  for (const Arc *arc = state->wild; arc < state->named; arc++) {
    if (!is_affordable(chart, priority_after(chart, owner, item, arc)))
      continue;
    Link link = link_by(chart, item, state, arc, node->words[0].word);
    for (const TrieWord *found = node->words; found < node->words + node->word_count; found++) {
      if (state_asks(state) || chart_has(chart, MODE_SHOWS_PATHS))
        link.right = arc_leaf(chart, state, arc, found->word);
      if (found->word != arc->except)
        arrive(chart, owner, &found->next, arc->to, link);
    }
  }
}

// Both the arcs and the trie's words are sorted, and each list skips ahead to meet the other.
static void take_named_arcs(Chart *chart, Call *owner, const TrieNode *node,
                            const InputState *state, Edge *item) {
  for (const Arc *arc = state_find(state, node->words[0].word); arc < state->end;) {
    const TrieWord *found = first_word_from(node, arc->word);
    if (!found)
      return;
    if (found->word != arc->word) {
      arc = state_find(state, found->word);
      continue;
    }
    if (is_affordable(chart, priority_after(chart, owner, item, arc)))
      arrive(chart, owner, &found->next, arc->to, link_by(chart, item, state, arc, arc->word));
    arc++;
  }
}

void take_trie_words(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  if (term_is_compound(position)) {
    const TrieWord *found = first_word_from(node, term_arg(position, 0));
    if (found && found->word == term_arg(position, 0))
      arrive(chart, owner, &found->next, term_arg(position, 1), (Link){.left = item});
  } else if (position_awaits_more(position)) {
    const TrieWord *found = first_word_from(node, term_state(position)->arcs->word);
    if (found && found->word == term_state(position)->arcs->word)
      VECTOR_PUSH(chart->pool, chart->scanners, (Scanner){owner, node, item});
  } else if (position != TERM_NIL) {
    take_named_arcs(chart, owner, node, term_state(position), item);
    take_silent_arcs(chart, owner, node, term_state(position), item);
    take_wild_arcs(chart, owner, node, term_state(position), item);
  }
}

static void make_call(Chart *chart, Call *owner, const TrieCall *call, Term position, Edge *item) {
  Term none = chart->setting->store.empty_tuple;
  const TrieNode *after = &call->next;
  if (owner->is_selected && !selection_may_begin(chart->selection, call->callee, position))
    return;
  chart->erases |= (own_arguments(call->callee) & ~call->callee->inert) != 0;
  if (is_end(after) && inlines_tail(chart, owner, call->callee, position)) {
    for (uint32_t i = 0; i < after->end_count; i++) {
      Link link = {
          .left = item, .clause = after->ends[i], .cost = penalty_of(chart, after->ends[i])};
      Edge key = {owner, call->callee, position, none, .kind = EDGE_TAIL};
      note_param(chart, add_edge(chart, &key, &link));
    }
    return;
  }
  Call key = {call->callee,
              position,
              none,
              .erased = own_arguments(call->callee),
              .unpassed = own_arguments(call->callee),
              .follow = follow_of_trie(chart, owner, after),
              .depth = UNBOUNDED,
              .polarity = owner->polarity,
              .is_selected = owner->is_selected};
  enter_call(chart, &key, &(Waiter){.item = item, .owner = owner, .after = after},
             after->end_count > 0);
}

static void skip_rules(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  static const WordSet no_words;
  const InputState *state = term_state(position);
  Term none = chart->setting->store.empty_tuple;
  if (node->nullable || !state_asks(state))
    add_answer(chart, owner, position, none, &(Link){.left = item});
  if (state_asks(state) && memcmp(node->first, &no_words, sizeof no_words) != 0)
    add_answer(
        chart, owner, state->arcs->to, none,
        &(Link){.left = item, .right = leaf_for(chart, EDGE_NEXT_WORD, node, TERM_NIL, NO_TERM)});
}

// Without a trie item, this is the root, whose empty rules have not been finished on arrival.
void run_trie(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  if (is_settled(chart, owner))
    return;
  if (needs_no_parse(chart, node) && position_is_in(position, INPUT_OPEN) &&
      !term_is_cons(position_rest(position))) {
    skip_rules(chart, owner, node, position, item);
    return;
  }
  if (!item || item->kind == EDGE_TAIL)
    finish(chart, owner, node, position, (Link){.left = item});
  if (node->word_count > 0)
    take_trie_words(chart, owner, node, position, item);
  if (item && item->term == WANTS_A_WORD)
    return;
  Cost priority = owner->prefix + edge_inside(item);
  WordBit word = lookahead(chart, position, priority);
  for (const TrieCall *call = node->calls; call < node->calls + node->call_count; call++)
    if (may_come(chart, call->first, position, word, priority) ||
        (call->nullable &&
         (call->next.nullable || may_come(chart, call->next.first, position, word, priority))))
      make_call(chart, owner, call, position, item);
}
