// Between edges and the clause instance in `chart->work`.
#ifndef ABDUCE_WORK_H
#define ABDUCE_WORK_H

#include "chart/plan.h"

typedef struct {
  Term difs;
  Term origin;
  Term set;
} Conditions;

// A plain tuple, if there are no difs and the set is empty.
Term close_conditional_tuple(Unifier *unifier, uint32_t base, Conditions conditions);

void work_start(Chart *chart, Call *owner, const Plan *plan, Term position, Edge *left);
void work_load(Chart *chart, Edge *item);
void work_take_conditions(Chart *chart, Ref tuple, bool replaces_set);
Term work_close_tuple(Chart *chart, uint32_t base, bool with_difs, bool with_set, bool with_origin);
void work_suspend(Chart *chart, const Node *node);
void work_finish(Chart *chart);
void work_take_leaf(Chart *chart, Edge *leaf, Ref instance);

static inline Ref work_ref(const Chart *chart, Term term) { return (Ref){term, chart->work.frame}; }
static inline Ref work_operand(const Chart *chart, const Step *step, uint32_t index) {
  return work_ref(chart, term_arg(step->operands, index));
}
static inline Cost work_priority(const Chart *chart) {
  const Work *work = &chart->work;
  return work->owner->prefix + edge_inside(work->left) + edge_inside(work->right) + work->cost;
}

#endif
