// Follows the wires from the goal down to each next word, since later steps may have bound it.
#include "survey/next_words.h"

#include "chart/values.h"
#include "check/check.h"

// The values that some answer of the goal gives to the variables of an edge.
typedef struct Context {
  const Edge *edge;
  Term values;
  const struct Context *next;  // of the same edge
  const struct Context *above; // that first led here
} Context;

struct WordFinder {
  Chart *chart;
  Unifier unifier;
  VECTOR(const Context *) contexts; // by the number of an edge
  Map is_known;                     // by edge and values
  VECTOR(const Context *) unvisited;
  Map is_offered;
  Term asking;
  WordOffer offer;
};

WordFinder *finder_open(Chart *chart) {
  WordFinder *finder = POOL_NEW(chart->pool, WordFinder);
  finder->chart = chart;
  unifier_open(&finder->unifier, chart->pool, &chart->setting->store);
  VECTOR_PUSH(chart->pool, finder->contexts, NULL);
  return finder;
}

static void offer_leaf(WordFinder *finder, const Edge *leaf, Term values) {
  Pool *pool = finder->chart->setting->pool;
  Term word = instance_of(&finder->unifier, leaf->term, values);
  finder->offer.goes_on = true;
  if (map_at(finder->chart->pool, &finder->is_offered, word, map_key(leaf->node))->number++ > 0)
    return;
  if (leaf->node)
    VECTOR_PUSH(pool, finder->offer.rules, (const TrieNode *)leaf->node);
  else
    VECTOR_PUSH(pool, finder->offer.words, word);
}

// A cycle may hand down ever larger values. Once it has gone round a few times, those that have
// grown are left open, which can only let more words through.
static Term without_growth(WordFinder *finder, const Edge *edge, Term values,
                           const Context *above) {
  enum { TURNS = 3 };
  if (edge->number == 0 || values == NO_TERM || term_depth(values) <= DEEPEST_GUESS)
    return values;
  uint32_t turns = 0;
  Term first = NO_TERM;
  for (; above; above = above->above) {
    turns += above->edge == edge;
    first = above->edge == edge ? above->values : first;
  }
  if (turns < TURNS)
    return values;
  Unifier *unifier = &finder->unifier;
  Variable fresh = term_variable_count(values);
  for (uint32_t i = 0; i < term_arity(values); i++) {
    uint32_t was = first == NO_TERM ? 0 : term_size(term_arg(first, i));
    bool has_grown = term_size(term_arg(values, i)) > was + 1;
    cell_push(unifier, has_grown ? variable_term(fresh++) : term_arg(values, i));
  }
  return resolve_alone(unifier, ref_new(unifier, cells_close(unifier, TERM_TUPLE, 0)));
}

static void reach(WordFinder *finder, Edge *edge, Term values, const Context *above) {
  Pool *pool = finder->chart->pool;
  if (edge && edge->kind == EDGE_NEXT_WORD)
    offer_leaf(finder, edge, values);
  if (!edge || edge_is_leaf(edge))
    return;
  finder->offer.goes_on |= edge->position == finder->asking;
  if (!spans_next_word(finder->chart, edge))
    return;
  values = without_growth(finder, edge, values, above);
  if (term_is_ground(edge->term) ? edge->number > 0
                                 : map_at(pool, &finder->is_known, map_key(edge), values)->number++)
    return;
  if (edge->number == 0) {
    edge->number = finder->contexts.count;
    VECTOR_PUSH(pool, finder->contexts, NULL);
  }
  Context *context = pool_take(pool, sizeof *context);
  *context = (Context){edge, values, finder->contexts.at[edge->number], above};
  finder->contexts.at[edge->number] = context;
  VECTOR_PUSH(pool, finder->unvisited, context);
}

static void follow(WordFinder *finder, const Link *link, const Context *context) {
  ChildValues children = values_of_children(&finder->unifier, link, context->values);
  reach(finder, link->left, children.left, context);
  reach(finder, link->right, children.right, context);
  control_tick(finder->chart->pool->control);
}

WordOffer find_offer(WordFinder *finder, Term asking) {
  Chart *chart = finder->chart;
  finder->asking = asking;
  finder->offer = (WordOffer){0};
  map_clear(&finder->is_offered);
  for (uint32_t i = 0; i < chart->late_links.count; i++)
    for (const Context *context = finder->contexts.at[chart->late_links.at[i].edge->number];
         context; context = context->next)
      follow(finder, chart->late_links.at[i].link, context);
  chart->late_links.count = 0;
  for (uint32_t i = 0; i < chart->answers.count; i++)
    reach(finder, chart->answers.at[i], NO_TERM, NULL);
  while (finder->unvisited.count > 0) {
    const Context *context = VECTOR_POP(finder->unvisited);
    for (const Link *link = context->edge->links; link; link = link->next)
      follow(finder, link, context);
  }
  finder->offer.goes_on &=
      !check_refuses_for_good(chart->setting, chart->setting->store.empty_tuple);
  return finder->offer;
}

static inline bool is_first_met(WordLister *lister, uint64_t key, bool is_word) {
  MapValue *last = map_at(lister->setting->pool, &lister->last_met, key, is_word);
  bool is_first = last->number != lister->round;
  last->number = lister->round;
  return is_first;
}

static inline void meet_word(WordLister *lister, Term word) {
  if (is_first_met(lister, word, true))
    VECTOR_PUSH(lister->setting->pool, lister->words, word);
}

static void read_node(WordLister *lister, const TrieNode *node) {
  Pool *pool = lister->setting->pool;
  for (uint32_t i = 0; i < node->word_count; i++)
    meet_word(lister, node->words[i].word);
  for (const TrieCall *call = node->calls; call < node->calls + node->call_count; call++) {
    if (is_first_met(lister, map_key(call->callee), false))
      VECTOR_PUSH(pool, lister->unread, call->callee->trie);
    if (call->nullable)
      VECTOR_PUSH(pool, lister->unread, &call->next);
  }
}

Term offered_words(WordLister *lister, const WordOffer *offer) {
  if (!offer->goes_on)
    return TERM_NIL;
  lister->round++;
  lister->words.count = 0;
  for (uint32_t i = 0; i < offer->words.count; i++)
    meet_word(lister, offer->words.at[i]);
  for (uint32_t i = 0; i < offer->rules.count; i++)
    read_node(lister, offer->rules.at[i]);
  for (; lister->unread.count > 0; control_tick(lister->setting->control))
    read_node(lister, VECTOR_POP(lister->unread));
  return store_draft(&lister->setting->store, TERM_TUPLE, lister->words.count, lister->words.at);
}
