// The step from counts to values.
#include "base/table.h"
#include "learn/learner.h"

void learner_fix(Learner *learner, Term names) {
  Setting *setting = learner->setting;
  Map is_named = {0};
  for (; names != TERM_NIL; names = term_arg(names, 1))
    map_at(setting->pool, &is_named, term_arg(names, 0), 0)->number = true;
  learner->is_fixed = POOL_ARRAY(setting->pool, bool, setting->params.all.count);
  for (ParamId id = 0; id < setting->params.all.count; id++)
    learner->is_fixed[id] = map_get(&is_named, setting->params.all.at[id], 0).number;
}

// A family without counts or a prior stays as it is.
void learner_maximise(Learner *learner, const double *counts, double prior) {
  for (uint32_t i = 0; i < learner->families.count; i++) {
    const Family *family = &learner->families.at[i];
    const ParamId *end = family->members.at + family->members.count;
    double room = family->room;
    double sum = 0;
    EACH_BETWEEN(id, family->members.at, end) {
      room -= learner->is_fixed[*id] ? learner->values[*id] : 0;
      sum += learner->is_fixed[*id] ? 0 : counts[*id] + prior;
    }
    EACH_BETWEEN(id, family->members.at, end)
      if (sum > 0 && !learner->is_fixed[*id])
        learner->values[*id] = fmax(room, 0) * ((counts[*id] + prior) / sum);
  }
}

Cost learner_prior_cost(const Learner *learner, double prior) {
  Cost cost = 0;
  for (ParamId id = 0; id < learner->setting->params.all.count && prior > 0; id++)
    cost -= learner->is_fixed[id] ? 0 : prior * log(fmax(learner->values[id], 1e-300));
  return cost;
}

bool learner_nudge(Learner *learner) {
  Pool *scratch = pool_open(learner->setting->control);
  uint32_t count = learner->setting->params.all.count;
  double *nudged = POOL_ARRAY(scratch, double, count);
  Map families = {0}; // one past the first that has each value
  bool are_alike = false;
  for (ParamId id = 0; id < count; id++) {
    double value = learner->values[id];
    nudged[id] = value * (1 + (double)(hash_thoroughly(id + 1, 0) % 1024) / 2048);
    if (learner->is_fixed[id] || value < 1e-6 || value > 1 - 1e-6)
      continue;
    MapValue *first = map_at(scratch, &families, (uint64_t)llround(value * 1e9), 0);
    first->number = first->number > 0 ? first->number : learner->family_of[id] + 1;
    are_alike |= first->number != learner->family_of[id] + 1;
  }
  if (are_alike)
    learner_maximise(learner, nudged, 0);
  pool_close(scratch);
  return are_alike;
}
