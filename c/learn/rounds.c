#include <stdatomic.h>

#include "base/team.h"
#include "learn/learner.h"
#include "survey/total.h"

#define NO_EXAMPLE UINT32_MAX
enum { LEARNING_BATCHES = 32 };

// With n batches, each has every nth example. Their sums are added in a fixed order, so the result
// does not depend on the threads.
typedef struct {
  double *counts;
  Cost cost;
  uint32_t refused; // the first that is impossible, or diverges
  bool diverges;
} ExampleBatch;

typedef struct {
  Learner *learner;
  ExampleBatch batches[LEARNING_BATCHES];
  uint32_t batch_count;
  uint32_t width; // of the counts
  uint64_t done;
  Seconds next_report;
  atomic_uint next_batch;
} Round;

static void run_batch(Round *round, Control *control, uint32_t number) {
  const Learner *learner = round->learner;
  ExampleBatch batch = {round->batches[number].counts, .refused = NO_EXAMPLE};
  memset(batch.counts, 0, round->width * sizeof(double));
  for (uint32_t i = number; i < learner->examples.count && batch.refused == NO_EXAMPLE;
       i += round->batch_count) {
    Pool *scratch = pool_open(control);
    Wide likelihood = WIDE_ZERO;
    batch.diverges =
        !example_expect(learner, &learner->examples.at[i], scratch, batch.counts, &likelihood);
    batch.refused = wide_is_zero(likelihood) ? i : NO_EXAMPLE;
    batch.cost += wide_cost(likelihood);
    pool_close(scratch);
    control_tick(control);
  }
  round->batches[number] = batch;
}

static void run_batches(Control *own, uint32_t member, uint32_t size, void *argument) {
  (void)member;
  (void)size;
  Round *round = argument;
  for (uint32_t number; (number = round->next_batch++) < round->batch_count;)
    run_batch(round, own, number);
}

// Arrays also give 0 for a sum that is too small for them, and diverge on a cycle that may be in no
// parse. So the host begins again, with a chart for the examples in this list.
static void doubt_examples(Setting *setting, Term numbers) {
  (void)setting->host->ask(setting->host, "doubted_examples", numbers);
}

static void refuse_example(const Learner *learner, uint32_t example, bool diverges) {
  Setting *setting = learner->setting;
  Term number = integer_term(example + 1);
  if (learner->examples.at[example].grammar)
    doubt_examples(setting, store_cons(&setting->store, number, TERM_NIL));
  (void)setting->host->ask(setting->host, diverges ? "divergent_example" : "impossible_example",
                           number);
}

static void weigh_grammars(const Learner *learner) {
  Setting *setting = learner->setting;
  Term doubted = TERM_NIL;
  for (uint32_t i = 0; i < learner->grammars.count; i++) {
    const SharedGrammar *grammar = learner->grammars.at[i];
    if (!grammar->sums || weigh_rules(grammar->sums, &setting->params, learner->values))
      continue;
    for (uint32_t example = 0; example < learner->examples.count; example++)
      if (learner->examples.at[example].grammar == grammar)
        doubted = store_cons(&setting->store, integer_term(example + 1), doubted);
  }
  if (doubted != TERM_NIL)
    doubt_examples(setting, doubted);
}

static void count_clauses(const Learner *learner, const SharedGrammar *grammar, double *counts) {
  for (uint32_t rule = 0; grammar->sums && rule < grammar->sums->dense->rules.count; rule++) {
    const Clause *clause = grammar->sums->dense->rules.at[rule];
    if (!clause_pays_unknown(&learner->setting->params, clause))
      continue;
    ParamId id = param_id(&learner->setting->params, clause->param);
    counts[id] += counts[grammar->first_rule + rule] * learner->values[id] * exp(-clause->penalty);
  }
}

