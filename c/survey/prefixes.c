#include "survey/prefixes.h"

#include "base/tuning.h"
#include "chart/growing.h"
#include "query/attempt.h"
#include "survey/next_words.h"

typedef struct {
  PrefixId before;
  uint32_t length;
  Term word;
  uint32_t chart; // the number of the one that has `reader`, or 0
  Reader reader;  // of its last word
  bool is_asked;
  WordOffer offer;
} PrefixNode;

struct Prefixes {
  Query *query;
  VECTOR(PrefixNode) all;
  Map longer; // one past each, by prefix and word
  VECTOR(PrefixId) unread;
  uint32_t chart;
  WordFinder *finder;
  WordLister lister;
  bool has_given_up;
};

Prefixes *prefixes_open(Query *query) {
  Prefixes *prefixes = POOL_NEW(query->setting.pool, Prefixes);
  *prefixes = (Prefixes){query, .lister.setting = &query->setting};
  VECTOR_PUSH(query->setting.pool, prefixes->all, (PrefixNode){.word = TERM_ANY_WORD});
  query->purpose = prefix_mode(query) | MODE_DEPTHS;
  return prefixes;
}

PrefixId prefix_after(Prefixes *prefixes, PrefixId prefix, Term word) {
  Pool *pool = prefixes->query->setting.pool;
  MapValue *known = map_at(pool, &prefixes->longer, prefix + 1, word);
  if (known->number == 0) {
    PrefixNode added = {prefix, prefixes->all.at[prefix].length + 1, .word = word};
    VECTOR_PUSH(pool, prefixes->all, added);
    known->number = prefixes->all.count;
  }
  return (PrefixId)known->number - 1;
}

bool prefix_is_worth_keeping(const Prefixes *prefixes, size_t prefix) {
  return prefix < prefixes->all.count &&
         (prefixes->query->setting.control->bytes < LARGE_CHART ||
          prefixes->all.count / PREFIXES_PER_WORD <= prefixes->all.at[prefix].length);
}

// False if the chart has given up. Reuse would reach from one branch of the tree into another.
static bool fill(Prefixes *prefixes) {
  Query *query = prefixes->query;
  if (query->main.chart)
    query->main.chart->effort = 0;
  bool is_full = attempt_run_chart(query, &query->main, UINT64_MAX, false) == CHART_FULL;
  prefixes->has_given_up =
      query->main.mode & (MODE_LITERAL | MODE_SETS) || query->setting.scope.has_reuse;
  if (!is_full)
    attempt_close(&query->main);
  return is_full && !prefixes->has_given_up;
}

static bool read_word(Prefixes *prefixes, PrefixNode *prefix) {
  Query *query = prefixes->query;
  Setting *setting = &query->setting;
  prefix->reader.state = growing_state(&setting->open_lists, prefix->word);
  if (prefix->length == 0)
    setting->input = state_term(prefix->reader.state);
  else
    chart_read_on(query->main.chart, &prefixes->all.at[prefix->before].reader,
                  state_term(prefix->reader.state));
  if (!fill(prefixes))
    return false;
  chart_finish_reader(query->main.chart, &prefix->reader);
  if (prefix->length == 0)
    prefixes->finder = finder_open(query->main.chart);
  prefix->chart = prefixes->chart;
  return true;
}

static bool read_prefix(Prefixes *prefixes, PrefixId last) {
  prefixes->chart += !prefixes->query->main.chart;
  prefixes->unread.count = 0;
  for (PrefixId id = last; prefixes->all.at[id].chart != prefixes->chart;
       id = prefixes->all.at[id].before) {
    VECTOR_PUSH(prefixes->query->setting.pool, prefixes->unread, id);
    if (id == 0)
      break;
  }
  while (prefixes->unread.count > 0)
    if (!read_word(prefixes, &prefixes->all.at[VECTOR_POP(prefixes->unread)]))
      return false;
  return true;
}

// NULL if the chart cannot tell.
static const WordOffer *offer_after(Prefixes *prefixes, PrefixId id) {
  Query *query = prefixes->query;
  PrefixNode *prefix = &prefixes->all.at[id];
  while (!prefix->is_asked && !prefixes->has_given_up) {
    if (!read_prefix(prefixes, id))
      continue;
    Term asking = open_list_end(&query->setting.open_lists, TERM_NEXT_WORD);
    chart_read_on(query->main.chart, &prefix->reader, asking);
    prefix->is_asked = fill(prefixes);
    if (prefix->is_asked)
      prefix->offer = find_offer(prefixes->finder, asking);
  }
  return prefix->is_asked ? &prefix->offer : NULL;
}

Term prefix_goes_on(Prefixes *prefixes, PrefixId prefix) {
  const WordOffer *offer = offer_after(prefixes, prefix);
  if (!offer)
    return NO_TERM;
  return offer->goes_on ? prefixes->query->setting.store.empty_tuple : TERM_NIL;
}

Term prefix_next_words(Prefixes *prefixes, PrefixId prefix) {
  const WordOffer *offer = offer_after(prefixes, prefix);
  return offer ? offered_words(&prefixes->lister, offer) : NO_TERM;
}
