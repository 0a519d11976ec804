#include "worlds/network.h"

double find_parents(const BeliefNetwork *network, TableRows rows, Variables *parents) {
  double size = 1;
  for (uint32_t i = 0; i < rows.count && size < UINT32_MAX; i++) {
    for (uint32_t j = 0; j < rows.at[i]->conditions.count && size < UINT32_MAX; j++) {
      VariableId parent = rows.at[i]->conditions.at[j].variable;
      uint32_t place = 0;
      while (place < parents->count && parents->at[place] < parent)
        place++;
      if (place < parents->count && parents->at[place] == parent)
        continue;
      VECTOR_PUSH(network->pool, *parents, parent);
      memmove(parents->at + place + 1, parents->at + place,
              (parents->count - 1 - place) * sizeof parent);
      parents->at[place] = parent;
      size *= network->sizes.at[parent];
    }
  }
  return size;
}

Draft draft_open(const BeliefNetwork *network, Variables parents, double size) {
  return (Draft){parents, (uint32_t)size, POOL_ARRAY(network->pool, TableRow *, (size_t)size)};
}

typedef struct {
  uint32_t cell;
  TableRow *before;
} Change;

typedef struct {
  const BeliefNetwork *network;
  Draft *draft;
  TableRow *row;
  VECTOR(Change) changes;
} Placing;

static bool makes_idle(const TableRow *sure, const TableRow *other) {
  bool is_idle = sure->draw.outcomes == 1;
  for (uint32_t outcome = 0; is_idle && outcome < other->draw.outcomes; outcome++)
    is_idle = other->heads[outcome] == NO_HEAD || other->heads[outcome] == sure->heads[0];
  return is_idle;
}

static bool fill_cell(Placing *placing, uint32_t cell) {
  TableRow *before = placing->draft->cells[cell];
  if (before && !makes_idle(placing->row, before))
    return makes_idle(before, placing->row);
  VECTOR_PUSH(placing->network->pool, placing->changes, (Change){cell, before});
  placing->draft->cells[cell] = placing->row;
  control_tick(placing->network->pool->control);
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): each parent at least doubles a size that fits in 32 bits
static bool fill_cells(Placing *placing, uint32_t place, uint32_t cell) {
  if (place == placing->draft->parents.count)
    return fill_cell(placing, cell);
  const Findings *conditions = &placing->row->conditions;
  VariableId parent = placing->draft->parents.at[place];
  uint32_t size = placing->network->sizes.at[parent];
  uint32_t value = 0;
  uint32_t end = size;
  for (uint32_t i = 0; i < conditions->count; i++) {
    if (conditions->at[i].variable == parent && !conditions->at[i].is_negated) {
      value = conditions->at[i].value;
      end = value + 1;
    }
  }
  for (; value < end; value++) {
    bool holds = true;
    for (uint32_t i = 0; i < conditions->count; i++)
      holds &= conditions->at[i].variable != parent || finding_allows(conditions->at[i], value);
    if (holds && !fill_cells(placing, place + 1, cell * size + value))
      return false;
  }
  return true;
}

bool draft_add(const BeliefNetwork *network, Draft *draft, TableRows rows) {
  Placing placing = {network, .draft = draft};
  bool fits = true;
  for (uint32_t i = 0; i < rows.count && fits; i++) {
    placing.row = rows.at[i];
    fits = fill_cells(&placing, 0, 0);
  }
  while (!fits && placing.changes.count > 0) {
    Change change = VECTOR_POP(placing.changes);
    draft->cells[change.cell] = change.before;
  }
  pool_give_back(network->pool, placing.changes.at, placing.changes.capacity * sizeof(Change));
  return fits;
}

typedef struct {
  BeliefNetwork *network;
  VariableId variable;
  uint32_t size;
  uint32_t none; // the value in which no atom holds; NO_HEAD until it is needed
} Numbering;

static uint32_t value_for(Numbering *numbering, uint32_t head) {
  if (head == NO_HEAD)
    return numbering->none = numbering->none == NO_HEAD ? numbering->size++ : numbering->none;
  Finding *finding = &numbering->network->heads.at[head];
  if (finding->variable != numbering->variable)
    *finding = (Finding){numbering->variable, numbering->size++, false};
  return finding->value;
}

