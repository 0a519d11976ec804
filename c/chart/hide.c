// A tree that shares its argument with features, or goes through other rules, cannot be left out
// whole. Where such trees multiply the answers, each is replaced by a stand-in, and replay builds
// the real one. That is exact until something looks into a stand-in; then the chart starts over,
// and shows a level more.
//
// A stand-in has a variable of its own, so that no two are taken for equal, and then those
// variables of the tree that the answer shows elsewhere, for the occurs check.
#include "chart/deduce.h"

enum { TALL = 3, DEEPEST_PATTERN = 32, MOST_VARIABLES = 64 };

typedef uint64_t VariableSet;

typedef struct {
  Chart *chart;
  Unifier *unifier;
  bool builds; // the first pass only gathers `shown`
  VariableSet shown;
  Variable next_variable;
} Hiding;

bool may_hide_trees(const Chart *chart) {
  return !chart_has(chart,
                    MODE_LITERAL | MODE_WIRES | MODE_SETS | MODE_WHOLE_RULES | MODE_GOAL_ANSWERS);
}

// A call that has more answers than the input has places for them to end in, and deep ones,
// probably has answers that differ only in their trees.
void watch_for_many_trees(Chart *chart, const Edge *answer) {
  const Call *call = answer->call;
  Term rest = position_rest(call->position);
  if (call->answers.count >
          MANY_ANSWERS + ANSWERS_PER_WORD * (rest == NO_TERM ? 1 : term_size(rest)) &&
      term_depth(answer->term) > TALL + EXTRA_TREE_DEPTH &&
      call_precision(chart, call).trees == TREES_WHOLE && !(chart->parsed & INPUT_OPEN) &&
      may_hide_trees(chart))
    chart_refine(chart, call, REFINE_HIDE_TREES);
}

bool is_in_full_view(Chart *chart, Term term) {
  if (!chart->hides_trees || !term_mentions(&chart->unifier, term, TERM_HIDDEN))
    return true;
  chart_refine(chart, chart->work.owner, REFINE_SHOW_TREES);
  return false;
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
static Term new_stand_in(Hiding *hiding, Term tree) {
  Unifier *unifier = hiding->unifier;
  VariableSet kept = variables_of(hiding, tree) & hiding->shown;
  Term own = variable_term(hiding->next_variable++);
  for (int level = 1; level < TALL; level++)
    own = store_compound(unifier->store, TERM_TUPLE, 1, &own);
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
    known->number = new_stand_in(hiding, tree);
  return known->number;
}

// `given` is what the call had in this place, and is never hidden. Below it, `levels` more levels
// of the answer stay in view.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_PATTERN, and the levels
static Term hide_within(Hiding *hiding, Term given, Term found, uint32_t levels) {
  Unifier *unifier = hiding->unifier;
  bool is_new = term_is_variable(given);
  assert(is_new || term_arity(given) == term_arity(found));
  if (term_name(given) == TERM_HIDDEN)
    return in_view(hiding, store_compound(unifier->store, TERM_ECHO, term_arity(found),
                                          term_compound(found)->args));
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

Term hide_trees(Chart *chart, const Call *call, Term answer) {
  if (term_depth(answer) <= TALL)
    return answer;
  if (term_variable_count(answer) > MOST_VARIABLES ||
      (term_depth(call->arguments) > DEEPEST_PATTERN && !term_is_ground(call->arguments))) {
    chart_refine(chart, call, REFINE_SHOW_TREES);
    return answer;
  }
  Hiding hiding = {chart, &chart->unifier, .next_variable = term_variable_count(answer)};
  (void)hide_in_arguments(&hiding, call, answer);
  hiding.builds = true;
  map_clear(&chart->stand_ins);
  Term hidden = hide_in_arguments(&hiding, call, answer);
  return resolve_alone(&chart->unifier, ref_new(&chart->unifier, hidden));
}
