// Where a clause enters the input, and where it gets a list back.
//
// A lattice, or a sentence to mend, is read by a helper with two clauses. One parses the states
// themselves, and leaves the words to replay. The other lists the strings, cheapest first, for when
// something needs a real list.
#include "chart/deduce.h"

// Unknown words that nothing else mentions can be left to the replay of the proof.
static Term open_position(Chart *chart, const Plan *plan, Term list) {
  Unifier *unifier = &chart->unifier;
  bool is_open = true;
  for (; is_open && term_is_cons(list) && !term_is_ground(list); list = term_arg(list, 1)) {
    is_open = term_is_ground(term_arg(list, 0)) || plan_is_void(plan, term_arg(list, 0));
    cell_push(unifier, term_arg(list, 0));
  }
  Term position = NO_TERM;
  OpenLists *lists = &chart->setting->open_lists;
  if (is_open && (plan_is_void(plan, list) || (term_is_list(list) && term_is_ground(list))))
    position = open_list_end(lists, term_is_variable(list) ? TERM_ANY_WORDS : list);
  while (position != NO_TERM && unifier->cells.count > 0)
    position = open_list_before(lists, VECTOR_POP(unifier->cells), position);
  unifier->cells.count = 0;
  return position;
}

// Whether the list has known words before an open tail, and the call has a compound argument as
// well. Positions would fix the order of the literals, but that argument guides generation better
// than the first words do.
static bool is_guided_after_words(const Chart *chart, const Step *step) {
  uint32_t lists = term_arity(step->operands) - 2;
  Term list = term_arg(step->operands, lists);
  for (uint32_t i = 0; i < lists && term_is_cons(list) && !term_is_list(list); i++)
    if (term_is_compound(deref(&chart->unifier, work_operand(chart, step, i)).term))
      return true;
  return false;
}

// Where a clause that holds real lists enters a threaded call. NO_TERM if it cannot.
Term entry_position(Chart *chart, const Node *node) {
  const Step *step = node->step;
  uint32_t arity = term_arity(step->operands);
  bool is_root = chart->work.owner == chart->root;
  if (chart_has(chart, MODE_LITERAL))
    return NO_TERM;
  if (is_root && chart->setting->input != NO_TERM) {
    chart->parsed |= INPUT_OPEN;
    return chart->setting->input;
  }
  Term list = resolve_alone(&chart->unifier, work_operand(chart, step, arity - 2));
  if (term_is_ground(list))
    return term_is_list(list) ? list : NO_TERM;
  Term rest = term_arg(step->operands, arity - 1);
  if (!is_root || (rest != TERM_NIL && !plan_is_void(node->plan, rest)) ||
      (is_guided_after_words(chart, step) && !chart_has(chart, MODE_WHOLE_RULES)))
    return NO_TERM;
  Term position = open_position(chart, node->plan, term_arg(step->operands, arity - 2));
  chart->parsed |= position != NO_TERM ? INPUT_OPEN : 0;
  return position;
}

bool leave_position(Chart *chart, const Step *step, Term position) {
  Ref rest = work_operand(chart, step, term_arity(step->operands) - 1);
  bool is_open_tail =
      position_is_in(position, INPUT_OPEN) && !term_is_cons(position_rest(position));
  return is_open_tail || unify(&chart->unifier, rest, (Ref){position, 0});
}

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

static bool is_reader_of_input(const Predicate *predicate) {
  return predicate->helper && predicate->clause_count == 2 &&
         clause_reads_input(predicate->clauses);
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
    if (reader->clause_count != 1 && !is_reader_of_input(reader))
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

static const Input *read_input(Chart *chart, Term term, bool lists_strings) {
  Setting *setting = chart->setting;
  const InputNames *names = &setting->host->input_names;
  if (term_name(term) == names->edits)
    return edited_list(setting->pool, term);
  Vocabulary vocabulary = lists_strings ? (Vocabulary){.is_open = true}
                                        : vocabulary_of(chart->pool, chart->work.plan->clause);
  return lattice_read(setting->pool, term, names, &vocabulary);
}

static const Input *input_for(Chart *chart, Term term, bool lists_strings) {
  Setting *setting = chart->setting;
  uint64_t reader = map_key(chart->work.plan->clause);
  const Input *input = map_get(&setting->inputs, term, reader).pointer;
  if (!input) {
    input = read_input(chart, term, lists_strings);
    map_at(setting->pool, &setting->inputs, term, reader)->pointer = (void *)input;
  }
  if (input->fault != INPUT_SOUND)
    setting->host->refuse_lattice(setting->host, term, input->fault);
  return input;
}

// No cost in a chart may be negative. So every lattice pays the same deposit, which keeps their
// order as long as all proofs read equally many.
static void secure_deposit(Chart *chart, const Input *input, Term term) {
  Setting *setting = chart->setting;
  if (input->least + setting->deposit < 0) {
    setting->deposit = ceil(-2 * input->least);
    setting->scope.version++;
  }
  if (setting->deposit > 0 && !is_in_every_proof(chart))
    setting->host->refuse_lattice(setting->host, term, INPUT_NEGATIVE_PATH);
}

static void limit_paths(Chart *chart) {
  Cost limit = work_priority(chart) + chart->path_margin;
  if (limit + cost_slack(limit) >= chart->limit)
    return;
  chart->limit = limit + cost_slack(limit);
  chart->path_base = work_priority(chart);
}

bool enter_input(Chart *chart, const Step *step) {
  bool lists_strings = step_lists_strings(step);
  if (lists_strings == leaves_words_to_replay(chart, step))
    return false;
  Term term = resolve_alone(&chart->unifier, work_operand(chart, step, ENTER_INPUT));
  if (!is_in_full_view(chart, term))
    return false;
  const Input *input = input_for(chart, term, lists_strings);
  if (!input->start)
    return false;
  if (chart_has(chart, MODE_ASSUMES)) {
    secure_deposit(chart, input, term);
    chart->work.cost += input->least + chart->setting->deposit;
    if (!lists_strings)
      limit_paths(chart);
  }
  if (chart_has(chart, MODE_SUMS))
    chart->work.cost += input->least;
  *(lists_strings ? &chart->spelt : &chart->parsed) |= input->start->kind;
  return unify(&chart->unifier, work_operand(chart, step, ENTER_START),
               (Ref){state_term(input->start), 0});
}
