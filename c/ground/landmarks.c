// A zone holds a true atom, and a body atom of each live rule of each of its atoms. Its assumables
// are a landmark. Finding the lightest is NP-hard, so each rule is blocked where it looks weakest.
#include "ground/landmarks.h"

static const double CERTAIN = 1e6;          // the support of an atom that no zone may hold
static const double LENGTH_PENALTY = 0.005; // for each member: short landmarks are stronger
static const double HEAVIEST = 0.9;         // heavier landmarks gain too little
static const double MOST_SUPPORT = 4;       // support counts a shared assumable many times
static const double UNREACHED = 0.05;       // the most support that a cycle gives itself

struct LandmarkFinder {
  Workspace *space;
  const Graph *graph;
  const Assignment *assignment;
  const Cycles *cycles;
  const double *shares;
  double *support; // a rule gives the least of its body, an atom the sum of its rules
  GroundAtom *wanting;
  uint32_t wanting_count;
  Closure reached; // with cycles: what the assumables that have a share derive
  bool *in_zone;
  GroundAtom *zone;
  uint32_t zone_count;
  GroundAtom *members;
  uint32_t member_count;
  double weight;
  RuleIndex *choices; // rules that can be blocked in several ways; they wait for the others
  uint32_t choice_count;
};

LandmarkFinder *ground_landmark_finder(Workspace *space, const Assignment *assignment,
                                       const Cycles *cycles) {
  const GroundProblem *problem = &assignment->graph->problem;
  LandmarkFinder *finder = GROUND_TAKE(space, LandmarkFinder, 1);
  *finder = (LandmarkFinder){
      .space = space, .graph = assignment->graph, .assignment = assignment, .cycles = cycles};
  finder->support = GROUND_TAKE(space, double, problem->atom_count);
  finder->wanting = GROUND_TAKE(space, GroundAtom, cycles->count);
  if (cycles->any)
    finder->reached = ground_closure(space, assignment->graph);
  finder->in_zone = GROUND_TAKE(space, bool, problem->atom_count);
  finder->zone = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  finder->members = GROUND_TAKE(space, GroundAtom, problem->assumable_count);
  finder->choices = GROUND_TAKE(space, RuleIndex, problem->rule_count);
  return finder;
}

// Support that goes round a cycle is none, so what is not reached from outside must look weak.
static void guess_support_in_cycles(LandmarkFinder *finder) {
  ground_closure_clear(&finder->reached);
  for (GroundAtom atom = 0; atom < finder->graph->problem.assumable_count; atom++)
    if (finder->shares[atom] > 1e-6)
      ground_closure_add(&finder->reached, atom);
  for (uint32_t i = 0; i < finder->cycles->count; i++) {
    const GroundAtom atom = finder->cycles->order[i];
    finder->support[atom] = finder->reached.holds[atom] ? 1 : UNREACHED;
    ground_spend(finder->space, 1);
  }
}

// Atoms in the zone count for nothing: they are paid for.
static double support_of_rules(const LandmarkFinder *finder, GroundAtom head) {
  const IndexRange rules = graph_rules(finder->graph, head);
  double sum = 0;
  GROUND_EACH(rule, rules) {
    if (!rule_is_live(finder->assignment, *rule))
      continue;
    double least = CERTAIN;
    GROUND_EACH(atom, graph_body(finder->graph, *rule))
      least = cost_min(least, finder->in_zone[*atom] ? 0 : finder->support[*atom]);
    sum += least;
  }
  ground_spend(finder->space, 1 + 2 * (rules.end - rules.begin));
  return sum;
}

static bool is_unreached(const LandmarkFinder *finder, GroundAtom atom) {
  return finder->cycles->any && !finder->reached.holds[atom];
}

static void find_wanting(LandmarkFinder *finder) {
  const Truth *truth = finder->assignment->truth;
  for (GroundAtom atom = 0; atom < finder->graph->problem.assumable_count; atom++)
    finder->support[atom] =
        truth[atom] == TRUTH_TRUE ? CERTAIN : finder->shares[atom] + LENGTH_PENALTY;
  if (finder->cycles->any)
    guess_support_in_cycles(finder);
  finder->wanting_count = 0;
  for (uint32_t i = 0; i < finder->cycles->count; i++) {
    const GroundAtom head = finder->cycles->order[i];
    if (truth[head] == TRUTH_FALSE)
      continue;
    double support = support_of_rules(finder, head);
    if (is_unreached(finder, head))
      support = cost_min(support, UNREACHED);
    if (truth[head] == TRUTH_TRUE && support < MOST_SUPPORT)
      finder->wanting[finder->wanting_count++] = head;
    const bool certain = truth[head] == TRUTH_TRUE && !is_unreached(finder, head);
    finder->support[head] = certain ? CERTAIN : cost_min(support, CERTAIN / 2);
  }
}

static void join(LandmarkFinder *finder, GroundAtom atom) {
  finder->in_zone[atom] = true;
  finder->zone[finder->zone_count++] = atom;
  if (graph_is_assumable(finder->graph, atom)) {
    finder->members[finder->member_count++] = atom;
    finder->weight += finder->shares[atom];
  }
}

static double added_weight(const LandmarkFinder *finder, GroundAtom atom) {
  if (graph_is_assumable(finder->graph, atom) || finder->support[atom] == CERTAIN)
    return finder->support[atom];
  return cost_min(finder->support[atom], support_of_rules(finder, atom));
}

static void block(LandmarkFinder *finder, RuleIndex rule, bool look_ahead) {
  const IndexRange body = graph_body(finder->graph, rule);
  GroundAtom blocker = GROUND_NONE;
  double least = CERTAIN;
  ground_spend(finder->space, 2 + body.end - body.begin);
  GROUND_EACH(atom, body) {
    if (finder->in_zone[*atom])
      return;
    const double weight = look_ahead ? added_weight(finder, *atom) : finder->support[*atom];
    if (weight < least) {
      least = weight;
      blocker = *atom;
    }
  }
  if (blocker == GROUND_NONE)
    finder->weight = CERTAIN;
  else
    join(finder, blocker);
}

static void expand(LandmarkFinder *finder, GroundAtom head) {
  GROUND_EACH(rule, graph_rules(finder->graph, head)) {
    if (!rule_is_live(finder->assignment, *rule))
      continue;
    if (finder->assignment->rules[*rule].not_true > 1)
      finder->choices[finder->choice_count++] = *rule;
    else
      block(finder, *rule, false);
  }
}

static bool find_landmark(LandmarkFinder *finder, GroundAtom root) {
  finder->zone_count = finder->member_count = finder->choice_count = 0;
  finder->weight = 0;
  join(finder, root);
  for (uint32_t expanded = 0; finder->weight < HEAVIEST;) {
    if (expanded < finder->zone_count)
      expand(finder, finder->zone[expanded++]);
    else if (finder->choice_count > 0)
      block(finder, finder->choices[--finder->choice_count], true);
    else
      break;
  }
  for (uint32_t i = 0; i < finder->zone_count; i++)
    finder->in_zone[finder->zone[i]] = false;
  return finder->weight < HEAVIEST;
}

uint32_t ground_add_landmarks(LandmarkFinder *finder, Simplex *simplex) {
  finder->shares = simplex->shares;
  find_wanting(finder);
  uint32_t added = 0;
  for (uint32_t i = 0; i < finder->wanting_count; i++) {
    if (!find_landmark(finder, finder->wanting[i]))
      continue;
    if (!ground_add_row(simplex, ROW_SOME, finder->members, finder->member_count))
      break;
    added++;
  }
  return added;
}
