// Goes through the starts from right to left, as inside.c does, and for the outside values back
// again. Everything that begins at a word holds that word once, so the word gets a weight that
// brings the largest of those values to 1. What underflows could be lifted by that weight, so a
// total counts only if it is far above anything that is lost so.
#include "dense/sums.h"

#include "base/simd.h"

#define LEAST_TOTAL 1e-250

// A range has whole groups of so many ends, which vector instructions take at once.
enum { GROUP = 4 };

typedef struct {
  uint32_t first;
  uint32_t end;
} Range;

// What begins at one word. Values are by end, and their outside values follow them.
typedef struct {
  double *wholes;    // by category
  Range *ranges;     // by category: the ends that have a value
  double **partials; // by prefix; NULL while it has none
  VECTOR(PrefixId) active;
  const Extensions *word; // the extensions over it
  double word_weight;
} SumRow;

typedef struct {
  const SumGrammar *grammar;
  Pool *pool;
  SumRow *rows;
  uint32_t length;
  size_t width; // of the values of one category
  size_t stride;
  double *uses;
} SummedWords;

static inline double *wholes_of(const SummedWords *sentence, const SumRow *row, uint32_t category) {
  return row->wholes + category * sentence->stride;
}

// NULL for a prefix that has no value in the row.
static inline double *target_of(const SummedWords *sentence, const SumRow *row,
                                const Extension *next) {
  return is_rule(next) ? wholes_of(sentence, row, next->target) : row->partials[next->target];
}

static inline double *make_target(const SummedWords *sentence, SumRow *row, const Extension *next) {
  if (!target_of(sentence, row, next)) {
    row->partials[next->target] = POOL_ARRAY(sentence->pool, double, sentence->stride);
    VECTOR_PUSH(sentence->pool, row->active, next->target);
  }
  return target_of(sentence, row, next);
}

static inline double weight_of(const SummedWords *sentence, const Extension *next) {
  return is_rule(next) ? sentence->grammar->weights[next->rule] : 1;
}

static inline double value_before(const SumRow *row, const Extension *next, uint32_t skipped,
                                  uint32_t end) {
  if (next->from == 0 || skipped == 0)
    return next->from == 0 && skipped == 0;
  return row->partials[next->from] ? row->partials[next->from][end] : 0;
}

static void take_word(const SummedWords *sentence, uint32_t start, uint32_t place) {
  SumRow *row = &sentence->rows[start];
  const SumRow *later = &sentence->rows[place];
  for (uint32_t i = 0; i < later->word->count; i++) {
    const Extension *next = &later->word->at[i];
    double before = value_before(row, next, place - start, place);
    if (before > 0)
      make_target(sentence, row, next)[place + 1] +=
          before * weight_of(sentence, next) * later->word_weight;
  }
}

static ALWAYS_INLINE void add_scaled(double *restrict sums, const double *restrict more,
                                     double factor, Range range) {
  for (size_t end = range.first; end < range.end; end += GROUP)
    for (size_t lane = 0; lane < GROUP; lane++)
      sums[end + lane] += factor * more[end + lane];
}

static ALWAYS_INLINE void extend(const SummedWords *sentence, SumRow *row, PrefixId prefix,
                                 uint32_t middle) {
  const SumRow *later = &sentence->rows[middle];
  const Extensions *onward = &sentence->grammar->by_prefix[prefix];
  double before = row->partials[prefix][middle];
  for (uint32_t i = 0; i < onward->count && before > 0; i++) {
    const Extension *next = &onward->at[i];
    Range range = later->ranges[next->symbol];
    if (range.end > 0)
      add_scaled(make_target(sentence, row, next), wholes_of(sentence, later, next->symbol),
                 before * weight_of(sentence, next), range);
  }
}

static inline void take_step(double *to, const double *from, double factor) {
  *to = (to == from ? 0 : *to) + factor * *from;
}

