// A test on a variable that an assumption to its left holds waits for the finished proof, since
// merging may yet bind it. And nothing commits to a word that completion or repair has left open.
// So edges remember which of their variables are held. They stand as one more pair at the end of
// the pending difs: a tuple of them, and TERM_HELD.
#include "chart/deduce.h"
#include "chart/work.h"

void hold_variables(Chart *chart, Ref literal) {
  if (chart->client->suppose || (chart->setting->scope.proof_traits & TRAIT_TESTS && !chart->facts))
    VECTOR_PUSH(chart->pool, chart->holders, literal);
}

void hold_guess(Chart *chart, Ref words) {
  if (!(chart->setting->scope.proof_traits & TRAIT_IMPURE))
    return;
  chart->guesses = true;
  VECTOR_PUSH(chart->pool, chart->holders, words);
}

Term unknown_arguments(Chart *chart, uint32_t count) {
  Unifier *unifier = &chart->unifier;
  Term variables = distinct_variables(chart, count);
  if (count == 0 || !(chart->setting->scope.proof_traits & TRAIT_IMPURE))
    return variables;
  chart->guesses = true;
  Term held = store_pair(unifier->store, variables, TERM_HELD);
  uint32_t base = unifier->cells.count;
  for (uint32_t i = 0; i < count; i++)
    cell_push(unifier, term_arg(variables, i));
  Term none = unifier->store->empty_tuple;
  return close_conditional_tuple(
      unifier, base,
      (Conditions){store_compound(unifier->store, TERM_TUPLE, 1, &held), none, none});
}

bool guesses_are_free(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  bool are_free = true;
  for (uint32_t i = 0; chart->guesses && i < chart->holders.count; i++) {
    Ref holder = chart->holders.at[i];
    bool is_set = term_name(holder.term) == TERM_TUPLE;
    for (uint32_t j = 0; j < (is_set ? term_arity(holder.term) : 1); j++) {
      Term variable = resolve(unifier, is_set ? ref_arg(holder, j) : holder);
      are_free &=
          term_is_variable(variable) && term_variable(variable) + 1 == unifier->numbered.count;
    }
  }
  resolve_end(unifier);
  if (!are_free && chart_has(chart, MODE_SENTENCES))
    (void)chart->setting->host->ask(chart->setting->host, "unread_word", TERM_NIL);
  return are_free;
}

// Pushes the held variables that `resolve` has numbered, as a set of cells.
static void push_held_variables(Chart *chart) {
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  uint32_t count = chart->holders.count;
  for (uint32_t i = 0; i < count; i++) {
    Ref holder = chart->holders.at[i];
    VECTOR_PUSH(chart->pool, chart->holders, holder);
  }
  while (chart->holders.count > count) {
    Ref part = deref(unifier, VECTOR_POP(chart->holders));
    control_tick(chart->setting->control);
    if (term_is_variable(part.term) && unifier->slots.at[ref_slot(part)].number > 0)
      cell_insert(unifier, base, resolve(unifier, part));
    for (uint32_t i = 0; i < term_arity(part.term) && !term_is_ground(part.term); i++)
      VECTOR_PUSH(chart->pool, chart->holders, ref_arg(part, i));
  }
}

Term with_held_variables(Chart *chart, Term difs) {
  Unifier *unifier = &chart->unifier;
  uint32_t base = unifier->cells.count;
  push_held_variables(chart);
  if (unifier->cells.count == base)
    return difs;
  Term held = cells_close(unifier, TERM_TUPLE, base);
  for (uint32_t i = 0; i < term_arity(difs); i++)
    cell_push(unifier, term_arg(difs, i));
  cell_push(unifier, store_pair(unifier->store, held, TERM_HELD));
  return cells_close(unifier, TERM_TUPLE, base);
}

void take_difs_and_held(Chart *chart, Ref pairs) {
  for (uint32_t i = 0; i < term_arity(pairs.term); i++) {
    Ref pair = ref_arg(pairs, i);
    if (term_arg(pair.term, 1) == TERM_HELD)
      VECTOR_PUSH(chart->pool, chart->holders, ref_arg(pair, 0));
    else
      difs_add(&chart->unifier, &chart->difs, pair);
  }
}

bool has_held_variable(Chart *chart, Ref term) {
  Unifier *unifier = &chart->unifier;
  if (chart->holders.count == 0)
    return false;
  uint32_t base = unifier->cells.count;
  (void)resolve(unifier, term);
  push_held_variables(chart);
  resolve_end(unifier);
  bool has_some = unifier->cells.count > base;
  unifier->cells.count = base;
  return has_some;
}
