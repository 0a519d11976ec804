#include "input/lattice.h"

#include <stdlib.h>

#include "base/heap.h"
#include "base/map.h"

#define THE_END UINT32_MAX

typedef struct {
  uint32_t from;
  uint32_t to;
  uint32_t next; // one past the next step into the same state
  Term word;
  Term written;
  Cost cost;
} Move;

typedef struct {
  Cost left; // to pay on the cheapest way on
  uint32_t first_entry;
  uint32_t exits; // to other states
  bool is_settled;
} Junction;

typedef struct {
  Pool *scratch;
  const InputNames *names;
  const Vocabulary *vocabulary;
  Map numbers;
  VECTOR(Junction) junctions;
  VECTOR(Move) moves;
  bool has_negative;
} LatticeReader;

static uint32_t new_junction(LatticeReader *reader) {
  VECTOR_PUSH(reader->scratch, reader->junctions, (Junction){.left = COST_INFINITE});
  return reader->junctions.count - 1;
}

static uint32_t number_of(LatticeReader *reader, Term state) {
  MapValue *known = map_at(reader->scratch, &reader->numbers, state, 0);
  if (known->number == 0)
    known->number = new_junction(reader) + 1;
  return (uint32_t)known->number - 1;
}

static void add_move(LatticeReader *reader, uint32_t from, uint32_t to, Term word, Term written) {
  Move move = {from, to,      0,
               word, written, written == NO_TERM ? 0 : term_number(written_cost(written))};
  Junction *junctions = reader->junctions.at;
  if (to == THE_END) {
    junctions[from].left = cost_min(junctions[from].left, move.cost);
  } else {
    move.next = junctions[to].first_entry;
    junctions[to].first_entry = reader->moves.count + 1;
    junctions[from].exits++;
    reader->has_negative |= move.cost < 0;
  }
  if (word != NO_TERM && !vocabulary_has(reader->vocabulary, word))
    move.cost = COST_INFINITE;
  VECTOR_PUSH(reader->scratch, reader->moves, move);
  control_tick(reader->scratch->control);
}

static bool read_arc(LatticeReader *reader, Term arc) {
  if (term_name(arc) != reader->names->arc || term_arity(arc) != 4 ||
      !term_is_list(term_arg(arc, 2)) || !written_has_cost(arc))
    return false;
  uint32_t from = number_of(reader, term_arg(arc, 0));
  uint32_t to = number_of(reader, term_arg(arc, 1));
  Term words = term_arg(arc, 2);
  for (; words != TERM_NIL && term_arg(words, 1) != TERM_NIL; words = term_arg(words, 1)) {
    uint32_t between = new_junction(reader);
    add_move(reader, from, between, term_arg(words, 0), arc);
    from = between;
    arc = NO_TERM;
  }
  add_move(reader, from, to, words == TERM_NIL ? NO_TERM : term_arg(words, 0), arc);
  return true;
}

static bool read_moves(LatticeReader *reader, Term term) {
  if (term_name(term) != reader->names->lattice || term_arity(term) != 3 || !term_is_ground(term) ||
      !term_is_list(term_arg(term, 1)) || !term_is_list(term_arg(term, 2)))
    return false;
  (void)number_of(reader, term_arg(term, 0));
  for (Term rest = term_arg(term, 1); rest != TERM_NIL; rest = term_arg(rest, 1)) {
    Term final = term_arg(rest, 0);
    if (term_name(final) != reader->names->final || term_arity(final) != 2 ||
        !written_has_cost(final))
      return false;
    add_move(reader, number_of(reader, term_arg(final, 0)), THE_END, NO_TERM, final);
  }
  for (Term rest = term_arg(term, 2); rest != TERM_NIL; rest = term_arg(rest, 1))
    if (!read_arc(reader, term_arg(rest, 0)))
      return false;
  return true;
}

// Goes backwards in topological order. False if a cycle stops that.
static bool price_without_cycles(LatticeReader *reader) {
  Junction *junctions = reader->junctions.at;
  VECTOR(const Junction *) ready = {0};
  for (uint32_t i = 0; i < reader->junctions.count; i++)
    if (junctions[i].exits == 0)
      VECTOR_PUSH(reader->scratch, ready, &junctions[i]);
  for (uint32_t i = 0; i < ready.count; i++) {
    for (uint32_t entry = ready.at[i]->first_entry; entry > 0;
         entry = reader->moves.at[entry - 1].next) {
      Junction *from = &junctions[reader->moves.at[entry - 1].from];
      from->left = cost_min(from->left, ready.at[i]->left + reader->moves.at[entry - 1].cost);
      if (--from->exits == 0)
        VECTOR_PUSH(reader->scratch, ready, from);
    }
  }
  return ready.count == reader->junctions.count;
}

