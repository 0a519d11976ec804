#include "ground/nogoods.h"

static const double MOST_LACK = 0.95;

struct NogoodFinder {
  Workspace *space;
  const Graph *graph;
  const Assignment *assignment;
  GroundAtom *risky; // the derived atoms that may lead to a false one, bodies first
  uint32_t risky_count;
  double *lack; // by atom: how much share the assumables of its likeliest derivation lack in all
  RuleIndex *likeliest;
  RuleIndex *threats; // rules of false atoms whose bodies lack little
  uint32_t threat_count;
  bool *seen;
  GroundAtom *derivation;
  GroundAtom *members;
};

NogoodFinder *ground_nogood_finder(Workspace *space, const Assignment *assignment,
                                   const Cycles *cycles) {
  const GroundProblem *problem = &assignment->graph->problem;
  NogoodFinder *finder = GROUND_TAKE(space, NogoodFinder, 1);
  *finder = (NogoodFinder){.space = space, .graph = assignment->graph, .assignment = assignment};
  finder->risky = GROUND_TAKE(space, GroundAtom, cycles->count);
  const MemoryMark mark = ground_mark(space);
  const bool *risky = ground_cone(space, assignment, TRUTH_FALSE);
  for (uint32_t i = 0; i < cycles->count; i++)
    if (risky[cycles->order[i]] && assignment->live_rules[cycles->order[i]] != 0)
      finder->risky[finder->risky_count++] = cycles->order[i];
  ground_release(space, mark);
  if (finder->risky_count == 0)
    return finder;
  finder->lack = GROUND_TAKE(space, double, problem->atom_count);
  finder->likeliest = GROUND_TAKE(space, RuleIndex, problem->atom_count);
  finder->threats = GROUND_TAKE(space, RuleIndex, problem->rule_count);
  finder->seen = GROUND_TAKE(space, bool, problem->atom_count);
  finder->derivation = GROUND_TAKE(space, GroundAtom, problem->atom_count);
  finder->members = GROUND_TAKE(space, GroundAtom, problem->assumable_count);
  return finder;
}

static double body_lack(const NogoodFinder *finder, RuleIndex rule, const double *shares) {
  double sum = 0;
  GROUND_EACH(atom, graph_body(finder->graph, rule))
    if (finder->assignment->truth[*atom] != TRUTH_TRUE)
      sum += graph_is_assumable(finder->graph, *atom) ? 1 - shares[*atom] : finder->lack[*atom];
  ground_spend(finder->space, 2);
  return sum;
}

// One pass, in which an atom not yet reached lacks everything, so no derivation is circular.
static void find_threats(NogoodFinder *finder, const double *shares) {
  finder->threat_count = 0;
  for (uint32_t i = 0; i < finder->risky_count; i++)
    finder->lack[finder->risky[i]] = INFINITY;
  for (uint32_t i = 0; i < finder->risky_count; i++) {
    const GroundAtom head = finder->risky[i];
    double least = INFINITY;
    GROUND_EACH(rule, graph_rules(finder->graph, head)) {
      if (!rule_is_live(finder->assignment, *rule))
        continue;
      const double lack = body_lack(finder, *rule, shares);
      if (lack < MOST_LACK && finder->assignment->truth[head] == TRUTH_FALSE)
        finder->threats[finder->threat_count++] = *rule;
      if (lack < least) {
        least = lack;
        finder->likeliest[head] = *rule;
      }
    }
    finder->lack[head] = least;
  }
}

static uint32_t derive_body(NogoodFinder *finder, RuleIndex rule, uint32_t count) {
  GROUND_EACH(atom, graph_body(finder->graph, rule)) {
    if (finder->assignment->truth[*atom] != TRUTH_TRUE && !finder->seen[*atom]) {
      finder->seen[*atom] = true;
      finder->derivation[count++] = *atom;
    }
  }
  ground_spend(finder->space, 4);
  return count;
}

// Returns the number of members.
static uint32_t gather_members(NogoodFinder *finder, RuleIndex threat) {
  uint32_t member_count = 0;
  uint32_t count = derive_body(finder, threat, 0);
  for (uint32_t i = 0; i < count; i++) {
    const GroundAtom atom = finder->derivation[i];
    if (graph_is_assumable(finder->graph, atom))
      finder->members[member_count++] = atom;
    else
      count = derive_body(finder, finder->likeliest[atom], count);
  }
  for (uint32_t i = 0; i < count; i++)
    finder->seen[finder->derivation[i]] = false;
  return member_count;
}

uint32_t ground_add_nogoods(NogoodFinder *finder, Simplex *simplex) {
  find_threats(finder, simplex->shares);
  uint32_t added = 0;
  while (added < finder->threat_count &&
         ground_add_row(simplex, ROW_NOT_ALL, finder->members,
                        gather_members(finder, finder->threats[added])))
    added++;
  return added;
}

GroundAtom ground_threatening(NogoodFinder *finder, const double *shares) {
  find_threats(finder, shares);
  const bool found = finder->threat_count > 0 && gather_members(finder, finder->threats[0]) > 0;
  return found ? finder->members[0] : GROUND_NONE;
}
