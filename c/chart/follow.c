// In long lists a call also knows the words that may follow it, and gives no answer that ends
// before any other. That keeps right recursion linear where each call has work left when its tail
// returns.
#include "chart/deduce.h"

static bool uses_follow(const Chart *chart) {
  return chart_has(chart, MODE_LONG_LISTS) && !(chart->parsed & ~INPUT_LATTICE) &&
         !chart->setting->scope.has_reuse;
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
  known = pool_copy(chart->pool, words, sizeof *words);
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

// Gathers the words that later steps take first from `list`. Gives the list that is left if they
// may take none, and else NO_TERM.
static Term words_taken(const Clause *clause, uint32_t from, Term list, WordSet *words) {
  for (const Step *step = &clause->steps[from]; step < clause->steps + clause->step_count; step++) {
    if (step->kind == STEP_LEAVE && term_arg(step->operands, LEAVE_STATE) == list)
      return TERM_NIL;
    bool is_non_terminal =
        step->kind == STEP_CALL && step->callee && step->callee->threadable && !step_assumes(step);
    if (!term_is_variable(list) ||
        !(step->kind == STEP_WORD || step->kind == STEP_PASS || is_non_terminal) ||
        term_arg(step->operands, term_arity(step->operands) - 2) != list)
      continue;
    if (step->kind == STEP_WORD)
      words_add(words, word_bit(term_arg(step->operands, 0)));
    if (is_non_terminal)
      words_unite(words, step->callee->first);
    if (step->kind == STEP_WORD || (is_non_terminal && !step->callee->nullable))
      return NO_TERM;
    list = term_arg(step->operands, term_arity(step->operands) - 1);
  }
  return list;
}

const WordSet *follow_of_item(Chart *chart, const Edge *item) {
  const Node *node = item->node;
  if (!uses_follow(chart) || node->plan->order != ORDER_WRITTEN)
    return NULL;
  const WordSet *known = recall(chart, node, item->call);
  if (known)
    return known;
  const Clause *clause = node->plan->clause;
  Term operands = node->step->operands;
  WordSet words = {0};
  Term left = words_taken(clause, node_index(node) + 1,
                          term_arg(operands, term_arity(operands) - 1), &words);
  bool reaches_end =
      node->plan->threaded && left == term_arg(clause->head, term_arity(clause->head) - 1);
  if (left != NO_TERM && !reaches_end)
    words_add(&words, left == TERM_NIL ? END_OF_INPUT : UNKNOWN_WORD);
  return remember(chart, node, item->call, words, reaches_end);
}

const WordSet *follow_of_trie(Chart *chart, const Call *owner, const TrieNode *after) {
  if (!uses_follow(chart))
    return NULL;
  const WordSet *known = recall(chart, after, owner);
  return known ? known : remember(chart, after, owner, *after->first, after->nullable);
}
