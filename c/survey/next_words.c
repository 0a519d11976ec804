// Follows the wires from the goal down to each next word, since later steps may have bound it.
#include "survey/survey.h"

typedef struct {
  const Edge *edge;
  Term values; // of its variables
} Context;

typedef struct {
  const Forest *forest;
  Unifier unifier;
  VECTOR(Context) contexts;
  VECTOR(Term) words;
  Map seen;
} Descent;

static void reach(Descent *descent, const Edge *child, Ref wiring, uint32_t first) {
  Unifier *unifier = &descent->unifier;
  if (!child || !descent->forest->leafy[edge_id(child)])
    return;
  for (Variable v = 0; v < term_variable_count(child->term); v++)
    cell_push(unifier, wiring.term == NO_TERM ? variable_term(v)
                                              : resolve(unifier, ref_arg(wiring, first + v)));
  Term values = cells_close(unifier, TERM_TUPLE, 0);
  resolve_end(unifier);
  if (map_at(unifier->pool, &descent->seen, map_key(child), values)->number++ == 0)
    VECTOR_PUSH(unifier->pool, descent->contexts, (Context){child, values});
}

static Ref bind_in_context(Unifier *unifier, Term term, Term values) {
  unifier_reset(unifier);
  Ref given = ref_new(unifier, values);
  Ref ref = ref_new(unifier, term);
  for (Variable v = 0; v < term_variable_count(term) && v < term_arity(values); v++)
    slot_set(unifier, ref.frame + v, ref_arg(given, v));
  return ref;
}

static void visit(Descent *descent, Context context) {
  Unifier *unifier = &descent->unifier;
  if (context.edge->kind == EDGE_NEXT_WORD) {
    Term word =
        resolve_alone(unifier, bind_in_context(unifier, context.edge->term, context.values));
    VECTOR_PUSH(unifier->pool, descent->words, word);
  }
  for (const Link *link = context.edge->links; link; link = link->next) {
    Ref wiring = {NO_TERM, 0};
    if (link->wiring != NO_TERM)
      wiring = bind_in_context(unifier, link->wiring, context.values);
    reach(descent, link->left, wiring, 0);
    reach(descent, link->right, wiring, link->left ? term_variable_count(link->left->term) : 0);
    control_tick(unifier->pool->control);
  }
}

Term survey_next_words(const Forest *forest) {
  Store *store = &forest->chart->setting->store;
  Descent descent = {.forest = forest};
  unifier_open(&descent.unifier, forest->pool, store);
  visit(&descent, (Context){forest->top, store->empty_tuple});
  while (descent.contexts.count > 0)
    visit(&descent, VECTOR_POP(descent.contexts));
  return store_compound(store, TERM_TUPLE, descent.words.count, descent.words.at);
}
