#include "swi/parser.h"

#include "survey/prefixes.h"
#include "swi/fault.h"
#include "swi/keeper.h"

typedef struct {
  Term word;
  uint64_t last_offered;
} Entry;

typedef struct {
  Prefixes *prefixes;
  PrefixId prefix;
  VECTOR(Entry *) lexicon; // the atoms that it has offered, in the standard order
  Map entries;
  uint64_t offers;
} Parser;

// Reading through the lexicon beats sorting, unless it has more than so many for each one offered.
enum { WORDS_PER_OFFERED = 128 };

static void start(void *argument) {
  Session *session = argument;
  session_start(session);
  Parser *parser = session->parser = POOL_NEW(session->bridge.pool, Parser);
  parser->prefixes = prefixes_open(&session->query);
}

static foreign_t run_and_leave(Keeper *keeper, void (*job)(void *)) {
  Fault fault = keeper_run(keeper, job);
  keeper_leave(keeper);
  return fault == FAULT_NONE || raise_fault(fault);
}

// '$abduce_parser'(+Keeper, +Goal, +Options) is det, for a new keeper. The empty prefix has the
// number 0.
static foreign_t open_parser(term_t blob, term_t goal, term_t options) {
  Keeper *keeper = keeper_take(blob);
  assert(keeper && !keeper->session);
  keeper->session = session_new(goal, options);
  return run_and_leave(keeper, start);
}

static void extend(void *argument) {
  Session *session = argument;
  Parser *parser = session->parser;
  Term word = import_alone(&session->bridge, session->goal);
  PrefixId longer = prefix_after(parser->prefixes, parser->prefix, word);
  bridge_check(&session->bridge, PL_unify_int64(session->result, longer));
}

static void test(void *argument) {
  Session *session = argument;
  Parser *parser = session->parser;
  Term outcome = prefix_goes_on(parser->prefixes, parser->prefix);
  bridge_check(&session->bridge, PL_unify(session->result, export_survey(session, outcome)));
}

static Entry *enter_word(Parser *parser, Bridge *bridge, Term word, term_t pair) {
  uint32_t low = 0;
  bridge_check(bridge, PL_put_atom(pair, term_atom(word)));
  for (uint32_t high = parser->lexicon.count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    bridge_check(bridge, PL_put_atom(pair + 1, term_atom(parser->lexicon.at[middle]->word)));
    if (PL_compare(pair + 1, pair) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  Entry *entry = pool_take(bridge->pool, sizeof *entry);
  *entry = (Entry){.word = word};
  VECTOR_PUSH(bridge->pool, parser->lexicon, entry);
  Entry **place = parser->lexicon.at + low;
  memmove((void *)(place + 1), (void *)place, (parser->lexicon.count - 1 - low) * sizeof(Entry *));
  return *place = entry;
}

// Sorting the words anew would take longer than finding them.
static void list_words(void *argument) {
  Session *session = argument;
  Parser *parser = session->parser;
  Bridge *bridge = &session->bridge;
  Term words = prefix_next_words(parser->prefixes, parser->prefix);
  bool is_tuple = words != NO_TERM && words != TERM_NIL;
  bool are_atoms = is_tuple && term_arity(words) * WORDS_PER_OFFERED >= parser->lexicon.count;
  for (uint32_t i = 0; are_atoms && i < term_arity(words); i++)
    are_atoms = term_is_atom(term_arg(words, i));
  if (!are_atoms) {
    words = is_tuple ? draft_intern(bridge->store, words) : words;
    bridge_check(bridge, PL_unify(session->result, export_survey(session, words)));
    return;
  }
  term_t pair = bridge_handles(bridge, 2);
  parser->offers++;
  for (uint32_t i = 0; i < term_arity(words); i++) {
    MapValue *known = map_at(bridge->pool, &parser->entries, term_arg(words, i), 0);
    if (!known->pointer)
      known->pointer = enter_word(parser, bridge, term_arg(words, i), pair);
    ((Entry *)known->pointer)->last_offered = parser->offers;
  }
  bridge_check(bridge, PL_put_nil(pair));
  for (uint32_t i = parser->lexicon.count; i-- > 0;)
    if (parser->lexicon.at[i]->last_offered == parser->offers)
      bridge_check(bridge, PL_put_atom(pair + 1, term_atom(parser->lexicon.at[i]->word)) &&
                               PL_cons_list(pair, pair + 1, pair));
  bridge_check(bridge,
               PL_unify_term(session->result, PL_FUNCTOR_CHARS, "sorted", 1, PL_TERM, pair));
}

// Fails if the parser cannot serve, and a new one has to take its place.
static foreign_t use(term_t blob, term_t prefix, term_t word, term_t result, void (*job)(void *)) {
  size_t number;
  Keeper *keeper = PL_get_size_ex(prefix, &number) ? keeper_take(blob) : NULL;
  if (!keeper)
    return false;
  Parser *parser = keeper->session ? keeper->session->parser : NULL;
  if (!parser || !prefix_is_worth_keeping(parser->prefixes, number)) {
    keeper_leave(keeper);
    return false;
  }
  parser->prefix = (PrefixId)number;
  keeper->session->goal = word;
  keeper->session->result = result;
  return run_and_leave(keeper, job);
}

// '$abduce_prefix_after'(+Parser, +Prefix, +Word, -Longer) is semidet
static foreign_t after(term_t blob, term_t prefix, term_t word, term_t longer) {
  return use(blob, prefix, word, longer, extend);
}

// '$abduce_prefix_goes_on'(+Parser, +Prefix, -Result) is semidet
static foreign_t goes_on(term_t blob, term_t prefix, term_t result) {
  return use(blob, prefix, 0, result, test);
}

// '$abduce_next_words'(+Parser, +Prefix, -Result) is semidet
static foreign_t next_words(term_t blob, term_t prefix, term_t result) {
  return use(blob, prefix, 0, result, list_words);
}

void parser_install(void) {
  DEFINE("$abduce_parser", 3, open_parser, 0);
  DEFINE("$abduce_prefix_after", 4, after, 0);
  DEFINE("$abduce_prefix_goes_on", 3, goes_on, 0);
  DEFINE("$abduce_next_words", 3, next_words, 0);
}
