#include "swi/symbols.h"

#include <stdlib.h>

#include "base/components.h"

// A symbol also takes room in Prolog's tries.
enum { BYTES_PER_SYMBOL = 2000 };

static struct {
  Symbol **at;
  uint32_t count;
  uint32_t capacity;
  Symbol *free;
  uint64_t visit;
  size_t bytes_kept; // by the last sweep
  size_t bytes_added;
} table;

Symbol *symbol_at(SymbolId id) {
  assert(symbol_exists(id));
  return table.at[id];
}

bool symbol_exists(SymbolId id) { return id < table.count && table.at[id]->kind != SYMBOL_FREE; }

static bool add_free_symbol(void) {
  if (table.count == table.capacity) {
    uint32_t capacity = 2 * table.capacity + 64;
    Symbol **grown = realloc((void *)table.at, capacity * sizeof(Symbol *));
    if (!grown)
      return false;
    table.at = grown;
    table.capacity = capacity;
  }
  table.free = calloc(1, sizeof(Symbol));
  if (!table.free)
    return false;
  table.free->id = table.count;
  table.at[table.count++] = table.free;
  return true;
}

Symbol *symbol_new(SymbolKind kind) {
  if (!table.free && !add_free_symbol())
    return NULL;
  Symbol *symbol = table.free;
  table.free = symbol->next;
  *symbol = (Symbol){.id = symbol->id, .kind = kind};
  table.bytes_added += BYTES_PER_SYMBOL;
  return symbol;
}

static void unlink_one(Symbol *symbol, Symbol **pending) {
  if (!symbol->batch)
    return;
  batch_release(symbol->batch);
  free(symbol->volatiles);
  symbol->batch = NULL;
  symbol->linked = NULL;
  symbol->volatiles = NULL;
  symbol->next = *pending;
  *pending = symbol;
}

static void unlink_with_callers(Symbol *symbol) {
  Symbol *pending = NULL;
  for (unlink_one(symbol, &pending); pending;) {
    const SymbolUse *use = pending->users;
    for (pending = pending->next; use; use = use->next)
      unlink_one(use->user, &pending);
  }
}

static void blank(Symbol *symbol) {
  unlink_with_callers(symbol);
  for (SymbolUse *use = symbol->uses; use && use < symbol->uses + symbol->use_count; use++) {
    *use->back = use->next;
    if (use->next)
      use->next->back = use->back;
  }
  free(symbol->uses);
  if (symbol->source)
    source_release(symbol->source);
  symbol->source = NULL;
  symbol->uses = NULL;
  symbol->use_count = 0;
}

bool symbol_define(Symbol *symbol, Source *source) {
  assert(symbol->kind == SYMBOL_CODE);
  source_sort_needs(source);
  SymbolUse *uses = calloc((size_t)source->needs.count + 1, sizeof *uses);
  if (!uses)
    return false;
  blank(symbol);
  symbol->uses = uses;
  symbol->use_count = source->needs.count;
  for (uint32_t i = 0; i < symbol->use_count; i++) {
    Symbol *used = symbol_at(source->needs.at[i].symbol);
    uses[i] =
        (SymbolUse){symbol, used, source->needs.at[i].reads_clauses, used->users, &used->users};
    if (used->users)
      used->users->back = &uses[i].next;
    used->users = &uses[i];
  }
  source_finish(source);
  symbol->source = source;
  symbol->checked = 0;
  table.bytes_added += source->control.bytes;
  return true;
}

// Each user has only one use of the watch, so blanking that user cannot free the next use in the
// list.
void symbol_blank_users(Symbol *watch, bool only_readers) {
  for (const SymbolUse *use = watch->users, *next; use; use = next) {
    next = use->next;
    if (use->reads_clauses || !only_readers)
      blank(use->user);
  }
}

typedef bool (*SymbolTest)(const Symbol *symbol, Epoch epoch);

static bool is_any(const Symbol *symbol, Epoch epoch) {
  (void)symbol;
  (void)epoch;
  return true;
}

static bool is_unchecked(const Symbol *symbol, Epoch epoch) { return symbol->checked != epoch; }

static bool is_unlinked(const Symbol *symbol, Epoch epoch) {
  (void)epoch;
  return symbol->kind == SYMBOL_CODE && !symbol->batch;
}

static bool is_visited(const Symbol *symbol) { return symbol->visit == table.visit; }

// All that the roots reach by way of symbols that pass the test.
static SymbolIds walk(Pool *pool, SymbolIds roots, SymbolTest enters, Epoch epoch) {
  SymbolIds found = {0};
  table.visit++;
  while (roots.count > 0) {
    Symbol *symbol = symbol_at(VECTOR_POP(roots));
    if (is_visited(symbol) || !enters(symbol, epoch))
      continue;
    symbol->visit = table.visit;
    symbol->place = found.count;
    VECTOR_PUSH(pool, found, symbol->id);
    for (uint32_t i = 0; i < symbol->use_count; i++)
      VECTOR_PUSH(pool, roots, symbol->uses[i].used->id);
  }
  return found;
}

