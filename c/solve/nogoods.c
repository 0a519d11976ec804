// A nogood is a set of hypotheses that derives a checked atom which has to be false. The likeliest
// derivation is the one whose hypotheses lack the least share.
#include "solve/relaxation.h"

typedef struct Nogoods {
  const Model *model;
  const Graph *graph;
  Sat *sat;
  const double *shares;
  Atoms checked; // bodies first
  double *lack;  // by atom: how much share the hypotheses of its likeliest derivation lack in all
  RuleId *likeliest;
  VECTOR(RuleId) threats; // rules of false atoms whose bodies lack little
  Atoms derivation;
  Atoms members;
} Nogoods;

static Nogoods *nogoods_open(const Relaxation *relaxation) {
  Pool *pool = relaxation->sat->pool;
  const Graph *graph = &relaxation->model->problem->graph;
  Nogoods *finder = POOL_NEW(pool, Nogoods);
  *finder = (Nogoods){relaxation->model,
                      graph,
                      relaxation->sat,
                      relaxation->simplex.shares,
                      .lack = POOL_ARRAY(pool, double, graph->atoms.count),
                      .likeliest = POOL_ARRAY(pool, RuleId, graph->atoms.count)};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (kind_of(graph, atom) == ATOM_CHECKED)
      VECTOR_PUSH(pool, finder->checked, atom);
  return finder;
}

static double lack_of(const Nogoods *finder, Literal literal) {
  if (sat_holds(finder->sat, literal))
    return 0;
  if (is_negative(literal))
    return INFINITY;
  AtomId atom = atom_of(literal);
  return is_assumable(finder->graph, atom) ? 1 - finder->shares[atom] : finder->lack[atom];
}

// One pass, in which an atom not yet reached lacks everything, so no derivation is circular.
static void find_threats(Nogoods *finder) {
  finder->threats.count = 0;
  for (uint32_t i = 0; i < finder->checked.count; i++)
    finder->lack[finder->checked.at[i]] = INFINITY;
  for (uint32_t i = 0; i < finder->checked.count; i++) {
    AtomId head = finder->checked.at[i];
    double least = INFINITY;
    EACH_RULE(rule, finder->graph, head) {
      double lack = 0;
      EACH_LITERAL(literal, finder->graph, rule)
        lack += lack_of(finder, *literal);
      if (100 * lack < MOST_LACK_PERCENT && sat_denies(finder->sat, positive(head)))
        VECTOR_PUSH(finder->sat->pool, finder->threats, rule);
      if (lack < least) {
        least = lack;
        finder->likeliest[head] = rule;
      }
      finder->sat->effort += 4;
    }
    finder->lack[head] = least;
  }
}

static void derive_body(Nogoods *finder, RuleId rule) {
  EACH_LITERAL(literal, finder->graph, rule)
    if (!sat_holds(finder->sat, *literal) && !finder->model->marks[atom_of(*literal)]++)
      VECTOR_PUSH(finder->sat->pool, finder->derivation, atom_of(*literal));
}

static void gather_members(Nogoods *finder, RuleId threat) {
  finder->members.count = finder->derivation.count = 0;
  derive_body(finder, threat);
  for (uint32_t i = 0; i < finder->derivation.count; i++) {
    AtomId atom = finder->derivation.at[i];
    if (is_assumable(finder->graph, atom))
      VECTOR_PUSH(finder->sat->pool, finder->members, atom);
    else
      derive_body(finder, finder->likeliest[atom]);
  }
  for (uint32_t i = 0; i < finder->derivation.count; i++)
    finder->model->marks[finder->derivation.at[i]] = 0;
  sat_spend(finder->sat, 8 * (Effort)finder->derivation.count);
}

uint32_t add_nogoods(Relaxation *relaxation) {
  if (!relaxation->nogoods)
    relaxation->nogoods = nogoods_open(relaxation);
  Nogoods *finder = relaxation->nogoods;
  find_threats(finder);
  uint32_t added = 0;
  for (; added < finder->threats.count; added++) {
    gather_members(finder, finder->threats.at[added]);
    if (!simplex_add_row(&relaxation->simplex, ROW_NOT_ALL, finder->members.at,
                         finder->members.count))
      break;
  }
  return added;
}
