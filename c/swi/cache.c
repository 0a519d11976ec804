#include "swi/cache.h"

#include "swi/fault.h"
#include "swi/running.h"

enum { DEEPEST_DRAFT = 64 };

// These belong to whoever holds the cache's mutex. One source may be begun while another is being
// written, so they form a stack.
static Control limits;
static Source *drafts[DEEPEST_DRAFT];
static uint32_t draft_count;

static foreign_t succeed_unless(Fault fault) { return fault == FAULT_NONE || raise_fault(fault); }

static bool get_symbol(term_t term, Symbol **symbol) {
  size_t id;
  if (!PL_get_size_ex(term, &id))
    return false;
  if (id > UINT32_MAX || !symbol_exists((SymbolId)id)) {
    (void)PL_existence_error("abduce_symbol", term);
    return false;
  }
  *symbol = symbol_at((SymbolId)id);
  return true;
}

static bool unify_ids(term_t list, const SymbolId *ids, uint32_t count) {
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  bool unified = tail && head;
  for (uint32_t i = 0; unified && i < count; i++)
    unified = PL_unify_list(tail, head, tail) && PL_unify_uint64(head, ids[i]);
  return unified && PL_unify_nil(tail);
}

static bool is_atom(term_t term, Term name) {
  atom_t atom;
  return PL_get_atom(term, &atom) && atom_term(atom) == name;
}

// '$abduce_limit'(+Bytes, +Seconds): where one is no number, what the running query has left.
static foreign_t set_limits(term_t bytes, term_t seconds) {
  const Control *query = running_control();
  double number;
  limits = (Control){.byte_limit = SIZE_MAX, .interrupted = bridge_interrupted};
  if (PL_get_float(bytes, &number))
    limits.byte_limit = number < (double)(SIZE_MAX / 2) ? (size_t)number : SIZE_MAX;
  else if (query)
    limits.byte_limit = query->byte_limit - query->bytes;
  if (PL_get_float(seconds, &number))
    limits.deadline = control_now() + number;
  return true;
}

// '$abduce_compiled_bytes'(-Bytes): since the limits were set.
static foreign_t compiled_bytes(term_t bytes) { return PL_unify_uint64(bytes, limits.bytes); }

static SymbolKind kind_named(term_t kind) {
  if (is_atom(kind, names.watch))
    return SYMBOL_WATCH;
  return is_atom(kind, names.volatile_watch) ? SYMBOL_VOLATILE_WATCH : SYMBOL_CODE;
}

// '$abduce_symbol'(+Kind, -Id)
static foreign_t new_symbol(term_t kind, term_t id) {
  const Symbol *symbol = symbol_new(kind_named(kind));
  if (!symbol)
    return raise_fault(FAULT_MEMORY);
  return PL_unify_uint64(id, symbol->id);
}

// '$abduce_changed'(+Watch, +Kind, +OnlyClauses)
static foreign_t watch_changed(term_t id, term_t kind, term_t only_clauses) {
  Symbol *watch;
  int only_readers;
  if (!get_symbol(id, &watch) || !PL_get_bool_ex(only_clauses, &only_readers))
    return false;
  symbol_blank_users(watch, only_readers && watch->kind == kind_named(kind));
  watch->kind = kind_named(kind);
  return true;
}

static foreign_t is_blank(term_t id) {
  Symbol *symbol;
  return get_symbol(id, &symbol) && symbol_is_blank(symbol);
}

static foreign_t begin_draft(void) {
  if (draft_count == DEEPEST_DRAFT)
    return raise_fault(FAULT_NESTING);
  drafts[draft_count] = source_new();
  if (!drafts[draft_count])
    return raise_fault(FAULT_MEMORY);
  draft_count++;
  return true;
}

static foreign_t end_draft(void) {
  assert(draft_count > 0);
  if (drafts[--draft_count])
    source_release(drafts[draft_count]);
  return true;
}

static Source *present_draft(void) {
  assert(draft_count > 0 && drafts[draft_count - 1]);
  Source *draft = drafts[draft_count - 1];
  size_t room = limits.byte_limit - limits.bytes;
  draft->control.byte_limit = room > draft->control.bytes ? room : draft->control.bytes;
  return draft;
}

// '$abduce_add'(+HeaderOrClause)
static foreign_t add_term(term_t term) {
  if (limits.deadline > 0 && control_now() >= limits.deadline)
    return raise_fault(FAULT_TIME);
  return succeed_unless(source_add(present_draft(), term));
}

// '$abduce_need'(+Id, +ReadsClauses)
static foreign_t add_need(term_t id, term_t reads_clauses) {
  Symbol *symbol;
  int reads;
  return get_symbol(id, &symbol) && PL_get_bool_ex(reads_clauses, &reads) &&
         succeed_unless(source_add_need(present_draft(), (Need){symbol->id, reads != 0}));
}

// '$abduce_define'(+Id, -Blank, ?Tail): Blank is what the present draft calls that has no source.
static foreign_t define(term_t id, term_t blank, term_t tail) {
  Symbol *symbol;
  if (!get_symbol(id, &symbol))
    return false;
  if (!symbol_define(symbol, present_draft()))
    return raise_fault(FAULT_MEMORY);
  drafts[draft_count - 1] = NULL;
  size_t room = limits.byte_limit - limits.bytes;
  limits.bytes += symbol->source->control.bytes < room ? symbol->source->control.bytes : room;
  term_t rest = PL_copy_term_ref(blank);
  term_t head = PL_new_term_ref();
  bool unified = rest && head;
  for (uint32_t i = 0; unified && i < symbol->use_count; i++)
    if (symbol_is_blank(symbol->uses[i].used))
      unified = PL_unify_list(rest, head, rest) && PL_unify_uint64(head, symbol->uses[i].used->id);
  return unified && PL_unify(rest, tail);
}