// Leaves all the counts in the first batch.
static Cost expect(Round *round, uint32_t threads) {
  Learner *learner = round->learner;
  Control *control = learner->setting->control;
  weigh_grammars(learner);
  round->next_batch = 0;
  if (threads > 1)
    team_run(control, threads < round->batch_count ? threads : round->batch_count, run_batches,
             round);
  run_batches(control, 0, 1, round);
  ExampleBatch *all = &round->batches[0];
  for (const ExampleBatch *batch = all + 1; batch < all + round->batch_count; batch++) {
    for (uint32_t i = 0; i < round->width; i++)
      all->counts[i] += batch->counts[i];
    all->cost += batch->cost;
    all->diverges = batch->refused < all->refused ? batch->diverges : all->diverges;
    all->refused = batch->refused < all->refused ? batch->refused : all->refused;
  }
  if (all->refused != NO_EXAMPLE)
    refuse_example(learner, all->refused, all->diverges);
  for (uint32_t i = 0; i < learner->grammars.count; i++)
    count_clauses(learner, learner->grammars.at[i], all->counts);
  return all->cost;
}

static void open_round(Round *round) {
  const Learner *learner = round->learner;
  round->width = learner->setting->params.all.count;
  for (uint32_t i = 0; i < learner->grammars.count; i++) {
    SharedGrammar *grammar = learner->grammars.at[i];
    grammar->first_rule = round->width;
    round->width += grammar->sums ? grammar->sums->dense->rules.count : 0;
  }
  do
    round->batches[round->batch_count++].counts =
        POOL_ARRAY(learner->setting->pool, double, round->width);
  while (round->batch_count < LEARNING_BATCHES && round->batch_count < learner->examples.count);
}

// Gives the cost of the examples, and in `objective` that with the prior's.
static Cost climb(Round *round, Regimen regimen, Cost *objective) {
  Learner *learner = round->learner;
  Setting *setting = learner->setting;
  Cost cost = expect(round, regimen.threads);
  *objective = cost + learner_prior_cost(learner, regimen.prior);
  while (round->done < regimen.rounds) {
    Cost before = *objective;
    round->done++;
    learner_maximise(learner, round->batches[0].counts, regimen.prior);
    cost = expect(round, regimen.threads);
    *objective = cost + learner_prior_cost(learner, regimen.prior);
    if (regimen.reports && control_now() >= round->next_report) {
      (void)setting->host->ask(setting->host, "round",
                               store_pair(&setting->store, integer_term((int64_t)round->done),
                                          store_float(&setting->store, cost)));
      round->next_report = control_now() + 1;
    }
    if (regimen.tolerance > 0 && before - *objective < regimen.tolerance)
      break;
  }
  return cost;
}

// A nudge is kept only if the climb from there ends clearly better.
static Cost climb_past_saddles(Round *round, Regimen regimen) {
  Learner *learner = round->learner;
  size_t bytes = learner->setting->params.all.count * sizeof(double);
  double *kept = pool_take(learner->setting->pool, bytes);
  Cost objective;
  Cost cost = climb(round, regimen, &objective);
  while (round->done < regimen.rounds && memcpy(kept, learner->values, bytes) &&
         learner_nudge(learner)) {
    Cost before = objective;
    Cost later = climb(round, regimen, &objective);
    if (before - objective < 100 * regimen.tolerance + cost_slack(before)) {
      memcpy(learner->values, kept, bytes);
      break;
    }
    cost = later;
  }
  return cost;
}

Term learner_run(Learner *learner, Regimen regimen) {
  Setting *setting = learner->setting;
  Store *store = &setting->store;
  learner_find_families(learner);
  learner_fix(learner, regimen.fixed);
  Round round = {.learner = learner};
  open_round(&round);
  Cost cost = climb_past_saddles(&round, regimen);
  Term pairs = TERM_NIL;
  for (ParamId id = setting->params.all.count; id-- > 0;)
    pairs = store_cons(
        store,
        store_pair(store, setting->params.all.at[id], store_float(store, learner->values[id])),
        pairs);
  return store_pair(store, store_float(store, cost), pairs);
}
