// Parsing a lattice. Its states are the positions, and each arc that is taken is a leaf. An arc
// without a word is taken just before the next word, or at the end, so each path counts once.
//
// `lattice_phrase` has two clauses. One parses the lattice itself, and leaves the words to replay.
// The other lists its strings, cheapest first, for when something needs the real list.
#include "chart/deduce.h"

static bool leaves_words_to_replay(const Chart *chart, const Step *step) {
  Term head = chart->work.plan->clause->head;
  Term words = term_arg(step->operands, ENTER_WORDS);
  if (chart_has(chart, MODE_LITERAL | MODE_INSPECTS) || !term_is_variable(words))
    return false;
  for (uint32_t i = 0; i < term_arity(head); i++)
    if (term_arg(head, i) == words)
      return mask_has(chart->work.owner->unpassed, i);
  return true;
}

static bool is_lattice_phrase(const Predicate *predicate) {
  return predicate->helper && predicate->clause_count == 2 && predicate->clauses->step_count > 0 &&
         predicate->clauses->steps->kind == STEP_ENTER;
}

// All proofs read equally many lattices if no choice lies on any way from the goal to one.
static bool is_in_every_proof(Chart *chart) {
  for (const Call *call = chart->work.owner; call != chart->root; call = call->caller->call)
    if (!call->caller || call->caller->kind != EDGE_ITEM ||
        step_is_indirect(((const Node *)call->caller->node)->step))
      return false;
  VECTOR(const Predicate *) readers = {0};
  Map is_met = {0};
  VECTOR_PUSH(chart->pool, readers, (const Predicate *)chart->root->subject);
  while (readers.count > 0) {
    const Predicate *reader = VECTOR_POP(readers);
    if (reader->clause_count != 1 && !is_lattice_phrase(reader))
      return false;
    const Clause *clause = reader->clauses;
    for (const Step *step = clause->steps; step < clause->steps + clause->step_count; step++) {
      if (step->kind != STEP_CALL || !step->callee || !(step->callee->traits & TRAIT_READS_LATTICE))
        continue;
      if (step_assumes(step))
        return false;
      if (map_at(chart->pool, &is_met, map_key(step->callee), 0)->number++ == 0)
        VECTOR_PUSH(chart->pool, readers, step->callee);
    }
  }
  return true;
}

static const Lattice *lattice_for(Chart *chart, Term term, bool lists_strings) {
  Setting *setting = chart->setting;
  const Clause *clause = chart->work.plan->clause;
  const Lattice *lattice = map_get(&setting->lattices, term, map_key(clause)).pointer;
  if (!lattice) {
    Vocabulary vocabulary =
        lists_strings ? (Vocabulary){.is_open = true} : vocabulary_of(chart->pool, clause);
    lattice = lattice_read(setting->pool, term, setting->host->lattice_names, &vocabulary);
    map_at(setting->pool, &setting->lattices, term, map_key(clause))->pointer = (void *)lattice;
  }
  if (lattice->fault != LATTICE_SOUND)
    setting->host->refuse_lattice(setting->host, term, lattice->fault);
  return lattice;
}

// No cost in a chart may be negative. So every lattice pays the same deposit, which keeps their
// order as long as all proofs read equally many.
static void secure_deposit(Chart *chart, const Lattice *lattice, Term term) {
  Setting *setting = chart->setting;
  if (lattice->least + setting->deposit < 0) {
    setting->deposit = ceil(-2 * lattice->least);
    setting->scope.version++;
  }
  if (setting->deposit > 0 && !is_in_every_proof(chart))
    setting->host->refuse_lattice(setting->host, term, LATTICE_NEGATIVE_PATH);
}

bool enter_lattice(Chart *chart, const Step *step) {
  bool lists_strings = term_arg(step->operands, ENTER_STRINGS) != integer_term(0);
  if (lists_strings == leaves_words_to_replay(chart, step))
    return false;
  Term term = resolve_alone(&chart->unifier, work_operand(chart, step, ENTER_LATTICE));
  const Lattice *lattice = lattice_for(chart, term, lists_strings);
  if (!lattice->start)
    return false;
  if (chart_has(chart, MODE_ASSUMES)) {
    secure_deposit(chart, lattice, term);
    chart->work.cost += lattice->least + chart->setting->deposit;
    if (!lists_strings)
      chart->limit = cost_min(chart->limit, work_priority(chart) + chart->path_margin);
  }
  if (chart_has(chart, MODE_SUMS))
    chart->work.cost += lattice->least;
  chart->reads_lattice |= !lists_strings;
  return unify(&chart->unifier, work_operand(chart, step, ENTER_START),
               (Ref){state_term(lattice->start), 0});
}

Edge *arc_leaf(Chart *chart, const Arc *arc) {
  return leaf_for(chart, EDGE_ARC, arc, TERM_NIL, NO_TERM);
}

static void take_arc(Chart *chart, Edge *item, const Arc *arc) {
  work_load(chart, item);
  chart->work.position = arc->to ? state_term(arc->to) : NO_TERM;
  chart->work.cost = arc_weight(chart, arc);
  chart->work.right = arc_leaf(chart, arc);
}

// An item that has taken an arc without a word keeps its new state in `position`. Until then, its
// state is the one in its clause.
void leave_lattice(Chart *chart, Edge *item) {
  const Node *node = item->node;
  work_load(chart, item);
  Term position = item->position != NO_TERM
                      ? item->position
                      : deref(&chart->unifier, work_operand(chart, node->step, LEAVE_STATE)).term;
  const LatticeState *state = term_state(position);
  assert(term_is_state(position));
  for (const Arc *arc = state->arcs; arc < state->arcs + state->silent_count; arc++) {
    if (arc->to && !words_have(&arc->to->first, END_OF_INPUT))
      continue;
    take_arc(chart, item, arc);
    if (arc->to)
      work_suspend(chart, node);
    else
      (void)run_steps(chart, node->after);
  }
}

void take_word_from_lattice(Chart *chart, Edge *item) {
  const Node *node = item->node;
  const LatticeState *state = term_state(item->position);
  work_load(chart, item);
  Term wanted = resolve_alone(&chart->unifier, work_operand(chart, node->step, 0));
  for (const Arc *arc = state->arcs; arc < state->arcs + state->silent_count; arc++) {
    if (!arc->to || (term_is_ground(wanted) && !words_have(&arc->to->first, word_bit(wanted))))
      continue;
    take_arc(chart, item, arc);
    work_suspend(chart, node);
  }
  bool is_known = term_is_ground(wanted);
  for (const Arc *arc = is_known ? state_find(state, wanted) : state->arcs + state->silent_count;
       arc < state->arcs + state->count && (!is_known || arc->word == wanted); arc++) {
    take_arc(chart, item, arc);
    if (unify(&chart->unifier, work_operand(chart, node->step, 0), (Ref){arc->word, 0}))
      (void)run_steps(chart, node->after);
  }
}