static SymbolIds walk_from(Pool *pool, const Symbol *root, SymbolTest enters) {
  SymbolIds roots = {0};
  VECTOR_PUSH(pool, roots, root->id);
  return walk(pool, roots, enters, 0);
}

void symbols_unchecked_watches(Pool *pool, SymbolIds *ids, Epoch epoch) {
  *ids = walk(pool, *ids, is_unchecked, epoch);
  uint32_t watches = 0;
  for (uint32_t i = 0; i < ids->count; i++) {
    symbol_at(ids->at[i])->checked = epoch;
    if (symbol_at(ids->at[i])->kind != SYMBOL_CODE)
      ids->at[watches++] = ids->at[i];
  }
  ids->count = watches;
}

void symbols_blank_below(Pool *pool, SymbolIds *ids) {
  *ids = walk(pool, *ids, is_unlinked, 0);
  uint32_t blanks = 0;
  for (uint32_t i = 0; i < ids->count; i++)
    if (symbol_is_blank(symbol_at(ids->at[i])))
      ids->at[blanks++] = ids->at[i];
  ids->count = blanks;
}

static Digraph calls_among(Pool *pool, SymbolIds symbols) {
  uint32_t *starts = POOL_ARRAY(pool, uint32_t, symbols.count + 1);
  VECTOR(uint32_t) targets = {0};
  for (uint32_t i = 0; i < symbols.count; i++) {
    const Symbol *symbol = symbol_at(symbols.at[i]);
    assert(symbol->source);
    for (uint32_t j = 0; j < symbol->use_count; j++)
      if (is_visited(symbol->uses[j].used))
        VECTOR_PUSH(pool, targets, symbol->uses[j].used->place);
    starts[i + 1] = targets.count;
  }
  return (Digraph){symbols.count, starts, targets.at};
}

static void find_volatiles(Pool *pool, Symbol *symbol) {
  SymbolIds below = walk_from(pool, symbol, is_any);
  uint32_t count = 0;
  for (uint32_t i = 0; i < below.count; i++)
    if (symbol_at(below.at[i])->kind == SYMBOL_VOLATILE_WATCH)
      below.at[count++] = below.at[i];
  symbol->volatiles = calloc((size_t)count + 1, sizeof(SymbolId));
  if (!symbol->volatiles)
    control_fail(pool->control, FAULT_MEMORY);
  for (symbol->volatile_count = 0; symbol->volatile_count < count; symbol->volatile_count++)
    symbol->volatiles[symbol->volatile_count] = below.at[symbol->volatile_count];
}

void symbol_link(Pool *pool, Symbol *symbol) {
  SymbolIds unlinked = walk_from(pool, symbol, is_unlinked);
  Components batches = find_components(pool, calls_among(pool, unlinked));
  for (uint32_t i = 0; i < unlinked.count; i++)
    batches.members[i] = unlinked.at[batches.members[i]];
  for (uint32_t i = 0; i < batches.count; i++) {
    Fault fault = batch_link(batches.members + batches.starts[i],
                             batches.starts[i + 1] - batches.starts[i], pool->control);
    if (fault != FAULT_NONE)
      control_fail(pool->control, fault);
  }
  if (!symbol->volatiles)
    find_volatiles(pool, symbol);
}

static bool is_garbage(const Symbol *symbol) {
  return symbol->kind != SYMBOL_FREE && !is_visited(symbol);
}

void symbols_sweep(Pool *pool, SymbolIds *ids) {
  for (SymbolId id = 0; id < table.count; id++)
    if (table.at[id]->is_recent)
      VECTOR_PUSH(pool, *ids, id);
  SymbolIds freed = {0};
  VECTOR_RESERVE(pool, freed, table.count);
  (void)walk(pool, *ids, is_any, 0);
  table.bytes_kept = table.bytes_added = 0;
  for (SymbolId id = 0; id < table.count; id++) {
    Symbol *symbol = table.at[id];
    symbol->is_recent = false;
    if (is_garbage(symbol))
      blank(symbol);
    else if (symbol->kind != SYMBOL_FREE)
      table.bytes_kept += BYTES_PER_SYMBOL + (symbol->source ? symbol->source->control.bytes : 0);
  }
  for (SymbolId id = 0; id < table.count; id++) {
    if (!is_garbage(table.at[id]))
      continue;
    assert(!table.at[id]->users);
    *table.at[id] = (Symbol){.id = id, .next = table.free};
    table.free = table.at[id];
    freed.at[freed.count++] = id;
  }
  *ids = freed;
}

bool symbols_need_sweep(void) {
  return table.bytes_added > LEAST_BYTES_TO_SWEEP + table.bytes_kept / 2;
}
