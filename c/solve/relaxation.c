#include "solve/relaxation.h"

#include "solve/ascent.h"

#include <stdlib.h>

static const double WHOLE = 1e-6;

static Cost ceiling_of(const Relaxation *relaxation) {
  const Problem *problem = relaxation->model->problem;
  Cost ceiling = sat_is_guarded(relaxation->sat) ? relaxation->sat->bound : COST_INFINITE;
  return cost_min(ceiling, problem->base + 2 * problem->total + 1);
}

// Rows that are dropped too soon are found again and again.
static bool add_rows(Relaxation *relaxation) {
  const Simplex *simplex = &relaxation->simplex;
  if (simplex->row_count > 2 * simplex->rank + SPARE_ROWS ||
      simplex->member_count > simplex->most_members / 2)
    simplex_drop_slack_rows(&relaxation->simplex);
  uint32_t nogoods = add_nogoods(relaxation);
  return nogoods + add_landmarks(relaxation) > 0;
}

Cost relax(Relaxation *relaxation, uint32_t rounds) {
  Simplex *simplex = &relaxation->simplex;
  Cost base = relaxation->model->problem->base;
  Cost room = (ceiling_of(relaxation) - base) * (1 + 1e-9);
  SimplexStatus status = simplex_optimise(simplex, room);
  for (uint32_t round = 0; round < rounds && status == SIMPLEX_OPTIMAL && add_rows(relaxation);
       round++) {
    Cost before = simplex->objective;
    status = simplex_optimise(simplex, room);
    if (round >= 1 &&
        simplex->objective - before < ROW_PROGRESS_PERCENT / 100.0 * (room - simplex->objective))
      break;
  }
  Cost bound = base + simplex_proved_bound(simplex);
  // Rounding has spoilt the basis.
  if (status == SIMPLEX_CUT_OFF && bound <= ceiling_of(relaxation)) {
    simplex_reset(simplex);
    return base + simplex_proved_bound(simplex);
  }
  if (rounds > 0)
    simplex_drop_slack_rows(simplex);
  return bound;
}

// Any earlier basis serves, so one that there is no room for is left out.
static void save_basis(Relaxation *relaxation, Level level) {
  Pool *pool = relaxation->sat->pool;
  size_t bytes = simplex_bytes(&relaxation->simplex);
  if (relaxation->saved.count > 0 && VECTOR_LAST(relaxation->saved).level == level)
    relaxation->copies.count = (uint32_t)VECTOR_POP(relaxation->saved).start;
  size_t start = relaxation->copies.count;
  relaxation->is_saved = start == 0 || start + bytes <= MOST_SAVED_BYTES;
  if (!relaxation->is_saved)
    return;
  VECTOR_RESERVE(pool, relaxation->copies, start + bytes);
  relaxation->copies.count += (uint32_t)bytes;
  simplex_save(&relaxation->simplex, relaxation->copies.at + start);
  VECTOR_PUSH(pool, relaxation->saved, (SavedBasis){level, start});
}

void relaxation_restore(Relaxation *relaxation) {
  simplex_restore(&relaxation->simplex,
                  relaxation->copies.at + VECTOR_LAST(relaxation->saved).start);
}

static void follow_backtracking(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  if (sat->lowest < relaxation->solved_at) {
    while (VECTOR_LAST(relaxation->saved).level > sat->lowest)
      relaxation->copies.count = (uint32_t)VECTOR_POP(relaxation->saved).start;
    relaxation_restore(relaxation);
    relaxation->solved_at = VECTOR_LAST(relaxation->saved).level;
    relaxation->is_solved = false;
  } else if (sat->lowest != UINT32_MAX) {
    uint32_t kept = sat->levels.at[sat->lowest - (sat->lowest > 0)].assigned;
    relaxation->agreed = relaxation->agreed < kept ? relaxation->agreed : kept;
  }
  sat->lowest = UINT32_MAX;
}

static bool shares_agree(Relaxation *relaxation) {
  const Sat *sat = relaxation->sat;
  const Simplex *simplex = &relaxation->simplex;
  for (; relaxation->agreed < sat->trail.count; relaxation->agreed++) {
    Literal literal = sat->trail.at[relaxation->agreed];
    if (atom_of(literal) < simplex->column_count &&
        fabs(simplex->shares[atom_of(literal)] - !is_negative(literal)) > WHOLE)
      return false;
  }
  return true;
}