static Signal decide(const BeliefNetwork *network, Signal test, Signal then, Signal otherwise) {
  if (test == SIGNAL_TRUE || (then == SIGNAL_TRUE && otherwise == SIGNAL_FALSE))
    return test == SIGNAL_TRUE ? then : test;
  return diagram_add(network->lasting, network->diagram, (DiagramNode){test, then, otherwise});
}

static Signal any_outcome_for(Numbering *numbering, const TableRow *row, uint32_t value) {
  Signal later = NO_SIGNAL;
  for (uint32_t outcome = row->draw.outcomes; outcome-- > 0;) {
    Signal own = value_for(numbering, row->heads[outcome]) == value ? SIGNAL_TRUE : SIGNAL_FALSE;
    later = later == NO_SIGNAL
                ? own
                : decide(numbering->network, row->draw.first_coin + signal_of(outcome), own, later);
  }
  return later;
}

// Single outcomes share the test that all earlier coins show tails.
static void find_signals(Numbering *numbering, TableRow *row, uint32_t *counts) {
  const BeliefNetwork *network = numbering->network;
  row->signals = pool_take(network->pool, numbering->size * sizeof(Signal));
  for (uint32_t value = 0; value < numbering->size; value++) {
    row->signals[value] = SIGNAL_FALSE;
    counts[value] = 0;
  }
  for (uint32_t outcome = 0; outcome < row->draw.outcomes; outcome++)
    counts[value_for(numbering, row->heads[outcome])]++;
  Signal is_later = SIGNAL_TRUE;
  for (uint32_t outcome = 0, tested = 0; outcome < row->draw.outcomes; outcome++) {
    uint32_t value = value_for(numbering, row->heads[outcome]);
    if (counts[value] > 1)
      row->signals[value] = any_outcome_for(numbering, row, value);
    for (; counts[value] == 1 && tested < outcome; tested++)
      is_later = decide(network, is_later, signal_not(row->draw.first_coin + signal_of(tested)),
                        SIGNAL_FALSE);
    if (counts[value] == 1)
      row->signals[value] =
          outcome + 1 == row->draw.outcomes
              ? is_later
              : decide(network, is_later, row->draw.first_coin + signal_of(outcome), SIGNAL_FALSE);
    counts[value] = 0;
  }
}

void draft_finish(BeliefNetwork *network, const Draft *draft) {
  Pool *pool = network->pool;
  Numbering numbering = {network, network->sizes.count, .none = NO_HEAD};
  TableRow nothing = {.draw.outcomes = 1, .heads = (uint32_t[]){NO_HEAD}};
  for (uint32_t cell = 0; cell < draft->size; cell++) {
    const TableRow *row = draft->cells[cell] ? draft->cells[cell] : &nothing;
    for (uint32_t outcome = 0; outcome < row->draw.outcomes; outcome++)
      (void)value_for(&numbering, row->heads[outcome]);
  }
  VECTOR_PUSH(pool, network->sizes, numbering.size);
  if (numbering.size == 1)
    return;
  Potential potential = {
      .entries = pool_take(pool, (size_t)draft->size * numbering.size * sizeof(Signal))};
  uint32_t *counts = POOL_ARRAY(pool, uint32_t, numbering.size);
  for (uint32_t cell = 0; cell < draft->size; cell++, control_tick(pool->control)) {
    TableRow *row = draft->cells[cell] ? draft->cells[cell] : &nothing;
    if (!row->signals)
      find_signals(&numbering, row, counts);
    memcpy(potential.entries + (size_t)cell * numbering.size, row->signals,
           numbering.size * sizeof(Signal));
  }
  for (uint32_t i = 0; i <= draft->parents.count; i++)
    VECTOR_PUSH(pool, potential.scope,
                i < draft->parents.count ? draft->parents.at[i] : numbering.variable);
  VECTOR_PUSH(pool, network->potentials, potential);
}
