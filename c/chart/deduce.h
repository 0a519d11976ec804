// The chart's rules of inference, as its files offer them to each other.
#ifndef ABDUCE_DEDUCE_H
#define ABDUCE_DEDUCE_H

#include "chart/work.h"

// agenda.c
void finish_step(Chart *chart, Call *call);
void chart_schedule(Chart *chart, Edge *edge, Cost cost);
// Takes it off the agenda. NULL after the last.
Edge *chart_next_edge(Chart *chart);

// refine.c. The chart stops, as if it had given up.
void chart_refine(Chart *chart, const Call *culprit, Refinement refinement);
static inline Precision call_precision(const Chart *chart, const Call *call) {
  return precision_of(chart->precisions, call->subject);
}

// Before it forgets arguments, which lets more words through. How many depends on all that the
// chart has seen, so growing input cannot allow that.
static inline void begin_to_forget(Chart *chart) {
  chart->forgets = true;
  if (chart->scanners.count > 0)
    chart_give_up(chart, MODE_LITERAL);
}

// beam.c. An edge that is admitted may be pushed out by cheaper ones before it leaves the agenda.
bool beam_admits(Chart *chart, const Edge *edge, Cost priority);
bool beam_keeps(Chart *chart, const Edge *edge);

// reprice.c. Without a link, the prices have been a toll.
void note_payment(Chart *chart, Link *link, Term prices);
// For a chart that is better off without its dearer links.
void keep_to_present_prices(Chart *chart);
// The link may be NULL, and the prices NO_TERM.
static inline void note_paid(Chart *chart, Link *link, Term prices) {
  if (link && prices != NO_TERM)
    note_payment(chart, link, prices);
}
static inline bool may_change(const Chart *chart, Term price) {
  return chart_has(chart, MODE_REPRICES) && term_name(price) == TERM_FLOAT;
}

// edges.c
// Each gives the link as it is stored, or NULL.
Link *add_edge(Chart *chart, const Edge *key, const Link *link);
Link *add_answer(Chart *chart, Call *call, Term position, Term arguments, const Link *link);
Edge *leaf_for(Chart *chart, EdgeKind kind, const void *node, Term term, Term price);
// Gives the stored call. A new one has no entries yet.
Call *call_for(Chart *chart, const Call *key, bool *is_new);

// steps.c. True if the clause has committed to itself.
bool run_steps(Chart *chart, StepsDone done);
typedef enum { CUT_MISSED, CUT_REACHED, CUT_UNDECIDED } Commitment;
// What the loaded clause will do on a lattice whose next words are promised. This unloads it.
Commitment foresee_cut(Chart *chart, Term promise);
void process_item(Chart *chart, Edge *item);

// order.c
Order order_for(const Chart *chart, const Call *call, const Predicate *predicate);
uint32_t next_step(Chart *chart, StepsDone done);

// calls.c
void process_call(Chart *chart, Edge *item);
void enter_call(Chart *chart, const Call *key, const Waiter *waiter, bool is_tail);
bool inlines_tail(const Chart *chart, const Call *owner, const Predicate *callee, Term position);
// Whether the loaded clause has nothing left but a call that can be run in its place.
bool ends_in_tail(const Chart *chart, const Node *node);

// complete.c
void wait_for(Chart *chart, Call *call, const Waiter *waiter);
void process_answer(Chart *chart, Call *call, Edge *edge);

// tolls.c. True if the item is not to assume the literal yet.
bool waits_for_toll(Chart *chart, Edge *item, Term literal, Term price);
void pass_toll(Chart *chart, const Edge *wait);
// At the present costs, and without the way there.
void renew_toll(Edge *wait);

// restrict.c
static inline bool drops_inert(const Chart *chart) {
  return !chart_has(chart, MODE_LITERAL | MODE_INSPECTS | MODE_WHOLE_RULES) && !chart->facts;
}

Term distinct_variables(Chart *chart, uint32_t count);
void restrict_call(Chart *chart, Call *key, const Edge *item);

// hide.c
bool may_hide_trees(const Chart *chart);
void watch_for_many_trees(Chart *chart, const Edge *answer);
// Also renames the variables in the link's wiring.
Term hide_trees(Chart *chart, const Call *call, Term answer, Link *link);
void show_what_was_met(Chart *chart, const Call *culprit);
// Whether the loaded clause can give the term to Prolog or to another chart. If not, this one
// stops.
bool is_in_full_view(Chart *chart, Term term);

// inherit.c. The clause is loaded, except where an item is given.
Term inherited_cost(const Chart *chart);
// TERM_NIL in a check, if it may rest on a cost that nothing has handed down.
Term price_of_step(Chart *chart, const Step *step);
Term legacy_for(Chart *chart, const Step *step, const Call *key);
bool literal_explains_itself(Chart *chart, Edge *item);
bool head_explains_itself(Chart *chart);
// Whether a call of it may have to be compared with a head that may not come again.
bool may_meet_heads(const Chart *chart, const Predicate *callee);

// predict.c
void predict(Chart *chart, Call *owner, const Predicate *predicate, Edge *tail);

