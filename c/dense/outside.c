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
  Pool *pool;
  const Dense *dense;
  Phrases *selection;
  Cost margin;
  Heap waiting;
  Map is_met;
  bool has_left_out;
} Descent;

static Cost inside_of(const Dense *dense, Span span) {
  if (span.is_whole)
    return dense_wholes(dense, span.start, span.number)[span.end];
  const float *partials = dense->partials[span.start][span.number];
  return partials ? partials[span.end - dense_first_end(span.start)] : COST_INFINITE;
}

static MapValue *mark_of(Descent *descent, Span span) {
  return map_at(descent->pool, &descent->is_met, 2 * (uint64_t)span.number + span.is_whole,
                (uint64_t)span.start << 32 | span.end);
}

static void offer(Descent *descent, Span span, Cost excess) {
  if (mark_of(descent, span)->number)
    return;
  Span *kept = pool_take(descent->pool, sizeof *kept);
  *kept = span;
  heap_push(descent->pool, &descent->waiting, excess, kept);
}

// `base` is the span's excess, less its own cost.
static void take_apart(Descent *descent, Span span, const Extension *way, Cost base) {
  bool is_unary = way->from == 0;
  if (!is_unary && !descent->dense->partials[span.start][way->from])
    return;
  for (uint32_t middle = span.start + !is_unary; middle < (is_unary ? span.start + 1 : span.end);
       middle++) {
    Span left = {way->from, span.start, middle, false};
    Span right = {way->symbol, middle, span.end, true};
    Cost excess = base + way->cost + (is_unary ? 0 : inside_of(descent->dense, left)) +
                  inside_of(descent->dense, right);
    if (excess > descent->margin) {
      descent->has_left_out |= !isinf(excess);
      continue;
    }
    if (!is_unary)
      offer(descent, left, excess);
    offer(descent, right, excess);
  }
}

// The keys of starts are odd, so that none is taken for a predicate.
static void select_phrase(Descent *descent, const Predicate *predicate, Span span) {
  Map *phrases = &descent->selection->phrases;
  const Term *places = descent->dense->places.at;
  MapValue *start = map_at(descent->pool, phrases, map_key(predicate), places[span.start]);
  if (start->number == 0)
    start->number = 2 * (uint64_t)phrases->count + 1;
  map_at(descent->pool, phrases, start->number, places[span.end])->number = true;
}

const Phrases *dense_select(Pool *pool, const Dense *dense, Cost margin) {
  Phrases *selection = POOL_NEW(pool, Phrases);
  Span whole = {0, 0, dense->places.count - 1, true};
  Cost best = inside_of(dense, whole);
  Cost error = best * ROUNDING * (8.0 * dense->places.count + dense->symbols.count);
  Descent descent = {pool, dense, selection, .margin = margin + 4 * error};
  if (!isinf(best))
    offer(&descent, whole, 0);
  while (descent.waiting.slots.count > 0) {
    Cost excess = heap_least(&descent.waiting);
    Span span = *(const Span *)heap_pop(&descent.waiting);
    if (mark_of(&descent, span)->number++)
      continue;
    const Category *category = span.is_whole ? &dense->symbols.at[span.number] : NULL;
    Cost base = excess - inside_of(dense, span);
    if (!category)
      take_apart(&descent, span, &dense->prefixes.at[span.number].made, base);
    else if (category->predicate)
      select_phrase(&descent, category->predicate, span);
    for (uint32_t i = 0; category && i < category->rules.count; i++)
      take_apart(&descent, span, &category->rules.at[i], base);
    control_tick(pool->control);
  }
  selection->beyond = descent.has_left_out ? best + margin + error : COST_INFINITE;
  return selection;
}
