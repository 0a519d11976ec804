// In long lists a call also knows the words that may follow it, and gives no answer that ends
// before any other. That keeps right recursion linear where each call has work left when its tail
// returns.
#include "chart/deduce.h"

static bool uses_follow(const Chart *chart) {
  return chart_has(chart, MODE_LONG_LISTS) && !chart_has(chart, MODE_REPAIRS) && !chart->open_input;
}

static const WordSet *intern(Chart *chart, const WordSet *words) {
  uint64_t state = 0;
  for (int i = 0; i < WORD_LIMBS; i++)
    state = hash_step(state, words->limbs[i]);
  Hash hash = hash_finish(state);
  WordSet *known;
  for (Probe probe = table_probe(&chart->follows, hash); (known = probe_next(&probe));)
    if (memcmp(known, words, sizeof *words) == 0)
      return known;
  known = memcpy(pool_take(chart->pool, sizeof *known), words, sizeof *words);
  table_add(chart->pool, &chart->follows, hash, known);
  return known;
}

static const WordSet *remember(Chart *chart, const void *node, const Call *owner, WordSet words,
                               bool reaches_end) {
  if (reaches_end && owner->follow)
    words_unite(&words, owner->follow);
  else if (reaches_end)
    words_add(&words, UNKNOWN_WORD);
  const WordSet *follow = intern(chart, &words);
  map_at(chart->pool, &chart->memo, map_key(node), map_key(owner->follow))->pointer =
      (void *)follow;
  return follow;
}

static const WordSet *recall(const Chart *chart, const void *node, const Call *owner) {
  return map_get(&chart->memo, map_key(node), map_key(owner->follow)).pointer;
}

const WordSet *follow_of_item(Chart *chart, const Edge *item) {
  if (!uses_follow(chart))
    return NULL;
  const Node *node = item->node;
  const Step *step = node->step;
  WordSet words = {0};
  if (!plan_chains(node->plan, step)) {
    Ref rest = deref(&chart->unifier, work_operand(chart, step, term_arity(step->operands) - 1));
    words_add(&words, rest.term == TERM_NIL ? END_OF_INPUT : UNKNOWN_WORD);
    return intern(chart, &words);
  }
  const WordSet *known = recall(chart, node, item->call);
  if (known)
    return known;
  bool reaches_end = clause_first_words(node->plan->clause, node_index(node) + 1, &words);
  return remember(chart, node, item->call, words, reaches_end);
}

const WordSet *follow_of_trie(Chart *chart, const Call *owner, const TrieNode *after) {
  if (!uses_follow(chart))
    return NULL;
  const WordSet *known = recall(chart, after, owner);
  return known ? known : remember(chart, after, owner, *after->first, after->nullable);
}
