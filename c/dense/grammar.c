// Merges the rules of all non-terminals into one trie, without their arguments and goals, and
// without the rules for words that the input lacks. A call with constants, such as `word(noun)`, is
// a category of its own. A rule stands once for each way to leave out its empty phrases.
#include "base/literal.h"
#include "dense/dense.h"

enum { MOST_EMPTY_SYMBOLS = 6 };

typedef struct {
  Dense *dense;
  Params *params;
  Informant informant;
  bool has_all_words;
  Map longer;         // one past each prefix, by the shorter one and the symbol
  Map is_never_empty; // by predicate, below the horizon
  VECTOR(SymbolNumber) body;
  Cost cost; // of that body
  bool suits;
} Merging;

static SymbolNumber symbol_with(Merging *merging, uint64_t key, const Predicate *predicate,
                                Term pattern) {
  Dense *dense = merging->dense;
  MapValue *known = map_at(dense->pool, &dense->numbers, key, pattern + (predicate != NULL));
  if (known->number == 0) {
    VECTOR_PUSH(dense->pool, dense->symbols,
                (Category){predicate, pattern, .when_empty = COST_INFINITE});
    known->number = dense->symbols.count;
    dense->category_count += predicate != NULL;
  }
  return (SymbolNumber)known->number - 1;
}

static SymbolNumber symbol_for(Merging *merging, uint64_t key, const Predicate *predicate) {
  return symbol_with(merging, key, predicate, NO_TERM);
}

// Only constants that the callee looks at count, and only while the categories are few.
static Term pattern_of(Merging *merging, const Step *step) {
  Unifier *unifier = &merging->params->unifier;
  const Dense *dense = merging->dense;
  bool has_constant = false;
  for (uint32_t i = 0; i + 2 < term_arity(step->operands); i++) {
    Term argument = term_arg(step->operands, i);
    bool is_constant = (term_is_atom(argument) || term_is_integer(argument)) &&
                       !mask_has(step->callee->inert | step->callee->dispensable, i);
    has_constant |= is_constant;
    cell_push(unifier, is_constant ? argument : TERM_ANY_WORD);
  }
  Term pattern = cells_close(unifier, TERM_TUPLE, 0);
  return has_constant && (dense->category_count < MOST_PATTERNED_CATEGORIES ||
                          map_get(&dense->numbers, map_key(step->callee), pattern + 1).number > 0)
             ? pattern
             : NO_TERM;
}

static bool fits_pattern(const Clause *clause, Term pattern) {
  bool fits = true;
  for (uint32_t i = 0; pattern != NO_TERM && i < term_arity(pattern); i++) {
    Term own = term_arg(clause->head, i);
    Term given = term_arg(pattern, i);
    fits &= given == TERM_ANY_WORD || given == own || term_is_variable(own);
  }
  return fits;
}

static bool may_be_read(const Merging *merging, Term word) {
  return merging->has_all_words || map_get(&merging->dense->numbers, word, false).number > 0;
}

// False if the rule cannot apply.
static bool read_symbol(Merging *merging, const Clause *clause, const Step *step, Term word) {
  Dense *dense = merging->dense;
  uint64_t key = step->kind == STEP_WORD ? word : map_key(step->callee);
  merging->suits &= step->kind == STEP_WORD || step->callee != NULL;
  if (step->kind == STEP_WORD && term_is_compound(key))
    key = resolve_alone(&merging->params->unifier, (Ref){key, 0}); // in the store of the input
  if (!merging->suits || (step->kind == STEP_WORD && !may_be_read(merging, key)))
    return false;
  Term pattern = step->kind == STEP_WORD || clause->in_trie ? NO_TERM : pattern_of(merging, step);
  SymbolNumber symbol = symbol_with(merging, key, step->callee, pattern);
  VECTOR_PUSH(dense->pool, merging->body, symbol);
  return true;
}

static bool has_usable_cost(Merging *merging) {
  merging->suits &= merging->cost < 1e20 || isinf(merging->cost);
  return merging->suits && !isinf(merging->cost);
}

