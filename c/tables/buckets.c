#include "tables/buckets.h"

typedef VECTOR(FactorId) FactorIds;

typedef struct {
  Variables scope; // that it will send
  FactorIds members;
} MiniBucket;
typedef VECTOR(MiniBucket) MiniBuckets;

typedef struct {
  BucketTree *tree;
  Pool *scratch;
  FactorIds *waiting; // by turn
  double most_entries;
} Planning;

BucketTree tree_open(Pool *pool, const uint32_t *sizes, uint32_t variable_count, Variables order) {
  BucketTree tree = {pool, sizes, order, .turns = POOL_ARRAY(pool, uint32_t, variable_count)};
  for (uint32_t turn = 0; turn < order.count; turn++)
    tree.turns[order.at[turn]] = turn;
  return tree;
}

FactorId tree_add_factor(BucketTree *tree, Variables scope) {
  assert(scope.count <= WIDEST_FACTOR);
  VECTOR_PUSH(tree->pool, tree->factors,
              (Factor){scope, (size_t)scope_entries(tree->sizes, scope)});
  return tree->factors.count - 1;
}

void tree_insert_in_order(const BucketTree *tree, Variables *scope, VariableId variable) {
  uint32_t place = 0;
  while (place < scope->count && tree->turns[scope->at[place]] < tree->turns[variable])
    place++;
  if (place < scope->count && scope->at[place] == variable)
    return;
  VECTOR_PUSH(tree->pool, *scope, variable);
  memmove(scope->at + place + 1, scope->at + place, (scope->count - 1 - place) * sizeof variable);
  scope->at[place] = variable;
}

uint32_t spread_indexes(uint32_t *indexes, uint32_t count, const uint32_t *values,
                        uint32_t value_count, size_t stride) {
  for (uint32_t i = count; i-- > 0;)
    for (uint32_t j = value_count; j-- > 0;)
      indexes[(size_t)i * value_count + j] =
          indexes[i] + (uint32_t)((values ? values[j] : j) * stride);
  return count * value_count;
}

static void file_in_bucket(Planning *planning, FactorId factor) {
  const BucketTree *tree = planning->tree;
  Variables scope = tree->factors.at[factor].scope;
  uint32_t first = UINT32_MAX;
  for (uint32_t i = 0; i < scope.count; i++)
    first = tree->turns[scope.at[i]] < first ? tree->turns[scope.at[i]] : first;
  if (scope.count > 0)
    VECTOR_PUSH(planning->scratch, planning->waiting[first], factor);
}

static bool has_room(const Planning *planning, Variables sent, Variables own, VariableId variable) {
  const uint32_t *sizes = planning->tree->sizes;
  double entries = scope_entries(sizes, sent);
  uint32_t width = sent.count;
  for (uint32_t i = 0; i < own.count; i++) {
    bool is_new = own.at[i] != variable && stride_in(sizes, sent, own.at[i]) == 0;
    entries *= is_new ? sizes[own.at[i]] : 1;
    width += is_new;
  }
  return width == sent.count || (entries <= planning->most_entries && width <= WIDEST_FACTOR);
}

// The widest factors come first, and each joins the first mini-bucket that has room for it.
static MiniBuckets split_bucket(const Planning *planning, uint32_t turn) {
  const BucketTree *tree = planning->tree;
  VariableId variable = tree->order.at[turn];
  FactorIds waiting = planning->waiting[turn];
  MiniBuckets minis = {0};
  VECTOR_PUSH(planning->scratch, minis, (MiniBucket){0});
  for (uint32_t width = WIDEST_FACTOR; width > 0; width--) {
    for (uint32_t i = 0; i < waiting.count; i++) {
      Variables own = tree->factors.at[waiting.at[i]].scope;
      if (own.count != width)
        continue;
      uint32_t place = 0;
      while (place < minis.count && minis.at[place].members.count > 0 &&
             !has_room(planning, minis.at[place].scope, own, variable))
        place++;
      if (place == minis.count)
        VECTOR_PUSH(planning->scratch, minis, (MiniBucket){0});
      VECTOR_PUSH(planning->scratch, minis.at[place].members, waiting.at[i]);
      for (uint32_t j = 0; j < own.count; j++)
        if (own.at[j] != variable)
          tree_insert_in_order(tree, &minis.at[place].scope, own.at[j]);
    }
  }
  return minis;
}

