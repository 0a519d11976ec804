// Follows the wires from the goal down to each next word, since later steps may have bound it.
#include "survey/survey.h"

#include "chart/values.h"

typedef struct {
  const Forest *forest;
  Unifier unifier;
  VECTOR(BoundEdge) contexts;
  VECTOR(Term) words;
  Map seen;
} WordFinder;

static void reach(WordFinder *finder, const Edge *child, Ref wiring, uint32_t first) {
  Unifier *unifier = &finder->unifier;
  if (!child || !finder->forest->leafy[edge_id(child)])
    return;
  for (Variable v = 0; v < term_variable_count(child->term); v++)
    cell_push(unifier, wiring.term == NO_TERM ? variable_term(v)
                                              : resolve(unifier, ref_arg(wiring, first + v)));
  Term values = cells_close(unifier, TERM_TUPLE, 0);
  resolve_end(unifier);
  if (map_at(unifier->pool, &finder->seen, map_key(child), values)->number++ == 0)
    VECTOR_PUSH(unifier->pool, finder->contexts, (BoundEdge){child, values});
}

static Ref bind_in_context(Unifier *unifier, Term term, Term values) {
  unifier_reset(unifier);
  Ref given = ref_new(unifier, values);
  Ref ref = ref_new(unifier, term);
  for (Variable v = 0; v < term_variable_count(term) && v < term_arity(values); v++)
    slot_set(unifier, ref.frame + v, ref_arg(given, v));
  return ref;
}

static void visit(WordFinder *finder, BoundEdge context) {
  Unifier *unifier = &finder->unifier;
  if (context.edge->kind == EDGE_NEXT_WORD) {
    Term word =
        resolve_alone(unifier, bind_in_context(unifier, context.edge->term, context.values));
    VECTOR_PUSH(unifier->pool, finder->words, word);
  }
  for (const Link *link = context.edge->links; link; link = link->next) {
    Ref wiring = {NO_TERM, 0};
    if (link->wiring != NO_TERM)
      wiring = bind_in_context(unifier, link->wiring, context.values);
    reach(finder, link->left, wiring, 0);
    reach(finder, link->right, wiring, link->left ? term_variable_count(link->left->term) : 0);
    control_tick(unifier->pool->control);
  }
}

Term survey_next_words(const Forest *forest) {
  Store *store = &forest->chart->setting->store;
  WordFinder finder = {.forest = forest};
  unifier_open(&finder.unifier, forest->pool, store);
  visit(&finder, (BoundEdge){forest->top, store->empty_tuple});
  while (finder.contexts.count > 0)
    visit(&finder, VECTOR_POP(finder.contexts));
  return store_compound(store, TERM_TUPLE, finder.words.count, finder.words.at);
}
