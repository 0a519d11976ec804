// Runs the rules that a trie has merged. They have no variables, so nothing here unifies.
#include "chart/deduce.h"

// The `term` of an item that has just deleted a word or taken a silent arc, and so has to take one
// next.
#define WANTS_A_WORD TERM_NIL

static inline bool is_end(const TrieNode *node) {
  return node->word_count == 0 && node->call_count == 0;
}

static inline Cost penalty_of(const Chart *chart, const Clause *clause) {
  return chart_pays(chart) ? clause_penalty(&chart->setting->params, clause) : 0;
}

// Most edges lie near the chart's limit, where few of a state's words are still affordable.
static inline bool may_afford(Chart *chart, const WordSet *words, const LatticeState *state,
                              Cost priority) {
  if (isinf(chart->limit) || !chart_pays(chart))
    return words_meet(words, &state->first);
  const Opening *opening =
      state->openings ? state->openings : state_openings(chart->setting->pool, state);
  for (; priority + opening->weight <= chart->limit; opening++)
    if (words_have(words, opening->word))
      return true;
  chart->beyond = cost_min(chart->beyond, priority + opening->weight);
  return false;
}

static inline bool may_come(Chart *chart, const WordSet *words, Term position, WordBit word,
                            Cost priority) {
  return term_is_state(position) ? may_afford(chart, words, term_state(position), priority)
                                 : words_have(words, word);
}

static inline void finish(Chart *chart, Call *owner, const TrieNode *node, Term position,
                          Link link) {
  Cost before = link.cost;
  if (chart->selection && node->end_count > 0 &&
      !selection_has_end(chart->selection,
                         selection_start(chart->selection, owner->subject, owner->position),
                         position))
    return;
  for (uint32_t i = 0; i < node->end_count; i++) {
    link.clause = node->ends[i];
    link.cost = before + penalty_of(chart, link.clause);
    add_answer(chart, owner, position, chart->setting->store.empty_tuple, &link);
  }
}

static inline void arrive(Chart *chart, Call *owner, const TrieNode *node, Term position,
                          Link link) {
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
  return owner->position == TERM_ANY_WORDS && owner->answers.count > 0 &&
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

static void edit_words(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  Cost priority = owner->prefix + edge_inside(item);
  for (Edit edit = EDIT_INSERT; edit < EDIT_KINDS; edit++) {
    if ((edit != EDIT_INSERT && position == TERM_NIL) || !edit_affordable(chart, edit, priority))
      continue;
    Term next = edit == EDIT_INSERT ? position : term_arg(position, 1);
    Link link = {.left = item, .right = edit_leaf(chart, edit)};
    link.cost = chart->setting->edit_costs[edit];
    if (edit == EDIT_DELETE)
      add_edge(chart, &(Edge){owner, node, next, WANTS_A_WORD, .kind = EDGE_TRIE_ITEM}, &link);
    for (uint32_t i = 0; i < node->word_count && edit != EDIT_DELETE; i++)
      if (edit == EDIT_INSERT || node->words[i].word != term_arg(position, 0))
        arrive(chart, owner, &node->words[i].next, next, link);
  }
}

static void take_any_word(Chart *chart, Call *owner, const TrieNode *node, Term position,
                          Edge *item) {
  Term next = term_is_compound(position) ? term_arg(position, 1) : TERM_ANY_WORDS;
  for (uint32_t i = 0; i < node->word_count; i++) {
    Link link = {.left = item};
    if (position == TERM_NEXT_WORD)
      link.right = leaf_for(chart, EDGE_NEXT_WORD, NULL, node->words[i].word, NO_TERM);
    arrive(chart, owner, &node->words[i].next, next, link);
  }
}

static void take_arcs(Chart *chart, Call *owner, const TrieNode *node, const LatticeState *state,
                      Edge *item) {
  const Arc *end = state->arcs + state->count;
  for (const Arc *arc = state->arcs; arc < state->arcs + state->silent_count; arc++)
    if (arc->to && may_afford(chart, node->first, arc->to,
                              owner->prefix + edge_inside(item) + arc_weight(chart, arc)))
      add_edge(
          chart, &(Edge){owner, node, state_term(arc->to), WANTS_A_WORD, .kind = EDGE_TRIE_ITEM},
          &(Link){.left = item, .right = arc_leaf(chart, arc), .cost = arc_weight(chart, arc)});
  for (const Arc *arc = state_find(state, node->words[0].word); arc < end;) {
    const TrieWord *found = first_word_from(node, arc->word);
    if (!found)
      return;
    if (found->word != arc->word) {
      arc = state_find(state, found->word);
      continue;
    }
    arrive(chart, owner, &found->next, state_term(arc->to),
           (Link){.left = item, .right = arc_leaf(chart, arc), .cost = arc_weight(chart, arc)});
    arc++;
  }
}

static void take_words(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  bool repairs = chart_has(chart, MODE_REPAIRS);
  if (term_is_compound(position) && term_arg(position, 0) != TERM_ANY_WORD) {
    const TrieWord *found = first_word_from(node, term_arg(position, 0));
    if (found && found->word == term_arg(position, 0))
      arrive(chart, owner, &found->next, term_arg(position, 1),
             (Link){.left = item, .right = repairs ? edit_leaf(chart, EDIT_NONE) : NULL});
  } else if (term_is_state(position)) {
    take_arcs(chart, owner, node, term_state(position), item);
    return;
  } else if (position != TERM_NIL) {
    take_any_word(chart, owner, node, position, item);
  }
  if (repairs)
    edit_words(chart, owner, node, position, item);
}

static void make_call(Chart *chart, Call *owner, const TrieCall *call, Term position, Edge *item) {
  Term none = chart->setting->store.empty_tuple;
  const TrieNode *after = &call->next;
  if (chart->selection && !selection_start(chart->selection, call->callee, position))
    return;
  if (is_end(after) && inlines_tail(chart, owner, call->callee, position)) {
    for (uint32_t i = 0; i < after->end_count; i++)
      add_edge(chart, &(Edge){owner, call->callee, position, none, .kind = EDGE_TAIL},
               &(Link){.left = item,
                       .clause = after->ends[i],
                       .cost = penalty_of(chart, after->ends[i])});
    return;
  }
  Call key = {call->callee, position, none, .follow = follow_of_trie(chart, owner, after),
              .depth = UNBOUNDED};
  enter_call(chart, &key, &(Waiter){.item = item, .owner = owner, .after = after},
             after->end_count > 0);
}

// Without a trie item, this is the root, whose empty rules have not been finished on arrival.
void run_trie(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item) {
  if (is_settled(chart, owner))
    return;
  if (!item || item->kind == EDGE_TAIL)
    finish(chart, owner, node, position, (Link){.left = item});
  if (node->word_count > 0)
    take_words(chart, owner, node, position, item);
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
