// A zone holds a true atom, and a body atom of each live rule of each of its atoms. Its assumables
// are a landmark: every solution holds one of them. Finding the lightest is NP-hard, so each rule
// is blocked where it looks weakest.
#include "solve/relaxation.h"

static const double CERTAIN = 1e6;          // the support of an atom that no zone may hold
static const double LENGTH_PENALTY = 0.015; // for each member: short landmarks are stronger
static const double EQUATION_PENALTY = 0.5; // an equation is free, so a row with it gains less
static const double MOST_SUPPORT = 2;       // support counts a shared assumable many times
static const double UNREACHED = 0.05;       // the most support that a cycle gives itself

typedef struct LandmarkFinder {
  const Model *model;
  const Graph *graph;
  Sat *sat;
  const double *shares;
  double *support; // by literal: a rule gives the least of its body, an atom the sum of its rules
  Cost *lack;      // with cycles: 0 for what the assumables that have a share derive
  bool *in_zone;   // by literal
  Atoms wanting;
  Atoms zone;
  Atoms members;
  double weight;
  VECTOR(RuleId) choices; // rules that can be blocked in several ways; they wait for the others
} LandmarkFinder;

static LandmarkFinder *landmarks_open(const Relaxation *relaxation) {
  Pool *pool = relaxation->sat->pool;
  const Problem *problem = relaxation->model->problem;
  uint32_t count = problem->graph.atoms.count;
  LandmarkFinder *finder = POOL_NEW(pool, LandmarkFinder);
  *finder = (LandmarkFinder){relaxation->model,
                             &problem->graph,
                             relaxation->sat,
                             relaxation->simplex.shares,
                             POOL_ARRAY(pool, double, positive(count)),
                             problem->index.has_cycle ? POOL_ARRAY(pool, Cost, count) : NULL,
                             .in_zone = POOL_ARRAY(pool, bool, positive(count))};
  for (AtomId atom = 0; atom < count; atom++)
    finder->support[negative(atom)] = CERTAIN;
  return finder;
}

// Support that goes round a cycle is none, so what is not reached from outside must look weak.
static void guess_support_in_cycles(LandmarkFinder *finder) {
  const Problem *problem = finder->model->problem;
  Pool *pool = pool_open(finder->sat->pool->control);
  for (AtomId atom = 0; atom < problem->assumable_count; atom++)
    finder->lack[atom] = finder->shares[atom] > 1e-6 ? 0 : COST_INFINITE;
  price_trees(pool, finder->graph, &problem->index, false, finder->lack);
  for (AtomId atom = problem->assumable_count; atom < finder->graph->atoms.count; atom++)
    finder->support[positive(atom)] = finder->lack[atom] == 0 ? 1 : UNREACHED;
  pool_close(pool);
  sat_spend(finder->sat, 2 * graph_size(finder->graph));
}

// Atoms in the zone count for nothing: they are paid for.
static double support_of_rules(const LandmarkFinder *finder, AtomId head) {
  double sum = 0;
  EACH_RULE(rule, finder->graph, head) {
    finder->sat->effort += 3;
    if (!rule_is_live(finder->model, rule))
      continue;
    double least = CERTAIN;
    EACH_LITERAL(literal, finder->graph, rule)
      least = cost_min(least, finder->in_zone[*literal] ? 0 : finder->support[*literal]);
    sum += least;
  }
  return sum;
}

static void weigh_derived(LandmarkFinder *finder, AtomId head) {
  bool is_unreached = finder->lack && finder->lack[head] > 0;
  bool holds = model_holds(finder->model, head);
  double support = support_of_rules(finder, head);
  if (is_unreached)
    support = cost_min(support, UNREACHED);
  if (holds && support < MOST_SUPPORT)
    VECTOR_PUSH(finder->sat->pool, finder->wanting, head);
  finder->support[positive(head)] =
      holds && !is_unreached ? CERTAIN : cost_min(support, CERTAIN / 2);
}

