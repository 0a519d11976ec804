// From Prolog into a store. Variables are bound to numbered markers in a frame that is then undone.
#include "swi/bridge.h"

// A term is taken for shared once this many of its compounds were already in the store, and they
// outnumber the new ones. Until then no time goes into looking for sharing.
enum { REPEATS_BEFORE_SHARING = 4096 };

typedef struct {
  Bridge *bridge;
  uint64_t compounds;
  uint64_t stored_before;
  bool seeks_sharing;
} Import;

void import_begin(Bridge *bridge) {
  bridge->frame = PL_open_foreign_frame();
  bridge_check(bridge, bridge->frame != 0);
  bridge->variable_count = 0;
  bridge->met_attribute = false;
  bridge->levels.count = bridge->imported.count = 0;
  map_clear(&bridge->by_address);
}

void import_end(Bridge *bridge) {
  PL_discard_foreign_frame(bridge->frame);
  bridge->frame = 0;
}

static inline term_t handle_at(Bridge *bridge, uint32_t level) {
  while (bridge->levels.count <= level) {
    term_t added = bridge_handles(bridge, 1);
    VECTOR_PUSH(bridge->pool, bridge->levels, added);
  }
  return bridge->levels.at[level];
}

static Term import_variable(Bridge *bridge, term_t variable) {
  if (PL_is_attvar(variable))
    bridge->met_attribute = true;
  else
    bridge_check(bridge, PL_unify_term(variable, PL_FUNCTOR, names.numbered_variable, PL_INT64,
                                       (int64_t)bridge->variable_count));
  return variable_term(bridge->variable_count++);
}

static Term import_text(Bridge *bridge, term_t term, Term name, unsigned conversion) {
  uint32_t base = bridge->unifier.cells.count;
  buf_mark_t mark;
  size_t length;
  char *text;
  PL_mark_string_buffers(&mark);
  bridge_check(bridge, PL_get_nchars(term, &length, &text, conversion | REP_UTF8 | CVT_EXCEPTION));
  cell_push(&bridge->unifier, integer_term((int64_t)length));
  for (size_t at = 0; at < length; at += BYTES_IN_A_CELL) {
    uint64_t bytes = 0;
    for (size_t i = 0; i < BYTES_IN_A_CELL && at + i < length; i++)
      bytes |= (uint64_t)(unsigned char)text[at + i] << 8 * i;
    cell_push(&bridge->unifier, integer_term((int64_t)bytes));
  }
  PL_release_string_buffers_from_mark(mark);
  return cells_close(&bridge->unifier, name, base);
}

static Term import_atomic(Bridge *bridge, term_t term, int type) {
  atom_t atom;
  int64_t integer;
  double real;
  switch (type) {
  case PL_VARIABLE:
    return import_variable(bridge, term);
  case PL_NIL:
    return TERM_NIL;
  case PL_STRING:
    return import_text(bridge, term, TERM_STRING, CVT_STRING);
  case PL_FLOAT:
    bridge_check(bridge, PL_get_float_ex(term, &real));
    return store_float(bridge->store, real);
  case PL_INTEGER:
  case PL_RATIONAL:
    if (type == PL_INTEGER && PL_get_int64(term, &integer) && integer > -TERM_INTEGER_LIMIT &&
        integer < TERM_INTEGER_LIMIT)
      return integer_term(integer);
    return import_text(bridge, term, TERM_BIG_NUMBER, CVT_RATIONAL | CVT_INTEGER);
  default:
    bridge_check(bridge, PL_get_atom_ex(term, &atom));
    return bridge_atom(bridge, atom);
  }
}

// An address is only a hint, since Prolog may move terms at any time.
static Term find_shared(Bridge *bridge, term_t term, OpenCompound *descent) {
  descent->address = (uint64_t)_PL_get_atomic(term);
  uint64_t known = map_get(&bridge->by_address, descent->address, 0).number;
  if (known > 0 && PL_same_compound(bridge->imported.at[known - 1].original, term))
    return bridge->imported.at[known - 1].term;
  descent->original = PL_copy_term_ref(term);
  bridge_check(bridge, descent->original != 0);
  return NO_TERM;
}

