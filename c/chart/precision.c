#include "chart/precision.h"

#include "base/tuning.h"

typedef struct {
  const Predicate *predicate;
  Precision precision;
  uint32_t listed;  // the last refinement that has looked at it
  uint32_t changed; // the last that has changed it
  bool is_above;    // it is the culprit, or reaches it
  bool is_below;    // the culprit reaches it
} PrecisionRecord;

typedef VECTOR(PrecisionRecord *) PrecisionRecords;

static PrecisionRecord *record_of(const Precisions *precisions, const Predicate *predicate) {
  return map_get(&precisions->records, map_key(predicate), 0).pointer;
}

Precision precision_on_record(const Precisions *precisions, const Predicate *predicate) {
  const PrecisionRecord *record = record_of(precisions, predicate);
  return record ? record->precision : precisions->others;
}

bool precision_has_stayed(const Precisions *precisions, const Predicate *predicate) {
  const PrecisionRecord *record = record_of(precisions, predicate);
  return record && record->changed != precisions->refinements;
}

static void list_once(Precisions *precisions, PrecisionRecords *records,
                      const Predicate *predicate) {
  MapValue *known = map_at(precisions->pool, &precisions->records, map_key(predicate), 0);
  if (!known->pointer) {
    known->pointer = pool_take(precisions->pool, sizeof(PrecisionRecord));
    *(PrecisionRecord *)known->pointer =
        (PrecisionRecord){predicate, .precision = precisions->others};
  }
  PrecisionRecord *record = known->pointer;
  if (record->listed == precisions->refinements)
    return;
  record->listed = precisions->refinements;
  record->is_above = record->is_below = false;
  VECTOR_PUSH(precisions->pool, *records, record);
}

static void list_with_callees(Precisions *precisions, PrecisionRecords *records,
                              const Predicate *first) {
  uint32_t next = records->count;
  for (list_once(precisions, records, first); next < records->count; next++) {
    const Predicate *predicate = records->at[next]->predicate;
    control_tick(precisions->pool->control);
    for (uint32_t i = 0; i < predicate->callee_count; i++)
      list_once(precisions, records, predicate->callees[i]);
  }
}

// With call/N, a predicate may reach any other.
static bool calls_above(const Precisions *precisions, const Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->callee_count; i++)
    if (record_of(precisions, predicate->callees[i])->is_above)
      return true;
  return (predicate->traits & TRAIT_INDIRECT) != 0;
}

static PrecisionRecords list_around(Precisions *precisions, const Scope *scope,
                                    const Predicate *culprit) {
  PrecisionRecords records = {0};
  list_with_callees(precisions, &records, culprit);
  for (uint32_t i = 0; i < records.count; i++)
    records.at[i]->is_below = true;
  for (uint32_t i = 0; i < scope->roots.count; i++)
    list_with_callees(precisions, &records, scope->roots.at[i]);
  for (uint32_t i = 0; i < scope->constraints.count; i++)
    list_with_callees(precisions, &records, scope->constraints.at[i]);
  record_of(precisions, culprit)->is_above = true;
  for (bool has_spread = true; has_spread;) {
    has_spread = false;
    for (uint32_t i = records.count; i-- > 0;) {
      control_tick(precisions->pool->control);
      if (!records.at[i]->is_above && calls_above(precisions, records.at[i]->predicate))
        has_spread = records.at[i]->is_above = true;
    }
  }
  return records;
}

// True if that changes it.
static bool refine(Precision *precision, Refinement refinement) {
  Precision before = *precision;
  precision->keeps_features |= refinement == REFINE_FEATURES;
  precision->keeps_order |= refinement == REFINE_ORDER;
  precision->drops_meanings |= refinement == REFINE_MEANINGS;
  precision->slots += refinement == REFINE_SHOW_A_SLOT && before.trees == TREES_BY_SLOT;
  if (refinement == REFINE_SHOW_TREES || precision->slots > MOST_SHOWN_SLOTS)
    precision->trees = TREES_WHOLE_FOR_GOOD;
  else if (refinement == REFINE_HIDE_TREES
               ? before.trees == TREES_WHOLE
               : refinement == REFINE_SHOW_A_LEVEL && precision_hides_trees(before))
    precision->trees++;
  return memcmp(&before, precision, sizeof before) != 0;
}

// Features and order decide what a predicate is called with, which is up to its callers. Trees and
// meanings are built from those of its callees too.
static bool is_affected(const PrecisionRecord *record, Refinement refinement) {
  return record->is_above ||
         (record->is_below && refinement != REFINE_FEATURES && refinement != REFINE_ORDER);
}

static bool refine_records(const Precisions *precisions, PrecisionRecords records,
                           Refinement refinement, bool is_everywhere) {
  bool has_changed = false;
  for (uint32_t i = 0; i < records.count; i++) {
    PrecisionRecord *record = records.at[i];
    if ((is_everywhere || is_affected(record, refinement)) &&
        refine(&record->precision, refinement)) {
      record->changed = precisions->refinements;
      has_changed = true;
    }
  }
  return has_changed;
}

bool precisions_refine(Precisions *precisions, const Scope *scope, const Predicate *culprit,
                       Refinement refinement) {
  precisions->refinements++;
  PrecisionRecords records = list_around(precisions, scope, culprit);
  bool is_everywhere = refinement == REFINE_SHOW_A_SLOT ||
                       precisions->refinements > MOST_LOCAL_REFINEMENTS ||
                       !refine_records(precisions, records, refinement, false);
  if (is_everywhere)
    (void)refine_records(precisions, records, refinement, true);
  (void)refine(&precisions->others, refinement);
  precisions->hides_trees = precision_hides_trees(precisions->others);
  for (uint32_t i = 0; i < records.count; i++)
    precisions->hides_trees |= precision_hides_trees(records.at[i]->precision);
  return is_everywhere;
}
