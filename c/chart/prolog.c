// Goals that Prolog runs are tabled like any call. Their solutions come in growing batches, so that
// a goal with endless solutions does not hold up the rest.
#include "chart/deduce.h"

typedef struct {
  Edge edge;
  const Call *asker;
  PrologJob job;
} More;

// An error may be the chart's own doing: it reused from another branch, or ran a literal early.
static bool has_guessed(const Chart *chart) { return chart->has_reused || chart->reordered; }

static void stop_guessing(Chart *chart, const Call *asker) {
  if (chart->has_reused)
    chart_give_up(chart, MODE_SETS);
  else if (chart->reordered)
    chart_refine(chart, asker, REFINE_ORDER);
}

static Forgiveness forgiveness(Chart *chart, const PrologJob *job) {
  bool is_ground = term_is_ground(job->values);
  bool is_mending = ((chart->parsed | chart->spelt) & INPUT_EDITED) != 0;
  if (!is_ground && !is_mending && (chart->guesses || chart_has(chart, MODE_PREFIX)))
    return chart_has(chart, MODE_SENTENCES) ? FORGIVE_SUMMING : FORGIVE_COMPLETING;
  if (chart->facts && term_mentions(&chart->unifier, job->values, TERM_UNKNOWN))
    return FORGIVE_UNKNOWNS;
  if (term_arity(job->guessed) > 0)
    return FORGIVE_MENDING;
  if (has_guessed(chart) || chart->mixes_proofs)
    return FORGIVE_ERRORS;
  return !is_ground && (is_mending || ((chart->is_at_constraints || chart->client->suppose) &&
                                       chart->has_open_leaves))
             ? FORGIVE_INSTANTIATION
             : FORGIVE_NOTHING;
}

// The held variables are the last pair among the difs.
static void split_conditions(Store *store, PrologJob *job) {
  if (term_name(job->values) != TERM_CONDITIONAL_TUPLE)
    return;
  job->difs = term_arg(job->values, tuple_width(job->values));
  uint32_t others = term_arity(job->difs) - 1;
  if (term_arg(term_arg(job->difs, others), 1) != TERM_HELD)
    return;
  job->guessed = term_arg(term_arg(job->difs, others), 0);
  job->difs = store_compound(store, TERM_TUPLE, others, term_compound(job->difs)->args);
}

static void add_solution(Chart *chart, Call *call, Term solution) {
  Unifier *unifier = &chart->unifier;
  unifier_reset(unifier);
  chart->difs.count = chart->held.count = chart->holders.count = 0;
  Ref arguments = ref_new(unifier, call->arguments);
  Ref found = ref_new(unifier, solution);
  Ref values = ref_arg(found, 0);
  for (Variable v = 0; v < term_arity(values.term); v++)
    slot_set(unifier, arguments.frame + v, ref_arg(values, v));
  difs_add_all(unifier, &chart->difs, ref_arg(found, 1));
  if (chart->prolog.has_guessed)
    hold_guess(chart, values);
  for (uint32_t i = 0; i < tuple_width(arguments.term); i++)
    cell_push(unifier, resolve(unifier, ref_arg(arguments, i)));
  Term answer = work_close_tuple(chart, 0, true, false, false);
  resolve_end(unifier);
  if (((const Step *)call->subject)->kind == STEP_GUARD && term_arg(answer, 0) == integer_term(0))
    call->committed = false;
  else
    add_answer(chart, call, NO_TERM, answer, &(Link){0});
}

static void run_batch(Chart *chart, Call *call, const Call *asker, PrologJob job) {
  PrologResult *result = &chart->prolog;
  result->solutions.count = 0;
  job.forgives = forgiveness(chart, &job);
  // With arguments forgotten, a goal that Prolog would end may well have no end.
  bool is_doubtful = chart->forgets && !term_is_ground(job.values);
  job.wanted = is_doubtful ? MOST_DOUBTFUL_SOLUTIONS : job.wanted;
  chart->setting->host->solve(chart->setting->host, &job, chart->pool, result);
  if (is_doubtful && result->has_more)
    chart_give_up(chart, MODE_LITERAL);
  call->committed = true;
  call->loops = result->loops;
  chart->has_erred |= result->erred && !result->loops && job.forgives == FORGIVE_ERRORS;
  if (result->erred && !result->loops)
    stop_guessing(chart, asker);
  for (uint32_t i = 0; i < result->solutions.count; i++)
    add_solution(chart, call, result->solutions.at[i]);
  if (!result->has_more)
    return;
  More *more = pool_take(chart->pool, sizeof *more);
  *more = (More){{.call = call, .kind = EDGE_MORE}, asker, job};
  more->job.skipped += job.wanted;
  more->job.wanted *= BATCH_GROWTH;
  chart_schedule(chart, &more->edge, call->prefix);
}

void process_more(Chart *chart, Edge *more) {
  run_batch(chart, more->call, ((More *)more)->asker, ((More *)more)->job);
}

// The step's clause must be loaded. This call unloads it.
Call *prolog_call(Chart *chart, const Step *step) {
  Unifier *unifier = &chart->unifier;
  for (uint32_t i = 0; i < term_arity(step->operands); i++)
    cell_push(unifier, resolve(unifier, work_operand(chart, step, i)));
  Call key = {.subject = step, .by_prolog = true};
  chart->holders.count *= chart->guesses;
  key.arguments = work_close_tuple(chart, 0, true, false, false);
  bool is_new;
  Call *call = call_for(chart, &key, &is_new);
  PrologJob job = {.step = step,
                   .values = key.arguments,
                   .difs = chart->setting->store.empty_tuple,
                   .guessed = chart->setting->store.empty_tuple,
                   .variable_count = term_variable_count(key.arguments),
                   .wanted = step->kind == STEP_GUARD ? UINT64_MAX : FIRST_BATCH};
  resolve_end(unifier);
  split_conditions(&chart->setting->store, &job);
  if (is_new && is_in_full_view(chart, key.arguments))
    run_batch(chart, call, chart->work.owner, job);
  call->is_spoilt |= is_new && chart->is_refined;
  return call;
}

void refuse_non_list(Chart *chart, const Step *step) { (void)prolog_call(chart, step); }