static Variables common_scope(const Planning *planning, MiniBuckets minis, VariableId variable) {
  const BucketTree *tree = planning->tree;
  Variables common = {0};
  VECTOR_PUSH(tree->pool, common, variable);
  for (uint32_t place = 0; place < minis.at->scope.count; place++) {
    VariableId *other = &minis.at->scope.at[place];
    bool is_common = has_room(planning, common, (Variables){other, 1, 1}, variable);
    for (uint32_t i = 1; i < minis.count; i++)
      is_common &= stride_in(tree->sizes, minis.at[i].scope, *other) > 0;
    if (is_common)
      VECTOR_PUSH(tree->pool, common, *other);
  }
  return common;
}

static Operand operand_for(const BucketTree *tree, const Bucket *bucket, FactorId factor) {
  Variables own = tree->factors.at[factor].scope;
  Variables sent = tree->factors.at[bucket->result].scope;
  size_t *strides = POOL_ARRAY(tree->pool, size_t, bucket->outer_width);
  uint32_t offsets[LARGEST_BLOCK];
  uint32_t count = 1;
  offsets[0] = 0;
  for (uint32_t i = 0; i < sent.count; i++) {
    size_t stride = stride_in(tree->sizes, own, sent.at[i]);
    if (i < bucket->outer_width)
      strides[i] = stride;
    else
      count = spread_indexes(offsets, count, NULL, tree->sizes[sent.at[i]], stride);
  }
  Operand operand = {factor, stride_in(tree->sizes, own, bucket->variable), strides,
                     .step = offsets[count - 1] > 0};
  for (uint32_t i = 0; i < count && !operand.offsets; i++)
    if (offsets[i] != i * operand.step)
      operand.offsets = pool_copy(tree->pool, offsets, count * sizeof *offsets);
  return operand;
}

static void add_bucket(Planning *planning, MiniBucket mini, VariableId variable,
                       uint32_t siblings) {
  BucketTree *tree = planning->tree;
  Bucket bucket = {variable, .result = tree_add_factor(tree, mini.scope),
                   .outer_width = mini.scope.count, .block = 1, .siblings = siblings};
  while (bucket.outer_width > 0 &&
         (size_t)bucket.block * tree->sizes[mini.scope.at[bucket.outer_width - 1]] <= LARGEST_BLOCK)
    bucket.block *= tree->sizes[mini.scope.at[--bucket.outer_width]];
  for (uint32_t i = 0; i < mini.members.count; i++) {
    Operand operand = operand_for(tree, &bucket, mini.members.at[i]);
    VECTOR_PUSH(tree->pool, bucket.operands, operand);
  }
  VECTOR_PUSH(tree->pool, tree->buckets, bucket);
  tree->reads += (uint64_t)tree->factors.at[bucket.result].size * tree->sizes[variable] *
                 (mini.members.count + 1) * (siblings > 1 ? 2 : 1);
  file_in_bucket(planning, bucket.result);
}

void tree_plan(BucketTree *tree, double most_entries) {
  Pool *scratch = pool_open(tree->pool->control);
  Planning planning = {tree, scratch, POOL_ARRAY(scratch, FactorIds, tree->order.count),
                       most_entries};
  tree->given_count = tree->factors.count;
  for (FactorId factor = 0; factor < tree->given_count; factor++)
    file_in_bucket(&planning, factor);
  for (uint32_t turn = 0; turn < tree->order.count; turn++, control_tick(scratch->control)) {
    VariableId variable = tree->order.at[turn];
    MiniBuckets minis = split_bucket(&planning, turn);
    Variables common = minis.count > 1 ? common_scope(&planning, minis, variable) : (Variables){0};
    for (uint32_t i = 0; i < minis.count; i++) {
      if (minis.count > 1) {
        FactorId shift = tree_add_factor(tree, common);
        VECTOR_PUSH(scratch, minis.at[i].members, shift);
      }
      add_bucket(&planning, minis.at[i], variable, minis.count);
    }
  }
  pool_close(scratch);
}
