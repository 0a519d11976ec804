// Merges the common prefixes of a non-terminal's context-free rules (Moore 2000).
#include <stdlib.h>

#include "program/link.h"

// Longer rules stay out of the trie. This also bounds the recursion in `freeze`.
enum { LONGEST_RULE = 96 };

typedef struct Twig {
  const Step *step;    // that leads here, or
  const Clause *ended; // the clause that ends in the parent
  struct Twig *children;
  struct Twig *sibling;
  uint32_t end_count;
  uint32_t word_count;
  uint32_t call_count;
} Twig;

static const WordSet NO_WORDS;

static bool is_symbol(const Step *step) {
  if (step->kind == STEP_WORD)
    return term_is_atom(term_arg(step->operands, 0)) ||
           term_is_integer(term_arg(step->operands, 0));
  return step->kind == STEP_CALL && step->callee;
}

static bool is_fixed_penalty(const Step *step) {
  return step->kind == STEP_PENALTY && !term_is_variable(step->price);
}

static bool is_context_free(Linker *linker, const Clause *clause) {
  if (clause->opening != UNBOUNDED || clause->step_count > LONGEST_RULE)
    return false;
  for (uint32_t i = 0, params = 0; i < clause->step_count; i++) {
    const Step *step = &clause->steps[i];
    if (step->kind == STEP_PARAM && step[1].kind == STEP_PENALTY && params++ == 0)
      i++;
    else if (step->kind != STEP_SHOW && !is_fixed_penalty(step) &&
             !(step->chained && (step->kind == STEP_PASS || is_symbol(step))))
      return false;
  }
  return calls_blindly(linker, clause);
}

static Twig *sprout(Linker *linker, Twig *parent, const Step *step, const Clause *ended) {
  Twig *twig = pool_take(linker->scratch, sizeof *twig);
  *twig = (Twig){.step = step, .ended = ended, .sibling = parent->children};
  parent->children = twig;
  parent->end_count += ended != NULL;
  parent->word_count += step && step->kind == STEP_WORD;
  parent->call_count += step && step->kind == STEP_CALL;
  return twig;
}

static void insert(Linker *linker, Twig *twig, Clause *clause) {
  clause->penalty = 0;
  for (uint32_t i = 0; i < clause->step_count; i++) {
    const Step *step = &clause->steps[i];
    clause->penalty += is_fixed_penalty(step) ? term_number(step->price) : 0;
    if (step->kind == STEP_PARAM)
      clause->param = term_arg(step->operands, PARAM_NAME);
    if (!is_symbol(step))
      continue;
    uint64_t symbol = step->callee ? map_key(step->callee) : term_arg(step->operands, 0);
    MapValue *child = map_at(linker->scratch, &linker->seen, map_key(twig), symbol);
    if (!child->pointer)
      child->pointer = sprout(linker, twig, step, NULL);
    twig = child->pointer;
  }
  sprout(linker, twig, NULL, clause);
}

static int by_word(const void *a, const void *b) {
  Term left = ((const TrieWord *)a)->word;
  Term right = ((const TrieWord *)b)->word;
  return (left > right) - (left < right);
}

static void find_lookahead(Linker *linker, TrieNode *node) {
  node->nullable = node->end_count > 0;
  if (node->word_count == 0 && node->call_count == 0) {
    node->first = &NO_WORDS;
    return;
  }
  if (node->word_count == 0 && node->call_count == 1 && !node->calls[0].callee->nullable) {
    node->first = node->calls[0].callee->first;
    return;
  }
  WordSet *words = POOL_NEW(linker->pool, WordSet);
  for (uint32_t i = 0; i < node->word_count; i++)
    words_add(words, word_bit(node->words[i].word));
  for (uint32_t i = 0; i < node->call_count; i++) {
    const TrieCall *call = &node->calls[i];
    words_unite(words, call->callee->first);
    if (call->callee->nullable) {
      words_unite(words, call->next.first);
      node->nullable_beyond |= call->next.nullable;
      node->nullable |= call->next.nullable;
    }
  }
  node->first = words;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than LONGEST_RULE
static void freeze(Linker *linker, Twig *twig, TrieNode *node, bool is_closed) {
  const Clause **ends = POOL_ARRAY(linker->pool, const Clause *, twig->end_count);
  TrieWord *words = POOL_ARRAY(linker->pool, TrieWord, twig->word_count);
  TrieCall *calls = POOL_ARRAY(linker->pool, TrieCall, twig->call_count);
  *node =
      (TrieNode){NULL, false, false, is_closed, twig->end_count, twig->word_count, twig->call_count,
                 ends, words, calls};
  for (Twig *child = twig->children; child; child = child->sibling) {
    control_tick(linker->pool->control);
    if (child->ended) {
      ends[--twig->end_count] = child->ended;
    } else if (child->step->callee) {
      const Predicate *callee = child->step->callee;
      calls[--twig->call_count] = (TrieCall){callee->first, callee->nullable, .callee = callee};
      freeze(linker, child, &calls[twig->call_count].next, is_closed);
    } else {
      words[--twig->word_count].word = term_arg(child->step->operands, 0);
      freeze(linker, child, &words[twig->word_count].next, is_closed);
    }
  }
  qsort(words, node->word_count, sizeof *words, by_word);
  find_lookahead(linker, node);
}

// A segment has none, since a trie cannot leave out the clauses that have been retracted.
static bool may_have_trie(const Predicate *predicate) {
  bool may = predicate->threadable && (predicate->arity == 2 || predicate->is_blind) &&
             !predicate->segment;
  for (uint32_t i = 0; may && i < predicate->clause_count; i++)
    may = !predicate->clauses[i].cuts;
  return may;
}

bool fits_a_trie(Linker *linker, const Predicate *predicate) {
  bool fits = may_have_trie(predicate);
  for (uint32_t i = 0; fits && i < predicate->clause_count; i++)
    fits = is_context_free(linker, &predicate->clauses[i]);
  return fits;
}

void build_trie(Linker *linker, Predicate *predicate) {
  if (!may_have_trie(predicate))
    return;
  Twig root = {0};
  predicate->trie_is_whole = true;
  map_clear(&linker->seen);
  for (uint32_t i = 0; i < predicate->clause_count; i++) {
    Clause *clause = &predicate->clauses[i];
    clause->in_trie = is_context_free(linker, clause);
    predicate->trie_is_whole &= clause->in_trie;
    if (clause->in_trie && !clause->is_dead)
      insert(linker, &root, clause);
  }
  if (root.children) {
    TrieNode *node = POOL_NEW(linker->pool, TrieNode);
    freeze(linker, &root, node, !(predicate->traits & TRAIT_BEYOND_TRIES));
    predicate->trie = node;
  }
}
