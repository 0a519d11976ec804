// A problem read as a network of variables and tables of costs, as a Bayesian network is.
//
// A variable is a group of atoms that exclude each other, and of which every solution uses
// one. A table belongs to some rules of which every tree uses one, and gives the least that they
// weigh for each choice of values. No weight is in two tables, so their sum is a lower bound.
#ifndef ABDUCE_NETWORK_H
#define ABDUCE_NETWORK_H

#include "solve/model.h"
#include "tables/buckets.h"

typedef struct {
  VariableId variable; // NO_VARIABLE if there is no label
  uint32_t value;
} Label;

// As a Factor has them.
typedef struct {
  Variables scope;
  Cost *costs;
} CostTable;

typedef struct {
  VECTOR(uint32_t) sizes; // by variable
  uint32_t choice_count;  // the first variables, whose values are hypotheses; the rest are nodes
  Label *labels;          // by atom: the value that every tree with it takes
  bool *is_needed;        // by variable
  VECTOR(CostTable) tables;
  Cost constant;
  Cost charged; // of the problem's total weight
} Network;

// variables.c: fills in `sizes`, and the labels of the hypotheses that are not false.
void find_variables(Pool *pool, const Model *model, Network *network);
// labels.c. An atom of one rule and no family is only a part of the bodies that have it.
bool may_have_a_label(const Model *model, AtomId atom);
// Gives a derived atom a label that all its rules have.
void hand_up_labels(const Model *model, Network *network);
// The atoms of a body, and those that its atoms of one rule and no label stand for.
void read_body(Pool *pool, const Model *model, const Network *network, RuleId rule, Atoms *body);
// nodes.c: adds the variables whose values are derived atoms.
void find_nodes(Pool *pool, const Model *model, Network *network);
// factors.c: the rest.
void find_factors(Pool *pool, const Model *model, Network *network);

static inline Label label_of_member(const Graph *graph, const Network *network, Literal literal) {
  bool is_member = !is_negative(literal) && is_assumable(graph, atom_of(literal));
  return is_member ? network->labels[atom_of(literal)] : (Label){NO_VARIABLE, 0};
}

// Whether its label is its own, and not one that it has from its rules.
static inline bool is_a_value(const Graph *graph, const Network *network, AtomId atom) {
  VariableId variable = network->labels[atom].variable;
  return variable != NO_VARIABLE &&
         (variable >= network->choice_count || is_assumable(graph, atom));
}

#endif
