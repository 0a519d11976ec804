// How one query runs a clause, given which of its arguments the caller ignores. Plans are made
// when first needed, so a query pays only for the clauses that it tries.
#ifndef ABDUCE_PLAN_H
#define ABDUCE_PLAN_H

#include "chart/chart.h"

typedef enum {
  ORDER_WRITTEN,
  ORDER_CHAIN_FIRST,
  ORDER_BY_BINDING,
  ORDER_HEAD_LAST // as written, for a call that binds nothing in the head
} Order;

// The steps that have run: how many in written order, and a bit for each in any other.
typedef uint64_t StepsDone;

enum { MOST_REORDERED_STEPS = 63 };

typedef struct {
  uint32_t count;
  uint32_t first; // moments: 0 at the head, odd before a step, even at a step
  uint32_t last;
  StepsDone steps;
} VariableUse;

// The point before a step at which an item waits.
typedef struct Node {
  const struct Plan *plan;
  const Step *step;
  StepsDone after;
  ArgumentMask voids;    // arguments that are a variable which nothing else uses
  ArgumentMask needless; // those that are dropped, and their outlets
  Mark *mark;
  bool ends_words; // no later step takes a word
  bool ends_rule;  // no later step does anything
  uint32_t live_count;
  Variable live[];
} Node;

typedef struct Plan {
  const Clause *clause;
  ArgumentMask erased;
  ArgumentMask unpassed;
  bool threaded;
  Order order;
  bool drops_inert;
  bool head_last;
  uint32_t first_goal;        // for Prolog; UNBOUNDED if there is none
  const struct Plan *sibling; // that differs only in `unpassed` or `drops_inert`
  VariableUse *uses;
  bool *idle;            // steps that cannot fail and bind nothing that is used
  ArgumentMask *dropped; // by step: its dispensable operands whose outlets nothing looks at
  Node **nodes;
} Plan;

// `wanted` has the first fields filled in.
const Plan *plan_for(Setting *setting, Plan wanted);
bool plan_needs_later(const Node *node, Variable variable);
Node *plan_node(Setting *setting, const Plan *plan, StepsDone done, uint32_t index);

static inline StepsDone plan_after(const Plan *plan, StepsDone done, uint32_t index) {
  return plan->order == ORDER_WRITTEN ? done + 1 : done | (StepsDone)1 << index;
}
static inline bool plan_is_void(const Plan *plan, Term term) {
  return term_is_variable(term) && plan->uses[term_variable(term)].count == 1;
}
static inline bool plan_chains(const Plan *plan, const Step *step) {
  return plan->threaded && step->chained;
}
static inline uint32_t node_index(const Node *node) {
  return (uint32_t)(node->step - node->plan->clause->steps);
}

#endif