static void refuse_dear_columns(Relaxation *relaxation) {
  const Simplex *simplex = &relaxation->simplex;
  Cost headroom = ceiling_of(relaxation) - relaxation->bound;
  for (AtomId column = 0; column < simplex->column_count; column++)
    if (simplex->reduced_prices[column] > headroom && column_truth(simplex, column) == TRUTH_OPEN)
      sat_imply(relaxation->sat, negative(column));
}

// Does without each assumable if it can, first those that the relaxation has least use for.
static bool refuse_in_turn(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  const Simplex *simplex = &relaxation->simplex;
  relaxation->dive_order.count = 0;
  for (AtomId column = 0; column < simplex->column_count; column++) {
    if (column_truth(simplex, column) != TRUTH_OPEN)
      continue;
    double share = simplex->shares[column];
    Cost dislike = share > WHOLE ? -share : cost_max(simplex->reduced_prices[column], 0);
    VECTOR_PUSH(sat->pool, relaxation->dive_order, (Weighted){column, dislike});
  }
  if (relaxation->dive_order.count > 1)
    qsort(relaxation->dive_order.at, relaxation->dive_order.count, sizeof(Weighted),
          heaviest_first);
  sat_spend(sat, 32 * (Effort)relaxation->dive_order.count);
  for (uint32_t i = 0; i < relaxation->dive_order.count; i++) {
    AtomId column = relaxation->dive_order.at[i].atom;
    if (sat_is_open(sat, positive(column)) && !sat_try(sat, negative(column)) &&
        !sat_try(sat, positive(column)))
      return false;
  }
  return true;
}

// A diving heuristic, as in integer programming: it looks for a solution near the fractional
// shares.
static void dive(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  Effort before = sat->effort;
  Level level = sat_level(sat);
  if (refuse_in_turn(relaxation))
    model_dive(relaxation->model);
  sat_backtrack(sat, level);
  relaxation->diving += sat->effort - before;
}

static void solve_node(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  Ledger *ledger = relaxation->model->ledger;
  relaxation->solved_at = sat_level(sat);
  relaxation->bound = relax(relaxation, sat_level(sat) == 1 ? ROW_ROUNDS_AT_ROOT : ROW_ROUNDS);
  relaxation->agreed = sat->trail.count;
  relaxation->is_solved = true;
  relaxation->nodes++;
  sat->pool->control->tally[TALLY_NODES]++;
  note_gain(relaxation, relaxation->bound);
  if (relaxation->bound > ceiling_of(relaxation))
    return;
  if (sat_level(sat) == 1)
    method_raise(&relaxation->method, cost_min(relaxation->bound, ledger->aim));
  save_basis(relaxation, sat_level(sat));
  refuse_dear_columns(relaxation);
}

static bool take_whole_share(Relaxation *relaxation) {
  const Simplex *simplex = &relaxation->simplex;
  AtomId best = NO_ATOM;
  for (uint32_t b = 0; b < simplex->rank; b++) {
    AtomId column = simplex->basic[b];
    if (simplex->shares[column] > 0.5 && column_truth(simplex, column) == TRUTH_OPEN &&
        (best == NO_ATOM || simplex->prices[column] > simplex->prices[best]))
      best = column;
  }
  sat_spend(relaxation->sat, simplex->rank);
  if (best != NO_ATOM)
    sat_decide(relaxation->sat, positive(best));
  return best != NO_ATOM;
}

// Fixes the priced assumables on which the best solution and the relaxation agree, so that the next
// nodes look for a better one nearby (Danna, Rothberg and Le Pape 2005).
static void enter_neighbourhood(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  const Simplex *simplex = &relaxation->simplex;
  const Solution *best = relaxation->model->ledger->waiting.slots.at[0].entry;
  relaxation->centre = best->cost;
  relaxation->nodes_at_centre = relaxation->nodes;
  Pool *pool = pool_open_small(sat->pool->control);
  bool *is_taken = POOL_ARRAY(pool, bool, simplex->column_count);
  for (uint32_t i = 0; i < best->assumables.count; i++)
    is_taken[best->assumables.at[i]] = true;
  for (AtomId column = 0; column < simplex->column_count; column++)
    if (simplex->prices[column] > 0 && sat_is_open(sat, positive(column)) &&
        fabs(simplex->shares[column] - is_taken[column]) < WHOLE)
      (void)sat_try(sat, is_taken[column] ? positive(column) : negative(column));
  relaxation->fixed = sat_level(sat);
  pool_close(pool);
}

