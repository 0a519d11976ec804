// A tree that shares its argument with features, or goes through other rules, cannot be left out
// whole. Where such trees multiply the answers, each is replaced by a stand-in, and replay builds
// the real one. That is exact until something looks into a stand-in; then the chart starts over,
// and shows a level more. A rule that reads the head of a phrase goes down without limit, but only
// by some arguments of each functor. So after two levels the chart shows just those slots.
//
// A stand-in has a variable of its own, so that no two are taken for equal, and then those
// variables of the tree that the answer shows elsewhere, for the occurs check.
#include "chart/deduce.h"

enum { TALL = 3, DEEPEST_WALK = 128, MOST_VARIABLES = 64 };

typedef uint64_t VariableSet;

typedef struct {
  Chart *chart;
  Unifier *unifier;
  bool builds; // the first pass only gathers `shown`
  bool by_slot;
  VariableSet shown;
  Variable next_variable;
} Hiding;

// Merging, and the test whether a head comes again, would compare stand-ins.
bool may_hide_trees(const Chart *chart) {
  if (chart_has(chart, MODE_WIRES) &&
      (chart->has_open_leaves || chart_has(chart, MODE_WORLDS | MODE_PREFIX) ||
       chart->setting->scope.traits & TRAIT_INHERITS))
    return false;
  return !chart_has(chart, MODE_LITERAL | MODE_SETS | MODE_WHOLE_RULES | MODE_GOAL_ANSWERS);
}

// A call that has more answers than the input has places for them to end in, and deep ones,
// probably has answers that differ only in their trees. Two levels of those can be too many, too.
// Each answer meets every waiter, so where those are many it must not go so far.
void watch_for_many_trees(Chart *chart, const Edge *answer) {
  const Call *call = answer->call;
  Term rest = position_rest(call->position);
  uint64_t answers = call->answers.count;
  uint64_t places = ANSWERS_PER_WORD * (uint64_t)(rest == NO_TERM ? 1 : term_size(rest));
  bool multiplies = !call->drops_features &&
                    answers * call->waiters.count > (uint64_t)MANY_ANSWERS * MANY_ANSWERS / 4;
  if (answers <= places + (multiplies ? 0 : MANY_ANSWERS) ||
      term_depth(answer->term) <= TALL + (multiplies ? 0 : EXTRA_TREE_DEPTH) ||
      chart->parsed & INPUT_OPEN || !may_hide_trees(chart))
    return;
  TreeView view = call_precision(chart, call).trees;
  if (view == TREES_WHOLE || view == TREES_TO_TWO_LEVELS)
    chart_refine(chart, call, view == TREES_WHOLE ? REFINE_HIDE_TREES : REFINE_SHOW_A_LEVEL);
}

bool is_in_full_view(Chart *chart, Term term) {
  if (!chart->hides_trees || !term_mentions(&chart->unifier, term, TERM_HIDDEN))
    return true;
  chart_refine(chart, chart->work.owner, REFINE_SHOW_TREES);
  return false;
}

void show_what_was_met(Chart *chart, const Call *culprit) {
  Term slot = hidden_slot(chart->unifier.met_hidden);
  if (slot != NO_TERM && !chart->is_refined)
    map_at(chart->precisions->pool, &chart->precisions->shown_slots, slot, 0)->number = true;
  chart_refine(chart, culprit, slot == NO_TERM ? REFINE_SHOW_A_LEVEL : REFINE_SHOW_A_SLOT);
}

static VariableSet variables_of(Hiding *hiding, Term term) {
  Unifier *unifier = hiding->unifier;
  VariableSet set = 0;
  Ref copy = ref_new(unifier, term);
  (void)resolve(unifier, copy);
  for (uint32_t i = 0; i < unifier->numbered.count; i++)
    set |= (VariableSet)1 << (unifier->numbered.at[i] - copy.frame);
  resolve_end(unifier);
  return set;
}

static Term in_view(Hiding *hiding, Term term) {
  if (!hiding->builds)
    hiding->shown |= variables_of(hiding, term);
  return term;
}

// The stand-in's variable is wrapped to the depth TALL. A term that is later built on it is then
// deep enough to be hidden too.
static Term new_stand_in(Hiding *hiding, Term tree, Term slot) {
  Unifier *unifier = hiding->unifier;
  VariableSet kept = variables_of(hiding, tree) & hiding->shown;
  Term own = variable_term(hiding->next_variable++);
  for (int level = 1; level < TALL; level++)
    own = store_compound(unifier->store, TERM_TUPLE, level + 1 == TALL && slot != NO_TERM ? 2 : 1,
                         (Term[]){own, slot});
  uint32_t base = unifier->cells.count;
  cell_push(unifier, own);
  for (Variable v = 0; v < MOST_VARIABLES; v++)
    if (kept >> v & 1)
      cell_push(unifier, variable_term(v));
  return cells_close(unifier, TERM_HIDDEN, base);
}