// NO_TERM for a compound, which it then descends into.
static inline Term enter(Import *import, uint32_t level) {
  Bridge *bridge = import->bridge;
  term_t term = bridge->levels.at[level];
  int type = PL_term_type(term);
  OpenCompound descent = {TERM_CONS, 2, .level = level};
  if (type == PL_TERM || type == PL_DICT) {
    atom_t name;
    size_t arity;
    bridge_check(bridge, PL_get_compound_name_arity(term, &name, &arity));
    if (arity == 1 && PL_is_functor(term, names.numbered_variable)) {
      int64_t number;
      _PL_get_arg(1, term, term);
      bridge_check(bridge, PL_get_int64_ex(term, &number));
      return variable_term((Variable)number);
    }
    descent.name = atom_term(name) == names.unknown ? TERM_UNKNOWN : bridge_atom(bridge, name);
    descent.arity = (uint32_t)arity;
  } else if (type != PL_LIST_PAIR) {
    return import_atomic(bridge, term, type);
  }
  Term shared = import->seeks_sharing ? find_shared(bridge, term, &descent) : NO_TERM;
  const OpenCompound *parent = bridge->descents.count > 0 ? &VECTOR_LAST(bridge->descents) : NULL;
  if (shared == NO_TERM && parent && parent->name == TERM_CONS && parent->done == 2 &&
      !parent->original && type == PL_LIST_PAIR && !descent.original) {
    descent.cells = parent->cells + 1;
    bridge->descents.count--;
  }
  if (shared == NO_TERM)
    VECTOR_PUSH(bridge->pool, bridge->descents, descent);
  return shared;
}

static Term leave(Import *import) {
  Bridge *bridge = import->bridge;
  OpenCompound done = VECTOR_POP(bridge->descents);
  Term term = cells_close(&bridge->unifier, done.name, bridge->unifier.cells.count - done.arity);
  for (uint32_t i = 0; i < done.cells; i++) {
    term = store_cons(bridge->store, VECTOR_POP(bridge->unifier.cells), term);
    control_tick(bridge->pool->control);
  }
  import->compounds += done.cells;
  if (done.original) {
    VECTOR_PUSH(bridge->pool, bridge->imported, (Imported){done.original, term});
    map_at(bridge->pool, &bridge->by_address, done.address, 0)->number = bridge->imported.count;
  }
  uint64_t fresh = bridge->store->count - import->stored_before;
  import->seeks_sharing |=
      bridge->store->interns && ++import->compounds > REPEATS_BEFORE_SHARING + 4 * fresh;
  return term;
}

Term import_term(Bridge *bridge, term_t term) {
  Import import = {bridge, 0, bridge->store->count, false};
  bridge->descents.count = 0;
  bridge_check(bridge, PL_put_term(handle_at(bridge, 0), term));
  Term done = enter(&import, 0);
  while (bridge->descents.count > 0) {
    if (done != NO_TERM)
      cell_push(&bridge->unifier, done);
    OpenCompound *descent = &VECTOR_LAST(bridge->descents);
    control_tick(bridge->pool->control);
    if (descent->done == descent->arity) {
      done = leave(&import);
      continue;
    }
    // The last argument reuses its parent's handle, so a list of any length needs only two handles.
    uint32_t level = descent->level + (++descent->done < descent->arity);
    term_t argument = handle_at(bridge, level);
    _PL_get_arg(descent->done, bridge->levels.at[descent->level], argument);
    done = enter(&import, level);
  }
  return done;
}

Term import_alone(Bridge *bridge, term_t term) {
  import_begin(bridge);
  Term imported = import_term(bridge, term);
  import_end(bridge);
  return imported;
}