VECTORISED static void settle_span(const SummedWords *sentence, SumRow *row, uint32_t end) {
  const SumGrammar *grammar = sentence->grammar;
  for (uint32_t i = 0; i < grammar->closure.count; i++) {
    const UnaryStep *step = &grammar->closure.at[i];
    take_step(wholes_of(sentence, row, step->to) + end, wholes_of(sentence, row, step->from) + end,
              step->factor);
  }
  for (uint32_t category = 0; category < grammar->category_count; category++) {
    Range *range = &row->ranges[category];
    if (wholes_of(sentence, row, category)[end] > 0)
      *range =
          (Range){range->end > 0 ? range->first : end / GROUP * GROUP, end / GROUP * GROUP + GROUP};
  }
  for (uint32_t i = 0; i < grammar->by_prefix[0].count && end < sentence->length; i++) {
    const Extension *opening = &grammar->by_prefix[0].at[i];
    double value = wholes_of(sentence, row, opening->symbol)[end];
    if (value > 0)
      make_target(sentence, row, opening)[end] = value;
  }
  for (uint32_t i = 0, count = row->active.count; i < count && end < sentence->length; i++)
    extend(sentence, row, row->active.at[i], end);
  sentence->pool->control->fuel -= (int32_t)(row->active.count / 16);
  control_tick(sentence->pool->control);
}

static double *values_at(const SummedWords *sentence, const SumRow *row, uint32_t index) {
  return index < row->active.count ? row->partials[row->active.at[index]]
                                   : wholes_of(sentence, row, index - row->active.count);
}

VECTORISED static void rescale(const SummedWords *sentence, uint32_t start) {
  SumRow *row = &sentence->rows[start];
  uint32_t count = row->active.count + sentence->grammar->category_count;
  double largest = LEAST_TOTAL;
  for (uint32_t i = 0; i < count; i++) {
    const double *values = values_at(sentence, row, i);
    for (size_t end = start + 1; end < sentence->width; end++)
      largest = values[end] > largest ? values[end] : largest;
  }
  row->word_weight = 1 / largest;
  for (uint32_t i = 0; i < count; i++) {
    double *values = values_at(sentence, row, i);
    for (size_t end = start + 1; end < sentence->width; end++)
      values[end] *= row->word_weight;
  }
}

static void fill_row(const SummedWords *sentence, uint32_t start) {
  const SumGrammar *grammar = sentence->grammar;
  SumRow *row = &sentence->rows[start];
  row->wholes = POOL_ARRAY(sentence->pool, double, grammar->category_count * sentence->stride);
  row->ranges = POOL_ARRAY(sentence->pool, Range, grammar->category_count);
  row->partials = POOL_ARRAY(sentence->pool, double *, grammar->dense->prefixes.count);
  for (uint32_t end = start + 1; end <= sentence->length; end++) {
    take_word(sentence, start, end - 1);
    settle_span(sentence, row, end);
  }
  rescale(sentence, start);
}

static void give_word_back(const SummedWords *sentence, uint32_t start, uint32_t place) {
  const SumRow *row = &sentence->rows[start];
  const SumRow *later = &sentence->rows[place];
  for (uint32_t i = 0; i < later->word->count; i++) {
    const Extension *next = &later->word->at[i];
    double before = value_before(row, next, place - start, place);
    if (before == 0)
      continue;
    double outside =
        target_of(sentence, row, next)[sentence->width + place + 1] * later->word_weight;
    if (next->from > 0)
      row->partials[next->from][sentence->width + place] += outside * weight_of(sentence, next);
    if (is_rule(next))
      sentence->uses[next->rule] += outside * before;
  }
}