// Only a chart knows whether a faulty price is ever reached.
static bool has_price(Merging *merging, Term param) {
  merging->suits &= param == NO_TERM || !param_is_faulty(merging->params, param);
  return merging->suits;
}

// A cost that is computed could only be taken as 0, which would bound nothing.
static bool is_written_out(const Clause *clause) {
  bool is = true;
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
    if (step->kind == STEP_WORD && step->chained)
      is &= term_is_ground(term_arg(step->operands, 0));
    else if (step->kind == STEP_PENALTY || step->kind == STEP_MISSING)
      is &= !term_is_variable(step->price) || (step > clause->steps && step[-1].kind == STEP_PARAM);
    else if (step->kind == STEP_CALL && !step->chained && step->callee)
      is &= !(step->callee->traits & TRAIT_PENALTIES);
  }
  return is;
}

static Cost written_cost_of(Merging *merging, const Step *step) {
  if (step->kind == STEP_PENALTY || step->kind == STEP_MISSING)
    return term_is_variable(step->price) ? 0 : term_number(step->price);
  if (step->kind != STEP_PARAM || (step[1].kind != STEP_PENALTY && step[1].kind != STEP_MISSING))
    return 0;
  Term name = term_arg(step->operands, PARAM_NAME);
  if (param_is_unknown(merging->params, name) || !has_price(merging, name))
    return 0;
  Term price = param_price(merging->params, name);
  return price == TERM_NIL ? COST_INFINITE : term_number(price);
}

// A rule that is written out has one quote, without words.
static Quotes quotes_of(Merging *merging, SymbolNumber head, const Clause *clause) {
  Term pattern = merging->dense->symbols.at[head].pattern;
  if (!fits_pattern(clause, pattern))
    return (Quotes){0};
  static Quote as_written = {NO_TERM, 0};
  Informant informant = merging->informant;
  merging->suits &= clause->opening == UNBOUNDED;
  if (is_written_out(clause))
    return (Quotes){&as_written, 1, 1};
  const Quotes *quotes = merging->suits && informant.quotes
                             ? informant.quotes(informant.context, clause, pattern)
                             : NULL;
  merging->suits &= quotes != NULL;
  return quotes ? *quotes : (Quotes){0};
}

static bool read_clause(Merging *merging, const Clause *clause, Quote quote) {
  uint32_t words = 0;
  merging->body.count = 0;
  merging->cost = quote.cost;
  for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
    Term word = NO_TERM;
    if (step->kind == STEP_WORD && step->chained)
      word = quote.words == NO_TERM ? term_arg(step->operands, 0) : term_arg(quote.words, words++);
    if (step->chained && step->kind != STEP_PASS && !read_symbol(merging, clause, step, word))
      return false;
    merging->cost += quote.words == NO_TERM ? written_cost_of(merging, step) : 0;
  }
  return has_usable_cost(merging);
}

static PrefixId longer_prefix(Merging *merging, PrefixId from, SymbolNumber symbol) {
  Dense *dense = merging->dense;
  MapValue *known = map_at(dense->pool, &merging->longer, from, symbol);
  if (known->number == 0) {
    Extension made = {from, symbol, dense->prefixes.count, 0, NOT_A_RULE};
    VECTOR_PUSH(dense->pool, dense->prefixes.at[from].onward, made);
    VECTOR_PUSH(dense->pool, dense->prefixes, (Prefix){.made = made});
    known->number = dense->prefixes.count;
  }
  return (PrefixId)known->number - 1;
}