typedef struct {
  enum { FIND_UNCHECKED, FIND_BLANK, SWEEP } purpose;
  term_t roots;
  term_t found;
  Epoch epoch;
  Control control;
} SymbolWalk;

static void run_walk(void *argument) {
  SymbolWalk *walk = argument;
  Pool *pool = pool_open_small(&walk->control);
  SymbolIds ids = {0};
  term_t rest = PL_copy_term_ref(walk->roots);
  term_t head = PL_new_term_ref();
  while (rest && head && PL_get_list(rest, head, rest)) {
    Symbol *root;
    if (!get_symbol(head, &root))
      control_fail(&walk->control, FAULT_HOST);
    VECTOR_PUSH(pool, ids, root->id);
  }
  if (walk->purpose == FIND_UNCHECKED)
    symbols_unchecked_watches(pool, &ids, walk->epoch);
  else if (walk->purpose == FIND_BLANK)
    symbols_blank_below(pool, &ids);
  else
    symbols_sweep(pool, &ids);
  if (!unify_ids(walk->found, ids.at, ids.count))
    control_fail(&walk->control, FAULT_HOST);
}

static foreign_t walk_symbols(SymbolWalk walk) {
  walk.control.byte_limit = SIZE_MAX;
  Fault fault = control_run(&walk.control, run_walk, &walk);
  pool_close_all(&walk.control);
  return succeed_unless(fault);
}

// '$abduce_unchecked'(+Roots, +Epoch, -Watches): they count as checked from now on.
static foreign_t unchecked(term_t roots, term_t epoch, term_t watches) {
  int64_t now;
  return PL_get_int64_ex(epoch, &now) &&
         walk_symbols((SymbolWalk){FIND_UNCHECKED, roots, watches, .epoch = (Epoch)now});
}

// '$abduce_check'(+Watch, +Epoch): the same for one watch. Fails if it is checked.
static foreign_t check(term_t id, term_t epoch) {
  Symbol *watch;
  int64_t now;
  if (!get_symbol(id, &watch) || !PL_get_int64_ex(epoch, &now) || watch->checked == (Epoch)now)
    return false;
  watch->checked = (Epoch)now;
  return true;
}

static foreign_t blank_below(term_t roots, term_t blank) {
  return walk_symbols((SymbolWalk){FIND_BLANK, roots, .found = blank});
}

static foreign_t sweep(term_t roots, term_t freed) {
  return walk_symbols((SymbolWalk){SWEEP, roots, .found = freed});
}

static foreign_t needs_sweep(void) { return symbols_need_sweep(); }

static void run_link(void *symbol) { symbol_link(pool_open_small(&limits), symbol); }

static foreign_t link_symbol(term_t id) {
  Symbol *symbol;
  if (!get_symbol(id, &symbol))
    return false;
  Fault fault = control_run(&limits, run_link, symbol);
  pool_close_all(&limits);
  return succeed_unless(fault);
}

// '$abduce_handle'(+Id, +Epoch, -Handle, -Volatiles): fails unless it is linked and checked.
static foreign_t handle_of(term_t id, term_t epoch, term_t handle, term_t volatiles) {
  Symbol *symbol;
  int64_t now;
  if (!get_symbol(id, &symbol) || !PL_get_int64_ex(epoch, &now) || symbol->checked != (Epoch)now ||
      !symbol->volatiles)
    return false;
  symbol->is_recent = true;
  return batch_unify_handle(handle, symbol->batch, symbol->linked) &&
         unify_ids(volatiles, symbol->volatiles, symbol->volatile_count);
}

static foreign_t program_bytes(term_t bytes) {
  return PL_unify_uint64(bytes, program_bytes_held());
}

void cache_install(void) {
  DEFINE("$abduce_limit", 2, set_limits, 0);
  DEFINE("$abduce_compiled_bytes", 1, compiled_bytes, 0);
  DEFINE("$abduce_symbol", 2, new_symbol, 0);
  DEFINE("$abduce_changed", 3, watch_changed, 0);
  DEFINE("$abduce_is_blank", 1, is_blank, 0);
  DEFINE("$abduce_begin_draft", 0, begin_draft, 0);
  DEFINE("$abduce_end_draft", 0, end_draft, 0);
  DEFINE("$abduce_add", 1, add_term, 0);
  DEFINE("$abduce_need", 2, add_need, 0);
  DEFINE("$abduce_define", 3, define, 0);
  DEFINE("$abduce_unchecked", 3, unchecked, 0);
  DEFINE("$abduce_check", 2, check, 0);
  DEFINE("$abduce_blank_below", 2, blank_below, 0);
  DEFINE("$abduce_sweep", 2, sweep, 0);
  DEFINE("$abduce_needs_sweep", 0, needs_sweep, 0);
  DEFINE("$abduce_link", 1, link_symbol, 0);
  DEFINE("$abduce_handle", 4, handle_of, 0);
  DEFINE("$abduce_program_bytes", 1, program_bytes, 0);
}