static void find_wanting(LandmarkFinder *finder) {
  const Problem *problem = finder->model->problem;
  for (AtomId atom = 0; atom < problem->assumable_count; atom++)
    finder->support[positive(atom)] =
        model_holds(finder->model, atom)
            ? CERTAIN
            : finder->shares[atom] + (kind_of(finder->graph, atom) == ATOM_EQUATION
                                          ? EQUATION_PENALTY
                                          : LENGTH_PENALTY);
  if (finder->lack)
    guess_support_in_cycles(finder);
  finder->wanting.count = 0;
  for (AtomId head = problem->assumable_count; head < finder->graph->atoms.count; head++)
    if (kind_of(finder->graph, head) == ATOM_DERIVED && !sat_denies(finder->sat, positive(head)))
      weigh_derived(finder, head);
  sat_spend(finder->sat, finder->graph->atoms.count);
}

static void join(LandmarkFinder *finder, AtomId atom) {
  finder->in_zone[positive(atom)] = true;
  VECTOR_PUSH(finder->sat->pool, finder->zone, atom);
  if (atom < finder->model->problem->assumable_count) {
    VECTOR_PUSH(finder->sat->pool, finder->members, atom);
    finder->weight += finder->shares[atom];
  }
}

static double added_weight(const LandmarkFinder *finder, Literal literal) {
  if (finder->support[literal] == CERTAIN || is_assumable(finder->graph, atom_of(literal)))
    return finder->support[literal];
  return cost_min(finder->support[literal], support_of_rules(finder, atom_of(literal)));
}

static void block(LandmarkFinder *finder, RuleId rule, bool looks_ahead) {
  Literal blocker = NO_LITERAL;
  double least = CERTAIN;
  EACH_LITERAL(literal, finder->graph, rule) {
    finder->sat->effort += 3;
    if (finder->in_zone[*literal])
      return;
    double weight = looks_ahead ? added_weight(finder, *literal) : finder->support[*literal];
    if (weight < least) {
      least = weight;
      blocker = *literal;
    }
  }
  if (blocker == NO_LITERAL)
    finder->weight = CERTAIN;
  else
    join(finder, atom_of(blocker));
}

static void expand(LandmarkFinder *finder, AtomId head) {
  EACH_RULE(rule, finder->graph, head) {
    if (!rule_is_live(finder->model, rule))
      continue;
    uint32_t uncertain = 0;
    EACH_LITERAL(literal, finder->graph, rule)
      uncertain += finder->support[*literal] < CERTAIN;
    if (uncertain > 1)
      VECTOR_PUSH(finder->sat->pool, finder->choices, rule);
    else
      block(finder, rule, false);
  }
}

static bool find_landmark(LandmarkFinder *finder, AtomId root) {
  finder->zone.count = finder->members.count = finder->choices.count = 0;
  finder->weight = 0;
  join(finder, root);
  for (uint32_t expanded = 0; 100 * finder->weight < HEAVIEST_LANDMARK_PERCENT;) {
    if (expanded < finder->zone.count)
      expand(finder, finder->zone.at[expanded++]);
    else if (finder->choices.count > 0)
      block(finder, VECTOR_POP(finder->choices), true);
    else
      break;
  }
  for (uint32_t i = 0; i < finder->zone.count; i++)
    finder->in_zone[positive(finder->zone.at[i])] = false;
  sat_spend(finder->sat, 2 * (Effort)finder->zone.count);
  return 100 * finder->weight < HEAVIEST_LANDMARK_PERCENT;
}

uint32_t add_landmarks(Relaxation *relaxation) {
  if (!relaxation->landmarks)
    relaxation->landmarks = landmarks_open(relaxation);
  LandmarkFinder *finder = relaxation->landmarks;
  find_wanting(finder);
  uint32_t added = 0;
  for (uint32_t i = 0; i < finder->wanting.count; i++) {
    if (!find_landmark(finder, finder->wanting.at[i]))
      continue;
    if (!simplex_add_row(&relaxation->simplex, ROW_SOME, finder->members.at, finder->members.count))
      break;
    added++;
  }
  return added;
}
