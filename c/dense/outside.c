// Goes down from the whole sentence, first to what the cheapest parses hold. The excess of a phrase
// or a prefix is what the cheapest parse with it costs above the best.
#include "base/heap.h"
#include "dense/dense.h"

static const double ROUNDING = 1e-7; // of one sum of floats, as a share of it

typedef struct {
  uint32_t number; // of a symbol, or of a prefix
  uint32_t start;
  uint32_t end;
  bool is_whole;
} Span;

typedef struct {
  Span span;
  Cost excess; // the least that it has been offered at; minus infinity once it is taken apart
} Offer;

typedef struct {
  Pool *pool;
  const Dense *dense;
  Phrases *selection;
  Cost margin;
  Heap waiting;
  Map offers;
  bool has_left_out;
} OutsidePass;

static Cost inside_of(const Dense *dense, Span span) {
  if (span.is_whole)
    return dense_wholes(dense, span.start, span.number)[span.end];
  const float *partials = dense->partials[span.start][span.number];
  return partials ? partials[span.end - dense_first_end(span.start)] : COST_INFINITE;
}

static void offer(OutsidePass *pass, Span span, Cost excess) {
  MapValue *known = map_at(pass->pool, &pass->offers, 2 * (uint64_t)span.number + span.is_whole,
                           (uint64_t)span.start << 32 | span.end);
  if (!known->pointer)
    known->pointer = pool_copy(pass->pool, &(Offer){span, COST_INFINITE}, sizeof(Offer));
  Offer *best = known->pointer;
  if (excess >= best->excess)
    return;
  best->excess = excess;
  heap_push(pass->pool, &pass->waiting, excess, best);
}

// `base` is the span's excess, less its own cost.
static void take_apart(OutsidePass *pass, Span span, const Extension *way, Cost base) {
  bool is_unary = way->from == 0;
  const Dense *dense = pass->dense;
  const float *lefts = dense->partials[span.start][way->from];
  if (!is_unary && !lefts)
    return;
  for (uint32_t middle = span.start + !is_unary; middle < (is_unary ? span.start + 1 : span.end);
       middle++) {
    Cost before = is_unary ? 0 : lefts[middle - dense_first_end(span.start)];
    if (isinf(before) || !dense->begins[(size_t)middle * dense->symbols.count + way->symbol])
      continue;
    Span left = {way->from, span.start, middle, false};
    Span right = {way->symbol, middle, span.end, true};
    Cost excess = base + way->cost + before + inside_of(dense, right);
    if (excess > pass->margin) {
      pass->has_left_out |= !isinf(excess);
      continue;
    }
    if (!is_unary)
      offer(pass, left, excess);
    offer(pass, right, excess);
  }
}

// The keys of starts are odd, so that none is taken for a predicate.
static void select_phrase(OutsidePass *pass, const Predicate *predicate, Span span) {
  Map *phrases = &pass->selection->phrases;
  const Term *places = pass->dense->places.at;
  MapValue *start = map_at(pass->pool, phrases, map_key(predicate), places[span.start]);
  if (start->number == 0)
    start->number = 2 * (uint64_t)phrases->count + 1;
  map_at(pass->pool, phrases, start->number, places[span.end])->number = true;
}

const Phrases *dense_select(Pool *pool, const Dense *dense, Cost margin) {
  Phrases *selection = POOL_NEW(pool, Phrases);
  Span whole = {0, 0, dense->places.count - 1, true};
  Cost best = inside_of(dense, whole);
  Cost error = best * ROUNDING * (8.0 * dense->places.count + dense->symbols.count);
  OutsidePass pass = {pool, dense, selection, .margin = margin + 4 * error};
  for (const Category *category = dense->symbols.at; category <= &VECTOR_LAST(dense->symbols);
       category++)
    if (!isinf(category->when_empty))
      map_at(pool, &selection->phrases, map_key(category->predicate), NO_TERM)->number = true;
  if (!isinf(best))
    offer(&pass, whole, 0);
  while (pass.waiting.slots.count > 0) {
    Cost excess = heap_least(&pass.waiting);
    Offer *best = heap_pop(&pass.waiting);
    if (excess > best->excess)
      continue;
    Span span = best->span;
    best->excess = -COST_INFINITE;
    const Category *category = span.is_whole ? &dense->symbols.at[span.number] : NULL;
    Cost base = excess - inside_of(dense, span);
    if (!category)
      take_apart(&pass, span, &dense->prefixes.at[span.number].made, base);
    else if (category->predicate)
      select_phrase(&pass, category->predicate, span);
    for (uint32_t i = 0; category && i < category->rules.count; i++)
      take_apart(&pass, span, &category->rules.at[i], base);
    control_tick(pool->control);
  }
  selection->beyond = pass.has_left_out ? best + margin + error : COST_INFINITE;
  return selection;
}
