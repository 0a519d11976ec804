// Cubes as a Bayesian network. Atoms that have the same parents and exclude each other become the
// values of one variable, whose table sums out their private random variables.
#ifndef ABDUCE_WORLDS_NETWORK_H
#define ABDUCE_WORLDS_NETWORK_H

#include "tables/ordering.h"
#include "worlds/cubes.h"

// That a variable has a value, or has not. Without a variable it always has.
typedef struct {
  VariableId variable;
  uint32_t value;
  bool is_negated;
} Finding;
typedef VECTOR(Finding) Findings;

static inline bool finding_allows(Finding finding, uint32_t value) {
  return (value == finding.value) != finding.is_negated;
}

// The last variable of the scope moves fastest.
typedef struct {
  Variables scope;
  Signal *entries;
} Potential;

typedef struct {
  Pool *pool;
  Pool *lasting; // of the diagram
  Diagram *diagram;
  const Cubes *cubes;
  VECTOR(uint32_t) sizes;
  VECTOR(Potential) potentials;
  Findings heads;           // by gate, and then for atoms that the network has made itself
  uint32_t *first_outcomes; // by random variable: among the heads, once it is a variable; else 0
} BeliefNetwork;

BeliefNetwork *make_network(Pool *scratch, const Cubes *cubes, Pool *lasting, Diagram *diagram);
Finding network_finding(BeliefNetwork *network, Signal signal);

// variable.c: one variable, as rows are put into its table.
#define NO_HEAD UINT32_MAX

// Under its conditions it draws a random variable, whose outcome names the atom that holds.
typedef struct {
  Findings conditions;
  RandomVariable draw; // may have one outcome
  uint32_t *heads;     // by outcome
  Signal *signals;     // by value of the variable, once that is finished
} TableRow;
typedef VECTOR(TableRow *) TableRows;

typedef struct {
  Variables parents;
  uint32_t size;
  TableRow **cells; // by values of the parents
} Draft;

// Sorted. Gives the number of their combinations of values.
double find_parents(const BeliefNetwork *network, TableRows rows, Variables *parents);
Draft draft_open(const BeliefNetwork *network, Variables parents, double size);
// False, and the draft is as it was, if two atoms or two draws would meet in one cell.
bool draft_add(const BeliefNetwork *network, Draft *draft, TableRows rows);
// Sets the findings of its heads.
void draft_finish(BeliefNetwork *network, const Draft *draft);

#endif
