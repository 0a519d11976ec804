// Merges the tries of all non-terminals into one, without the rules for words that the input lacks.
#include "dense/dense.h"

typedef struct {
  const TrieNode *node;
  SymbolNumber head;
  PrefixId from; // without the last symbol
  SymbolNumber last;
} Branch;

typedef struct {
  Dense *dense;
  Params *params;
  bool has_all_words;
  Map longer; // one past each prefix, by the shorter one and the symbol
  VECTOR(Branch) branches;
  bool suits;
} Merging;

static SymbolNumber symbol_for(Dense *dense, uint64_t key, const Predicate *predicate) {
  MapValue *known = map_at(dense->pool, &dense->numbers, key, predicate != NULL);
  if (known->number == 0) {
    VECTOR_PUSH(dense->pool, dense->symbols, (Category){.predicate = predicate});
    known->number = dense->symbols.count;
    dense->category_count += predicate != NULL;
  }
  return (SymbolNumber)known->number - 1;
}

static void add_branches(Merging *merging, const TrieNode *node, SymbolNumber head,
                         PrefixId prefix) {
  Dense *dense = merging->dense;
  for (const TrieWord *word = node->words; word < node->words + node->word_count; word++) {
    uint64_t known = merging->has_all_words ? symbol_for(dense, word->word, NULL) + 1
                                            : map_get(&dense->numbers, word->word, false).number;
    if (known > 0)
      VECTOR_PUSH(dense->pool, merging->branches,
                  (Branch){&word->next, head, prefix, (SymbolNumber)known - 1});
  }
  for (const TrieCall *call = node->calls; call < node->calls + node->call_count; call++) {
    SymbolNumber symbol = symbol_for(dense, map_key(call->callee), call->callee);
    VECTOR_PUSH(dense->pool, merging->branches, (Branch){&call->next, head, prefix, symbol});
  }
}

static void merge_branch(Merging *merging, Branch branch) {
  Dense *dense = merging->dense;
  Cost least = COST_INFINITE;
  for (uint32_t i = 0; i < branch.node->end_count; i++)
    least = cost_min(least, clause_penalty(merging->params, branch.node->ends[i]));
  if (!isinf(least)) {
    merging->suits &= least < 1e20;
    Extension rule = {branch.from, branch.last, branch.head, (float)cost_min(least, 1e20),
                      dense->rules.count};
    VECTOR_PUSH(dense->pool, dense->rules, branch.node);
    Extensions *list = branch.from == 0 ? &dense->unary : &dense->prefixes.at[branch.from].onward;
    VECTOR_PUSH(dense->pool, *list, rule);
    VECTOR_PUSH(dense->pool, dense->symbols.at[branch.head].rules, rule);
  }
  if (branch.node->word_count + branch.node->call_count == 0)
    return;
  MapValue *known = map_at(dense->pool, &merging->longer, branch.from, branch.last);
  if (known->number == 0) {
    Extension made = {branch.from, branch.last, dense->prefixes.count, 0, NOT_A_RULE};
    VECTOR_PUSH(dense->pool, dense->prefixes.at[branch.from].onward, made);
    VECTOR_PUSH(dense->pool, dense->prefixes, (Prefix){.made = made});
    known->number = dense->prefixes.count;
  }
  add_branches(merging, branch.node, branch.head, (PrefixId)known->number - 1);
}

Dense *dense_open(Pool *pool, Params *params, const Predicate *start, Term words) {
  Dense *dense = POOL_NEW(pool, Dense);
  Merging merging = {dense, params, words == NO_TERM, .suits = true};
  dense->pool = pool;
  (void)symbol_for(dense, map_key(start), start);
  VECTOR_PUSH(pool, dense->prefixes, (Prefix){0});
  for (; words != TERM_NIL && words != NO_TERM; words = term_arg(words, 1)) {
    VECTOR_PUSH(pool, dense->places, words);
    (void)symbol_for(dense, term_arg(words, 0), NULL);
  }
  VECTOR_PUSH(pool, dense->places, TERM_NIL);
  for (SymbolNumber head = 0; head < dense->symbols.count && merging.suits; head++) {
    const Predicate *predicate = dense->symbols.at[head].predicate;
    merging.suits = !predicate || (predicate->trie_is_whole && !predicate->nullable);
    if (predicate && predicate->trie && merging.suits)
      add_branches(&merging, predicate->trie, head, 0);
    for (; merging.branches.count > 0; control_tick(pool->control))
      merge_branch(&merging, VECTOR_POP(merging.branches));
  }
  return merging.suits ? dense : NULL;
}

bool dense_suits(const Dense *dense, Term words) {
  double places = 1;
  for (; words != TERM_NIL; words = term_arg(words, 1))
    places++;
  return places * places * (dense->category_count + places + dense->prefixes.count / 2.0) <
         MOST_DENSE_CELLS;
}
