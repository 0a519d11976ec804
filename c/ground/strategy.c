#include "ground/strategy.h"

#include "ground/sharing.h"

// A trial lasts this many times as long as the simplex method took at the root.
enum { TRIAL_LENGTH = 3 };
// A method that starts below this share of the simplex bound gets no trial.
static const double LEAST_PROMISE = 0.5;

static bool is_done(const Relaxation *relaxation, SearchTerms terms) {
  const Incumbent *incumbent = relaxation->incumbent;
  return incumbent_is_proved(incumbent) || (terms.any_solution_will_do && incumbent->found);
}

static Cost bound_root(Relaxation *relaxation, BoundMethod method) {
  Incumbent *incumbent = relaxation->incumbent;
  ground_use_method(relaxation, method);
  const Cost bound = ground_relax(relaxation, ROUNDS_AT_THE_ROOT);
  incumbent->lower_bound = cost_max(incumbent->lower_bound, bound);
  if (!incumbent_is_proved(incumbent))
    ground_improve(relaxation);
  return bound;
}

// Returns the bound that the search has reached.
static Cost search_by(Relaxation *relaxation, BoundMethod method, SearchTerms terms) {
  if (is_done(relaxation, terms))
    return COST_INFINITE;
  const uint32_t assigned = relaxation->assignment.count;
  const MemoryMark mark = ground_mark(relaxation->space);
  ground_use_method(relaxation, method);
  const Cost bound = ground_run_team(relaxation, terms);
  ground_release(relaxation->space, mark);
  ground_unassign(&relaxation->assignment, assigned);
  return bound;
}

void ground_search_part(Relaxation *relaxation, SearchTerms terms) {
  Workspace *space = relaxation->space;
  Cost bounds[BY_SIMPLEX + 1] = {[BY_ASCENT] = bound_root(relaxation, BY_ASCENT)};
  relaxation->unshared = ground_unshared(space, &relaxation->assignment, &relaxation->cycles);
  if (relaxation->unshared)
    bounds[BY_TREES] = bound_root(relaxation, BY_TREES);
  if (is_done(relaxation, terms))
    return;
  ground_prepare_search(relaxation);
  const uint64_t start = space->work;
  bounds[BY_SIMPLEX] = bound_root(relaxation, BY_SIMPLEX);

  SearchTerms trial = terms;
  trial.most_work = TRIAL_LENGTH * (space->work - start);
  trial.helper_spaces = NULL;
  BoundMethod best = BY_SIMPLEX;
  for (BoundMethod method = BY_ASCENT; method <= (relaxation->unshared ? BY_TREES : BY_ASCENT);
       method++) {
    if (bounds[method] >= LEAST_PROMISE * bounds[BY_SIMPLEX])
      bounds[method] = search_by(relaxation, method, trial);
    if (bounds[method] > bounds[best])
      best = method;
  }
  if (best != BY_SIMPLEX && search_by(relaxation, BY_SIMPLEX, trial) >= bounds[best] &&
      !is_done(relaxation, terms)) {
    ground_simplex_reset(&relaxation->simplex);
    best = BY_SIMPLEX;
    bound_root(relaxation, best);
  }
  search_by(relaxation, best, terms);
}
