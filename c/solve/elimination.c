#include "solve/elimination.h"

// A table as it is read during one elimination.
typedef struct {
  const Factor *factor;
  const Cost *at;
  size_t strides[WIDEST_SCOPE]; // by place in the scope of what is sent
  size_t own_stride;
} FactorReader;

typedef struct {
  Elimination result;
  const Network *network;
  uint32_t *turns; // by variable: its place in the order
  VECTOR(FactorReader) readers;
  VECTOR(const Factor *) left;
} Eliminating;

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

// Moves the tables that fit one scope from `left` to the readers. The first always fits.
static Factor gather(Eliminating *state, VariableId variable, uint64_t most_entries) {
  Factor sent = {0};
  uint32_t kept = 0;
  state->readers.count = 0;
  for (uint32_t i = 0; i < state->left.count; i++) {
    const Factor *factor = state->left.at[i];
    Factor wider = sent;
    bool fits = true;
    for (uint32_t j = 0; j < factor->width && fits; j++)
      fits = factor->scope[j] == variable || factor_widen(state->network, &wider, factor->scope[j],
                                                          i == 0 ? UINT32_MAX : most_entries);
    if (fits) {
      sent = wider;
      VECTOR_PUSH(state->result.pool, state->readers, (FactorReader){factor, .at = factor->costs});
    } else {
      state->left.at[kept++] = factor;
    }
  }
  state->left.count = kept;
  return sent;
}

static Cost least_sum(const FactorReader *readers, uint32_t count, uint32_t size) {
  Cost least = COST_INFINITE;
  for (uint32_t value = 0; value < size; value++) {
    Cost sum = 0;
    for (uint32_t i = 0; i < count; i++)
      sum += readers[i].at[value * readers[i].own_stride];
    least = cost_min(least, sum);
  }
  return least;
}

static void go_to_next_entry(Eliminating *state, const Factor *sent, uint32_t *values) {
  for (uint32_t place = sent->width; place-- > 0;) {
    uint32_t size = state->network->sizes.at[sent->scope[place]];
    ptrdiff_t move = ++values[place] < size ? 1 : 1 - (ptrdiff_t)size;
    for (uint32_t i = 0; i < state->readers.count; i++)
      state->readers.at[i].at += move * (ptrdiff_t)state->readers.at[i].strides[place];
    if (move == 1)
      return;
    values[place] = 0;
  }
}

static void fill(Eliminating *state, Factor *sent, VariableId variable) {
  const Network *network = state->network;
  for (uint32_t i = 0; i < state->readers.count; i++) {
    FactorReader *reader = &state->readers.at[i];
    reader->own_stride = stride_in(network, reader->factor, variable);
    for (uint32_t place = 0; place < sent->width; place++)
      reader->strides[place] = stride_in(network, reader->factor, sent->scope[place]);
  }
  uint64_t size = factor_size(network, sent);
  uint32_t values[WIDEST_SCOPE] = {0};
  sent->costs = pool_take(state->result.pool, size * sizeof(Cost));
  for (uint64_t index = 0; index < size; index++) {
    sent->costs[index] =
        least_sum(state->readers.at, state->readers.count, network->sizes.at[variable]);
    go_to_next_entry(state, sent, values);
    control_tick(state->result.pool->control);
  }
  state->result.effort += size * state->readers.count * (network->sizes.at[variable] + 1);
}

static void empty_bucket(Eliminating *state, VariableId variable, uint64_t most_entries) {
  Bucket *bucket = &state->result.buckets[variable];
  for (const Factor *factor = bucket->held; factor; factor = factor->next)
    VECTOR_PUSH(state->result.pool, state->left, factor);
  while (state->left.count > 0) {
    Factor sent = gather(state, variable, most_entries);
    state->result.is_exact &= state->left.count == 0;
    fill(state, &sent, variable);
    prepend(state->result.pool, &bucket->sent, &sent);
    file_in_bucket(state, &sent);
  }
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
