// learn/ fits parameters to examples by expectation maximisation (Dempster, Laird and Rubin 1977).
// Each example is compiled once, into a diagram, a ground program or words for a shared grammar.
// The threads of a round only read these. They add their counts in a fixed order, so the result
// does not depend on how many threads there are.
#ifndef ABDUCE_LEARNER_H
#define ABDUCE_LEARNER_H

#include "dense/sums.h"
#include "fold/inside.h"
#include "survey/events.h"

// Parameters whose values sum to `room`. The case that none of them is chosen counts as one more
// member.
typedef struct {
  double room;
  VECTOR(ParamId) members;
} Family;

typedef struct {
  const Predicate *start;
  SumGrammar *sums;    // NULL if arrays do not suit it
  uint32_t first_rule; // among the counts, which begin with those of the parameters
} SharedGrammar;

// An example has one of three forms: worlds, a graph of derivations, or a grammar with words.
typedef struct {
  const Worlds *worlds;
  const Circuit *seen;
  const Circuit *allowed; // NULL, as is the next, if no world breaks a constraint
  const Circuit *refused;
  const Grounding *grounding;
  Sums sums;
  ParamId *params; // by event of the grounding
  const SharedGrammar *grammar;
  Term words;
} Example;

typedef struct {
  Setting *setting;
  VECTOR(Example) examples;
  VECTOR(SharedGrammar *) grammars;
  VECTOR(Family) families;
  uint32_t *family_of; // by parameter
  double *values;
  bool *is_fixed;
} Learner;

typedef struct {
  uint64_t rounds;
  double tolerance;
  uint32_t threads;
  bool reports;
  double prior; // added to every count
  Term fixed;   // a list of the names that keep their values
} Regimen;

// examples.c: compiles the query's goal.
void learner_add_example(Learner *learner, Query *query, bool may_use_arrays);
// Adds to `counts` how often it is expected to use each parameter, and gives its likelihood: 0 if
// it is impossible. False if a sum diverges.
bool example_expect(const Learner *learner, const Example *example, Pool *scratch, double *counts,
                    Wide *likelihood);

// families.c: asks the host how the parameters belong together, and where they start.
void learner_find_families(Learner *learner);

// values.c. Each free member of a family gets its share of the counts.
void learner_maximise(Learner *learner, const double *counts, double prior);
void learner_fix(Learner *learner, Term names);
// What the prior adds to the cost that each round lowers.
Cost learner_prior_cost(const Learner *learner, double prior);
// Hidden classes that start alike stay alike, though that is a saddle. If two families have a value
// in common, this moves all values a little, the same on each run. Otherwise it gives false.
bool learner_nudge(Learner *learner);

// rounds.c: a pair of the cost, and a list of pairs of a name and a value.
Term learner_run(Learner *learner, Regimen regimen);

#endif