// `left_out` has a bit for each symbol of the body that may be empty.
static void add_rule(Merging *merging, SymbolNumber head, const Clause *clause, uint32_t left_out) {
  Dense *dense = merging->dense;
  Extension rule = {.target = head, .rule = dense->rules.count};
  Cost cost = merging->cost;
  bool has_symbol = false;
  EACH_BETWEEN(symbol, merging->body.at, merging->body.at + merging->body.count) {
    bool may_be_empty = !isinf(dense->symbols.at[*symbol].when_empty);
    if (may_be_empty && left_out & 1) {
      cost += dense->symbols.at[*symbol].when_empty;
    } else {
      rule.from = has_symbol ? longer_prefix(merging, rule.from, rule.symbol) : 0;
      rule.symbol = *symbol;
      has_symbol = true;
    }
    left_out >>= may_be_empty;
  }
  if (!has_symbol)
    return;
  rule.cost = (float)cost_min(cost, 1e20);
  VECTOR_PUSH(dense->pool, dense->rules, clause);
  Extensions *list = rule.from == 0 ? &dense->unary : &dense->prefixes.at[rule.from].onward;
  VECTOR_PUSH(dense->pool, *list, rule);
  VECTOR_PUSH(dense->pool, dense->symbols.at[head].rules, rule);
}

static Cost cost_when_empty(Merging *merging, SymbolNumber head, const Clause *clause) {
  Cost least = COST_INFINITE;
  Quotes quotes = quotes_of(merging, head, clause);
  for (uint32_t i = 0; i < quotes.count; i++) {
    if (!read_clause(merging, clause, quotes.at[i]))
      continue;
    EACH_BETWEEN(symbol, merging->body.at, merging->body.at + merging->body.count)
      merging->cost += merging->dense->symbols.at[*symbol].when_empty;
    least = cost_min(least, merging->cost);
  }
  return least;
}

static void price_empty_phrases(Merging *merging) {
  const Dense *dense = merging->dense;
  for (SymbolNumber symbol = 0; symbol < dense->symbols.count; symbol++)
    dense->symbols.at[symbol].when_empty = COST_INFINITE;
  for (bool has_changed = true; has_changed && merging->suits;) {
    has_changed = false;
    for (SymbolNumber head = dense->symbols.count; head-- > 0;) {
      const Predicate *predicate = dense->symbols.at[head].predicate;
      bool may_be_empty = predicate && predicate->nullable &&
                          !map_get(&merging->is_never_empty, map_key(predicate), 0).number;
      for (uint32_t i = 0; may_be_empty && i < predicate->clause_count; i++) {
        Cost cost = cost_when_empty(merging, head, &predicate->clauses[i]);
        has_changed |= cost < dense->symbols.at[head].when_empty;
        dense->symbols.at[head].when_empty = cost_min(dense->symbols.at[head].when_empty, cost);
      }
      control_tick(dense->pool->control);
    }
  }
}

// One empty phrase that seems cheaper than it is could spoil the bounds of all the others.
static void leave_out_dear_empties(Merging *merging) {
  Informant informant = merging->informant;
  Dense *dense = merging->dense;
  for (SymbolNumber symbol = 0; symbol < dense->symbols.count && merging->suits; symbol++) {
    const Predicate *predicate = dense->symbols.at[symbol].predicate;
    Cost seeming = dense->symbols.at[symbol].when_empty;
    Cost least =
        isinf(seeming) ? seeming : informant.least_when_empty(informant.context, predicate);
    if (least <= seeming + cost_slack(seeming))
      continue;
    map_at(dense->pool, &merging->is_never_empty, map_key(predicate), 0)->number = true;
    dense->horizon = cost_min(dense->horizon, least);
  }
  if (merging->is_never_empty.count > 0)
    price_empty_phrases(merging);
}

// Of the body that has been read.
static void add_variants(Merging *merging, SymbolNumber head, const Clause *clause) {
  const Dense *dense = merging->dense;
  uint32_t empties = 0;
  EACH_BETWEEN(symbol, merging->body.at, merging->body.at + merging->body.count)
    empties += !isinf(dense->symbols.at[*symbol].when_empty);
  merging->suits &= empties <= MOST_EMPTY_SYMBOLS;
  for (uint32_t left_out = 0; merging->suits && left_out >> empties == 0; left_out++)
    add_rule(merging, head, clause, left_out);
}

