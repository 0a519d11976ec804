// Terms between Prolog and a store. Atoms stay Prolog's own, and are registered while the bridge is
// open. Handles hold for one call of a foreign predicate, until `bridge_leave`.
#ifndef ABDUCE_BRIDGE_H
#define ABDUCE_BRIDGE_H

#include <SWI-Prolog.h>

#include "host/builtins.h"

// clang-format off
#define ABDUCE_ATOMS(ATOM)                                                                         \
  ATOM(v) ATOM(rule) ATOM(word) ATOM(assumed) ATOM(reused) ATOM(clause) ATOM(solution)             \
  ATOM(optimal) ATOM(undecided) ATOM(pass) ATOM(unify) ATOM(dif) ATOM(phrase) ATOM(call_first)     \
  ATOM(call_via) ATOM(phrase_via) ATOM(assume) ATOM(prolog) ATOM(guard) ATOM(cut) ATOM(negation)   \
  ATOM(list) ATOM(penalty) ATOM(missing) ATOM(show) ATOM(aside) ATOM(declared) ATOM(fixed)         \
  ATOM(non_terminal) ATOM(helper) ATOM(undefined) ATOM(gapped) ATOM(assumable) ATOM(ordered)       \
  ATOM(exhaustive) ATOM(beam) ATOM(answer) ATOM(proof) ATOM(count) ATOM(next_words) ATOM(rules)    \
  ATOM(edges) ATOM(hint) ATOM(test) ATOM(loops) ATOM(guessed) ATOM(logical) ATOM(abduce_deadline) \
  ATOM(nothing) ATOM(instantiation) ATOM(mending) ATOM(unknowns) ATOM(errors) ATOM(completing) ATOM(guess) ATOM(pure)     \
  ATOM(minimal) ATOM(impure) ATOM(segment) ATOM(untrusted) ATOM(version) ATOM(volatile_watch) ATOM(watch) \
  ATOM(inherit) ATOM(enter) ATOM(leave) ATOM(lattice) ATOM(arc) ATOM(malformed) \
  ATOM(penalties) ATOM(turn) ATOM(leaves) ATOM(literal) ATOM(goal) ATOM(part) ATOM(predicate) \
  ATOM(probabilities) ATOM(posteriors) ATOM(total) ATOM(sentences) ATOM(summing) ATOM(param) ATOM(choice) ATOM(constrained) ATOM(abduce_choice) ATOM(negative_cycle) ATOM(negative_path)
// clang-format on

typedef struct {
#define DECLARE_ATOM(name) Term name;
  ABDUCE_ATOMS(DECLARE_ATOM)
  Term colon;
  Term slash;
  Term double_slash;
  Term unknown;
  Term edits;
  functor_t numbered_variable;
  Term minus, identical, not_identical, not_unifiable;
  Term builtins[BUILTINS];
} Names;

#define DEFINE(name, arity, function, flags)                                                       \
  PL_register_foreign_in_module("abduce_foreign", name, arity, (pl_function_t)(function), flags)

extern Names names;
void names_create(void);

typedef struct {
  Term name;
  uint32_t arity;
  uint32_t done;
  uint32_t cells;  // of a list, before this one, that wait only for their tails
  uint32_t level;  // of the handle that holds it
  term_t original; // kept where sharing is looked for
  uint64_t address;
} OpenCompound;

typedef struct {
  term_t original;
  Term term;
} Imported;

typedef struct {
  Ref compound;
  uint32_t done;
  Slot through; // one past the variable that led here; 0 if none did
} Assembly;

typedef struct {
  Term name;
  uint32_t arity;
  functor_t functor;
} KnownFunctor;

enum { KNOWN_FUNCTORS = 32, KNOWN_ATOMS = 32 };

typedef struct {
  Pool *pool; // for scratch
  Store *store;
  Unifier unifier;
  Map is_registered;
  Term recent_atoms[KNOWN_ATOMS];
  VECTOR(atom_t) atoms;
  fid_t frame;
  qid_t query;

  uint32_t variable_count;
  bool met_attribute;
  VECTOR(OpenCompound) descents;
  VECTOR(term_t) levels;
  VECTOR(Imported) imported;
  Map by_address;

  const Unifier *source;
  term_t stack; // the first of consecutive handles
  uint32_t height;
  uint32_t capacity;
  VECTOR(term_t) kept;
  uint32_t kept_count;
  VECTOR(uint32_t) of_slot;
  VECTOR(Compound *) pinned;
  VECTOR(Assembly) assemblies;
  VECTOR(char) text;
  Map of_compound;
  KnownFunctor functors[KNOWN_FUNCTORS];
} Bridge;

void bridge_open(Bridge *bridge, Pool *pool, Store *store);
// Closes whatever a fault left open in Prolog.
void bridge_unwind(Bridge *bridge);
void bridge_leave(Bridge *bridge);
void bridge_close(Bridge *bridge);
Term bridge_atom(Bridge *bridge, atom_t atom);
bool bridge_interrupted(void);

static inline void bridge_check(const Bridge *bridge, bool succeeded) {
  if (!succeeded)
    control_fail(bridge->pool->control, FAULT_HOST);
}
static inline term_t bridge_handles(const Bridge *bridge, int count) {
  term_t first = PL_new_term_refs(count);
  bridge_check(bridge, first != 0);
  return first;
}

// Between these two, a variable keeps its number. The terms must not be cyclic.
void import_begin(Bridge *bridge);
Term import_term(Bridge *bridge, term_t term);
void import_end(Bridge *bridge);
Term import_alone(Bridge *bridge, term_t term);

// Terms are built on a stack of handles. Large ground ones are built once in a call.
void export_begin(Bridge *bridge, const Unifier *source);
void export_push(Bridge *bridge, Ref ref);
term_t export_new(Bridge *bridge);
void export_compound(Bridge *bridge, Term name, uint32_t arity);
void export_list(Bridge *bridge, uint32_t length);
// A handle to the top term that holds until the next `export_begin`.
term_t export_keep(Bridge *bridge);
void export_again(Bridge *bridge, term_t kept);
// Prolog copies its stacks whenever they grow, so before a large term they grow once.
void export_reserve(Bridge *bridge, size_t handles, size_t cells);
// `term` was imported from `original`, whose large ground parts then need not be built again.
void export_adopt(Bridge *bridge, term_t original, Term term);
term_t export_alone(Bridge *bridge, Term term);

static inline term_t export_top(const Bridge *bridge) { return bridge->stack + bridge->height - 1; }

// Boxes hold text as its length, then this many bytes in each integer.
enum { BYTES_IN_A_CELL = 7 };

#endif
