#include "solve/elimination.h"

// A table as it is read during one elimination.
typedef struct {
  const Factor *factor;
  Cost *at;
  size_t strides[WIDEST_SCOPE]; // by place in the scope of what is sent
  size_t own_stride;
} FactorReader;

typedef struct {
  Factor sent; // has all their variables but the bucket's own
  VECTOR(FactorReader) readers;
} MiniBucket;
typedef VECTOR(MiniBucket) MiniBuckets;

typedef struct {
  Elimination result;
  const Network *network;
  uint32_t *turns; // by variable: its place in the order
  Pool *scratch;   // of one bucket
  MiniBuckets minis;
} Eliminating;

static FactorReader reader_of(const Factor *factor) {
  return (FactorReader){factor, .at = factor->costs};
}

static void prepend(Pool *pool, Factor **list, const Factor *factor) {
  Factor *copy = pool_take(pool, sizeof *copy);
  *copy = *factor;
  copy->next = *list;
  *list = copy;
}

static void file_in_bucket(Eliminating *state, const Factor *factor) {
  if (factor->width == 0) {
    state->result.bound += factor->costs[0];
    return;
  }
  VariableId first = factor->scope[0];
  for (uint32_t i = 1; i < factor->width; i++)
    first = state->turns[factor->scope[i]] < state->turns[first] ? factor->scope[i] : first;
  prepend(state->result.pool, &state->result.buckets[first].held, factor);
}

static size_t stride_in(const Network *network, const Factor *factor, VariableId variable) {
  size_t stride = 1;
  for (uint32_t i = factor->width; i-- > 0; stride *= network->sizes.at[factor->scope[i]])
    if (factor->scope[i] == variable)
      return stride;
  return 0;
}

static bool take_table(Eliminating *state, MiniBucket *mini, const Factor *factor,
                       VariableId variable, uint64_t most_entries) {
  Factor wider = mini->sent;
  for (uint32_t i = 0; i < factor->width; i++)
    if (factor->scope[i] != variable &&
        !factor_widen(state->network, &wider, factor->scope[i], most_entries))
      return false;
  mini->sent = wider;
  VECTOR_PUSH(state->scratch, mini->readers, reader_of(factor));
  return true;
}

static void place_table(Eliminating *state, const Factor *factor, VariableId variable,
                        uint64_t most_entries) {
  for (uint32_t i = 0; i < state->minis.count; i++)
    if (take_table(state, &state->minis.at[i], factor, variable, most_entries))
      return;
  VECTOR_PUSH(state->scratch, state->minis, (MiniBucket){0});
  (void)take_table(state, &VECTOR_LAST(state->minis), factor, variable, UINT32_MAX);
  assert(VECTOR_LAST(state->minis).readers.count == 1);
}

// The widest tables come first, and each joins the first mini-bucket that has room for it.
static void split_bucket(Eliminating *state, VariableId variable, uint64_t most_entries) {
  for (uint32_t width = WIDEST_SCOPE; width > 0; width--)
    for (const Factor *factor = state->result.buckets[variable].held; factor; factor = factor->next)
      if (factor->width == width)
        place_table(state, factor, variable, most_entries);
}

static void aim(const Network *network, FactorReader *reader, const Factor *sent,
                VariableId variable) {
  reader->own_stride = stride_in(network, reader->factor, variable);
  for (uint32_t place = 0; place < sent->width; place++)
    reader->strides[place] = stride_in(network, reader->factor, sent->scope[place]);
}

// After the last entry, each reader is back at its first.
static void go_to_next_entry(const Network *network, MiniBucket *mini, uint32_t *values) {
  for (uint32_t place = mini->sent.width; place-- > 0;) {
    uint32_t size = network->sizes.at[mini->sent.scope[place]];
    ptrdiff_t move = ++values[place] < size ? 1 : 1 - (ptrdiff_t)size;
    for (uint32_t i = 0; i < mini->readers.count; i++)
      mini->readers.at[i].at += move * (ptrdiff_t)mini->readers.at[i].strides[place];
    if (move == 1)
      return;
    values[place] = 0;
  }
}

