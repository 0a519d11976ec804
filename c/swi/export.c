// From terms in frames to Prolog, bottom-up and with their sharing kept.
#include "swi/bridge.h"

enum { WORTH_SHARING = 24, WORTH_ADOPTING = 1024, FIRST_HANDLES = 32 };

void export_begin(Bridge *bridge, const Unifier *source) {
  bridge->source = source;
  bridge->height = bridge->kept_count = 0;
  bridge->assemblies.count = 0;
  VECTOR_RESERVE(bridge->pool, bridge->of_slot, (size_t)source->slots.count + 1);
  memset(bridge->of_slot.at, 0, source->slots.count * sizeof(uint32_t));
  map_clear(&bridge->of_compound);
}

static void grow_stack(Bridge *bridge) {
  uint32_t capacity = bridge->capacity ? 2 * bridge->capacity : FIRST_HANDLES;
  term_t grown = bridge_handles(bridge, (int)capacity);
  for (uint32_t i = 0; i < bridge->height; i++)
    bridge_check(bridge, PL_put_term(grown + i, bridge->stack + i));
  bridge->stack = grown;
  bridge->capacity = capacity;
}

term_t export_new(Bridge *bridge) {
  if (bridge->height == bridge->capacity)
    grow_stack(bridge);
  return bridge->stack + bridge->height++;
}

term_t export_keep(Bridge *bridge) {
  if (bridge->kept_count < bridge->kept.count) {
    bridge_check(bridge, PL_put_term(bridge->kept.at[bridge->kept_count], export_top(bridge)));
  } else {
    term_t added = PL_copy_term_ref(export_top(bridge));
    bridge_check(bridge, added != 0);
    VECTOR_PUSH(bridge->pool, bridge->kept, added);
  }
  return bridge->kept.at[bridge->kept_count++];
}

void export_again(Bridge *bridge, term_t kept) {
  bridge_check(bridge, PL_put_term(export_new(bridge), kept));
}

static functor_t functor_for(Bridge *bridge, Term name, uint32_t arity) {
  KnownFunctor *known = &bridge->functors[hash_finish(name + arity) % KNOWN_FUNCTORS];
  if (known->name != name || known->arity != arity) {
    Term atom = name == TERM_NIL ? atom_term(ATOM_nil) : name;
    if (!term_is_atom(atom))
      atom = name == TERM_UNKNOWN ? names.unknown : names.v;
    *known = (KnownFunctor){name, arity, PL_new_functor(term_atom(atom), arity)};
  }
  return known->functor;
}

void export_compound(Bridge *bridge, Term name, uint32_t arity) {
  if (arity == 0) {
    term_t empty = export_new(bridge);
    bridge_check(bridge,
                 PL_put_variable(empty) && PL_unify_compound(empty, functor_for(bridge, name, 0)));
    return;
  }
  bridge->height -= arity - 1;
  term_t first = export_top(bridge);
  bridge_check(bridge, name == TERM_CONS
                           ? PL_cons_list(first, first, first + 1)
                           : PL_cons_functor_v(first, functor_for(bridge, name, arity), first));
}

void export_list(Bridge *bridge, uint32_t length) {
  bridge_check(bridge, PL_put_nil(export_new(bridge)));
  while (length-- > 0)
    export_compound(bridge, TERM_CONS, 2);
}

static void export_box(Bridge *bridge, Term box) {
  term_t target = export_new(bridge);
  if (term_name(box) == TERM_FLOAT) {
    bridge_check(bridge, PL_put_float(target, term_number(box)));
    return;
  }
  size_t length = (size_t)term_integer(term_arg(box, 0));
  VECTOR_RESERVE(bridge->pool, bridge->text, length + 1);
  char *text = bridge->text.at;
  for (size_t i = 0; i < length; i++)
    text[i] = (char)(term_integer(term_arg(box, 1 + (uint32_t)(i / BYTES_IN_A_CELL))) >>
                     8 * (i % BYTES_IN_A_CELL));
  text[length] = '\0';
  bridge_check(bridge,
               term_name(box) == TERM_STRING
                   ? PL_put_chars(target, PL_STRING | REP_UTF8, length, text)
                   : PL_put_term_from_chars(target, REP_UTF8 | CVT_EXCEPTION, length, text));
}

// Where input is unknown, the user sees a variable.
static inline void export_atomic(Bridge *bridge, Term term) {
  term_t target = export_new(bridge);
  if (term_is_atom(term))
    bridge_check(bridge, PL_put_atom(target, term_atom(term)));
  else if (term_is_integer(term))
    bridge_check(bridge, PL_put_int64(target, term_integer(term)));
  else
    bridge_check(bridge, term == TERM_NIL ? PL_put_nil(target) : PL_put_variable(target));
}

static bool is_pinnable(const Compound *compound) {
  return compound->interned && compound->variable_count == 0;
}

// The views of a proof find a phrase's words by where its two lists meet, so input is always
// shared.
static bool is_worth_sharing(const Bridge *bridge, Term term) {
  const Compound *compound = term_compound(term);
  return compound->size >= WORTH_SHARING || term == bridge->store->any_cons ||
         (compound->name == TERM_CONS && compound->interned);
}

