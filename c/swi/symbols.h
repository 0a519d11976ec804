// The graph of all that is compiled. A symbol stands for a piece of code, or for a watch on
// something that code was read from. Prolog's cache names symbols by number, and holds its mutex
// around every call that comes here.
//
// A symbol without a source is blank. If a symbol is linked, so is all the code that it uses. So a
// change blanks only what read the changed thing, and its callers are merely linked again.
#ifndef ABDUCE_SYMBOLS_H
#define ABDUCE_SYMBOLS_H

#include "swi/batch.h"

typedef uint64_t Epoch;
typedef struct Symbol Symbol;

typedef enum {
  SYMBOL_FREE,
  SYMBOL_CODE,
  SYMBOL_WATCH,
  SYMBOL_VOLATILE_WATCH // can change without a new epoch, so every query asks it
} SymbolKind;

typedef struct SymbolUse {
  Symbol *user;
  Symbol *used;
  bool reads_clauses;
  struct SymbolUse *next; // among the uses of `used`
  struct SymbolUse **back;
} SymbolUse;

struct Symbol {
  SymbolId id;
  SymbolKind kind;
  Source *source;
  SymbolUse *uses;
  uint32_t use_count;
  SymbolUse *users;
  Batch *batch;
  const Predicate *linked;
  Epoch checked;       // when its watches were last handed out to be asked
  bool is_recent;      // a query has asked for it since the last sweep
  SymbolId *volatiles; // the volatile watches below it, once they have been looked for
  uint32_t volatile_count;
  uint64_t visit;
  uint32_t place; // in the present walk
  Symbol *next;   // in the free list, or among those to unlink
};

typedef VECTOR(SymbolId) SymbolIds;

Symbol *symbol_at(SymbolId id);
bool symbol_exists(SymbolId id);
// NULL if there is no memory.
Symbol *symbol_new(SymbolKind kind);
// Takes over the caller's reference to the source, unless there is no memory.
bool symbol_define(Symbol *symbol, Source *source);
// Blanks all code that uses the watch, or only that which read its clauses.
void symbol_blank_users(Symbol *watch, bool only_readers);

static inline bool symbol_is_blank(const Symbol *symbol) {
  return symbol->kind == SYMBOL_CODE && !symbol->source;
}

// Each of these takes its roots in `ids`, and leaves there what it finds.
void symbols_unchecked_watches(Pool *pool, SymbolIds *ids, Epoch epoch);
void symbols_blank_below(Pool *pool, SymbolIds *ids);
// Frees the symbols that neither a root nor a recent symbol reaches.
void symbols_sweep(Pool *pool, SymbolIds *ids);

// Nothing below the symbol may be blank. It also finds the symbol's volatile watches.
void symbol_link(Pool *pool, Symbol *symbol);
// Whether so much has been defined since the last sweep that another is worth its time.
bool symbols_need_sweep(void);

#endif