// Gives `target` the least sum of the tables for each of its entries. Its variables are some of
// theirs.
static void project(Eliminating *state, MiniBucket *mini, VariableId variable, Factor *target,
                    Pool *pool) {
  const Network *network = state->network;
  uint64_t entries = factor_size(network, target);
  target->costs = pool_take(pool, entries * sizeof(Cost));
  for (uint64_t index = 0; index < entries; index++)
    target->costs[index] = COST_INFINITE;
  uint32_t count = mini->readers.count;
  VECTOR_PUSH(state->scratch, mini->readers, reader_of(target));
  FactorReader *readers = mini->readers.at;
  for (uint32_t i = 0; i <= count; i++)
    aim(network, &readers[i], &mini->sent, variable);
  uint32_t size = network->sizes.at[variable];
  uint32_t values[WIDEST_SCOPE] = {0};
  entries = factor_size(network, &mini->sent);
  for (uint64_t index = 0; index < entries; index++, control_tick(pool->control)) {
    for (uint32_t value = 0; value < size; value++) {
      Cost sum = 0;
      for (uint32_t i = 0; i < count; i++)
        sum += readers[i].at[value * readers[i].own_stride];
      Cost *least = &readers[count].at[value * readers[count].own_stride];
      *least = cost_min(*least, sum);
    }
    go_to_next_entry(network, mini, values);
  }
  mini->readers.count--;
  state->result.effort += entries * count * (size + 1);
}

static Factor common_scope(const Eliminating *state, VariableId variable, uint64_t most_entries) {
  const Factor *first = &state->minis.at[0].sent;
  Factor common = {.width = 1, .scope = {variable}};
  for (uint32_t place = 0; place < first->width; place++) {
    bool is_common = true;
    for (uint32_t i = 1; i < state->minis.count; i++)
      is_common &= stride_in(state->network, &state->minis.at[i].sent, first->scope[place]) > 0;
    if (is_common)
      (void)factor_widen(state->network, &common, first->scope[place], most_entries);
  }
  return common;
}

// Shifts costs between the mini-buckets until they agree on the least cost of each choice of their
// common variables. Their sum stays the same, but less of it is lost (Ihler and others 2012).
static void match_marginals(Eliminating *state, VariableId variable, uint64_t most_entries) {
  Factor common = common_scope(state, variable, most_entries);
  uint32_t count = state->minis.count;
  Factor *shifts = POOL_ARRAY(state->scratch, Factor, count);
  for (uint32_t i = 0; i < count; i++) {
    shifts[i] = common;
    project(state, &state->minis.at[i], variable, &shifts[i], state->scratch);
    VECTOR_PUSH(state->scratch, state->minis.at[i].readers, reader_of(&shifts[i]));
  }
  for (uint64_t index = factor_size(state->network, &common); index-- > 0;) {
    Cost mean = 0;
    for (uint32_t i = 0; i < count; i++)
      mean += shifts[i].costs[index] / count;
    for (uint32_t i = 0; i < count; i++)
      shifts[i].costs[index] = isinf(mean) ? mean : mean - shifts[i].costs[index];
  }
}

static void empty_bucket(Eliminating *state, VariableId variable, uint64_t most_entries) {
  Pool *pool = state->result.pool;
  state->scratch = pool_open_small(pool->control);
  state->minis = (MiniBuckets){0};
  split_bucket(state, variable, most_entries);
  if (state->minis.count > 1) {
    state->result.is_exact = false;
    match_marginals(state, variable, most_entries);
  }
  for (uint32_t i = 0; i < state->minis.count; i++) {
    Factor sent = state->minis.at[i].sent;
    project(state, &state->minis.at[i], variable, &sent, pool);
    prepend(pool, &state->result.buckets[variable].sent, &sent);
    file_in_bucket(state, &sent);
  }
  pool_close(state->scratch);
}

Elimination eliminate_variables(Pool *pool, const Network *network, Variables order,
                                uint64_t most_entries) {
  Eliminating state = {
      {pool, POOL_ARRAY(pool, Bucket, network->sizes.count), network->constant, .is_exact = true},
      network,
      .turns = POOL_ARRAY(pool, uint32_t, network->sizes.count)};
  for (uint32_t turn = 0; turn < order.count; turn++)
    state.turns[order.at[turn]] = turn;
  for (uint32_t i = 0; i < network->factors.count; i++)
    file_in_bucket(&state, network->factors.at[i]);
  for (uint32_t turn = 0; turn < order.count; turn++)
    empty_bucket(&state, order.at[turn], most_entries);
  return state.result;
}
