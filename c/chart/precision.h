// How much of each predicate's arguments a chart keeps, and whether it may reorder its literals.
// All zeroes is what suits most predicates. Where that turns out not to work, the chart refines the
// record of the predicate at fault, and of those whose results depend on it. No refinement is ever
// undone, so there are only a few.
#ifndef ABDUCE_PRECISION_H
#define ABDUCE_PRECISION_H

#include "chart/scope.h"

// What answers keep of the tall terms that they build; see hide.c.
typedef enum {
  TREES_WHOLE,
  TREES_HIDDEN,
  TREES_TO_ONE_LEVEL,
  TREES_TO_TWO_LEVELS,
  TREES_BY_SLOT,
  TREES_WHOLE_FOR_GOOD
} TreeView;

typedef struct {
  bool keeps_features; // as a non-terminal, it is called with them
  bool keeps_order;    // none of its literals overtakes another
  bool drops_meanings; // for next words: its arguments that grow are not returned
  uint8_t trees;       // a TreeView
  uint8_t slots;       // that have been shown since it is TREES_BY_SLOT
} Precision;

typedef enum {
  REFINE_FEATURES,
  REFINE_ORDER,
  REFINE_MEANINGS,
  REFINE_HIDE_TREES,
  REFINE_SHOW_A_LEVEL,
  REFINE_SHOW_A_SLOT,
  REFINE_SHOW_TREES
} Refinement;

// It needs only its pool to begin with.
typedef struct {
  Pool *pool;
  Map records;
  Map shown_slots;  // the arguments of functors that something has looked into
  Precision others; // for a predicate that call/N brings in later, and that may call any other
  uint32_t refinements;
  bool hides_trees; // some predicate does
} Precisions;

Precision precision_on_record(const Precisions *precisions, const Predicate *predicate);

static inline Precision precision_of(const Precisions *precisions, const Predicate *predicate) {
  return precisions->refinements == 0 ? (Precision){0} : precision_on_record(precisions, predicate);
}

static inline bool precision_hides_trees(Precision precision) {
  return precision.trees != TREES_WHOLE && precision.trees != TREES_WHOLE_FOR_GOOD;
}

// If refining around the culprit would change nothing, or has been tried often enough, this refines
// every predicate and gives true.
bool precisions_refine(Precisions *precisions, const Scope *scope, const Predicate *culprit,
                       Refinement refinement);
// Whether the last refinement has left the predicate as it was.
bool precision_has_stayed(const Precisions *precisions, const Predicate *predicate);

#endif
