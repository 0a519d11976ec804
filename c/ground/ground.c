// Depth-first branch and bound over the assumables.
#include "ground/ground.h"

#include <string.h>

static void close_under_rules(const GroundProblem *problem, bool *holds) {
  memset(holds + problem->assumable_count, 0, problem->atom_count - problem->assumable_count);
  for (bool grew = true; grew;) {
    grew = false;
    for (uint32_t r = 0; r < problem->rule_count; r++) {
      const GroundRule *rule = &problem->rules[r];
      uint32_t i = 0;
      while (i < rule->body_length && holds[problem->bodies[rule->body_start + i]])
        i++;
      if (i == rule->body_length && !holds[rule->head])
        holds[rule->head] = grew = true;
    }
  }
}

GroundResult ground_solve(const GroundProblem *problem, const GroundHost *host, bool *chosen) {
  GroundResult result = {GROUND_OUT_OF_MEMORY, false, COST_INFINITE, 0};
  const uint32_t count = problem->assumable_count;
  bool *holds = host->allocate(host->context, problem->atom_count);
  if (!holds)
    return result;
  result.outcome = GROUND_STOPPED;
  for (uint32_t depth = 0; !host->should_stop(host->context);) {
    Cost cost = 0;
    for (uint32_t a = 0; a < depth; a++)
      cost += holds[a] ? problem->prices[a] : 0;
    memset(holds + depth, 1, count - depth);
    close_under_rules(problem, holds);
    bool open = cost < result.cost && holds[problem->goal];
    memset(holds + depth, 0, count - depth);
    close_under_rules(problem, holds);
    open = open && !holds[problem->conflict];
    if (open && !holds[problem->goal]) {
      depth++;
      continue;
    }
    if (open) {
      result.found = true;
      result.cost = cost;
      memcpy(chosen, holds, count);
    }
    while (depth > 0 && holds[depth - 1])
      depth--;
    if (depth == 0)
      return (GroundResult){GROUND_FINISHED, result.found, result.cost, result.cost};
    holds[depth - 1] = true;
  }
  return result;
}