static Term stand_in(Hiding *hiding, Term tree) {
  Chart *chart = hiding->chart;
  if (!hiding->builds)
    return tree;
  MapValue *known = map_at(chart->pool, &chart->stand_ins, tree, 0);
  if (known->number == NO_TERM)
    known->number =
        new_stand_in(hiding, tree, term_name(tree) == TERM_HIDDEN ? hidden_slot(tree) : NO_TERM);
  return known->number;
}

// A slot is numbered by its functor and its place. Two that share a number are shown together.
static Term slot_of(Term compound, uint32_t place) {
  return integer_term(
      hash_finish(hash_step(term_name(compound), (uint64_t)term_arity(compound) << 32 | place)));
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_WALK
static Term hide_by_slot(Hiding *hiding, Term found) {
  Unifier *unifier = hiding->unifier;
  if (term_name(found) == TERM_HIDDEN)
    return stand_in(hiding, found);
  if (term_arity(found) == 0 || name_is_box(term_name(found)))
    return in_view(hiding, found);
  uint32_t base = unifier->cells.count;
  control_tick(unifier->pool->control);
  for (uint32_t i = 0; i < term_arity(found); i++) {
    Term part = term_arg(found, i);
    Term slot = slot_of(found, i);
    if (term_is_variable(part) || map_get(&hiding->chart->precisions->shown_slots, slot, 0).number)
      part = hide_by_slot(hiding, part);
    else if (hiding->builds)
      part = new_stand_in(hiding, part, slot);
    cell_push(unifier, part);
  }
  return cells_close(unifier, term_name(found), base);
}

// `given` is what the call had in this place, and is never hidden. Below it, `levels` more levels
// of the answer stay in view.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_WALK, and the levels
static Term hide_within(Hiding *hiding, Term given, Term found, uint32_t levels) {
  Unifier *unifier = hiding->unifier;
  bool is_new = term_is_variable(given);
  assert(is_new || term_arity(given) == term_arity(found));
  if (term_name(given) == TERM_HIDDEN)
    return in_view(hiding, store_compound(unifier->store, TERM_ECHO, term_arity(found),
                                          term_compound(found)->args));
  if (is_new && levels != UNBOUNDED && hiding->by_slot)
    return hide_by_slot(hiding, found);
  if (term_is_ground(given) || term_depth(found) < TALL || (is_new && levels == UNBOUNDED))
    return in_view(hiding, found);
  if (is_new && (levels == 0 || term_name(found) == TERM_HIDDEN))
    return stand_in(hiding, found);
  uint32_t base = unifier->cells.count;
  control_tick(unifier->pool->control);
  for (uint32_t i = 0; i < term_arity(found); i++) {
    Term part = hide_within(hiding, is_new ? given : term_arg(given, i), term_arg(found, i),
                            levels - is_new);
    cell_push(unifier, part);
  }
  return cells_close(unifier, term_name(found), base);
}

static Term hide_in_arguments(Hiding *hiding, const Call *call, Term answer) {
  const Predicate *predicate = call->subject;
  Precision precision = call_precision(hiding->chart, call);
  uint32_t levels =
      precision_hides_trees(precision) ? (uint32_t)(precision.trees - TREES_HIDDEN) : UNBOUNDED;
  for (uint32_t i = 0, passed = 0, taken = 0; taken < term_arity(answer); i++) {
    Term given = mask_has(call->unpassed, i) ? NO_TERM : term_arg(call->arguments, passed++);
    if (mask_has(call->erased, i))
      continue;
    Term found = term_arg(answer, taken++);
    bool is_tree = call->position != NO_TERM && i >= predicate->gapped;
    Term part = hide_within(hiding, given, found, is_tree ? levels : UNBOUNDED);
    cell_push(hiding->unifier, part);
  }
  return cells_close(hiding->unifier, TERM_TUPLE, 0);
}

static Term renumbered(Unifier *unifier, Term answer, Variable count, Link *link) {
  Frame frame = frame_new(unifier, count);
  answer = resolve(unifier, (Ref){answer, frame});
  if (link->wiring != NO_TERM)
    link->wiring = resolve(unifier, (Ref){link->wiring, frame});
  resolve_end(unifier);
  return answer;
}

Term hide_trees(Chart *chart, const Call *call, Term answer, Link *link) {
  bool by_slot = call_precision(chart, call).trees == TREES_BY_SLOT;
  if (term_depth(answer) <= TALL && !by_slot)
    return answer;
  if (term_variable_count(answer) > MOST_VARIABLES ||
      (by_slot && term_depth(answer) > DEEPEST_WALK) ||
      (term_depth(call->arguments) > DEEPEST_WALK && !term_is_ground(call->arguments))) {
    chart_refine(chart, call, REFINE_SHOW_TREES);
    return answer;
  }
  Hiding hiding = {chart, &chart->unifier, .by_slot = by_slot,
                   .next_variable = term_variable_count(answer)};
  if (link->wiring != NO_TERM && term_variable_count(link->wiring) > hiding.next_variable)
    hiding.next_variable = term_variable_count(link->wiring);
  (void)hide_in_arguments(&hiding, call, answer);
  hiding.builds = true;
  map_clear(&chart->stand_ins);
  Term hidden = hide_in_arguments(&hiding, call, answer);
  return renumbered(&chart->unifier, hidden, hiding.next_variable, link);
}