static void price_with_cycles(LatticeReader *reader) {
  Junction *junctions = reader->junctions.at;
  Heap nearest = {0};
  for (uint32_t i = 0; i < reader->junctions.count; i++)
    if (!isinf(junctions[i].left))
      heap_push(reader->scratch, &nearest, junctions[i].left, &junctions[i]);
  while (nearest.slots.count > 0) {
    Junction *to = heap_pop(&nearest);
    for (uint32_t entry = to->is_settled ? 0 : to->first_entry; entry > 0;
         entry = reader->moves.at[entry - 1].next) {
      const Move *move = &reader->moves.at[entry - 1];
      if (to->left + move->cost < junctions[move->from].left) {
        junctions[move->from].left = to->left + move->cost;
        heap_push(reader->scratch, &nearest, to->left + move->cost, &junctions[move->from]);
      }
    }
    to->is_settled = true;
    control_tick(reader->scratch->control);
  }
}

static Cost left_after(const LatticeReader *reader, const Move *move) {
  return move->cost + (move->to == THE_END ? 0 : reader->junctions.at[move->to].left);
}

static int by_word(const void *a, const void *b) {
  const Arc *left = a;
  const Arc *right = b;
  if (left->word != right->word)
    return left->word < right->word ? -1 : 1;
  if (left->weight != right->weight)
    return left->weight < right->weight ? -1 : 1;
  return (left->to > right->to) - (left->to < right->to);
}

static Arc arc_of(const LatticeReader *reader, const Move *move, const InputState *states) {
  return (Arc){move->word,
               .weight =
                   cost_max(0, left_after(reader, move) - reader->junctions.at[move->from].left),
               .to = move->to == THE_END ? NO_TERM : state_term(&states[move->to]),
               .written = move->written};
}

static void sort_arcs(InputState *state) {
  qsort((Arc *)state->arcs, (size_t)(state->end - state->arcs), sizeof(Arc), by_word);
  for (const Arc *arc = state->arcs; arc < state->end; arc++) {
    state->named += arc->word == NO_TERM;
    if (arc->word != NO_TERM || arc->to == NO_TERM)
      words_add(&state->first, arc->word == NO_TERM ? END_OF_INPUT : word_bit(arc->word));
  }
  state->wild = state->named;
}

static InputState *make_states(Pool *pool, const LatticeReader *reader) {
  InputState *states = POOL_ARRAY(pool, InputState, reader->junctions.count);
  uint32_t *counts = POOL_ARRAY(reader->scratch, uint32_t, reader->junctions.count);
  Arc *arcs = pool_take(pool, reader->moves.count * sizeof(Arc));
  for (uint32_t i = 0; i < reader->moves.count; i++)
    counts[reader->moves.at[i].from]++;
  for (uint32_t i = 0; i < reader->junctions.count; i++) {
    states[i] = (InputState){.arcs = arcs, .named = arcs, .end = arcs, .kind = INPUT_LATTICE};
    arcs += counts[i];
  }
  for (const Move *move = reader->moves.at; move < reader->moves.at + reader->moves.count; move++)
    if (!isinf(left_after(reader, move)))
      *(Arc *)states[move->from].end++ = arc_of(reader, move, states);
  for (uint32_t i = 0; i < reader->junctions.count; i++) {
    sort_arcs(&states[i]);
    control_tick(pool->control);
  }
  return states;
}

static void look_past_silence(const LatticeReader *reader, InputState *states) {
  VECTOR(uint32_t) changed = {0};
  for (uint32_t i = 0; i < reader->junctions.count; i++)
    VECTOR_PUSH(reader->scratch, changed, i);
  while (changed.count > 0) {
    uint32_t to = VECTOR_POP(changed);
    for (uint32_t entry = reader->junctions.at[to].first_entry; entry > 0;
         entry = reader->moves.at[entry - 1].next) {
      const Move *move = &reader->moves.at[entry - 1];
      if (move->word != NO_TERM)
        continue;
      WordSet before = states[move->from].first;
      words_unite(&states[move->from].first, &states[to].first);
      if (memcmp(&before, &states[move->from].first, sizeof before) != 0)
        VECTOR_PUSH(reader->scratch, changed, move->from);
      control_tick(reader->scratch->control);
    }
  }
}

const Input *lattice_read(Pool *pool, Term term, const InputNames *names,
                          const Vocabulary *vocabulary) {
  Input *lattice = POOL_NEW(pool, Input);
  LatticeReader reader = {pool_open(pool->control), .names = names, .vocabulary = vocabulary};
  VECTOR_RESERVE(reader.scratch, reader.moves, 1);
  if (!read_moves(&reader, term))
    lattice->fault = INPUT_MALFORMED;
  else if (price_without_cycles(&reader))
    lattice->fault = INPUT_SOUND;
  else if (reader.has_negative)
    lattice->fault = INPUT_NEGATIVE_CYCLE;
  else
    price_with_cycles(&reader);
  if (lattice->fault == INPUT_SOUND && !isinf(reader.junctions.at[0].left)) {
    InputState *states = make_states(pool, &reader);
    look_past_silence(&reader, states);
    *lattice = (Input){INPUT_SOUND, states, reader.junctions.at[0].left};
  }
  pool_close(reader.scratch);
  return lattice;
}