// Most rules are for words that the input lacks, and a trie leads past those.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than the rules in a trie are long
static void add_trie(Merging *merging, SymbolNumber head, const TrieNode *node) {
  Pool *pool = merging->dense->pool;
  control_tick(pool->control);
  for (uint32_t i = 0; i < node->end_count; i++) {
    const Clause *clause = node->ends[i];
    merging->cost = has_price(merging, clause->param) ? clause_penalty(merging->params, clause) : 0;
    if (has_usable_cost(merging))
      add_variants(merging, head, clause);
  }
  for (uint32_t i = 0; i < node->word_count + node->call_count; i++) {
    const TrieWord *word = i < node->word_count ? &node->words[i] : NULL;
    const TrieCall *call = word ? NULL : &node->calls[i - node->word_count];
    if (word && !may_be_read(merging, word->word))
      continue;
    SymbolNumber symbol = word ? symbol_for(merging, word->word, NULL)
                               : symbol_for(merging, map_key(call->callee), call->callee);
    VECTOR_PUSH(pool, merging->body, symbol);
    add_trie(merging, head, word ? &word->next : &call->next);
    merging->body.count--;
  }
}

static void add_clause(Merging *merging, SymbolNumber head, const Clause *clause) {
  Quotes quotes = quotes_of(merging, head, clause);
  for (uint32_t i = 0; i < quotes.count; i++)
    if (read_clause(merging, clause, quotes.at[i]))
      add_variants(merging, head, clause);
}

// True if some predicate that it has met is nullable.
static bool add_rules(Merging *merging) {
  Dense *dense = merging->dense;
  bool has_nullable = false;
  for (SymbolNumber head = 0; head < dense->symbols.count && merging->suits; head++) {
    const Predicate *predicate = dense->symbols.at[head].predicate;
    if (!predicate)
      continue;
    has_nullable |= predicate->nullable;
    dense->is_exact &= predicate->trie_is_whole && !predicate->nullable;
    merging->suits &= predicate->threadable;
    merging->body.count = 0;
    bool by_trie = predicate->trie && dense->symbols.at[head].pattern == NO_TERM;
    if (by_trie)
      add_trie(merging, head, predicate->trie);
    for (uint32_t i = 0; i < predicate->clause_count && !(by_trie && predicate->trie_is_whole);
         i++, control_tick(dense->pool->control))
      if (!by_trie || !predicate->clauses[i].in_trie)
        add_clause(merging, head, &predicate->clauses[i]);
  }
  return has_nullable;
}

static void forget_rules(Merging *merging) {
  Dense *dense = merging->dense;
  dense->rules.count = dense->unary.count = dense->prefixes.count = 0;
  for (SymbolNumber symbol = 0; symbol < dense->symbols.count; symbol++)
    dense->symbols.at[symbol].rules.count = 0;
  map_clear(&merging->longer);
  VECTOR_PUSH(dense->pool, dense->prefixes, (Prefix){0});
}

Dense *dense_open(Pool *pool, Params *params, const Predicate *start, Term words,
                  Informant informant) {
  Dense *dense = POOL_NEW(pool, Dense);
  Merging merging = {dense, params, informant, words == NO_TERM, .suits = true};
  *dense = (Dense){pool, .is_exact = true, .horizon = COST_INFINITE};
  VECTOR_RESERVE(pool, merging.body, 1);
  (void)symbol_for(&merging, map_key(start), start);
  for (; words != TERM_NIL && words != NO_TERM; words = term_arg(words, 1)) {
    VECTOR_PUSH(pool, dense->places, words);
    (void)symbol_for(&merging, term_arg(words, 0), NULL);
  }
  VECTOR_PUSH(pool, dense->places, TERM_NIL);
  forget_rules(&merging);
  if (add_rules(&merging)) {
    price_empty_phrases(&merging);
    if (informant.least_when_empty)
      leave_out_dear_empties(&merging);
    forget_rules(&merging);
    (void)add_rules(&merging);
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
