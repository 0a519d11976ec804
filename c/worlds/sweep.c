// A state is a set of the places that hold, a row for each place with what follows from it, and
// what is left of each guard that has been begun. The rows are closed under following, and say
// nothing of what holds already.
#include "worlds/schedule.h"

#include "base/table.h"

typedef uint64_t Word;
enum { WORD_BITS = 64, WORDS_PER_EFFORT = 16 };

// A node names the states that come after it as signals do, from FIRST_STATE on.
enum { FIRST_STATE = 2 };
typedef struct {
  uint32_t next[2]; // if its level holds, and if not
} Fork;
typedef VECTOR(Fork) Forks;

typedef struct {
  VECTOR(Word) words;
  VECTOR(Implication) open;
  uint32_t count;
} Layer;

struct Sweep {
  Pool *pool;
  Bdd *bdd;
  Schedule schedule;
  uint32_t width; // of a set, in words
  uint32_t stage;
  Forks *forks; // by stage
  Layer now;
  Layer next;
  VECTOR(uint32_t) slots; // a hash table of the next states, with one past their numbers
  Word *heads;            // the places that some later rule may make true
  Word *bodies;           // and those whose truth still matters
  Places news;
};

static inline bool has(const Word *set, Place place) {
  return set[place / WORD_BITS] >> place % WORD_BITS & 1;
}

static inline void put(Word *set, Place place, bool value) {
  Word bit = UINT64_C(1) << place % WORD_BITS;
  set[place / WORD_BITS] = value ? set[place / WORD_BITS] | bit : set[place / WORD_BITS] & ~bit;
}

static inline Word *row_of(const Sweep *sweep, Word *state, Place place) {
  return state + (size_t)(1 + place) * sweep->width;
}

static size_t closure_words(const Sweep *sweep) {
  return (size_t)(1 + sweep->schedule.row_count) * sweep->width;
}

static size_t state_words(const Sweep *sweep, const Layer *layer) {
  return closure_words(sweep) + layer->open.count;
}

static void make_true(Sweep *sweep, Word *state, Place place) {
  if (!has(state, place))
    VECTOR_PUSH(sweep->pool, sweep->news, place);
  put(state, place, true);
}

static void follow_joins(Sweep *sweep, Word *state, const Joins *joins) {
  for (uint32_t i = 0; i < joins->count; i++)
    if (has(state, joins->at[i].other) > has(state, joins->at[i].head))
      make_true(sweep, state, joins->at[i].head);
  sweep->bdd->effort += joins->count / WORDS_PER_EFFORT;
}

static void derive(Sweep *sweep, Word *state, Place first) {
  for (make_true(sweep, state, first); sweep->news.count > 0;) {
    Place place = VECTOR_POP(sweep->news);
    for (uint32_t i = 0; i < sweep->width && place < sweep->schedule.row_count; i++)
      for (Word rest = row_of(sweep, state, place)[i] & ~state[i]; rest; rest &= rest - 1)
        make_true(sweep, state, i * WORD_BITS + (Place)__builtin_ctzll(rest));
    if (sweep->schedule.joins)
      follow_joins(sweep, state, &sweep->schedule.joins[place]);
  }
}

static void apply(Sweep *sweep, Word *state, Implication rule) {
  if (rule.body == NO_PLACE || has(state, rule.body)) {
    derive(sweep, state, rule.head);
    return;
  }
  for (Place place = 0; place < sweep->schedule.row_count; place++) {
    Word *row = row_of(sweep, state, place);
    if (place != rule.body && !has(row, rule.body))
      continue;
    put(row, rule.head, true);
    for (uint32_t i = 0; i < sweep->width && rule.head < sweep->schedule.row_count; i++)
      row[i] |= row_of(sweep, state, rule.head)[i];
  }
}

// Drops what can no longer matter. False if the wanted atom is then out of reach.
static bool tidy(const Sweep *sweep, Word *state) {
  const Schedule *schedule = &sweep->schedule;
  bool is_within_reach = sweep->stage < schedule->last_wanted;
  bool has_source = sweep->stage < schedule->last_fact;
  for (Place place = 0; place < schedule->row_count; place++) {
    Word *row = row_of(sweep, state, place);
    bool is_kept = has(sweep->heads, place) && !has(state, place);
    bool wins = is_kept && has(row, schedule->wanted);
    for (uint32_t i = 0; i < sweep->width; i++)
      row[i] &= is_kept && !wins ? ~state[i] & sweep->bodies[i] : 0;
    put(row, place, false);
    put(row, schedule->wanted, wins);
    is_within_reach |= wins;
  }
  for (uint32_t i = 0; i < sweep->width; i++)
    has_source |= (state[i] &= sweep->bodies[i]) != 0;
  return has_source && (is_within_reach || schedule->joins);
}

static uint32_t *slot_for(const Sweep *sweep, const Word *state) {
  size_t size = state_words(sweep, &sweep->next);
  uint64_t hash = 0;
  for (size_t i = 0; i < size; i++)
    hash = (hash << 7 | hash >> 57) * 5 + state[i] * 0x9E3779B97F4A7C15ULL;
  for (uint32_t at = hash_finish(hash ^ hash >> 32);; at++) {
    uint32_t *slot = &sweep->slots.at[at & (sweep->slots.count - 1)];
    if (*slot == 0 ||
        memcmp(sweep->next.words.at + (*slot - 1) * size, state, size * sizeof *state) == 0)
      return slot;
  }
}

static uint32_t number_state(Sweep *sweep, const Word *state) {
  uint32_t *slot = slot_for(sweep, state);
  if (*slot == 0) {
    *slot = ++sweep->next.count;
    sweep->next.words.count += (uint32_t)state_words(sweep, &sweep->next);
  }
  return FIRST_STATE + *slot - 1;
}