static inline term_t built_before(Bridge *bridge, Ref ref, Slot through) {
  const Compound *compound = term_compound(ref.term);
  if (compound->handle || (through && bridge->of_slot.at[through - 1]))
    return compound->handle ? compound->handle : bridge->of_slot.at[through - 1];
  if (!is_worth_sharing(bridge, ref.term) || is_pinnable(compound))
    return 0;
  return map_get(&bridge->of_compound, ref.term, compound->variable_count ? ref.frame : 0).number;
}

static void remember(Bridge *bridge, const Assembly *done) {
  Compound *compound = term_compound(done->compound.term);
  bool shares = is_worth_sharing(bridge, done->compound.term);
  if (shares && is_pinnable(compound)) {
    VECTOR_PUSH(bridge->pool, bridge->pinned, compound);
    compound->handle = (uint32_t)PL_copy_term_ref(export_top(bridge));
    bridge_check(bridge, compound->handle != 0);
  } else if (shares) {
    term_t kept = export_keep(bridge);
    map_at(bridge->pool, &bridge->of_compound, done->compound.term,
           compound->variable_count ? done->compound.frame : 0)
        ->number = kept;
  } else if (done->through) {
    bridge->of_slot.at[done->through - 1] = (uint32_t)export_keep(bridge);
  }
}

// Pushes the term, or else a task to assemble it.
static inline void start(Bridge *bridge, Ref ref) {
  Slot through = 0;
  while (term_is_variable(ref.term)) {
    through = ref_slot(ref) + 1;
    const Binding *binding = &bridge->source->slots.at[through - 1];
    if (binding->term == NO_TERM)
      break;
    ref = (Ref){binding->term, binding->frame};
  }
  term_t known = term_is_variable(ref.term) ? bridge->of_slot.at[through - 1] : 0;
  if (term_is_compound(ref.term))
    known = built_before(bridge, ref, through);
  if (known)
    export_again(bridge, known);
  else if (!term_is_compound(ref.term))
    export_atomic(bridge, ref.term);
  else if (name_is_box(term_name(ref.term)))
    export_box(bridge, ref.term);
  else
    VECTOR_PUSH(bridge->pool, bridge->assemblies, (Assembly){ref, 0, through});
  if (!known && term_is_variable(ref.term))
    bridge->of_slot.at[through - 1] = (uint32_t)export_keep(bridge);
}

void export_push(Bridge *bridge, Ref ref) {
  start(bridge, ref);
  while (bridge->assemblies.count > 0) {
    Assembly *assembly = &VECTOR_LAST(bridge->assemblies);
    const Compound *compound = term_compound(assembly->compound.term);
    if (assembly->done < compound->arity) {
      start(bridge, ref_arg(assembly->compound, assembly->done++));
      continue;
    }
    export_compound(bridge, compound->name, compound->arity);
    remember(bridge, assembly);
    bridge->assemblies.count--;
    control_tick(bridge->pool->control);
  }
}

void export_reserve(Bridge *bridge, size_t handles, size_t cells) {
  enum { WORTH_RESERVING = 1 << 18, MOST_RESERVED = 1 << 24 };
  if (cells < WORTH_RESERVING || cells > MOST_RESERVED || handles > MOST_RESERVED)
    return;
  bridge->frame = PL_open_foreign_frame();
  bridge_check(bridge, bridge->frame != 0);
  term_t filler = bridge_handles(bridge, (int)handles);
  PL_reset_term_refs(filler + 1);
  // Functors are never freed, so only a few sizes are used.
  size_t arity = cells - cells % WORTH_RESERVING;
  bridge_check(bridge, PL_put_functor(filler, PL_new_functor(term_atom(names.v), arity)));
  PL_discard_foreign_frame(bridge->frame);
  bridge->frame = 0;
}

static bool is_adoptable(const Bridge *bridge, Term term) {
  return term_is_compound(term) && is_worth_sharing(bridge, term) && !term_compound(term)->handle &&
         !name_is_box(term_name(term));
}

// A part with variables has no mark to show that it was seen, so only so many of them are entered.
void export_adopt(Bridge *bridge, term_t original, Term term) {
  uint32_t open_parts = 1 << 10;
  bridge->imported.count = 0;
  if (term_size(term) >= WORTH_ADOPTING)
    VECTOR_PUSH(bridge->pool, bridge->imported, (Imported){original, term});
  while (bridge->imported.count > 0) {
    Imported next = VECTOR_POP(bridge->imported);
    const Compound *compound = term_compound(next.term);
    control_tick(bridge->pool->control);
    for (uint32_t i = 0; i < compound->arity; i++) {
      Term part = compound->args[i];
      if (!is_adoptable(bridge, part) || (!term_is_ground(part) && open_parts == 0))
        continue;
      term_t handle = PL_new_term_ref();
      bridge_check(bridge, handle != 0);
      _PL_get_arg(i + 1, next.original, handle);
      VECTOR_PUSH(bridge->pool, bridge->imported, (Imported){handle, part});
      open_parts -= !term_is_ground(part);
      if (term_is_ground(part)) {
        VECTOR_PUSH(bridge->pool, bridge->pinned, term_compound(part));
        term_compound(part)->handle = (uint32_t)handle;
      }
    }
  }
}

term_t export_alone(Bridge *bridge, Term term) {
  unifier_reset(&bridge->unifier);
  Ref ref = ref_new(&bridge->unifier, term);
  export_begin(bridge, &bridge->unifier);
  export_push(bridge, ref);
  return export_top(bridge);
}