// input.c
Term entry_position(Chart *chart, const Node *node);
bool leave_position(Chart *chart, const Step *step, Term position);
bool enter_input(Chart *chart, const Step *step);

// words.c
// Whether there is at most one way to take a word there, which needs no item and leaves no leaf.
static inline bool is_straight(Term position) {
  return !term_is_state(position) ||
         (term_state(position)->kind == INPUT_OPEN && !state_asks(term_state(position)) &&
          !term_state(position)->grows);
}
// The position has to be straight.
bool match_word(Chart *chart, const Step *step);
void process_word(Chart *chart, Edge *item);
void process_end_of_input(Chart *chart, Edge *item);
// What a derivation keeps of having taken the arc with this word. May be NULL.
Edge *arc_leaf(Chart *chart, const InputState *state, const Arc *arc, Term word);

static inline Cost arc_weight(const Chart *chart, const Arc *arc) {
  return chart_pays(chart) ? arc->weight : 0;
}

// Whether an edge of this priority would be kept. If not, it counts as left out.
static inline bool is_affordable(Chart *chart, Cost priority) {
  if (priority <= chart->limit && !isinf(priority))
    return true;
  chart->beyond = cost_min(chart->beyond, priority);
  return false;
}

static inline WordBit list_bit(Term list) {
  return list == TERM_NIL ? END_OF_INPUT : word_bit(term_arg(list, 0));
}

// The word that an edge of this priority has to go on with.
static inline WordBit lookahead(Chart *chart, Term position, Cost priority) {
  if (chart_has(chart, MODE_INSPECTS))
    return UNKNOWN_WORD;
  if (!term_is_state(position))
    return list_bit(position);
  const InputState *state = term_state(position);
  return state->detour == 0 || is_affordable(chart, priority + state->detour)
             ? UNKNOWN_WORD
             : list_bit(state->rest);
}

// Most edges lie near the chart's limit, where few of a lattice's words are still affordable.
static inline bool may_afford(Chart *chart, const WordSet *words, const InputState *state,
                              Cost priority) {
  if (isinf(chart->limit) || !chart_pays(chart))
    return words_meet(words, &state->first);
  const Opening *opening =
      state->openings ? state->openings : state_openings(chart->setting->pool, state);
  for (; priority + opening->weight <= chart->limit; opening++)
    if (words_have(words, opening->word))
      return true;
  chart->beyond = cost_min(chart->beyond, priority + opening->weight);
  return false;
}

// Whether the steps from `from` on may take what comes next. A cut has to be reached at any cost.
static inline bool clause_may_go_on(Chart *chart, const Clause *clause, uint32_t from,
                                    Term position, Cost priority) {
  if (!position_is_in(position, INPUT_LATTICE) || chart_has(chart, MODE_INSPECTS))
    return clause_may_start(clause, from, lookahead(chart, position, priority));
  WordSet words = {0};
  return clause_first_words(clause, from, &words) ||
         (clause->cuts ? words_meet(&words, &term_state(position)->first)
                       : may_afford(chart, &words, term_state(position), priority));
}

// follow.c. NULL where any word may follow.
const WordSet *follow_of_item(Chart *chart, const Edge *item);
const WordSet *follow_of_trie(Chart *chart, const Call *owner, const TrieNode *after);

// merged.c: the rules of a trie
void run_trie(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item);
void take_trie_words(Chart *chart, Call *owner, const TrieNode *node, Term position, Edge *item);
void resume_trie(Chart *chart, const Waiter *waiter, Edge *answer);

// prolog.c
Call *prolog_call(Chart *chart, const Step *step);
void process_more(Chart *chart, Edge *more);
void refuse_non_list(Chart *chart, const Step *step);

// assume.c
static inline bool may_reuse(const Chart *chart, const Mark *mark) {
  return chart_has(chart, MODE_ASSUMES) &&
         (mark->reused || (chart_has(chart, MODE_WORLDS) && mark->watched &&
                           mark->module != chart->setting->host->choice_module));
}
// In a world all the alternatives of a choice are events, whichever of them the clause takes.
void add_alternatives(Chart *chart, const Step *step);
void process_assumption(Chart *chart, Edge *item);
void process_reuse(Chart *chart, Edge *item);
void resume_reuse(Chart *chart, Edge *item, Edge *leaf);
void process_dif(Chart *chart, Edge *item);

// sets.c
void assume_into_set(Chart *chart, Edge *item);
void reuse_from_set(Chart *chart, Edge *item);
void hold_negation(Chart *chart, const Step *step);

// negation.c: for a negation, or a test.
void process_denial(Chart *chart, Edge *item);

// held.c. The clause is loaded.
void hold_variables(Chart *chart, Ref literal);
void hold_guess(Chart *chart, Ref words);
// Distinct variables that are held as such words are.
Term unknown_arguments(Chart *chart, uint32_t count);
bool has_held_variable(Chart *chart, Ref term);
// Whether the clause has got so far without binding a word that is not known, so that it may
// commit.
bool guesses_are_free(Chart *chart);
// These write and read the difs of a conditional tuple.
Term with_held_variables(Chart *chart, Term difs);
void take_difs_and_held(Chart *chart, Ref pairs);

#endif