static ALWAYS_INLINE void retract(const SummedWords *sentence, const SumRow *row, PrefixId prefix,
                                  uint32_t middle) {
  const SumRow *later = &sentence->rows[middle];
  const Extensions *onward = &sentence->grammar->by_prefix[prefix];
  double *before = &row->partials[prefix][middle];
  for (uint32_t i = 0; i<onward->count && * before> 0; i++) {
    const Extension *next = &onward->at[i];
    Range range = later->ranges[next->symbol];
    if (range.end == 0 || !target_of(sentence, row, next))
      continue;
    const double *outside = target_of(sentence, row, next) + sentence->width;
    double *taken = wholes_of(sentence, later, next->symbol);
    double sum = 0;
    for (size_t end = range.first; end < range.end; end++)
      sum += outside[end] * taken[end];
    add_scaled(taken + sentence->width, outside, *before * weight_of(sentence, next), range);
    before[sentence->width] += sum * weight_of(sentence, next);
    if (is_rule(next))
      sentence->uses[next->rule] += sum * *before;
  }
}

VECTORISED static void unsettle_span(const SummedWords *sentence, const SumRow *row, uint32_t end) {
  const SumGrammar *grammar = sentence->grammar;
  size_t outside = sentence->width + end;
  for (uint32_t i = 0; i < row->active.count && end < sentence->length; i++)
    retract(sentence, row, row->active.at[i], end);
  for (uint32_t i = 0; i < grammar->by_prefix[0].count; i++) {
    const Extension *opening = &grammar->by_prefix[0].at[i];
    if (row->partials[opening->target])
      wholes_of(sentence, row, opening->symbol)[outside] += row->partials[opening->target][outside];
  }
  for (uint32_t i = grammar->closure.count; i-- > 0;) {
    const UnaryStep *step = &grammar->closure.at[i];
    take_step(wholes_of(sentence, row, step->from) + outside,
              wholes_of(sentence, row, step->to) + outside, step->factor);
  }
  for (uint32_t i = 0; i < grammar->unary.count; i++) {
    const Extension *rule = &grammar->unary.at[i];
    sentence->uses[rule->rule] += wholes_of(sentence, row, rule->target)[outside] *
                                  wholes_of(sentence, row, rule->symbol)[end];
  }
  sentence->pool->control->fuel -= (int32_t)(row->active.count / 16);
  control_tick(sentence->pool->control);
}

bool dense_total(const SumGrammar *grammar, Pool *scratch, Term words, Wide *total, double *uses) {
  static const Extensions NO_EXTENSIONS;
  VECTOR(SumRow) rows = {0};
  for (; words != TERM_NIL; words = term_arg(words, 1)) {
    uint64_t known = map_get(&grammar->dense->numbers, term_arg(words, 0), false).number;
    VECTOR_PUSH(
        scratch, rows,
        (SumRow){.word = known ? &grammar->by_word[known - 1] : &NO_EXTENSIONS, .word_weight = 1});
  }
  size_t width = (size_t)rows.count / GROUP * GROUP + GROUP;
  SummedWords sentence = {
      grammar, scratch, rows.at, rows.count, width, uses ? 2 * width : width, .uses = NULL};
  Wide lift = WIDE_ONE;
  double most_weight = 1;
  for (uint32_t start = rows.count; start-- > 0;) {
    fill_row(&sentence, start);
    lift = wide_times(lift, wide_of(rows.at[start].word_weight));
    most_weight = fmax(most_weight, rows.at[start].word_weight);
  }
  double lifted = rows.count > 0 ? rows.at[0].wholes[rows.count] : 0;
  if (!(lifted / most_weight >= LEAST_TOTAL) || isinf(lifted))
    return false;
  *total = wide_over(wide_of(lifted), lift);
  if (!uses)
    return true;
  sentence.uses = uses;
  rows.at[0].wholes[width + rows.count] = 1 / lifted;
  for (uint32_t start = 0; start < rows.count; start++) {
    for (uint32_t end = rows.count; end > start; end--) {
      unsettle_span(&sentence, &rows.at[start], end);
      give_word_back(&sentence, start, end - 1);
    }
  }
  return true;
}
