#include "swi/bridge.h"

Names names;

void names_create(void) {
#define CREATE_ATOM(name) names.name = atom_term(PL_new_atom(#name));
  ABDUCE_ATOMS(CREATE_ATOM)
#define CREATE_BUILTIN(id, name, arity) names.builtins[BUILTIN_##id] = atom_term(PL_new_atom(name));
  ABDUCE_FUNCTIONS(CREATE_BUILTIN)
  ABDUCE_GOALS(CREATE_BUILTIN)
  names.colon = atom_term(PL_new_atom(":"));
  names.not_identical = atom_term(PL_new_atom("\\=="));
  names.identical = atom_term(PL_new_atom("=="));
  names.not_unifiable = atom_term(PL_new_atom("\\="));
  names.minus = atom_term(PL_new_atom("-"));
  names.slash = atom_term(PL_new_atom("/"));
  names.double_slash = atom_term(PL_new_atom("//"));
  names.unknown = atom_term(PL_new_atom("$abduce_unknown"));
  names.edits = atom_term(PL_new_atom("$edits"));
  names.numbered_variable = PL_new_functor(PL_new_atom("$abduce_variable"), 1);
}

bool bridge_interrupted(void) { return PL_handle_signals() < 0; }

void bridge_open(Bridge *bridge, Pool *pool, Store *store) {
  bridge->pool = pool;
  bridge->store = store;
  unifier_open(&bridge->unifier, pool, store);
}

Term bridge_atom(Bridge *bridge, atom_t atom) {
  Term term = atom_term(atom);
  Term *recent = &bridge->recent_atoms[hash_finish(term) % KNOWN_ATOMS];
  if (*recent != term && map_at(bridge->pool, &bridge->is_registered, term, 0)->number++ == 0) {
    VECTOR_PUSH(bridge->store->pool, bridge->atoms, atom);
    PL_register_atom(atom);
    size_t bytes = 0;
    if (bridge->query && PL_blob_data(atom, &bytes, NULL)) // a Prolog goal may have just made it
      control_charge(bridge->pool->control, bytes);
  }
  return *recent = term;
}

void bridge_unwind(Bridge *bridge) {
  if (bridge->frame)
    PL_discard_foreign_frame(bridge->frame);
  if (bridge->query)
    (void)PL_close_query(bridge->query);
  bridge->frame = 0;
  bridge->query = 0;
  bridge->unifier.cells.count = 0;
}

void bridge_leave(Bridge *bridge) {
  while (bridge->pinned.count > 0)
    VECTOR_POP(bridge->pinned)->handle = 0;
  bridge->kept.count = bridge->kept_count = bridge->height = bridge->capacity = 0;
}

void bridge_close(Bridge *bridge) {
  while (bridge->atoms.count > 0)
    PL_unregister_atom(VECTOR_POP(bridge->atoms));
}
