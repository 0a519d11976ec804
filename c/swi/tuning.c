#include "swi/tuning.h"

#include <stdatomic.h>

#include "base/tuning.h"
#include "swi/bridge.h"

#define TALLY_NAME(constant, name) #name,
const char *const tally_names[TALLIES] = {ABDUCE_TALLIES(TALLY_NAME)};

static atomic_bool is_reached[TALLIES];

void note_tallies(const Control *control) {
  for (Tally tally = 0; tally < TALLIES; tally++)
    if (control->tally[tally] > 0 &&
        !atomic_load_explicit(&is_reached[tally], memory_order_relaxed))
      atomic_store(&is_reached[tally], true);
}

// '$abduce_reached'(-Pairs): Name-Boolean for each tally, true if some query has counted it.
static foreign_t reached(term_t pairs) {
  term_t rest = PL_copy_term_ref(pairs);
  term_t pair = PL_new_term_ref();
  for (Tally tally = 0; tally < TALLIES; tally++)
    if (!PL_unify_list(rest, pair, rest) ||
        !PL_unify_term(pair, PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, tally_names[tally], PL_BOOL,
                       (int)atomic_load(&is_reached[tally])))
      return false;
  return PL_unify_nil(rest);
}

static const Tuning *tuning_named(term_t name) {
  char *text;
  if (!PL_get_chars(name, &text, CVT_ATOM | CVT_EXCEPTION))
    return NULL;
  for (const Tuning *tuning = tunings; tuning->name; tuning++)
    if (strcmp(tuning->name, text) == 0)
      return tuning;
  (void)PL_existence_error("tuning_number", name);
  return NULL;
}

// '$abduce_tuned'(+Name, -Value)
static foreign_t tuned(term_t name, term_t value) {
  const Tuning *tuning = tuning_named(name);
  return tuning && PL_unify_int64(value, *tuning->value);
}

// '$abduce_tune'(+Name, +Value)
static foreign_t tune(term_t name, term_t value) {
  const Tuning *tuning = tuning_named(name);
  size_t number;
  if (!tuning || !PL_get_size_ex(value, &number))
    return false;
  *tuning->value = (uint32_t)number;
  return true;
}

// '$abduce_tunings'(-List): v(Name, Usual, Low) for each.
static foreign_t list_tunings(term_t list) {
  term_t rest = PL_copy_term_ref(list);
  term_t entry = PL_new_term_ref();
  for (const Tuning *tuning = tunings; tuning->name; tuning++)
    if (!PL_unify_list(rest, entry, rest) ||
        !PL_unify_term(entry, PL_FUNCTOR_CHARS, "v", 3, PL_CHARS, tuning->name, PL_INT64,
                       (int64_t)tuning->usual, PL_INT64, (int64_t)tuning->low))
      return false;
  return PL_unify_nil(rest);
}

void tuning_install(void) {
  DEFINE("$abduce_reached", 1, reached, 0);
  DEFINE("$abduce_tuned", 2, tuned, 0);
  DEFINE("$abduce_tune", 2, tune, 0);
  DEFINE("$abduce_tunings", 1, list_tunings, 0);
}