static Signal cofactor(const Sweep *sweep, Signal guard, bool holds) {
  BddNode node = sweep->bdd->nodes[signal_number(guard)];
  if (node.level != sweep->schedule.stages.at[sweep->stage].level)
    return guard;
  return signal_signed(holds ? node.high : node.low, guard);
}

static uint32_t successor(Sweep *sweep, const Word *before, bool holds) {
  const Stage *stage = &sweep->schedule.stages.at[sweep->stage];
  size_t closure = closure_words(sweep);
  VECTOR_RESERVE(sweep->pool, sweep->next.words,
                 sweep->next.words.count + state_words(sweep, &sweep->next));
  Word *state =
      memcpy(sweep->next.words.at + sweep->next.words.count, before, closure * sizeof(Word));
  Word *guards = state + closure;
  uint32_t open = sweep->now.open.count;
  for (uint32_t i = 0; i < open + stage->begun.count; i++) {
    Implication rule = i < open ? sweep->now.open.at[i] : stage->begun.at[i - open];
    Signal guard = cofactor(sweep, i < open ? (Signal)before[closure + i] : rule.guard, holds);
    if (rule.last > sweep->stage)
      *guards++ = guard;
    else if (guard == SIGNAL_TRUE)
      apply(sweep, state, rule);
  }
  if (has(state, sweep->schedule.wanted))
    return SIGNAL_TRUE;
  return tidy(sweep, state) ? number_state(sweep, state) : SIGNAL_FALSE;
}

static void keep_open(Sweep *sweep, const Implication *rules, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (rules[i].last > sweep->stage)
      VECTOR_PUSH(sweep->pool, sweep->next.open, rules[i]);
}

static void put_all(Word *set, Places places, bool value) {
  for (uint32_t i = 0; i < places.count; i++)
    put(set, places.at[i], value);
}

static void begin_stage(Sweep *sweep) {
  const Stage *stage = &sweep->schedule.stages.at[sweep->stage];
  sweep->next.count = sweep->next.words.count = sweep->next.open.count = 0;
  keep_open(sweep, sweep->now.open.at, sweep->now.open.count);
  keep_open(sweep, stage->begun.at, stage->begun.count);
  put_all(sweep->heads, stage->entering, true);
  put_all(sweep->bodies, stage->entering, true);
  put_all(sweep->heads, stage->heads_done, false);
  put_all(sweep->bodies, stage->bodies_done, false);
  size_t slots = 4;
  while (slots < 3 * (size_t)sweep->now.count)
    slots *= 2;
  VECTOR_RESERVE(sweep->pool, sweep->slots, slots);
  sweep->slots.count = (uint32_t)slots;
  memset(sweep->slots.at, 0, slots * sizeof *sweep->slots.at);
  VECTOR_RESERVE(sweep->pool, sweep->forks[sweep->stage], sweep->now.count);
}

Sweep *sweep_open(Pool *pool, const HornProgram *program, AtomId wanted, Bdd *bdd) {
  Sweep *sweep = POOL_NEW(pool, Sweep);
  *sweep = (Sweep){pool, bdd, make_schedule(pool, program, wanted, bdd), .now.count = 1};
  sweep->width = (sweep->schedule.place_count + WORD_BITS - 1) / WORD_BITS;
  sweep->forks = POOL_ARRAY(pool, Forks, sweep->schedule.stages.count);
  sweep->heads = POOL_ARRAY(pool, Word, sweep->width);
  sweep->bodies = POOL_ARRAY(pool, Word, sweep->width);
  for (Place place = sweep->schedule.row_count; place < sweep->schedule.place_count; place++)
    put(sweep->bodies, place, true);
  for (size_t i = 0; i < closure_words(sweep); i++)
    VECTOR_PUSH(pool, sweep->now.words, 0);
  bdd->effort += program->rules.count;
  begin_stage(sweep);
  return sweep;
}

// A state that is left after the last stage lacks the wanted atom.
static Signal build_upwards(Sweep *sweep) {
  const Forks *below = NULL;
  for (uint32_t stage = sweep->schedule.stages.count; stage-- > 0; below = &sweep->forks[stage]) {
    for (uint32_t i = 0; i < sweep->forks[stage].count; i++, control_tick(sweep->pool->control)) {
      uint32_t *next = sweep->forks[stage].at[i].next;
      for (int side = 0; side < 2; side++)
        if (next[side] >= FIRST_STATE)
          next[side] = below ? below->at[next[side] - FIRST_STATE].next[0] : SIGNAL_FALSE;
      next[0] = bdd_node(sweep->bdd, sweep->schedule.stages.at[stage].level, next[0], next[1]);
    }
  }
  return sweep->forks[0].at[0].next[0];
}

Signal sweep_run(Sweep *sweep, uint64_t most) {
  for (;;) {
    Forks *forks = &sweep->forks[sweep->stage];
    size_t size = state_words(sweep, &sweep->now);
    for (; forks->count < sweep->now.count; control_tick(sweep->pool->control)) {
      if (sweep->bdd->effort >= most)
        return NO_SIGNAL;
      sweep->bdd->effort += 2 + size / WORDS_PER_EFFORT;
      const Word *state = sweep->now.words.at + forks->count * size;
      uint32_t high = successor(sweep, state, true);
      forks->at[forks->count++] = (Fork){{high, successor(sweep, state, false)}};
    }
    if (++sweep->stage == sweep->schedule.stages.count)
      return build_upwards(sweep);
    Layer spare = sweep->now;
    sweep->now = sweep->next;
    sweep->next = spare;
    begin_stage(sweep);
  }
}