static bool has_new_centre(const Relaxation *relaxation) {
  const Ledger *ledger = relaxation->model->ledger;
  return relaxation->nodes >= NODES_PER_NEIGHBOURHOOD && ledger->given.count == 0 &&
         ledger->waiting.slots.count > 0 && heap_least(&ledger->waiting) != relaxation->centre;
}

static bool should_restart(const Relaxation *relaxation) {
  if (relaxation->fixed == 0)
    return has_new_centre(relaxation);
  return sat_level(relaxation->sat) < relaxation->fixed ||
         relaxation->nodes >= relaxation->nodes_at_centre + NODES_PER_NEIGHBOURHOOD;
}

static void take_step(Relaxation *relaxation) {
  Sat *sat = relaxation->sat;
  if (should_restart(relaxation)) {
    sat_backtrack(sat, 1);
    relaxation->fixed = 0;
  }
  follow_backtracking(relaxation);
  if (!relaxation->is_solved || !shares_agree(relaxation))
    solve_node(relaxation);
  else if (relaxation->bound > ceiling_of(relaxation))
    sat_refute_decisions(sat);
  else if (relaxation->fixed == 0 && has_new_centre(relaxation))
    enter_neighbourhood(relaxation);
  else if (relaxation->diving * DIVE_DIVISOR <= sat->effort)
    dive(relaxation);
  else if (!branch_on_fraction(relaxation) && !take_whole_share(relaxation))
    (void)model_advance(relaxation->model);
}

static void dive_greedily(Relaxation *relaxation) {
  Pool *pool = pool_open(relaxation->sat->pool->control);
  GreedyTree tree = grow_greedily(pool, relaxation->model, ascent_unpaid(relaxation->ascent));
  if (tree.cost < relaxation->model->ledger->cheapest)
    model_try_tree(relaxation->model, tree.uses);
  pool_close(pool);
}

static void take_ascent_step(Relaxation *relaxation) {
  Ledger *ledger = relaxation->model->ledger;
  if (!relaxation->ascent)
    relaxation->ascent = ascent_open(relaxation->sat->pool, relaxation->model);
  Atoms landmark = ascend(relaxation->ascent);
  method_raise(&relaxation->method, ascent_bound(relaxation->ascent));
  relaxation->has_ascended = landmark.count == 0;
  if (landmark.count > 0)
    (void)simplex_add_row(&relaxation->simplex, ROW_SOME, landmark.at, landmark.count);
  else if (ledger->given.count == 0 && !ledger_round_is_over(ledger))
    dive_greedily(relaxation);
}

// These rows hold under any ceiling, so every round begins with them.
static void solve_root(Relaxation *relaxation, Effort until) {
  Sat *sat = relaxation->sat;
  Simplex *simplex = &relaxation->simplex;
  while (relaxation->root_rounds > 0 && method_goes_on(&relaxation->method, until)) {
    if (!relaxation->has_ascended) {
      take_ascent_step(relaxation);
      continue;
    }
    bool has_more = relaxation->root_rounds == ROW_ROUNDS_AT_ROOT || add_rows(relaxation);
    method_raise(&relaxation->method, relax(relaxation, 0));
    relaxation->root_rounds =
        has_more && simplex->rank < MOST_RANK ? relaxation->root_rounds - 1 : 0;
    if (relaxation->root_rounds == 0)
      save_basis(relaxation, 0);
    sat_spend(sat, 1);
  }
}

static void run(Method *method, Effort until) {
  Relaxation *relaxation = (Relaxation *)method;
  solve_root(relaxation, until);
  if (relaxation->root_rounds > 0)
    return;
  (void)model_bind(method->model);
  while (method_goes_on(method, until))
    take_step(relaxation);
}

Method *relaxation_open(Pool *pool, Ledger *ledger) {
  const Problem *problem = ledger->problem;
  Relaxation *relaxation = POOL_NEW(pool, Relaxation);
  Model *model = model_open(pool, ledger);
  *relaxation =
      (Relaxation){{model, .run = run}, model, model->sat, .root_rounds = ROW_ROUNDS_AT_ROOT};
  simplex_open(&relaxation->simplex, model->sat, problem->weights, problem->assumable_count);
  return &relaxation->method;
}
